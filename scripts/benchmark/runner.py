"""Runs the sections of the benchmark."""

import dataclasses
import itertools
import json
import math
import random
import re
import subprocess
import sys
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from benchmark import programs
from benchmark.measure import Setting, Trial, first_run, improve, in_turns
from benchmark.results import BASELINES, EXACT, MODULAR, ONE_PRIME, WIDE_PEERS, Measurement, Results, Row
from common import process
from common.claims import Claims
from common.problem import Job, Problem

# The runs of each side where conelift is compared with itself.
PAIRED_RUNS = 7
# The MB of an answer that are read where there is no peer to compare it with.
GLANCE = 0.5


@dataclass(frozen=True)
class Limits:
    """The flags of these names. Caps are in seconds, and `sample` is in MB."""

    cap: float
    conelift_cap: float
    least_cap: float
    exact_ratio: float | None
    modular_ratio: float | None
    baseline_ratio: float | None
    repeat: int
    sample: float

    def in_proportion(self, cap: float, ratio: float | None, ours: Measurement) -> float:
        return cap if ratio is None else min(cap, max(self.least_cap, ratio * ours.seconds))


@dataclass
class Contest:
    """An exact peer on a problem: its settings, and the best trial so far."""

    row: Row
    peer: str
    settings: list[Setting]
    best: Trial | None = None


@dataclass
class Runner:
    """Saves `results` in `path` after each measurement, so that an interrupted run loses little.

    `baselines` gives an earlier binary for each of the runs "conelift" and "unproved" that is to have one.
    """

    binary: Path
    baselines: Mapping[str, Path]
    peers: Mapping[str, Path]
    results: Results
    path: Path
    scratch: Path
    threads: int
    limits: Limits
    numbers: "itertools.count[int]" = field(default_factory=itertools.count)

    def folder(self) -> Path:
        return self.scratch / str(next(self.numbers))

    def announce(self, row: Row, name: str, found: Measurement) -> None:
        time = {"done": f"{found.seconds:.3f} s", "capped": f"> {found.seconds:.1f} s", "failed": found.error}
        print(f"{row.name:26} {name:12} {time[found.state]}  {found.setting}", file=sys.stderr, flush=True)

    def record(self, row: Row, name: str, trial: Trial) -> None:
        row.programs[name] = trial.finish(row.stride)
        self.results.save(self.path)

    def keep(self, row: Row, trials: Mapping[str, Trial], at_least: int = 1) -> None:
        """Repeats first runs of conelift by turns, and records them."""
        in_turns(list(trials.values()), self.limits.conelift_cap, self.limits.repeat, at_least)
        for name, trial in trials.items():
            self.record(row, name, trial)
            self.announce(row, name, row.programs[name])

    def ours(self, row: Row, settings: Mapping[str, Setting], at_least: int = 1) -> None:
        cap = self.limits.conelift_cap
        self.keep(row, {name: first_run(each, self.folder(), cap) for name, each in settings.items()}, at_least)

    def cap_for(self, row: Row, ratio: float | None) -> float:
        return self.limits.in_proportion(self.limits.cap, ratio, row.programs["conelift"])

    def first_runs(self, job: Job, *, unproved: bool) -> dict[str, Trial]:
        """conelift's, each followed by its baseline's."""
        trials = {}
        for name in ("conelift", "unproved") if unproved else ("conelift",):
            flags, cap = ["--no-verify"] * (name == "unproved"), self.limits.conelift_cap
            trials[name] = first_run(programs.conelift(self.binary, job, self.threads, *flags), self.folder(), cap)
            if name in self.baselines:
                setting = programs.conelift(self.baselines[name], job, self.threads, *flags)
                cap = self.limits.in_proportion(cap, self.limits.baseline_ratio, trials[name].measurement)
                trials[BASELINES[name]] = first_run(setting, self.folder(), cap)
        return trials

    def pose(self, row: Row, job: Job, sample: float, *, unproved: bool) -> Problem | None:
        """Measures conelift. The problem is None if only conelift can read the job, and it gave no answer."""
        try:
            problem = Problem.from_job(job)
        except ValueError:
            problem = None
        # Over a prime field there is no proof to skip.
        trials = self.first_runs(job, unproved=unproved and not (problem and problem.characteristic))
        answers = [trial.answer for trial in trials.values() if trial.answer.exists()]
        if answers:
            row.stride = math.ceil(answers[0].stat().st_size / (sample * 1e6))
            problem = Problem.from_answer(json.loads(answers[0].read_text()))
        row.characteristic = problem.characteristic if problem else 0
        self.keep(row, trials)
        return problem

    def against_peers(
        self, section: str, jobs: Sequence[Job], peers: Sequence[str], at_once: int, *, unproved: bool = True
    ) -> None:
        """Whatever uses several threads runs alone. The rest runs `at_once` at a time."""
        contests = []
        peers = [peer for peer in peers if peer in self.peers]
        sample = self.limits.sample if peers else min(self.limits.sample, GLANCE)
        for job in jobs:
            row = self.results.row(section, job.name, job.command)
            problem = self.pose(row, job, sample, unproved=unproved)
            if problem is None or row.programs["conelift"].state == "failed":
                continue
            for peer in (peer for peer in MODULAR if peer in peers):
                best, cap = None, self.cap_for(row, self.limits.modular_ratio)
                for setting in programs.modular(peer, self.peers[peer], problem, self.threads):
                    best = improve(best, setting, self.folder(), cap, self.limits.repeat)
                if best is not None:
                    self.record(row, peer, best)
                    self.announce(row, peer, best.measurement)
            for peer in (peer for peer in EXACT if peer in peers):
                contests.append(Contest(row, peer, programs.exact(peer, self.peers[peer], problem, self.threads)))
            if job.command == "betti" and "m2" in peers:
                contests.append(Contest(row, ONE_PRIME, programs.exact(ONE_PRIME, self.peers["m2"], problem, 1)))
        self.contest(contests, at_once)

    def wide(self, jobs: Sequence[Job], at_once: int) -> None:
        """The problems with centres measure the proof, so they have no peer. Over prime fields msolve is the one."""
        problems = [(job, Problem.from_job(job)) for job in jobs]
        rational = [job for job, problem in problems if not problem.characteristic and not problem.centres]
        self.against_peers("wide", rational, WIDE_PEERS, at_once)
        self.against_peers("wide", [job for job, problem in problems if problem.centres], [], at_once)
        finite = [job for job, problem in problems if problem.characteristic and not problem.centres]
        self.against_peers("wide", finite, ["msolve"], at_once)

    def contest(self, contests: Sequence[Contest], at_once: int) -> None:
        pool = ThreadPoolExecutor(at_once)
        try:
            # The longest first, so that the workers finish together.
            queue = sorted(contests, key=lambda contest: -contest.row.programs["conelift"].seconds)
            list(pool.map(lambda contest: self.advance(contest, parallel=False), queue))
            for contest in contests:
                self.advance(contest, parallel=True)
        finally:
            # After an interrupt, what has finished is kept, and what is stopped here does not count as a failure.
            finished = [(contest, contest.best) for contest in contests if contest.best is not None]
            pool.shutdown(wait=False, cancel_futures=True)
            process.stop_all()
            pool.shutdown()
            for contest, best in finished:
                self.record(contest.row, contest.peer, best)

    def advance(self, contest: Contest, *, parallel: bool) -> None:
        cap = self.cap_for(contest.row, self.limits.exact_ratio)
        for setting in contest.settings:
            if setting.parallel == parallel:
                contest.best = improve(contest.best, setting, self.folder(), cap, self.limits.repeat)
                self.announce(contest.row, contest.peer, contest.best.measurement)

    def pair(self, section: str, job: Job, slow: Setting, fast: Setting, **controls: Setting) -> None:
        """Two ways to run conelift, whose ratio is wanted."""
        sides = {"slow": slow, "fast": fast, **controls}
        unread = {name: dataclasses.replace(setting, read=lambda *_: {}) for name, setting in sides.items()}
        self.ours(self.results.row(section, job.name, job.command), unread, PAIRED_RUNS)

    def proof(self, job: Job) -> None:
        unproved = programs.conelift(self.binary, job, self.threads, "--no-verify")
        self.pair("proof", job, programs.conelift(self.binary, job, self.threads), unproved)

    def one_thread(self, job: Job, section: str = "threads") -> None:
        one, two = (programs.conelift(self.binary, job, threads) for threads in (1, 2))
        self.pair(section, job, one, two, twice=programs.twice_at_once(one))

    def learning(self, job: Job) -> None:
        """The time that `-v` gives for the learning run, where the baseline's is over 0.1 s."""
        if "unproved" not in self.baselines or Problem.from_job(job).characteristic:
            return
        folder, best = self.folder(), {"baseline-unproved": math.inf, "unproved": math.inf}
        folder.mkdir()
        for name, binary in [("baseline-unproved", self.baselines["unproved"]), ("unproved", self.binary)] * 2:
            setting = programs.conelift(binary, job, self.threads, "--no-verify", "-v")
            run = process.run(list(map(str, setting.command)), folder, self.limits.conelift_cap)
            stage = re.search(r"^learn +([\d.]+) s", run.output, re.MULTILINE)
            if run.status != 0 or stage is None or (name != "unproved" and float(stage[1]) <= 0.1):
                return
            best[name] = min(best[name], float(stage[1]))
        row = self.results.row("learning", job.name, job.command)
        for name, seconds in best.items():
            row.programs[name] = Measurement("done", max(seconds, 0.001))
            self.announce(row, name, row.programs[name])

    def scalar(self, job: Job) -> None:
        slow, fast = (
            programs.conelift(self.binary, job, self.threads, "--no-verify", f"--simd={simd}")
            for simd in ("scalar", "auto")
        )
        self.pair("simd", job, slow, fast)

    def scale(self, sizes: Sequence[int], seed: int) -> None:
        """`pei` on S(n,n), at a centre with random coordinates of two digits."""

        def proved(path: Path, _stride: int) -> Claims:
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
