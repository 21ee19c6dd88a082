//! The geometry, against its definitions and against what the mathematics predicts.

use fastrand::Rng;

use super::*;
use crate::Ideal;
use crate::groebner::plain::buchberger;
use crate::poly::{Field, Monomial, RawPoly, Ring, TermOrder, random};
use crate::watch::Unwatched;

fn random_point(rng: &mut Rng, variables: usize, size: i32) -> Point {
    let one = rng.usize(..variables);
    Point::new((0..variables).map(|variable| if variable == one { 1 } else { rng.i32(-size..=size) }))
}

#[test]
fn chains_match_leading_coefficients_of_a_plain_basis() {
    let mut rng = Rng::with_seed(33);
    for (round, field) in
        [Field::Rational, Field::Rational, Field::Prime(5)].repeat(40).into_iter().enumerate()
    {
        let ideal = Ideal::from_polys(Ring::unnamed(4, field), random::forms(&mut rng, 4, field));
        let centres: Vec<Point> = (0..1 + round % 2).map(|_| random_point(&mut rng, 4, 1)).collect();
        let Ok(projection) = Projection::new(ideal.ring(), &centres) else { continue };
        let (t, order) = (centres.len() - 1, TermOrder::blocks([centres.len() - 1, centres.len()], 4));
        let mut plain = buchberger(
            &projection.coordinates().inverse.apply(ideal.polys(), &order, field, &Unwatched).unwrap(),
            &order,
            field,
        );
        plain.retain(|poly| poly.lead().variables().all(|variable| variable >= t));
        let chain = ideal.partial_elimination_ideals(&centres).unwrap();
        for k in 0..chain.ideals.len() + 2 {
            let low = plain.iter().filter(|poly| poly.lead().exponent(t) as usize <= k);
            let coefficients: Vec<RawPoly> =
                low.map(|poly| poly.clone().lead_coefficient_in(t + 1, field).without_first(t + 1)).collect();
            let found = &chain.ideals[k.min(chain.ideals.len() - 1)];
            assert_eq!(**found.basis().unwrap(), buchberger(&coefficients, TermOrder::GREVLEX, field));
        }
        let image = ideal.project(&centres).unwrap();
        assert!(image.equals(&chain.ideals[0]).unwrap());
        let cone = projection.pull_back(&image).unwrap();
        assert!(ideal.contains_ideal(&cone).unwrap());
        assert_eq!(**cone.basis().unwrap(), buchberger(cone.polys(), TermOrder::GREVLEX, field));
    }
}

#[test]
fn a_general_complete_intersection_curve_has_the_expected_secant_lines() {
    let mut rng = Rng::with_seed(34);
    for (a, b) in [(2, 2), (2, 3), (2, 4), (3, 3)] {
        let forms = [a, b].map(|degree| random::form(&mut rng, 4, degree, 200, Field::Rational));
        let curve = Ideal::from_polys(Ring::unnamed(4, Field::Rational), forms.into());
        let secant = curve.secant(&random_point(&mut rng, 4, 9), 2).unwrap().unwrap();
        let (cone, locus) = (secant.cone.hilbert_series().unwrap(), secant.locus.hilbert_series().unwrap());
        let lines = a * b * (a - 1) * (b - 1) / 2;
        assert_eq!((cone.dimension(), cone.degree()), (1, lines.into()));
        assert_eq!((locus.dimension(), locus.degree()), (0, (2 * lines).into()));
    }
}

/// Over F_3 every point of the target is tried, so the special fibres are among them.
#[test]
fn fibre_lengths_from_the_chain_equal_those_computed_directly() {
    let mut rng = Rng::with_seed(35);
    let (field, mut longest) = (Field::Prime(3), 0);
    for _ in 0..25 {
        let ideal = Ideal::from_polys(Ring::unnamed(4, field), random::forms(&mut rng, 4, field));
        let centres = [random_point(&mut rng, 4, 1)];
        if ideal.chain_length(&centres[0]).unwrap().is_none() {
            continue;
        }
        let chain = ideal.partial_elimination_ideals(&centres).unwrap();
        let cones: Vec<Ideal> = chain.ideals.iter().map(|k| chain.projection.pull_back(k).unwrap()).collect();
        for number in 1..81 {
            let through = Point::new([1, 3, 9, 27].map(|unit| number / unit % 3));
            if let Ok(direct) = ideal.fibre_length(&centres, &through) {
                let from_chain =
                    cones.iter().filter(|cone| cone.chain_length(&through).unwrap().is_none()).count();
                assert_eq!(direct, from_chain.into());
                longest = longest.max(from_chain);
            }
        }
    }
    assert_eq!(longest, 3);
}

#[test]
fn secants_match_the_radicals_of_the_whole_chain() {
    let mut rng = Rng::with_seed(36);
    for field in [Field::Rational, Field::Prime(101)].repeat(25) {
        let ideal = Ideal::from_polys(Ring::unnamed(4, field), random::forms(&mut rng, 4, field));
        let centre = random_point(&mut rng, 4, 1);
        let Ok(secants) = ideal.secants(&centre) else { continue };
        let chain = ideal.partial_elimination_ideals(std::slice::from_ref(&centre)).unwrap();
        assert_eq!(secants.len() + 1, chain.ideals.len());
        for (secant, pei) in secants.iter().zip(&chain.ideals) {
            let cone = chain.projection.pull_back(pei).unwrap().radical().unwrap();
            let alone = ideal.secant(&centre, secant.k).unwrap().unwrap();
            assert!(secant.cone.equals(&cone).unwrap() && alone.cone.equals(&cone).unwrap());
            let locus = ideal.sum(&cone).unwrap().saturated().unwrap();
            assert!(secant.locus.equals(&locus).unwrap() && alone.locus.equals(&locus).unwrap());
        }
    }
}

#[test]
fn quadrics_have_their_rank_in_characteristic_two_as_well() {
    let quadric = |field, terms: &[[usize; 2]]| {
        let term = |pair: &[usize; 2]| {
            (Monomial::from_factors(pair.map(|variable| (variable, 1))).unwrap(), 1.into())
        };
        let form = RawPoly::new(terms.iter().map(term).collect(), TermOrder::GREVLEX, field);
        Ideal::from_polys(Ring::unnamed(3, field), vec![form]).shape().unwrap().unwrap().to_string()
    };
    assert_eq!(quadric(Field::Rational, &[[0, 0], [1, 1]]), "two lines");
    assert_eq!(quadric(Field::Prime(2), &[[0, 0], [1, 1]]), "a double line");
    assert_eq!(quadric(Field::Prime(2), &[[0, 0], [0, 1], [1, 1]]), "two lines");
    assert_eq!(quadric(Field::Prime(2), &[[0, 2], [1, 1]]), "a smooth conic");
}
