//! Seeded dense forms.

use super::{MAX_TERMS, check_size, monomial_count, monomials, polynomial, require, ring};
use crate::poly::RawPoly;
use crate::{Result, Ring};

/// The largest exponent that an input file may have.
const MAX_DEGREE: usize = 65_535;

/// Forms of these degrees on P^n, in which every monomial has a nonzero coefficient from -9 to 9. For
/// nearly every seed they are a complete intersection; that is not checked.
///
/// A seed names its forms for ever: the monomials draw their coefficients in lexicographic order, from a
/// generator that is written out here so that no update of a library can change it.
pub(crate) fn ci(n: usize, degrees: &[usize], seed: u64) -> Result<(Ring, Vec<RawPoly>)> {
    require((1..=n).contains(&degrees.len()), "a complete intersection in P^n needs from 1 to n degrees")?;
    require(degrees.iter().all(|d| (1..=MAX_DEGREE).contains(d)), "each degree must be from 1 to 65535")?;
    let ring = ring(n.saturating_add(1))?;
    let terms = degrees.iter().fold(0usize, |sum, &d| sum.saturating_add(monomial_count(n, d)));
    check_size(terms, MAX_TERMS, "terms")?;
    let mut state = seed;
    let mut coefficient = || match (split_mix(&mut state) % 18) as i32 {
        low @ ..9 => low - 9,
        high => high - 8,
    };
    let forms = degrees.iter().map(|&d| polynomial(monomials(n, d).map(|m| Ok((m?, coefficient())))));
    Ok((ring, forms.collect::<Result<_>>()?))
}

/// SplitMix64.
fn split_mix(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (*state ^ (*state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}
