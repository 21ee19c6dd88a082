"""Ideals, and what a geometer asks of them."""

from __future__ import annotations

from . import _native, point
from ._algebra import Algebra
from ._numbers import LARGEST_32, exact, natural
from ._types import Centre, Centres, Generators
from .components import Component
from .maps import Projection, RationalMap
from .point import Point, RandomCentres
from .results import Chain, MultipleLocus, Multiplicities, Secant


class Ideal(Algebra):
    """An ideal of a polynomial ring over Q or a prime field.

    `generators` is a list of strings, SymPy expressions or Sage polynomials, one string with commas, or a Sage ideal.
    `variables` and `characteristic` give its `Ring`, and can be left out if the generators have one. Further keywords
    are `Options`.

    >>> cubic = Ideal("a*c-b^2, a*d-b*c, b*d-c^2", variables="a,b,c,d")
    >>> [k.degree for k in cubic.partial_elimination_ideals([1, 0, 0, 1]).ideals]
    [3, 1, 0]
    >>> cubic.secant([1, 0, 0, 1], 2).cone
    Ideal (c, b) of Q[a, b, c, d]

    A method needs homogeneous generators unless it says otherwise. A `centre` is a `Point`, or anything that gives
    one. `centres` is one of those or a list of them, where an ideal of linear forms may cut out a linear space. With
    `ambient`, ideals of the target of a projection are extended to this ring.
    """

    def _projected(self, handle: _native.Ideal, projection: Projection, ambient: bool) -> Ideal:
        ideal = self._result(handle, projection.target)
        return projection.pull_back(ideal) if ambient else ideal

    def partial_elimination_ideals(self, centres: Centres, *, ambient: bool = False) -> Chain:
        """Projects from all centres but the last, and takes the partial elimination ideals at the last.

        For one centre off the scheme, K_k defines the points whose fibre has length greater than k.
        """
        return self.partial_elimination_ideals_up_to(centres, LARGEST_32, ambient=ambient)

    def partial_elimination_ideals_up_to(self, centres: Centres, last: int, *, ambient: bool = False) -> Chain:
        """The same chain as far as K_`last`. No later ideal is lifted."""
        projection = Projection(self.ring, centres)
        points, last = point.coordinates(projection.centres), natural(last, "last")
        ideals, isomorphisms, is_whole = self.options._run(_native.chain, self._handle, points, last)
        return Chain(projection, [self._projected(k, projection, ambient) for k in ideals], isomorphisms, is_whole)

    def project(self, centres: Centres, *, ambient: bool = False, minimal: bool = False) -> Ideal:
        """The ideal of the image under the projection. `Projection(ideal.ring, centres)` has its coordinates.

        With `minimal` it comes by its minimal generators, and over Q the rest of its basis is not lifted.
        """
        projection = Projection(self.ring, centres)
        points = point.coordinates(projection.centres)
        if minimal:
            return self._result(self.options._run(_native.minimal_image, self._handle, points, bool(ambient)))
        return self._projected(self.options._run(_native.project, self._handle, points), projection, ambient)

    def _secants(self, centre: Centre, k: int | None, inner: bool) -> list[Secant]:
        found = self.options._run(_native.secants, self._handle, point.centre(centre, self.ring), k, inner)
        return [Secant(length, self._result(cone), self._result(locus)) for length, cone, locus in found]

    def secants(self, centre: Centre) -> list[Secant]:
        """The secant cones and loci at a centre off the scheme, for k = 1, 2, ... while K_(k-1) is not (1)."""
        return self._secants(centre, None, inner=False)

    def secant(self, centre: Centre, k: int) -> Secant | None:
        """The same for one k, or None if K_(k-1) is (1)."""
        return next(iter(self._secants(centre, natural(k, "k"), inner=False)), None)

    def inner_secants(self, centre: Centre) -> list[Secant]:
        """The cones and loci at a centre on the scheme, for k = 2, 3, ... while the cone has a line.

        The lines are those outside the tangent cone that meet the scheme in length at least k-1 away from the centre.
        """
        return self._secants(centre, None, inner=True)

    def inner_secant(self, centre: Centre, k: int) -> Secant | None:
        """The same for one k from 2 on, or None if the cone has no line."""
        return next(iter(self._secants(centre, natural(k, "k"), inner=True)), None)

    def lines(self, centre: Centre) -> Ideal:
        """The cone of the lines that lie in the scheme and pass through a centre on it; (1) if there are none."""
        return self._result(self.options._run(_native.lines, self._handle, point.centre(centre, self.ring)))

    def _multiple(self, centres: Centres, k: int | None, ambient: bool) -> list[MultipleLocus]:
        projection = Projection(self.ring, centres)
        found = self.options._run(_native.multiple_loci, self._handle, point.coordinates(projection.centres), k)
        return [MultipleLocus(length, self._projected(locus, projection, ambient)) for length, locus in found]

    def multiple_loci(self, centres: Centres, *, ambient: bool = False) -> list[MultipleLocus]:
        """Where the fibres of the whole projection have length at least k, for k = 1, 2, ... while any have.

        The span of the centres has to miss the scheme.
        """
        return self._multiple(centres, None, ambient)

    def multiple_locus(self, centres: Centres, k: int, *, ambient: bool = False) -> MultipleLocus | None:
        """The same for one k, or None if no fibre is so long."""
        return next(iter(self._multiple(centres, natural(k, "k"), ambient)), None)

    def fibre_length(self, centres: Centres, through: Centre) -> int:
        """The length of the scheme in the span of the centres and one more point, which has to be finite."""
        points = point.coordinates(point.centres(centres, self.ring))
        return self.options._run(
            _native.fibre_length, self._handle, points, point.centre(through, self.ring, "through")
        )

    def fibre_multiplicities(self, centres: Centres, base: Generators) -> Multiplicities:
        """Both sides of the multiplicity formula over `base`, an ideal in the target coordinates."""
        projection = Projection(self.ring, centres)
        points, ideal = point.coordinates(projection.centres), self._other(base, projection.target)
        return Multiplicities(*self.options._run(_native.fibre_multiplicities, self._handle, points, ideal))

    def clever_decomposition(self, first: Centre, second: Centre, *, ambient: bool = False) -> list[list[Ideal]] | None:
        """The table of the sums K_l + K'_k if the scheme is the intersection of its cones with these vertices, or None.

        K is the chain of the two centres in this order, and K' in the other. Their line has to miss the scheme.
        """
        points = point.centre(first, self.ring, "centre 1"), point.centre(second, self.ring, "centre 2")
        table = self.options._run(_native.clever_decomposition, self._handle, *points)
        if table is None:
            return None
        projection = Projection(self.ring, [Point._of(fractions) for fractions in points])
        return [[self._projected(entry, projection, ambient) for entry in row] for row in table]

    def _image(self, map: RationalMap | Generators, degree: int | None) -> Ideal:
        forms = map if isinstance(map, RationalMap) else RationalMap(map, self.ring)
        return self._result(self.options._run(_native.image, self._handle, forms._handle, degree))

    def image(self, map: RationalMap | Generators) -> Ideal:
        """The ideal of the closure of the image under a `RationalMap`, or under a list of forms of one degree.

        For a parametrisation, take the zero ideal: `Ideal([], "s,t").image("s^2, s*t, t^2")`.
        """
        return self._image(map, None)

    def image_up_to(self, map: RationalMap | Generators, degree: int) -> Ideal:
        """The ideal that the elements of `image` up to a degree generate. No higher degree is computed."""
        return self._image(map, natural(degree, "the degree"))

    def secant_variety(self, k: int = 2) -> Ideal:
        """The scheme-theoretic join of k copies of the scheme."""
        return self._result(self.options._run(_native.secant_variety, self._handle, natural(k, "k")))

    def join(self, other: Generators) -> Ideal:
        """The scheme-theoretic join with another scheme in the same space."""
        return self._result(self.options._run(_native.join, self._handle, self._other(other)))

    def components(self) -> list[Component]:
        """The minimal primes over the ring's field, by falling dimension and then by rising degree.

        The ideal need not be homogeneous. If a generator is not, the scheme is affine.

        >>> rational, golden = Ideal("(x^2-x*z-z^2)*(x-2*z), y-z", "x,y,z").components()
        >>> rational.point, golden.conjugate_points().minimal_polynomial
        ((2, 1, 1), t^2-5)
        """
        found = []
        for handle, prime, dimension, degree, is_affine, at in self.options._run(_native.components, self._handle):
            coordinates = None if at is None else tuple(exact(*fraction) for fraction in at)
            found.append(Component(self._result(prime), dimension, degree, is_affine, coordinates, handle))
        return found

    def shape(self) -> str | None:
        """What the scheme is, such as `"two points"`, if it is empty, linear, or a hypersurface in a linear space."""
        return self.options._run(_native.shape, self._handle)

    def random_centres(self, count: int = 1, *, seed: int = 0, on_scheme: bool = False) -> list[Point]:
        """Independent pseudo-random points off the scheme, or over a prime field on it: those of `--centre random`.

        What is proved is an answer for these points, and not that they are general.
        """
        stream, points = RandomCentres(seed), list[Point]()
        for _ in range(natural(count, "the number of centres", 1, max(len(self.ring.variables) - 1, 1))):
            points.append(stream._draw(self, points, bool(on_scheme)))
        return points
