#!/usr/bin/env python3
"""Checks that two builds of conelift give the same bytes, and the same exit status, on the cases of data/cases."""

import argparse
import json
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from common.problem import ROOT

# The others test the readers, which have no kernels.
LISTS = ("engine", "geometry", "radicals")


def outcome(command: Sequence[str], case: Mapping[str, Any], flags: Sequence[str]) -> tuple[int, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "input.ms").write_text(case["input"])
        arguments = [*command, *case["args"], "input.ms", "--format=json", *flags]
        finished = subprocess.run(arguments, cwd=folder, capture_output=True, check=False)
    return finished.returncode, finished.stdout


def command_line(text: str) -> list[str]:
    """The cases run in folders of their own, so the binary, which is the last word, gets its whole path."""
    *runner, binary = shlex.split(text)
    return [*runner, str(Path(binary).resolve())]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=command_line, help="a binary, perhaps after a program that runs it")
    parser.add_argument("second", type=command_line, help="the other")
    parser.add_argument("--flags", type=shlex.split, default=[], help="further flags for the second")
    args = parser.parse_args()
    cases = [case for name in LISTS for case in json.loads((ROOT / f"data/cases/{name}.json").read_text())]
    failures = 0
    for case in cases:
        first, second = outcome(args.first, case, []), outcome(args.second, case, args.flags)
        if first != second or (first[0] != 0 and "expect" in case):
            failures += 1
            print(
                f"{case['name']}: exit statuses {first[0]} and {second[0]}, {len(first[1])} and {len(second[1])} bytes"
            )
    print(f"{len(cases) - failures} of {len(cases)} cases give the same bytes")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
