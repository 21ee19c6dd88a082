"""Well-known varieties and systems over Q, in the variables x0, x1, ...: the families of `conelift make`.

`modulo` takes one to a prime field, and `with_options` gives it options.
"""

from . import _native
from ._numbers import LARGEST_64, natural
from .errors import InputError
from .ideal import Ideal
from .options import DEFAULT

__all__ = ["ci", "cyclic", "grassmannian", "katsura", "minors", "pfaffians", "scroll", "segre", "veronese"]


def _make(family: str, numbers: tuple[int, ...], *flags: str) -> Ideal:
    words = [str(natural(number, f"argument {place} of {family}")) for place, number in enumerate(numbers, 1)]
    return Ideal._fresh(DEFAULT._run(_native.make, [family, *words, *flags]), DEFAULT)


def scroll(degree: int, *degrees: int) -> Ideal:
    """The rational normal scroll with directrices of these degrees. One degree gives a rational normal curve."""
    return _make("scroll", (degree, *degrees))


def veronese(n: int, d: int) -> Ideal:
    """The image of P^n under the monomials of degree d, in lexicographic order."""
    return _make("veronese", (n, d))


def segre(dimension: int, *dimensions: int) -> Ideal:
    """The product of projective spaces of these dimensions. The last index changes fastest."""
    return _make("segre", (dimension, *dimensions))


def grassmannian(k: int, n: int) -> Ideal:
    """The k-dimensional subspaces of an n-dimensional vector space, with Plücker coordinates in lexicographic order."""
    return _make("grassmannian", (k, n))


def minors(r: int, m: int, n: int | None = None, *, symmetric: bool = False, skew: bool = False) -> Ideal:
    """The r by r minors of an m by n matrix of variables, numbered row by row. It is square by default."""
    if symmetric and skew:
        raise InputError("a matrix is symmetric or skew, not both")
    flags = ["--symmetric"] if symmetric else ["--skew"] if skew else []
    return _make("minors", (r, m, m if n is None else n), *flags)


def pfaffians(r: int, n: int) -> Ideal:
    """The r by r Pfaffians of a skew n by n matrix of variables."""
    return _make("pfaffians", (r, n))


def ci(n: int, degree: int, *degrees: int, seed: int = 0) -> Ideal:
    """Dense pseudo-random forms of these degrees on P^n, for nearly every seed a complete intersection."""
    return _make("ci", (n, degree, *degrees), f"--seed={natural(seed, 'the seed', 0, LARGEST_64)}")


def cyclic(n: int, *, affine: bool = False) -> Ideal:
    """The cyclic n-roots, homogenised unless `affine` is given."""
    return _make("cyclic", (n,), *["--affine"] * bool(affine))


def katsura(n: int, *, affine: bool = False) -> Ideal:
    """Katsura's system in x0, ..., xn, homogenised unless `affine` is given."""
    return _make("katsura", (n,), *["--affine"] * bool(affine))
