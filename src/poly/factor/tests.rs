//! Factors in one variable, against trial division and against products of known irreducible polynomials.

use dashu_int::IBig;
use fastrand::Rng;

use super::integer::{plus_multiple, primitive, product};
use super::{DistinctDegrees, rational_factors};
use crate::arith::random_integer;
use crate::poly::Galois;
use crate::watch::Unwatched;

#[test]
fn factors_over_a_finite_field_are_those_of_trial_division() {
    let mut rng = Rng::with_seed(80);
    for (p, most) in [(2, 2), (2, 8), (3, 3), (3, 9), (7, 7)].repeat(30) {
        let field = Galois::within(p, most);
        let (size, degree) = (field.size(), rng.u32(1..8));
        let poly = Vec::from_iter((0..degree).map(|_| rng.u32(..size)).chain([1]));
        if !field.is_squarefree(&poly, &Unwatched).unwrap() {
            continue;
        }
        let (mut rest, mut plain) = (poly.clone(), Vec::new());
        for (own, code) in (1..=degree / 2).flat_map(|own| (0..size.pow(own)).map(move |code| (own, code))) {
            let divisor = Vec::from_iter((0..own).map(|at| code / size.pow(at) % size).chain([1]));
            let (quotient, excess) = field.divide(rest.clone(), &divisor);
            if excess.is_empty() {
                plain.push(divisor);
                rest = quotient;
            }
        }
        plain.extend((rest.len() > 1).then_some(rest));
        let mut found = DistinctDegrees::new(&poly, &field, &Unwatched).unwrap().factors().unwrap();
        found.sort();
        plain.sort();
        assert_eq!(found, plain);
    }
}

#[test]
fn a_packed_product_is_the_sum_of_its_terms() {
    let mut rng = Rng::with_seed(81);
    for bits in [1, 2, 29, 31, 62, 64, 300] {
        let [a, b] =
            [(); 2].map(|()| Vec::from_iter((0..rng.usize(13..40)).map(|_| random_integer(&mut rng, bits))));
        let row =
            |sum, (at, c): (usize, &IBig)| plus_multiple(sum, c, &[vec![IBig::ZERO; at], b.clone()].concat());
        assert_eq!(product(&a, &b), a.iter().enumerate().fold(Vec::new(), row));
    }
}

/// The minimal polynomial of the sum of the square roots of some primes. Modulo any prime its factors are at most quadratic.
fn swinnerton_dyer(primes: &[i32]) -> Vec<IBig> {
    primes.iter().fold(vec![IBig::ZERO, IBig::ONE], |poly, &p| {
        // The value at x + √p is a + b·√p.
        let (x, mut a, mut b) = ([IBig::ZERO, IBig::ONE], Vec::new(), Vec::new());
        for c in poly.iter().rev() {
            let next = plus_multiple(plus_multiple(product(&a, &x), &p.into(), &b), c, &[IBig::ONE]);
            (a, b) = (next, plus_multiple(product(&b, &x), &IBig::ONE, &a));
        }
        plus_multiple(product(&a, &a), &(-p).into(), &product(&b, &b))
    })
}

/// It is irreducible by Eisenstein's criterion at 3.
fn eisenstein(rng: &mut Rng, degree: usize, bits: usize) -> Vec<IBig> {
    let mut poly = Vec::from_iter((0..=degree).map(|_| random_integer(rng, bits) * 9));
    poly[0] += 3;
    poly[degree] += 1;
    primitive(poly)
}

fn assert_factors(mut factors: Vec<Vec<IBig>>) {
    factors.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    factors.dedup();
    let whole = factors.iter().fold(vec![IBig::from(-6)], |all, factor| product(&all, factor));
    assert_eq!(rational_factors(&whole, &Unwatched).unwrap(), factors);
}

#[test]
fn products_of_irreducible_polynomials_come_apart_over_q() {
    let mut rng = Rng::with_seed(82);
    for round in 0..60 {
        let factor = |rng: &mut Rng| {
            let degree = rng.usize(1..[2, 4, 12][round % 3]);
            eisenstein(rng, degree, [2, 20, 200][round / 3 % 3])
        };
        assert_factors((0..rng.usize(1..8)).map(|_| factor(&mut rng)).collect());
    }
    assert_factors([70, 55, 1].map(|degree| eisenstein(&mut rng, degree, 600)).into());
}

#[test]
fn polynomials_that_split_modulo_every_prime_are_recombined() {
    assert_factors(vec![swinnerton_dyer(&[2, 3, 5, 7, 11, 13])]);
    assert_factors(
        [&[2, 3, 5, 7][..], &[2, 3, 5, 11], &[3, 13, 17], &[2, 3], &[5]].map(swinnerton_dyer).into(),
    );
    // The factors of x^120 - 1 are the cyclotomic polynomials of its 16 divisors.
    let poly = Vec::from_iter((0..=120).map(|at| IBig::from(i8::from(at == 120) - i8::from(at == 0))));
    let degrees =
        Vec::from_iter(rational_factors(&poly, &Unwatched).unwrap().iter().map(|factor| factor.len() - 1));
    assert_eq!(degrees, [1, 1, 2, 2, 2, 4, 4, 4, 4, 8, 8, 8, 8, 16, 16, 32]);
}
