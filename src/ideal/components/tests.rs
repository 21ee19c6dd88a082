//! The search with all its shortcuts, against projections alone and against components that are known.

use fastrand::Rng;

use super::points;
use super::projection::Generic;
use crate::Ideal;
use crate::ideal::radical::Factors;
use crate::ideal::radical::tests::{FIELDS, ideal, product};
use crate::poly::{Field, Monomial, RawPoly, TermOrder, random};
use crate::watch::Unwatched;

/// The bases, as a set.
fn bases(primes: &[Ideal]) -> Vec<Vec<RawPoly>> {
    let mut bases = Vec::from_iter(primes.iter().map(|prime| prime.basis().unwrap().to_vec()));
    bases.sort_by_cached_key(|basis| format!("{basis:?}"));
    bases
}

/// No strata, sections or linear algebra.
fn by_projections(given: &Ideal) -> Vec<Ideal> {
    let space = ideal(given.ring().len() + 1, given.field(), Vec::new());
    let (factors, mut rest, mut primes) = (Factors::irreducible(&space), given.clone(), Vec::new());
    while rest.hilbert_series().unwrap().dimension() >= 0 {
        let generic = Generic::new(&rest).unwrap();
        rest = rest.saturated_by(&generic.ideal).unwrap();
        primes.extend(generic.primes(&factors, &|_| Ok(None)).unwrap());
    }
    if primes.is_empty() { vec![given.irrelevant(given.ring())] } else { primes }
}

fn written(text: &str) -> Vec<String> {
    let basis = |ideal: &Ideal| Vec::from_iter(ideal.generators().iter().map(ToString::to_string)).join(",");
    Ideal::parse(text)
        .unwrap()
        .components()
        .unwrap()
        .iter()
        .map(|component| basis(&component.ideal))
        .collect()
}

#[test]
fn products_of_irreducible_polynomials_come_apart() {
    let mut rng = Rng::with_seed(90);
    for (round, field) in FIELDS.repeat(20).into_iter().enumerate() {
        let variables = 2 + round / 6 % 4;
        // Eisenstein's criterion holds at one variable, over the polynomials in all but that and another.
        let irreducible = |rng: &mut Rng| {
            let (main, degree) = (rng.usize(..variables), rng.u64(1..5));
            let (prime, power) =
                (Monomial::variable((main + 1) % variables), Monomial::power(main, degree).unwrap());
            let mut terms = vec![
                (power, rng.choice([1, -1, 5, 1i64 << 50 | 1]).unwrap().into()),
                (prime.clone(), 1i64.into()),
            ];
            for _ in 0..rng.usize(..6) {
                let others = random::monomial(rng, variables, 3).restrict(|variable| variable != main);
                let own = Monomial::power(main, rng.u64(..=degree)).unwrap().mul(&others).unwrap();
                terms.push((own.mul(&prime).unwrap(), rng.i8(..).into()));
            }
            RawPoly::new(terms, TermOrder::GREVLEX, field).normalised(field)
        };
        let space = ideal(variables, field, Vec::new());
        let candidates = Vec::from_iter((0..rng.usize(1..4)).map(|_| irreducible(&mut rng)));
        // The criterion leaves a content, so only those are taken that have none.
        let mut known = Vec::from_iter(candidates.into_iter().filter(|poly| {
            poly.degrees().variables().count() > 1
                && Factors::new(&space).pieces(poly).unwrap() == [poly.clone()]
        }));
        known.sort_by_key(|poly| (poly.len(), poly.degree(), poly.terms().to_vec()));
        known.dedup();
        let whole = product(known.iter().chain(known.first().filter(|_| rng.bool())), field);
        assert_eq!(Factors::irreducible(&space).pieces(&whole).unwrap(), known);
    }
}

#[test]
fn norms_stay_whole_over_the_prime_field() {
    // Each splits over an extension, the first two over the one at whose points it is evaluated.
    assert_eq!(written("x,y,z\n2\n(x^3+x*(y*z+1)^2+(y*z+1)^3)*(x*y+z^2+y)").len(), 2);
    assert_eq!(written("x,y,z\n7\n((x^2+y*z)^2+(x+y^2+1)^2)*(x^2+y^3+z^2)").len(), 2);
    assert_eq!(written("x,y,z\n32003\n((x^2+y*z)^2+(x+y^2+1)^2)*(x^2+y^3+z^2)").len(), 2);
    assert_eq!(written("x,y,z\n0\n(x^4-2*(y+z^3)*x^2+(y-z^3)^2)*(x^2-2*(y+z)^2)").len(), 2);
    assert_eq!(written("x,y,z\n101\n(x+y*z)^10-(y^2+z+1)^10").len(), 10);
}

#[test]
fn the_search_finds_the_primes_that_projections_find() {
    let (mut rng, mut reducible) = (Rng::with_seed(91), 0);
    for (round, field) in FIELDS.repeat(20).into_iter().enumerate() {
        let variables = 3 + round / 6 % 3;
        let generator = |rng: &mut Rng| {
            let [a, b] = [1, 2].map(|degree| random::form(rng, variables, degree, 2 + round % 4, field));
            match rng.u8(..4) {
                0 => product([&a, &b], field),
                1 => random::form(rng, variables, 3, 3, field),
                _ => b,
            }
        };
        let cone = ideal(
            variables,
            field,
            (0..rng.usize(2..variables.max(4))).map(|_| generator(&mut rng)).collect(),
        );
        let found = cone.minimal_primes().unwrap();
        assert_eq!(bases(&found), bases(&by_projections(&cone)), "{:?}", cone.polys());
        let meet = found.iter().fold(cone.unit(), |meet, prime| meet.intersection(prime).unwrap());
        assert!(meet.equals(&cone.radical().unwrap()).unwrap());
        // The components of a chart have as their closures those that are not at infinity.
        let (space, last) =
            (ideal(variables - 1, field, Vec::new()), RawPoly::monomial(Monomial::variable(variables - 1)));
        let chart = space.plus(cone.polys().iter().map(|form| space.affine(form)));
        let finite =
            Vec::from_iter(found.iter().filter(|prime| !prime.basis().unwrap().contains(&last)).cloned());
        assert_eq!(bases(&chart.minimal_primes().unwrap()), bases(&finite));
        reducible += usize::from(found.len() > 1);
    }
    assert!(reducible >= 60, "{reducible}");
}

#[test]
fn a_union_of_points_comes_apart_by_linear_algebra_as_by_projections() {
    let (mut rng, mut split) = (Rng::with_seed(92), 0);
    for field in FIELDS.repeat(8) {
        let part = |rng: &mut Rng| {
            let degrees = [1, rng.u64(1..3), rng.u64(1..4)];
            ideal(4, field, degrees.map(|degree| random::form(rng, 4, degree, 20, field)).into())
        };
        let union =
            (0..3).fold(part(&mut rng).unit(), |union, _| union.intersection(&part(&mut rng)).unwrap());
        if union.hilbert_series().unwrap().dimension() != 0 {
            continue;
        }
        let plain = by_projections(&union);
        assert_eq!(bases(&union.minimal_primes().unwrap()), bases(&plain));
        if union.basis().unwrap().iter().all(|form| form.lead().exponent(3) == 0)
            && let Some(found) = points::primes(&union).unwrap()
        {
            assert_eq!(bases(&found), bases(&plain));
            split += 1;
        }
        for prime in
            plain.iter().filter(|prime| field == Field::Rational && prime.basis().unwrap()[0].len() > 1)
        {
            let (points, space) = (prime.conjugates().unwrap(), ideal(3, field, Vec::new()));
            let equations = Vec::from_iter(prime.basis().unwrap().iter().map(|form| space.affine(form)));
            assert_eq!(prime.hilbert_series().unwrap().degree(), points.degree().into());
            assert!(points.numerators.len() < 3 || points.satisfy(&equations, &Unwatched).unwrap());
            assert!(!points.satisfy(&[RawPoly::one()], &Unwatched).unwrap());
        }
    }
    assert!(split >= 25, "{split}");
}

#[test]
fn small_fields_need_no_general_coordinates() {
    // All points of the plane over F_4, and two fields of which no linear form generates the compositum.
    assert_eq!(written("x,y\n2\nx^4+x, y^4+y").len(), 4 + 6);
    let points = Ideal::parse("x,y\n2\nx^6+x^5+x^3+x^2+1, y^10+y^5+y^4+y^2+1").unwrap().components().unwrap();
    let degree = |at: usize| points[at].conjugate_points().unwrap().unwrap().minimal_polynomial.len() - 1;
    assert_eq!((points.len(), degree(0), degree(1)), (2, 30, 30));
    // Over k(u, v) this is a field without a primitive element, and the next is not reduced.
    assert_eq!(written("x,y,u,v\n2\nx^2+u^3+u*v^2, y^2+v^3").len(), 1);
    assert_eq!(written("x,y,u\n3\nx^3-u^2, y^3-u^2"), ["x-y,y^3-u^2"]);
}

#[test]
fn the_extreme_ideals_have_their_components() {
    assert_eq!(written("x,y\n0\n0"), [""]);
    assert_eq!(written("x,y\n0\nx, x+1"), [""; 0]);
    assert_eq!(written("x,y\n0\nx^2+y^2, x*y+2*y^2"), ["y,x"]);
    assert_eq!(written("x,y\n0\nx^2, x*y"), ["x"]);
}

/// Two quartics that are double along a line. It counts four times.
#[test]
fn a_multiple_line_is_split_from_a_curve() {
    let (mut rng, field) = (Rng::with_seed(175), Field::Rational);
    let mut form = |degree| random::form(&mut rng, 4, degree, 40, field);
    let (x, y) = (form(1), form(1));
    let mut quartic = |_| {
        let terms = [[&x, &x], [&x, &y], [&y, &y]].map(|[a, b]| product([a, b, &form(2)], field));
        terms[0].sub(&terms[1], field).sub(&terms[2], field).normalised(field)
    };
    let components = ideal(4, field, [0, 1].map(&mut quartic).into()).components().unwrap();
    let sizes = Vec::from_iter(components.into_iter().map(|own| (own.dimension, own.degree)));
    assert_eq!(sizes, [(1, 1u8.into()), (1, 12u8.into())]);
}
