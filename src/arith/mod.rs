//! Arithmetic: primes, word fields, SIMD kernels, Chinese remaindering and rational reconstruction.

pub(crate) mod word;
