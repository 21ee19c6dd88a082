//! Exact division by a list of polynomials, over the integers or a prime field.

mod dividend;
mod divisors;
mod numbers;
mod packed;
mod packing;
mod reducer;
mod sparse;
mod sums;
#[cfg(test)]
mod tests;

pub(crate) use dividend::Dividend;
pub(crate) use divisors::Divisors;
pub(crate) use packed::{Division, Halt};
pub(crate) use reducer::Reducer;
pub(crate) use sparse::SparseDivisors;
