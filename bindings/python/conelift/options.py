"""How computations run."""

from __future__ import annotations

import numbers
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Concatenate, ParamSpec, Protocol, TypedDict, TypeVar

from . import progress
from ._numbers import natural, shown
from .errors import Cancelled, InputError, InputTypeError, TimeLimitError
from .progress import Forecast, Progress

_P = ParamSpec("_P")
_T = TypeVar("_T")

_Report = tuple[str, int | None, int, float, int | None, list[tuple[str, int, int]]]


class Event(Protocol):
    """Such as `threading.Event`."""

    def is_set(self) -> bool: ...


class Changes(TypedDict, total=False):
    """The keywords that set options. `Options` describes them."""

    verify: bool
    threads: int | None
    time_limit: float | None
    progress: bool | Callable[[Progress], object]
    cancel_on: Event | None
    simd: str


@dataclass(frozen=True)
class Options:
    """How an ideal computes. `Ideal(...)` and `with_options` take these as keywords, and results inherit them."""

    verify: bool = True
    """Whether results over Q are proved."""
    threads: int | None = None
    """By default one for each core that the affinity and Slurm allow."""
    time_limit: float | None = None
    """The seconds after which a computation raises `TimeLimitError`."""
    progress: bool | Callable[[Progress], object] = True
    """Whether a terminal or a notebook shows a line, or a function that hears a `Progress` 20 times a second."""
    cancel_on: Event | None = None
    """An event that makes computations raise `Cancelled`. Ctrl-C reaches only the main thread, and this reaches any."""
    simd: str = "auto"
    """The instruction set: `auto`, `avx512`, `avx2`, `neon` or `scalar`. No answer depends on it."""

    def __post_init__(self) -> None:
        limit: object = self.time_limit
        is_number = isinstance(limit, numbers.Real) and not isinstance(limit, bool)
        for name, kind, holds in [
            ("verify", "True or False", isinstance(self.verify, bool)),
            ("time_limit", "a number of seconds", limit is None or is_number),
            ("progress", "True, False or a function", isinstance(self.progress, bool) or callable(self.progress)),
            ("cancel_on", "a threading.Event", self.cancel_on is None or hasattr(self.cancel_on, "is_set")),
            ("simd", "a string", isinstance(self.simd, str)),
        ]:
            if not holds:
                raise InputTypeError(f"{name} is {kind}, not {shown(getattr(self, name))}")
        if self.threads is not None:
            object.__setattr__(self, "threads", natural(self.threads, "threads", 1, 4096))
        if self.time_limit is not None:
            if not self.time_limit > 0:
                raise InputError(f"time_limit is a positive number of seconds, not {shown(limit)}")
            object.__setattr__(self, "time_limit", float(min(self.time_limit, sys.float_info.max)))

    def _changed(self, changes: Changes) -> Options:
        if not changes:
            return self
        names = [field.name for field in fields(self)]
        for name in changes.keys() - names:
            raise InputTypeError(f"there is no option `{name}`: the options are {', '.join(names)}")
        return replace(self, **changes)

    def _run(self, job: Callable[Concatenate[Call, _P], _T], *arguments: _P.args, **keywords: _P.kwargs) -> _T:
        """Calls a function of the compiled module."""
        call = Call(self)
        try:
            call.tick(None)
            return job(call, *arguments, **keywords)
        finally:
            if isinstance(call.listener, progress.Line):
                call.listener.clear()


class Call:
    """One job under some options, as the compiled module reads it."""

    def __init__(self, options: Options) -> None:
        self.options, self.threads, self.simd = options, options.threads, options.simd
        self.listener = progress.line() if options.progress is True else options.progress or None
        self.watching = self.listener is not None
        self.start = time.monotonic()

    def tick(self, report: _Report | None) -> None:
        """The caller's thread runs this while it waits. An exception stops the job."""
        seconds, limit, event = time.monotonic() - self.start, self.options.time_limit, self.options.cancel_on
        if event is not None and event.is_set():
            raise Cancelled("the computation was cancelled")
        if limit is not None and seconds > limit:
            raise TimeLimitError(f"the time limit of {limit:g} s was reached")
        if self.listener is not None and report is not None:
            forecasts = tuple(Forecast(*forecast) for forecast in report[5])
            self.listener(Progress(seconds, *report[:5], forecasts))


DEFAULT = Options()
