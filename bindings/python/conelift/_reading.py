"""Lists of polynomials, in all the ways that they can be given."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from . import _native, _numbers, _sage, _sympy
from ._numbers import SparseTerm, shown
from ._types import Foreign
from .errors import InputError, InputTypeError
from .options import Options
from .polynomial import Form, Polynomial, Polynomials
from .ring import Ring


def items(given: Foreign) -> list[Foreign]:
    """The members of a list, a matrix or a Sage ideal, or one polynomial alone."""
    if _sage.is_ideal(given):
        return list(given.gens())
    if _sage.is_matrix(given):
        return list(given.list())
    if _sympy.is_matrix(given):
        return [entry for row in given.tolist() for entry in row]
    if _sympy.is_basis(given):
        # Its own items are expressions, which have lost their field.
        return list(given.polys)
    # An element of Sage, such as a polynomial or a number of a field, can be iterated too.
    if isinstance(given, str) or _sympy.is_polynomial(given) or _sage.is_ring_element(given):
        return [given]
    if isinstance(given, bytes | Mapping):
        raise InputTypeError(f"polynomials are a list or a string, not {shown(given)}")
    return list(given) if isinstance(given, Iterable) else [given]


def ring(given: Foreign, members: list[Any], variables: Foreign, characteristic: int | None) -> Ring:
    """The ring of `variables`, or else the one that the polynomials belong to."""
    if _sage.is_ideal(given):
        # An ideal of any other kind of ring is not the one that its generators give here.
        own = Ring(given.ring())
        if variables is None:
            variables = own
    if variables is not None:
        return variables if isinstance(variables, Ring) and characteristic is None else Ring(variables, characteristic)
    for member in [given, *members]:
        if isinstance(member, Polynomial | Polynomials | Form):
            return Ring(member.ring, characteristic)
        if _sage.is_polynomial(member):
            return Ring(member.parent(), characteristic)
        if _sympy.has_ring(member):
            return Ring(Ring(*_sympy.ring_of(member)), characteristic)
    raise InputError('give the variables in their order, as in variables="x,y,z": they fix what coordinates mean')


def terms(member: Foreign, ring: Ring, place: str) -> list[SparseTerm]:
    """The terms of one polynomial that is not a string."""
    if isinstance(member, Polynomial | Form):
        _numbers.require_characteristic(member.ring.characteristic, ring.characteristic, place)
        names = member.ring.variables
        return [
            (coefficient, [(ring._place(names[variable], place), power) for variable, power in factors])
            for coefficient, factors in member._sparse()
        ]
    if _sympy.is_polynomial(member):
        return _sympy.terms(member, partial(ring._place, where=place), ring.characteristic, place)
    if _sage.is_element(member):
        return _sage.terms(member, partial(ring._place, where=place), ring.characteristic, place)
    if not hasattr(member, "__float__"):
        raise InputTypeError(f"{place} is a string or a polynomial of SymPy, Sage or conelift, not {shown(member)}")
    return [(_numbers.fraction(member, place), [])]


def _place(noun: str, number: int, members: list[Any]) -> str:
    """One string may have all the polynomials, and then an error gives only a line and a column."""
    return f"{noun}s" if len(members) == 1 and isinstance(members[0], str) else f"{noun} {number}"


def generators(members: list[Any], ring: Ring, options: Options) -> list[_native.Polynomial]:
    named: list[tuple[str, str | _native.Polynomial | list[SparseTerm]]] = []
    for number, member in enumerate(members, 1):
        place = _place("generator", number, members)
        if isinstance(member, Polynomial) and member.ring == ring:
            named.append((place, member._handle))
        else:
            named.append((place, member if isinstance(member, str) else terms(member, ring, place)))
    return options._run(_native.polynomials, ring._handle, named)


def forms(members: list[Any], ring: Ring, options: Options) -> list[list[SparseTerm]]:
    """Each keeps its scalar, and zeros are kept."""
    found = []
    for number, member in enumerate(members, 1):
        place = _place("form", number, members)
        if isinstance(member, str):
            found += options._run(_native.read_forms, ring._handle, member, place)
        else:
            found.append(terms(member, ring, place))
    return found
