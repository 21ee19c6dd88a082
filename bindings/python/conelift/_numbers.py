"""Exact numbers, from any system that has them."""

import numbers
import operator
from fractions import Fraction
from typing import Any

from . import _native
from ._types import Foreign
from .errors import InputError, InputTypeError

LARGEST_32 = 2**32 - 1
LARGEST_64 = 2**64 - 1

# A coefficient, and the exponent of every variable.
Term = tuple[int | Fraction, tuple[int, ...]]

# As the compiled module has it: a numerator and a denominator, and the place and exponent of each variable that occurs.
SparseTerm = tuple[tuple[int, int], list[tuple[int, int]]]


def shown(value: object) -> str:
    """A short text for a value that an error is about."""
    try:
        text = repr(value)
    except ValueError:  # It holds an integer that Python will not write.
        text = f"a long {type(value).__name__}"
    return text if len(text) <= 60 else f"{text[:57]}..."


def refuse_float(value: object, place: str) -> InputTypeError:
    return InputTypeError(
        f"{place}: {shown(value)} is a floating-point number, which is not exact; "
        'write a fraction such as Fraction(1, 3), sympy.Rational(1, 3) or "1/3"'
    )


def fraction(value: Foreign, place: str) -> tuple[int, int]:
    """The numerator and denominator of an integer or a fraction of Python, NumPy, gmpy2, SymPy or Sage."""
    if type(value) is int:
        return value, 1
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        parts: list[Any] = [value.numerator, value.denominator]
        # They are methods in Sage.
        above, below = (operator.index(part() if callable(part) else part) for part in parts)
        return above, below
    if (isinstance(value, numbers.Complex) and not isinstance(value, bool)) or getattr(value, "is_Float", False):
        raise refuse_float(value, place)
    raise InputTypeError(f"{place}: {shown(value)} is not an integer or a fraction")


def natural(value: Foreign, name: str, least: int = 0, most: int = LARGEST_32) -> int:
    """An argument that counts something."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputTypeError(f"{name} is a whole number, not {shown(value)}")
    try:
        number = operator.index(value)
    except TypeError:
        raise InputTypeError(f"{name} is a whole number, not {shown(value)}") from None
    if not least <= number <= most:
        raise InputError(f"{name} is from {least} to {most}, not {shown(number)}")
    return number


def require_characteristic(found: int, wanted: int, place: str) -> None:
    """Rational numbers can be read in any field, and the elements of a prime field only in their own."""
    if found not in (0, wanted):
        raise InputError(f"{place} has characteristic {found}, but the ring has characteristic {wanted}")


def decimal(number: int) -> str:
    """The digits of an integer, however many they are."""
    if number.bit_length() < 2000:
        return str(number)
    from .options import DEFAULT  # That module needs this one.

    return DEFAULT._run(_native.decimal, number)


def exact(numerator: int, denominator: int) -> int | Fraction:
    return numerator if denominator == 1 else Fraction(numerator, denominator)
