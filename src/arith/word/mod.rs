//! Primes of one machine word, and arithmetic modulo one of them.

mod primes;
mod scalar;

pub(crate) use primes::{PRIME_BITS, Primes, TEST_PRIME};
pub(super) use scalar::pow;
pub(crate) use scalar::{centred, inverse, is_prime, mul, residue};
