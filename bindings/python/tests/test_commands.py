"""The module gives what the command does. The crate's own tests check the command against the cases' known answers."""

import argparse
import json
from decimal import Decimal
from functools import partial

import conelift
import pytest
from support import ROOT, command


def shortest_cases():
    """One for each command with each set of flags, over Q and over a prime field, and all that are refused."""
    files = [ROOT / f"data/cases/{name}.json" for name in ("engine", "geometry", "radicals", "workflow")]
    cases, shortest = [case for file in files for case in json.loads(file.read_text())], {}
    for case in sorted(cases, key=lambda case: len(json.dumps(case))):
        words = tuple(word.split("=")[0] for word in case["args"])
        if not {"--invariants", "--minimal"} & set(words):
            shortest.setdefault((words[:3], "\n0\n" in case["input"], "refused" in case and case["name"]), case)
    return list(shortest.values())


def flags(words):
    parser = argparse.ArgumentParser()
    parser.add_argument("command")
    parser.add_argument("--centre", action="append")
    for name in ("--inner", "--ambient", "--minimal", "--components"):
        parser.add_argument(name, action="store_true")
    parser.add_argument("--order", default="grevlex")
    parser.add_argument("--with", dest="other")
    for name in ("-k", "--up-to"):
        parser.add_argument(name, type=int)
    for name in ("--through", "--over", "--by", "--map", "--ideal"):
        parser.add_argument(name)
    return parser.parse_args(words)


def described(ideal):
    assert ideal.proved
    generators = {"generators": ideal.generators.to_strings()}
    if any(len({sum(powers) for _, powers in generator.terms}) > 1 for generator in ideal.generators):
        return generators
    return {**generators, "dimension": ideal.dimension, "degree": ideal.degree}


def shaped(ideal):
    return described(ideal) | ({"shape": ideal.shape()} if ideal.shape() else {})


def points(component):
    if component.point is not None:
        return {"point": str(conelift.Point(component.point))}
    found = component.conjugate_points()
    if found is None:
        return {}
    exact = {name: str(getattr(found, name)) for name in ("minimal_polynomial", "denominator")}
    decimals = {"approximations": found.approximations, "real_points": found.real_points}
    return {**exact, "coordinates": list(map(str, found.coordinates)), **(decimals if found.approximations else {})}


def components(ideal):
    return [
        described(found.ideal) | {"dimension": found.dimension, "degree": found.degree} | points(found)
        for found in ideal.components()
    ]


def coordinates(map):
    return {"coordinates": [{"name": name, "form": str(form)} for name, form in map.coordinates.items()]}


def one_or_all(one, every, centres, k):
    return every(centres) if k is None else [found for found in [one(centres, k)] if found is not None]


def answer(ideal, args, others):
    """The keys of the command's JSON answer."""
    centres, ambient = args.centre, args.ambient

    def split(key, whole):
        return {key: components(whole)} if args.components else {}

    match args.command:
        case "pei":
            chain = ideal.partial_elimination_ideals(centres, ambient=ambient)
            if args.k is not None:
                chain = ideal.partial_elimination_ideals_up_to(centres, args.k, ambient=ambient)
            steps = {"isomorphisms": chain.isomorphisms} if len(centres) > 1 else {}
            return {"ideals": [described(k) for k in chain.ideals], **coordinates(chain.projection), **steps}
        case "project":
            image = ideal.project(centres, ambient=ambient, minimal=args.minimal)
            return {"ideal": described(image), **coordinates(conelift.Projection(ideal.ring, centres))}
        case "secant":
            methods = (ideal.inner_secant, ideal.inner_secants) if args.inner else (ideal.secant, ideal.secants)
            found = one_or_all(*methods, centres[0], args.k)
            return {
                "secants": [
                    {"k": s.k, "cone": shaped(s.cone), "locus": shaped(s.locus)}
                    | split("cone_components", s.cone)
                    | split("locus_components", s.locus)
                    for s in found
                ]
            }
        case "multiple":
            methods = (partial(method, ambient=ambient) for method in (ideal.multiple_locus, ideal.multiple_loci))
            found = one_or_all(*methods, centres, args.k)
            return {"loci": [{"k": m.k, "ideal": described(m.ideal)} | split("components", m.ideal) for m in found]}
        case "lines":
            return {"ideal": described(ideal.lines(centres[0]))}
        case "fibre" if args.through:
            return {"length": ideal.fibre_length(centres, args.through)}
        case "fibre":
            return vars(ideal.fibre_multiplicities(centres, args.over))
        case "clever":
            table = ideal.clever_decomposition(*centres, ambient=ambient)
            return {"clever": False} if table is None else {"table": [list(map(described, row)) for row in table]}
        case "image":
            map_ = conelift.RationalMap(args.map, ideal.ring)
            image = ideal.image(map_) if args.up_to is None else ideal.image_up_to(map_, args.up_to)
            return {"ideal": described(image), **coordinates(map_)}
        case "join" if args.other:
            return {"ideal": described(ideal.join(conelift.Ideal.parse(others[args.other])))}
        case "join":
            return {"ideal": described(ideal.secant_variety(args.k or 2))}
        case "betti":
            table = ideal.betti_table()
            return {"betti": table.rows, "regularity": table.regularity, "depth": table.depth}
        case "gb" if args.minimal:
            return {"ideal": {"generators": ideal.minimal_generators().to_strings()}}
        case "gb":
            return {"ideal": {"generators": ideal.groebner_basis(args.order).to_strings()}}
        case "radical":
            return {"ideal": described(ideal.radical())}
        case "components":
            return {"components": components(ideal)}
        case "saturate":
            saturation = ideal.saturation_by(args.by) if args.by else ideal.saturation()
            return {"ideal": described(saturation.ideal), "index": saturation.index}
        case "hilbert":
            series = ideal.hilbert_series()
            return vars(series) | {"numerator": list(series.numerator), "polynomial": str(series.polynomial)}
    raise AssertionError(args.command)


def agrees(ours, theirs):
    """Whether the command's answer has all that ours has."""
    if isinstance(ours, dict):
        return all(key == "multiplicity" or agrees(value, theirs[key]) for key, value in ours.items())
    if isinstance(ours, Decimal):
        return ours.as_tuple() == Decimal(theirs).as_tuple()
    if isinstance(ours, list | tuple):
        return len(ours) == len(theirs) and all(map(agrees, ours, theirs))
    return ours == theirs


def on_the_cubic(line):
    return {"name": line, "input": "a,b,c,d\n0\na*c-b^2, a*d-b*c, b*d-c^2", "args": line.split()}


MORE = [
    on_the_cubic("pei --centre=-1/2,3,0,5 --ambient"),
    on_the_cubic("pei --centre=-1/2,3,0,5 -k 1"),
    on_the_cubic("project --centre=1,2,3,5 --ambient"),
    on_the_cubic("secant --centre=1,0,0,1 -k 2"),
    on_the_cubic("secant --centre=1,0,0,1 -k 7"),
    on_the_cubic("secant --inner --centre=1,2,4,8 -k 2"),
    on_the_cubic("multiple --centre=1,0,0,1 -k 2"),
    on_the_cubic("multiple --centre=1,0,0,1 -k 3"),
    on_the_cubic("image --map=a^2/2,-3*b*c,0,d^2"),
    on_the_cubic("gb --order=elim:2"),
    on_the_cubic("betti"),
    on_the_cubic("secant --centre=1,0,5,0 --components"),
    on_the_cubic("secant --inner --centre=1,2,4,8 --components"),
    on_the_cubic("multiple --centre=1,0,5,0 --components"),
    on_the_cubic("multiple --centre=1,0,5,0 --components --ambient"),
    *(
        {"name": f"components of {text!r}", "input": text, "args": ["components"]}
        for field in (0, 7)
        for generators in ("(x^3-2*y^3)*(3*x-y)*z, z*(z-x)", "x*(x^3-2)*(2*x-1), y-x^2, z*y", "x, y, z", "0", "1")
        for text in [f"x,y,z\n{field}\n{generators}"]
    ),
    *(
        {"name": line, "input": conelift.make.scroll(5).to_text(), "args": line.split()}
        for flags in ("--minimal", "--minimal --ambient")
        for line in [f"project --centre=1,2,0,5,1,3 --centre=3,0,1,1,7,2 {flags}"]
    ),
    {"name": "minimal", "input": "a,b,c\n0\na^2-b*c, a*b-c^2", "args": ["gb", "--minimal"]},
    {"name": "no Betti numbers", "input": "a\n0\n1", "args": ["betti"]},
]


@pytest.mark.filterwarnings("ignore::conelift.ReadingNote")
@pytest.mark.parametrize("case", shortest_cases() + MORE, ids=lambda case: case["name"])
def test_a_case_has_the_commands_answer(case, tmp_path):
    others, args = case.get("others", {}), flags(case["args"])
    for name, text in others.items():
        (tmp_path / name).write_text(text)
    run = command(*case["args"], "-", "--format=json", stdin=case["input"], cwd=tmp_path)
    if "refused" in case:
        with pytest.raises(conelift.InputError) as refusal:
            answer(conelift.Ideal.parse(case["input"], ideal=args.ideal), args, others)
        assert run.returncode == 2
        assert all(word in str(refusal.value) for word in case["refused"])
    else:
        ours = answer(conelift.Ideal.parse(case["input"], ideal=args.ideal), args, others)
        assert agrees(ours, json.loads(run.stdout)), (ours, run.stdout)


@pytest.mark.parametrize(
    ("words", "make"),
    [
        ("scroll 1 3", lambda make: make.scroll(1, 3)),
        ("veronese 2 3", lambda make: make.veronese(2, 3)),
        ("segre 1 2 1", lambda make: make.segre(1, 2, 1)),
        ("grassmannian 2 5", lambda make: make.grassmannian(2, 5)),
        ("minors 2 3 4", lambda make: make.minors(2, 3, 4)),
        ("minors 2 3 --symmetric", lambda make: make.minors(2, 3, symmetric=True)),
        ("minors 3 4 --skew", lambda make: make.minors(3, 4, skew=True)),
        ("pfaffians 4 5", lambda make: make.pfaffians(4, 5)),
        ("ci 3 2 3 --seed 7", lambda make: make.ci(3, 2, 3, seed=7)),
        ("cyclic 4", lambda make: make.cyclic(4)),
        ("katsura 3 --affine", lambda make: make.katsura(3, affine=True)),
    ],
)
def test_a_family_is_the_commands(words, make):
    ideal = make(conelift.make)
    for format in ("plain", "singular", "m2"):
        assert (
            ideal.to_text(format) == command("make", *words.split(), "--format", format.replace("plain", "text")).stdout
        )


@pytest.mark.parametrize(("word", "on_scheme"), [("random:2", False), ("random-on:2", True)])
def test_random_centres_are_the_commands(word, on_scheme):
    curve = conelift.make.scroll(5).modulo(101)
    run = command("project", "-", f"--centre={word}", "--seed=3", "--format=json", stdin=curve.to_text())
    centres = curve.random_centres(2, seed=3, on_scheme=on_scheme)
    assert list(map(str, centres)) == json.loads(run.stdout)["problem"]["centres"]
    stream = conelift.RandomCentres(3)
    draw = stream.on_scheme if on_scheme else stream.general
    assert [draw(curve), draw(curve, centres[:1])] == centres


def test_the_wheels_command_runs_a_batch_and_keeps_its_limits(cubic, tmp_path):
    (tmp_path / "cubic.ms").write_text(cubic.to_text())
    (tmp_path / "jobs.jsonl").write_text(json.dumps({"name": "one", "file": "cubic.ms", "args": ["radical"]}))
    assert command("batch", "jobs.jsonl", "--out", "out", cwd=tmp_path).returncode == 0
    assert conelift.Ideal.read(tmp_path / "out/one.json") == cubic
    assert command("gb", "-", "--time-limit=0.1", stdin=conelift.make.cyclic(10).to_text()).returncode == 3
    assert command("--version").stdout == f"conelift {conelift.__version__}\n"
