"""Expanded polynomials with integer coefficients: just enough arithmetic to pose problems."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

# The rising indices of a monomial's variables, each as often as its exponent says.
Monomial = tuple[int, ...]
Poly = dict[Monomial, int]

TERM = re.compile(r"([+-]?)(?:(\d+)(?:/(\d+))?\*?)?([^+-]*)")


def terms(text: str) -> Iterator[tuple[str, str, str, str]]:
    """The sign, numerator, denominator and monomial of each term of an expanded polynomial."""
    for sign, numerator, denominator, monomial in TERM.findall("".join(text.split())):
        if numerator or monomial:
            yield sign, numerator or "1", denominator or "1", monomial


def read_monomial(text: str, indices: Mapping[str, int]) -> Monomial:
    """Reads a product such as `x^2*y`. The empty text is 1."""
    factors: list[int] = []
    for factor in filter(None, text.split("*")):
        name, _, exponent = factor.partition("^")
        factors += [indices[name]] * int(exponent or 1)
    return tuple(sorted(factors))


def read(text: str, variables: Sequence[str]) -> Poly:
    """Reads an expanded polynomial, and clears its denominators."""
    indices = {name: index for index, name in enumerate(variables)}
    found = [(read_monomial(m, indices), Fraction(int(s + n), int(d))) for s, n, d, m in terms(text)]
    scale = math.lcm(*(value.denominator for _, value in found))
    return collect((monomial, int(value * scale)) for monomial, value in found)


def write(poly: Poly, variables: Sequence[str]) -> str:
    """The polynomial in the syntax that all the programs share."""
    text = []
    for monomial, value in poly.items():
        powers = [(variables[index], monomial.count(index)) for index in dict.fromkeys(monomial)]
        factors = [name if exponent == 1 else f"{name}^{exponent}" for name, exponent in powers]
        if abs(value) != 1 or not factors:
            factors.insert(0, str(abs(value)))
        text.append(("-" if value < 0 else "+") + "*".join(factors))
    return "".join(text).removeprefix("+") or "0"


def write_all(polys: Iterable[Poly], variables: Sequence[str], separator: str = ",\n") -> str:
    """A list of generators; the empty one is `0`."""
    return separator.join(write(poly, variables) for poly in polys) or "0"


def collect(pairs: Iterable[tuple[Monomial, int]]) -> Poly:
    """The sum of some terms."""
    total: Poly = {}
    for monomial, value in pairs:
        total[monomial] = total.get(monomial, 0) + value
    return {monomial: value for monomial, value in total.items() if value}


def product(factors: Iterable[Poly]) -> Poly:
    total: Poly = {(): 1}
    for factor in factors:
        total = collect((tuple(sorted(m + n)), a * b) for m, a in total.items() for n, b in factor.items())
    return total


def substitute(poly: Poly, images: Sequence[Poly]) -> Poly:
    """Replaces each variable by its image."""
    return collect(
        (term, value * factor)
        for monomial, value in poly.items()
        for term, factor in product(images[index] for index in monomial).items()
    )


def evaluate(poly: Poly, point: Sequence[int]) -> int:
    return sum(value * math.prod(point[index] for index in monomial) for monomial, value in poly.items())


def shortened(poly: Poly, characteristic: int) -> Poly:
    """A multiple with small coefficients: their residues, or over Q their quotients by the content."""
    if characteristic:
        return collect((monomial, value % characteristic) for monomial, value in poly.items())
    content = math.gcd(*poly.values())
    return {monomial: value // content for monomial, value in poly.items()}
