"""Seeded random problems for images, joins, multiple loci, and centres on the scheme."""

import itertools
import math

from common import polynomial
from common.polynomial import Poly
from common.problem import Problem
from comparison.problems import CHARACTERISTICS, Maker

KINDS = ("image", "join", "multiple", "inner", "lines")


class MapMaker(Maker):
    """Its schemes are smaller than the others, since these answers grow faster."""

    def __init__(self, seed: int, kind: str) -> None:
        super().__init__(seed, kind)
        self.characteristic = self.random.choice((*CHARACTERISTICS, 2**29 - 3))
        self.size = self.random.choice((2, 3, 3, 4) if kind == "image" else (2, 3, 4, 4, 5, 5))
        self.height = self.random.choice((1, 1, 3, 9))

    def small(self, bound: int) -> list[Poly]:
        """An ideal whose scheme has about this degree at most."""
        while True:
            generators = self.ideal()
            degrees = sorted((max(map(len, poly), default=1) for poly in generators), reverse=True)
            if math.prod(degrees[: self.size - 1]) <= bound:
                return generators

    def posed(self, command: str, generators: list[Poly], centres: list[list[int]], k: int | None = None) -> Problem:
        points = [self.rescaled(point) for point in centres]
        return Problem(command, self.size, self.characteristic, generators, points, k=k, inner=self.kind == "inner")

    def some_k(self, least: int) -> int | None:
        return self.random.randint(least, 3) if self.chance(0.3) else None

    def image(self) -> Problem:
        generators = [] if self.chance(0.4) else self.small(6)
        degree = self.random.randint(1, 2 if self.size > 3 else 3)
        forms = [self.form(degree) for _ in range(self.random.randint(1, self.size + 2))]
        if self.chance(0.1):
            forms.append(self.random.choice(({}, forms[0])))
        up_to = self.random.randint(1, 4) if self.chance(0.3) else None
        return Problem("image", self.size, self.characteristic, generators, forms=forms, up_to=up_to)

    def join(self) -> Problem:
        def scheme() -> list[Poly]:
            # The join of large schemes is the whole space.
            extra = [self.form(self.random.choice((1, 2))) for _ in range(self.random.randint(0, self.size - 2))]
            return self.small(8) + extra

        if self.chance(0.4):
            return Problem("join", self.size, self.characteristic, scheme(), other=scheme())
        return Problem("join", self.size, self.characteristic, scheme(), k=self.some_k(1))

    def multiple(self) -> Problem:
        """The scheme misses the span of the centres, since some of its equations are powers on that span."""
        count = self.random.randint(1, max(1, self.size - 2 - self.chance(0.7)))
        degrees = [self.random.choice((1, 2, 2, 3) if count < 3 else (1, 2, 2)) for _ in range(count)]
        generators = [
            {monomial: value for monomial, value in self.form(degree).items() if monomial[-1] >= count}
            | {(index,) * degree: 1}
            for index, degree in enumerate(degrees)
        ]
        if self.chance(0.2):
            generators += self.small(8)
        elif self.chance(0.9):
            generators += [self.form(self.random.choice((2, 2, 3))) for _ in range(1 + self.chance(0.2))]
        # The shear x_j -> x_j - a_ij x_i takes centre i to the i-th coordinate point.
        rest = range(count, self.size)
        shear = {(i, j): self.number() if self.chance(0.6) else 0 for i, j in itertools.product(range(count), rest)}
        images = [
            polynomial.collect([((j,), 1), *(((i,), -shear.get((i, j), 0)) for i in range(count))])
            for j in range(self.size)
        ]
        centres = [[shear.get((i, j), int(i == j)) for j in range(self.size)] for i in range(count)]
        self.random.shuffle(centres)
        return self.posed("multiple", [polynomial.substitute(p, images) for p in generators], centres, self.some_k(1))

    def problem(self) -> Problem:
        if self.kind in ("inner", "lines"):
            point = self.point()
            generators = [self.through(poly, point) for poly in self.small(12)]
            if self.kind == "lines":
                return self.posed("lines", generators, [point])
            return self.posed("secant", generators, [point], self.some_k(2))
        return {"image": self.image, "join": self.join, "multiple": self.multiple}[self.kind]()


def random_problem(seed: int, kind: str) -> Problem:
    """The same seed and kind always give the same problem."""
    return MapMaker(seed, kind).problem()
