//! Conversion to and from `num-bigint`, whose types the public interface uses.
//!
//! Inside, integers are `dashu`'s: it keeps small values out of the heap, and its gcd is several times faster.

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
