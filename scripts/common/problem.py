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
OTHER = "other.ms"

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
class Graph:
    """An ideal that is homogeneous for `weights`, from which the first `count` variables are to be eliminated."""

    variables: Sequence[str]
    count: int
    weights: Sequence[int]
    generators: Sequence[Poly]


@dataclass(frozen=True)
class Problem:
    """A command on an ideal in the variables x0, x1, ..., of which there are `size`.

    `forms` are those of `image`, and `other` is the second ideal of `join`, which conelift reads from `OTHER`.
    """

    command: str
    size: int
    characteristic: int
    generators: Sequence[Poly]
    centres: Sequence[Point] = ()
    order: str = "grevlex"
    by: Sequence[Poly] | None = None
    k: int | None = None
    inner: bool = False
    forms: Sequence[Poly] = ()
    up_to: int | None = None
    other: Sequence[Poly] | None = None
    minimal: bool = False

    @staticmethod
    def from_job(job: Job) -> "Problem":
        """Reads a job without conelift. Raises ValueError unless it is on a plain file of expanded polynomials."""
        parser = argparse.ArgumentParser(prog=job.name, allow_abbrev=False)
        parser.add_argument("--centre", action="append", type=read_point, default=[])
        parser.add_argument("--order", default="grevlex")
        parser.add_argument("--char", type=int)
        parser.add_argument("-k", type=int)
        parser.add_argument("--map")
        flags, unknown = parser.parse_known_args(job.args[1:])
        if unknown or flags.order == "file":
            raise ValueError("only conelift can read these flags")
        header, field, body = job.file.read_text().split("\n", 2)
        variables = [name.strip() for name in header.split(",")]
        try:
            generators = [polynomial.read(text, variables) for text in body.split(",")]
            forms = [polynomial.read(text, variables) for text in flags.map.split(",")] if flags.map else []
        except (KeyError, ZeroDivisionError) as error:
            raise ValueError(f"a term cannot be read: {error}") from error
        if "/" in (flags.map or ""):
            raise ValueError("the forms of a map are read without denominators")
        characteristic = int(field) if flags.char is None else flags.char
        return Problem(
            job.command, len(variables), characteristic, generators, flags.centre, flags.order, k=flags.k, forms=forms
        )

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
            posed.get("inner", False),
            [polynomial.read(text, variables) for text in posed.get("map", [])],
            posed.get("up_to"),
            [polynomial.read(text, variables) for text in posed["with"]] if "with" in posed else None,
            posed.get("minimal", False),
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
        if self.forms:
            args.append(f"--map={polynomial.write_all(self.forms, self.variables, ',')}")
        if self.up_to is not None:
            args.append(f"--up-to={self.up_to}")
        args += ["--inner"] * self.inner + ["--minimal"] * self.minimal
        return args + [f"--with={OTHER}"] * (self.other is not None)

    def files(self) -> dict[str, str]:
        """What `args` names beside the input."""
        return {} if self.other is None else {OTHER: plain_file(self.variables, self.characteristic, self.other)}

    def graph(self) -> Graph:
        """For `image` and `join`. The variables that are eliminated are t0, t1, ..., and the others y0, y1, ...."""
        if self.command == "image":
            degree = max((len(monomial) for form in self.forms for monomial in form), default=1)
            equations = [form | {(self.size + index,): -1} for index, form in enumerate(self.forms)]
            weights = [1] * self.size + [degree] * len(self.forms)
            variables = names("t", self.size) + names("y", len(self.forms))
            return Graph(variables, self.size, weights, [*self.generators, *equations])
        # A point y is a sum of points, one on each scheme. All but the last have variables of their own.
        # One copy of a scheme is its join with the empty one.
        copies = max((self.k or 2) - 1, 1)
        first: Sequence[Poly] = [{(i,): 1} for i in range(self.size)] if self.k == 1 else self.generators
        count = copies * self.size
        summands: list[list[Poly]] = [[{(c * self.size + i,): 1} for i in range(self.size)] for c in range(copies)]
        last: list[Poly] = [
            {(count + i,): 1} | {(c * self.size + i,): -1 for c in range(copies)} for i in range(self.size)
        ]
        generators = [polynomial.substitute(poly, images) for images in summands for poly in first]
        generators += [
            polynomial.substitute(poly, last) for poly in (self.generators if self.other is None else self.other)
        ]
        return Graph(names("t", count) + names("y", self.size), count, [1] * (count + self.size), generators)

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
