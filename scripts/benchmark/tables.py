"""The tables of the suite, and of the sections that compare conelift with itself."""

from collections.abc import Sequence

from benchmark import figures
from benchmark.figures import megabytes, peak, seconds, table
from benchmark.results import BASELINES, EXACT, MODULAR, PEERS, TITLES, Row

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
    names = (name for name in TITLES if name not in BASELINES.values())
    return [name for name in names if any(name in row.programs for row in rows)]


def agreement(rows: Sequence[Row]) -> str:
    if faults := [fault for row in rows for fault in row.faults()]:
        return "\n".join(f"- **{fault}**" for fault in faults)
    count = sum(name in PEERS for row in rows for name in row.compared())
    if not count:
        return "No peer's answer was compared."
    text = f"The {count} answers that peers finished agree with conelift's." if count > 1 else "The one answer agrees."
    checked = [row for row in rows if set(row.compared()) & set(PEERS)]
    if large := sum(row.stride > 1 for row in checked):
        text += f" Where the answer is large ({large} of the problems), that covers all leading monomials and a sample."
    alone = [row.name for row in rows if row not in checked]
    return f"{text} None was compared on {', '.join(alone)}." if alone else text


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
            megabytes((row.done("conelift") or row.done("unproved") or row.programs["conelift"]).size),
            *(peak(row.done(name)) for name in programs),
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
            of = f" of {row.name}" * (len(rows) > 1)
            text += f"\n\nTwo one-thread runs{of} at once took {seconds(twice)} s: the machine itself gains {gain}x."
    return text


def scale(rows: Sequence[Row]) -> str:
    found = {row.name: row.programs["conelift"] for row in rows}
    body = [[name, seconds(each), megabytes(each.peak), megabytes(each.size)] for name, each in found.items()]
    text = table(["scroll", "time (s)", "peak memory (MB)", "answer (MB)"], body)
    if law := figures.power_law(figures.curve(rows)):
        text += f"\n\nBy least squares, time grows as the answer's size to the power {law[0]:.2f}."
        text += f"\n\n![Time against the size of the answer]({SCALE_PLOT})"
    return text
