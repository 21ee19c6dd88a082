"""The Markdown report. Each block goes between `<!-- bench:NAME -->` and `<!-- /bench:NAME -->` in the page."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from benchmark import figures, targets
from benchmark.figures import megabytes, seconds, table
from benchmark.results import EXACT, MODULAR, PEERS, TITLES, Results, Row

TIMES_PLOT = "performance.svg"
SCALE_PLOT = "scale.svg"

RATIOS = {
    "lead on exact": ("conelift", EXACT),
    "lead on modular": ("conelift", MODULAR),
    "the same, unproved": ("unproved", MODULAR),
}
LEGEND = (
    "Wall seconds. `>` marks a run stopped at its cap, and the lower bounds that follow from it. A lead is the time of"
    " the faster exact peer (Singular, Macaulay2) or modular peer (msolve, groebner; unproved) over conelift's."
    " † marks msolve's time for K_0 alone where the later ideals are most of the answer; no lead counts it."
)


def present(rows: Sequence[Row]) -> list[str]:
    return [name for name in TITLES if any(name in row.programs for row in rows)]


def agreement(rows: Sequence[Row]) -> str:
    if faults := [fault for row in rows for fault in row.faults()]:
        return "\n".join(f"- **{fault}**" for fault in faults)
    count = sum(name in PEERS for row in rows for name in row.compared())
    text = f"The {count} answers that peers finished agree with conelift's." if count else "No peer finished."
    alone = [row.name for row in rows if not set(row.compared()) & set(PEERS)]
    return f"{text} No peer finished {', '.join(alone)}." if count and alone else text


def times(rows: Sequence[Row]) -> str:
    programs = present(rows)
    leads = {title: pair for title, pair in RATIOS.items() if figures.ratios(rows, *pair)}
    body = [
        [
            row.name,
            *(seconds(row.programs.get(name)) + " †" * row.solves_less(name) for name in programs),
            *(str(figures.ratio(row, *pair) or "") for pair in leads.values()),
        ]
        for row in rows
    ]
    groups = {
        "`pei` and `project`": [row for row in rows if row.command in ("pei", "project")],
        "`secant`": [row for row in rows if row.command == "secant"],
        "`gb`": [row for row in rows if row.command == "gb"],
    }
    for title, group in (groups | {"all": list(rows)}).items():
        if leads and len(group) > 1 and (title == "all" or len(group) < len(rows)):
            means = [str(figures.mean(figures.ratios(group, *pair)) or "") for pair in leads.values()]
            body.append([f"**geometric mean, {title}**", *[""] * len(programs), *means])
    return f"{table(['problem', *(TITLES[name] for name in programs), *leads], body)}\n\n{agreement(rows)}"


def memory(rows: Sequence[Row]) -> str:
    programs = present(rows)
    body = [
        [
            row.name,
            megabytes(row.programs["conelift"].size),
            *(megabytes(found.peak) if (found := row.done(name)) else "" for name in programs),
        ]
        for row in rows
    ]
    header = ["problem", "conelift's answer", *(TITLES[name] for name in programs)]
    return f"The size of the answer, and the peak resident memory of each finished run, in MB.\n\n{table(header, body)}"


def proof(rows: Sequence[Row]) -> str:
    body = [
        [row.name, seconds(row.done("slow")), seconds(row.done("fast")), f"{share:.0%}"]
        for row in rows
        if (share := figures.proof_share(row)) is not None
    ]
    return table(["problem", "proved (s)", "`--no-verify` (s)", "the proof's share"], body) if body else ""


def pair(rows: Sequence[Row], slow: str, fast: str) -> str:
    body = [
        [
            row.name,
            *(seconds(row.programs.get(name)) for name in ("slow", "fast")),
            str(figures.ratio(row, "fast", ["slow"]) or ""),
        ]
        for row in rows
    ]
    return table(["problem", f"{slow} (s)", f"{fast} (s)", "ratio"], body)


def threads(rows: Sequence[Row]) -> str:
    text = pair(rows, "one thread", "two threads")
    for row in rows:
        if (one := row.done("slow")) and (twice := row.done("twice")):
            gain = figures.number(2 * one.seconds / twice.seconds)
            text += f"\n\nTwo one-thread runs at once took {seconds(twice)} s: the machine itself gains {gain}x."
    return text


def scale(rows: Sequence[Row]) -> str:
    found = {row.name: row.programs["conelift"] for row in rows}
    body = [[name, seconds(each), megabytes(each.peak), megabytes(each.size)] for name, each in found.items()]
    text = table(["scroll", "time (s)", "peak memory (MB)", "answer (MB)"], body)
    if law := figures.power_law(figures.curve(rows)):
        text += f"\n\nBy least squares, time grows as the answer's size to the power {law[0]:.2f}."
        text += f"\n\n![Time against the size of the answer]({SCALE_PLOT})"
    return text


def blocks(results: Results) -> dict[str, str]:
    """The blocks for which there are results."""
    found = {"machine": "\n".join(f"- {run}" for run in results.runs)}
    if rows := results.section("own"):
        found["own"] = f"{LEGEND}\n\n{times(rows)}\n\n{memory(rows)}"
    if any(row.section != "own" for row in results.rows):
        header = ["conelift", "against the faster of", "target", "measured", "result"]
        found["targets"] = table(header, targets.lines(results), numeric=False)
    if rows := results.section("suite"):
        found["times"] = f"![The times of all programs]({TIMES_PLOT})\n\n{LEGEND}\n\n{times(rows)}"
        found["memory"] = memory(rows)
    if rows := results.section("proof"):
        found["proof"] = proof(rows)
    if rows := results.section("paper"):
        found["paper"] = times(rows)
    if rows := results.section("threads"):
        found["threads"] = threads(rows)
    if rows := results.section("simd"):
        found["simd"] = pair(rows, "`--no-verify --simd scalar`", "`--no-verify --simd auto`")
    if rows := results.section("scale"):
        found["scale"] = scale(rows)
    return {name: text for name, text in found.items() if text}


def write(results: Results, page: Path) -> None:
    """Fills the page's markers, and leaves the rest of it alone. A new page gets all blocks."""
    found = blocks(results)
    empty = "# Performance\n" + "".join(f"\n<!-- bench:{name} -->\n<!-- /bench:{name} -->\n" for name in found)
    text = page.read_text() if page.exists() else empty
    for name, block in found.items():
        place = re.search(f"<!-- bench:{name} -->\n(.*?)<!-- /bench:{name} -->", text, re.DOTALL)
        if place is None:
            print(f"{page} has no markers for the block {name!r}", file=sys.stderr)
        else:
            text = f"{text[: place.start(1)]}\n{block}\n\n{text[place.end(1) :]}"
    page.write_text(text)
