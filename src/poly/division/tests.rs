//! Division with packed monomials, against the plain one.

use dashu_int::IBig;

use super::*;
use crate::arith::random_integer;
use crate::groebner::plain::buchberger;
use crate::poly::{Field, Monomial, RawPoly, TermOrder, random};
use crate::watch::Unwatched;

/// By a Gröbner basis the remainder is unique. Large exponents need the wide packing, and long coefficients many limbs.
#[test]
fn remainders_agree_with_the_plain_ones() {
    let mut rng = fastrand::Rng::with_seed(60);
    for (round, field) in [Field::Rational, Field::Rational, Field::Prime(2), Field::Prime(2_147_483_647)]
        .repeat(60)
        .into_iter()
        .enumerate()
    {
        let (spread, power) = ([1, 1, 9][round % 3], [1, 1, 1, 1, 3000][round % 5]);
        let order = TermOrder::blocks((0..round % 7 % 4).map(|_| rng.usize(..4 * spread)), 4 * spread);
        let mut draw = |degree: u64, terms: usize| {
            let bits = [3, 3, 62, 64, 130, 1700][rng.usize(..6)];
            let term = |_| {
                let degree = degree - rng.u64(..=degree) / 2;
                let monomial = random::monomial(&mut rng, 4, degree);
                let factors = monomial.factors().map(|(v, e)| (v * spread, u64::from(e) * power));
                (Monomial::from_factors(factors).unwrap(), random_integer(&mut rng, bits) * 2 + IBig::ONE)
            };
            RawPoly::new((0..terms).map(term).collect(), &order, field).normalised(field)
        };
        let basis = buchberger(&[draw(2, 4), draw(1 + round as u64 % 2, 3)], &order, field);
        let (fast, plain) = (
            Reducer::new(&basis, &order, field, &Unwatched),
            SparseDivisors::new(&basis, &order, field, &Unwatched),
        );
        for degree in [1, 3, 9, 5] {
            let poly = draw(degree, 6);
            let remainder = plain.divide(Dividend::Whole(&poly), false).unwrap();
            assert_eq!(fast.remainder(&poly).unwrap().normalised(field), remainder.normalised(field));
        }
    }
}

#[test]
fn sums_hold_what_integers_hold() {
    let mut rng = fastrand::Rng::with_seed(61);
    for round in 0..300 {
        let (mut sums, mut plain) = (sums::Sums::default(), vec![IBig::ZERO; 3]);
        let slots = [(); 3].map(|()| sums.open());
        let mut number = |most: usize| match rng.usize(1..=most) {
            bits if bits % 3 == 0 => (IBig::ONE << bits) - 1,
            bits => random_integer(&mut rng, bits) * 2 + 1,
        };
        for step in 0..12 {
            let most = [20, 62, 130, 3000][round % 4];
            let (scalar, values) =
                (number(most), [(); 3].map(|()| number(if step % 2 == 0 { most.min(62) } else { most })));
            let bits = values.iter().map(crate::arith::bit_length).max().unwrap();
            if step % 5 == 4 {
                let factor = &scalar * scalar.signum();
                sums.scale(&factor);
                plain.iter_mut().for_each(|sum| *sum *= &factor);
                continue;
            }
            match step % 2 {
                0 => sums.subtract_small(
                    &slots,
                    &scalar,
                    &values.each_ref().map(|v| v.try_into().unwrap()),
                    bits,
                ),
                _ => sums.subtract(&slots, &scalar, values.iter(), bits),
            }
            plain.iter_mut().zip(&values).for_each(|(sum, value)| *sum -= &scalar * value);
        }
        assert_eq!(slots.map(|slot| sums.close(slot))[..], plain);
    }
}
