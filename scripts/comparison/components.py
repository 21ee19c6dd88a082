"""Seeded random problems for `components`, and a check of the points in an answer, which the peers do not give."""

import dataclasses
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from common import polynomial
from common.polynomial import Poly
from common.problem import Problem
from comparison.draws import Drawer
from comparison.problems import Maker

KINDS = ("components",)

# Exact coordinates over Q are checked modulo this prime.
MODULUS = 2**61 - 1
# Python's arithmetic is too slow for the coordinates of more points.
MOST_POINTS = 40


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


def product_modulo(a: Sequence[int], b: Sequence[int], modulus: Sequence[int], prime: int) -> list[int]:
    """The product of two polynomials modulo a third and a prime. Their constant terms come first."""
    degree, sums = len(modulus) - 1, [0] * (len(a) + len(b) + len(modulus))
    for (i, x), (j, y) in itertools.product(enumerate(a), enumerate(b)):
        sums[i + j] += x * y
    inverse = pow(modulus[-1], -1, prime)
    for top in reversed(range(degree, len(a) + len(b))):
        factor = sums[top] * inverse % prime
        for i, c in enumerate(modulus):
            sums[top - degree + i] -= factor * c
    return [c % prime for c in sums[:degree]]


def exact_faults(prime: Mapping[str, Any], generators: Sequence[Poly], modulus: int) -> Iterator[str]:
    def in_t(text: str) -> list[int]:
        poly = polynomial.read(text, ["t"])
        return [poly.get((0,) * power, 0) % modulus for power in range(1 + max(map(len, poly), default=0))]

    minimal, denominator = in_t(prime["minimal_polynomial"]), in_t(prime["denominator"])
    coordinates = [in_t(text) for text in prime["coordinates"]]
    if len(minimal) - 1 != prime["degree"] or not any(denominator):
        yield "the field or the denominator is wrong"
    for poly in generators:
        total, degree = [0] * (len(minimal) - 1), max(map(len, poly))
        for monomial, c in poly.items():
            value = [c]
            for factor in [*(coordinates[index] for index in monomial), *[denominator] * (degree - len(monomial))]:
                value = product_modulo(value, factor, minimal, modulus)
            total = [(x + y) % modulus for x, y in zip(total, value, strict=True)]
        if any(total):
            yield "a generator does not vanish at the exact coordinates"


def decimal_faults(prime: Mapping[str, Any], generators: Sequence[Poly]) -> Iterator[str]:
    points = [[complex(float(re), float(im)) for re, im in point] for point in prime["approximations"]]
    if len(points) != prime["degree"] or any(c.imag for point in points[: prime["real_points"]] for c in point):
        yield "the number of points, or of real ones, is wrong"
    for point, poly in itertools.product(points, generators):
        if any(c and not 1e-20 < abs(c) < 1e20 for c in point) or max(map(len, poly)) > 12:
            continue
        largest = max(map(abs, poly.values()))
        terms = [c / largest * math.prod(point[index] for index in monomial) for monomial, c in poly.items()]
        if abs(sum(terms)) > 1e-12 * sum(map(abs, terms)):
            yield f"a generator does not vanish at {point}"


def faults(answer: Mapping[str, Any]) -> list[str]:
    """What is wrong with the order of the components of an answer, or with their points."""
    primes, characteristic, found = answer.get("components", []), answer["characteristic"], []
    sizes = [(-prime["dimension"], prime["degree"]) for prime in primes]
    if sizes != sorted(sizes):
        found.append("the components are out of order")
    for prime in (prime for prime in primes if prime["dimension"] == 0 and prime["degree"] <= MOST_POINTS):
        generators = [polynomial.read(text, answer["variables"]) for text in prime["generators"]]
        if prime["degree"] > 1:
            found += exact_faults(prime, generators, characteristic or MODULUS)
            found += [] if characteristic else decimal_faults(prime, generators)
            continue
        point = [Fraction(text) for text in prime["point"].split(",")]
        for poly in generators:
            value = sum(c * math.prod(point[index] for index in monomial) for monomial, c in poly.items())
            if (value % characteristic if characteristic else value) or not (answer["affine"] or any(point)):
                found.append(f"{prime['point']} is not the point of its component")
    return found
