"""Seeded random problems of many kinds, sized so that Singular takes up to about a second on most."""

import itertools
import math
from dataclasses import dataclass

from common import polynomial
from common.polynomial import Monomial, Poly
from common.problem import Problem
from comparison.problems import Maker

COMMANDS = {"gb": 10, "radical": 3, "saturate": 2, "pei": 1.5, "project": 1.5, "secant": 1.5, "hilbert": 0.5}
FAMILIES = {"sparse": 7, "dense": 4, "binomial": 1.5, "triangular": 1.5, "products": 1.5, "minors": 1, "falling": 1.5}

# What Singular can afford, by task: the total `weight` of sparse generators, and the `dense_work` of dense ones.
BUDGETS = {
    "grevlex": (8.0, 14.5),
    "hilbert": (7.0, 14.5),
    "saturate": (5.2, 11.5),
    "elim": (5.0, 13.5),
    "lex": (4.5, 13.0),
    "pei": (4.5, 13.5),
    "project": (4.5, 13.5),
    "radical": (3.7, 9.0),
    "secant": (2.6, 9.0),
}
ELIMINATING = ("elim", "lex", "pei", "project", "secant")


@dataclass(frozen=True)
class Draw:
    """`kind` names the task and the family of the generators. `traits` are those and the other choices."""

    seed: int
    problem: Problem
    kind: str
    traits: tuple[str, ...]


def weight(poly: Poly) -> float:
    """A rough measure, found by trial, of what a sparse generator adds to the logarithm of Singular's time."""
    degree = max(map(len, poly), default=0)
    return math.sqrt(math.log(max(degree, 1.2))) * math.log(max(len(poly), 2) - 0.6)


class Drawer(Maker):
    """The random choices of one problem. Generators are added until they fill a budget."""

    def __init__(self, seed: int, effort: float, kind: str | None = None) -> None:
        super().__init__(seed, "draw")
        self.seed, self.kind, self.family = seed, kind or self.pick(COMMANDS), self.pick(FAMILIES)
        self.task = self.pick({"grevlex": 2, "lex": 1, "elim": 1}) if self.kind == "gb" else self.kind
        self.homogeneous = self.kind not in ("gb", "radical", "saturate") or self.chance(0.4)
        self.high, self.long = self.chance(0.35), self.chance(0.2)
        self.height = 10 ** self.random.choice((6, 12, 30)) if self.long else self.random.choice((1, 3, 9, 99))
        large = 2**29 - 3 if self.kind in ("radical", "secant") else 2**31 - 1
        self.characteristic = self.random.choice((32003, large)) if self.chance(0.15) and not self.long else 0
        self.size = self.random.randint(*self.random.choice(((2, 4), (4, 7), (4, 7), (7, 12), (7, 12), (13, 30))))
        self.size = max(self.size, 2 + self.homogeneous)
        self.effort = effort * self.random.uniform(0.65, 1) * (0.85 if self.long else 1)

    def pick(self, weights: dict[str, float]) -> str:
        return self.random.choices(list(weights), list(weights.values()))[0]

    def degree(self) -> int:
        if not self.high:
            return self.random.randint(2, 3)
        return self.random.randint(4, 6 if self.task in ELIMINATING and self.size > 3 else max(10, 60 // self.size))

    def poly(self, degree: int, terms: int, among: int | None = None) -> Poly:
        """At most so many terms, in the last `among` variables."""
        variables = range(self.size - (among or self.size), self.size)

        def monomial(top: bool) -> Monomial:
            length = degree if top or self.homogeneous else max(self.random.randint(0, degree) for _ in range(2))
            return tuple(sorted(self.random.choices(variables, k=length)))

        return {monomial(term == 0): self.number() for term in range(terms)}

    def budget(self) -> float:
        return BUDGETS[self.task][0] * self.effort * (1 if self.homogeneous else 0.88)

    def short(self) -> Poly:
        """Three terms, or a few more if the budget holds two such generators."""
        poly = self.poly(self.degree(), self.random.choice((3, 3, 3, 4, 4, 5, 6)))
        while len(poly) > 3 and 2 * weight(poly) > self.budget():
            poly.popitem()
        return poly

    def fill(self, candidates: list[Poly], share: float = 1) -> list[Poly]:
        """The first two candidates, and as many of the next as the budget holds."""
        totals = itertools.accumulate(map(weight, candidates))
        return candidates[: max(2, sum(total <= share * self.budget() for total in totals))]

    def sparse(self) -> list[Poly]:
        return self.fill([self.short() for _ in range(self.size + self.chance(0.2))])

    def binomial(self) -> list[Poly]:
        return self.fill([self.poly(self.degree(), 2) for _ in range(self.size + 2)], 0.7)

    def triangular(self) -> list[Poly]:
        """Each equation is linear in a new variable, as in a geometric construction."""
        candidates = []
        for among in range(max(1, self.size // 3), self.size):
            degree = self.degree()
            lead = polynomial.product([{(self.size - among - 1,): 1}, self.poly(degree - 1, 2, among)])
            candidates.append(lead | self.poly(degree, self.random.randint(1, 3), among))
        return self.fill(candidates)

    def products(self) -> list[Poly]:
        """Generators that share factors, some of them repeated."""
        factors = [self.poly(self.random.randint(1, 2 + self.high), self.random.randint(2, 3)) for _ in range(6)]
        count = 3 if self.high else 2
        return self.fill([polynomial.product(self.random.choices(factors, k=count)) for _ in range(self.size)], 1.3)

    def minors(self) -> list[Poly]:
        """Some 2x2 minors of a matrix with sparse entries."""
        degree = 2 if self.high else 1
        matrix = [[self.poly(degree, self.random.randint(1, 2)) for _ in range(5)] for _ in range(2 + self.chance(0.5))]
        candidates = [
            polynomial.collect([*polynomial.product([a, d]).items(), *polynomial.product([b, c, {(): -1}]).items()])
            for top, bottom in itertools.combinations(matrix, 2)
            for (a, b), (c, d) in itertools.combinations(zip(top, bottom, strict=True), 2)
        ]
        return self.fill(candidates, 1.4)

    def falling(self) -> list[Poly]:
        """Sparse generators and a combination of two, disturbed. In affine input its leading terms cancel."""
        generators = self.fill(self.sparse(), 0.8)
        first, second = self.random.sample(generators, 2)
        degrees = [max(map(len, poly)) for poly in (first, second)]
        top = max(degrees) + self.chance(0.5)
        multiples = [
            polynomial.product([poly, self.poly(top - degree, 1)])
            for poly, degree in zip((first, second), degrees, strict=True)
        ]
        rest = self.poly(top if self.homogeneous else self.random.randint(0, 2), self.random.randint(1, 2))
        return [*generators, polynomial.collect(term for poly in (*multiples, rest) for term in poly.items())]

    def dense_work(self, size: int, degrees: list[int]) -> float:
        """The logarithm of an estimate for general forms, from the terms and the digits of their basis."""
        free = size - self.homogeneous
        bezout = math.prod(sorted(degrees)[:free])
        dimension = max(0, free - len(degrees))
        eliminating = self.task in ELIMINATING
        reach = bezout if eliminating else (sum(degrees) - len(degrees)) // 2 + 1
        terms = bezout * math.comb(reach + dimension, dimension)
        digits = 3 if self.characteristic else bezout ** (1.3 if eliminating else 0.8) * math.log10(30 * self.height)
        return math.log(bezout * terms * digits)

    def dense(self) -> list[Poly]:
        """The hardest of some shapes that fit the budget."""
        budget = BUDGETS[self.task][1] + 6 * (self.effort - 1)
        shapes = [(2 + self.homogeneous, [2, 2])]
        for _ in range(40):
            size = self.random.randint(2 + self.homogeneous, self.size)
            degrees = [self.degree() for _ in range(self.random.randint(2, min(size, 7)))]
            if math.comb(size + max(degrees), size) <= 2000 and self.dense_work(size, degrees) <= budget:
                shapes.append((size, degrees))
        self.size, degrees = max(shapes, key=lambda shape: self.dense_work(*shape))
        self.high = max(degrees) > 3
        return [
            {
                monomial: self.number()
                for part in range(degree if self.homogeneous else 0, degree + 1)
                for monomial in itertools.combinations_with_replacement(range(self.size), part)
            }
            for degree in degrees
        ]

    def point(self) -> list[int]:
        """Small coordinates. Few are not zero in a large space, where a general centre would make the input dense."""
        support = self.size if self.size <= 5 and self.chance(0.6) else self.random.randint(1, min(3, self.size))
        chosen = self.random.sample(range(self.size), support)
        return [self.random.choice((-1, 1)) * self.random.randint(1, 9) * (i in chosen) for i in range(self.size)]

    def ideal(self) -> list[Poly]:
        families = self.sparse, self.dense, self.binomial, self.triangular, self.products, self.minors, self.falling
        if self.family in ("triangular", "falling"):
            self.size = max(self.size, 3)
        return next(family for family in families if family.__name__ == self.family)()

    def problem(self) -> Problem:
        generators = self.ideal()
        order, centres, by = "grevlex", [], None
        if self.task in ("lex", "elim"):
            order = "lex" if self.task == "lex" else f"elim:{self.random.randint(1, max(1, self.size // 2))}"
        elif self.kind in ("pei", "project"):
            centres = self.centres(1 if self.chance(0.6) else self.random.randint(1, min(3, self.size - 2)))
        elif self.kind == "secant":
            centres = [self.point()]
            if all(self.is_zero(polynomial.evaluate(poly, centres[0])) for poly in generators):
                # One more term takes the scheme off the centre.
                index = next(index for index, value in enumerate(centres[0]) if value)
                power = (index,) * max(map(len, generators[0]), default=2)
                generators[0] = polynomial.collect([*generators[0].items(), (power, 1)])
        elif self.kind == "saturate" and (not self.homogeneous or self.chance(0.7)):
            count = self.random.randint(1, 2)
            by = [self.poly(self.random.randint(1, 2), self.random.randint(1, 2)) for _ in range(count)]
        return Problem(self.kind, self.size, self.characteristic, generators, centres, order, by)

    def draw(self) -> Draw:
        problem = self.problem()
        task = f"gb-{self.task}" if self.kind == "gb" else self.task
        kind = task, self.family, "homogeneous" if problem.is_homogeneous() else "affine"
        size = next(f"{low}-{top}" for low, top in ((2, 4), (5, 8), (9, 15), (16, 30)) if self.size <= top)
        others = (
            "high-degree" if self.high else "low-degree",
            "long-coefficients" if self.long else "short-coefficients",
            f"{size}-variables",
            "prime-field" if self.characteristic else "rationals",
        )
        return Draw(self.seed, problem, " ".join(kind), (*kind, *others))


def draw(seed: int, effort: float) -> Draw:
    """The same arguments always give the same problem. `effort` scales the budgets."""
    return Drawer(seed, effort).draw()
