//! Large integers.
//!
//! The public interface uses the types of `num-bigint`. Inside, integers are `dashu`'s:
//! it keeps small values out of the heap, and its gcd is several times faster.

use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, BigUint};

pub(crate) fn to_bigint(value: &IBig) -> BigInt {
    BigInt::from_signed_bytes_le(&value.to_le_bytes())
}

pub(crate) fn to_biguint(value: &UBig) -> BigUint {
    BigUint::from_bytes_le(&value.to_le_bytes())
}

pub(crate) fn from_bigint(value: &BigInt) -> IBig {
    IBig::from_le_bytes(&value.to_signed_bytes_le())
}

#[cfg(test)]
pub(crate) fn random_integer(rng: &mut fastrand::Rng, bits: usize) -> IBig {
    let words: Vec<u64> = (0..bits.div_ceil(64)).map(|_| rng.u64(..)).collect();
    IBig::from_parts(rng.bool().into(), UBig::from_words(&words) >> (64 * words.len() - bits))
}
