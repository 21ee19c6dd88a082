//! The checks over Q. `docs/proofs.md` shows why they are enough.

mod border;
mod certificate;
mod exact;
mod exact_table;
mod height;
mod member;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use exact::{is_basis_exactly, suits_exact_arithmetic};
pub(crate) use height::Margins;
pub(crate) use member::is_member;

use crate::arith::Primes;
use crate::poly::{Field, Poly, TermOrder};
use crate::{Options, Result};

/// A claim that `basis` is a Gröbner basis of an ideal that contains `generators`.
#[derive(Clone, Copy)]
pub(crate) struct Claim<'a> {
    /// Normalised and interreduced, with their terms in `order`.
    pub(crate) basis: &'a [Poly],
    pub(crate) generators: &'a [Poly],
    pub(crate) variables: usize,
    pub(crate) order: &'a TermOrder,
}

/// Decides a claim about homogeneous polynomials over Q.
pub(crate) fn is_basis(claim: Claim, primes: Primes, options: &Options) -> Result<bool> {
    if !suits_exact_arithmetic(claim.basis)
        && let Some(border) = border::Border::new(claim)?
    {
        if options.plain {
            return Ok(exact_table::holds(claim, &border));
        }
        return certificate::holds(claim, &border, primes, options);
    }
    is_basis_exactly(claim, Field::Rational)
}
