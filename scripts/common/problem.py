"""A problem, as conelift takes it and in the terms that the other programs need."""

import argparse
import json
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from common import polynomial
from common.polynomial import Poly

ROOT = Path(__file__).resolve().parents[2]
SUITE = ROOT / "data/bench/suite.json"

Point = Sequence[int | Fraction]


def names(letter: str, count: int) -> list[str]:
    return [f"{letter}{index}" for index in range(count)]


def read_point(text: str) -> Point:
    return [Fraction(coordinate) for coordinate in text.split(",")]


@dataclass(frozen=True)
class Job:
    """A command of conelift on a file."""

    name: str
    file: Path
    args: Sequence[str]

    @property
    def command(self) -> str:
        return self.args[0]


def read_jobs(path: Path) -> list[Job]:
    """Reads a list such as `SUITE`."""
    return [Job(job["name"], path.parent / job["file"], job["args"]) for job in json.loads(path.read_text())]


@dataclass(frozen=True)
class Problem:
    """A command on an ideal in the variables x0, x1, ..., of which there are `size`."""

    command: str
    size: int
    characteristic: int
    generators: Sequence[Poly]
    centres: Sequence[Point] = ()
    order: str = "grevlex"
    by: Sequence[Poly] | None = None
    k: int | None = None

    @staticmethod
    def from_job(job: Job) -> "Problem":
        """Reads a job without conelift. Raises ValueError unless it is on a plain file of expanded polynomials."""
        parser = argparse.ArgumentParser(prog=job.name, allow_abbrev=False)
        parser.add_argument("--centre", action="append", type=read_point, default=[])
        parser.add_argument("--order", default="grevlex")
        parser.add_argument("--char", type=int)
        parser.add_argument("-k", type=int)
        flags, unknown = parser.parse_known_args(job.args[1:])
        if unknown or flags.order == "file":
            raise ValueError("only conelift can read these flags")
        header, field, body = job.file.read_text().split("\n", 2)
        variables = [name.strip() for name in header.split(",")]
        try:
            generators = [polynomial.read(text, variables) for text in body.split(",")]
        except (KeyError, ZeroDivisionError) as error:
            raise ValueError(f"a term cannot be read: {error}") from error
        characteristic = int(field) if flags.char is None else flags.char
        return Problem(job.command, len(variables), characteristic, generators, flags.centre, flags.order, k=flags.k)

    @staticmethod
    def from_answer(answer: dict[str, Any]) -> "Problem":
        """The problem that a JSON answer carries, whatever the format of its input was."""
        posed, variables = answer["problem"], answer["variables"]
        return Problem(
            answer["command"],
            len(variables),
            answer["characteristic"],
            [polynomial.read(text, variables) for text in posed["generators"]],
            [read_point(text) for text in posed.get("centres", [])],
            posed.get("order", "grevlex"),
            [polynomial.read(text, variables) for text in posed["by"]] if posed.get("by") is not None else None,
            posed.get("k"),
        )

    @property
    def variables(self) -> list[str]:
        return names("x", self.size)

    def text(self) -> str:
        """The input file."""
        return plain_file(self.variables, self.characteristic, self.generators)

    def args(self) -> list[str]:
        """The command and its flags."""
        args = [self.command, *(f"--centre={','.join(map(str, centre))}" for centre in self.centres)]
        if self.order != "grevlex":
            args.append(f"--order={self.order}")
        if self.by is not None:
            args.append(f"--by={polynomial.write_all(self.by, self.variables, ',')}")
        if self.k is not None:
            args += ["-k", str(self.k)]
        return args

    def blocks(self) -> list[int]:
        """The sizes of the grevlex blocks that make up the order of `gb`."""
        if self.order == "lex":
            return [1] * self.size
        first = int(self.order.partition(":")[2] or 0)
        return [size for size in (first, self.size - first) if size]

    def is_homogeneous(self) -> bool:
        return all(len({len(monomial) for monomial in poly}) <= 1 for poly in self.generators)


def plain_file(variables: Sequence[str], characteristic: int, generators: Sequence[Poly]) -> str:
    return f"{','.join(variables)}\n{characteristic}\n{polynomial.write_all(generators, variables)}\n"
