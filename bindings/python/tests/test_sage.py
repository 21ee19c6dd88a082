import importlib.util
import pickle
import signal

import pytest
from conelift import Ideal, InputError, InputTypeError
from support import LONG, needs, output_of, python

WHOLE_SAGE = importlib.util.find_spec("sage") and importlib.util.find_spec("sage.all")
ENTRANCE = "sage.all" if WHOLE_SAGE else "sage.all__sagemath_singular"
sage = needs(ENTRANCE)
QQ, GF, PolynomialRing = sage.QQ, sage.GF, sage.PolynomialRing


def twisted_cubic(field, order="degrevlex"):
    ring = PolynomialRing(field, "a,b,c,d", order=order)
    a, b, c, d = ring.gens()
    return ring.ideal([a * c - b**2, (a * d - b * c) / 3, b * d - c**2])


@pytest.mark.parametrize("field", [QQ, GF(2), GF(32003), GF(2**31 - 1)])
@pytest.mark.parametrize("order", ["degrevlex", "lex"])
def test_an_ideal_comes_back_to_its_own_ring(field, order):
    theirs = twisted_cubic(field, order)
    cubic, (a, b, c, d) = Ideal(theirs), theirs.ring().gens()
    secant = cubic.secant(sage.vector(field, [1, 0, 0, 1]), sage.ZZ(2))
    assert secant.cone.to_sage().ring() is theirs.ring()
    assert list(secant.locus.to_sage().gens()) == [c, b, a * d]
    assert pickle.loads(pickle.dumps(secant)).cone.to_sage().ring() is theirs.ring()
    assert cubic.project(theirs.ring().ideal([b, c, a - d])).to_sage().ring().base_ring() is field


def test_answers_are_sages():
    theirs = twisted_cubic(QQ)
    cubic, (a, b, c, d) = Ideal(theirs), theirs.ring().gens()
    assert cubic.project([0, 1, 0, 0], ambient=True).to_sage() == theirs.elimination_ideal([b])
    assert Ideal(theirs * theirs).radical().to_sage() == theirs
    assert cubic.hilbert_series().to_sage() == theirs.hilbert_series()
    assert a * b * d - a * c**2 in cubic and cubic.equals(theirs)
    x, y = PolynomialRing(QQ, "x,y", order="lex").gens()
    system = [x**2 + y**2 - 1, 2 * x * y - QQ(1) / 3]
    ours = Ideal(system).groebner_basis("lex").to_sage()
    assert {f / f.lc() for f in ours} == set(x.parent().ideal(system).groebner_basis())


def test_other_rings_of_sage():
    t = PolynomialRing(QQ, "t").gen()
    assert Ideal(t.parent().ideal((t - 2) ** 3)).radical().to_sage() == t.parent().ideal(t - 2)
    x, y = PolynomialRing(QQ, "x,y", implementation="generic").gens()
    assert Ideal([x**2 - y / 2], [y, x]).generators.to_strings() == ["2*x^2-y"]
    assert Ideal(twisted_cubic(QQ), characteristic=7).to_sage() == twisted_cubic(GF(7))
    assert Ideal("x(1)-x(2)", "x(1),x(2)").to_sage().ring().variable_names() == ("x_1", "x_2")


def test_conjugate_points_are_zeros_in_sage():
    theirs = twisted_cubic(QQ)
    locus = Ideal(theirs).secant([1, 0, 5, 0], 2).locus
    points = locus.components()[0].conjugate_points()
    polynomial = points.minimal_polynomial.to_sage()
    assert polynomial == PolynomialRing(QQ, "t")([-5, 0, 1]) and polynomial.discriminant() == 20
    coordinates = [form.to_sage() for form in points.coordinates]
    assert [f(*coordinates) % polynomial for f in locus.to_sage().gens()] == [0, 0, 0]


def test_an_element_is_never_taken_for_a_list():
    t = PolynomialRing(QQ, "t").gen()
    assert Ideal(t**2 - 1, t).to_sage() == t.parent().ideal(t**2 - 1)
    for element in (t.parent().quotient(t**2 + 1).gen(), sage.LaurentPolynomialRing(QQ, "t").gen()):
        with pytest.raises(InputTypeError, match="generator 1 is in "):
            Ideal(element, "t")
        with pytest.raises(InputTypeError, match="the centre is a list of coordinates"):
            Ideal("x", "x,y").project(element)


def test_centres_of_sage(cubic):
    expected = cubic.project("1,0,0,1/2")
    for centre in [
        sage.vector([1, 0, 0, QQ(1) / 2]),
        sage.matrix([[2, 0, 0, 1]]),
        sage.matrix([[2], [0], [0], [1]]),
        sage.ProjectiveSpace(QQ, 3)([2, 0, 0, 1]),
        [sage.ZZ(2), QQ(0), 0, 1],
    ]:
        assert cubic.project(centre) == expected
    with pytest.raises(InputError, match="the centre has characteristic 7"):
        cubic.project(sage.vector(GF(7), [2, 0, 0, 1]))
    with pytest.raises(InputTypeError, match=r"coordinate 4 of the centre.* not exact"):
        cubic.project([1, 0, 0, sage.RR(0.5)])


def test_long_coefficients_are_exact():
    x, y, z = PolynomialRing(QQ, "x,y,z").gens()
    image = Ideal([x - y / LONG, z - LONG * y]).project([0, 1, 0], ambient=True)
    assert list(image.to_sage().gens()) == [LONG**2 * x - z]


@pytest.mark.parametrize(
    ("message", "ring"),
    [
        ("not exact", lambda: PolynomialRing(sage.RR, "x,y")),
        ("change_ring", lambda: PolynomialRing(sage.ZZ, "x,y")),
        ("QQ or a prime field", lambda: PolynomialRing(GF(9, "g"), "x,y")),
        ("QQ or a prime field", lambda: PolynomialRing(PolynomialRing(QQ, "t"), "x,y")),
        ("6 is not prime", lambda: PolynomialRing(sage.Zmod(6), "x,y")),
        ("local order", lambda: PolynomialRing(QQ, "x,y", order="negdegrevlex")),
        ("weights", lambda: PolynomialRing(QQ, "x,y", order=sage.TermOrder("wdegrevlex", (1, 2)))),
        ("not a polynomial ring", lambda: twisted_cubic(QQ).ring().quotient(twisted_cubic(QQ))),
    ],
)
def test_other_ideals_are_refused(message, ring):
    ring = ring()
    with pytest.raises(InputError, match=message):
        Ideal(ring.ideal([ring.gen()]))


def test_sages_latex_takes_an_ideal(cubic):
    assert str(sage.latex(cubic.secant([1, 0, 0, 1], 2).cone)).startswith(r"\left(c,\; b\right)")


def test_ctrl_c_works_under_sages_handler():
    process = python("""
        import conelift
        conic = conelift.Ideal("x*z-y^2", "x,y,z")
        print(conic.to_sage().gens(), flush=True)
        try:
            conelift.make.cyclic(10).with_options(progress=lambda _: print(flush=True)).groebner_basis()
        except KeyboardInterrupt:
            print("stopped", conic.degree)
    """)
    assert process.stdout.readline() == "[y^2 - x*z]\n"
    process.stdout.readline()
    process.send_signal(signal.SIGINT)
    assert output_of(process).strip() == "stopped 2"
