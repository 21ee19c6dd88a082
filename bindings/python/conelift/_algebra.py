"""The operations on ideals."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from . import _native
from ._generated import Generated, text
from ._numbers import natural
from ._types import Foreign, Generators
from .betti import BettiTable
from .hilbert import HilbertSeries
from .polynomial import Polynomials
from .results import Saturation

if TYPE_CHECKING:
    from typing_extensions import Self

_T = TypeVar("_T")


class Algebra(Generated):
    """The part of `Ideal` that needs no centre or map. Where a method takes another ideal, its generators will do."""

    @cached_property
    def _size(self) -> tuple[int, int]:
        return self.options._run(_native.hilbert_series, self._handle, False)[:2]

    @property
    def dimension(self) -> int:
        """The dimension of the projective scheme of a homogeneous ideal: -1 if it is empty."""
        return self._size[0]

    @property
    def degree(self) -> int:
        """The degree of the projective scheme of a homogeneous ideal: 0 if it is empty."""
        return self._size[1]

    def hilbert_series(self) -> HilbertSeries:
        """The Hilbert series and polynomial of R/I, for a homogeneous ideal."""
        return HilbertSeries._of(self.options._run(_native.hilbert_series, self._handle, True))

    def groebner_basis(self, order: str = "grevlex") -> Polynomials:
        """The reduced Gröbner basis, by rising leading monomial. The ideal need not be homogeneous.

        The order is `grevlex`, `lex`, or `elim:K` for grevlex on the first K variables and then on the rest.
        """
        basis = self.options._run(_native.groebner_basis, self._handle, text(order, "the order"))
        return Polynomials(self.ring, basis, order, self._handle.proved, self.options)

    def minimal_generators(self) -> Polynomials:
        """A minimal generating set of a homogeneous ideal, by rising degree. It depends on the ideal alone."""
        minimal = self.options._run(_native.minimal_generators, self._handle)
        return Polynomials(self.ring, minimal, "grevlex", self._handle.proved, self.options)

    def betti_table(self) -> BettiTable:
        """The graded Betti numbers of R/I, with its regularity and depth, for a homogeneous ideal."""
        return BettiTable(*self.options._run(_native.betti_table, self._handle))

    def radical(self) -> Self:
        """The radical. The ideal need not be homogeneous."""
        return self._result(self.options._run(_native.radical, self._handle))

    def saturation(self) -> Saturation[Self]:
        """The saturation of a homogeneous ideal by the ideal of all variables, and its index."""
        ideal, index = self.options._run(_native.saturation, self._handle, None)
        return Saturation(self._result(ideal), index)

    def saturation_by(self, other: Generators) -> Saturation[Self]:
        """I : J^∞ and its index. Neither ideal need be homogeneous."""
        ideal, index = self.options._run(_native.saturation, self._handle, self._other(other))
        return Saturation(self._result(ideal), index)

    def sum(self, other: Generators) -> Self:
        """I + J, by the generators of both, which `+` gives too."""
        return self._result(self.options._run(_native.sum, self._handle, self._other(other)))

    def intersection(self, other: Generators) -> Self:
        """The intersection of two homogeneous ideals, which `&` gives too."""
        return self._result(self.options._run(_native.intersection, self._handle, self._other(other)))

    def quotient(self, other: Generators) -> Self:
        """I : J, for homogeneous ideals."""
        return self._result(self.options._run(_native.quotient, self._handle, self._other(other)))

    def contains(self, polynomial: Foreign) -> bool:
        """Whether a polynomial lies in the ideal, which `in` tells too."""
        return self.contains_ideal([polynomial])

    def contains_ideal(self, other: Generators) -> bool:
        """Whether `other` lies in this ideal, which `>=` tells too."""
        return self.options._run(_native.contains_ideal, self._handle, self._other(other))

    def equals(self, other: Generators) -> bool:
        """Whether two ideals of one ring are equal, which `==` tells too."""
        return self.options._run(_native.equals, self._handle, self._other(other))

    def modulo(self, prime: int) -> Self:
        """The ideal that the generators of this ideal over Q give modulo a prime below 2^31."""
        return self._result(self.options._run(_native.modulo, self._handle, natural(prime, "the prime")))

    def by_two_primes(self, question: Callable[[Self], _T]) -> _T:
        """Puts a question to this ideal modulo one prime after another, until two give equal answers.

        Nothing is lifted, and nothing is proved over Q. It suits dimensions, degrees and Hilbert series, as in
        `curve.by_two_primes(lambda reduced: reduced.project(centre).degree)`.
        """
        return _native.by_two_primes(self._handle, lambda reduced: question(self._result(reduced)))

    def __add__(self, other: Generators) -> Self:
        return self.sum(other)

    def __and__(self, other: Generators) -> Self:
        return self.intersection(other)

    def __contains__(self, polynomial: Foreign) -> bool:
        return self.contains(polynomial)

    def __ge__(self, other: object) -> bool:
        return self.contains_ideal(other) if isinstance(other, Algebra) else NotImplemented

    def __eq__(self, other: object) -> bool:
        return self.ring == other.ring and self.equals(other) if isinstance(other, Algebra) else NotImplemented
