"""What a search for losses has found, and its summary."""

import shlex
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmark import figures
from benchmark.figures import seconds, table
from benchmark.results import Row
from comparison.draws import Draw


@dataclass(frozen=True)
class Finding:
    draw: Draw
    row: Row

    @property
    def overrun(self) -> float:
        found = figures.overrun(self.row)
        return found.value if found else 0

    @property
    def fault(self) -> str:
        """msolve's answers are not proved, so only Singular's count against conelift's."""
        if differences := self.row.compared().get("singular"):
            return f"conelift against Singular: {differences[0]}"
        return self.row.programs["conelift"].error if "conelift" in self.row.programs else ""

    @property
    def verdict(self) -> str:
        if not self.row.done("singular"):
            return "skipped"
        return "failed" if self.fault else "lost" if self.overrun > 1 else "within"

    def trails_msolve(self) -> bool:
        """By the margin that is allowed against Singular."""
        theirs = self.row.done("msolve")
        if theirs is None or self.row.compared().get("msolve"):
            return False
        return self.row.programs["conelift"].seconds > figures.allowance(theirs.seconds)

    def times(self) -> list[str]:
        return [seconds(self.row.programs.get(name)) for name in ("conelift", "singular", "msolve")]

    def keep(self, folder: Path) -> None:
        """Writes the input, and adds its command line to the folder's list."""
        folder.mkdir(parents=True, exist_ok=True)
        file = folder / f"{self.draw.kind.replace(' ', '-')}-{self.draw.seed}.ms"
        file.write_text(self.draw.problem.text())
        note = self.fault or "conelift {} s, Singular {} s, msolve {} s".format(*(t or "-" for t in self.times()))
        with (folder / "commands.txt").open("a") as commands:
            print(shlex.join(["conelift", *self.draw.problem.args(), file.name]), "#", note, file=commands)


def grouped(findings: Sequence[Finding], title: str, keys: Callable[[Draw], Iterable[str]]) -> str:
    """The groups that have a loss or a failure, those with the most losses first."""
    groups: dict[str, list[Finding]] = defaultdict(list)
    for finding in findings:
        for key in keys(finding.draw):
            groups[key].append(finding)
    tallies = {key: Counter(finding.verdict for finding in group) for key, group in groups.items()}
    body = [
        [key, str(len(groups[key])), str(tally["lost"]), str(stopped(groups[key])), str(tally["failed"])]
        for key, tally in sorted(tallies.items(), key=lambda item: (-item[1]["lost"], item[1].total()))
        if tally["lost"] or tally["failed"]
    ]
    return table([title, "problems", "lost", "of those stopped", "failed"], body) if body else ""


def stopped(findings: Iterable[Finding]) -> int:
    return sum(finding.row.programs["conelift"].state == "capped" for finding in findings)


def worst(findings: Sequence[Finding], count: int) -> str:
    losses = sorted((each for each in findings if each.verdict == "lost"), key=lambda each: -each.overrun)
    body = [
        [" ".join(each.draw.traits), str(each.draw.seed), *each.times(), str(figures.overrun(each.row))]
        for each in losses[:count]
    ]
    return table(["worst losses", "seed", "conelift", "Singular", "msolve", "over the allowance"], body) if body else ""


def summary(findings: Sequence[Finding], count: int) -> str:
    """Lists the `count` worst losses."""
    tally = Counter(finding.verdict for finding in findings)
    timed = [finding for finding in findings if finding.verdict != "skipped"]
    longer = sum(finding.row.programs["singular"].seconds >= 0.02 for finding in timed)
    beside = [finding for finding in timed if "msolve" in finding.row.programs]
    lines = [
        f"{tally['within']} of {len(timed)} within twice Singular's time plus 0.1 s;"
        f" {tally['lost']} lost, {tally['failed']} failed.",
        f"Singular took 0.02 s or more on {longer} of them, and did not finish {tally['skipped']} others.",
    ]
    if mean := figures.mean(figures.ratios((finding.row for finding in timed), "conelift", ["singular"])):
        lines.append(f"Singular's time over conelift's, in the geometric mean: {mean}.")
    if beside:
        lines.append(
            f"{sum(each.trails_msolve() for each in beside)} of {len(beside)} took over twice msolve's time plus 0.1 s."
            f" msolve's answer differs on {sum(bool(each.row.compared().get('msolve')) for each in beside)}."
        )
    tables = grouped(timed, "kind", lambda draw: [draw.kind]), grouped(timed, "trait", lambda draw: draw.traits)
    return "\n\n".join(filter(None, [*tables, worst(timed, count), "\n".join(lines)]))
