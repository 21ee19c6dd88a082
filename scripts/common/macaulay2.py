"""Macaulay2 scripts that solve a problem and write a listing, as `claims.of_listing` reads it."""

from collections.abc import Sequence

from common import polynomial
from common.polynomial import Poly
from common.problem import Problem
from common.projection import Projection
from common.singular import LISTING

COMMAND = ["M2", "--script"]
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

METHODS = {
    "image": ("kernel", "hilbert"),
    "join": ("eliminate", "hilbert"),
    "multiple": ("minors", "annihilator"),
    "betti": ("res",),
    "components": ("minimalPrimes",),
}

BETTI = """
B = {table};
entry' = (i, j) -> toString(if B#?(i, {{i + j}}, i + j) then B#(i, {{i + j}}, i + j) else 0);
row' = j -> demark(",", apply(1 + pdim B, i -> entry'(i, j)));
out << "betti = " << demark(";", apply(1 + regularity B, row')) << endl;
"""

MULTIPLE = """
M = prune pushForward(map(E, S, {{{target}}}), comodule J);
for k from {first} to {last} do (
  K := radical {support};
  if dim K <= 0 then break;
  emit("K" | toString k, gens gb K));
"""

SUPPORTS = {"minors": "fittingIdeal(k - 1, M)", "annihilator": "annihilator exteriorPower(k, M)"}


def ring(name: str, problem: Problem, variables: Sequence[str], blocks: Sequence[int]) -> str:
    field = f"ZZ/{problem.characteristic}" if problem.characteristic else "QQ"
    order = "Lex" if max(blocks) == 1 else f"{{{','.join(map(str, blocks))}}}"
    return f"{name} = {field}[{','.join(variables)}, MonomialOrder => {order}];"


def ideal(polys: Sequence[Poly], variables: Sequence[str], home: str = "R") -> str:
    def grouped(poly: Poly) -> str:
        terms = list(poly.items())
        groups = [dict(terms[start : start + GROUP]) for start in range(0, len(terms), GROUP)]
        return "+".join(f"({polynomial.write(group, variables)})" for group in groups) or "0"

    return f"ideal matrix({home}, " + "{{" + (",\n".join(map(grouped, polys)) or "0") + "}})"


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


def eliminated(problem: Problem, method: str) -> list[str]:
    """The statements for `image` and `join`."""
    graph = problem.graph()
    kept = graph.variables[graph.count :]
    lines = [ring("S", problem, kept, [len(kept)])]
    if method == "kernel":
        lines.append(f"F = gens {ideal(problem.forms, problem.variables)};")
        return [*lines, 'Q = R / I; emit("ideal", gens gb kernel map(Q, S, sub(F, Q)));']
    variables, weights = ",".join(graph.variables), ",".join(map(str, graph.weights))
    base = f"(coefficientRing R)[{variables}, Degrees => {{{weights}}}"
    lines += [f"D = {base}];", f"J = {ideal(graph.generators, graph.variables, 'D')};"]
    if method == "eliminate":
        return [*lines, f'emit("ideal", gens gb sub(eliminate(take(gens D, {graph.count}), J), S));']
    lines.append(f"E = {base}, MonomialOrder => Eliminate {graph.count}];")
    lines.append("G = selectInSubring(1, gens gb(sub(J, E), Hilbert => poincare J));")
    return [*lines, 'emit("ideal", gens gb sub(G, S));']


def multiple(problem: Problem, method: str) -> list[str]:
    """The fibre has length at least k on the support of the k-th exterior power of R/I."""
    projection = Projection(problem)
    first, last = (1, "numgens M") if problem.k is None else (problem.k, str(problem.k))
    return [
        ring("S", problem, projection.target, [len(projection.target)]),
        ring("E", problem, projection.variables, [len(projection.variables)]),
        f"J = (map(E, R, {{{polynomial.write_all(projection.images(), projection.variables)}}})) I;",
        MULTIPLE.format(target=",".join(projection.target), first=first, last=last, support=SUPPORTS[method]),
    ]


def script(problem: Problem, method: str = "gb") -> str:
    """For `gb`, `radical`, the commands with centres, and those that have `METHODS`."""
    lines = [
        PRELUDE,
        ring("R", problem, problem.variables, problem.blocks()),
        f"I = {ideal(problem.generators, problem.variables)};",
    ]
    if problem.command in ("image", "join"):
        lines += eliminated(problem, method)
    elif problem.command == "multiple":
        lines += multiple(problem, method)
    elif problem.command == "betti":
        lines.append(BETTI.format(table="minimalBetti I" if method == "minimalBetti" else "betti res I"))
    elif problem.command == "components":
        lines.append('found = minimalPrimes I; scan(#found, k -> emit("prime" | toString k, gens gb found#k));')
    elif problem.centres:
        lines += projected(problem)
    else:
        lines.append(f'emit("ideal", gens gb {"radical I" if problem.command == "radical" else "I"});')
    return "\n".join([*lines, 'out << "finished = 1" << endl << close;\n'])
