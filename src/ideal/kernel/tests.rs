//! Interpolation, against elimination.

use fastrand::Rng;

use super::{GradedMap, Outcome, Search};
use crate::geometry::families;
use crate::modular::KernelProof;
use crate::modular::lies::{disguised, forced_primes, product};
use crate::poly::{Field, Monomial, RawPoly, Ring, TermOrder, random};
use crate::{Ideal, Options};

const FIELDS: [Field; 4] = [Field::Rational, Field::Prime(32003), Field::Rational, Field::Prime(5)];

/// Every other round over Q begins with primes that its input is built against.
fn ideal(variables: usize, generators: Vec<RawPoly>, field: Field, round: usize) -> Ideal {
    let options =
        if round % 4 == 2 { Options::default().first_primes(forced_primes(9)) } else { Options::default() };
    let reduce = |poly: RawPoly| RawPoly::new(poly.into_terms(), TermOrder::GREVLEX, field).normalised(field);
    Ideal::from_polys(Ring::unnamed(variables, field), generators.into_iter().map(reduce).collect())
        .with_options(options)
}

fn forms(
    rng: &mut Rng,
    variables: usize,
    degrees: &[u64],
    terms: usize,
    field: Field,
    round: usize,
) -> Vec<RawPoly> {
    let mut forms =
        Vec::from_iter(degrees.iter().map(|&degree| random::form(rng, variables, degree, terms, field)));
    if let Some(first) = forms.first_mut().filter(|_| round % 4 == 2) {
        *first = disguised(rng, first, &product(&forced_primes(9)));
    }
    forms
}

/// Whether interpolation gives an answer. If so it is the right one.
fn agrees(map: &GradedMap, top: Option<u64>) -> bool {
    let Some(found) = map.by_interpolation(top, &|_| Ok(true)).unwrap() else { return false };
    assert_eq!(found.polys(), **map.by_generators(map.by_elimination(top).unwrap()).basis().unwrap());
    true
}

fn variables(count: usize) -> Vec<RawPoly> {
    (0..count).map(Monomial::variable).map(RawPoly::monomial).collect()
}

#[test]
fn images_agree() {
    let (mut rng, mut answers) = (Rng::with_seed(91), 0);
    let shapes: [(usize, &[u64], u64, usize); 7] = [
        (2, &[], 5, 3),
        (2, &[], 5, 4),
        (3, &[], 2, 4),
        (3, &[3], 2, 3),
        (4, &[2, 2], 1, 3),
        (3, &[], 2, 5),
        (3, &[2], 2, 4),
    ];
    for (round, field) in FIELDS.repeat(14).into_iter().enumerate() {
        let ((count, equations, degree, length), terms) = (shapes[round % 7], [1, 2, 12][rng.usize(..3)]);
        let source =
            ideal(count, forms(&mut rng, count, equations, terms.max(2), field, round), field, round);
        let forms = &forms(&mut rng, count, &vec![degree; length], terms, field, round);
        let map = GradedMap { factors: vec![&source], forms, target: &Ring::unnamed(length, field) };
        answers += usize::from(agrees(&map, None)) + usize::from(agrees(&map, Some(3)));
    }
    assert!(answers > 60, "{answers}");
}

/// Free and toric sources, curves among them, with and without base points.
#[test]
fn sections_give_the_equation_of_a_hypersurface() {
    let mut rng = Rng::with_seed(95);
    for (round, field) in
        [Field::Rational, Field::Prime(32003), Field::Rational].repeat(7).into_iter().enumerate()
    {
        let mut dense = |count: usize, degrees: &[u64]| forms(&mut rng, count, degrees, 600, field, 0);
        let scroll = |degrees: &[usize]| families::scroll(degrees).unwrap().1;
        let (count, equations, mut forms) = match round % 7 {
            0 => (2, Vec::new(), dense(2, &[7; 3])),
            1 => (3, dense(3, &[3]), dense(3, &[2; 3])),
            2 => (4, dense(4, &[2]), dense(4, &[2; 4])),
            3 => (4, scroll(&[1, 1]), dense(4, &[2; 4])),
            4 => (5, scroll(&[1, 2]), dense(5, &[1; 4])),
            5 => (5, dense(5, &[2, 3]), dense(5, &[1; 4])),
            _ => (3, Vec::new(), dense(3, &[3; 4])),
        };
        if round % 7 == 6 {
            let through_points =
                |form: RawPoly| form.into_terms().into_iter().filter(|term| term.0.variables().len() > 1);
            forms =
                forms.into_iter().map(|form| RawPoly::from_sorted(through_points(form).collect())).collect();
        }
        let (source, target) = (ideal(count, equations, field, 0), Ring::unnamed(forms.len(), field));
        let map = GradedMap { factors: vec![&source], forms: &forms, target: &target };
        let (mut search, expected) =
            (Search::new(&map, None).unwrap().unwrap(), map.by_elimination(None).unwrap());
        let Outcome::Found(kernel) = search.advance(f64::MAX).unwrap() else { panic!("{round}") };
        assert!(kernel.polys() == expected && search.pencil.is_some(), "{round}");
        let near =
            expected[0].sub(&random::form(&mut rng, forms.len(), expected[0].degree(), 1, field), field);
        assert!(!map.holds_on(&search.source, &[near]).unwrap(), "{round}");
    }
}

/// The binomials leave a line beside the twisted cubic, which the torus misses.
#[test]
fn a_torus_proves_nothing_about_other_components() {
    let source = Ideal::parse("a,b,c,d\n0\na*c-b^2, a*d-b*c").unwrap();
    let equation = Ideal::parse("a,b,c,d\n0\nb*d-c^2").unwrap();
    let map = GradedMap { factors: vec![&source], forms: &variables(4), target: source.ring() };
    let search = Search::new(&map, Some(2)).unwrap().unwrap();
    assert!(search.source.charts[0].free.is_none());
    assert!(!map.holds_on(&search.source, equation.polys()).unwrap());
    assert!(map.holds_on(&search.source, source.polys()).unwrap());
}

#[test]
fn joins_agree() {
    let (mut rng, mut answers) = (Rng::with_seed(92), 0);
    for (round, field) in FIELDS.repeat(5).into_iter().enumerate() {
        let mut dense = |count: usize, degrees: &[u64]| {
            ideal(count, forms(&mut rng, count, degrees, 30, field, round), field, round)
        };
        let scroll = |degrees: &[usize]| {
            let (ring, minors) = families::scroll(degrees).unwrap();
            ideal(ring.len(), minors, field, round)
        };
        let (a, b) = match round % 5 {
            0 => (dense(5, &[1, 1, 2]), dense(5, &[1, 1, 2])),
            1 => (dense(4, &[1, 1, 3]), dense(4, &[2, 1])),
            2 => (scroll(&[5]), scroll(&[5])),
            3 => (dense(3, &[2, 2]), dense(3, &[1, 2])),
            _ => (dense(5, &[1, 1, 1]), scroll(&[4])),
        };
        let map = GradedMap { factors: vec![&a, &b], forms: &variables(a.ring().len()), target: a.ring() };
        answers += usize::from(agrees(&map, None));
    }
    assert!(answers >= 8, "{answers}");
}

#[test]
fn secant_varieties_of_a_rational_curve_are_determinantal() {
    let (ring, minors) = families::scroll(&[7]).unwrap();
    let curve = Ideal::from_polys(ring, minors);
    let planes = curve.secant_variety(3).unwrap();
    assert!(planes.equals(&curve.secant_variety(2).unwrap().join(&curve).unwrap()).unwrap());
    assert_eq!((planes.polys().len(), planes.hilbert_series().unwrap().degree()), (5, 10u32.into()));
    assert!(curve.secant_variety(u32::MAX).unwrap().polys().is_empty());
}

#[test]
fn derivatives_and_division_find_the_same_members_of_a_binomial_join() {
    let (mut rng, mut verdicts) = (Rng::with_seed(94), [0; 2]);
    for (round, field) in
        [Field::Rational, Field::Prime(2), Field::Prime(7)].repeat(4).into_iter().enumerate()
    {
        let [a, b] = [&[6][..], if round % 2 == 0 { &[6] } else { &[1, 4] }]
            .map(|degrees| ideal(7, families::scroll(degrees).unwrap().1, field, 0));
        let pair = GradedMap { factors: vec![&a, &b], forms: &variables(7), target: a.ring() };
        let triple = GradedMap { factors: vec![&a, &b, &a], ..pair };
        for poly in pair.kernel(Some(4)).unwrap().polys().iter().chain(a.secant_variety(3).unwrap().polys()) {
            let near = poly.sub(&random::form(&mut rng, 7, poly.degree(), 1, field), field).normalised(field);
            for (map, polys) in [(&pair, [poly.clone()]), (&triple, [poly.clone()]), (&pair, [near])] {
                let verdict = map.holds(&polys).unwrap();
                assert_eq!(verdict, map.holds_by_division(&polys).unwrap());
                verdicts[usize::from(verdict)] += 1;
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 20), "{verdicts:?}");
}

/// The chords of an elliptic quintic are a quintic. Its curve is cut out by the Pfaffians of a skew matrix.
#[test]
fn a_grid_tells_members_from_their_neighbours() {
    let (mut rng, field) = (Rng::with_seed(93), Field::Rational);
    let entries = forms(&mut rng, 5, &[1; 25], 12, field, 0);
    let pfaffian = |left: usize| {
        let at = Vec::from_iter((0..5).filter(|&at| at != left));
        let term = |[a, b, c, d]: [usize; 4]| {
            entries[5 * at[a] + at[b]].mul(&entries[5 * at[c] + at[d]], field).unwrap()
        };
        term([0, 2, 1, 3]).sub(&term([0, 1, 2, 3]), field).sub(&term([0, 3, 1, 2]), field)
    };
    let (curve, plane) = (ideal(5, (0..5).map(pfaffian).collect(), field, 0), ideal(3, Vec::new(), field, 0));
    let (quadrics, space) = (forms(&mut rng, 3, &[2; 4], 12, field, 0), Ring::unnamed(4, field));
    let join = GradedMap { factors: vec![&curve; 2], forms: &variables(5), target: curve.ring() };
    let image = GradedMap { factors: vec![&plane], forms: &quadrics, target: &space };
    for (map, degree) in [(&join, 5), (&image, 4)] {
        let kernel = map.by_interpolation(None, &|_| Ok(true)).unwrap().unwrap();
        let (search, equation) = (Search::new(map, None).unwrap().unwrap(), &kernel.polys()[0]);
        assert!(equation.degree() == degree && map.holds(kernel.polys()).unwrap());
        // The square of an equation of the curve vanishes in the two lowest bidegrees, and not in the next.
        let square =
            curve.polys()[0].mul(&curve.polys()[0], field).unwrap().mul(&variables(1)[0], field).unwrap();
        let other = if degree == 5 { square } else { RawPoly::monomial(equation.lead().clone()) };
        assert!(!map.holds_on(&search.source, &[equation.sub(&other, field)]).unwrap());
    }
}
