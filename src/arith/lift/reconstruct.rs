//! Rational reconstruction of a fraction whose denominator is much smaller than the modulus.

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::arith::bit_length;

/// The most bits by which a leap lengthens a denominator.
const LEAP: usize = 63;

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
        if d1.bit_len() + LEAP <= limit
            && let Some(rows) = leap(&r0, &r1, slack)
        {
            let remainder = |[a, b]: [i64; 2]| (r0.as_ibig() * a + r1.as_ibig() * b).unsigned_abs();
            let denominator = |[a, b]: [i64; 2]| &d0 * a.unsigned_abs() + &d1 * b.unsigned_abs();
            ([r0, r1], [d0, d1]) = (rows.map(remainder), rows.map(denominator));
            continue;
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

/// Some steps of Euclid's algorithm as a matrix, if the leading bits show their quotients to have at most `slack` bits (Lehmer).
fn leap(r0: &UBig, r1: &UBig, slack: usize) -> Option<[[i64; 2]; 2]> {
    let cut = r0.bit_len().checked_sub(2 * LEAP).filter(|_| r0 > r1)?;
    let [mut a, mut b] = [r0, r1].map(|own| i128::try_from(own >> cut).unwrap_or(0));
    let [mut upper, mut lower] = [[1i128, 0], [0, 1]];
    while b + lower[0] > 0 && b + lower[1] > 0 {
        let [quotient, other] = [0, 1].map(|at| (a + upper[at]) / (b + lower[at]));
        if quotient != other || quotient >> slack.min(LEAP - 1) > 0 {
            break;
        }
        let next = [0, 1].map(|at| upper[at] - quotient * lower[at]);
        if next[1].abs() >> (LEAP - 1) > 0 {
            break;
        }
        (a, b, upper, lower) = (b, a - quotient * b, lower, next);
    }
    (upper[1] != 0).then(|| [upper, lower].map(|row| row.map(|entry| entry as i64)))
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

    /// One quotient at a time.
    fn plain(value: &IBig, modulus: &UBig, limit: usize, slack: usize) -> Option<UBig> {
        let cut = modulus.bit_len().saturating_sub(2 * limit + slack + 8);
        let (mut r, mut d) = ([modulus >> cut, value.unsigned_abs() >> cut], [UBig::ZERO, UBig::ONE]);
        while d[1].bit_len() <= limit && !r[1].is_zero() && (&r[0] / &r[1]).bit_len() <= slack {
            (d, r) = ([d[1].clone(), &d[0] + &r[0] / &r[1] * &d[1]], [r[1].clone(), &r[0] % &r[1]]);
        }
        (d[1].bit_len() <= limit && (!r[1].is_zero() || cut > 0 || r[0].bit_len() > slack))
            .then(|| d[1].clone())
    }

    #[test]
    fn leaps_agree_with_single_quotients() {
        let (mut rng, mut found) = (fastrand::Rng::with_seed(232), 0);
        for _ in 0..3000 {
            // A continued fraction with quotients of all sizes, over a common factor.
            let (mut modulus, mut value) = (random_integer(&mut rng, 200).unsigned_abs() + 1u8, UBig::ZERO);
            modulus = if rng.bool() { modulus } else { UBig::ONE };
            for _ in 0..rng.usize(..400) {
                let bits = if rng.u8(..64) == 0 { rng.usize(1..90) } else { rng.usize(1..4) };
                (modulus, value) =
                    ((random_integer(&mut rng, bits).unsigned_abs() + 1u8) * &modulus + value, modulus);
            }
            let (value, limit, slack) = (value.into(), rng.usize(..1500), rng.usize(2..100));
            let right = plain(&value, &modulus, limit, slack);
            found += usize::from(right.is_some());
            assert_eq!(small_denominator(&value, &modulus, limit, slack), right);
        }
        assert!((500..2500).contains(&found), "{found}");
    }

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
