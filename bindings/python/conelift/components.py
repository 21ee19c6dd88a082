"""Minimal primes, and the points of those of dimension 0."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any

from . import _native, _notation
from ._notation import Shown
from ._stored import Stored
from .errors import InputError
from .polynomial import Form
from .results import Listing
from .ring import Ring

if TYPE_CHECKING:
    from ._algebra import Algebra
    from .ideal import Ideal


def _point(coordinates: Iterable[str], is_affine: bool) -> str:
    return f"({(', ' if is_affine else ' : ').join(coordinates)})"


@dataclass(frozen=True, repr=False)
class ConjugatePoints(Stored, Shown):
    """The points of a component of dimension 0 and degree at least 2: one over the field k(t), and its conjugates."""

    minimal_polynomial: Form
    """That of t. For two points over Q it is t^2 - d."""
    coordinates: tuple[Form, ...]
    """A polynomial in t for each variable. They are homogeneous coordinates, or the numerators of affine ones."""
    denominator: Form
    """The denominator of affine coordinates. For projective ones it is the last that is not zero."""
    approximations: tuple[tuple[tuple[Decimal, Decimal], ...], ...]
    """Over Q, each complex point: the real and the imaginary part of each coordinate over the denominator.

    The larger part has 15 significant digits, and both are correctly rounded at the last of those.
    """
    real_points: int
    """Over Q, how many of the points are real. They come first."""
    is_affine: bool
    """Whether they lie in affine space."""

    def _summary(self, latex: bool) -> tuple[str, str]:
        """The coordinates, and the equation of t."""
        at = _point((form._summary(latex) for form in self.coordinates), self.is_affine)
        below = self.denominator._summary(latex)
        if self.is_affine and below != "1":
            at += f"/{below}" if below.isdigit() else f"/({below})"
        return at, f"{self.minimal_polynomial._summary(latex)} = 0"

    def __repr__(self) -> str:
        return ", where ".join(self._summary(latex=False))

    def _latex_(self) -> str:
        return r",\quad\text{where } ".join(self._summary(latex=True))


@dataclass(frozen=True, repr=False)
class Component(Listing):
    """A minimal prime. It is irreducible over the field of its ring, and may split over a larger one."""

    ideal: Ideal
    """The prime, by its reduced grevlex basis."""
    dimension: int
    """The affine or projective dimension. It is -1 for the ideal of all variables, whose projective scheme is empty."""
    degree: int
    """The degree, which for an affine component is that of its projective closure."""
    is_affine: bool
    """Whether it lies in affine space, as it does unless all generators of the whole ideal are homogeneous."""
    point: tuple[int | Fraction, ...] | None
    """Its coordinates, if it is a rational point.

    In projective space they serve as a centre. Over Q they are then coprime integers, and the first that is not zero is
    positive. Over a prime field that one is 1.
    """
    _handle: _native.Component | None = field(default=None, compare=False)

    def conjugate_points(self) -> ConjugatePoints | None:
        """Its field and coordinates, if it has dimension 0 and is no rational point. Each call computes them anew."""
        if self.dimension != 0 or self.degree == 1:
            return None
        if self._handle is None:
            return self._found_again().conjugate_points()
        found = self.ideal.options._run(_native.conjugate_points, self._handle)
        if found is None:
            return None
        polynomial, coordinates, denominator, decimals, real_points = found
        form = partial(Form._univariate, Ring("t", self.ideal.ring.characteristic))
        values = tuple(tuple((Decimal(real), Decimal(imaginary)) for real, imaginary in point) for point in decimals)
        return ConjugatePoints(
            form(polynomial), tuple(map(form, coordinates)), form(denominator), values, real_points, self.is_affine
        )

    def _found_again(self) -> Component:
        """A pickle is not trusted to hold a prime."""
        found = self.ideal.components()
        if found != [self]:
            raise InputError("the ideal of this Component is not the prime that it describes")
        return found[0]

    def _titled(self) -> Sequence[tuple[str, str, Algebra]]:
        title = "affine component" if self.is_affine else "component"
        return [(title, rf"\text{{{title}}}", self.ideal)]

    def _size(self, ideal: Algebra) -> str:
        if self.point is not None:
            numbers = (_notation.polynomial([(c, ())], (), short=True) for c in self.point)
            return f"the point {_point(numbers, self.is_affine)}"
        return _notation.size(self.dimension, self.degree) if self.dimension else f"{self.degree} conjugate points"

    def _state(self) -> dict[str, Any]:
        return {name: value for name, value in super()._state().items() if name != "_handle"}
