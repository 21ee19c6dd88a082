#!/usr/bin/env python3
"""Measures two MPI ranks against one, the cost of a checkpoint, or the cost of a job in a batch."""

import argparse
import filecmp
import json
import os
import re
import shutil
import statistics
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from common import process
from common.problem import ROOT

# This host alone, over shared memory.
MPIRUN = [
    *("mpirun", "--allow-run-as-root", "--host", "localhost:2", "--bind-to", "hwthread", "--use-hwthread-cpus"),
    *("--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"),
]
CAP = 3600.0
Command = Sequence[str | Path]


def run(command: Command, folder: Path) -> process.Outcome:
    outcome = process.run(command, folder, CAP)
    if outcome.status != 0:
        raise SystemExit(outcome.output)
    return outcome


def compare(commands: Mapping[str, Command], folder: Path, repeats: int) -> list[process.Outcome]:
    """Runs two commands in turn, checks that their answers agree, and gives the median run of each."""
    runs: dict[str, list[process.Outcome]] = {name: [] for name in commands}
    for _ in range(repeats):
        shutil.rmtree(folder / "saved", ignore_errors=True)
        for name, command in commands.items():
            runs[name].append(run([*command, "-v", "-o", name], folder))
        first, second = (folder / name for name in commands)
        if not filecmp.cmp(first, second, shallow=False):
            raise SystemExit("the answers differ")
    medians = []
    for name, outcomes in runs.items():
        outcomes.sort(key=lambda outcome: outcome.seconds)
        medians.append(outcomes[len(outcomes) // 2])
        print(f"{name}: " + ", ".join(f"{outcome.seconds:.2f} s" for outcome in outcomes))
        print("  " + "; ".join(" ".join(line.split()) for line in medians[-1].output.splitlines()))
    return medians


def ranks(problem: Command, folder: Path, repeats: int) -> None:
    commands = {f"ranks-{count}": [*MPIRUN, "-n", str(count), *problem, "--threads", "1"] for count in (1, 2)}
    one, two = compare(commands, folder, repeats)
    traffic = re.search(r"broadcasts (\d+), bytes (\d+)", two.output)
    if traffic is None:
        raise SystemExit("the binary was built without --features mpi")
    # Amdahl's law for two ranks: T2 = T1 (s + (1 - s) / 2).
    serial = 2 * two.seconds / one.seconds - 1
    share = f"serial share {serial:.0%}" if 0 <= serial <= 1 else "no serial share follows; are both cores idle?"
    print(f"speed-up {one.seconds / two.seconds:.2f}x, {share}")
    print(f"{int(traffic[2]) / 1e6:.1f} MB in {traffic[1]} broadcasts")


def checkpoint(problem: Command, folder: Path, repeats: int) -> None:
    plain, saving = compare({"plain": problem, "saving": [*problem, "--checkpoint", "saved"]}, folder, repeats)
    size = sum(file.stat().st_size for file in (folder / "saved").iterdir())
    print(f"overhead {saving.seconds / plain.seconds - 1:+.1%}, {size / 1e6:.1f} MB saved")


def jobs(binary: Path, folder: Path, repeats: int, count: int = 5000) -> None:
    (folder / "line.ms").write_text("x,y,z\n0\nx\n")
    lines = (json.dumps({"name": str(number), "file": "line.ms", "args": ["hilbert"]}) for number in range(count))
    (folder / "jobs.jsonl").write_text("\n".join(lines))
    command: Command = [binary, "batch", "jobs.jsonl", "--threads", "1", "--out"]
    seconds = statistics.median(run([*command, f"out-{turn}"], folder).seconds for turn in range(repeats))
    print(f"{1000 * seconds / count:.3f} ms a job")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["mpi", "checkpoint", "jobs"])
    parser.add_argument("--binary", type=Path, help="by default a release build of this checkout")
    parser.add_argument("--file", type=Path, default=ROOT / "data/bench/katsura-10.ms", help="the input of `gb`")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    if arguments.what == "mpi" and arguments.binary is None:
        subprocess.run(["cargo", "build", "--release", "--locked", "--features", "mpi"], cwd=ROOT, check=True)
        arguments.binary = process.TARGET / "release/conelift"
    binary = process.conelift_binary(arguments.binary)
    print(f"load {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as folder:
        if arguments.what == "jobs":
            jobs(binary, Path(folder), arguments.repeats)
        else:
            measure = ranks if arguments.what == "mpi" else checkpoint
            measure([binary, "gb", arguments.file.resolve()], Path(folder), arguments.repeats)


if __name__ == "__main__":
    main()
