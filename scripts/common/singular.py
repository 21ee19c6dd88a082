"""Singular scripts that solve a problem and write a listing, as `claims.of_listing` reads it."""

from collections.abc import Sequence

from common import polynomial, singular_maps
from common.problem import Problem
from common.projection import Projection

COMMAND = ["Singular", "-q", "--no-rc", "--no-warn", "--no-tty"]
LISTING = "listing.txt"
LIBRARIES = {
    **{command: ["elim"] for command in ("project", "image", "join")},
    **{command: ["primdec"] for command in ("secant", "radical", "multiple", "components")},
}

PROCEDURES = """
proc reducedBasis(ideal I) {
  intvec saved = option(get);
  option(redSB); option(redTail);
  ideal G = std(I);
  option(set, saved);
  return(G);
}
proc tidy(ideal G) {
  intvec saved = option(get);
  option(redSB); option(redTail);
  G = interred(G);
  option(set, saved);
  attrib(G, "isSB", 1);
  return(G);
}
proc seriesNumerator(ideal G) {
  if (dim(G) < 0) { return(""); }
  def series = hilb(G, 2);
  string text = string(series);
  while (text[size(text)] == "0" && text[size(text) - 1] == ",") { text = text[1, size(text) - 2]; }
  return(text);
}
proc sizeOf(ideal G) {
  if (dim(G) <= 0) { return(list(-1, 0)); }
  return(list(dim(G) - 1, mult(G)));
}
// The elements of a grevlex basis that those with smaller leading monomials do not generate.
proc greedy(ideal G) {
  intvec rising = sortvec(G);
  ideal kept;
  for (int i = 1; i <= size(G); i++) { if (reduce(G[rising[i]], std(kept)) != 0) { kept = kept, G[rising[i]]; } }
  return(kept);
}
proc emit(string key, ideal G) {
  if (withSizes && homog(G)) { write(out, key + ".size = " + string(sizeOf(G))); }
  if (onlyMinimal) { G = greedy(G); }
  write(out, key + ":");
  for (int i = 1; i <= ncols(G); i++) { write(out, string(G[i])); }
}
proc rowsOf(intmat B) {
  string text;
  for (int j = 1; j <= nrows(B); j++) { text = text + ";" + string(intvec(B[j, 1..ncols(B)])); }
  return(string(text[2, size(text) - 1]));
}
proc saturation(ideal I, ideal J) {
  int index;
  I = std(I);
  ideal next = quotient(I, J);
  while (size(reduce(next, I, 5)) > 0) { I = std(next); index++; next = quotient(I, J); }
  return(list(I, index));
}
// The leading coefficients in variable t of the elements that are free of the variables before it, by their degree.
proc leadingCoefficients(ideal G, int t) {
  list found = list(ideal(0));
  intvec e; int j; int k; int free; matrix C;
  for (int i = 1; i <= ncols(G); i++) {
    e = leadexp(G[i]);
    free = G[i] != 0;
    for (j = 1; j < t; j++) { if (e[j] > 0) { free = 0; } }
    if (free) {
      k = e[t] + 1;
      while (size(found) < k) { found[size(found) + 1] = ideal(0); }
      C = coeffs(G[i], var(t));
      found[k][ncols(found[k]) + 1] = C[k, 1];
    }
  }
  return(found);
}
"""

# Leaves K_0, K_1, ... in the list `chain` of the ring S.
CHAIN = """
list found = leadingCoefficients(G, {t});
setring S;
list found = imap(E, found);
list chain = list({finish}(found[1]));
int last = 1;
for (k = 2; k <= size(found); k++) {{
  chain[k] = chain[k - 1];
  if (size(reduce(lead(found[k]), chain[k], 5)) > 0) {{ chain[k] = {finish}(chain[k] + found[k]); last = k; }}
}}
"""

SECANTS = """
ideal K;
for (k = 1; k < last; k++) {{
  if ({wanted}) {{
    setring S; K = radical(chain[k]);
    setring R; ideal C = reducedBasis(back(K));
    emit("cone" + string(k), C);
    emit("locus" + string(k), reducedBasis(saturation(I + C, maxideal(1))[1]));
    kill C;
  }}
}}
"""


def ring(name: str, problem: Problem, variables: Sequence[str], blocks: Sequence[int]) -> str:
    order = "lp" if max(blocks) == 1 else ",".join(f"dp({size})" for size in blocks)
    return singular_maps.ring(name, problem, variables, order)


def projected(problem: Problem, finish: str) -> list[str]:
    """The statements for `pei`, `project` and `secant`: a Hilbert-driven basis in a block order."""
    projection = Projection(problem)
    lines = [
        "intvec series = hilb(std(I), 1);",
        ring("S", problem, projection.target, [len(projection.target)]),
        ring("E", problem, projection.variables, projection.blocks),
        f"map change = R, {polynomial.write_all(projection.images(), projection.variables)};",
        "ideal G = std(change(I), series);",
    ]
    if problem.command == "project":
        return [*lines, f"G = nselect(G, 1..{projection.dropped});", f'setring S; emit("K0", {finish}(imap(E, G)));']
    lines.append(CHAIN.format(t=projection.dropped + 1, finish=finish))
    if problem.command == "pei":
        return [*lines, 'for (k = 1; k <= last; k++) { emit("K" + string(k - 1), chain[k]); }']
    wanted = "1" if problem.k is None else f"k == {problem.k}"
    lines.append(f"setring R; map back = S, {','.join(projection.forms())}; setring S;")
    return [*lines, (singular_maps.INNER if problem.inner else SECANTS).format(wanted=wanted)]


def script(problem: Problem, *, reference: bool, method: str = "std", cores: int = 1) -> str:
    """A `reference` also gives dimensions and degrees, and assumes of no ideal that it is a basis already.

    The `method` of `gb` is std, groebner, or modStd on so many `cores`, and that of `betti` is fres or mres.
    `singular_maps` names those of its commands.
    """
    libraries = LIBRARIES.get(problem.command, [])
    if problem.command in singular_maps.METHODS and method == "std":
        method = singular_maps.METHODS[problem.command][0]
    sizes = reference and problem.command != "hilbert"
    lines = [
        *(f'LIB "{library}.lib";' for library in libraries),
        f'link out = ":w {LISTING}"; int k; int withSizes = {int(sizes)};',
        f"int onlyMinimal = {int(problem.minimal)};",
        PROCEDURES,
        ring("R", problem, problem.variables, problem.blocks()),
        f"ideal I = {polynomial.write_all(problem.generators, problem.variables)};",
    ]
    if method == "modStd":
        lines.append(f'LIB "modstd.lib"; setcores({cores});')
    if problem.command in ("image", "join"):
        lines += singular_maps.eliminated(problem, method)
    elif problem.command == "multiple":
        lines += singular_maps.multiple(problem, method)
    elif problem.command == "lines":
        lines += singular_maps.lines_through(problem)
    elif problem.centres:
        lines += projected(problem, "reducedBasis" if reference else "tidy")
    elif problem.command == "gb" and method == "modStd":
        lines.append('emit("ideal", modStd(I, 1));')
    elif problem.command == "gb" and method == "groebner":
        lines.append('option(redSB); option(redTail); emit("ideal", groebner(I));')
    elif problem.command == "gb":
        lines.append('emit("ideal", reducedBasis(I));')
    elif problem.command == "radical":
        lines.append('emit("ideal", reducedBasis(radical(I)));')
    elif problem.command == "components":
        # The unit ideal is listed as its own component.
        emit = 'I = reducedBasis(found[k]); if (deg(I[1]) != 0) { emit("prime" + string(k), I); }'
        lines.append(f"list found = minAssGTZ(I); for (k = 1; k <= size(found); k++) {{ {emit} }}")
    elif problem.command == "saturate":
        by = "maxideal(1)" if problem.by is None else f"ideal({polynomial.write_all(problem.by, problem.variables)})"
        lines.append(f"list found = saturation(I, {by});")
        lines.append('emit("ideal", reducedBasis(found[1])); write(out, "index = " + string(found[2]));')
    elif problem.command == "betti":
        resolution = "fres(std(I), 0)" if method == "fres" else "mres(I, 0)"
        lines.append(f'write(out, "betti = " + rowsOf(betti({resolution})));')
    elif problem.command == "hilbert":
        lines.append('I = std(I); write(out, "numerator = " + seriesNumerator(I)); list found = sizeOf(I);')
        lines.append('write(out, "dimension = " + string(found[1])); write(out, "degree = " + string(found[2]));')
    else:
        raise ValueError(f"there is no Singular script for {problem.command}")
    return "\n".join([*lines, 'write(out, "finished = 1"); close(out); quit;\n'])


def complained(output: str) -> bool:
    """Singular goes on after an error, and exits with status 0."""
    return any(line.lstrip().startswith("?") for line in output.splitlines())
