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

# A process that is capped by its CPU time is also stopped at so many times that in wall time.
STARVED = 50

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


def _cpu_seconds(process: int) -> float:
    fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def _watch(process: int, cap: float, cpu: bool, ended: threading.Event, capped: threading.Event) -> None:
    """Stops the process at its cap. One thread spends no more CPU time than wall time, so few looks are needed."""
    deadline, left = time.perf_counter() + STARVED * cap, cap
    while not ended.wait(max(left, 0.01) if cpu else left):
        try:
            left = cap - _cpu_seconds(process) if cpu else 0
        except OSError:
            return
        if left <= 0 or time.perf_counter() > deadline:
            capped.set()
            _stop(process)
            return


def run(
    command: Sequence[str | Path], folder: Path, cap: float, env: Mapping[str, str] | None = None, *, cpu: bool = False
) -> Outcome:
    """Times the whole process. At the cap it is stopped with its children.

    With `cpu`, which needs Linux, the time and the cap are the CPU time of a process with one thread.
    """
    environment = {**os.environ, **(env or {})}
    ended, capped = threading.Event(), threading.Event()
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
        threading.Thread(target=_watch, args=(child.pid, cap, cpu, ended, capped)).start()
        try:
            _, code, usage = os.wait4(child.pid, 0)
            seconds = usage.ru_utime + usage.ru_stime if cpu else time.perf_counter() - start
            child.returncode = os.waitstatus_to_exitcode(code)
        finally:
            ended.set()
            _running.discard(child.pid)
            if child.returncode is None:
                _stop(child.pid)
                child.wait()
        log.seek(0)
        output = log.read()[-2000:].decode(errors="replace").strip()
    if child.returncode == -signal.SIGKILL and capped.is_set():
        return Outcome(None, min(cap, seconds), output)
    return Outcome(child.returncode, seconds, output)


def existing(binary: Path) -> Path:
    if not binary.is_file():
        raise SystemExit(f"there is no binary {binary}")
    return binary.resolve()


def conelift_binary(given: Path | None) -> Path:
    """The given binary, or else a fresh release build of this checkout."""
    if given is not None:
        return existing(given)
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    return TARGET / "release/conelift"
