"""Singular: its templates, and a session that checks readings."""

from collections.abc import Sequence
from pathlib import Path

from common import process
from common.singular import COMMAND, complained
from reading.grammar import Language
from reading.reading import Reading, Reply, replies


def forms(text: str) -> list[str]:
    return [form.strip() for form in text.split("|")]


LANGUAGE = Language(
    kinds={
        "small": (forms("1|1|2|2|3|0"), []),
        "index": (forms("1|1|2"), []),
        "field": (forms("0|0|0|0|7|32003|(0)|2|QQ"), []),
        "order": (forms("dp|dp|dp|lp|Dp|rp|(c,dp)|(lp,C)|(dp(2),dp)|(lp(1),dp)|(Dp(2),lp)|wp(1,1,1)|(dp,lp)"), []),
        "short": (forms("x2|xy|2x|3xy2|1/2z|x0|7y|yz|2x2|2e+3"), []),
        "int": (
            forms("1|2|3|5|7|0|14"),
            forms("<int>+<int>|<int> - <int>|<int>*<int>|(<int> div 2)|(<int> / 2)|-<int>|2^<small>|size(<ideal>)"),
        ),
        "bigint": (forms("3000000001|bigint(6)|4"), forms("<bigint>*<int>|<bigint>+<bigint>|(<bigint>)^2")),
        "number": (
            forms("1/2|2/3|number(3)|5/1"),
            forms("<number>*<int>|<number>+<number>|(<bigint>)/(<int>)|(<bigint>)/(<bigint>)|(<number>)^2|-<number>"),
        ),
        "poly": (
            forms("<var>|<var>|<var>*<var>|<var>^2|(<var>+<var>)|(<var>-1)|var(<index>)") * 4 + ["<short>"],
            forms("""<poly>+<poly> | <poly> - <poly> | <poly>+<poly> | <int>*<poly> | <number>*<poly> | <poly>*<var>
                | (<poly>)^<small> | <poly>^2 | -<poly> | <poly>/ 3 | (<poly>)/(<number>) | <poly>+<int>
                | <poly>+<bigint>
                | (<ideal>)[<index>] | (<matrix>)[<index>,<index>] | det(<matrix>) | diff(<poly>,<var>) | poly(<int>)
                | homog(<poly>,<var>) | <var>**2 | <poly> /* ; */ + <number>"""),
        ),
        "ideal": (
            forms("ideal(<var>,<var>)|ideal(<poly>,<poly>)|ideal(<poly>)|ideal(<poly>,0,<var>)|ideal(0)|maxideal(2)"),
            forms("""<ideal>+<ideal> | <ideal>+<poly> | <poly>+<ideal> | <ideal>*<ideal> | (<ideal>)*(<poly>)
                | (<ideal>)^<small> | <number>*<ideal> | <ideal>+<number> | -<ideal> | ideal(<matrix>) | jacob(<poly>)
                | minor(<matrix>,<index>) | minor(jacob(<ideal>),<index>) | homog(<ideal>,<var>) | diff(<ideal>,<var>)
                | intersect(<ideal>,<ideal>) | std(<ideal>) | simplify(<ideal>,2) | ideal(<ideal>,<poly>) | maxideal(1)
                | ideal(<poly>,<poly>) | interred(<ideal>) | ideal(<poly>,<poly>,<poly>)"""),
        ),
        "matrix": (
            forms("matrix(ideal(<poly>,<var>,<var>,<poly>),2,2)|matrix(ideal(<var>,1,<var>),2,2)"),
            forms("""<matrix>+<matrix> | <matrix> - <matrix> | <matrix>*<matrix> | <poly>*<matrix> | <matrix>*<number>
                | transpose(<matrix>) | -<matrix> | jacob(<ideal>) | matrix(<ideal>) | (<poly>)*<matrix>+<matrix>"""),
        ),
    },
    names={
        "int": ["n", "k", "n", "k", "n", "k", "a"],
        "bigint": ["B"],
        "number": ["q", "w"],
        "poly": ["f", "g", "f", "g", "xy", "h(1)", "h(2)", "x2", "y"],
        "ideal": ["I", "J", "I", "J", "K", "P(1)"],
        "matrix": ["A", "N"],
        "ring": ["r", "s", "t"],
        "function": ["p", "pp"],
        "other": ["L", "LL"],
    },
    variables=[
        ("(x,y,z)", ["x", "y", "z"]),
        ("(x,y,z)", ["x", "y", "z"]),
        ("(z,x,y,e)", ["x", "y", "z", "e"]),
        ("(a,b,c1)", ["a", "b", "c1"]),
        ("(x(1..3))", ["x(1)", "x(2)", "x(1+2)"]),
        ("(u(0..1)(2..1),x)", ["u(0)(1)", "u(1)(2)", "u(0)(2)", "x"]),
    ],
    # Each ring gets a second name, so that Singular keeps its ideals when the first is declared again.
    rings=["ring <new:ring> = <field>,<variables>,<order>; def kept<unique> = <same>;"] * 20
    + forms("""ring <new:ring> = 0,<variables>,ds; | ring <new:ring> = (0,v),<variables>,dp;
        | ring <new:ring> = 0,<variables>,wp(1,2,1); | ring <new:ring>; def kept<unique> = basering;"""),
    returns=["setring <old:ring>;"] * 6
    + forms("if (1) { setring <old:ring>; } | def kept<unique> = <old:ring>; setring(<old:ring>);"),
    understood=forms("""ideal <new:ideal> = <ideal>; | ideal <new:ideal> = <poly>, <poly>; | ideal <new:ideal>;
        | ideal <new:ideal> = <poly>,
          <ideal>; | ideal <new:ideal> = <matrix>; | ideal <new:ideal> = <same>, <poly>; | def <new:ideal> = <ideal>;
        | <old:ideal> = <same>, <poly>; | <old:ideal> = <poly>, <same>; | <old:ideal> = <same> + <ideal>;
        | <old:ideal> = <ideal>; | <old:ideal>[<small>+1] = <poly>; | <old:ideal>[size(<same>)+1] = <poly>;
        | <old:ideal>[ncols(<same>)+1] = <poly>; | <old:ideal> = <same> + <poly>;
        | poly <new:poly> = <poly>; | poly <new:poly> = <poly>; | <old:poly> = <poly>; | def <new:poly> = <poly>;
        | poly <new:poly>, <new:poly>; | int <new:int> = <int>; | <old:int> = <int>; | def <new:int> = <int>;
        | number <new:number> = <number>; | bigint <new:bigint> = <bigint>; | <old:number> = <int>;
        | matrix <new:matrix>[2][2] = <poly>, <poly>, <poly>; | matrix <new:matrix> = <matrix>;
        | matrix <new:matrix>[2][3] = <ideal>, <poly>; | <old:matrix>[<index>,<index>] = <poly>;
        | <old:matrix> = <poly>, <poly>;"""),
    passed=forms("""print(<ideal>); | <old:ideal>; | "ideal I = 1; \\" I = 0;"; | size(std(<ideal>)); | option(redSB);
        | list <new:other> = <ideal>, <poly>; | string text = "}; I = 0; {"; | int <new:int> = dim(std(<ideal>));
        | ideal <new:ideal> = quotient(<ideal>, <ideal>); | <old:ideal> = lead(<same>); | <old:int>++;
        | poly <new:poly> = lead(<poly>); | <old:poly> = subst(<same>, <var>, 1); | short = 0; | kill <old:poly>;
        | for (int i = 1; i <= 2; i++) { print(<poly>); } | for (int i = 1; i < 3; i++) { <old:ideal>[i] = <poly>; }
        | for (<old:int> = 1; <same> < 3; <same> = <same> + 1) { "}"; } | if (<int> > 2) { <old:poly> = <poly>; }
        | if (0) { 1; } else { ideal <new:ideal> = <ideal>; } | while (0) { <old:ideal> = 1; } | kill <old:ideal>;
        | for (int i = 1; i < 3; i++) { poly h(i) = <poly>; } | <old:poly>, <old:ideal> = 1, 2;
        | proc <new:function>(poly f) { ideal I = f; I = I, 1; int n = 4; return(2*f); }
        | proc <new:function>(poly f) "I = 1;" { <old:ideal> = f; return(f); }
        | proc <new:function>(poly u) { ring R = 0,x,dp; ideal J = x; J = J^2; return(1); }
        | proc <new:function>(poly u) { poly g = u; kill g; <old:poly> = u; return(u); }
        | proc <new:function>(poly u) { def R = basering; ring S = 0,x,dp; ideal I; setring R; I = u; return(u); }
        | proc outer(poly u) { return(<old:function>(u)); } outer(<var>);
        | proc making() { ring R = 7,(x,y,z),dp; keepring R; } making();
        | proc giving() { poly yz = 1; export yz; } giving();
        | <old:function>(<poly>); | poly <new:poly> = <old:function>(<poly>); | print(<old:function>(<var>));
        | execute("<old:ideal> = <var>;"); | execute("int <new:int> = 3;"); | execute("<old:poly>" + " = 1;");
        | map phi = <current>, maxideal(1); ideal <new:ideal> = maxideal(1); <same> = phi(<same>);
        | qring Q<unique> = std(ideal(<var>^2)); | def D<unique> = ring(ringlist(basering)); setring(<current>);
        | attrib(<old:ideal>, "isSB", 0); | degBound = 1; <old:ideal> = std(<same>); degBound = 0;"""),
    separators=["\n"] * 12 + [" ", " // I = 1;\n", " /* J = 1;\n */ ", "\n// C:\\\n", "\\\n", ' // "\n'],
    tails=["", "", "", "quit;\nI = 1; J = 1;\n", "$\nI = 1;\n"],
    scoped=True,
)

CHECK = """
proc @same(string @name, string @variables, int @p, string @basis, string @leads) {
  if (typeof(`@name`) != "ideal") { return(0); }
  if (varstr(basering) != @variables || char(basering) != @p || npars(basering) > 0) { return(0); }
  if (size(ideal(basering)) > 0 || attrib(basering, "global") != 1) { return(0); }
  execute("ideal @E = " + @basis + "; ideal @L = " + @leads + ";");
  for (int @i = 1; @i <= size(@L); @i++) { if (leadmonom(@E[@i]) != @L[@i]) { return(0); } }
  return(size(reduce(@E, std(`@name`))) + size(reduce(`@name`, std(@E))) == 0);
}
// If the current ring has no such name, any other ring may. The result is 2 if none has.
proc @check(string @name, list #) {
  if (defined(`@name`)) { return(@same(@name, #[1], #[2], #[3], #[4])); }
  list @all = names(Top); int @result = 2;
  for (int @k = 1; @k <= size(@all); @k++) {
    if (typeof(`@all[@k]`) == "ring") {
      setring `@all[@k]`;
      if (defined(`@name`)) { @result = 0; if (@same(@name, #[1], #[2], #[3], #[4])) { return(1); } }
    }
  }
  return(@result);
}
list @before = names(Top); int @at;
"""

RESET = """
@before = names(Top);
for (@at = 1; @at <= size(@before); @at++) {
  if (@before[@at][1] != "@" && defined(`@before[@at]`)) {
    if (typeof(`@before[@at]`) != "package" && !find(@system, "," + @before[@at] + ",")) { kill `@before[@at]`; }
  }
}
option(noredSB);
"""


def ask(readings: Sequence[Reading], folder: Path, cap: float) -> dict[int, Reply]:
    """Runs the scripts one after another in one process, and removes all names between them."""
    parts = [CHECK, 'string @system = "," + string(names(Top)) + ",";']
    for reading in readings:
        basis, leads = reading.written([f"var({index + 1})" for index in range(len(reading.variables))])
        ring = f'"{",".join(reading.variables)}", {reading.characteristic}'
        check = f'@check("{reading.script.ideal}", {ring}, "{basis}", "{leads}")'
        parts += [f'"@begin {reading.seed}";', reading.script.body, ";", f'"@end " + string({check});', RESET]
    (folder / "session.sing").write_text("\n".join([*parts, "quit;\n"]))
    process.run(["sh", "-c", 'exec "$@" < session.sing > replies.txt 2>&1', "sh", *COMMAND], folder, cap)
    return replies((folder / "replies.txt").read_text(errors="replace"), complained)
