//! Factoring over Q and finite fields. A polynomial in one variable is a list of coefficients, constant term first.
//!
//! | in one variable | in several |
//! | --- | --- |
//! | `finite`: over a finite field | `plane`: on a plane, by power series |
//! | `rational`: over Q, by `padic` lifting and a `knapsack` | `sparse`: from there, a variable at a time |

mod dense;
mod finite;
pub(crate) mod integer;
mod knapsack;
mod lattice;
mod padic;
mod plane;
mod rational;
mod series;
mod sieve;
mod span;
mod sparse;
mod split;
#[cfg(test)]
mod tests;

pub(crate) use finite::{DistinctDegrees, MAX_DEGREE};
pub(crate) use rational::rational_factors;
pub(crate) use sieve::DegreeSieve;
pub(crate) use span::Span;
pub(crate) use split::{Split, Splitter};
