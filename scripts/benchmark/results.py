"""The raw results of runs, and their JSON files."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Literal

from common import claims

EXACT = ("singular", "m2")
MODULAR = ("msolve", "groebner")
PEERS = EXACT + MODULAR
# Macaulay2 modulo a prime, on a Betti table.
ONE_PRIME = "m2-prime"
WIDE_PEERS = (*EXACT, "msolve")
# The runs of an earlier conelift, by the run of the present one that each is compared with.
BASELINES = {"conelift": "baseline", "unproved": "baseline-unproved"}
TITLES = {
    "conelift": "conelift",
    "unproved": "conelift --no-verify",
    "singular": "Singular",
    "m2": "Macaulay2",
    ONE_PRIME: "Macaulay2 modulo a prime",
    "msolve": "msolve",
    "groebner": "groebner",
    "baseline": "baseline",
    "baseline-unproved": "baseline --no-verify",
}


@dataclass
class Measurement:
    """The best run of one program. The time of a capped run is a lower bound. `peak` and `size` are in bytes."""

    state: Literal["done", "capped", "failed"]
    seconds: float
    setting: str = ""
    peak: int | None = None
    size: int | None = None
    error: str = ""
    claims: dict[str, str] = field(default_factory=dict)


@dataclass
class Row:
    """One problem of one section, measured by program. `stride` is that of its claims."""

    section: str
    name: str
    command: str
    programs: dict[str, Measurement] = field(default_factory=dict)
    characteristic: int = 0
    stride: int = 1

    def done(self, program: str) -> Measurement | None:
        found = self.programs.get(program)
        return found if found and found.state == "done" else None

    def solves_less(self, program: str) -> bool:
        """msolve gives K_0 alone. That is another problem, unless K_1 is empty and K_2 is the unit ideal."""
        ours = self.done("conelift")
        if program != "msolve" or ours is None:
            return False
        return "K3" in ours.claims or ours.claims.get("K1.size", "-1,0") != "-1,0"

    def fastest(self, programs: Sequence[str]) -> Measurement | None:
        """The least time, be it a lower bound."""
        found = [self.programs[name] for name in programs if name in self.programs and not self.solves_less(name)]
        usable = [each for each in found if each.state != "failed"]
        return min(usable, key=lambda each: (each.seconds, each.state != "done"), default=None)

    def compared(self) -> dict[str, list[str]]:
        """For each other program that gave an answer, how that differs from conelift's."""
        ours = self.done("conelift")
        if ours is None:
            return {}
        # The peers are not asked for dimensions and degrees, and the modular ones give no chain.
        whole = {key: value for key, value in ours.claims.items() if not key.endswith(".size")}
        first = {key: value for key, value in whole.items() if key in ("K0", "ideal")}
        return {
            name: claims.differences(first if name in MODULAR else whole if name in EXACT else ours.claims, each.claims)
            for name, each in self.programs.items()
            if name != "conelift" and each.claims
        }

    def faults(self) -> list[str]:
        """Disagreements and failures. A run that reaches its cap is none, nor is one that a baseline refuses."""
        lines = [f"{TITLES[name]} disagrees: {found[0]}" for name, found in self.compared().items() if found]
        for name, each in self.programs.items():
            if each.state == "failed" and name not in BASELINES.values():
                lines.append(f"{TITLES.get(name, name)} failed: {each.error}")
        return [f"{self.name}: {line}" for line in lines]


@dataclass
class Results:
    """`runs` describes each run that the rows come from. `kernel_share` is a percentage that the user supplies."""

    kernel_share: float | None = None
    runs: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)

    def row(self, section: str, name: str, command: str) -> Row:
        """Finds or adds a row."""
        for row in self.section(section):
            if row.name == name:
                return row
        self.rows.append(Row(section, name, command))
        return self.rows[-1]

    def section(self, section: str) -> list[Row]:
        return [row for row in self.rows if row.section == section]

    def save(self, path: Path) -> None:
        path.write_text(json.dumps(asdict(self), indent=1) + "\n")

    @staticmethod
    def load(paths: Sequence[Path]) -> "Results":
        """Where two files have the same program on the same problem, the later one counts."""
        results = Results()
        for path in paths:
            saved = json.loads(path.read_text())
            results.runs += saved["runs"]
            results.kernel_share = saved["kernel_share"] or results.kernel_share
            for row in filter(lambda row: row["programs"], saved["rows"]):
                programs = {name: Measurement(**each) for name, each in row["programs"].items()}
                merged, stride = results.row(row["section"], row["name"], row["command"]), row.get("stride", 1)
                if stride != merged.stride:
                    # Digests of different samples cannot be compared.
                    for each in merged.programs.values():
                        each.claims = {}
                merged.programs |= programs
                merged.characteristic, merged.stride = row.get("characteristic", 0), stride
        return results
