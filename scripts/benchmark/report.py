"""The Markdown report. Each block goes between `<!-- bench:NAME -->` and `<!-- /bench:NAME -->` in the page."""

import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmark import structure, tables, targets, wide
from benchmark.figures import table
from benchmark.results import Results, Row

Rows = Sequence[Row]

# The sections whose rows a block shows, and its text.
TABLES: dict[str, tuple[tuple[str, ...], Callable[[Rows], str]]] = {
    "own": (("own",), lambda rows: f"{tables.LEGEND}\n\n{tables.times(rows)}\n\n{tables.memory(rows)}"),
    "times": (
        ("suite",),
        lambda rows: f"![The times of all programs]({tables.TIMES_PLOT})\n\n{tables.LEGEND}\n\n{tables.times(rows)}",
    ),
    "memory": (("suite",), tables.memory),
    "wide": (("wide",), wide.rational),
    "wide-primes": (("wide",), wide.finite),
    "primes": (("primes",), wide.finite),
    "primes-memory": (("primes",), tables.memory),
    "maps": (("maps",), wide.maps),
    "betti": (("structure",), lambda rows: structure.times(rows, "betti")),
    "components": (("structure",), lambda rows: structure.times(rows, "components")),
    "learning": (("learning",), wide.baseline),
    "prime-threads": (("prime-threads",), tables.threads),
    "wide-memory": (("wide",), tables.memory),
    "radicals": (("radicals",), wide.alone),
    "folder": (("folder",), wide.folder),
    "proof-cost": (("suite", "wide"), wide.proof_cost),
    "baseline": (("own", "suite", "wide", "radicals", "paper", "folder"), wide.baseline),
    "proof": (("proof",), tables.proof),
    "paper": (("paper",), tables.times),
    "threads": (("threads",), tables.threads),
    "simd": (("simd",), lambda rows: tables.pair(rows, "`--no-verify --simd scalar`", "`--no-verify --simd auto`")),
    "scale": (("scale",), tables.scale),
}
BLOCKS = ("targets", *TABLES)


def blocks(results: Results) -> dict[str, str]:
    """The blocks for which there are results."""
    found = {"machine": "\n".join(f"- {run}" for run in results.runs)}
    if any(row.section != "own" for row in results.rows):
        header = ["conelift", "against the faster of", "target", "measured", "result"]
        found["targets"] = table(header, targets.lines(results), numeric=False)
    for name, (sections, text) in TABLES.items():
        if rows := [row for section in sections for row in results.section(section)]:
            found[name] = text(rows)
    return {name: text for name, text in found.items() if text}


def kept_targets(new: str, old: str) -> str:
    """A target that was not measured keeps its line."""
    earlier = {line.rsplit("|", 3)[0]: line for line in old.splitlines()}
    return "\n".join(
        earlier.get(line.rsplit("|", 3)[0], line) if targets.ABSENT[1] in line else line for line in new.splitlines()
    )


def kept_runs(new: str, old: str, chosen: Sequence[str]) -> str:
    """The page's runs stay, except those from which the same blocks came."""
    start = f"- For {', '.join(sorted(chosen))}: "
    lines = [line for line in old.splitlines() if line and not line.startswith(start)]
    return "\n".join(lines + [start + line.removeprefix("- ") for line in new.splitlines()])


def write(results: Results, page: Path, chosen: Sequence[str] | None = None) -> None:
    """Fills the page's markers, or the `chosen` ones, and leaves the rest of it alone. A new page gets them all."""
    found = {name: text for name, text in blocks(results).items() if chosen is None or name in ("machine", *chosen)}
    empty = "# Performance\n" + "".join(f"\n<!-- bench:{name} -->\n<!-- /bench:{name} -->\n" for name in found)
    text = page.read_text() if page.exists() else empty
    for name, block in found.items():
        place = re.search(f"<!-- bench:{name} -->\n(.*?)<!-- /bench:{name} -->", text, re.DOTALL)
        if place is None:
            print(f"{page} has no markers for the block {name!r}", file=sys.stderr)
            continue
        if name == "targets":
            block = kept_targets(block, place[1])
        elif name == "machine" and chosen is not None:
            block = kept_runs(block, place[1], chosen)
        text = f"{text[: place.start(1)]}\n{block}\n\n{text[place.end(1) :]}"
    page.write_text(text)
