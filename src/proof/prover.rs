//! The choice of an argument for a whole basis.

use super::Claim;
use super::certificate::Certificate;
use super::division::{is_basis_by_division, suits_division};
use crate::Result;
use crate::arith::{LaneField, Primes};
use crate::poly::Field;
use crate::run::{Arithmetic, Runner};

#[derive(Clone, Copy)]
pub(crate) struct Prover<'a> {
    pub(crate) runner: &'a Runner,
    pub(crate) arithmetic: Arithmetic,
}

impl Prover<'_> {
    /// Decides a claim about homogeneous polynomials over Q.
    pub(crate) fn is_basis(self, claim: Claim, primes: Primes) -> Result<bool> {
        if !suits_division(claim.basis)
            && let Some(certificate) = Certificate::of_all_pairs(claim, self.runner)?
        {
            return certificate.holds(self.arithmetic, primes, self.runner);
        }
        is_basis_by_division(claim, Field::Rational, self.runner)
    }

    /// Whether a few S-pairs show that the claimed basis lies in the ideal of the generators. False decides nothing.
    ///
    /// Where the leading monomials are known to give the ideal's Hilbert series, that proves the claim at a fraction of
    /// the cost of all pairs.
    pub(crate) fn derives(self, claim: Claim, mut primes: Primes) -> Result<bool> {
        if suits_division(claim.basis) {
            return Ok(false);
        }
        let [prime] = primes.take()?;
        let certificate = Certificate::of_fewest_checks(
            claim,
            &LaneField::uniform(prime, self.runner.kernel),
            self.runner,
        )?;
        certificate.map_or(Ok(false), |certificate| certificate.holds(self.arithmetic, primes, self.runner))
    }
}
