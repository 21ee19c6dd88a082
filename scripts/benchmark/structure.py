"""The section on Betti tables and components, whose inputs are answers of other commands."""

import json
import subprocess
from collections.abc import Sequence
from pathlib import Path

from benchmark.figures import seconds, table
from benchmark.results import EXACT, ONE_PRIME, TITLES, Row
from benchmark.tables import agreement, present
from benchmark.wide import lead
from common.problem import SUITE, Job

PROBLEMS = SUITE.with_name("structure.json")


def jobs(binary: Path, folder: Path, only: str | None) -> list[Job]:
    """Writes the input of each problem: minimal generators of an `ideal` of the answer `of` a command on a `family`."""

    def run(args: Sequence[str], given: bytes = b"") -> bytes:
        return subprocess.run([binary, *args], input=given, stdout=subprocess.PIPE, check=True).stdout

    found: list[Job] = []
    for problem in json.loads(PROBLEMS.read_text()):
        if any(text in problem["name"] for text in (only or "").split(",")):
            answer = run([*problem["of"], "-", "--format=json", "-q"], run(["make", *problem["family"].split()]))
            file = folder / f"structure-{len(found)}.ms"
            file.write_bytes(run(["gb", "-", "--ideal", problem["ideal"], "--minimal", "--format=msolve"], answer))
            found.append(Job(problem["name"], file, problem["args"]))
    return found


def times(rows: Sequence[Row], command: str) -> str:
    rows = [row for row in rows if row.command == command]
    programs = present(rows)
    leads: dict[str, Sequence[str]] = {"lead over Q": EXACT}
    if ONE_PRIME in programs:
        leads["lead on one prime"] = [ONE_PRIME]
    body = [
        [row.name, *(seconds(row.programs.get(name)) for name in programs), *(lead(row, on) for on in leads.values())]
        for row in rows
    ]
    header = ["problem", *(TITLES[name] for name in programs), *leads]
    return f"{table(header, body)}\n\n{agreement(rows)}" if rows else ""
