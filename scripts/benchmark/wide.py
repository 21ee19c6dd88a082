"""The tables of the wide suite and of a folder, and those that set a run beside its unproved twin or its baseline."""

from collections.abc import Sequence

from benchmark import figures
from benchmark.figures import peak, seconds, table
from benchmark.results import BASELINES, EXACT, TITLES, WIDE_PEERS, Row
from benchmark.tables import agreement, present

LEGEND = (
    "Wall seconds. `>` marks a run stopped at its cap, and a blank one that was not made. The lead is the time of the"
    " fastest peer over that of conelift, proved: under 1x it is a loss."
)
# The systems of a folder that are listed beside its losses.
LONGEST = 5


def leads(rows: Sequence[Row]) -> str:
    programs = present(rows)
    body = [[row.name, *(seconds(row.programs.get(name)) for name in programs), lead(row, WIDE_PEERS)] for row in rows]
    if len(found := figures.ratios(rows, "conelift", WIDE_PEERS)) > 1:
        body.append(["**geometric mean**", *[""] * len(programs), str(figures.mean(found))])
    return table(["problem", *(TITLES[name] for name in programs), "lead"], body)


def lead(row: Row, peers: Sequence[str]) -> str:
    return str(figures.ratio(row, "conelift", peers) or ("" if row.done("conelift") else "loss"))


def raced(rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if set(row.programs) & set(WIDE_PEERS) or row.faults()]


def rational(rows: Sequence[Row]) -> str:
    rows = [row for row in rows if not row.characteristic]
    return f"{LEGEND}\n\n{leads(rows)}\n\n{agreement(raced(rows))}" if rows else ""


def finite(rows: Sequence[Row]) -> str:
    rows = [row for row in rows if row.characteristic]
    return f"{leads(rows)}\n\n{agreement(raced(rows))}" if rows else ""


def maps(rows: Sequence[Row]) -> str:
    programs = present(rows)
    body = [
        [row.name, *(seconds(row.programs.get(name)) for name in programs), lead(row, EXACT), lead(row, ["msolve"])]
        for row in rows
    ]
    header = ["problem", *(TITLES[name] for name in programs), "lead on exact", "lead on msolve"]
    return f"{table(header, body)}\n\n{agreement(rows)}"


def alone(rows: Sequence[Row]) -> str:
    return table(["problem", "conelift (s)"], ([row.name, seconds(row.programs["conelift"])] for row in rows))


def folder(rows: Sequence[Row]) -> str:
    """A summary, and a table of the losses and the longest runs."""
    raced_rows = [row for row in rows if figures.overrun(row) or not row.done("conelift")]
    losses = [row for row in raced_rows if not figures.within(row)]
    text = f"{len(rows)} systems."
    if raced_rows:
        text += f" conelift, proved, takes at most twice Singular's time plus 0.1 s on {len(raced_rows) - len(losses)}."
    if mean := figures.mean(figures.ratios(rows, "conelift", ["singular"])):
        text += f" The geometric mean of Singular's time over conelift's is {mean}."
    losses.sort(key=lambda row: -found.value if (found := figures.overrun(row)) else 0)
    others = [row for row in rows if row not in losses]
    others.sort(key=lambda row: -max(each.seconds for each in row.programs.values()))
    body = [
        [
            row.name,
            *(seconds(row.programs.get(name)) for name in ("conelift", "singular")),
            lead(row, ["singular"]),
            "no" if row in losses else "yes" if row in raced_rows else "",
        ]
        for row in losses + others[:LONGEST]
    ]
    listing = table(["system", "conelift (s)", "Singular (s)", "lead", "within the allowance"], body)
    return f"{text} The table has the losses, and the longest of the others.\n\n{listing}\n\n{agreement(raced(rows))}"


def proof_cost(rows: Sequence[Row]) -> str:
    body = [
        [
            row.name,
            *(seconds(row.programs[name]) for name in ("conelift", "unproved")),
            str(figures.proof_time(row) or ""),
            *(peak(row.done(name)) for name in ("conelift", "unproved")),
            str(figures.proof_memory(row) or ""),
        ]
        for row in rows
        if "unproved" in row.programs and row.programs["conelift"].seconds > 0.1
    ]
    header = ["problem", "proved (s)", "`--no-verify` (s)", "ratio", "proved (MB)", "`--no-verify` (MB)", "ratio"]
    return table(header, body) if body else ""


def baseline(rows: Sequence[Row]) -> str:
    """The systems of a folder count only in a mean of their own."""
    pairs = [pair for pair in BASELINES.items() if any(pair[1] in row.programs for row in rows)]
    rows = [row for row in rows if any(earlier in row.programs for _, earlier in pairs)]

    def cells(row: Row, ours: str, earlier: str) -> list[str]:
        times = [seconds(row.programs.get(name)) for name in (ours, earlier)]
        return [*times, str(figures.ratio(row, ours, [earlier]) or "")]

    body = []
    for section in dict.fromkeys(row.section for row in rows):
        group = [row for row in rows if row.section == section]
        if section != "folder":
            body += [[row.name, *(cell for pair in pairs for cell in cells(row, *pair))] for row in group]
        means = [str(figures.mean(figures.ratios(group, ours, [earlier])) or "") for ours, earlier in pairs]
        body.append([f"**geometric mean, {section}**", *(cell for mean in means for cell in ("", "", mean))])
    header = ["problem", *(title for ours, earlier in pairs for title in (TITLES[ours], TITLES[earlier], "lead"))]
    return f"Wall seconds. The lead is the baseline's time over conelift's.\n\n{table(header, body)}" if body else ""
