#!/usr/bin/env python3
"""Compares conelift's reading of random scripts with that of Singular and Macaulay2.

Each script must be refused, or read as its system reads it: the same ring, term order and ideal. Anything else is a
difference, and the exit status is then 1, as it is if less than a quarter of the scripts are read.

A script is invalid if an error leaves its system without the ideal: Macaulay2 stops at one, and Singular may drop the
next statement. That is a difference only if conelift claimed to understand the whole script.
A script that takes too long is skipped.
"""

import argparse
import json
import random
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from common import process
from reading import macaulay2, singular
from reading.grammar import Language, Script, Writer
from reading.reading import Reading, Reply

# The number of scripts for one process of the system.
CHUNK = 500


@dataclass(frozen=True)
class System:
    program: str
    language: Language
    ask: Callable[[Sequence[Reading], Path, float], dict[int, Reply]]


SYSTEMS = {
    "singular": System("Singular", singular.LANGUAGE, singular.ask),
    "m2": System("M2", macaulay2.LANGUAGE, macaulay2.ask),
}


def read(binary: Path, name: str, seed: int, script: Script) -> Reading | tuple[str, str]:
    """conelift's reading, or else a verdict and its reason."""
    for order in ("file", "grevlex"):
        flags = [
            f"--input-format={name}",
            f"--ideal={script.ideal}",
            f"--order={order}",
            "--format=json",
            "--threads=1",
        ]
        text = script.body + script.tail
        try:
            run = subprocess.run([binary, "gb", "-", *flags], input=text, capture_output=True, text=True, timeout=5)
        except subprocess.TimeoutExpired:
            return "skipped", "conelift took too long"
        if run.returncode == 0:
            answer = json.loads(run.stdout)
            ring = answer["variables"], answer["characteristic"]
            basis = answer["ideal"]["generators"]
            return Reading(seed, script, *ring, basis, order == "file", "passed over" in run.stderr)
        if "give --order" not in run.stderr:
            break
    return "refused" if run.returncode == 2 else "differences", run.stderr


def judge(system: System, reading: Reading, reply: Reply | None, folder: Path) -> tuple[str, str]:
    stopped = reply is not None and reply.same is None and reply.complained
    if reply is None or not (reply.same or (stopped and reading.passed_over)):
        # An earlier script may have upset the session.
        reply = system.ask([reading], folder, 20).get(reading.seed)
    if reply is None:
        return "differences", f"{system.program} did not run"
    if reply.same:
        return "alike", ""
    if reply.same is None and not reply.complained:
        return "skipped", f"{system.program} took too long"
    stopped = reply.same is None
    reason = f"conelift read {reading.variables} {reading.basis}, and {system.program} says:\n{reply.output}"
    return "invalid" if stopped and reading.passed_over else "differences", reason


def compare(binary: Path, name: str, seeds: range, verbose: bool) -> bool:
    system, tally = SYSTEMS[name], Counter[str]()
    for start in range(0, len(seeds), CHUNK):
        scripts = {seed: Writer(system.language, seed).script() for seed in seeds[start : start + CHUNK]}
        outcomes = {seed: read(binary, name, seed, script) for seed, script in scripts.items()}
        readings = [outcome for outcome in outcomes.values() if isinstance(outcome, Reading)]
        tally["read"] += len(readings)
        with tempfile.TemporaryDirectory() as folder:
            replies = system.ask(readings, Path(folder), 120)
            for seed, outcome in outcomes.items():
                if isinstance(outcome, Reading):
                    outcome = judge(system, outcome, replies.get(seed), Path(folder))
                verdict, reason = outcome
                tally[verdict] += 1
                if verdict == "differences" or (verbose and verdict != "alike"):
                    rerun = f"--system {name} --seed {seed} --count 1"
                    print(
                        f"{verdict}: {rerun}, ideal {scripts[seed].ideal}\n{scripts[seed].body}{reason}\n", flush=True
                    )
    counts = ", ".join(f"{tally[word]} {word}" for word in ("alike", "invalid", "refused", "skipped", "differences"))
    share = tally["read"] / len(seeds)
    print(f"{system.program}, seed {seeds.start}: {len(seeds)} scripts, {tally['read']} read ({share:.0%}); {counts}")
    return tally["differences"] == 0 and (len(seeds) < 100 or 4 * tally["alike"] >= len(seeds))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("--binary", type=Path, help="the conelift to test (default: build a release)")
    add("--system", choices=list(SYSTEMS), help="only this one (default: both)")
    add("--seed", type=int, default=random.randrange(10**9), help="that of the first script (default: a random one)")
    add("--count", type=int, default=300, help="the number of scripts for each system (default: %(default)s)")
    add("-v", "--verbose", action="store_true", help="also show the scripts that are refused, invalid or skipped")
    args = parser.parse_args()
    names = [args.system] if args.system else list(SYSTEMS)
    if args.count < 1:
        parser.error("--count must be at least 1")
    for name in names:
        if shutil.which(SYSTEMS[name].program) is None:
            raise SystemExit(f"{SYSTEMS[name].program} is not installed")
    binary = process.conelift_binary(args.binary)
    seeds = range(args.seed, args.seed + args.count)
    verdicts = [compare(binary, name, seeds, args.verbose) for name in names]
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
