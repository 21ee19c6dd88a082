"""Answers that have several parts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeVar

from . import _notation
from ._notation import Shown
from ._stored import Stored

if TYPE_CHECKING:
    from ._algebra import Algebra
    from .ideal import Ideal
    from .maps import Projection

_Ideal = TypeVar("_Ideal", bound="Algebra")


class Listing(Stored, Shown):
    """An answer that shows as its ideals, each under a title."""

    _separator = "; "

    def _titled(self) -> Sequence[tuple[str, str, Algebra]]:
        """The title of each as text and as LaTeX."""
        raise NotImplementedError

    @property
    def proved(self) -> bool:
        """Whether a deterministic proof covers all its ideals."""
        return all(ideal.proved for _, _, ideal in self._titled())

    def _size(self, ideal: Algebra) -> str:
        """A result has its basis, so this is cheap. An unpickled one would have to prove that again."""
        if ideal._unpickled or not ideal._handle.homogeneous:
            return ""
        return _notation.size(ideal.dimension, ideal.degree)

    def _lines(self) -> tuple[list[tuple[str, str, Algebra, str]], list[str]]:
        """The ideals to show, each with its size, and the remarks after them."""
        titled = self._titled()
        count = _notation.kept(len(titled), _notation.POLYNOMIALS)
        remarks = [f"... and {len(titled) - count} more"] if count < len(titled) else []
        remarks += [] if self.proved else ["not proved"]
        return [(*entry, self._size(entry[2])) for entry in titled[:count]], remarks

    def __repr__(self) -> str:
        entries, remarks = self._lines()
        lines = [
            f"{title} = ({ideal.generators._listed() or 0}){size and f': {size}'}" for title, _, ideal, size in entries
        ]
        return self._separator.join(lines + remarks)

    def _latex_(self) -> str:
        entries, remarks = self._lines()
        lines = [rf"{title} &= {ideal.generators._latex_()} & \text{{{size}}}" for _, title, ideal, size in entries]
        return _notation.rows(lines + [rf"& \text{{{remark}}} &" for remark in remarks], "rll")


@dataclass(frozen=True, repr=False)
class Chain(Listing):
    """The partial elimination ideals at a centre."""

    projection: Projection
    """The projection from all centres. Unless they are `ambient`, the ideals live in its target."""
    ideals: list[Ideal]
    """K_0, K_1, ..., up to the first that equals all later ones: (1), or the tangent cone at the centre."""
    isomorphisms: list[bool]
    """For each centre but the last, whether the projection from it is an isomorphism onto its image."""
    is_whole: bool
    """Whether `ideals` goes on to that end."""

    _separator = "\n"

    def _titled(self) -> Sequence[tuple[str, str, Algebra]]:
        return [(f"K_{k}", f"K_{{{k}}}", ideal) for k, ideal in enumerate(self.ideals)]


@dataclass(frozen=True, repr=False)
class Secant(Listing):
    """The lines through a point that meet a scheme in length at least k."""

    k: int
    cone: Ideal
    """The reduced union of the point and those lines."""
    locus: Ideal
    """The saturated ideal of the part of the scheme in that cone, without the point itself."""

    def _titled(self) -> Sequence[tuple[str, str, Algebra]]:
        parts = [(f"{self.k}-secant cone", self.cone), (f"{self.k}-secant locus", self.locus)]
        return [(title, rf"\text{{{title}}}", ideal) for title, ideal in parts]


@dataclass(frozen=True, repr=False)
class MultipleLocus(Listing):
    """The points whose fibre under a projection has length at least k."""

    k: int
    ideal: Ideal
    """Their radical ideal."""

    def _titled(self) -> Sequence[tuple[str, str, Algebra]]:
        return [(f"{self.k}-fold locus", rf"\text{{{self.k}-fold locus}}", self.ideal)]


@dataclass(frozen=True, repr=False)
class Saturation(Listing, Generic[_Ideal]):
    """I : J^∞."""

    ideal: _Ideal
    index: int
    """The least m with I : J^m = I : J^(m+1)."""

    def _titled(self) -> Sequence[tuple[str, str, Algebra]]:
        return [(f"saturation of index {self.index}", rf"\text{{saturation of index {self.index}}}", self.ideal)]


@dataclass(frozen=True)
class Multiplicities(Stored):
    """Both sides of e0(R/(I + qR)) = (k0 + 1)·e0(S/(K_0 + q)), for an ideal q of the target ring S."""

    length: int
    """e0(R/(I + qR))."""
    base_multiplicity: int
    """e0(S/(K_0 + q))."""
    k0: int | None
    """The last k with K_k inside K_0 + q, or None if all are."""
