"""To and from Sage, which is imported only when an answer is wanted in it."""

import importlib
import re
import sys
from collections.abc import Callable, Iterable, Sequence

from . import _numbers
from ._numbers import SparseTerm, Term, require_characteristic, shown
from ._types import Foreign
from .errors import InputError, InputTypeError

# Sage has to be entered through one of these. The later ones are those of the passagemath distributions.
_ENTRANCES = ("sage.all", "sage.all__sagemath_singular", "sage.all__sagemath_categories")


def _is(value: object, *kinds: str) -> bool:
    """The classes go by their names, since their modules differ between the versions of Sage."""
    return any(kind.__name__ in kinds and kind.__module__.startswith("sage.") for kind in type(value).__mro__)


def is_element(value: object) -> bool:
    return _is(value, "Element")


def is_ring_element(value: object) -> bool:
    return _is(value, "RingElement")


def is_parent(value: object) -> bool:
    return _is(value, "Parent")


def is_ideal(value: object) -> bool:
    return _is(value, "Ideal_generic")


def is_matrix(value: object) -> bool:
    return _is(value, "Matrix")


def is_polynomial(value: Foreign) -> bool:
    return is_element(value) and _is_polynomial_ring(value.parent())


def _is_polynomial_ring(ring: object) -> bool:
    kinds = ("MPolynomialRing_base", "PolynomialRing_general", "PolynomialRing_generic")
    return _is(ring, *kinds) and not _is(ring, "BooleanPolynomialRing")


def _characteristic(field: Foreign, subject: str) -> int:
    """That of Q, Z or a prime field. For any other, the error begins with `subject`."""
    if _is(field, "RationalField", "IntegerRing_class"):
        return 0
    if _is(field, "IntegerModRing_generic", "FiniteField") and field.cardinality() == field.characteristic():
        return int(field.characteristic())
    hint = "" if field.is_exact() else ", whose numbers are not exact"
    raise InputTypeError(f"{subject} {field}{hint}: conelift needs QQ or a prime field")


def ring_of(ring: Foreign) -> tuple[Sequence[str], int]:
    """The names and the characteristic of a ring whose ideals conelift can take as they are."""
    if not _is_polynomial_ring(ring):
        raise InputTypeError(f"{shown(ring)} is not a polynomial ring; for a quotient, take the ideal's preimage")
    if _is(ring.base_ring(), "IntegerRing_class"):
        raise InputTypeError("the ring is over ZZ, and conelift needs a field: use change_ring(QQ)")
    characteristic = _characteristic(ring.base_ring(), "the ring is over")
    if _is(ring, "MPolynomialRing_base"):
        if not ring.term_order().is_global():
            raise InputError("the ring has a local order, and conelift needs a global one")
        if any(block.weights() and set(block.weights()) != {1} for block in ring.term_order().blocks()):
            raise InputError("the ring has weights, and conelift needs all variables to have degree 1")
    return ring.variable_names(), characteristic


def is_default(ring: Foreign) -> bool:
    """Whether `new_ring` gives this one for its names."""
    return ring is new_ring(*ring_of(ring))


def number(value: Foreign, place: str) -> tuple[tuple[int, int], int]:
    """A number as a fraction, and the characteristic that it belongs to."""
    if is_polynomial(value) and value.is_constant():
        value = value.constant_coefficient()
    characteristic = _characteristic(value.parent(), f"{place} is in")
    return (int(value), 1) if characteristic else _numbers.fraction(value, place), characteristic


def terms(polynomial: Foreign, place_of: Callable[[str], int], characteristic: int, place: str) -> list[SparseTerm]:
    """The terms of a polynomial or a number. Its variables are taken by their names."""
    if _is(polynomial, "Expression"):
        raise InputTypeError(f"{place} is a symbolic expression: give an element of a PolynomialRing")
    if not is_polynomial(polynomial):
        coefficient, own = number(polynomial, place)
        require_characteristic(own, characteristic, place)
        return [(coefficient, [])]
    own, names = _characteristic(polynomial.base_ring(), f"{place} is over"), polynomial.parent().variable_names()
    require_characteristic(own, characteristic, place)

    def factors(exponents: Foreign) -> list[tuple[int, int]]:
        pairs = exponents.sparse_iter() if hasattr(exponents, "sparse_iter") else [(0, exponents)]
        return [(place_of(names[variable]), int(power)) for variable, power in pairs if power]

    return [
        ((int(c), 1) if own else (int(c.numerator()), int(c.denominator())), factors(exponents))
        for exponents, c in polynomial.dict().items()
    ]


def _entrance() -> Foreign:
    for name in _ENTRANCES:
        if name in sys.modules:
            return sys.modules[name]
    for name in _ENTRANCES:
        try:
            return importlib.import_module(name)
        except ModuleNotFoundError:
            continue
    raise ImportError("to_sage() needs Sage: run it there, or pip install passagemath-singular")


def new_ring(names: Sequence[str], characteristic: int) -> Foreign:
    """The ring in degrevlex. `x(1)` becomes `x_1`, and names that Sage cannot have become `v0`, `v1`, ..."""
    sage = _entrance()
    names = [re.sub(r"[(\[](\d+)[)\]]", r"_\1", name).replace("'", "p").lstrip("_") for name in names]
    if len(set(names)) < len(names):
        names = [f"v{place}" for place in range(len(names))]
    # With one name it is univariate, as `roots` and `NumberField` want it.
    return sage.PolynomialRing(sage.GF(characteristic) if characteristic else sage.QQ, names)


def element(terms: Iterable[Term], ring: Foreign) -> Foreign:
    field, several = ring.base_ring(), _is(ring, "MPolynomialRing_base")
    return ring(
        {
            exponents if several else exponents[0]: field(c) if type(c) is int else field(c.numerator) / c.denominator
            for c, exponents in terms
        }
    )
