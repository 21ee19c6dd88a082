"""The command line of bench.py."""

import argparse
import shlex
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmark import report
from benchmark.results import PEERS
from common.problem import ROOT, Job

SECTIONS = (
    "suite",
    "wide",
    "primes",
    "maps",
    "structure",
    "radicals",
    "paper",
    "proof",
    "threads",
    "prime-threads",
    "learning",
    "simd",
    "scale",
)
PAGE = ROOT / "docs/performance.md"
# The names of conelift's runs, by the word for them in --baseline-runs.
RUNS = {"proved": "conelift", "unproved": "unproved"}
COMMANDS = ("pei", "project", "secant", "gb", "radical", "multiple", "image", "join", "betti", "components")
INPUTS = (".ms", ".sing", ".m2")


def some_of(choices: Sequence[str]) -> Callable[[str], list[str]]:
    def read(text: str) -> list[str]:
        chosen = [] if text == "none" else text.split(",")
        if unknown := set(chosen) - set(choices):
            raise argparse.ArgumentTypeError(f"{unknown.pop()!r} is not one of {', '.join(choices)}")
        return chosen

    return read


def own_job(text: str) -> Job:
    words = shlex.split(text)
    if len(words) < 2 or not Path(words[0]).is_file():
        raise argparse.ArgumentTypeError("expected an input file, then a command and its flags")
    flags = {word.split("=")[0] for word in words}
    refused = flags & {"--ambient", "--inner", "--invariants", "--minimal", "--components", "--up-to", "--with"}
    if refused or words[1] not in COMMANDS:
        raise argparse.ArgumentTypeError(f"the peers are not given {min(refused, default=words[1])}")
    return Job(f"{words[1]}:{Path(words[0]).stem}", Path(words[0]).resolve(), words[1:])


def folder_jobs(text: str) -> list[Job]:
    files = sorted(file for file in Path(text).resolve().glob("*") if file.suffix in INPUTS and file.is_file())
    if not files:
        raise argparse.ArgumentTypeError(f"expected a folder with files that end in {', '.join(INPUTS)}")
    stems = [file.stem for file in files]
    return [Job(file.stem if stems.count(file.stem) == 1 else file.name, file, ["gb"]) for file in files]


def positive(text: str) -> float:
    if not float(text) > 0:
        raise argparse.ArgumentTypeError("expected a positive number")
    return float(text)


def numbers(text: str) -> list[int]:
    return [int(word) for word in text.split(",")]


def parse(description: str | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument_group("what to run").add_argument
    add("--binary", type=Path, help="the conelift to time (default: build a release)")
    add("--sections", type=some_of(SECTIONS), metavar="LIST", help="default: all, or with --only just suite")
    add("--only", metavar="LIST", help="the problems that have one of these texts in their name")
    add("--peers", type=some_of(PEERS), metavar="LIST", help=f"some of {','.join(PEERS)}, or none (default: all)")
    add("--problem", type=own_job, metavar="'FILE COMMAND FLAGS'", help="run your own problem instead")
    add("--folder", type=folder_jobs, metavar="DIR", help="run gb on each input there, and only the sections named")
    add("--baseline", type=Path, metavar="BINARY", help="an earlier conelift, timed by turns on the same problems")
    add("--baseline-runs", type=some_of(list(RUNS)), default=list(RUNS), metavar="LIST", help="of proved,unproved")
    add("--msolve", type=Path, metavar="PROGRAM", help="the msolve to time (default: install one)")
    add("--sizes", type=numbers, metavar="LIST", help="the n of the scale section (default: 10,20,...,100)")
    add("--seed", type=int, default=1, help="for the centres of the scale section (default: %(default)s)")
    add = parser.add_argument_group("how").add_argument
    add("--threads", type=int, default=2, help="for each program that can use them (default: %(default)s)")
    add("--cap", type=float, default=300, metavar="SECONDS", help="a peer's time for a run (default: %(default)s)")
    add("--exact-ratio", type=float, metavar="R", help="also stop Singular and Macaulay2 at R times conelift's time")
    add("--modular-ratio", type=float, metavar="R", help="the same for msolve and groebner")
    add("--conelift-cap", type=positive, default=600, metavar="SECONDS", help="conelift's (default: %(default)s)")
    add("--baseline-ratio", type=positive, metavar="R", help="also stop the baseline at R times conelift's time")
    add("--least-cap", type=positive, default=3, metavar="SECONDS", help="no ratio stops a run sooner (default: 3)")
    add("--sample", type=positive, default=64, metavar="MB", help="compare so much of a larger answer (default: 64)")
    add("--jobs", type=int, default=1, help="run so many single-threaded peers at a time (default: %(default)s)")
    add("--repeat", type=int, default=10, metavar="N", help="the most runs of a short problem (default: %(default)s)")
    add("--install", action="store_true", help="only install the peers")
    add = parser.add_argument_group("report").add_argument
    add("--report", type=Path, nargs="+", metavar="JSON", help="run nothing, and write the page from saved results")
    add("--page", type=Path, nargs="?", const=PAGE, help="write this page, and the plots beside it")
    add("--blocks", type=some_of(report.BLOCKS), metavar="LIST", help=f"write only some of {', '.join(report.BLOCKS)}")
    add("--kernel-share", type=float, metavar="PERCENT", help="the dense kernel's share of the peak, from cargo bench")
    return parser.parse_args()
