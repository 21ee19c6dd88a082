"""What arguments can be. Each may be an object of SymPy or Sage, so they are checked when a call is made."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, TypeAlias

# An object of SymPy or Sage, which have no type stubs.
Foreign: TypeAlias = Any

Variables: TypeAlias = str | Iterable[str] | Foreign
Generators: TypeAlias = str | Iterable[str] | Foreign
Centre: TypeAlias = str | Iterable[int | Fraction | str] | Foreign
Centres: TypeAlias = Centre | Iterable[Centre]
