"""Ranks of one thread, on this host or on several."""

import os
import re
import signal
import subprocess
import time
from pathlib import Path

from hpc import network
from hpc.restarts import SAVING
from hpc.runs import Bench, Command

MPIRUN = "mpirun --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 --mca mpi_yield_when_idle 1"
# This host alone, over shared memory.
LOCAL = "--host localhost:4 --mca btl self,vader --mca oob_tcp_if_include lo"
ONE_THREAD = ["--threads", "1"]
TWO_COPIES = ["sh", "-c", '"$@" & "$@" && wait $!', "sh"]


def launcher(place: list[str], ranks: int) -> Command:
    return [*MPIRUN.split(), *place, "-n", str(ranks)]


def on_this_host(bench: Bench) -> None:
    ways: dict[str, tuple[Command, Command]] = {
        f"{n} ranks": (launcher(LOCAL.split(), n), ONE_THREAD) for n in (1, 2, 4)
    }
    one, two, four, copies = bench.medians({**ways, "two copies at once": (TWO_COPIES, ONE_THREAD)})
    total = one.figure("total")
    print(f"two ranks: {total / two.figure('total'):.2f}x, and {one.seconds / two.seconds:.2f}x with the start of MPI")
    print(f"two copies, which share only the machine: {2 * total / copies.seconds:.2f}x")
    print(f"the largest of four ranks: {four.megabytes / one.megabytes:.0%} of the memory")
    # Both figures are of one run, so the speed of the machine cancels.
    print(f"repeated work: {two.figure('repeated') / (two.figure('work') - two.figure('repeated')):.1%}")


def cost(bench: Bench, ranks: int) -> None:
    """Ranks wait for each other, so their runs cannot share a core and are timed in turn."""
    own = launcher(LOCAL.split(), ranks)
    plain, saving = bench.medians({"without": (own, ONE_THREAD), "with": (own, [*ONE_THREAD, *SAVING])})
    print(f"cost {saving.seconds / plain.seconds - 1:+.1%} of the wall time")


def rank_on(host: str, binary: str) -> int:
    listed = subprocess.run(["ip", "netns", "pids", host], capture_output=True, text=True, check=True).stdout.split()
    return next(int(own) for own in listed if Path(f"/proc/{own}/exe").resolve() == Path(binary))


def kill_and_resume(bench: Bench, place: list[str], moment: float) -> None:
    """Kills the third of four ranks, and goes on with three."""
    flags = [*ONE_THREAD, *SAVING]
    bench.forget()
    command = [*launcher(place, 4), *bench.command, *flags]
    with subprocess.Popen(command, cwd=bench.folder, stderr=subprocess.PIPE, text=True) as job:
        time.sleep(moment)
        os.kill(rank_on(f"{network.SUBNET}.3", str(bench.command[0])), signal.SIGKILL)
        start, said = time.monotonic(), job.communicate(timeout=60)[1]
    if (
        job.returncode == 0
        or (bench.folder / "answer").exists()
        or not re.search(r"rank 2 .*signal 9", said, re.DOTALL)
    ):
        raise SystemExit(f"a killed rank did not end the run clearly:\n{said}")
    print(f"a killed rank ends the run in {time.monotonic() - start:.1f} s, with status {job.returncode}:\n{said}")
    rerun = bench.run(launcher(place, 3), flags)
    print(f"the rerun on three ranks: {rerun}")
    if "resumed 0 primes and 0 steps" in rerun.output:
        raise SystemExit("it resumed nothing")


def on_several_hosts(bench: Bench, delay: float) -> None:
    bench.medians({"one process": ([], ONE_THREAD)})
    for seconds in (0, delay):
        with network.hosts(4, seconds, bench.folder) as place:
            ways = {f"{n} hosts, {1000 * seconds:g} ms apart": (launcher(place, n), ONE_THREAD) for n in (2, 4)}
            _, four = bench.medians(ways)
            if not seconds:
                kill_and_resume(bench, place, four.seconds - four.figure("total") / 3)
