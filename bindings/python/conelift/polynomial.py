"""Polynomials. They stay in the engine, and are converted only when that is asked for."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, overload

from . import _native, _notation, _sage, _sympy
from ._notation import Shown
from ._numbers import SparseTerm, Term, exact
from ._stored import Stored
from ._types import Foreign
from .options import DEFAULT, Options
from .ring import Ring


class _Sum(Stored, Shown):
    """What can be made of terms."""

    ring: Ring

    def _length(self) -> int:
        raise NotImplementedError

    def _first(self, count: int) -> Sequence[Term]:
        raise NotImplementedError

    def _sparse(self) -> list[SparseTerm]:
        return [
            ((c.numerator, c.denominator), [factor for factor in enumerate(exponents) if factor[1]])
            for c, exponents in self._first(self._length())
        ]

    def to_sympy(self) -> Foreign:
        """The SymPy expression. Over a prime field its coefficients are integers."""
        return _sympy.expression(self._first(self._length()), self.ring.to_sympy())

    def to_sage(self) -> Foreign:
        """The element of `ring.to_sage()`."""
        return _sage.element(self._first(self._length()), self.ring.to_sage())

    def _sympy_(self) -> Foreign:
        return self.to_sympy()

    def _summary(self, latex: bool) -> str:
        length = self._length()
        terms = self._first(_notation.kept(length, _notation.TERMS))
        text = _notation.polynomial(terms, self.ring.variables, latex=latex, short=True)
        if len(terms) == length:
            return text
        return text + (rf"+\cdots\ \text{{[{length} terms]}}" if latex else f"+... [{length} terms]")

    def __repr__(self) -> str:
        return self._summary(latex=False)

    def _latex_(self) -> str:
        return self._summary(latex=True)


@dataclass(frozen=True, repr=False)
class Form(_Sum):
    """A polynomial that keeps its scalar: a coordinate of a map or of conjugate points, or a Hilbert polynomial."""

    ring: Ring
    terms: tuple[Term, ...]
    """The coefficient and the exponents of each term."""

    @classmethod
    def _of(cls, ring: Ring, terms: Iterable[SparseTerm]) -> Form:
        def dense(factors: list[tuple[int, int]]) -> tuple[int, ...]:
            exponents = [0] * len(ring.variables)
            for place, power in factors:
                exponents[place] = power
            return tuple(exponents)

        return cls(ring, tuple((exact(*coefficient), dense(factors)) for coefficient, factors in terms))

    @classmethod
    def _univariate(cls, ring: Ring, coefficients: Iterable[int | Fraction]) -> Form:
        """From its coefficients, constant term first."""
        return cls(ring, tuple((c, (power,)) for power, c in enumerate(coefficients) if c)[::-1])

    def _length(self) -> int:
        return len(self.terms)

    def _first(self, count: int) -> Sequence[Term]:
        return self.terms[:count]

    def __str__(self) -> str:
        return _notation.polynomial(self.terms, self.ring.variables)


class Polynomial(_Sum):
    """A generator of an ideal, so a polynomial up to a scalar. `str` gives its whole text.

    It is held with coprime integer coefficients and a positive leading one over Q, and monic with coefficients in
    (-p/2, p/2] over a prime field. Take it from `Ideal.generators` or `Ideal.groebner_basis`.
    """

    def __init__(self, ring: Ring, handle: _native.Polynomial, order: str) -> None:
        self.ring, self._handle, self._order = ring, handle, order

    @property
    def degree(self) -> int:
        """The total degree."""
        return self._handle.degree

    @cached_property
    def terms(self) -> tuple[tuple[int, tuple[int, ...]], ...]:
        """The coefficient and the exponents of each term, the leading term first."""
        return tuple(self._handle.terms(self._length()))

    def _length(self) -> int:
        return self._handle.length

    def _first(self, count: int) -> Sequence[Term]:
        return self._handle.terms(count)

    def __str__(self) -> str:
        return DEFAULT._run(_native.texts, [self._handle])[0]

    @cached_property
    def _key(self) -> bytes:
        """Its bytes in grevlex, which all its multiples share."""
        packed = DEFAULT._run(_native.pack, [self._handle])
        if self._order == "grevlex":
            return packed
        return DEFAULT._run(_native.pack, DEFAULT._run(_native.unpack, self.ring._handle, packed, "grevlex"))

    def __eq__(self, other: object) -> bool:
        return (self.ring, self._key) == (other.ring, other._key) if isinstance(other, Polynomial) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    def _state(self) -> dict[str, Any]:
        return Polynomials(self.ring, [self._handle], self._order)._state()

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Polynomial:
        return Polynomials._restore(state)[0]


class Polynomials(Stored, Shown, Sequence[Polynomial]):
    """The generators of an ideal, or a Gröbner basis: a sequence of `Polynomial`s."""

    ring: Ring
    order: str
    """The order of the terms."""
    proved: bool
    """Whether a deterministic proof covers the computation that gave them."""

    def __init__(
        self,
        ring: Ring,
        handles: list[_native.Polynomial],
        order: str = "grevlex",
        proved: bool = False,
        options: Options = DEFAULT,
    ) -> None:
        self.ring, self._handles, self.order, self.proved, self._options = ring, handles, order, proved, options

    def __len__(self) -> int:
        return len(self._handles)

    @overload
    def __getitem__(self, index: int) -> Polynomial: ...

    @overload
    def __getitem__(self, index: slice) -> Polynomials: ...

    def __getitem__(self, index: int | slice) -> Polynomial | Polynomials:
        if isinstance(index, slice):
            return Polynomials(self.ring, self._handles[index], self.order, self.proved, self._options)
        return Polynomial(self.ring, self._handles[index], self.order)

    def to_strings(self) -> list[str]:
        """The whole text of each, as the command writes it."""
        return self._options._run(_native.texts, self._handles)

    def to_sympy(self) -> list[Foreign]:
        """The list of SymPy expressions."""
        symbols = self.ring.to_sympy()
        return [_sympy.expression(handle.terms(handle.length), symbols) for handle in self._handles]

    def to_sage(self) -> list[Foreign]:
        """The list of elements of `ring.to_sage()`."""
        ring = self.ring.to_sage()
        return [_sage.element(handle.terms(handle.length), ring) for handle in self._handles]

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, Polynomials | list | tuple) else NotImplemented

    def _summary(self, latex: bool) -> tuple[list[str], int]:
        """The first few, and the number of the others."""
        count = _notation.kept(len(self), _notation.POLYNOMIALS)
        return [polynomial._summary(latex) for polynomial in self[:count]], len(self) - count

    def _listed(self) -> str:
        items, left_out = self._summary(latex=False)
        return ", ".join(items) + (f", ... and {left_out} more" if left_out else "")

    def __repr__(self) -> str:
        return f"[{self._listed()}]"

    def __str__(self) -> str:
        return f"[{', '.join(self.to_strings())}]"

    def _latex_(self) -> str:
        return _notation.bracketed(*self._summary(latex=True)) if self else "(0)"

    def _state(self) -> dict[str, Any]:
        return {"ring": self.ring, "order": self.order, "packed": DEFAULT._run(_native.pack, self._handles)}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Polynomials:
        ring, order = Ring(state["ring"]), state["order"]
        return cls(ring, DEFAULT._run(_native.unpack, ring._handle, state["packed"], order), order)
