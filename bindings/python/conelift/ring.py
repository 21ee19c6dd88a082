"""Polynomial rings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Set
from functools import cached_property
from typing import Any

from . import _native, _notation, _sage, _sympy
from ._notation import Shown
from ._numbers import LARGEST_64, natural, require_characteristic, shown
from ._stored import Stored
from ._types import Foreign, Variables
from .errors import InputError, InputTypeError


class Ring(Stored, Shown):
    """A polynomial ring over Q, or over a prime field of characteristic below 2^31.

    `variables` has the variables, largest first: a string such as `"a,b,c"`, a list of names, of SymPy symbols or of
    Sage variables, or a ring of Sage or conelift. The characteristic is by default that of such a ring, or else 0.
    Rings are equal if their names and characteristics are.
    """

    variables: tuple[str, ...]
    """The names of the variables."""
    characteristic: int
    """0 for Q."""

    def __init__(self, variables: Variables, characteristic: int | None = None) -> None:
        symbols: dict[str, Any] = {}
        own, parent = 0, None
        if _sympy.is_symbol(variables) or _sage.is_ring_element(variables):
            variables = [variables]
        if isinstance(variables, Ring):
            names, own = list(variables.variables), variables.characteristic
            symbols, parent = variables._symbols, variables._parent
        elif isinstance(variables, str):
            names = re.findall(r"[^,\s]+", variables)
        elif _sage.is_parent(variables):
            given, own = _sage.ring_of(variables)
            names, parent = list(given), variables
        elif isinstance(variables, Iterable) and not isinstance(variables, Set):
            items: list[Foreign] = list(variables)
            names = [_name(item, number) for number, item in enumerate(items, 1)]
            symbols = {name: item for name, item in zip(names, items, strict=True) if _sympy.is_symbol(item)}
            for home in {item.parent() for item in items if _sage.is_element(item)}:
                given, own = _sage.ring_of(home)
                parent = home if list(given) == names else None
        else:
            raise InputTypeError(
                f"the variables are a string, a list in their order, or a ring, not {shown(variables)}"
            )
        if characteristic is not None:
            characteristic = natural(characteristic, "the characteristic", 0, LARGEST_64)
            require_characteristic(own, characteristic, "the ring of the variables")
            own, parent = characteristic, parent if characteristic == own else None
        self._hold(_native.Ring(names, own), symbols, parent)

    def _hold(self, handle: _native.Ring, symbols: dict[str, Any], parent: Foreign) -> None:
        self._handle, self._symbols, self._parent = handle, symbols, parent
        self.variables, self.characteristic = tuple(handle.variables), handle.characteristic

    def _related(self, handle: _native.Ring) -> Ring:
        """The ring of a result. A variable that keeps its name keeps its symbol."""
        if handle == self._handle:
            return self
        ring = Ring.__new__(Ring)
        ring._hold(handle, {name: self._symbols[name] for name in handle.variables if name in self._symbols}, None)
        return ring

    @cached_property
    def _places(self) -> dict[Any, int]:
        places: dict[Any, int] = {name: place for place, name in enumerate(self.variables)}
        return places | {symbol: places[name] for name, symbol in self._symbols.items()}

    def _place(self, variable: Foreign, where: str) -> int:
        """The place of a name or a SymPy symbol."""
        if variable in self._places:
            return self._places[variable]
        name = variable if isinstance(variable, str) else _sympy.name(variable)
        if name in self._symbols:
            raise InputError(f"{where}: `{name}` is not the ring's symbol of that name; do their assumptions differ?")
        if name not in self._places:
            raise InputError(f"{where}: unknown variable `{name}`: the ring has {self._listed(self.variables, '...')}")
        return self._places[name]

    def to_sympy(self) -> list[Foreign]:
        """The variables as SymPy symbols: those that the ring was given, or plain ones."""
        symbol = _sympy.module().Symbol
        return [self._symbols[name] if name in self._symbols else symbol(name) for name in self.variables]

    def to_sage(self) -> Foreign:
        """The Sage ring that this came from, or else one in degrevlex."""
        return _sage.new_ring(self.variables, self.characteristic) if self._parent is None else self._parent

    def __eq__(self, other: object) -> bool:
        return self._handle == other._handle if isinstance(other, Ring) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._handle)

    @staticmethod
    def _listed(names: tuple[str, ...], dots: str) -> str:
        count = _notation.kept(len(names), _notation.VARIABLES)
        return ", ".join(names if count == len(names) else [*names[:count], dots, names[-1]])

    def __repr__(self) -> str:
        return f"{f'F_{self.characteristic}' if self.characteristic else 'Q'}[{self._listed(self.variables, '...')}]"

    def _latex_(self) -> str:
        field = rf"\mathbb{{F}}_{{{self.characteristic}}}" if self.characteristic else r"\mathbb{Q}"
        names = self._listed(tuple(map(_notation.latex_name, self.variables)), r"\dots")
        return f"{field}[{names}]"

    def _state(self) -> dict[str, Any]:
        # A pickle needs SymPy or Sage only for a symbol or a ring that its names would not give again.
        symbols = {name: symbol for name, symbol in self._symbols.items() if symbol != _sympy.module().Symbol(name)}
        parent = None if self._parent is None or _sage.is_default(self._parent) else self._parent
        return {
            "variables": self.variables,
            "characteristic": self.characteristic,
            "symbols": symbols,
            "parent": parent,
        }

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Ring:
        ring = cls(state["variables"], state["characteristic"])
        ring._hold(ring._handle, state["symbols"], state["parent"])
        return ring


def _name(variable: Foreign, number: int) -> str:
    if isinstance(variable, str):
        return variable
    if _sympy.is_symbol(variable):
        return _sympy.name(variable)
    if _sage.is_polynomial(variable) and variable in variable.parent().gens():
        return str(variable)
    raise InputTypeError(f"variable {number} is a name, a SymPy symbol or a Sage variable, not {shown(variable)}")
