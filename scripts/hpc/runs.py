"""One problem, run in several ways that all have to give the same bytes."""

import hashlib
import re
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from common import process
from common.problem import SUITE, read_jobs

CAP = 3600.0
Command = Sequence[str | Path]


@dataclass(frozen=True)
class Run:
    seconds: float
    # The peak of the largest process.
    megabytes: float
    output: str

    def figure(self, name: str) -> float:
        """The number after these words in the report of --verbose."""
        found = re.search(rf"(?:^|, ){name} +([\d.]+)", self.output, re.MULTILINE)
        if found is None:
            raise SystemExit(f"the report has no `{name}`; for ranks, build with --features mpi\n{self.output}")
        return float(found[1])

    def __str__(self) -> str:
        lines = (" ".join(line.split()) for line in self.output.splitlines() if not line.startswith("note"))
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB\n  " + "; ".join(lines)


class Bench:
    """The problem is the name of one in the benchmark suites, or arguments of `make`, a colon and a command."""

    def __init__(self, binary: Path, problem: str, folder: Path, repeats: int) -> None:
        self.folder, self.repeats = folder, repeats
        self.digest: bytes | None = None
        jobs = {job.name: job for name in ("suite.json", "wide.json") for job in read_jobs(SUITE.with_name(name))}
        if problem in jobs:
            file, args = jobs[problem].file, list(jobs[problem].args)
        else:
            family, _, command = problem.partition(":")
            file, args = folder / "input.ms", command.split()
            subprocess.run([binary, "make", *family.split(), "-o", file], check=True)
        self.command: Command = [binary, *args, file, "-v", "-o", folder / "answer"]

    def forget(self) -> None:
        shutil.rmtree(self.folder / "saved", ignore_errors=True)

    def check(self, answer: str = "answer") -> None:
        """Compares an answer with the first one, and removes it."""
        with (self.folder / answer).open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").digest()
        (self.folder / answer).unlink()
        self.digest = self.digest or digest
        if digest != self.digest:
            raise SystemExit("the answers differ")

    def run(self, launcher: Command, flags: Command) -> Run:
        peaks = self.folder / "peaks"
        peaks.write_text("")
        timed: Command = ["time", "--append", "--output", peaks, "--format", "%M"]
        outcome = process.run([*launcher, *timed, *self.command, *flags], self.folder, CAP)
        if outcome.status != 0:
            raise SystemExit(outcome.output)
        self.check()
        return Run(outcome.seconds, max(map(int, peaks.read_text().split())) / 1000, outcome.output)

    def medians(self, ways: Mapping[str, tuple[Command, Command]]) -> list[Run]:
        """Takes turns between launchers with flags, each from an empty checkpoint, and prints their median runs."""
        runs: dict[str, list[Run]] = {name: [] for name in ways}
        for _ in range(self.repeats):
            for name, way in ways.items():
                self.forget()
                runs[name].append(self.run(*way))
        medians = [sorted(own, key=lambda run: run.seconds)[len(own) // 2] for own in runs.values()]
        for name, run in zip(ways, medians, strict=True):
            print(f"{name}: {run}", flush=True)
        return medians
