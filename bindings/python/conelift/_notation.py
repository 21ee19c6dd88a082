"""Polynomials as text and as LaTeX, whole or summarised."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ._numbers import Term, decimal

# A summary has a polynomial or a list whole up to the first length, and otherwise as many items as the second says.
TERMS = (16, 3)
POLYNOMIALS = (12, 6)
VARIABLES = (12, 2)
_DIGITS = 24

_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        re.findall(
            r"\w+",
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi "
            "psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega",
        ),
        strict=True,
    )
)


class Shown:
    """Shows as mathematics in Jupyter. Sage's `latex` and `show` take the same formula."""

    def _latex_(self) -> str:
        raise NotImplementedError

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_()}$"


def kept(length: int, limits: tuple[int, int]) -> int:
    """How many of so many items a summary has."""
    return length if length <= limits[0] else limits[1]


@lru_cache(maxsize=4096)
def latex_name(name: str) -> str:
    """Indices become subscripts, and Greek letters their commands."""
    stem, rest = re.findall(r"^_*([^\W\d_]*)(.*)$", name.replace("'", ""))[0]
    stem = _GREEK.get(stem, stem)
    letters = rf"\{stem}" if stem in _GREEK.values() else stem if len(stem) == 1 else rf"\mathit{{{stem}}}"
    indices = ",".join(re.findall(r"[^_()\[\]]+", rest))
    primes = "'" * name.count("'")
    text = letters + primes + (f"_{{{indices}}}" if indices else "")
    return f"{{{text}}}" if primes else text


def _digits(number: int, latex: bool, short: bool) -> str:
    digits = decimal(number)
    if short and len(digits) > _DIGITS:
        return digits[:6] + (r"{\ldots}" if latex else "..") + digits[-6:]
    return digits


def polynomial(terms: Iterable[Term], names: Sequence[str], *, latex: bool = False, short: bool = False) -> str:
    """The sum of terms, as the command writes it. If it is to be `short`, long numbers lose their middle."""
    parts = []
    for coefficient, exponents in terms:
        number = _digits(abs(coefficient.numerator), latex, short)
        if coefficient.denominator != 1:
            below = _digits(coefficient.denominator, latex, short)
            number = rf"\frac{{{number}}}{{{below}}}" if latex else f"{number}/{below}"
        factors = [
            (latex_name(name) if latex else name) + ("" if power == 1 else f"^{{{power}}}" if latex else f"^{power}")
            for name, power in zip(names, exponents, strict=True)
            if power
        ]
        if number != "1" or not factors:
            factors.insert(0, number)
        parts.append(("-" if coefficient < 0 else "+") + (" " if latex else "*").join(factors))
    return "".join(parts).removeprefix("+") or "0"


def size(dimension: int, degree: int) -> str:
    return "empty" if dimension < 0 else f"dimension {dimension}, degree {decimal(degree)}"


def bracketed(items: Sequence[str], left_out: int) -> str:
    """Formulas in round brackets: on one line if they are short, and otherwise one below another."""
    items = [*items, rf"\text{{and {left_out} more}}"] if left_out else items
    if len(items) == 1 or sum(map(len, items)) <= 120:
        return r"\left(" + r",\; ".join(items) + r"\right)"
    return r"\left(" + rows([f"{item}," for item in items[:-1]] + [items[-1]], "l") + r"\right)"


def rows(lines: Iterable[str], columns: str) -> str:
    return rf"\begin{{array}}{{{columns}}} " + r" \\ ".join(lines) + r" \end{array}"
