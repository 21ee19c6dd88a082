"""The ways to give an ideal and a centre, and what is refused."""

from decimal import Decimal
from fractions import Fraction

import conelift
import pytest
from conelift import Ideal, InputError, InputTypeError, LimitError, Point, make
from support import CUBIC, LONG, LONG_TEXT


def test_generators_come_in_any_form(cubic):
    for other in [
        Ideal(CUBIC.split(","), ["a", "b", "c", "d"]),
        Ideal((text for text in ["a*c-b**2, 0", "(a*d-b*c)/3", "b*d-c^2"]), "a b c d"),
        Ideal(cubic.generators),
        Ideal([*cubic.generators[:2], "b*d-c^2", 0], cubic.ring),
        Ideal(cubic),
        Ideal.parse(cubic.to_text().encode("utf-16")),
    ]:
        assert other.generators == cubic.generators
    assert str(Ideal(cubic, "d,c,b,a").generators[0]) == "b^2-c*a"
    assert Ideal(cubic, characteristic=7).ring == conelift.Ring("a,b,c,d", 7)
    assert (str(Ideal([], "x")), str(Ideal(Fraction(1, 2), "x"))) == ("(0)", "(1)")


def test_a_file_is_read_with_the_commands_flags_and_notes(tmp_path):
    path = tmp_path / "two.sing"
    path.write_text("ring r = 0,(x,y),dp; ideal I = x2-8; ideal J = y;")
    with pytest.warns(conelift.ReadingNote, match="J"):
        assert str(Ideal.read(path)) == "(y)"
    with pytest.warns(conelift.ReadingNote, match="homogenised"):
        assert str(Ideal.read(str(path), ideal="I", characteristic=7, homogenize=True)) == "(x^2-h^2)"
    with pytest.raises(InputError, match=r"two\.sing:1:"):
        Ideal.read(path, format="plain")
    with pytest.raises(FileNotFoundError):
        Ideal.read(tmp_path / "absent")


def test_a_centre_comes_in_any_form(cubic):
    expected = cubic.project([2, 0, 0, 1])
    for centre in [
        (1, 0, 0, Fraction(1, 2)),
        ["1", 0, "0", "1/2"],
        "(1 : 0 : 0 : 0.5)",
        [[2, 0, 0, 1]],
        ["2,0,0,1"],
        Point([2, 0, 0, 1]),
        iter([2, 0, 0, 1]),
        Ideal("b, c, a-2*d", cubic.ring),
    ]:
        assert cubic.project(centre) == expected
        assert Point.from_ideal(Ideal("b, c, a-2*d", cubic.ring)).coordinates == (1, 0, 0, Fraction(1, 2))
    line = Ideal("a, d", cubic.ring)
    assert [point.coordinates for point in Point.spanning(line)] == [(0, 1, 0, 0), (0, 0, 1, 0)]
    assert cubic.project(line).ring.variables == ("a", "d")


def test_long_numbers_cross_in_both_directions():
    assert Ideal(f"x-{LONG_TEXT}*y", "x,y").generators[0].terms == ((1, (1, 0)), (-LONG, (0, 1)))
    projection = conelift.Projection("x,y", [Fraction(-1, LONG), 1])
    assert str(projection.coordinates["y0"]) == f"x+1/{LONG_TEXT}*y"
    assert str(Ideal(projection.coordinates["y0"])) == f"({LONG_TEXT}*x+y)"
    assert str(Point([LONG, -(2**63), 2**63])) == f"{LONG_TEXT},{-(2**63)},{2**63}"
    assert Ideal("x", "x,y", time_limit=LONG).degree == 1
    assert repr(Point([LONG, 1])) == "(100000..000001 : 1)"


@pytest.mark.parametrize(
    ("kind", "message", "call"),
    [
        (InputError, "generator 2:1:3: unknown variable `q`", lambda _: Ideal(["x", "x+q"], "x,y")),
        (InputError, "give the variables in their order", lambda _: Ideal("x+y")),
        (InputTypeError, "a list in their order", lambda _: Ideal("x", {"x", "y"})),
        (InputError, "declared twice", lambda _: Ideal("x", "x,x")),
        (InputTypeError, "variable 2 is a name", lambda _: Ideal("x", ["x", 3])),
        (InputError, "91 is not prime", lambda _: Ideal("x", "x", 91)),
        (InputError, "characteristic is from 0", lambda _: Ideal("x", "x", -1)),
        (InputTypeError, "generator 1: 0.5 is a floating-point", lambda _: Ideal([0.5], "x")),
        (InputTypeError, "generator 2 is a string or a polynomial", lambda _: Ideal(["x", ["x"]], "x")),
        (InputError, "in generator 1: .* divides by zero modulo 7", lambda _: Ideal(Fraction(1, 7), "x", 7)),
        (LimitError, "past the limit of 65535", lambda _: Ideal("x^70000", "x")),
        (InputError, "has characteristic 7", lambda cubic: Ideal(cubic.modulo(7), cubic.ring)),
        (InputError, "generator 1 is not homogeneous", lambda _: Ideal("x+1", "x,y").degree),
        (InputTypeError, "coordinate 4 of the centre: 0.5 is a floating", lambda cubic: cubic.project([1, 0, 0, 0.5])),
        (InputTypeError, "coordinate 1 of centre 2: True", lambda cubic: cubic.project(["1,0,0,1", [True, 0, 0, 0]])),
        (InputTypeError, "not an integer or a fraction", lambda cubic: cubic.project([1, 0, 0, Decimal(1)])),
        (InputTypeError, "the centre is a list of coordinates", lambda cubic: cubic.project(3)),
        (InputTypeError, "the centre is a list of coordinates", lambda cubic: cubic.project({1, 2, 3, 4})),
        (InputError, "has 3 coordinates, but the ring has 4", lambda cubic: cubic.secants([1, 0, 1])),
        (InputError, "a projection needs a centre", lambda cubic: cubic.partial_elimination_ideals([])),
        (InputError, "the centre is one point, not 2", lambda cubic: cubic.secants(Ideal("a, d", cubic.ring))),
        (InputError, r"random_centres\(\)", lambda cubic: cubic.secants("random")),
        (InputError, "divides by zero modulo 7", lambda cubic: cubic.modulo(7).project([1, 0, 0, Fraction(1, 7)])),
        (InputError, "has characteristic 7", lambda cubic: cubic.project(cubic.modulo(7).random_centres())),
        (InputError, "k is from 0", lambda cubic: cubic.secant([1, 0, 0, 1], -1)),
        (InputError, "k is from 0 to 4294967295, not a long int", lambda cubic: cubic.secant_variety(LONG)),
        (InputError, "at least 1", lambda cubic: cubic.secant([1, 0, 0, 1], 0)),
        (InputTypeError, "k is a whole number", lambda cubic: cubic.secant([1, 0, 0, 1], 2.0)),
        (InputError, "an order is grevlex, lex", lambda cubic: cubic.groebner_basis("deglex")),
        (InputError, "the rings differ", lambda cubic: cubic + Ideal("x", "x")),
        (InputError, "unknown format", lambda cubic: cubic.to_text("maple")),
        (InputTypeError, "there is no option `thread`", lambda cubic: cubic.with_options(thread=2)),
        (InputError, "threads is from 1", lambda cubic: cubic.with_options(threads=0)),
        (InputError, "time_limit is a positive", lambda cubic: cubic.with_options(time_limit=float("nan"))),
        (InputTypeError, "time_limit is a number", lambda cubic: cubic.with_options(time_limit=True)),
        (InputTypeError, "verify is True or False", lambda cubic: cubic.with_options(verify="no")),
        (InputError, "simd is auto", lambda cubic: cubic.with_options(simd="mmx").radical()),
        (LimitError, "more variables than the limit", lambda _: make.veronese(30, 30)),
        (InputError, "is square", lambda _: make.minors(2, 3, 4, skew=True)),
    ],
)
def test_bad_input_is_refused_with_its_cause(kind, message, call, cubic):
    with pytest.raises(kind, match=message):
        call(cubic)
