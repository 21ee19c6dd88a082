"""Projections and rational maps."""

from __future__ import annotations

from functools import cached_property
from typing import Any, TypeVar

from . import _native, _notation, _reading, point
from ._generated import Generated
from ._notation import Shown
from ._numbers import SparseTerm, shown
from ._stored import Stored
from ._types import Centres, Generators, Variables
from .errors import InputTypeError
from .options import DEFAULT
from .point import Point
from .polynomial import Form
from .ring import Ring

_Ideal = TypeVar("_Ideal", bound=Generated)


class _Map(Stored, Shown):
    """A form of one ring for each variable of another."""

    source: Ring
    """The ring of the forms."""
    target: Ring
    """The ring whose variables stand for them."""

    def _forms(self) -> list[list[SparseTerm]]:
        raise NotImplementedError

    @cached_property
    def coordinates(self) -> dict[str, Form]:
        """The form that each variable of the target stands for, by its name."""
        forms = (Form._of(self.source, terms) for terms in self._forms())
        return dict(zip(self.target.variables, forms, strict=True))

    def _summary(self, latex: bool) -> tuple[list[str], int]:
        names = self.target.variables
        count = _notation.kept(len(names), _notation.POLYNOMIALS)
        spelt = ((_notation.latex_name(name) if latex else name, self.coordinates[name]) for name in names[:count])
        return [f"{name} = {form._summary(latex)}" for name, form in spelt], len(names) - count

    def __repr__(self) -> str:
        items, left_out = self._summary(latex=False)
        return f"{type(self).__name__}({', '.join(items)}{f', ... and {left_out} more' if left_out else ''})"

    def _latex_(self) -> str:
        return _notation.bracketed(*self._summary(latex=True))

    def __eq__(self, other: object) -> bool:
        return self._state() == other._state() if isinstance(other, type(self)) else NotImplemented


class Projection(_Map):
    """The projection of the space of a ring from one centre, or from the span of several.

    A target coordinate that is a variable of the source keeps its name. The others get fresh ones.
    """

    centres: list[Point]

    def __init__(self, source: Variables, centres: Centres) -> None:
        self.source = source if isinstance(source, Ring) else Ring(source)
        self.centres = point.centres(centres, self.source)
        target, self._terms = DEFAULT._run(_native.projection, self.source._handle, point.coordinates(self.centres))
        self.target = self.source._related(target)

    def _forms(self) -> list[list[SparseTerm]]:
        return self._terms

    def pull_back(self, ideal: _Ideal) -> _Ideal:
        """The ideal of the source that a homogeneous ideal of the target generates: the cone over its scheme."""
        if not isinstance(ideal, Generated):
            raise InputTypeError(f"pull_back takes a conelift.Ideal, not {shown(ideal)}")
        centres = point.coordinates(self.centres)
        return ideal._result(
            ideal.options._run(_native.pull_back, ideal._handle, self.source._handle, centres), self.source
        )

    def _state(self) -> dict[str, Any]:
        return {"source": self.source, "centres": self.centres}


class RationalMap(_Map):
    """The map that some forms of one degree define. It may have base points.

    The arguments are those of `Ideal`, but each form keeps its scalar, and may be zero. The target has the variables
    `y0`, `y1`, ..., unless the source has such names.
    """

    def __init__(self, forms: Generators, variables: Variables = None, characteristic: int | None = None) -> None:
        members = _reading.items(forms)
        self.source = _reading.ring(forms, members, variables, characteristic)
        self._handle = DEFAULT._run(_native.Map, self.source._handle, _reading.forms(members, self.source, DEFAULT))
        self.target = self.source._related(self._handle.target)

    def _forms(self) -> list[list[SparseTerm]]:
        return self._handle.forms()

    def _state(self) -> dict[str, Any]:
        return {"forms": list(self.coordinates.values())}
