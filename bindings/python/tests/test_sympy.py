import pickle

import conelift
import pytest
from conelift import Ideal, InputError, InputTypeError
from support import LONG, needs, output_of, python

sympy = needs("sympy")
a, b, c, d, t, x, y, z = sympy.symbols("a b c d t x y z")


def test_the_twisted_cubic():
    cubic = Ideal([a * c - b**2, a * d - b * c, b * d - c**2], variables=[a, b, c, d])
    chain = cubic.partial_elimination_ideals([[1, 0, 0, 1]])
    assert ([k.degree for k in chain.ideals], chain.ideals[1].proved) == ([3, 1, 0], True)
    assert cubic.secant([1, 0, 0, 1], 2).cone.to_sympy() == [c, b]
    forms = {sympy.Symbol(name): form.to_sympy() for name, form in chain.projection.coordinates.items()}
    assert chain.ideals[0].to_sympy()[0].subs(forms) in cubic
    assert sympy.cancel(cubic.hilbert_series().to_sympy() - (1 + 2 * t) / (1 - t) ** 2) == 0


@pytest.mark.parametrize("order", ["lex", "grevlex"])
@pytest.mark.parametrize("field", [{}, {"modulus": 32003}])
def test_a_basis_is_sympys(order, field):
    system = [(x + y) ** 2 - z, x * y - 3 * z**2 + 1, 5 * y**3 - x]
    theirs = sympy.groebner(system, x, y, z, order=order, **field)
    ours = Ideal(theirs if field else system, None if field else [x, y, z]).groebner_basis(order).to_sympy()
    assert {sympy.Poly(f, x, y, z, **field).monic() for f in ours} == {f.monic() for f in theirs.polys}


def test_all_kinds_of_polynomials_are_taken():
    expected = Ideal("x^2-2/3*y, y^2", "x,y")
    _, u, v = sympy.ring("x,y", sympy.QQ)
    for generators, variables in [
        ([sympy.Eq(3 * x**2, 2 * y), "y^2", sympy.S.Zero], "x,y"),
        (sympy.Matrix([x**2 - sympy.Rational(2, 3) * y, (y + 1) ** 2 - 2 * y - 1]), (x, y)),
        ([sympy.Poly(3 * x**2 - 2 * y, x, y), y**2], None),
        ([3 * u**2 - 2 * v, v**2], None),
        ([sympy.Poly(x**2 - 2 * y / 3, x), sympy.Poly(y**2, y, x, z, domain="QQ")], "x,y"),
        ([(x + y) * (x - y) + y**2 - 2 * y / 3, (y + sympy.sqrt(2)) * (y - sympy.sqrt(2)) + 2], "x,y"),
    ]:
        assert Ideal(generators, variables).generators == expected.generators
    assert sympy.sympify(expected.generators[0]) == 3 * x**2 - 2 * y
    assert Ideal(u**2 - 1, x) == Ideal("x^2-1", "x")


def test_a_basis_keeps_its_field():
    with pytest.raises(InputError, match="generator 1 has characteristic 5"):
        Ideal(sympy.groebner([x**2 - 3 * y], x, y, modulus=5), [x, y])


def test_a_map_keeps_the_scalars_of_its_forms():
    assert str(Ideal([], [x, y]).image([x**2, x * y / 2, "y^2"])) == "(4*y1^2-y0*y2)"


def test_a_matrix_has_centres():
    quartic = conelift.make.scroll(4)
    rows = sympy.Matrix([[1, 2, 0, 5, sympy.Rational(1, 3)], [3, 0, 1, 1, 7]])
    assert quartic.project(rows) == quartic.project(["1,2,0,5,1/3", "3,0,1,1,7"])
    assert quartic.project(rows[0, :]) == quartic.project(rows[0, :].T) == quartic.project("1,2,0,5,1/3")


def test_the_users_own_symbols_come_back():
    base = sympy.IndexedBase("p")
    variables = [sympy.Symbol("x", positive=True), sympy.Symbol(r"\alpha_{1,2}"), base[0, 1], sympy.Dummy("w")]
    conic = variables[0] * variables[1] + variables[2] ** 2 + variables[3] ** 2
    ideal = Ideal(conic, variables)
    assert ideal.ring.variables == ("x", "alpha_1_2", "p[0][1]", "w")
    assert ideal.radical().to_sympy() == pickle.loads(pickle.dumps(ideal)).to_sympy() == [conic]
    assert ideal.project([0, 0, 0, 1]).ring.to_sympy() == variables[:3]
    assert (variables[2] + 1) * conic in ideal and (variables[2] + 1) ** 2 not in ideal
    with pytest.raises(InputError, match="assumptions"):
        ideal.contains(x)


def test_long_coefficients_are_exact():
    found = Ideal([x - sympy.Rational(1, LONG) * y, z - LONG * y], [x, y, z]).project([0, 1, 0]).to_sympy()
    assert found == [LONG**2 * x - z]


@pytest.mark.parametrize(
    ("kind", "message", "polynomial"),
    [
        (InputTypeError, "generator 2: 0.5.* is a floating-point", 0.5 * x),
        (InputTypeError, "floating-point", (x + 1.0) ** 2),
        (InputTypeError, "floating-point", sympy.Poly(x + 0.25, x)),
        (InputError, r"sqrt\(2\) is neither", sympy.sqrt(2) * x),
        (InputError, "I is neither", x + sympy.I),
        (InputError, "1/y is neither", x / y),
        (InputError, "sin", sympy.sin(x)),
        (InputError, "sin", sympy.Poly(sympy.sin(x) + 1)),
        (InputError, "1/y is neither", (x + 1) * (x + 1 / y)),
        (InputError, "unknown variable `z`", (x + z) ** 2),
        (InputError, "nan", sympy.nan),
        (InputError, "generator 2: unknown variable `z`: the ring has x, y", x + z),
        (InputError, "has characteristic 5", sympy.Poly(x + 1, x, modulus=5)),
        (InputTypeError, "not commutative", sympy.Symbol("x", commutative=False)),
        (conelift.LimitError, "in generator 2: .* exponent", x ** (2**40)),
    ],
)
def test_what_is_no_exact_polynomial_is_refused(kind, message, polynomial):
    with pytest.raises(kind, match=message):
        Ideal([y, polynomial], [x, y])


def test_neither_system_is_needed_or_imported():
    program = """
        import sys
        import conelift
        radical = conelift.Ideal("x^2", "x,y").radical()
        print(radical, {"sympy", "sage", "IPython"} & sys.modules.keys())
        sys.modules["sympy"] = sys.modules["sage"] = None
        for convert in (radical.to_sympy, radical.to_sage):
            try:
                convert()
            except ImportError as error:
                print(str(error).split(":")[0])
    """
    assert output_of(python(program)) == "(x) set()\nto_sympy() needs SymPy\nto_sage() needs Sage\n"
