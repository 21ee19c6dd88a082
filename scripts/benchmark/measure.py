"""Times the settings of a program, and keeps the best."""

import shutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from benchmark.results import Measurement
from common import process
from common.claims import Claims

# A run is repeated only while all its repeats have taken less than so many seconds.
SHORT = 2.0
# A run of less than so many seconds is mostly the start of the program, and another setting would gain nothing.
BRIEF = 0.04


@dataclass(frozen=True)
class Setting:
    """One way to run a program, in a folder that holds `files`. It writes `answer`, and `read` gives its claims.

    The second argument of `read` is the stride of `claims.digest`.
    """

    label: str
    command: Sequence[str | Path]
    answer: str
    read: Callable[[Path, int], Claims]
    files: Mapping[str, str] = field(default_factory=dict)
    env: Mapping[str, str] = field(default_factory=dict)
    parallel: bool = True
    complained: Callable[[str], bool] = lambda _: False


@dataclass
class Trial:
    """A measurement whose answer is not yet read. Reading is work that would disturb other measurements."""

    setting: Setting
    folder: Path
    measurement: Measurement

    @property
    def answer(self) -> Path:
        return self.folder / self.setting.answer

    def finish(self, stride: int = 1) -> Measurement:
        """Reads the answer and deletes it."""
        if self.measurement.state == "done":
            try:
                self.measurement.size = self.answer.stat().st_size
                self.measurement.claims = self.setting.read(self.answer, stride)
            except (OSError, ValueError, KeyError) as error:
                self.measurement.state, self.measurement.error = "failed", f"its answer is unusable: {error}"
        shutil.rmtree(self.folder)
        return self.measurement


def measure(setting: Setting, folder: Path, cap: float, repeats: int) -> Trial:
    """The best of up to `repeats` runs."""
    return in_turns([first_run(setting, folder, cap)], cap, repeats, 1)[0]


def in_turns(trials: Sequence[Trial], cap: float, repeats: int, at_least: int) -> Sequence[Trial]:
    """Repeats trials by turns, so that a drift in the machine's speed meets all alike, and keeps their best times.

    Each runs up to `repeats` times in all, and `at_least` of those however long they take.
    """
    spent = sum(trial.measurement.seconds for trial in trials)
    for turn in range(1, repeats):
        if turn >= at_least and spent >= SHORT * len(trials):
            break
        spent += sum(run_again(trial, cap) for trial in trials)
    return trials


def run_again(trial: Trial, cap: float) -> float:
    """Gives the time that it took. The first answer is the one that is kept."""
    answer, kept = trial.answer, trial.folder / "first-answer"
    if trial.measurement.state != "done" or not answer.exists():
        return 0
    answer.replace(kept)
    again = process.run(trial.setting.command, trial.folder, cap, trial.setting.env)
    kept.replace(answer)
    if again.status == 0:
        trial.measurement.seconds = min(trial.measurement.seconds, again.seconds)
    return again.seconds


def run_once(setting: Setting, folder: Path, cap: float, wrapper: Sequence[str] = (), *, cpu: bool = False) -> Trial:
    folder.mkdir()
    for name, text in setting.files.items():
        (folder / name).write_text(text)
    outcome = process.run([*wrapper, *setting.command], folder, cap, setting.env, cpu=cpu)
    if outcome.status is None:
        return Trial(setting, folder, Measurement("capped", outcome.seconds, setting.label))
    if outcome.status != 0 or setting.complained(outcome.output):
        error = f"exit status {outcome.status}: {' '.join(outcome.output.split())[-300:]}"
        return Trial(setting, folder, Measurement("failed", outcome.seconds, setting.label, error=error))
    return Trial(setting, folder, Measurement("done", outcome.seconds, setting.label))


def first_run(setting: Setting, folder: Path, cap: float) -> Trial:
    """A run whose peak memory is taken. The peak that Python could ask for itself would include its own."""
    trial = run_once(setting, folder, cap, ["time", "-f", "%M", "-o", "peak"])
    if trial.measurement.state == "done":
        trial.measurement.peak = int((folder / "peak").read_text().split()[-1]) * 1024
    return trial


def better(first: Trial, second: Trial) -> Trial:
    """The other one is deleted."""
    ranks = ("done", "capped", "failed")
    best, other = sorted((first, second), key=lambda t: (ranks.index(t.measurement.state), t.measurement.seconds))
    shutil.rmtree(other.folder)
    return best


def improve(best: Trial | None, setting: Setting, folder: Path, cap: float, repeats: int) -> Trial:
    """The better of a trial and a further setting, which is stopped once it cannot win."""
    if best is None:
        return measure(setting, folder, cap, repeats)
    finished = best.measurement.state == "done"
    if finished and best.measurement.seconds < BRIEF:
        return best
    # The first run of a setting is its slowest, so a short one gets some slack.
    trial = measure(setting, folder, min(cap, best.measurement.seconds + 0.1) if finished else cap, repeats)
    return better(best, trial)
