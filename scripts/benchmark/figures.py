"""Figures derived from the results, and how they are printed."""

import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from benchmark.results import Measurement, Row


def number(value: float) -> str:
    """Three significant digits, but no more than three decimals and never an exponent."""
    return f"{value:,.{min(3, max(0, 2 - math.floor(math.log10(value))))}f}" if value > 0 else "0"


def seconds(found: Measurement | None) -> str:
    if found is None:
        return ""
    return {"done": number(found.seconds), "capped": f"> {number(found.seconds)}", "failed": "failed"}[found.state]


def peak(found: Measurement | None) -> str:
    return megabytes(found.peak) if found else ""


def megabytes(size: int | None) -> str:
    return "" if size is None else number(size / 1e6)


def table(header: Sequence[str], rows: Iterable[Sequence[str]], *, numeric: bool = True) -> str:
    rule = ["---", *["---:" if numeric else "---"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(line)} |" for line in (header, rule, *rows))


@dataclass(frozen=True)
class Ratio:
    """A peer's time over conelift's. It is a `bound` from below if the peer was capped.

    It is a `ceiling`, a bound from above, if conelift was capped. A mean of both kinds is only an estimate.
    """

    value: float
    bound: bool
    name: str = ""
    ceiling: bool = False

    def __str__(self) -> str:
        return ("", "> ", "< ", "about ")[self.bound + 2 * self.ceiling] + f"{number(self.value)}x"


def ratio(row: Row, ours: str, peers: Sequence[str], *, over: float = 0) -> Ratio | None:
    """Against the fastest of `peers`, provided that it takes `over` so many seconds."""
    mine, theirs = row.fastest([ours]), row.fastest(peers)
    if mine is None or theirs is None or theirs.seconds <= over or mine.state == theirs.state == "capped":
        return None
    return Ratio(theirs.seconds / mine.seconds, theirs.state == "capped", row.name, mine.state == "capped")


def ratios(rows: Iterable[Row], ours: str, peers: Sequence[str], *, over: float = 0) -> list[Ratio]:
    return [found for row in rows if (found := ratio(row, ours, peers, over=over))]


def mean(found: Sequence[Ratio]) -> Ratio | None:
    """The geometric mean."""
    if not found:
        return None
    value = statistics.geometric_mean(each.value for each in found)
    return Ratio(value, any(each.bound for each in found), ceiling=any(each.ceiling for each in found))


def allowance(singular: float) -> float:
    """The time that conelift may take where Singular takes so many seconds."""
    return 2 * singular + 0.1


def overrun(row: Row) -> Ratio | None:
    """conelift's time over its allowance. It is infinite if conelift failed."""
    ours, theirs = row.programs.get("conelift"), row.fastest(["singular"])
    if ours is not None and ours.state == "failed":
        return Ratio(math.inf, False, row.name)
    if ours is None or theirs is None:
        return None
    return Ratio(ours.seconds / allowance(theirs.seconds), ours.state == "capped", row.name, theirs.state == "capped")


def within(row: Row) -> bool:
    """Whether conelift is known to have kept to its allowance."""
    found = overrun(row)
    return found is not None and found.value <= 1 and not found.bound


def proof_time(row: Row) -> Ratio | None:
    """The proved run over the one with `--no-verify`, if it takes over 0.1 s."""
    return ratio(row, "unproved", ["conelift"], over=0.1)


def proof_memory(row: Row) -> Ratio | None:
    """The same for their peaks."""
    proved, unproved = row.done("conelift"), row.done("unproved")
    if proved and unproved and proved.peak and unproved.peak and proved.seconds > 0.1:
        return Ratio(proved.peak / unproved.peak, False, row.name)
    return None


def proof_share(row: Row) -> float | None:
    """The part of a proved run that `--no-verify` saves."""
    proved, unproved = row.done("slow"), row.done("fast")
    return max(0, 1 - unproved.seconds / proved.seconds) if proved and unproved else None


def curve(rows: Iterable[Row]) -> list[tuple[int, float]]:
    """The answer's size and the time, for each finished row."""
    return [(found.size, found.seconds) for row in rows if (found := row.done("conelift")) and found.size]


def power_law(points: Sequence[tuple[int, float]]) -> tuple[float, float] | None:
    """The exponent and the factor of the least-squares line through the logarithms."""
    if len(points) < 2:
        return None
    line = statistics.linear_regression([math.log(x) for x, _ in points], [math.log(y) for _, y in points])
    return line.slope, math.exp(line.intercept)
