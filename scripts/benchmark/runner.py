"""Runs the sections of the benchmark."""

import dataclasses
import itertools
import json
import random
import subprocess
import sys
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from benchmark import programs
from benchmark.measure import Setting, Trial, first_run, improve, in_turns
from benchmark.results import EXACT, MODULAR, Measurement, Results, Row
from common import process
from common.claims import Claims
from common.problem import Job, Problem

# conelift's own cap, in seconds.
PATIENCE = 3600.0
# A cap in proportion to conelift's time is never less than so many seconds.
LEAST_CAP = 3.0
# The runs of each side where conelift is compared with itself.
PAIRED_RUNS = 7


@dataclass
class Contest:
    """An exact peer on a problem: its settings, and the best trial so far."""

    row: Row
    peer: str
    settings: list[Setting]
    best: Trial | None = None


@dataclass
class Runner:
    """Saves `results` in `path` after each measurement, so that an interrupted run loses little."""

    binary: Path
    peers: Mapping[str, Path]
    results: Results
    path: Path
    scratch: Path
    threads: int
    cap: float
    exact_ratio: float | None
    modular_ratio: float | None
    repeats: int
    numbers: "itertools.count[int]" = field(default_factory=itertools.count)

    def folder(self) -> Path:
        return self.scratch / str(next(self.numbers))

    def announce(self, row: Row, name: str, found: Measurement) -> None:
        time = {"done": f"{found.seconds:.3f} s", "capped": f"> {found.seconds:.1f} s", "failed": found.error}
        print(f"{row.name:26} {name:12} {time[found.state]}  {found.setting}", file=sys.stderr, flush=True)

    def record(self, row: Row, name: str, trial: Trial) -> None:
        row.programs[name] = trial.finish()
        self.results.save(self.path)

    def ours(self, row: Row, settings: Mapping[str, Setting], at_least: int = 1) -> None:
        trials = [first_run(setting, self.folder(), PATIENCE) for setting in settings.values()]
        for name, trial in zip(settings, in_turns(trials, PATIENCE, self.repeats, at_least), strict=True):
            self.record(row, name, trial)
            self.announce(row, name, row.programs[name])

    def cap_for(self, row: Row, ratio: float | None) -> float:
        if ratio is None:
            return self.cap
        return min(self.cap, max(LEAST_CAP, ratio * row.programs["conelift"].seconds))

    def pose(self, job: Job) -> tuple[Setting, list[Problem]]:
        """conelift's setting, and a list that gets the problem when its answer is read."""
        setting, posed = programs.conelift(self.binary, job, self.threads), []

        def read(path: Path) -> Claims:
            posed.append(Problem.from_answer(json.loads(path.read_text())))
            return setting.read(path)

        return dataclasses.replace(setting, read=read), posed

    def against_peers(self, section: str, jobs: Sequence[Job], peers: Sequence[str], at_once: int) -> None:
        """Whatever uses several threads runs alone. The rest comes last, `at_once` at a time."""
        contests = []
        for job in jobs:
            row = self.results.row(section, job.name, job.command)
            setting, posed = self.pose(job)
            unproved = programs.conelift(self.binary, job, self.threads, "--no-verify")
            self.ours(row, {"conelift": setting} | ({} if section == "paper" else {"unproved": unproved}))
            if not row.done("conelift"):
                continue
            for peer in (peer for peer in MODULAR if peer in peers):
                best = None
                for setting in programs.modular(peer, self.peers[peer], posed[0], self.threads):
                    best = improve(best, setting, self.folder(), self.cap_for(row, self.modular_ratio), self.repeats)
                if best is not None:
                    self.record(row, peer, best)
                    self.announce(row, peer, best.measurement)
            for peer in (peer for peer in EXACT if peer in peers):
                contests.append(Contest(row, peer, programs.exact(peer, self.peers[peer], posed[0], self.threads)))
        self.contest(contests, at_once)

    def contest(self, contests: Sequence[Contest], at_once: int) -> None:
        pool = ThreadPoolExecutor(at_once)
        try:
            for contest in contests:
                self.advance(contest, parallel=True)
            # The longest first, so that the workers finish together.
            queue = sorted(contests, key=lambda contest: -contest.row.programs["conelift"].seconds)
            list(pool.map(lambda contest: self.advance(contest, parallel=False), queue))
        finally:
            # After an interrupt, what has finished is kept, and what is stopped here does not count as a failure.
            finished = [(contest, contest.best) for contest in contests if contest.best is not None]
            pool.shutdown(wait=False, cancel_futures=True)
            process.stop_all()
            pool.shutdown()
            for contest, best in finished:
                self.record(contest.row, contest.peer, best)

    def advance(self, contest: Contest, *, parallel: bool) -> None:
        cap = self.cap_for(contest.row, self.exact_ratio)
        for setting in contest.settings:
            if setting.parallel == parallel:
                contest.best = improve(contest.best, setting, self.folder(), cap, self.repeats)
                self.announce(contest.row, contest.peer, contest.best.measurement)

    def pair(self, section: str, job: Job, slow: Setting, fast: Setting, **controls: Setting) -> None:
        """Two ways to run conelift, whose ratio is wanted."""
        sides = {"slow": slow, "fast": fast, **controls}
        unread = {name: dataclasses.replace(setting, read=lambda _: {}) for name, setting in sides.items()}
        self.ours(self.results.row(section, job.name, job.command), unread, PAIRED_RUNS)

    def proof(self, job: Job) -> None:
        unproved = programs.conelift(self.binary, job, self.threads, "--no-verify")
        self.pair("proof", job, programs.conelift(self.binary, job, self.threads), unproved)

    def one_thread(self, job: Job) -> None:
        one, two = (programs.conelift(self.binary, job, threads) for threads in (1, 2))
        self.pair("threads", job, one, two, twice=programs.twice_at_once(one))

    def scalar(self, job: Job) -> None:
        slow, fast = (
            programs.conelift(self.binary, job, self.threads, "--no-verify", f"--simd={simd}")
            for simd in ("scalar", "auto")
        )
        self.pair("simd", job, slow, fast)

    def scale(self, sizes: Sequence[int], seed: int) -> None:
        """`pei` on S(n,n), at a centre with random coordinates of two digits."""

        def proved(path: Path) -> Claims:
            with path.open() as answer:
                if '"proved": true' not in answer.read(200):
                    raise ValueError("it is not proved")
            return {}

        for n in sizes:
            file = self.scratch / "scroll.ms"
            subprocess.run([self.binary, "make", "scroll", str(n), str(n), "-o", file], check=True)
            centre = random.Random(f"{seed} {n}").choices([*range(-99, 0), *range(1, 100)], k=2 * n + 2)
            job = Job(f"S({n},{n})", file, ["pei", f"--centre={','.join(map(str, centre))}"])
            setting = dataclasses.replace(programs.conelift(self.binary, job, self.threads), read=proved)
            self.ours(self.results.row("scale", job.name, job.command), {"conelift": setting})
