"""The change of coordinates that turns a projection into the elimination of variables."""

import math
from collections.abc import Sequence
from fractions import Fraction

from common import polynomial
from common.polynomial import Poly
from common.problem import Point, Problem, names


class DependentCentres(ValueError):
    """The centres span less than their number says."""


def echelon(points: Sequence[Point], characteristic: int) -> dict[int, list[Fraction]]:
    """The rows of the reduced echelon form, in the order of the points and by pivots taken from the last column."""

    def normal(value: Fraction) -> Fraction:
        if characteristic == 0:
            return value
        return Fraction(value.numerator * pow(value.denominator, -1, characteristic) % characteristic)

    def subtract(row: list[Fraction], pivot: int, other: list[Fraction]) -> list[Fraction]:
        return [normal(a - row[pivot] * b) for a, b in zip(row, other, strict=True)]

    rows: dict[int, list[Fraction]] = {}
    for point in points:
        row = [normal(Fraction(value)) for value in point]
        for pivot, other in rows.items():
            row = subtract(row, pivot, other)
        if not any(row):
            raise DependentCentres
        last = max(index for index, value in enumerate(row) if value)
        row = [normal(value / row[last]) for value in row]
        rows = {pivot: subtract(other, last, row) for pivot, other in rows.items()} | {last: row}
    return rows


class Projection:
    """Coordinates t0, t1, ... along the centres, followed by conelift's target coordinates y0, y1, ....

    `dropped` counts the variables that are eliminated outright. `along` is 1 if a chain is taken at the next, else 0.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.along = int(problem.command not in ("project", "multiple"))
        self.dropped = len(problem.centres) - self.along
        self.rows = echelon(problem.centres, problem.characteristic)
        self.free = [index for index in range(problem.size) if index not in self.rows]
        self.target = names("y", len(self.free))
        self.variables = names("t", len(self.rows)) + self.target
        self.blocks = [size for size in (self.dropped, self.along, len(self.free)) if size]

    def images(self) -> list[Poly]:
        """Each x_i in the new coordinates."""
        earlier = echelon(self.problem.centres[: self.dropped], self.problem.characteristic)
        flag = [*earlier.values(), *list(self.rows.values())[self.dropped :]]
        images: list[Poly] = [{} for _ in range(self.problem.size)]
        for number, row in enumerate(flag):
            scale = math.lcm(*(value.denominator for value in row))
            for image, value in zip(images, row, strict=True):
                if value:
                    image[(number,)] = int(value * scale)
        for number, index in enumerate(self.free, len(flag)):
            images[index][(number,)] = 1
        return images

    def forms(self) -> list[str]:
        """Each y_i in the variables of the problem."""
        return [
            f"x{index}" + "".join(f"-({row[index]})*x{pivot}" for pivot, row in self.rows.items() if row[index])
            for index in self.free
        ]

    def generators(self) -> list[Poly]:
        """The generators in the new coordinates."""
        images = self.images()
        return [polynomial.substitute(poly, images) for poly in self.problem.generators]
