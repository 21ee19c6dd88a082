"""To and from SymPy, which is imported only when an answer is wanted in it."""

import importlib
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ._numbers import SparseTerm, Term, refuse_float, require_characteristic, shown
from ._types import Foreign
from .errors import InputError, InputTypeError


def _is(value: object, kind: str) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, getattr(sympy, kind))


def is_symbol(value: object) -> bool:
    return _is(value, "Symbol") or _is(value, "Indexed")


def is_polynomial(value: object) -> bool:
    """Whether it stands for one polynomial, and not for a list of them."""
    return (_is(value, "Expr") and not _is(value, "MatrixBase")) or _is(value, "Equality") or has_ring(value)


def is_matrix(value: object) -> bool:
    return _is(value, "MatrixBase")


def is_basis(value: object) -> bool:
    return _is(value, "GroebnerBasis")


def has_ring(value: object) -> bool:
    rings = sys.modules.get("sympy.polys.rings")
    return _is(value, "Poly") or (rings is not None and isinstance(value, rings.PolyElement))


def _home(polynomial: Foreign) -> tuple[Sequence[Foreign], Foreign]:
    """The variables and the domain of a `Poly`, or of an element of `ring(...)`."""
    if _is(polynomial, "Poly"):
        return polynomial.gens, polynomial.domain
    return polynomial.ring.symbols, polynomial.ring.domain


def ring_of(polynomial: Foreign) -> tuple[Sequence[Foreign], int]:
    """The same with the characteristic in place of the domain."""
    variables, domain = _home(polynomial)
    while domain.is_Composite:
        domain = domain.domain
    return variables, int(domain.characteristic()) if domain.is_FiniteField else 0


def name(symbol: Foreign) -> str:
    """Its name in conelift: `x_1_2` for `x_{1,2}`, and `x[1][2]` for `x[1, 2]`."""
    if _is(symbol, "Indexed"):
        return str(symbol.base) + "".join(f"[{index}]" for index in symbol.indices)
    return re.sub(r"[\\{} ]", "", symbol.name).replace(",", "_")


class _Unexpanded(Exception):
    """Its argument is a factor that is neither a fraction nor a power of a variable."""


def _read(expression: Foreign, place_of: Callable[[Any], int]) -> list[SparseTerm]:
    sympy, terms = sys.modules["sympy"], []
    for term in sympy.Add.make_args(expression):
        above, below, factors = 1, 1, []
        for factor in sympy.Mul.make_args(term):
            base, power = factor.args if factor.is_Pow else (factor, sympy.S.One)
            if factor.is_Rational:
                above, below = above * int(factor.p), below * int(factor.q)
            elif is_symbol(base) and power.is_Integer and 0 <= power.p < 2**64:
                factors.append((place_of(base), int(power.p)))
            else:
                raise _Unexpanded(factor)
        terms.append(((above, below), factors))
    return terms


def _listed(polynomial: Foreign, place_of: Callable[[Any], int]) -> list[SparseTerm] | None:
    """The terms of a polynomial that has its ring, if that is one of symbols over Z, Q or a prime field."""
    variables, domain = _home(polynomial)
    if not (domain.is_ZZ or domain.is_QQ or domain.is_FiniteField) or not all(map(is_symbol, variables)):
        return None
    found = polynomial.as_dict(native=True) if _is(polynomial, "Poly") else polynomial
    if any(not 0 <= power < 2**64 for powers in found for power in powers):
        return None
    return [
        (
            (int(c.numerator), int(c.denominator)) if domain.is_QQ else (int(c), 1),
            [(place_of(variable), power) for variable, power in zip(variables, powers, strict=True) if power],
        )
        for powers, c in found.items()
    ]


def _multiplied_out(expression: Foreign) -> Foreign:
    """The element of a `ring(...)` over Q, whose arithmetic is far faster than `expand`, or None if it is none."""
    sympy = sys.modules["sympy"]
    try:
        return sympy.ring(list(expression.atoms(sympy.Symbol, sympy.Indexed)), sympy.QQ)[0].from_expr(expression)
    except (ValueError, sympy.polys.polyerrors.BasePolynomialError):
        return None


def terms(polynomial: Foreign, place_of: Callable[[Any], int], characteristic: int, place: str) -> list[SparseTerm]:
    """The terms of an expression. An equation stands for the difference of its sides."""
    if has_ring(polynomial):
        require_characteristic(ring_of(polynomial)[1], characteristic, place)
        if (found := _listed(polynomial, place_of)) is not None:
            return found
        polynomial = polynomial.as_expr()
    if _is(polynomial, "Equality"):
        polynomial = polynomial.lhs - polynomial.rhs
    if not polynomial.is_commutative:
        raise InputTypeError(f"{place}: {shown(polynomial)} is not commutative")
    try:
        return _read(polynomial, place_of)
    except _Unexpanded:
        for number in polynomial.atoms(sys.modules["sympy"].Float):
            raise refuse_float(number, place) from None
    if (product := _multiplied_out(polynomial)) is not None and (found := _listed(product, place_of)) is not None:
        return found
    try:
        return _read(polynomial.expand(), place_of)
    except _Unexpanded as fault:
        cause = f"{shown(fault.args[0])} is neither a fraction nor a power of a variable"
        raise InputError(f"{place} is not a polynomial with rational coefficients: {cause}") from None


def module() -> Foreign:
    try:
        return importlib.import_module("sympy")
    except ImportError as fault:
        raise ImportError("to_sympy() needs SymPy: pip install sympy") from fault


def expression(terms: Iterable[Term], symbols: Sequence[Foreign]) -> Foreign:
    sympy = module()
    return sympy.Add(
        *(
            sympy.Mul(
                sympy.Rational(coefficient.numerator, coefficient.denominator),
                *(symbol**power for symbol, power in zip(symbols, exponents, strict=True) if power),
            )
            for coefficient, exponents in terms
        )
    )
