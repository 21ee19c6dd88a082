"""Points of projective space, and the ways to give centres."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from fractions import Fraction
from typing import Any

from . import _native, _notation, _numbers, _sage, _sympy
from ._generated import Generated
from ._notation import Shown
from ._numbers import LARGEST_64, exact, natural, shown
from ._stored import Stored
from ._types import Centre, Centres, Foreign
from .errors import InputError, InputTypeError
from .ring import Ring

# The numerator and denominator of each coordinate.
Coordinates = list[tuple[int, int]]


class Point(Stored, Shown):
    """A point of projective space, by a list or a vector of exact coordinates, or by a string such as `"0,-1,2/3"`.

    Wherever a point is wanted these will do, and so will an ideal of linear forms.
    """

    def __init__(self, coordinates: Centre) -> None:
        self._fractions, self._characteristic = _read(coordinates, "the point")

    @classmethod
    def _of(cls, fractions: Coordinates, characteristic: int = 0) -> Point:
        point = cls.__new__(cls)
        point._fractions, point._characteristic = fractions, characteristic
        return point

    @classmethod
    def from_ideal(cls, ideal: Foreign) -> Point:
        """The point at which the linear forms that generate an ideal vanish."""
        return cls._cut_out(ideal, single=True)[0]

    @classmethod
    def spanning(cls, ideal: Foreign) -> list[Point]:
        """Independent points that span the linear space on which the linear forms that generate an ideal vanish."""
        return cls._cut_out(ideal, single=False)

    @classmethod
    def _cut_out(cls, given: Foreign, single: bool, ring: Ring | None = None) -> list[Point]:
        ideal = given if isinstance(given, Generated) else Generated(given, ring)
        if ring is not None and ideal.ring != ring:
            raise InputError(f"the ideal of a centre is in {ideal.ring!r}, not in {ring!r}")
        found = ideal.options._run(_native.spanning, ideal._handle, single)
        return [cls._of(fractions, ideal.ring.characteristic) for fractions in found]

    @property
    def coordinates(self) -> tuple[int | Fraction, ...]:
        """They are as given, and not scaled."""
        return tuple(exact(*fraction) for fraction in self._fractions)

    def __iter__(self) -> Iterator[int | Fraction]:
        return iter(self.coordinates)

    def __len__(self) -> int:
        return len(self._fractions)

    def __eq__(self, other: object) -> bool:
        """Whether the coordinates are the same, and not just proportional."""
        return self._fractions == other._fractions if isinstance(other, Point) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self._fractions))

    def _spelt(self, separator: str, latex: bool = False, short: bool = False) -> str:
        return separator.join(_notation.polynomial([(c, ())], (), latex=latex, short=short) for c in self)

    def __str__(self) -> str:
        return self._spelt(",")

    def __repr__(self) -> str:
        return f"({self._spelt(' : ', short=True)})"

    def _latex_(self) -> str:
        return rf"\left({self._spelt(' : ', latex=True, short=True)}\right)"

    def _state(self) -> dict[str, Any]:
        return {"fractions": self._fractions, "characteristic": self._characteristic}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Point:
        return cls._of(state["fractions"], state["characteristic"])


def _read_text(text: str, name: str) -> Coordinates:
    if text.startswith("random"):
        raise InputError(f"{name}: pseudo-random centres come from the ideal's method random_centres()")
    try:
        return _native.read_point(text)
    except InputError as fault:
        raise InputError(f"in {name}: {fault}") from None


def _is_list(given: object) -> bool:
    """A vector or a point of Sage has a length and items, and may have no `__iter__`."""
    is_sequence = isinstance(given, Iterable) or hasattr(given, "__len__") or _sympy.is_matrix(given)
    return is_sequence and not isinstance(given, str | bytes | Set | Mapping) and not _sage.is_ring_element(given)


def _read(given: Foreign, name: str) -> tuple[Coordinates, int]:
    """The coordinates, and the characteristic that they are bound to, if any."""
    if isinstance(given, Point):
        return given._fractions, given._characteristic
    if isinstance(given, str):
        return _read_text(given, name), 0
    if not _is_list(given):
        raise InputTypeError(f"{name} is a list of coordinates, a string or an ideal, not {shown(given)}")
    fractions, characteristic = [], 0
    for number, value in enumerate(given, 1):
        place = f"coordinate {number} of {name}"
        if isinstance(value, str):
            found = _read_text(value, place)
            if len(found) != 1:
                raise InputError(f"{place}: {shown(value)} is not one number")
            fractions += found
        elif type(value) is not int and _sage.is_element(value):
            fraction, own = _sage.number(value, place)
            if characteristic and own not in (0, characteristic):
                raise InputError(f"the coordinates of {name} are in different fields")
            fractions.append(fraction)
            characteristic = characteristic or own
        else:
            fractions.append(_numbers.fraction(value, place))
    return fractions, characteristic


def _is_ideal(given: object) -> bool:
    return isinstance(given, Generated) or _sage.is_ideal(given)


def _rows(given: Foreign) -> list[Foreign]:
    """The centres in a list or a matrix. A matrix with one column is one point, and any other has one in each row."""
    if _sympy.is_matrix(given) or _sage.is_matrix(given):
        rows = [list(row) for row in (given.tolist() if _sympy.is_matrix(given) else given.rows())]
        return [[row[0] for row in rows]] if all(len(row) == 1 for row in rows) else rows
    if _is_ideal(given) or not _is_list(given):
        return [given]
    members = list(given)
    # A string with one number in it is a coordinate.
    whole = [_is_ideal(m) or _is_list(m) or (isinstance(m, str) and not _is_number(m)) for m in members]
    return members if any(whole) or not members else [members]


def _is_number(text: str) -> bool:
    return not any(mark in text.strip() for mark in ",:; ") and not text.startswith("random")


def centres(given: Foreign, ring: Ring, name: str = "the centre") -> list[Point]:
    """One centre or several. An ideal of a linear space of dimension d counts as d+1."""
    points, rows = [], _rows(given)
    for number, row in enumerate(rows, 1):
        place = name if len(rows) == 1 else f"centre {number}"
        for point in Point._cut_out(row, False, ring) if _is_ideal(row) else [Point._of(*_read(row, place))]:
            _numbers.require_characteristic(point._characteristic, ring.characteristic, place)
            points.append(point)
    return points


def centre(given: Foreign, ring: Ring, name: str = "the centre") -> Coordinates:
    points = centres(given, ring, name)
    if len(points) != 1:
        raise InputError(f"{name} is one point, not {len(points)}")
    return points[0]._fractions


def coordinates(points: Iterable[Point]) -> list[Coordinates]:
    return [point._fractions for point in points]


class RandomCentres:
    """A stream of pseudo-random centres. A seed gives the same ones on every machine, and as the command's `--seed`."""

    def __init__(self, seed: int = 0) -> None:
        self._handle = _native.RandomCentres(natural(seed, "the seed", 0, LARGEST_64))

    def general(self, ideal: Generated, earlier: Centres = ()) -> Point:
        """A point off the scheme and outside the span of the earlier centres. Over Q it has integers from -99 to 99."""
        return self._draw(ideal, earlier, on_scheme=False)

    def on_scheme(self, ideal: Generated, earlier: Centres = ()) -> Point:
        """A point of the scheme of a homogeneous ideal over a prime field, outside the span of the earlier centres."""
        return self._draw(ideal, earlier, on_scheme=True)

    def _draw(self, ideal: Generated, earlier: Centres, on_scheme: bool) -> Point:
        if not isinstance(ideal, Generated):
            raise InputTypeError(f"centres are drawn for a conelift.Ideal, not for {shown(ideal)}")
        before = coordinates(centres(earlier, ideal.ring))
        return Point._of(
            ideal.options._run(self._handle.draw, ideal._handle, before, on_scheme), ideal.ring.characteristic
        )
