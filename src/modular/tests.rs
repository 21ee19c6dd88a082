//! The driver against Buchberger's algorithm over Q, with each kind of unlucky prime forced on it.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::lies::{forced_primes, product};
use super::*;
use crate::groebner::plain::buchberger;
use crate::groebner::{Buchberger, System};
use crate::poly::{Field, HilbertSeries, LinearMap, Monomial, RawPoly, TermOrder, random};
use crate::watch::Unwatched;
use crate::{Options, Order, Stage};

const Q: Field = Field::Rational;

fn basis(system: System, field: Field, options: &Options) -> crate::Result<Vec<RawPoly>> {
    super::basis(system, None, field, options)
}

/// A form in x, y, z from `(coefficient, exponents)` terms.
fn form<const N: usize>(terms: [(IBig, [u64; 3]); N]) -> RawPoly {
    let term = |(c, exponents): (IBig, [u64; 3])| {
        (Monomial::from_factors(exponents.into_iter().enumerate()).unwrap(), c)
    };
    RawPoly::new(terms.into_iter().map(term).collect(), TermOrder::GREVLEX, Q).normalised(Q)
}

/// Checks the basis that begins from `first_primes`, and returns how many times it was learned.
fn attempts(generators: &[RawPoly], first_primes: Vec<u32>) -> usize {
    let (count, last) = (Arc::new(AtomicUsize::new(0)), AtomicUsize::new(usize::MAX));
    let counter = Arc::clone(&count);
    let options = Options::default().first_primes(first_primes).on_progress(move |progress| {
        let degree =
            progress.degree.filter(|_| progress.stage == Stage::Learn).map_or(usize::MAX, |d| d as usize);
        if degree <= last.swap(degree, Ordering::Relaxed) && degree != usize::MAX {
            counter.fetch_add(1, Ordering::Relaxed);
        }
    });
    let system = System { generators, variables: 3, order: TermOrder::GREVLEX, series: None };
    assert_eq!(basis(system, Q, &options).unwrap(), buchberger(generators, TermOrder::GREVLEX, Q));
    count.load(Ordering::Relaxed)
}

/// x² + c·y² + z² and xy + yz, whose basis has the element c·y³ + 2yz².
fn with_parameter(c: IBig) -> [RawPoly; 2] {
    let one = || IBig::ONE;
    [
        form([(one(), [2, 0, 0]), (c, [0, 2, 0]), (one(), [0, 0, 2])]),
        form([(one(), [1, 1, 0]), (one(), [0, 1, 1])]),
    ]
}

#[test]
fn a_first_prime_that_changes_the_leading_ideal_is_survived() {
    let primes = forced_primes(200);
    assert_eq!(attempts(&with_parameter(product(&primes[..1])), primes[..1].to_vec()), 2);
    // Here every replay repeats the mistake, and only the proof sees it.
    assert_eq!(attempts(&with_parameter(product(&primes)), primes), 2);
}

#[test]
fn a_first_prime_that_loses_a_generator_is_survived() {
    let primes = forced_primes(1);
    let line = |c: IBig| form([(IBig::ONE, [1, 0, 0]), (c, [0, 1, 0]), (IBig::ONE, [0, 0, 1])]);
    assert_eq!(attempts(&[line(IBig::ONE), line(product(&primes) + 1)], primes), 2);
}

#[test]
fn two_linear_forms_survive_forty_unlucky_attempts() {
    let primes = forced_primes(1);
    let line = |c: IBig| form([(IBig::ONE, [1, 0, 0]), (c, [0, 1, 0])]);
    let generators = &[line(IBig::ONE), line(product(&primes) + 1)];
    let system = System { generators, variables: 3, order: TermOrder::GREVLEX, series: None };
    let variables = [1, 0].map(|variable| RawPoly::monomial(Monomial::variable(variable)));
    assert_eq!(basis(system, Q, &Options::default().unlucky_for(40, primes)).unwrap(), variables);
}

#[test]
fn a_coefficient_that_vanishes_modulo_the_first_prime_is_survived() {
    let primes = forced_primes(1);
    let [_, second] = with_parameter(IBig::ONE);
    let first = form([(IBig::ONE, [2, 0, 0]), (IBig::from(5), [0, 2, 0]), (product(&primes), [0, 0, 2])]);
    assert_eq!(attempts(&[first, second], primes), 2);
}

#[test]
fn a_later_prime_that_divides_a_denominator_is_dropped_alone() {
    let primes = forced_primes(9);
    assert_eq!(attempts(&with_parameter(product(&primes[2..5])), primes), 1);
}

#[test]
fn a_reconstruction_that_settles_too_early_is_rejected() {
    let primes = forced_primes(200);
    assert_eq!(attempts(&with_parameter(product(&primes) + 1), primes), 2);
}

/// Without one of its leading monomials, an ideal mostly keeps its dimension.
#[test]
fn only_all_leading_monomials_of_a_regular_sequence_give_its_series() {
    let mut rng = fastrand::Rng::with_seed(74);
    for degrees in [&[3][..], &[2, 2], &[1, 2, 3], &[2, 2, 3], &[2, 2, 2, 2]] {
        let forms = &Vec::from_iter(degrees.iter().map(|&degree| random::form(&mut rng, 4, degree, 30, Q)));
        let basis = buchberger(forms, TermOrder::GREVLEX, Q);
        for missing in 0..=basis.len() {
            let kept = (0..basis.len()).filter(|&element| element != missing);
            let leads = kept.map(|element| basis[element].lead().clone()).collect();
            let series = HilbertSeries::of_monomials(leads, 4, &Unwatched).unwrap();
            let verdict = proved::is_of_regular_sequence(&series, forms, 4);
            assert_eq!(verdict, missing == basis.len());
        }
    }
}

#[test]
fn random_bases_match() {
    let mut rng = fastrand::Rng::with_seed(26);
    for round in 0..120 {
        let order = TermOrder::new([Order::Grevlex, Order::Eliminate(1)][round % 2], 4);
        let generators: Vec<RawPoly> =
            random::forms(&mut rng, 4, Q).into_iter().map(|f| f.sorted(&order).normalised(Q)).collect();
        let options = Options::default().first_primes([3, 5, 7, 11, 13][round % 6..].to_vec());
        let system = System { generators: &generators, variables: 4, order: &order, series: None };
        assert_eq!(basis(system, Q, &options).unwrap(), buchberger(&generators, &order, Q));
    }
}

/// The shear x_i → x_i + c_i·x_0, with c_1 congruent to 1 modulo the first primes in every other round.
#[test]
fn conversions_match_even_if_they_settle_too_early() {
    let mut rng = fastrand::Rng::with_seed(27);
    let order = TermOrder::new(Order::Eliminate(1), 3);
    for round in 0..80 {
        let first_primes = if round % 2 == 0 { forced_primes(20) } else { vec![3, 5] };
        let options = if round % 5 == 0 { Options::default().plain_proofs() } else { Options::default() };
        let options = options.first_primes(first_primes.clone());
        let shears = [
            RBig::ZERO,
            RBig::from(product(&first_primes) + 1),
            RBig::from(rng.i8(..)) / RBig::from(rng.u8(1..)),
        ];
        let shear = |sign: i8| {
            LinearMap::new((0..3).map(|i| vec![(i, RBig::ONE), (0, &shears[i] * RBig::from(sign))]).collect())
        };
        let coordinates = Coordinates { forms: shear(-1), inverse: shear(1) };
        let generators = random::forms(&mut rng, 3, Q);
        let grevlex = buchberger(&generators, TermOrder::GREVLEX, Q);
        let series = HilbertSeries::of_monomials(
            grevlex.iter().map(|poly| poly.lead().clone()).collect(),
            3,
            &Unwatched,
        )
        .unwrap();
        let source = KnownIdeal { generators: &generators, basis: &grevlex, series: &series, field: Q };
        let bound = |_: &[Monomial]| Monomial::power(0, u64::from(round % 3) + 1).ok();
        let mut plain =
            buchberger(&coordinates.inverse.apply(&generators, &order, Q, &Unwatched).unwrap(), &order, Q);
        plain.retain(|poly| poly.lead().exponent(0) <= round % 3);
        assert_eq!(convert(source, &coordinates, &order, 0, &bound, &options).unwrap().elements, plain);
        let heads: Vec<RawPoly> = plain.into_iter().map(|poly| poly.lead_term_in(1, Q)).collect();
        assert_eq!(convert(source, &coordinates, &order, 1, &bound, &options).unwrap().elements, heads);
    }
}

#[test]
fn sections_by_variables_and_their_differences_match() {
    let mut rng = fastrand::Rng::with_seed(43);
    for field in [Q, Field::Prime(3)].repeat(60) {
        let mut generators = random::forms(&mut rng, 5, field);
        for _ in 0..rng.usize(1..5) {
            let terms = (0..2).map(|_| (Monomial::variable(rng.usize(..5)), rng.i8(-1..=1).into())).collect();
            generators.push(RawPoly::new(terms, TermOrder::GREVLEX, field).normalised(field));
        }
        generators.retain(|poly| !poly.is_zero());
        let system =
            System { generators: &generators, variables: 5, order: TermOrder::GREVLEX, series: None };
        assert_eq!(
            basis(system, field, &Options::default()).unwrap(),
            buchberger(&generators, TermOrder::GREVLEX, field)
        );
    }
}

/// With no least work a stage ends as early as it may, and some primes are unlucky.
#[test]
fn bases_in_stages_match() {
    let mut rng = fastrand::Rng::with_seed(63);
    for round in 0..100 {
        let one = |rng: &mut fastrand::Rng| {
            random::form(rng, 4, 2 + round as u64 % 2, 3 + round % 4, Q).dehomogenised(3)
        };
        let generators = Vec::from_iter((0..rng.usize(2..5)).map(|_| one(&mut rng)));
        let options = Options::default().first_primes([3, 5, 7][round % 4..].to_vec());
        let system =
            System { generators: &generators, variables: 3, order: TermOrder::GREVLEX, series: None };
        let mut exact = Buchberger::new(system, Q);
        assert!(exact.advance(isize::MAX, &Unwatched).unwrap());
        assert_eq!(affine::in_stages(system, 0, &options).unwrap(), exact.into_basis());
    }
}

/// Modulo the first primes one generator lies in the ideal of the others, which define twelve points. Their basis lies in
/// the ideal over Q too, but is not all of it.
#[test]
fn a_bound_on_the_degree_that_is_not_met_proves_nothing() {
    let (mut rng, primes) = (fastrand::Rng::with_seed(64), forced_primes(200));
    let [f, g, line] = [3, 4, 1].map(|degree| random::form(&mut rng, 3, degree, 60, Q));
    let scalar = RawPoly::from_sorted(vec![(Monomial::one(), product(&primes))]);
    let hidden = random::form(&mut rng, 3, 4, 60, Q).mul(&scalar, Q).unwrap();
    let generators = &[f.mul(&line, Q).unwrap().sub(&hidden, Q).normalised(Q), f, g];
    let system = System { generators, variables: 3, order: TermOrder::GREVLEX, series: None };
    let least = LeastSize { dimension: 0, degree: 11u8.into() };
    let found = super::basis(system, Some(&least), Q, &Options::default().first_primes(primes)).unwrap();
    assert_eq!(found, buchberger(generators, TermOrder::GREVLEX, Q));
}

/// Modulo the first primes the leading terms vanish, so that solutions escape to infinity, or another coefficient is
/// false. The count of solutions there is met by a false basis, which only its check of membership can refuse.
#[test]
fn square_systems_match_even_if_many_primes_hide_a_term() {
    let (mut rng, primes) = (fastrand::Rng::with_seed(73), forced_primes(60));
    let scalar = RawPoly::from_sorted(vec![(Monomial::one(), product(&primes))]);
    for round in 0..60 {
        let mut one = |degree, terms| random::form(&mut rng, 4, degree, terms, Q).dehomogenised(3);
        let mut generators = [one(2, 5), one(2, 4), one(2 + round % 2, 5)];
        if round % 3 > 0 {
            generators[0] = generators[0].sub(&one(round % 3, 1).mul(&scalar, Q).unwrap(), Q).normalised(Q);
        }
        let system =
            System { generators: &generators, variables: 3, order: TermOrder::GREVLEX, series: None };
        let mut exact = Buchberger::new(system, Q);
        assert!(exact.advance(isize::MAX, &Unwatched).unwrap());
        let options = Options::default().first_primes(primes.clone());
        assert_eq!(affine::in_stages(system, 0, &options).unwrap(), exact.into_basis());
    }
}
