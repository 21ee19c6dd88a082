//! The complex roots of a polynomial over the integers, and values at them, as decimals with certified digits.

mod aberth;
mod digits;
mod dyadic;
mod isolate;
#[cfg(test)]
mod tests;
mod wide;

pub(crate) use aberth::Node;
pub(crate) use dyadic::Dyadic;
pub(crate) use isolate::{Disc, Isolation, Solution, solutions};
