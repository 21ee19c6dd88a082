"""What conelift made of a script, and what the script's own system says to that."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from common import polynomial
from reading.grammar import Script


@dataclass(frozen=True)
class Reading:
    """`basis` is a reduced basis. If it is `ordered`, it is in the order that the script declares."""

    seed: int
    script: Script
    variables: Sequence[str]
    characteristic: int
    basis: Sequence[str]
    ordered: bool
    passed_over: bool

    def written(self, names: Sequence[str]) -> tuple[str, str]:
        """The basis and, if it is ordered, its leading monomials, with other names for the variables."""
        polys = [polynomial.read(text, self.variables) for text in self.basis]
        leads = [{next(iter(poly)): 1} for poly in polys if self.ordered]
        return polynomial.write_all(polys, names, ","), polynomial.write_all(leads, names, ",")


@dataclass(frozen=True)
class Reply:
    """`same` is None if the system did not come to the comparison, or had no such ideal."""

    same: bool | None
    complained: bool
    output: str


def replies(output: str, complained: Callable[[str], bool]) -> dict[int, Reply]:
    """Splits a session at `@begin SEED`. Each part that reached its comparison has `@end 0` or `@end 1`."""
    found = {}
    for seed, text in re.findall(r"@begin (\d+)\n(.*?)(?=@begin \d|\Z)", output, re.DOTALL):
        end = re.search(r"@end ([01])", text)
        found[int(seed)] = Reply(end[1] == "1" if end else None, complained(text), text[-600:])
    return found
