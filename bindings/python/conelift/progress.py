"""Where a computation stands, and the line that shows it in a terminal or a notebook."""

import shutil
import sys
import threading
from dataclasses import dataclass
from typing import Any, NamedTuple

# A computation that ends sooner shows no line.
_PATIENCE = 0.5
_REFRESH = 0.2


class Forecast(NamedTuple):
    """An ideal that is being lifted, as one prime shows it. Nothing of this is proved yet."""

    name: str
    dimension: int
    degree: int


@dataclass(frozen=True)
class Progress:
    """What the option `progress` hears, if it is a function."""

    seconds: float
    """The time since the call began."""
    stage: str
    """`prepare`, `learn`, `replay`, `lift` or `prove`."""
    degree: int | None
    """The degree under work, where the stage goes degree by degree."""
    primes: int
    """The primes that the current basis has taken so far."""
    share: float
    """The share of its coefficients that is reconstructed, from 0 to 1."""
    bytes: int | None
    """An estimate of its size as text, while it is lifted."""
    forecasts: tuple[Forecast, ...]
    """The ideals that have been waited for two seconds since the first prime showed them."""

    def __str__(self) -> str:
        parts = [self.stage]
        if self.degree is not None:
            parts.append(f"degree {self.degree}")
        if self.primes:
            parts.append(f"{self.primes} primes, {self.share:.0%} reconstructed")
        if self.bytes is not None and self.bytes >= 10**5:
            parts.append(f"about {self.bytes / 1e6:.1f} MB in all")
        sizes = ", ".join(
            f"{name} is empty" if dimension < 0 else f"{name} has dimension {dimension} and degree {degree}"
            for name, dimension, degree in self.forecasts
        )
        minutes, seconds = divmod(int(self.seconds), 60)
        return f"{minutes}:{seconds:02} {', '.join(parts)}" + (f"; modulo a prime, {sizes}" if sizes else "")


class Line:
    """A line on standard error that is redrawn during a long call, and cleared at its end."""

    def __init__(self) -> None:
        self._drawn: float | None = None

    def __call__(self, progress: Progress) -> None:
        if progress.seconds >= (_PATIENCE if self._drawn is None else self._drawn + _REFRESH):
            self._drawn = progress.seconds
            self._draw(str(progress))

    def clear(self) -> None:
        if self._drawn is not None:
            self._draw("")

    def _draw(self, text: str) -> None:
        print(f"\r\x1b[K{text[: shutil.get_terminal_size().columns - 1]}", end="", file=sys.stderr, flush=True)


class NotebookLine(Line):
    """The same as an output of the running cell."""

    _handle: Any = None

    def _draw(self, text: str) -> None:
        if self._handle is None:
            display = sys.modules["IPython.display"].display
            self._handle = display({"text/plain": text}, raw=True, display_id=True)
        else:
            self._handle.update({"text/plain": text}, raw=True)


def line() -> Line | None:
    """The line that suits this process, if any. Only the main thread draws one."""
    if threading.current_thread() is not threading.main_thread():
        return None
    if "ipykernel" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel"):
        return NotebookLine()
    try:
        return Line() if sys.stderr.isatty() else None
    except (AttributeError, ValueError):  # Standard error is missing or closed.
        return None
