//! Large integers.
//!
//! The public interface uses the types of `num-bigint`. Inside, integers are `dashu`'s:
//! it keeps small values out of the heap, and its gcd is several times faster.

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, BigUint};

/// The least common multiple of two positive integers.
pub(crate) fn lcm(a: &UBig, b: &UBig) -> UBig {
    b / a.gcd(b) * a
}

pub(crate) fn to_bigint(value: &IBig) -> BigInt {
    BigInt::from_signed_bytes_le(&value.to_le_bytes())
}

pub(crate) fn to_biguint(value: &UBig) -> BigUint {
    BigUint::from_bytes_le(&value.to_le_bytes())
}

pub(crate) fn from_bigint(value: &BigInt) -> IBig {
    IBig::from_le_bytes(&value.to_signed_bytes_le())
}
