"""Singular's statements for images, joins, multiple loci, inner secants and lines. `singular.script` has the rest.

They begin in the ring R with the ideal I. A `method` is one of `METHODS`, whose first is the plainest.
"""

from collections.abc import Sequence

from common import polynomial
from common.problem import Problem, names
from common.projection import Projection

METHODS = {
    "image": ("eliminate", "hilbert", "modStd"),
    "join": ("eliminate", "hilbert", "modStd"),
    "multiple": ("minors", "annihilator"),
}

# The basis G of J in the ring E, whose first variables are eliminated. J is homogeneous for the weights w.
ELIMINATIONS = {
    "eliminate": "ideal G = eliminate(J, {product});",
    "hilbert": "{grevlex} ideal J = imap(E, J); intvec series = hilb(std(J), 1, w); setring E; kill D;"
    " ideal G = nselect(std(J, series, w), 1..{count});",
    "modStd": "ideal G = nselect(modStd(J, 1), 1..{count});",
}

# R/I as a module over the target ring S, with the presentation M.
MODULE = """
ideal J = std(change(I));
ideal B = kbase(std(J + ideal({target})));
module relations = nselect(std(modulo(B, J)), 1..{dropped});
int count = size(B);
setring S;
module M = imap(E, relations);
attrib(M, "rank", count);
M = prune(M);
count = nrows(M);
ideal K;
for (k = {first}; k <= {last} && k <= count; k++) {{
  {support}
  K = reducedBasis(radical(K));
  if (dim(K) <= 0) {{ break; }}
  emit("K" + string(k), K);
}}
"""

SUPPORTS = {
    "minors": "K = 0; if (count - k + 1 <= ncols(M)) { K = minor(M, count - k + 1); }",
    "annihilator": "K = quotient(exteriorRelations(M, k), freemodule(int(binomial(count, k))));",
}

# The relations of the k-th exterior power of a cokernel: each relation times each product of k - 1 generators.
EXTERIOR = """
proc exteriorRelations(module M, int k) {
  if (k == 1) { return(M); }
  int count = nrows(M);
  int i;
  def home = basering;
  ring W = 2, (e(1..count)), lp;
  ideal squares;
  for (i = 1; i <= count; i++) { squares[i] = e(i)^2; }
  attrib(squares, "isSB", 1);
  ideal lower = kbase(squares, k - 1);
  ideal upper = kbase(squares, k);
  intmat place[ncols(lower)][count]; int j; int u; int before;
  for (j = 1; j <= ncols(lower); j++) {
    before = 0;
    for (i = 1; i <= count; i++) {
      if (leadexp(lower[j])[i] > 0) { before++; }
      for (u = 1; u <= ncols(upper); u++) { if (upper[u] == lower[j] * e(i)) { place[j, i] = u * (-1)^before; } }
    }
  }
  setring home;
  module result;
  for (j = 1; j <= nrows(place); j++) {
    matrix times[int(binomial(count, k))][count];
    for (i = 1; i <= count; i++) {
      if (place[j, i] > 0) { times[place[j, i], i] = 1; }
      if (place[j, i] < 0) { times[-place[j, i], i] = -1; }
    }
    result = result, module(times * matrix(M));
    kill times;
  }
  return(result);
}
"""

INNER = """
ideal K; ideal T = chain[last];
ideal all = maxideal(1);
setring R; ideal P = back(all);
for (k = 2; k <= last; k++) {{
  setring S; K = std(saturation(chain[k - 1], T)[1]);
  if (dim(K) <= 0) {{ break; }}
  if ({wanted}) {{
    K = radical(K);
    setring R; ideal C = reducedBasis(back(K));
    emit("cone" + string(k), C);
    emit("locus" + string(k), reducedBasis(saturation(I + C, P)[1]));
    kill C;
  }}
}}
"""


def ring(name: str, problem: Problem, variables: Sequence[str], order: str) -> str:
    return f"ring {name} = {problem.characteristic},({','.join(variables)}),({order}); short = 0;"


def eliminated(problem: Problem, method: str) -> list[str]:
    """`image` and `join`, as one elimination."""
    graph = problem.graph()
    count, kept = graph.count, graph.variables[graph.count :]
    weights = ",".join(map(str, graph.weights))
    order = f"dp({count}),dp({len(kept)})"
    text = polynomial.write_all(graph.generators, graph.variables)
    lines = [f"intvec w = {weights};", ring("E", problem, graph.variables, order), f"ideal J = {text};"]
    grevlex = ring("D", problem, graph.variables, f"wp({weights})")
    lines.append(ELIMINATIONS[method].format(product="*".join(graph.variables[:count]), count=count, grevlex=grevlex))
    lines += [ring("S", problem, kept, "dp"), "ideal K = reducedBasis(imap(E, G));"]
    if problem.up_to is not None:
        lines.append(f"for (k = 1; k <= ncols(K); k++) {{ if (deg(K[k]) > {problem.up_to}) {{ K[k] = 0; }} }}")
        lines.append("K = reducedBasis(K + ideal(0));")
    return [*lines, 'emit("ideal", K);']


def changed(problem: Problem, order: str) -> list[str]:
    projection = Projection(problem)
    return [
        ring("S", problem, projection.target, "dp"),
        ring("E", problem, projection.variables, order),
        f"map change = R, {polynomial.write_all(projection.images(), projection.variables)};",
    ]


def multiple(problem: Problem, method: str) -> list[str]:
    """The fibre has length at least k on the support of the k-th exterior power of R/I."""
    dropped, target = len(problem.centres), names("y", problem.size - len(problem.centres))
    first, last = (1, "count") if problem.k is None else (problem.k, str(problem.k))
    body = MODULE.format(target=",".join(target), dropped=dropped, first=first, last=last, support=SUPPORTS[method])
    return [EXTERIOR, *changed(problem, f"dp({dropped}),dp({len(target)}),C"), body]


def lines_through(problem: Problem) -> list[str]:
    """A line through the centre lies in Z if every coefficient of every generator along it vanishes."""
    return [
        *changed(problem, "dp"),
        "ideal C = ideal(coeffs(change(I), t0));",
        "setring S; ideal K = saturation(imap(E, C), maxideal(1))[1];",
        f"setring R; map back = S, {','.join(Projection(problem).forms())};",
        'emit("ideal", reducedBasis(back(K)));',
    ]
