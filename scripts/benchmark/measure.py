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


@dataclass(frozen=True)
class Setting:
    """One way to run a program, in a folder that holds `files`. It writes `answer`, and `read` gives the claims."""

    label: str
    command: Sequence[str | Path]
    answer: str
    read: Callable[[Path], Claims]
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

    def finish(self) -> Measurement:
        """Reads the answer and deletes it."""
        if self.measurement.state == "done":
            try:
                self.measurement.size = (self.folder / self.setting.answer).stat().st_size
                self.measurement.claims = self.setting.read(self.folder / self.setting.answer)
            except (OSError, ValueError, KeyError) as error:
                self.measurement.state, self.measurement.error = "failed", f"its answer is unusable: {error}"
        shutil.rmtree(self.folder)
        return self.measurement


def measure(setting: Setting, folder: Path, cap: float, repeats: int, at_least: int = 1) -> Trial:
    """Runs a setting up to `repeats` times, and `at_least` times however long it takes."""
    folder.mkdir()
    for name, text in setting.files.items():
        (folder / name).write_text(text)
    # The peak that Python could ask for itself would include its own.
    first = process.run(["time", "-f", "%M", "-o", "peak", *setting.command], folder, cap, setting.env)
    if first.status is None:
        return Trial(setting, folder, Measurement("capped", cap, setting.label))
    if first.status != 0 or setting.complained(first.output):
        error = f"exit status {first.status}: {' '.join(first.output.split())[-300:]}"
        return Trial(setting, folder, Measurement("failed", first.seconds, setting.label, error=error))
    peak, times = int((folder / "peak").read_text().split()[-1]) * 1024, [first.seconds]
    kept = folder / "first-answer"
    while (folder / setting.answer).exists() and len(times) < repeats and (len(times) < at_least or sum(times) < SHORT):
        (folder / setting.answer).replace(kept)
        again = process.run(setting.command, folder, cap, setting.env)
        kept.replace(folder / setting.answer)
        if again.status != 0:
            break
        times.append(again.seconds)
    return Trial(setting, folder, Measurement("done", min(times), setting.label, peak))


def improve(best: Trial | None, setting: Setting, folder: Path, cap: float, repeats: int) -> Trial:
    """The better of a trial and a further setting, which is stopped once it cannot win."""
    if best is None:
        return measure(setting, folder, cap, repeats)
    finished = best.measurement.state == "done"
    # The first run of a setting is its slowest, so a short one gets some slack.
    trial = measure(setting, folder, min(cap, best.measurement.seconds + 0.1) if finished else cap, repeats)
    ranks = ("done", "capped", "failed")
    best, other = sorted((best, trial), key=lambda t: (ranks.index(t.measurement.state), t.measurement.seconds))
    shutil.rmtree(other.folder)
    return best
