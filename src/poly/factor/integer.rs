//! Arithmetic with polynomials in one variable over the integers. Results have no zeros at the top.

use dashu_base::{BitTest, DivRem, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::Result;
use crate::arith::bit_length;
use crate::poly::content;
use crate::watch::Watch;

/// With a factor of at most this many coefficients, a product is taken term by term.
const SHORT: usize = 12;

pub(crate) fn trimmed(mut poly: Vec<IBig>) -> Vec<IBig> {
    poly.truncate(poly.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
    poly
}

/// The length in bits of the sum of the absolute values.
pub(crate) fn norm_bits<'a>(coefficients: impl IntoIterator<Item = &'a IBig>) -> usize {
    coefficients.into_iter().fold(UBig::ZERO, |sum, c| sum + c.unsigned_abs()).bit_len()
}

/// The multiple with coprime coefficients and a positive leading one.
pub(crate) fn primitive(poly: Vec<IBig>) -> Vec<IBig> {
    let divisor = IBig::from_parts(poly.last().map_or(Sign::Positive, IBig::sign), content(&poly));
    poly.into_iter().map(|c| c / &divisor).collect()
}

pub(crate) fn derivative(poly: &[IBig]) -> Vec<IBig> {
    poly.iter().enumerate().skip(1).map(|(exponent, c)| c * exponent).collect()
}

pub(crate) fn plus_multiple(mut poly: Vec<IBig>, factor: &IBig, other: &[IBig]) -> Vec<IBig> {
    poly.resize(poly.len().max(other.len()), IBig::ZERO);
    poly.iter_mut().zip(other).for_each(|(c, other)| *c += factor * other);
    trimmed(poly)
}

/// Long polynomials are multiplied as their values at a large power of two (Kronecker).
pub(crate) fn product(a: &[IBig], b: &[IBig]) -> Vec<IBig> {
    let length = (a.len() + b.len()).saturating_sub(1);
    if a.len().min(b.len()) <= SHORT {
        let mut sums = vec![IBig::ZERO; length];
        for (start, x) in a.iter().enumerate() {
            sums[start..].iter_mut().zip(b).for_each(|(sum, y)| *sum += x * y);
        }
        return trimmed(sums);
    }
    let height = |poly: &[IBig]| poly.iter().map(bit_length).max().unwrap_or(0);
    let width = (height(a) + height(b) + length.ilog2() as usize + 2).div_ceil(64);
    let packed = |poly: &[IBig]| {
        let mut parts = [(); 2].map(|()| vec![0; poly.len() * width]);
        for (at, (sign, words)) in poly.iter().map(IBig::as_sign_words).enumerate() {
            parts[usize::from(sign == Sign::Negative)][at * width..][..words.len()].copy_from_slice(words);
        }
        IBig::from(UBig::from_words(&parts[0])) - UBig::from_words(&parts[1])
    };
    // Half of the base is added to each digit, so that none borrows from the next.
    let half = Vec::from_iter((1..=width).map(|word| u64::from(word == width) << 63));
    let (value, half) =
        (packed(a) * packed(b) + UBig::from_words(&half.repeat(length)), UBig::from_words(&half));
    trimmed(
        value
            .as_sign_words()
            .1
            .chunks(width)
            .map(|digit| IBig::from(UBig::from_words(digit)) - &half)
            .collect(),
    )
}

/// The quotient by a primitive polynomial, if that divides it.
pub(crate) fn quotient(poly: &[IBig], divisor: &[IBig], watch: &dyn Watch) -> Result<Option<Vec<IBig>>> {
    let (degree, mut rest) = (divisor.len() - 1, poly.to_vec());
    // Mignotte's bound on the coefficients of a factor.
    let most = norm_bits(poly) + poly.len();
    for top in (degree..rest.len()).rev() {
        watch.poll()?;
        let (factor, excess) = (&rest[top]).div_rem(&divisor[degree]);
        if !excess.is_zero() || bit_length(&factor) > most {
            return Ok(None);
        }
        rest[top - degree..top].iter_mut().zip(divisor).for_each(|(c, other)| *c -= &factor * other);
        rest[top] = factor;
    }
    let quotient = rest.split_off(degree.min(rest.len()));
    Ok(rest.iter().all(IBig::is_zero).then_some(quotient))
}
