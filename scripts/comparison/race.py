"""Times conelift, Singular and msolve on one problem, as cheaply as a fair comparison allows."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from benchmark import figures, programs
from benchmark.measure import BRIEF, Setting, Trial, better, run_once
from benchmark.results import Row
from common.problem import Job, Problem


@dataclass
class Race:
    """`cap` is Singular's time, and `grace` what conelift gets beyond its allowance."""

    programs: Mapping[str, Path]
    scratch: Path
    threads: int
    cpu: bool
    cap: float
    grace: float
    numbers: "itertools.count[int]" = field(default_factory=itertools.count)

    def once(self, setting: Setting, cap: float) -> Trial:
        return run_once(setting, self.scratch / str(next(self.numbers)), cap, cpu=self.cpu)

    def best(self, settings: Sequence[Setting], cap: float, good_enough: float = BRIEF) -> Trial:
        """The later settings are tried only where the first finishes, but not in a time that is good enough."""
        best = self.once(settings[0], cap)
        for setting in settings[1:]:
            if best.measurement.state == "done" and best.measurement.seconds > good_enough:
                best = better(best, self.once(setting, best.measurement.seconds))
        return best

    def run(self, name: str, problem: Problem) -> Row:
        """If Singular does not finish, nothing else is run."""
        row = Row("search", name, problem.command)
        exact = programs.exact("singular", self.programs["singular"], problem, 1)
        theirs = self.best([setting for setting in exact if setting.label != "modStd"], self.cap).finish()
        row.programs["singular"] = theirs
        if theirs.state != "done":
            return row

        file = self.scratch / "problem.ms"
        file.write_text(problem.text())
        setting = programs.conelift(self.programs["conelift"], Job(name, file, problem.args()), self.threads)
        allowance = figures.allowance(theirs.seconds)
        # A narrow loss may be noise, so it gets a second run.
        ours = row.programs["conelift"] = self.best([setting] * 2, allowance + self.grace, allowance).finish()

        if "msolve" in self.programs and problem.command in ("gb", "project") and ours.state != "failed":
            settings = programs.modular("msolve", self.programs["msolve"], problem, self.threads)
            if settings:
                row.programs["msolve"] = self.best(settings, ours.seconds + BRIEF).finish()
        return row
