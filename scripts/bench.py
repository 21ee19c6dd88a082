#!/usr/bin/env python3
"""Times conelift beside Singular, Macaulay2, msolve and the groebner crate, and checks that the answers agree.

Missing peers are installed: Singular and Macaulay2 from Debian, the others under target/peers. The report is printed
and the raw results go to target/bench. A whole run also rewrites the tables and plots of docs/performance.md, as any
run does with --page or --blocks. The exit status is 1 if a program failed or two answers differ. A run of conelift
that reaches its cap is reported as a loss.

sections:
  suite     data/bench/suite.json on conelift, proved and not, and on the peers
  wide      data/bench/wide.json likewise: sparse and affine input, radicals, long coefficients, prime fields
  primes    data/bench/primes.json on conelift and msolve: more primes, and sparse systems of high degree
  maps      data/bench/maps.json likewise on all three: multiple loci, images and joins
  structure data/bench/structure.json on conelift, Singular and Macaulay2: Betti tables and components
  radicals  data/bench/radicals.json on conelift
  paper     data/paper/suite.json on conelift and Singular
  proof     the proof's share of pei and project
  threads   one thread against two on gb:katsura-10
  prime-threads  the same on the three longest problems over prime fields
  learning  the stage "learn" of both suites over Q, beside that of --baseline
  simd      --simd scalar against auto on gb:katsura-9 --no-verify
  scale     pei at a general centre on the scrolls S(n,n)

examples:
  scripts/bench.py
  scripts/bench.py --sections suite --only scroll --peers msolve,groebner --cap 30
  scripts/bench.py --sections wide --cap 10 --conelift-cap 30 --blocks wide,wide-primes
  scripts/bench.py --sections suite --peers none --baseline old/conelift
  scripts/bench.py --folder systems/
  scripts/bench.py --problem 'curve.sing pei --centre 1,2,3,4'
  scripts/bench.py --report target/bench/RUN.json
"""

import argparse
import dataclasses
import os
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from benchmark import arguments, install, machine, report, structure, tables
from benchmark.arguments import PAGE, RUNS, SECTIONS
from benchmark.results import EXACT, PEERS, WIDE_PEERS, Results
from benchmark.runner import Limits, Runner
from common import process
from common.problem import ROOT, SUITE, Job, read_jobs

PAPER = ROOT / "data/paper/suite.json"
WIDE = SUITE.with_name("wide.json")
PRIMES = SUITE.with_name("primes.json")
MAPS = SUITE.with_name("maps.json")
RADICALS = SUITE.with_name("radicals.json")
PEERS_OF: dict[str, Sequence[str]] = {
    "own": PEERS,
    "suite": PEERS,
    "wide": WIDE_PEERS,
    "primes": ["msolve"],
    "maps": WIDE_PEERS,
    "structure": EXACT,
    "paper": ["singular"],
    "folder": ["singular"],
}
LONGEST_OVER_PRIMES = "eco-12%,katsura-11%,sparse-7-3-6%"
# The flags that the report names, since they bear on its figures.
CAPS = ("cap", "conelift_cap", "least_cap", "exact_ratio", "modular_ratio", "baseline_ratio")
MEASURING = ("threads", *CAPS, "repeat", "jobs")


def selected(jobs: Sequence[Job], only: str | None) -> list[Job]:
    return [job for job in jobs if any(text in job.name for text in (only or "").split(","))]


def run_sections(runner: Runner, sections: Sequence[str], args: argparse.Namespace) -> None:
    """The suites come last, since they are what a user may interrupt."""
    suite = {job.name: job for job in read_jobs(SUITE)}
    jobs, peers = selected(list(suite.values()), args.only), list(runner.peers)
    if "own" in sections:
        runner.against_peers("own", [args.problem], peers, args.jobs)
    if "paper" in sections:
        runner.against_peers("paper", selected(read_jobs(PAPER), args.only), ["singular"], 1, unproved=False)
    if "radicals" in sections:
        runner.against_peers("radicals", selected(read_jobs(RADICALS), args.only), [], 1, unproved=False)
    if args.folder:
        runner.against_peers("folder", selected(args.folder, args.only), ["singular"], args.jobs, unproved=False)
    for job in jobs if "proof" in sections else []:
        if job.command in ("pei", "project"):
            runner.proof(job)
    if "threads" in sections:
        runner.one_thread(suite["gb:katsura-10"])
    if "prime-threads" in sections:
        for job in selected(read_jobs(WIDE), LONGEST_OVER_PRIMES):
            runner.one_thread(job, "prime-threads")
    if "learning" in sections:
        for job in selected([*suite.values(), *read_jobs(WIDE)], args.only):
            runner.learning(job)
    if "simd" in sections:
        runner.scalar(suite["gb:katsura-9"])
    if "scale" in sections:
        runner.scale(args.sizes or range(10, 101, 10), args.seed)
    if "suite" in sections:
        runner.against_peers("suite", jobs, peers, args.jobs)
    if "primes" in sections:
        runner.against_peers("primes", selected(read_jobs(PRIMES), args.only), ["msolve"], args.jobs)
    if "maps" in sections:
        runner.against_peers("maps", selected(read_jobs(MAPS), args.only), WIDE_PEERS, args.jobs, unproved=False)
    if "structure" in sections:
        posed = structure.jobs(runner.binary, runner.scratch, args.only)
        runner.against_peers("structure", posed, EXACT, args.jobs, unproved=False)
    if "wide" in sections:
        runner.wide(selected(read_jobs(WIDE), args.only), args.jobs)


def chosen_sections(args: argparse.Namespace) -> list[str]:
    if args.problem:
        return ["own"]
    if args.folder:
        return [*(args.sections or []), "folder"]
    return list(args.sections or (["suite"] if args.only else SECTIONS))


def run(args: argparse.Namespace) -> Results:
    sections = chosen_sections(args)
    wanted = [name for name in PEERS if any(name in PEERS_OF.get(section, ()) for section in sections)]
    given = {"msolve": process.existing(args.msolve)} if args.msolve else {}
    peers = {name: given.get(name) or install.peer(name) for name in wanted if args.peers is None or name in args.peers}
    install.debian("time", "time")
    binary = process.conelift_binary(args.binary)
    baseline = {"baseline": process.existing(args.baseline)} if args.baseline else {}
    flags = [f"--{flag.replace('_', '-')} {value:g}" for flag in MEASURING if (value := getattr(args, flag))]
    description = machine.describe({"conelift": binary, **baseline, **peers})
    results = Results(args.kernel_share, [f"{time.strftime('%Y-%m-%d')}, `{' '.join(flags)}`: {description}"])
    folder = process.TARGET / "bench"
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}.json"
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        limits = Limits(**{field.name: getattr(args, field.name) for field in dataclasses.fields(Limits)})
        baselines = {RUNS[word]: baseline["baseline"] for word in args.baseline_runs if baseline}
        runner = Runner(binary, baselines, peers, results, path, Path(scratch), args.threads, limits)
        try:
            run_sections(runner, sections, args)
        finally:
            results.save(path)
            print(f"raw results: {path}", file=sys.stderr)
    if not results.rows:
        raise SystemExit("no problem is selected")
    return results


def write_page(results: Results, page: Path, blocks: Sequence[str] | None) -> None:
    report.write(results, page, blocks)
    suite = results.section("suite") if blocks is None or "times" in blocks else []
    scale = results.section("scale") if blocks is None or "scale" in blocks else []
    if suite or scale:
        install.matplotlib()
        from benchmark import plots

        if suite:
            plots.times(suite, page.with_name(tables.TIMES_PLOT))
        plots.scale(scale, page.with_name(tables.SCALE_PLOT))


def main() -> int:
    args = arguments.parse(__doc__)
    if args.install:
        for name in PEERS if args.peers is None else args.peers:
            print(install.peer(name))
        install.matplotlib()
        return 0
    results = Results.load(args.report) if args.report else run(args)
    results.kernel_share = args.kernel_share or results.kernel_share
    print("\n\n".join(report.blocks(results).values()))
    whole = all(part is None for part in (args.sections, args.only, args.peers, args.problem, args.sizes, args.folder))
    if page := args.page or (PAGE if whole or args.blocks else None):
        write_page(results, page, args.blocks)
    faults = [fault for row in results.rows for fault in row.faults()]
    for fault in faults:
        print(fault, file=sys.stderr)
    return int(bool(faults))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
