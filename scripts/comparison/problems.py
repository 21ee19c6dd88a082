"""Seeded random problems, small enough for Singular and as often degenerate as general."""

import dataclasses
import itertools
import random
from fractions import Fraction

from common import polynomial
from common.polynomial import Poly
from common.problem import Point, Problem
from common.projection import DependentCentres, echelon

KINDS = (
    "gb",
    "pei",
    "project",
    "hilbert",
    "radical",
    "saturate",
    "secant",
    "affine-radical",
    "affine-saturate",
    "betti",
    "minimal",
)
CHARACTERISTICS = (0, 0, 0, 0, 0, 0, 0, 2, 2, 3, 3, 7, 32003)


class Maker:
    """The random choices of one problem."""

    def __init__(self, seed: int, kind: str) -> None:
        self.random = random.Random(f"{kind} {seed}")
        self.kind = kind.removeprefix("affine-")
        self.is_affine = kind != self.kind
        needs_radical = self.kind in ("radical", "secant")
        # Singular's radical needs a prime below 2^29.
        self.characteristic = self.random.choice((*CHARACTERISTICS, 2**29 - 3 if needs_radical else 2**31 - 1))
        self.size = self.random.choice((2, 3, 3, 4, 4, 4, 5, 5) if needs_radical else range(2, 7))
        self.height = self.random.choice((1, 1, 3, 9, 9) if needs_radical else (1, 3, 9, 99, 10**12))
        self.terms = self.random.choice((2, 3, 4, 100))

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def number(self) -> int:
        """An integer that is not zero in the field."""
        while True:
            value = self.random.randint(-self.height, self.height)
            if not self.is_zero(value):
                return value

    def is_zero(self, value: int) -> bool:
        return (value % self.characteristic if self.characteristic else value) == 0

    def form(self, degree: int, terms: int | None = None) -> Poly:
        monomials = list(itertools.combinations_with_replacement(range(self.size), degree))
        count = min(len(monomials), terms or self.random.randint((self.terms + 1) // 2, self.terms))
        return {monomial: self.number() for monomial in self.random.sample(monomials, count)}

    def forms(self) -> list[Poly]:
        """Random forms whose degrees have a bounded product."""
        top = 3 if self.terms > 4 else 5
        while True:
            degrees = [self.random.randint(1, top) for _ in range(self.random.randint(1, self.size + 1))]
            bound = 1
            for degree in sorted(degrees, reverse=True)[: self.size - 1]:
                bound *= degree
            if bound <= (9 if self.kind == "secant" else 12 if self.terms > 4 else 30):
                return [self.form(degree) for degree in degrees]

    def minors(self) -> list[Poly]:
        """The 2x2 minors of a matrix of linear forms."""
        columns = [(self.form(1), self.form(1)) for _ in range(self.random.randint(2, 4))]
        return [
            polynomial.collect([*polynomial.product([a, d]).items(), *polynomial.product([b, c, {(): -1}]).items()])
            for (a, b), (c, d) in itertools.combinations(columns, 2)
        ]

    def powers(self) -> list[Poly]:
        """A product of ideals that powers generate: several dimensions, multiple and embedded components."""
        factors = []
        count = self.random.randint(1, 3 if self.size < 5 else 2)
        for _ in range(count):
            degrees = [self.random.choice((1, 1, 2)) for _ in range(self.random.randint(1, min(3, self.size)))]
            exponents = [self.random.randint(1, 3 if degree * count <= 2 else 3 - degree) for degree in degrees]
            pairs = zip(degrees, exponents, strict=True)
            factors.append([polynomial.product([self.form(degree)] * exponent) for degree, exponent in pairs])
        return [polynomial.product(choice) for choice in itertools.product(*factors)]

    def monomials(self) -> list[Poly]:
        """A monomial ideal, perhaps after a change of coordinates."""
        generators = [self.form(self.random.randint(1, 4), 1) for _ in range(self.random.randint(1, 5))]
        if self.chance(0.5):
            return generators
        images = [polynomial.collect([((i,), 1), *self.form(1, 2).items()]) for i in range(self.size)]
        return [polynomial.substitute(poly, images) for poly in generators]

    def ideal(self) -> list[Poly]:
        weights = (2, 1, 6, 2) if self.kind in ("radical", "saturate") else (6, 2, 1, 1)
        generators = self.random.choices((self.forms, self.minors, self.powers, self.monomials), weights)[0]()
        if self.chance(0.05):
            generators += [{}, generators[0]]
        return generators

    def affine(self) -> list[Poly]:
        self.size = min(self.size, 4)
        degrees = [self.random.randint(1, 2 if self.size > 3 else 3) for _ in range(self.random.randint(1, self.size))]
        return [
            polynomial.collect(
                term for part in range(top + 1) if part == top or self.chance(0.6) for term in self.form(part).items()
            )
            for top in degrees
        ]

    def chart(self) -> list[Poly]:
        """Affine generators. Most are a homogeneous ideal with a variable set to 1, which keeps its components."""
        if self.chance(0.25):
            return self.affine()
        generators = self.ideal()
        self.size -= 1
        images: list[Poly] = [{(index,) if index < self.size else (): 1} for index in range(self.size + 1)]
        return [polynomial.substitute(poly, images) for poly in generators]

    def divisor(self) -> Poly:
        """A generator of an ideal to saturate by."""
        form = self.form(self.random.randint(1, 2), self.random.randint(1, 2))
        return form | {(): self.number()} if self.is_affine and self.chance(0.6) else form

    def point(self) -> list[int]:
        """A coordinate point, a point with zeros, or a general one."""
        support = self.random.choice((1, 2, self.random.randint(1, self.size), self.size, self.size))
        chosen = self.random.sample(range(self.size), support)
        return [self.number() if index in chosen else 0 for index in range(self.size)]

    def centres(self, count: int) -> list[list[int]]:
        while True:
            points = [self.point() for _ in range(count)]
            try:
                echelon(points, self.characteristic)
            except DependentCentres:
                continue
            return points

    def through(self, poly: Poly, point: list[int]) -> Poly:
        """Changes one coefficient of a form, so that it vanishes at the point."""
        index = next(index for index, value in enumerate(point) if value)
        power = (index,) * max(map(len, poly), default=0)
        scaled = polynomial.product([poly, {(): point[index] ** len(power)}])
        return polynomial.collect([*scaled.items(), (power, -polynomial.evaluate(poly, point))])

    def rescaled(self, point: list[int]) -> Point:
        denominator = self.number() if self.chance(0.2) else 1
        return [Fraction(value, denominator) for value in point]

    def with_syzygies(self) -> list[Poly]:
        """Often many sparse forms in more variables, whose tables have terms that could cancel."""
        if self.chance(0.4):
            return self.ideal()
        self.size, self.height = self.random.randint(4, 8), min(self.height, 99 if self.chance(0.8) else 10**12)
        terms, count = self.random.choice((1, 2, 2, 3)), self.random.randint(3, 9)
        return [self.form(self.random.choice((2, 2, 2, 3, 3, 4)), self.random.randint(1, terms)) for _ in range(count)]

    def minimal(self) -> Problem:
        """`--minimal` on the input itself, or on the answer of another command."""
        if self.chance(0.5):
            generators = self.with_syzygies()
            return Problem("gb", self.size, self.characteristic, generators, minimal=True)
        other = random_problem(
            self.random.randrange(10**9), self.random.choice(("project", "project", "pei", "secant"))
        )
        return dataclasses.replace(other, minimal=True)

    def problem(self) -> Problem:
        kind = self.kind
        if kind == "betti":
            generators = self.with_syzygies()
            return Problem(kind, self.size, self.characteristic, generators)
        if kind == "minimal":
            return self.minimal()
        if kind == "gb":
            generators = self.affine() if self.chance(0.5) else self.ideal()
            order = self.random.choice(("grevlex", "lex", f"elim:{self.random.randint(1, self.size - 1)}"))
            return Problem(kind, self.size, self.characteristic, generators, order=order)
        generators = self.chart() if self.is_affine else self.ideal()
        if kind in ("pei", "project"):
            # The image of a scheme of high degree in a large space is too large for a quick comparison.
            while self.size > 4 and any(len(monomial) > 3 for poly in generators for monomial in poly):
                generators = self.ideal()
            points = self.centres(1 if self.chance(0.55) else self.random.randint(1, self.size - 1))
            if self.chance(0.3):
                point = self.random.choice(points)
                generators = [self.through(poly, point) for poly in generators]
            return Problem(kind, self.size, self.characteristic, generators, [self.rescaled(p) for p in points])
        if kind == "secant":
            while True:
                point = self.point()
                if not all(self.is_zero(polynomial.evaluate(poly, point)) for poly in generators):
                    break
                generators = self.ideal()
            k = self.random.randint(1, 3) if self.chance(0.3) else None
            return Problem(kind, self.size, self.characteristic, generators, [self.rescaled(point)], k=k)
        by = None
        if kind == "saturate" and (self.is_affine or self.chance(0.6)):
            by = [self.divisor() for _ in range(self.random.randint(1, 3))]
        if kind == "saturate" and self.chance(0.5):
            # Most ideals are saturated, so give this one something to lose.
            factors = by or [{(index,): 1} for index in range(self.size)]
            last, exponent = generators.pop(), self.random.randint(1, 3)
            generators += [polynomial.product([last, *[factor] * exponent]) for factor in factors]
        return Problem(kind, self.size, self.characteristic, generators, by=by)


def random_problem(seed: int, kind: str) -> Problem:
    """The same seed and kind always give the same problem."""
    return Maker(seed, kind).problem()
