"""Seeded random problems for `components`, most of them built to have several."""

import dataclasses
import itertools

from common import polynomial
from common.polynomial import Poly
from common.problem import Problem
from comparison.draws import Drawer
from comparison.problems import Maker

KINDS = ("components",)


class Splitter(Maker):
    """The families of `radical`, and some whose components no generator shows."""

    def __init__(self, seed: int) -> None:
        super().__init__(seed, "radical")
        self.random.seed(f"components {seed}")

    def times(self, *polys: Poly) -> Poly:
        return polynomial.product(polys)

    def plus(self, *polys: Poly) -> Poly:
        return polynomial.collect(term for poly in polys for term in poly.items())

    def mixed(self, generators: list[Poly]) -> list[Poly]:
        """Other generators of the same ideal: each gains multiples of those before it."""
        mixed: list[Poly] = []
        for poly in sorted(filter(None, generators), key=lambda poly: max(map(len, poly))):
            degree = max(map(len, poly))
            multiples = (self.times(other, self.form(degree - max(map(len, other)), 1)) for other in mixed[-2:])
            mixed.append(self.plus(poly, *multiples) or poly)
        return mixed

    def union(self) -> list[Poly]:
        """A product of complete intersections."""
        count = self.random.randint(2, 3 if self.size < 4 else 2)
        heights = [self.random.randint(1, min(3, self.size - 1)) for _ in range(count)]
        parts = [[self.form(self.random.choice((1, 1, 2))) for _ in range(height)] for height in heights]
        return self.mixed([self.times(*choice) for choice in itertools.product(*parts)])

    def norm(self, degree: int) -> Poly:
        """A binary form in two other forms, which splits over an extension."""
        first, second, length = self.form(degree), self.form(degree), self.random.randint(2, 4 // degree)
        powers = [0, length, *(power for power in range(1, length) if self.chance(0.4))]
        return self.plus(*(self.times({(): self.number()}, *[first] * e, *[second] * (length - e)) for e in powers))

    def conjugates(self) -> list[Poly]:
        """Norms, whose fields may overlap."""
        count = self.random.randint(1, min(2, self.size - 1))
        others = [self.form(self.random.randint(1, 2)) for _ in range(self.random.randint(0, self.size - 1 - count))]
        return self.mixed([self.norm(self.random.choice((1, 1, 2))) for _ in range(count)] + others)

    def intersection(self) -> list[Poly]:
        """A complete intersection of products, some of them powers."""
        factors = [self.form(self.random.choice((1, 1, 2))) for _ in range(5)]
        count = self.random.randint(1, min(3, self.size - 1))
        return self.mixed([self.times(*self.random.choices(factors, k=2 + (count < 3))) for _ in range(count)])

    def ideal(self) -> list[Poly]:
        families = (super().ideal, self.union, self.conjugates, self.intersection)
        return self.random.choices(families, (3, 1, 1, 1))[0]()


def random_problem(seed: int, kind: str) -> Problem:
    """The same seed always gives the same problem. A third are larger and sparser, from the families of `losses.py`."""
    maker = Splitter(seed)
    if maker.chance(1 / 3):
        drawer = Drawer(seed, 1, "radical")
        return dataclasses.replace(drawer.problem(), command=kind)
    generators = maker.chart() if maker.chance(0.4) else maker.ideal()
    return Problem(kind, maker.size, maker.characteristic, generators)
