#!/usr/bin/env python3
"""Compares conelift's answers with Singular's, or with --macaulay2 with that system's.

By default the problems are random, and reduced bases, dimensions, degrees and indices are compared exactly. With
--suite they are the pei and project problems of the benchmark suite, and conelift's answers over Q, reduced modulo a
fresh prime, are compared with Singular's over that prime.

An answer that differs, is not proved or is late is a failure, and the exit status is then 1. A problem that the
peer does not finish in time is skipped.
"""

import argparse
import dataclasses
import json
import math
import random
import shlex
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from common import claims, macaulay2, process, singular
from common.problem import SUITE, Problem, names, read_jobs
from comparison import components, maps, problems

KINDS = (*problems.KINDS, *maps.KINDS, *components.KINDS)
MACAULAY2_KINDS = ("betti", "components")


@dataclass(frozen=True)
class Case:
    """`rerun` is the flags that select this case, and `modulus` the characteristic in which Singular solves it."""

    problem: Problem
    rerun: str
    modulus: int


@dataclass(frozen=True)
class Verdict:
    word: str
    reason: str = ""


def random_cases(seed: int, count: int, kinds: list[str]) -> Iterator[Case]:
    for number in range(count):
        kind = kinds[number % len(kinds)]
        source = next(module for module in (problems, maps, components) if kind in module.KINDS)
        problem = source.random_problem(seed + number, kind)
        yield Case(problem, f"--kinds {kind} --seed {seed + number} --count 1", problem.characteristic)


def suite_cases(seed: int, kinds: list[str], only: str) -> Iterator[Case]:
    # Singular computes fastest below 2^29.
    prime = random.Random(seed).randrange(2**28, 2**29 - 2**10) | 1
    while any(prime % divisor == 0 for divisor in range(3, math.isqrt(prime) + 1, 2)):
        prime += 2
    print(f"modulo {prime}")
    for job in read_jobs(SUITE):
        if job.command in ("pei", "project") and job.command in kinds and only in job.name:
            yield Case(Problem.from_job(job), f"--suite --only {job.name} --seed {seed}", prime)


def check(case: Case, binary: Path, cap: float, peer_cap: float, peer: str, folder: Path) -> Verdict:
    for name, text in {"problem.ms": case.problem.text(), **case.problem.files()}.items():
        (folder / name).write_text(text)
    command = [str(binary), *case.problem.args(), "problem.ms", "--format=json", "-o", "answer.json"]
    ours = process.run(command, folder, cap)
    if ours.status is None:
        return Verdict("failed", f"conelift did not finish in {cap:g} s")
    if ours.status == 2 and "defined nowhere" in ours.output:
        # That is right if every coordinate of the image is zero.
        target = names("y", len(case.problem.forms))
        found = {"ideal": claims.digest(target, target, case.modulus), "ideal.size": "-1,0"}
    elif ours.status != 0:
        return Verdict("failed", f"conelift exited with {ours.status}: {ours.output}")
    else:
        answer = json.loads((folder / "answer.json").read_text())
        if not answer["proved"]:
            return Verdict("failed", "the answer is not proved")
        if faults := components.faults(answer):
            return Verdict("failed", "\n  ".join(faults))
        found = claims.of_conelift(answer, case.modulus)

    problem = dataclasses.replace(case.problem, characteristic=case.modulus)
    if peer == "Singular":
        command, script = singular.COMMAND, singular.script(problem, reference=True)
    else:
        command, script = macaulay2.COMMAND, macaulay2.script(problem)
        found = {key: value for key, value in found.items() if not key.endswith(".size")}
    (folder / "script").write_text(script)
    theirs = process.run([*command, "script"], folder, peer_cap)
    if theirs.status is None:
        return Verdict("skipped", f"{peer} did not finish in {peer_cap:g} s")
    if theirs.status != 0 or singular.complained(theirs.output):
        return Verdict("failed", f"{peer} could not solve it: {theirs.output}")
    expected = claims.of_listing(folder / singular.LISTING, problem, case.modulus)
    if differences := claims.differences(found, expected):
        return Verdict("failed", f"conelift against {peer}:\n  " + "\n  ".join(differences))
    return Verdict("agreed", f"conelift {ours.seconds:.2f} s, {peer} {theirs.seconds:.2f} s")


def kind_list(text: str) -> list[str]:
    kinds = text.split(",")
    if unknown := set(kinds) - set(KINDS):
        raise argparse.ArgumentTypeError(f"unknown kind {unknown.pop()!r}")
    return kinds


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("--binary", type=Path, help="the conelift to test (default: build a release)")
    add("--seed", type=int, help="the seed of the first problem, or of the prime (default: a random one)")
    add("--count", type=int, default=140, help="the number of random problems (default: %(default)s)")
    add("--kinds", type=kind_list, help=f"some of {','.join(KINDS)}")
    add("--macaulay2", action="store_true", help=f"ask Macaulay2, which is given {','.join(MACAULAY2_KINDS)}")
    add("--suite", action="store_true", help="check the benchmark suite instead")
    add("--only", default="", metavar="TEXT", help="with --suite: the problems that have TEXT in their name")
    add("--cap", type=float, metavar="SECONDS", help="conelift's time for a problem (default: 60; suite 600)")
    add("--singular-cap", type=float, metavar="SECONDS", help="the peer's time for one (default: 10; suite 600)")
    add("-v", "--verbose", action="store_true", help="also list the random problems that agree")
    args = parser.parse_args()
    known = MACAULAY2_KINDS if args.macaulay2 else KINDS
    args.kinds = args.kinds or list(known)
    if others := set(args.kinds) - set(known):
        parser.error(f"Macaulay2 is not given {others.pop()}")
    return args


def main() -> int:
    args = arguments()
    peer, program = ("Macaulay2", "M2") if args.macaulay2 else ("Singular", "Singular")
    if shutil.which(program) is None:
        raise SystemExit(f"{peer} is not installed (Debian: {peer.lower()})")
    binary = process.conelift_binary(args.binary)
    seed = random.randrange(10**9) if args.seed is None else args.seed
    cases = suite_cases(seed, args.kinds, args.only) if args.suite else random_cases(seed, args.count, args.kinds)
    caps = args.cap or (600 if args.suite else 60), args.singular_cap or (600 if args.suite else 10)
    tally: Counter[str] = Counter()
    for case in cases:
        with tempfile.TemporaryDirectory() as folder:
            verdict = check(case, binary, *caps, peer, Path(folder))
        tally[verdict.word] += 1
        if verdict.word != "agreed" or args.verbose or args.suite:
            print(f"{verdict.word}: compare.py {case.rerun}: {verdict.reason}", flush=True)
        if verdict.word == "failed" and not args.suite:
            print(f"conelift {shlex.join(case.problem.args())} - <<END\n{case.problem.text()}END\n", flush=True)
            for name, text in case.problem.files().items():
                print(f"where {name} is\n{text}", flush=True)
    print(f"seed {seed}: " + ", ".join(f"{tally[word]} {word}" for word in ("agreed", "skipped", "failed")))
    return int(tally["failed"] > 0 or tally["agreed"] == 0)


if __name__ == "__main__":
    sys.exit(main())
