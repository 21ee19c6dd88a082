"""An ideal as a list of generators: the ways in and out."""

from __future__ import annotations

import os
import warnings
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native, _reading
from ._notation import Shown
from ._numbers import LARGEST_64, natural, shown
from ._stored import Stored
from ._types import Foreign, Generators, Variables
from .errors import InputTypeError, ReadingNote
from .options import DEFAULT, Changes, Options
from .polynomial import Polynomials
from .ring import Ring

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


def text(value: object, name: str) -> str:
    """An argument that has to be a string."""
    if not isinstance(value, str):
        raise InputTypeError(f"{name} is a string, not {shown(value)}")
    return value


class Generated(Stored, Shown):
    """The part of `Ideal` that computes nothing."""

    ring: Ring
    options: Options
    """How it computes. `with_options` gives the same ideal with others."""
    _handle: _native.Ideal

    def __init__(
        self,
        generators: Generators,
        variables: Variables = None,
        characteristic: int | None = None,
        **options: Unpack[Changes],
    ) -> None:
        chosen = DEFAULT._changed(options)
        given = generators.generators if isinstance(generators, Generated) else generators
        members = _reading.items(given)
        ring = _reading.ring(given, members, variables, characteristic)
        self._hold(ring, chosen._run(_native.Ideal, ring._handle, _reading.generators(members, ring, chosen)), chosen)
        if not chosen.verify:
            self._handle = self._handle.verifying(False)

    def _hold(self, ring: Ring, handle: _native.Ideal, options: Options, unpickled: bool = False) -> None:
        self.ring, self._handle, self.options, self._unpickled = ring, handle, options, unpickled

    @classmethod
    def _of(cls, ring: Ring, handle: _native.Ideal, options: Options, unpickled: bool = False) -> Self:
        ideal = cls.__new__(cls)
        ideal._hold(ring, handle, options, unpickled)
        return ideal

    @classmethod
    def _fresh(cls, handle: _native.Ideal, options: Options) -> Self:
        """An ideal whose ring the engine has made."""
        ring = Ring(handle.ring.variables, handle.ring.characteristic)
        return cls._of(ring, handle.verifying(options.verify), options)

    def _result(self, handle: _native.Ideal, ring: Ring | None = None) -> Self:
        return self._of((ring or self.ring)._related(handle.ring), handle, self.options)

    def _other(self, given: Foreign, ring: Ring | None = None) -> _native.Ideal:
        """An argument that is an ideal, or the generators of one."""
        if isinstance(given, Generated):
            return given._handle
        ring, members = ring or self.ring, _reading.items(given)
        _reading.ring(given, members, ring, None)
        return self.options._run(_native.Ideal, ring._handle, _reading.generators(members, ring, self.options))

    @classmethod
    def parse(
        cls,
        contents: str | bytes,
        *,
        ideal: str | None = None,
        characteristic: int | None = None,
        homogenize: bool = False,
        format: str | None = None,
        **options: Unpack[Changes],
    ) -> Self:
        """The ideal in the contents of an input file: plain, Singular, Macaulay2, or a saved JSON answer.

        The keywords are the command's `--ideal`, `--char`, `--homogenize` and `--input-format`. Its notes, such as
        which of several ideals it took, come as warnings of the class `ReadingNote`.
        """
        data = contents if isinstance(contents, bytes) else text(contents, "the contents of a file").encode()
        return cls._parsed(data, None, ideal, characteristic, homogenize, format, options)

    @classmethod
    def read(
        cls,
        path: str | os.PathLike[str],
        *,
        ideal: str | None = None,
        characteristic: int | None = None,
        homogenize: bool = False,
        format: str | None = None,
        **options: Unpack[Changes],
    ) -> Self:
        """The same as `parse`, for the file at `path`."""
        name = os.fsencode(path).decode(errors="replace")
        return cls._parsed(Path(path).read_bytes(), name, ideal, characteristic, homogenize, format, options)

    @classmethod
    def _parsed(
        cls,
        data: bytes,
        name: str | None,
        ideal: str | None,
        characteristic: int | None,
        homogenize: bool,
        format: str | None,
        changes: Changes,
    ) -> Self:
        options = DEFAULT._changed(changes)
        names = (
            name,
            None if format is None else text(format, "format"),
            None if ideal is None else text(ideal, "ideal"),
        )
        if characteristic is not None:
            characteristic = natural(characteristic, "the characteristic", 0, LARGEST_64)
        handle, notes = options._run(_native.read_file, data, names, characteristic, bool(homogenize))
        for note in notes:
            warnings.warn(note, ReadingNote, stacklevel=3)
        return cls._fresh(handle, options)

    def with_options(self, **options: Unpack[Changes]) -> Self:
        """The same ideal under other `Options`, as in `ideal.with_options(threads=4, time_limit=60)`.

        It keeps the basis that has been computed. Once `verify` has been off, it and all that comes from it stay
        unproved.
        """
        changed = self.options._changed(options)
        return self._of(self.ring, self._handle.verifying(changed.verify), changed, self._unpickled)

    @property
    def proved(self) -> bool:
        """Whether a deterministic proof covers the computation that gave this ideal. A pickle carries no proof."""
        return self._handle.proved and not self._unpickled

    @cached_property
    def generators(self) -> Polynomials:
        """The nonzero generators, each scaled to its canonical multiple."""
        return Polynomials(self.ring, self._handle.generators(), "grevlex", self.proved, self.options)

    def to_sympy(self) -> list[Foreign]:
        """The generators as a list of SymPy expressions."""
        return self.generators.to_sympy()

    def to_sage(self) -> Foreign:
        """The ideal of `ring.to_sage()`."""
        return self.ring.to_sage().ideal(self.generators.to_sage())

    def to_text(self, format: str = "plain") -> str:
        """The ring and the generators as an input file: `plain`, `singular` or `m2`."""
        return self.options._run(_native.input_file, self._handle, text(format, "format")).decode()

    def __str__(self) -> str:
        return f"({', '.join(self.generators.to_strings()) or 0})"

    def __repr__(self) -> str:
        return f"Ideal ({self.generators._listed() or 0}) of {self.ring!r}" + ("" if self.proved else ", not proved")

    def _latex_(self) -> str:
        formula = rf"{self.generators._latex_()} \subseteq {self.ring._latex_()}"
        return formula + ("" if self.proved else r"\quad\text{(not proved)}")

    def _state(self) -> dict[str, Any]:
        options = {name: getattr(self.options, name) for name in ("verify", "threads", "time_limit")}
        options["progress"] = self.options.progress is not False
        return {"generators": self.generators, "doubtful": not self._handle.proved, "options": options}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        """Only the generators are taken, so the engine knows of no basis."""
        generators, options = state["generators"], DEFAULT._changed(state["options"])
        if not state["doubtful"]:
            handle = cls(generators)._handle
        else:
            # Proofs can be turned off only over Q, and the reduction of such an ideal is unproved too.
            ring = Ring(generators.ring.variables)
            rational = DEFAULT._run(_native.unpack, ring._handle, generators._state()["packed"], "grevlex")
            handle = DEFAULT._run(_native.Ideal, ring._handle, rational).verifying(False)
            if generators.ring.characteristic:
                handle = DEFAULT._run(_native.modulo, handle, generators.ring.characteristic)
        return cls._of(generators.ring, handle.verifying(options.verify), options, unpickled=True)
