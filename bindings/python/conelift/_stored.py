"""Pickles. They are a stored format, which names `restore`, the classes, and the state that each gives."""

from __future__ import annotations

import dataclasses
from typing import TYPE_CHECKING, Any

from .errors import InputError

if TYPE_CHECKING:
    from typing_extensions import Self

VERSION = 1

_KINDS: dict[str, type[Stored]] = {}


class Stored:
    """An immutable value that can be pickled. By default its state is that of a dataclass."""

    def __init_subclass__(cls) -> None:
        # A user's subclass is stored as the class of ours that it extends.
        if cls.__module__.startswith("conelift."):
            _KINDS[cls.__name__] = cls
            cls._kind = cls.__name__

    _kind: str

    def _state(self) -> dict[str, Any]:
        assert dataclasses.is_dataclass(self)
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Stored:
        return cls(**state)

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (VERSION, self._kind, self._state())

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


def restore(version: int, kind: str, state: dict[str, Any]) -> Stored:
    if version != VERSION:
        raise InputError(f"the pickle has version {version}, and this conelift reads only version {VERSION}")
    if kind not in _KINDS:
        raise InputError(f"the pickle holds a {kind}, which this conelift does not have")
    try:
        return _KINDS[kind]._restore(state)
    except (KeyError, TypeError) as fault:
        raise InputError(f"the pickle of a {kind} is damaged: {fault!r}") from fault
