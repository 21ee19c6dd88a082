#!/usr/bin/env python3
"""Searches seeded random problems for those on which conelift is slower than Singular, and checks the answers.

Singular runs first, and a problem that it does not finish is skipped. conelift's allowance is twice Singular's time
plus 0.1 s, and it is stopped a little past that. msolve is timed too where it solves the same problem. Each input
that loses to either or fails is written to a folder, with its command line in commands.txt.

The exit status is 1 if conelift failed or its answer differs from Singular's. A loss does not change it.

traits, for --only:
  gb-grevlex gb-lex gb-elim radical saturate pei project secant hilbert
  sparse dense binomial triangular products minors falling
  affine homogeneous, low-degree high-degree, short-coefficients long-coefficients, rationals prime-field
  2-4-variables 5-8-variables 9-15-variables 16-30-variables

examples:
  scripts/losses.py
  scripts/losses.py --cpu --count 200 --only gb-lex,affine
  scripts/losses.py --seed 4711 --count 1 --grace 60
"""

import argparse
import contextlib
import itertools
import random
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmark import install
from common import process
from comparison.draws import Draw, draw
from comparison.findings import Finding, summary
from comparison.race import Race

# The search gives up after so many seeds in a row whose problems lack a wanted trait.
MISSES = 20_000


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("--binary", type=Path, help="the conelift to time (default: build a release)")
    add("--msolve", metavar="PROGRAM", help="the msolve to time, or none (default: install one under target/peers)")
    add("--seed", type=int, help="the seed of the first problem (default: a random one)")
    add("--count", type=int, default=1000, help="the problems that Singular is to finish (default: %(default)s)")
    add("--only", default="", metavar="LIST", help="the problems that have all these traits")
    add("--effort", type=float, default=1, metavar="E", help="scales the problems: 1.2 is harder (default: 1)")
    add("--cap", type=float, default=2, metavar="SECONDS", help="Singular's time for one (default: %(default)s)")
    add("--grace", type=float, default=0.4, metavar="SECONDS", help="conelift's extra time (default: %(default)s)")
    add("--threads", type=int, default=2, help="for conelift and msolve (default: %(default)s)")
    add("--cpu", action="store_true", help="compare CPU times with one thread, for a busy machine")
    add("--keep", type=Path, metavar="DIR", help="the folder for the inputs (default: target/losses/SEED)")
    add("--worst", type=int, default=15, metavar="N", help="the losses to list (default: %(default)s)")
    add("-v", "--verbose", action="store_true", help="also list the problems that are won or skipped")
    return parser.parse_args()


def draws(seed: int, effort: float, traits: Sequence[str]) -> Iterator[Draw]:
    every = (draw(number, effort) for number in itertools.count(seed))
    while found := next((each for each in itertools.islice(every, MISSES) if set(traits) <= set(each.traits)), None):
        yield found
    raise SystemExit(f"no problem has the traits {', '.join(traits)}")


def find_programs(args: argparse.Namespace) -> dict[str, Path]:
    programs = {"conelift": process.conelift_binary(args.binary), "singular": install.peer("singular")}
    if args.msolve != "none":
        programs["msolve"] = process.existing(Path(args.msolve)) if args.msolve else install.peer("msolve")
    return programs


def main() -> int:
    args = arguments()
    seed = random.randrange(10**9) if args.seed is None else args.seed
    folder = args.keep or process.TARGET / f"losses/{seed}"
    findings: list[Finding] = []
    timed = 0
    # An interrupted search still gives its summary.
    with tempfile.TemporaryDirectory() as scratch, contextlib.suppress(KeyboardInterrupt):
        race = Race(find_programs(args), Path(scratch), 1 if args.cpu else args.threads, args.cpu, args.cap, args.grace)
        for each in draws(seed, args.effort, args.only.split(",") if args.only else []):
            finding = Finding(each, race.run(str(each.seed), each.problem))
            findings.append(finding)
            if notable := finding.verdict in ("lost", "failed") or finding.trails_msolve():
                finding.keep(folder)
            if notable or args.verbose or finding.row.programs["singular"].error:
                note = finding.fault or finding.row.programs["singular"].error or " / ".join(finding.times())
                print(f"{finding.verdict}: --seed {each.seed}, {' '.join(each.traits)}: {note}", file=sys.stderr)
            timed += finding.verdict != "skipped"
            if timed >= args.count or len(findings) - timed > args.count + 10:
                break
    print(summary(findings, args.worst))
    clock = "CPU seconds with one thread" if args.cpu else f"wall seconds with {args.threads} threads"
    print(f"Seed {seed}, {clock}." + (f" The inputs are in {folder}." if folder.exists() else ""))
    return int(timed == 0 or any(finding.verdict == "failed" for finding in findings))


if __name__ == "__main__":
    sys.exit(main())
