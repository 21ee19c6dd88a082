"""Hilbert series."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from ._notation import Shown
from ._numbers import exact
from ._stored import Stored
from ._types import Foreign
from .polynomial import Form
from .ring import Ring

_LINE = Ring("t")


@dataclass(frozen=True, repr=False)
class HilbertSeries(Stored, Shown):
    """The Hilbert series of R/I, which is `numerator` over (1-t)^(`dimension`+1)."""

    dimension: int
    """The dimension of the projective scheme: -1 if it is empty."""
    degree: int
    """Its degree: 0 if it is empty."""
    multiplicity: int
    """The multiplicity of R/I: the degree, or the length of R/I if the scheme is empty."""
    numerator: tuple[int, ...]
    """The coefficients of the numerator in lowest terms, constant term first."""
    polynomial: Form
    """The Hilbert polynomial, in t."""

    @classmethod
    def _of(cls, series: tuple[int, int, int, list[int], list[int], int]) -> HilbertSeries:
        dimension, degree, multiplicity, numerator, coefficients, denominator = series
        fractions = (exact(*Fraction(c, denominator).as_integer_ratio()) for c in coefficients)
        return cls(dimension, degree, multiplicity, tuple(numerator), Form._univariate(_LINE, fractions))

    def _above(self) -> Form:
        return Form(_LINE, Form._univariate(_LINE, self.numerator).terms[::-1])

    def to_sympy(self) -> Foreign:
        """The series as a rational function of the symbol t."""
        return self._above().to_sympy() / (1 - _LINE.to_sympy()[0]) ** (self.dimension + 1)

    def to_sage(self) -> Foreign:
        """The series as a rational function of t over QQ."""
        return self._above().to_sage() / (1 - _LINE.to_sage().gen()) ** (self.dimension + 1)

    def __repr__(self) -> str:
        below = {-1: "", 0: "/(1-t)"}.get(self.dimension, f"/(1-t)^{self.dimension + 1}")
        return f"({self._above()!r}){below}"

    def _latex_(self) -> str:
        above, below = self._above()._latex_(), f"(1-t)^{{{self.dimension + 1}}}" if self.dimension else "1-t"
        return above if self.dimension < 0 else rf"\frac{{{above}}}{{{below}}}"
