//! The checks over Q. `docs/proofs.md` shows why they are enough.

mod border;
mod bounds;
mod certificate;
mod closure;
mod derivation;
mod exact;
mod exact_table;
mod factors;
mod height;
mod layout;
mod member;
mod plan;
mod shares;
mod sheet;
mod strip;
mod tails;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

pub(crate) use exact::{is_basis_exactly, suits_exact_arithmetic};
pub(crate) use height::Margins;
pub(crate) use member::is_member;

use self::border::Border;
use self::layout::{LEVEL_WORK, Layout};
use crate::arith::{LaneField, Primes};
use crate::poly::{Field, Monomial, Poly, TermOrder};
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

impl Claim<'_> {
    /// The order of a certificate's columns: by degree, and then by the term order.
    fn cmp_columns(self, a: &Monomial, b: &Monomial) -> Ordering {
        a.degree().cmp(&b.degree()).then_with(|| self.order.cmp(a, b))
    }
}

/// Decides a claim about homogeneous polynomials over Q.
pub(crate) fn is_basis(claim: Claim, primes: Primes, options: &Options) -> Result<bool> {
    if !suits_exact_arithmetic(claim.basis)
        && let Some(border) = Border::of_all_pairs(claim)?
    {
        return checks_vanish(claim, border, primes, options);
    }
    is_basis_exactly(claim, Field::Rational)
}

/// Whether a few S-pairs show that the claimed basis lies in the ideal of the generators. False decides nothing.
///
/// Where the leading monomials are known to give the ideal's Hilbert series, that proves the claim at a fraction of the
/// cost of all pairs.
pub(crate) fn derives(claim: Claim, mut primes: Primes, options: &Options) -> Result<bool> {
    if suits_exact_arithmetic(claim.basis) {
        return Ok(false);
    }
    let [prime] = primes.take()?;
    match derivation::border(claim, &LaneField::uniform(prime, options.kernel))? {
        Some(border) => checks_vanish(claim, border, primes, options),
        None => Ok(false),
    }
}

fn checks_vanish(claim: Claim, mut border: Border, primes: Primes, options: &Options) -> Result<bool> {
    if options.plain {
        return Ok(exact_table::holds(claim, &border));
    }
    // The exact tails tell more, in less room.
    border.nodes.iter_mut().for_each(|node| node.support = Vec::new());
    certificate::holds(&Layout::new(claim, &border, LEVEL_WORK), primes, options)
}
