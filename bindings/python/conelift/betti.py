"""Betti tables."""

from dataclasses import dataclass

from . import _notation
from ._notation import Shown
from ._stored import Stored

# A summary has all rows or columns up to the first number, and otherwise as many at each end as the second says.
_LINES = (20, 8)


def _ends(count: int) -> list[int | None]:
    """The places that a summary has, with None for the gap."""
    kept = _notation.kept(count, _LINES)
    return [*range(count)] if kept == count else [*range(kept), None, *range(count - kept, count)]


@dataclass(frozen=True, repr=False)
class BettiTable(Stored, Shown):
    """The graded Betti numbers of R/I. It shows as Macaulay2 lays it out, and `str` gives it whole."""

    rows: list[list[int]]
    """`rows[j][i]` is the number of i-th syzygies of degree i + j. The unit ideal has no rows."""
    regularity: int | None
    """The regularity of R/I, which is one less than that of I. The zero ring has none."""
    depth: int | None
    """The depth of R/I. The zero ring has none."""

    def _cells(self, gap: str | None) -> list[list[str]]:
        """The headings, the totals and the rows, each after its label. With a text for a `gap`, it is a summary."""
        height, width = len(self.rows), len(self.rows[0]) if self.rows else 0
        rows, columns = (_ends(height), _ends(width)) if gap else ([*range(height)], [*range(width)])

        def line(label: str, texts: list[str]) -> list[str]:
            return [label, *(gap or "" if column is None else texts[column] for column in columns)]

        head = [
            line("", [str(column) for column in range(width)]),
            line("total:", [str(sum(column)) for column in zip(*self.rows, strict=True)]),
        ]
        return head + [
            line(gap or "", [""] * width) if j is None else line(f"{j}:", [str(n or ".") for n in self.rows[j]])
            for j in rows
        ]

    def _text(self, gap: str | None) -> str:
        cells = self._cells(gap)
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        return "\n".join(" ".join(map(str.rjust, row, widths)).rstrip() for row in cells)

    def __str__(self) -> str:
        return self._text(None)

    def __repr__(self) -> str:
        return self._text("...")

    def _latex_(self) -> str:
        cells = self._cells(r"\cdots")
        lines = [" & ".join(row).replace("total:", r"\hline \text{total}:").replace(".", r"\cdot") for row in cells]
        return _notation.rows(lines, "r|" + "r" * (len(cells[0]) - 1))
