#!/usr/bin/env python3
"""Times the Python module beside the command on the suite, and beside the library on the twisted cubic.

Run it with the Python of an environment that has the wheel and SymPy. The command is the one in that wheel.
"""

import argparse
import multiprocessing
import statistics
import subprocess
import sysconfig
import time
import timeit
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import conelift

from common import process
from common.problem import ROOT, SUITE, Job, read_jobs

COMMAND = Path(sysconfig.get_path("scripts")) / "conelift"
CAP = 600


def solve(job: Job) -> float:
    """The time to read the file, and to compute all that the command's answer has."""
    start = time.perf_counter()
    ideal = conelift.Ideal.read(job.file, progress=False)
    centres = [word.removeprefix("--centre=") for word in job.args[1:]]
    if job.command == "pei":
        ideals = ideal.partial_elimination_ideals(centres).ideals
    elif job.command == "project":
        ideals = [ideal.project(centres)]
    elif job.command == "secant":
        ideals = [part for secant in ideal.secants(centres) for part in (secant.cone, secant.locus)]
        for part in ideals:
            part.shape()
    else:
        ideal.groebner_basis()
        ideals = [ideal]
    if not all(found.proved and found.degree >= 0 for found in ideals):
        raise SystemExit(f"{job.name} is not proved")
    return time.perf_counter() - start


def in_python(job: Job) -> float:
    """Each call has a new interpreter, so that it starts with no threads and no memory, as the command does."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(solve, job).result()


def by_command(job: Job) -> float:
    outcome = process.run([COMMAND, *job.args, job.file, "-q", "--format=json", "-o", "/dev/null"], ROOT, CAP)
    if outcome.status != 0:
        raise SystemExit(f"{job.name}: {outcome.output}")
    return outcome.seconds


def suite(jobs: Sequence[Job], runs: int) -> None:
    print("| problem | command, s | Python, s | ratio |\n| --- | ---: | ---: | ---: |")
    ratios = []
    for job in jobs:
        command, python = map(min, zip(*((by_command(job), in_python(job)) for _ in range(runs)), strict=True))
        ratios.append(python / command)
        print(f"| {job.name} | {command:.3f} | {python:.3f} | {ratios[-1]:.2f} |", flush=True)
    print(f"\ngeometric mean {statistics.geometric_mean(ratios):.2f}, from {min(ratios):.2f} to {max(ratios):.2f}\n")


def median_microseconds(call: Callable[[], object]) -> float:
    return 1e6 * statistics.median(timeit.repeat(call, number=1, repeat=1001))


def twisted_cubic(runs: int) -> None:
    """From the generators to the degrees of the chain, as in `benches/cubic.rs`."""

    def degrees(generators: object, variables: object) -> list[int]:
        chain = conelift.Ideal(generators, variables).partial_elimination_ideals([1, 0, 0, 1])
        return [ideal.degree for ideal in chain.ideals]

    def in_rust() -> float:
        bench = ["cargo", "bench", "--quiet", "--locked", "--workspace", "--bench=cubic"]
        return float(subprocess.run(bench, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout)

    text = "a*c-b^2, a*d-b*c, b*d-c^2"
    cubic = conelift.Ideal(text, "a,b,c,d")
    expressions, symbols = cubic.to_sympy(), cubic.ring.to_sympy()
    ways: dict[str, Callable[[], float]] = {
        "the library": in_rust,
        "Python, from a string": lambda: median_microseconds(lambda: degrees(text, "a,b,c,d")),
        "Python, from SymPy": lambda: median_microseconds(lambda: degrees(expressions, symbols)),
    }
    rounds = [[measure() for measure in ways.values()] for _ in range(runs)]
    for name, times in zip(ways, zip(*rounds, strict=True), strict=True):
        print(f"{name}: {statistics.median(times):.0f} µs")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="the runs of each, which take turns")
    parser.add_argument("--only", default="", help="take the problems with this in their names; the last is `cubic`")
    args = parser.parse_args()
    if jobs := [job for job in read_jobs(SUITE) if args.only in job.name]:
        suite(jobs, args.runs)
    if args.only in "cubic":
        twisted_cubic(args.runs)


if __name__ == "__main__":
    main()
