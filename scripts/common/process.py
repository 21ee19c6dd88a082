"""Runs a program under a time cap."""

import contextlib
import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from common.problem import ROOT

TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()

# The process groups of the programs that are running now.
_running: set[int] = set()


@dataclass(frozen=True)
class Outcome:
    """`status` is None if the program was stopped at the cap. `output` is the end of what it printed."""

    status: int | None
    seconds: float
    output: str


def _stop(group: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(group, signal.SIGKILL)


def stop_all() -> None:
    """Stops the programs that other threads wait for. They do not see the terminal's interrupt."""
    for group in list(_running):
        _stop(group)


def run(command: Sequence[str | Path], folder: Path, cap: float, env: Mapping[str, str] | None = None) -> Outcome:
    """Times the whole process. At the cap it is stopped with its children."""
    environment = {**os.environ, **(env or {})}
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        child = subprocess.Popen(
            command,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
        _running.add(child.pid)
        # A wait with a timeout polls, which would blur short times.
        timer = threading.Timer(cap, _stop, [child.pid])
        timer.start()
        try:
            status = child.wait()
            seconds = time.perf_counter() - start
        finally:
            timer.cancel()
            _running.discard(child.pid)
            if child.returncode is None:
                _stop(child.pid)
                child.wait()
        log.seek(0)
        output = log.read()[-2000:].decode(errors="replace").strip()
    if status == -signal.SIGKILL and seconds >= cap:
        return Outcome(None, cap, output)
    return Outcome(status, seconds, output)


def conelift_binary(given: Path | None) -> Path:
    """The given binary, or else a fresh release build of this checkout."""
    if given is not None:
        if not given.is_file():
            raise SystemExit(f"there is no binary {given}")
        return given.resolve()
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    return TARGET / "release/conelift"
