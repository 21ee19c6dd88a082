//! Rational reconstruction of a fraction whose denominator is much smaller than the modulus.

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::arith::bit_length;

/// The least d below 2^`limit` for which `d * value` is, modulo `modulus`, smaller than `modulus / (d * 2^slack)`.
///
/// Such a d is the denominator of a convergent of `value / modulus` that a large quotient follows, so the leading
/// bits of the two decide it. A random value has one with probability about `limit / 2^slack`.
pub(crate) fn small_denominator(value: &IBig, modulus: &UBig, limit: usize, slack: usize) -> Option<UBig> {
    let cut = modulus.bit_len().saturating_sub(2 * limit + slack + 8);
    let (mut r0, mut r1) = (modulus >> cut, value.unsigned_abs() >> cut);
    let (mut d0, mut d1) = (UBig::ZERO, UBig::ONE);
    while d1.bit_len() <= limit {
        if r1.is_zero() {
            // Without a cut, the end of the expansion is no evidence unless the last remainder was large.
            return (cut > 0 || r0.bit_len() > slack).then_some(d1);
        }
        let (quotient, rest) = r0.div_rem(&r1);
        if quotient.bit_len() > slack {
            return Some(d1);
        }
        let next = d0 + quotient * &d1;
        (r0, r1, d0, d1) = (r1, rest, d1, next);
    }
    None
}

/// Multiplies all numbers, modulo `modulus`, by the least factor that puts them `slack` bits below it, and returns that factor.
/// It has at most `limit` bits.
pub(crate) fn clear_denominators(
    numbers: &mut [IBig],
    modulus: &UBig,
    limit: usize,
    slack: usize,
) -> Option<UBig> {
    let is_small = |number: &IBig| bit_length(number) + slack < modulus.bit_len();
    let mut total = UBig::ONE;
    while let Some(large) = numbers.iter().find(|number| !is_small(number)) {
        // Most factors are tiny, and then a few leading bits are enough to find them.
        let search = |limit: usize| small_denominator(large, modulus, limit, slack);
        let factor = search(limit.min(32)).or_else(|| search(limit)).filter(|factor| !factor.is_one())?;
        total *= &factor;
        if total.bit_len() > limit {
            return None;
        }
        for number in numbers.iter_mut() {
            *number *= &factor;
            if !is_small(number) {
                *number %= modulus.as_ibig();
                if (&*number).unsigned_abs() << 1 > *modulus {
                    *number -= number.signum() * modulus.as_ibig();
                }
            }
        }
    }
    Some(total)
}

#[cfg(test)]
mod tests {
    use dashu_base::Gcd;

    use super::*;
    use crate::arith::random_integer;

    #[test]
    fn denominators_are_found_and_noise_is_refused() {
        let mut rng = fastrand::Rng::with_seed(9);
        let modulus = (UBig::ONE << 1279) - 1u8;
        let ring = dashu_int::fast_div::ConstDivisor::new(modulus.clone());
        for bits in 1..120 {
            let (n, d) =
                (random_integer(&mut rng, 1000), random_integer(&mut rng, bits).unsigned_abs() + 1u8);
            let value = IBig::from((ring.reduce(n.clone()) / ring.reduce(d.clone())).residue());
            assert_eq!(small_denominator(&value, &modulus, 128, 40), Some(&d / (&d).gcd(&n)));
            assert_eq!(small_denominator(&random_integer(&mut rng, 1278), &modulus, 128, 40), None);
        }
    }
}
