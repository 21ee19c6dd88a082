"""Writes scripts from templates, and keeps a rough account of their names so that most are valid.

In a template, `<poly>` is an expression of that kind, `<old:poly>` a name that holds one, `<new:poly>` a name that
is about to, `<same>` the last of those two again, `<var>` a variable of the `<current>` ring, and
`<unique>` a number that makes a name new.
"""

import random
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

HOLE = re.compile(r"<(\w+)(?::(\w+))?>")
DEPTH = 2


@dataclass(frozen=True)
class Script:
    """The system stops reading at `tail`. `ideal` is the name to ask for."""

    body: str
    tail: str
    ideal: str


@dataclass(frozen=True)
class Language:
    """Each kind has templates that end the recursion, and others. The first of `understood` makes an ideal."""

    kinds: Mapping[str, tuple[Sequence[str], Sequence[str]]]
    # The usual names for each kind.
    names: Mapping[str, Sequence[str]]
    # Each ring's list of variables, with the spellings of those.
    variables: Sequence[tuple[str, Sequence[str]]]
    # Statements that declare a ring in `<variables>`, and those that return to `<old:ring>`.
    rings: Sequence[str]
    returns: Sequence[str]
    understood: Sequence[str]
    passed: Sequence[str]
    separators: Sequence[str]
    tails: Sequence[str]
    # Whether the names of polynomials, ideals and matrices belong to their ring.
    scoped: bool


class NoSuchNameError(Exception):
    """A template asks for a name of a kind that there is none of."""


class Writer:
    def __init__(self, language: Language, seed: int) -> None:
        self.language, self.rng = language, random.Random(seed)
        # The kind of each name, by the ring that it belongs to; "" stands for none.
        self.kinds: dict[str, dict[str, str]] = {"": {}}
        self.spellings: dict[str, Sequence[str]] = {}
        self.ring, self.listed, self.same = "", "", ""
        self.made: list[tuple[str, str]] = []

    def holders(self, kind: str) -> list[str]:
        homes = ["", self.ring] if self.rng.random() < 0.97 else list(self.kinds)
        return [name for home in homes for name, held in self.kinds[home].items() if held == kind]

    def fresh(self, kind: str) -> str:
        if kind != "ring" and self.rng.random() < 0.02:
            return self.rng.choice(self.rng.choice(list(self.language.names.values())))
        return self.rng.choice(self.language.names[kind])

    def hole(self, word: str, kind: str | None, depth: int) -> str:
        if word == "new" and kind:
            self.same = self.fresh(kind)
            self.made.append((self.same, kind))
        elif word == "old" and kind:
            if not (holders := self.holders(kind)):
                raise NoSuchNameError
            self.same = self.rng.choice(holders)
        elif word == "var":
            return self.rng.choice(self.spellings[self.ring])
        elif word == "unique":
            return str(self.rng.randrange(10**9))
        elif word in ("variables", "current"):
            return self.listed if word == "variables" else self.ring
        elif word != "same":
            return self.expression(word, depth)
        return self.same

    def expression(self, kind: str, depth: int) -> str:
        values = ["int", "number", "poly", "ideal", "matrix"]
        if kind in values and self.rng.random() < 0.015:
            kind = self.rng.choice(values)
        if (holders := self.holders(kind)) and self.rng.random() < 0.4:
            return self.rng.choice(holders)
        leaves, others = self.language.kinds[kind]
        is_leaf = not others or depth >= DEPTH or self.rng.random() < 0.3
        return self.expand(self.rng.choice(leaves if is_leaf else others), depth + 1)

    def expand(self, template: str, depth: int = 0) -> str:
        return HOLE.sub(lambda hole: self.hole(hole[1], hole[2], depth), template)

    def statement(self, templates: Sequence[str]) -> str:
        while True:
            self.made = []
            try:
                text = self.expand(self.rng.choice(templates))
            except NoSuchNameError:
                continue
            for name, kind in self.made:
                free = kind in ("int", "bigint", "ring", "other", "function")
                for home in ["", self.ring] if self.language.scoped else self.kinds:
                    self.kinds[home].pop(name, None)
                self.kinds["" if free else self.ring][name] = kind
            return text

    def new_ring(self) -> str:
        self.listed, spellings = self.rng.choice(self.language.variables)
        text = self.statement(self.language.rings)
        self.ring = next(name for name, kind in self.made if kind == "ring")
        self.kinds[self.ring], self.spellings[self.ring] = {}, spellings
        return text

    def old_ring(self) -> str:
        if not (rings := [name for name, kind in self.kinds[""].items() if kind == "ring" and name in self.spellings]):
            return self.new_ring()
        self.ring = self.rng.choice(rings)
        return self.expand(self.rng.choice(self.language.returns).replace("<old:ring>", self.ring))

    def script(self) -> Script:
        language, rng = self.language, self.rng
        statements = [self.new_ring()]
        for _ in range(rng.randint(1, 8)):
            roll = rng.random()
            if roll < 0.14:
                statements.append(self.new_ring() if roll < 0.08 else self.old_ring())
            else:
                statements.append(self.statement(language.passed if roll < 0.36 else language.understood))
        if rng.random() < 0.5 or not self.holders("ideal"):
            statements.append(self.statement(language.understood[:1]))
            statements += [self.statement(language.passed) for _ in range(rng.randint(0, 2))]
        body = "".join(text + self.expand(rng.choice(language.separators)) for text in statements)
        ideals = [name for names in self.kinds.values() for name, kind in names.items() if kind == "ideal"]
        return Script(body + "\n", rng.choice(language.tails), rng.choice(ideals[-2:] or ["I"]))
