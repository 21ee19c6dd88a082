#!/usr/bin/env python3
"""Tallies the 2-secant loci of the scroll S(1,1,2,3) at all 2,047 centres with coordinates 0 and 1."""

import argparse
import csv
import itertools
import json
import os
import shutil
import statistics
import tempfile
from collections import Counter
from pathlib import Path

from common import process, singular
from common.problem import ROOT

SCROLL = ROOT / "data/paper/scroll-1-1-2-3.ms"
LOOP = ROOT / "data/hpc/sweep.sing"
ON_SCROLL = "none: the centre is on the scroll"
CAP = 3600.0


def write_jobs(folder: Path) -> None:
    shutil.copy(SCROLL, folder)
    with (folder / "jobs.jsonl").open("w") as jobs:
        for centre in filter(lambda bits: "1" in bits, itertools.product("01", repeat=11)):
            args = ["secant", "--centre=" + ",".join(centre), "-k", "2"]
            print(json.dumps({"name": "".join(centre), "file": SCROLL.name, "args": args}), file=jobs)


def sweep(binary: Path, folder: Path, flags: list[str]) -> float:
    """Status 1 is expected, since `secant` refuses the centres on the scroll."""
    outcome = process.run([binary, "batch", "jobs.jsonl", "--out", "answers", "-q", *flags], folder, CAP)
    if outcome.status not in (0, 1):
        raise SystemExit(outcome.output)
    return outcome.seconds


def loci(folder: Path) -> dict[str, tuple[str, str]]:
    """The kind of each locus, and its dimension and degree as the Singular loop prints them."""
    found = {}
    with (folder / "answers/summary.csv").open(newline="") as table:
        for row in csv.DictReader(table):
            if row["status"] == "done":
                size = f"{row['dimensions'].strip('[]') or -1} {row['degrees'].strip('[]') or 0}"
                found[row["name"]] = (row["shapes"].strip("[]") or "empty", size)
            elif "lies on the scheme" in row["reason"]:
                found[row["name"]] = (ON_SCROLL, "on")
            else:
                raise SystemExit(f"{row['name']}: {row['status']}: {row['reason']}")
    return found


def singular_seconds(folder: Path, expected: dict[str, tuple[str, str]]) -> float:
    names, characteristic, generators = SCROLL.read_text().split("\n", 2)
    head = f"ring R = {characteristic},({names}),dp;\nideal I = {generators};\n"
    (folder / "sweep.sing").write_text(head + LOOP.read_text())
    outcome = process.run([*singular.COMMAND, "sweep.sing"], folder, CAP)
    if outcome.status != 0 or singular.complained(outcome.output):
        raise SystemExit(f"Singular failed: {outcome.output}")
    sizes = dict(line.split(" ", 1) for line in (folder / "loci.txt").read_text().splitlines())
    if sizes != {name: size for name, (_, size) in expected.items()}:
        raise SystemExit("Singular's loci have other dimensions or degrees")
    return outcome.seconds


def measure(binary: Path, folder: Path) -> None:
    print(f"load {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")
    medians = {}
    for label, flags in {"all cores": [], "one core": ["--threads", "1"]}.items():
        times = []
        for _ in range(3):
            with tempfile.TemporaryDirectory(dir=folder) as fresh:
                write_jobs(Path(fresh))
                times.append(sweep(binary, Path(fresh), flags))
        medians[label] = statistics.median(times)
        print(f"conelift, {label}: {medians[label]:.2f} s, the median of 3", flush=True)
    reference = singular_seconds(folder, loci(folder))
    ratios = ", ".join(f"{reference / seconds:.1f}x on {label}" for label, seconds in medians.items())
    print(f"Singular: {reference:.2f} s, with the same dimensions and degrees; conelift is {ratios}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the job list and the answers go")
    parser.add_argument("--binary", type=Path, help="by default a release build of this checkout")
    parser.add_argument("--singular", action="store_true", help="also time the same loop in Singular, and compare")
    arguments = parser.parse_args()
    binary, folder = process.conelift_binary(arguments.binary), arguments.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    write_jobs(folder)
    seconds = sweep(binary, folder, [])
    tally = Counter(kind for kind, _ in loci(folder).values())
    for kind, count in tally.most_common():
        print(f"{count:5}  {kind}")
    print(f"{tally.total():5}  centres in {seconds:.2f} s", flush=True)
    if arguments.singular:
        measure(binary, folder)


if __name__ == "__main__":
    main()
