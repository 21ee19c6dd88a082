//! The minimal primes of an ideal.
//!
//! The `search` splits the zeros into strata, as for a radical but by irreducible factors. The equations that are left go to
//! `residue`, which tries linear algebra for finitely many `points`, then sections modulo primes, and last a `projection`.

mod algebra;
mod conjugates;
mod core;
mod lifting;
mod points;
mod projection;
mod residue;
mod search;
mod separation;
#[cfg(test)]
mod tests;
mod vanishing;

pub(crate) use conjugates::Conjugates;
