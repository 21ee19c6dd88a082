#!/usr/bin/env python3
"""Measures one problem on several ranks or with a checkpoint, or the cost of a job in a batch.

  ranks       one, two and four ranks on this host: their time, memory and repeated work
  hosts       ranks in network namespaces, with and without delay, and with one killed; it needs root and iproute2
  checkpoint  the restarts of a run that is stopped after every tenth of its length, by a time limit or by SIGKILL
  cost        the processor time of runs with and without a checkpoint, side by side on one core
  jobs        a trivial job in a batch

All but the last need GNU time.
"""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
from pathlib import Path

from common import process
from common.problem import ROOT
from hpc import network, ranks, restarts
from hpc.runs import CAP, Bench


def jobs(binary: Path, folder: Path, repeats: int, count: int = 5000) -> None:
    (folder / "line.ms").write_text("x,y,z\n0\nx\n")
    lines = (json.dumps({"name": str(number), "file": "line.ms", "args": ["hilbert"]}) for number in range(count))
    (folder / "jobs.jsonl").write_text("\n".join(lines))
    command = [str(binary), "batch", "jobs.jsonl", "--threads", "1", "--out"]
    outcomes = [process.run([*command, f"out-{turn}"], folder, CAP) for turn in range(repeats)]
    if failed := [outcome.output for outcome in outcomes if outcome.status != 0]:
        raise SystemExit(failed[0])
    print(f"{1000 * statistics.median(outcome.seconds for outcome in outcomes) / count:.3f} ms a job")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("what", choices=["ranks", "hosts", "checkpoint", "cost", "jobs"])
    add("problem", nargs="?", default="pei:scroll-6-6@10", help="a name in the suites, or as 'katsura 11: gb'")
    add("--binary", type=Path, help="by default a release build of this checkout")
    add("--repeats", type=int, default=3)
    add("--kill", action="store_true", help="stop a run with a checkpoint without warning")
    add("--ranks", type=int, metavar="N", help="for checkpoint and cost: run on so many ranks of one thread")
    add("--delay", type=float, default=1, metavar="MS", help="between two hosts, one way (default: %(default)s)")
    args = parser.parse_args()
    if args.kill and args.ranks:
        parser.error("--kill would reach only mpirun; `hosts` kills a rank")
    if args.binary is None and network.ISOLATED not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--locked", "--features", "mpi"], cwd=ROOT, check=True)
    binary = process.existing(args.binary or process.TARGET / "release/conelift")
    if args.what == "hosts":
        network.isolate()
    print(f"load {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as name:
        if args.what == "jobs":
            return jobs(binary, Path(name), args.repeats)
        bench = Bench(binary, args.problem, Path(name), args.repeats)
        if args.what == "hosts":
            ranks.on_several_hosts(bench, args.delay / 1000)
        elif args.what == "ranks":
            ranks.on_this_host(bench)
        elif args.what == "checkpoint" and args.ranks:
            restarts.count(bench, ranks.launcher(ranks.LOCAL.split(), args.ranks), ranks.ONE_THREAD, kill=args.kill)
        elif args.what == "checkpoint":
            restarts.count(bench, [], [], kill=args.kill)
        elif args.ranks:
            ranks.cost(bench, args.ranks)
        else:
            restarts.cost(bench)


if __name__ == "__main__":
    main()
