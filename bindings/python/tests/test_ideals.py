"""The operations that have no command, and what `proved` says."""

from fractions import Fraction

import conelift
import pytest
from conelift import Ideal


def test_sums_intersections_and_quotients(cubic):
    line = Ideal("b, c", cubic.ring)
    union = cubic & line
    assert (union.dimension, union.degree) == (1, 4)
    assert union.quotient(line) == cubic
    assert union.quotient(cubic).equals(["c", "b+c"])
    assert (cubic + line).degree == (cubic + "b, c").degree == 2
    assert union <= cubic and cubic >= union and not cubic <= union
    assert "a*c^2-b^2*c" in cubic and "a" not in cubic and 0 in cubic
    assert cubic != line and cubic != cubic.modulo(7) and cubic != "a"


def test_the_hilbert_series(cubic):
    series = conelift.make.veronese(2, 2).hilbert_series()
    assert (series.dimension, series.degree, series.numerator) == (2, 4, (1, 3))
    assert str(series.polynomial) == "2*t^2+3*t+1"
    assert Ideal([], "x,y,z").hilbert_series().polynomial.terms[0] == (Fraction(1, 2), (2,))
    empty = Ideal("x^2, y^3", "x,y").hilbert_series()
    assert (empty.dimension, empty.degree, empty.multiplicity) == (-1, 0, 6)


def test_polynomials_are_equal_up_to_a_scalar_whatever_their_order():
    ideal = Ideal("y^2-2*x", "x,y")
    (grevlex,), (lex,) = ideal.groebner_basis(), ideal.groebner_basis("lex")
    assert (str(grevlex), str(lex), lex.degree) == ("y^2-2*x", "2*x-y^2", 2)
    assert lex.terms == ((2, (1, 0)), (-1, (0, 2)))
    assert len({grevlex, lex, *Ideal("x, y", "x,y").generators}) == 3
    assert Ideal([lex]) == ideal


def test_a_projection_pulls_ideals_back(cubic):
    projection = conelift.Projection(cubic.ring, [1, 0, 0, 1])
    assert projection.pull_back(cubic.project([1, 0, 0, 1])) == cubic.secant([1, 0, 0, 1], 1).cone
    assert (
        cubic.image(projection.coordinates.values()).generators[0].terms == cubic.project("1,0,0,1").generators[0].terms
    )
    with pytest.raises(conelift.InputError, match="the rings differ"):
        projection.pull_back(cubic)


def test_a_chain_says_whether_it_is_whole(cubic):
    chains = [cubic.partial_elimination_ideals_up_to([1, 0, 0, 1], last) for last in (0, 5)]
    assert [(len(chain.ideals), chain.is_whole) for chain in chains] == [(1, False), (3, True)]


def test_what_rests_on_an_unproved_ideal_is_unproved(cubic):
    hasty = cubic.with_options(verify=False)
    assert hasty.radical() == cubic
    assert not hasty.partial_elimination_ideals([1, 0, 0, 1]).proved
    assert not hasty.groebner_basis().proved
    assert not hasty.with_options(verify=True).radical().proved
    assert not any(ideal.proved for ideal in (cubic + hasty, cubic & hasty, cubic.join(hasty), cubic.quotient(hasty)))
    assert not cubic.saturation_by(hasty).proved
    assert not Ideal(cubic, verify=False).proved and not Ideal.parse("x\n0\nx", verify=False).proved
    assert cubic.radical().proved and cubic.groebner_basis().proved
    assert cubic.modulo(7).with_options(verify=False).radical().proved


def test_two_primes_answer_a_question(cubic):
    asked = []

    def question(reduced):
        asked.append(reduced.ring.characteristic)
        return [k.degree for k in reduced.partial_elimination_ideals("1,2/3,5,7").ideals]

    assert cubic.by_two_primes(question) == [3, 1, 0]
    assert len(set(asked)) == 2 and all(asked)
    with pytest.raises(conelift.InputError, match="lies on"):
        cubic.by_two_primes(lambda reduced: reduced.secants([1, 0, 0, 0]))
    with pytest.raises(ZeroDivisionError):
        cubic.by_two_primes(lambda reduced: 1 // 0)
    with pytest.raises(conelift.ProofError, match="no two of 16 primes agree"):
        cubic.by_two_primes(lambda reduced: reduced.ring.characteristic)


def test_a_minimal_image_is_the_whole_image():
    curve = conelift.make.ci(4, 2, 2, 2)
    centre = curve.random_centres()
    whole, minimal = curve.project(centre), curve.project(centre, minimal=True)
    assert len(minimal.generators) < len(whole.generators) and minimal.generators == whole.minimal_generators()
    assert minimal.hilbert_series() == whole.hilbert_series() and minimal == whole and minimal.proved


def test_points_have_their_coordinates(cubic):
    first, second = cubic.secant([1, 0, 0, 1], 2).locus.components()
    assert {first.point, second.point} == {(1, 0, 0, 0), (0, 0, 0, 1)} and first.conjugate_points() is None
    assert cubic.fibre_length([1, 0, 0, 1], first.point) == 2
    half, roots = Ideal("(2*x-1)*(x^2+2), y-x", "x,y").components()
    assert (half.is_affine, half.point, roots.point) == (True, (Fraction(1, 2), Fraction(1, 2)), None)
    points = roots.conjugate_points()
    assert points.real_points == 0
    assert [complex(*y) ** 2 for _, y in points.approximations] == pytest.approx([-2, -2])


def test_the_components_of_a_cone_are_those_of_its_generators(cubic):
    cone = cubic.secant([1, 2, 0, 5], 1).cone
    centre = conelift.Projection(cubic.ring, [1, 2, 0, 5]).pull_back(Ideal("y0, y1, c", "y0,y1,c"))
    for ideal in (cone, centre):
        assert ideal.components() == Ideal(ideal).components() and ideal.components()[0].proved
        assert not ideal.with_options(verify=False).with_options(verify=True).components()[0].proved
    assert centre.components()[0].point == (1, 2, 0, 5)
