"""Macaulay2 scripts that solve a problem and write a listing, as `claims.of_listing` reads it."""

from collections.abc import Sequence

from common import polynomial
from common.polynomial import Poly
from common.problem import Problem
from common.projection import Projection
from common.singular import LISTING

# Terms in a bracket. Macaulay2 takes quadratic time to read a flat sum.
GROUP = 32

PRELUDE = f"""
out = openOut "{LISTING}";
emit = (key, G) -> (out << key << ":" << endl; scan(flatten entries G, g -> out << toString g << endl));
"""

# Leaves the bases of K_0, K_1, ... in the list `chain`.
CHAIN = """
power' = g -> (first exponents leadMonomial g)#{t};
elements' = flatten entries G;
found = {{}};
chain = for k from 0 to max prepend(0, power' \\ elements') list (
  found = found | apply(select(elements', g -> power' g == k), g -> down contract(E_{t}^k, g));
  gens forceGB map(S^1, , matrix(S, {{found}})));
"""

SECANTS = """
back = map(R, S, {{{forms}}});
for k from 1 to #chain - 1 do if {wanted} then (
  C := back radical ideal chain#(k - 1);
  emit("cone" | toString k, gens gb C);
  emit("locus" | toString k, gens gb saturate(I + C)));
"""


def ring(name: str, problem: Problem, variables: Sequence[str], blocks: Sequence[int]) -> str:
    field = f"ZZ/{problem.characteristic}" if problem.characteristic else "QQ"
    order = "Lex" if max(blocks) == 1 else f"{{{','.join(map(str, blocks))}}}"
    return f"{name} = {field}[{','.join(variables)}, MonomialOrder => {order}];"


def ideal(polys: Sequence[Poly], variables: Sequence[str]) -> str:
    def grouped(poly: Poly) -> str:
        terms = list(poly.items())
        groups = [dict(terms[start : start + GROUP]) for start in range(0, len(terms), GROUP)]
        return "+".join(f"({polynomial.write(group, variables)})" for group in groups) or "0"

    return "ideal matrix(R, {{" + (",\n".join(map(grouped, polys)) or "0") + "}})"


def projected(problem: Problem) -> list[str]:
    """The statements for `pei`, `project` and `secant`: a Hilbert-driven basis in a block order."""
    projection = Projection(problem)
    lines = [
        ring("S", problem, projection.target, [len(projection.target)]),
        ring("E", problem, projection.variables, projection.blocks),
        f"J = (map(E, R, {{{polynomial.write_all(projection.images(), projection.variables)}}})) I;",
        "G = gens gb(J, Hilbert => poincare I);",
        f"down = map(S, E, toList({len(problem.centres)} : 0_S) | gens S);",
    ]
    if projection.dropped:
        lines.append("G = selectInSubring(1, G);")
    if problem.command == "project":
        return [*lines, 'emit("K0", down G);']
    lines.append(CHAIN.format(t=projection.dropped))
    if problem.command == "pei":
        return [*lines, 'scan(#chain, k -> emit("K" | toString k, chain#k));']
    wanted = "true" if problem.k is None else f"k == {problem.k}"
    return [*lines, SECANTS.format(forms=",".join(projection.forms()), wanted=wanted)]


def script(problem: Problem) -> str:
    """For `gb`, `radical` and the commands with centres."""
    lines = [
        PRELUDE,
        ring("R", problem, problem.variables, problem.blocks()),
        f"I = {ideal(problem.generators, problem.variables)};",
    ]
    if problem.centres:
        lines += projected(problem)
    else:
        lines.append(f'emit("ideal", gens gb {"radical I" if problem.command == "radical" else "I"});')
    return "\n".join([*lines, 'out << "finished = 1" << endl << close;\n'])
