import copy
import pickle
from fractions import Fraction
from pathlib import Path

import conelift
import pytest
from conelift import Ideal
from support import CUBIC, LONG

FIXTURES = Path(__file__).parent / "fixtures"


def values():
    """One of each kind. `fixtures/version-1.pickle` has these as version 1 stored them, and is never made again."""
    cubic = Ideal(CUBIC, "a,b,c,d")
    lex = Ideal("y^2-3*x, x*y-1", "x,y", 7).groebner_basis("lex")
    return {
        "ideal": cubic.with_options(threads=1),
        "long": Ideal([conelift.Projection("x,y", [LONG, -3]).coordinates["y0"], "y^300"]),
        "unproved": cubic.with_options(verify=False).radical().modulo(101),
        "basis": lex,
        "polynomial": lex[1],
        "point": conelift.Point([1, Fraction(-2, 3)]),
        "chain": cubic.partial_elimination_ideals([Fraction(-1, 2), 3, 0, 5]),
        "secant": cubic.secant([1, 0, 0, 1], 2),
        "locus": cubic.multiple_locus([1, 0, 0, 1], 2),
        "saturation": (cubic & "a^3, b, c, d^2").saturation(),
        "multiplicities": cubic.fibre_multiplicities([1, 0, 0, 1], "b, c"),
        "betti": cubic.betti_table(),
        "series": cubic.hilbert_series(),
        "map": conelift.RationalMap("s^2/2, 0, t^2", "s,t"),
    }


def check(loaded):
    assert loaded == values()
    assert loaded["basis"].to_strings() == values()["basis"].to_strings()
    assert loaded["ideal"].options.threads == 1
    assert not any(getattr(value, "proved", False) for value in loaded.values())
    assert not loaded["unproved"].with_options(verify=True).radical().proved


def test_every_value_is_pickled():
    check(pickle.loads(pickle.dumps(values())))


def test_version_1_is_still_read():
    check(pickle.loads((FIXTURES / "version-1.pickle").read_bytes()))


def test_stored_generators_are_only_an_input(cubic):
    restore, (version, kind, state) = cubic.radical().__reduce__()
    forged = restore(version, kind, state | {"generators": Ideal("a*c-b^2, a*d-b*c", cubic.ring).generators})
    assert not forged.proved and not forged.with_options(threads=1).proved and not forged.generators.proved
    basis = forged.groebner_basis()
    assert (len(basis), basis.proved, forged.degree) == (3, True, 4)


def test_a_copy_keeps_its_proof(cubic):
    assert copy.deepcopy([cubic])[0].proved and copy.copy(cubic).proved


def test_a_newer_or_damaged_pickle_is_refused(cubic):
    restore, (version, kind, state) = cubic.generators.__reduce__()
    packed = state["packed"]
    with pytest.raises(conelift.InputError, match="has version 2"):
        restore(2, kind, state)
    with pytest.raises(conelift.InputError, match="damaged"):
        restore(version, kind, {})
    for damaged in [*(packed[:length] for length in range(len(packed))), packed + b"\0", b"\xff" * 8 + b"\x7f"]:
        with pytest.raises(conelift.InputError, match="damaged"):
            restore(version, kind, state | {"packed": damaged})
    with pytest.raises(conelift.InputError, match="variable 3 of 2"):
        restore(version, kind, state | {"ring": conelift.Ring("a,b")})


def components():
    """`fixtures/version-1-components.pickle` has these, and is never made again."""
    found = Ideal("x*(x^2-2), y-x^2", "x,y").components() + Ideal("x^2+y^2", "x,y", 7).components()
    return [*found, *(component.conjugate_points() for component in found)]


def test_components_are_pickled_and_their_points_found_again():
    made = components()
    for stored in (pickle.dumps(made), (FIXTURES / "version-1-components.pickle").read_bytes()):
        loaded = pickle.loads(stored)
        assert loaded == made and not any(component.proved for component in loaded[:3])
        assert [component.conjugate_points() for component in loaded[:3]] == made[3:]
    restore, (version, kind, state) = made[1].__reduce__()
    with pytest.raises(conelift.InputError, match="not the prime that it describes"):
        restore(version, kind, state | {"ideal": Ideal("x^2-4, y", "x,y")}).conjugate_points()
