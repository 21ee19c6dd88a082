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


def megabytes(size: int | None) -> str:
    return "" if size is None else number(size / 1e6)


@dataclass(frozen=True)
class Ratio:
    """A peer's time over conelift's. It is a `bound` from below if the peer was capped."""

    value: float
    bound: bool
    name: str = ""

    def __str__(self) -> str:
        return f"{'> ' if self.bound else ''}{number(self.value)}x"


def ratio(row: Row, ours: str, peers: Sequence[str], *, over: float = 0) -> Ratio | None:
    """Against the fastest of `peers`, provided that it takes `over` so many seconds."""
    mine, theirs = row.done(ours), row.fastest(peers)
    if mine is None or theirs is None or theirs.seconds <= over:
        return None
    return Ratio(theirs.seconds / mine.seconds, theirs.state == "capped", row.name)


def ratios(rows: Iterable[Row], ours: str, peers: Sequence[str], *, over: float = 0) -> list[Ratio]:
    return [found for row in rows if (found := ratio(row, ours, peers, over=over))]


def mean(found: Sequence[Ratio]) -> Ratio | None:
    """The geometric mean."""
    if not found:
        return None
    return Ratio(statistics.geometric_mean(each.value for each in found), any(each.bound for each in found))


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
