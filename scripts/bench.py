#!/usr/bin/env python3
"""Times conelift beside Singular, Macaulay2, msolve and the groebner crate, and checks that the answers agree.

Missing peers are installed: Singular and Macaulay2 from Debian, the others under target/peers. The report is printed
and the raw results go to target/bench. A whole run also rewrites the tables and plots of docs/performance.md, as any
run does with --page. The exit status is 1 if a program failed or two answers differ.

sections:
  suite    data/bench/suite.json on conelift, proved and not, and on the peers
  paper    data/paper/suite.json on conelift and Singular
  proof    the proof's share of pei and project
  threads  one thread against two on gb:katsura-10
  simd     --simd scalar against auto on gb:katsura-9 --no-verify
  scale    pei at a general centre on the scrolls S(n,n)

examples:
  scripts/bench.py
  scripts/bench.py --sections suite --only scroll --peers msolve,groebner --cap 30
  scripts/bench.py --problem 'curve.sing pei --centre 1,2,3,4'
  scripts/bench.py --report target/bench/RUN.json
"""

import argparse
import os
import shlex
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmark import install, machine, report
from benchmark.results import PEERS, Results
from benchmark.runner import Runner
from common import process
from common.problem import ROOT, SUITE, Job, read_jobs

SECTIONS = ("suite", "paper", "proof", "threads", "simd", "scale")
PAGE = ROOT / "docs/performance.md"
PAPER = ROOT / "data/paper/suite.json"
# The flags that the report names, since they bear on its figures.
MEASURING = ("threads", "cap", "exact_ratio", "modular_ratio", "jobs")


def some_of(choices: Sequence[str]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        chosen = [] if text == "none" else text.split(",")
        if unknown := set(chosen) - set(choices):
            raise argparse.ArgumentTypeError(f"{unknown.pop()!r} is not one of {', '.join(choices)}")
        return chosen

    return parse


def own_job(text: str) -> Job:
    words = shlex.split(text)
    if len(words) < 2 or not Path(words[0]).is_file():
        raise argparse.ArgumentTypeError("expected an input file, then a command and its flags")
    if "--ambient" in words or words[1] not in ("pei", "project", "secant", "gb", "radical"):
        raise argparse.ArgumentTypeError("the peers are given pei, project, secant, gb and radical, without --ambient")
    return Job(f"{words[1]}:{Path(words[0]).stem}", Path(words[0]).resolve(), words[1:])


def numbers(text: str) -> list[int]:
    return [int(word) for word in text.split(",")]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument_group("what to run").add_argument
    add("--binary", type=Path, help="the conelift to time (default: build a release)")
    add("--sections", type=some_of(SECTIONS), metavar="LIST", help="default: all, or with --only just suite")
    add("--only", metavar="LIST", help="the problems that have one of these texts in their name")
    add("--peers", type=some_of(PEERS), metavar="LIST", help=f"some of {','.join(PEERS)}, or none (default: all)")
    add("--problem", type=own_job, metavar="'FILE COMMAND FLAGS'", help="run your own problem instead")
    add("--sizes", type=numbers, metavar="LIST", help="the n of the scale section (default: 10,20,...,100)")
    add("--seed", type=int, default=1, help="for the centres of the scale section (default: %(default)s)")
    add = parser.add_argument_group("how").add_argument
    add("--threads", type=int, default=2, help="for each program that can use them (default: %(default)s)")
    add("--cap", type=float, default=300, metavar="SECONDS", help="a peer's time for a run (default: %(default)s)")
    add("--exact-ratio", type=float, metavar="R", help="also stop Singular and Macaulay2 at R times conelift's time")
    add("--modular-ratio", type=float, metavar="R", help="the same for msolve and groebner")
    add("--jobs", type=int, default=1, help="run so many single-threaded peers at a time (default: %(default)s)")
    add("--repeat", type=int, default=10, metavar="N", help="the most runs of a short problem (default: %(default)s)")
    add("--install", action="store_true", help="only install the peers")
    add = parser.add_argument_group("report").add_argument
    add("--report", type=Path, nargs="+", metavar="JSON", help="run nothing, and write the page from saved results")
    add("--page", type=Path, nargs="?", const=PAGE, help="write this page, and the plots beside it")
    add("--kernel-share", type=float, metavar="PERCENT", help="the dense kernel's share of the peak, from cargo bench")
    return parser.parse_args()


def selected(jobs: Sequence[Job], only: str | None) -> list[Job]:
    return [job for job in jobs if any(text in job.name for text in (only or "").split(","))]


def run_sections(runner: Runner, sections: Sequence[str], args: argparse.Namespace) -> None:
    """The suite comes last, since it is the one that a user may interrupt."""
    suite = {job.name: job for job in read_jobs(SUITE)}
    jobs, peers = selected(list(suite.values()), args.only), list(runner.peers)
    if "own" in sections:
        runner.against_peers("own", [args.problem], peers, args.jobs)
    if "paper" in sections:
        runner.against_peers("paper", selected(read_jobs(PAPER), args.only), [p for p in peers if p == "singular"], 1)
    for job in jobs if "proof" in sections else []:
        if job.command in ("pei", "project"):
            runner.proof(job)
    if "threads" in sections:
        runner.one_thread(suite["gb:katsura-10"])
    if "simd" in sections:
        runner.scalar(suite["gb:katsura-9"])
    if "scale" in sections:
        runner.scale(args.sizes or range(10, 101, 10), args.seed)
    if "suite" in sections:
        runner.against_peers("suite", jobs, peers, args.jobs)


def run(args: argparse.Namespace) -> Results:
    sections = ["own"] if args.problem else args.sections or (["suite"] if args.only else SECTIONS)
    wanted = PEERS if {"own", "suite"} & set(sections) else ["singular"] if "paper" in sections else []
    peers = {name: install.peer(name) for name in wanted if args.peers is None or name in args.peers}
    install.debian("time", "time")
    binary = process.conelift_binary(args.binary)
    flags = [f"--{flag.replace('_', '-')} {value:g}" for flag in MEASURING if (value := getattr(args, flag))]
    description = machine.describe({"conelift": binary, **peers})
    results = Results(args.kernel_share, [f"{time.strftime('%Y-%m-%d')}, `{' '.join(flags)}`: {description}"])
    folder = process.TARGET / "bench"
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}.json"
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        limits = args.cap, args.exact_ratio, args.modular_ratio, args.repeat
        try:
            run_sections(Runner(binary, peers, results, path, Path(scratch), args.threads, *limits), sections, args)
        finally:
            results.save(path)
            print(f"raw results: {path}", file=sys.stderr)
    if not results.rows:
        raise SystemExit("no problem is selected")
    return results


def write_page(results: Results, page: Path) -> None:
    report.write(results, page)
    install.matplotlib()
    from benchmark import plots

    if rows := results.section("suite"):
        plots.times(rows, page.with_name(report.TIMES_PLOT))
    plots.scale(results.section("scale"), page.with_name(report.SCALE_PLOT))


def main() -> int:
    args = arguments()
    if args.install:
        for name in PEERS if args.peers is None else args.peers:
            print(install.peer(name))
        install.matplotlib()
        return 0
    results = Results.load(args.report) if args.report else run(args)
    results.kernel_share = args.kernel_share or results.kernel_share
    print("\n\n".join(report.blocks(results).values()))
    whole = all(part is None for part in (args.sections, args.only, args.peers, args.problem, args.sizes))
    if page := args.page or (PAGE if whole else None):
        write_page(results, page)
    faults = [fault for row in results.rows for fault in row.faults()]
    for fault in faults:
        print(fault, file=sys.stderr)
    return int(bool(faults))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
