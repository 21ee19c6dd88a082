"""Macaulay2: its templates, and a session that checks readings."""

import json
from collections.abc import Sequence
from pathlib import Path

from common import process
from reading.grammar import Language
from reading.reading import Reading, Reply, replies


def forms(text: str) -> list[str]:
    """The language has `|`, so `¦` parts the templates."""
    return [form.strip() for form in text.split("¦")]


LANGUAGE = Language(
    kinds={
        "small": (forms("1¦1¦2¦2¦0"), []),
        "index": (forms("0¦0¦1"), []),
        "field": (forms("QQ¦QQ¦QQ¦QQ¦ZZ/7¦(ZZ/32003)¦ZZ/101¦GF(5)"), []),
        "option": (
            [""] * 12
            + forms(""",MonomialOrder=>Lex ¦ ,MonomialOrder=>{1,2} ¦ ,MonomialOrder=>Eliminate 1 ¦ ,MonomialSize=>16
                ¦ ,MonomialOrder=>Eliminate 2 ¦ ,MonomialOrder=>GLex ¦ ,MonomialOrder=>{Lex=>1} ¦ ,Degrees=>{3:1}
                ¦ ,MonomialOrder=>{GRevLex=>2} ¦ ,Degrees=>{1,1,1} ¦ ,Degrees=>{1,2,1}"""),
            [],
        ),
        "int": (forms("1¦2¦3¦5¦0¦10^20"), forms("<int>+<int>¦<int>*<int>¦(<int> - 1)¦2^<small>¦numgens(<ideal>)")),
        "number": (forms("1/2¦(2/3)¦(-5/4)"), forms("<number>*<int>¦<number>+<number>¦(<number>)^2")),
        "poly": (
            forms("<var>¦<var>¦<var>*<var>¦<var>^2¦(<var>+<var>)¦(<var>-1)¦<current>_<index>"),
            forms("""<poly>+<poly> ¦ <poly> - <poly> ¦ <poly>+<poly> ¦ <int>*<poly> ¦ <number>*<poly> ¦ <poly>*<var>
                ¦ (<poly>)^<small> ¦ <poly>^2 ¦ (-<poly>) ¦ <poly>/3 ¦ <poly>+<int> ¦ <poly>+<number> ¦ 2_<current>
                ¦ (<ideal>)_<index> ¦ (<matrix>)_(<index>,<index>) ¦ det(<matrix>) ¦ diff(<var>,<poly>)
                ¦ (<list>)#<index>
                ¦ homogenize(<poly>,<var>) ¦ (<list>)_<index> ¦ <poly> -* ;
                *- + <poly> ¦ <poly> +
                <poly> ¦ <var>/(2_<current>) ¦ <var>*-<poly>"""),
        ),
        "list": (
            forms("{<poly>,<poly>}¦{<var>,<var>,1}¦gens <current>"),
            forms("(<list>|<list>)¦append(<list>,<poly>)¦(<ideal>)_*¦toList(<poly>,<poly>)¦{(<poly>,<var>),<var>}"),
        ),
        "ideal": (
            forms("ideal(<var>,<var>)¦ideal(<poly>,<poly>)¦ideal(<poly>)¦ideal{<poly>,0,<var>}¦ideal 0_<current>") * 3
            + forms('ideal"x2-1/2y,xz+3" ¦ ideal"a2 b-(b+c)2" ¦ ideal"u[1]2-u[2]u[0]" ¦ ideal 0 ¦ ideal(x..z)'),
            forms("""<ideal>+<ideal> ¦ <ideal>+<poly> ¦ <poly>+<ideal> ¦ <ideal>*<ideal> ¦ (<ideal>)*(<poly>)
                ¦ (<ideal>)^<small> ¦ 2*<ideal> ¦ ideal(<matrix>) ¦ ideal(<list>) ¦ ideal(<matrix>,<poly>)
                ¦ minors(1+<index>,<matrix>) ¦ minors(2,jacobian(<ideal>)) ¦ ideal jacobian(<poly>)
                ¦ ideal vars <current>
                ¦ intersect(<ideal>,<ideal>) ¦ trim(<ideal>) ¦ ideal gens gb(<ideal>) ¦ ideal mingens(<ideal>)
                ¦ ideal(<ideal>,<poly>) ¦ ideal (<matrix>)_{<index>} ¦ ideal (<matrix>)^{<index>} ¦ ideal <var>*<var>
                ¦ ideal(gens(<ideal>)|matrix{{<poly>}}) ¦ pfaffians(2,genericSkewMatrix(<current>,3))
                ¦ ideal(<poly>,
                <poly>) ¦ pfaffians(4,<skew>)"""),
        ),
        "skew": (["matrix{{0,<var>,2,3},{0,0,0,0},{-2,0,0,5},{-3,0,-5,0}}", "genericSkewMatrix(<current>,2)"], []),
        "matrix": (
            forms("""matrix{{<poly>,<var>},{<var>,<poly>}} ¦ matrix{{<var>,1},{0,<var>}} ¦ matrix{{1,2},{3,5}}
                ¦ genericSymmetricMatrix(<current>,2) ¦ matrix{{<var>,<var>},{<poly>,<int>}}"""),
            forms("""<matrix>+<matrix> ¦ <matrix> - <matrix> ¦ <matrix>*<matrix> ¦ (<poly>)*<matrix> ¦ <matrix>*<int>
                ¦ transpose(<matrix>) ¦ (<matrix>|<matrix>) ¦ (<matrix>||<matrix>) ¦ (<matrix>)_{1,0}
                ¦ jacobian(<ideal>)
                ¦ gens(<ideal>) ¦ matrix{<list>} ¦ matrix"x,y2;z,0" ¦ (<matrix>)^{0..1}"""),
        ),
    },
    names={
        "int": ["n", "k"],
        "number": ["q"],
        "poly": ["f", "g", "f", "g", "f", "g", "h_1", "h_2", "v", "y"],
        "list": ["L"],
        "ideal": ["I", "J", "I", "J", "K", "P_1"],
        "matrix": ["M", "N"],
        "ring": ["R", "S", "T"],
        "function": ["p", "pp"],
        "other": ["C", "D"],
    },
    variables=[
        ("x,y,z", ["x", "y", "z"]),
        ("x..z", ["x", "y", "z"]),
        ("{z,x},y", ["x", "y", "z"]),
        ("a..c", ["a", "b", "c"]),
        ("vars(0..1),v", ["a", "b", "v"]),
        ("symbol x,a,symbol f", ["x", "a", "f"]),
        ("u_0..u_2", ["u_0", "u_1", "u_(1+1)"]),
        ("u_2,u_3,x", ["u_2", "u_3", "x"]),
        ("w_(1,1)..w_(1,2),w_{2,1}", ["w_(1,1)", "w_(1,2)", "w_{2,1}"]),
    ],
    rings=["<new:ring> = <field>[<variables><option>]"] * 20
    + forms("""<new:ring> := QQ[<variables>] ¦ kk = <field>; <new:ring> = kk[<variables>]
        ¦ <new:ring> = QQ[<variables>]/(0) ¦ <new:ring> = QQ[s][<variables>]"""),
    returns=["use <old:ring>"] * 4
    + forms("""U = <old:ring> ¦ U := <old:ring> ¦ if true then use <old:ring> ¦ U = first {<old:ring>} ¦ <old:ring>
        ¦ U = ring ideal vars <old:ring> ¦ (U, V) = (<old:ring>, 1) ¦ U = source map(<old:ring>, <old:ring>)"""),
    understood=forms("""<new:ideal> = <ideal> ¦ <new:ideal> = <ideal> ¦ <new:ideal> = ideal(<poly>, <poly>)
        ¦ <old:ideal> = <same> + <ideal> ¦ <old:ideal> = ideal(<poly>) + <same> ¦ <old:ideal> = ideal(<same>, <poly>)
        ¦ <new:ideal> =
          <ideal> ¦ K := <ideal> ¦ time <new:ideal> = <ideal> ¦ <new:poly> = <poly> ¦ <new:poly> = <poly>
        ¦ <old:poly> = <same> * <var> ¦ <new:int> = <int> ¦ <new:number> = <number> ¦ <new:matrix> = <matrix>
        ¦ <new:matrix> = <matrix> ¦ <new:list> = <list> ¦ v = <var> ¦ v = symbol v ¦ <new:poly> = <poly>
          - <var>"""),
    passed=forms("""print(<ideal>) ¦ <old:ideal> ¦ "I = ideal 1 \\" J = 0" ¦ dim(<ideal>) ¦ <old:ideal> == <same>
        ¦ ///
          I = ideal 1 //// J = 0
          /// ¦ <new:other> = gb(<ideal>, DegreeLimit => 2) ¦ <new:int> = codim(<ideal>) ¦ <old:ideal>_*
        ¦ <new:ideal> = (<ideal>) : <var> ¦ <old:ideal> = ideal leadTerm <same> ¦ <new:poly> = leadTerm(<poly>)
        ¦ <new:other> = <current>/ideal(<var>^2) ¦ <current>/ideal(<var>^2) ¦ <new:other> = <current>^2
        ¦ <new:other> = {<current>, 1} ¦ <new:other> = (<current>/ideal <var>, 1)#0 ¦ ZZ/5[x,u_1,b]
        ¦ dim(ZZ/5[x,y,a]/(x)) ¦ <new:other> = <old:other> ¦ (<new:poly>, <new:ideal>) = (<poly>, <ideal>)
        ¦ for i from 1 to 2 do print(<poly>) ¦ for i to 1 do <old:ideal> = <same> * <var> ¦ for n to 1 list n
        ¦ for i from 1 to 2 do h_i = <poly> ¦ for i to 1 do (f := <var>; f = f^2) ¦ while false do <old:poly> = 1
        ¦ if <int> > 2 then <old:poly> = <poly> else
          <old:ideal> = <ideal> ¦ if
          false
          then <old:ideal> = 1 ¦ scan({1, 2}, f -> (f = f + 1; print f)) ¦ scan({1}, i -> <old:poly> = i * <var>)
        ¦ <new:function> = f -> (I := ideal f; I = I + I; 2*f) ¦ <new:function> = i -> (<old:ideal> = ideal i; i)
        ¦ <new:function> = i -> (QQ[x,y,u_1]; i) ¦ <new:function> = (i) ->
          <old:poly> = i ¦ <new:function> = method(); <same> Thing := i -> (use <old:ring>; i)
        ¦ <new:other> = {i -> <old:ideal> = ideal i}; ¦ functions = {<old:function>}; functions#0 <var>
        ¦ outer = i -> <old:function> i; outer <var> ¦ <old:function>(<var>) ¦ <new:poly> = <old:function>(<var>)
        ¦ <var> // <old:function> ¦ value "<old:ideal> = ideal <var>" ¦ (symbol f) <- <var> ¦ try <old:poly> = <poly>
        ¦ print(<old:ideal> = <ideal>) ¦ <new:ideal> = <new:ideal> = <ideal> ¦ << "I = " << <poly> << endl
        ¦ <new:other> = new MutableHashTable; <same>#<var> = <ideal> ¦ <new:ideal> = saturate(<ideal>, <var>)
        ¦ <new:ideal> = eliminate(<ideal>, <var>) ¦ <new:other> = apply(2, i -> <poly>)"""),
    separators=["\n"] * 10 + [";\n", ";\n", "; ", " -- I = 1\n", "\n-* J = 1\n*-\n", ' -- "\n'],
    tails=["", "", "", "end\nI = 1; J = 1\n", 'end--\n"\n'],
    scoped=False,
)

SESSION = """
readingIs = (I, names, p, written) -> print("\\n@end " | if (
    class I === Ideal and class (R := ring I) === PolynomialRing and char R == p and isField coefficientRing R
    and apply(gens R, x -> replace("_$", "", replace("[_,(){} ]+", "_", toString x))) == names
    and all(degrees R, d -> d == {1})
    and ((basis, leads) := apply(written R, L -> select(apply(L, f -> f * 1_R), f -> f != 0));
        I == ideal prepend(0_R, basis) and all(#leads, i -> leadMonomial basis#i == leads#i))
    ) then "1" else "0");
-- Each script runs in a copy of this process, which is much cheaper than a new one.
runApart = seed -> (
    << "\\n@begin " << seed << endl << flush;
    child := fork();
    if child != 0 then wait child else (
        alarm 10;
        try load(toString seed | ".m2") else print "@error";
        stdio << flush;
        exec {"true"}));
"""


def ask(readings: Sequence[Reading], folder: Path, cap: float) -> dict[int, Reply]:
    for reading in readings:
        basis, leads = reading.written([f"R_{index}" for index in range(len(reading.variables))])
        names = "{" + json.dumps(reading.variables)[1:-1] + "}"
        check = f"readingIs({reading.script.ideal}, {names}, {reading.characteristic}, R -> ({{{basis}}}, {{{leads}}}))"
        (folder / f"{reading.seed}.m2").write_text(f"{reading.script.body}{check}\n{reading.script.tail}")
    seeds = ",".join(str(reading.seed) for reading in readings)
    (folder / "session.m2").write_text(f"{SESSION}scan({{{seeds}}}, runApart);\n")
    process.run(["sh", "-c", "exec M2 --script session.m2 > replies.txt 2>&1"], folder, cap)
    return replies((folder / "replies.txt").read_text(errors="replace"), lambda text: "@error" in text)
