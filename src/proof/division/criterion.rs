//! Buchberger's criterion by exact division.

use rayon::prelude::*;

use crate::Result;
use crate::poly::{Critical, Dividend, Field, Poly, Reducer};
use crate::proof::Claim;
use crate::watch::Watch;

/// Whether the polynomials are so short, or so few and small, that setting up anything else would cost more.
pub(crate) fn suits_division(basis: &[Poly]) -> bool {
    let terms: usize = basis.iter().map(Poly::len).sum();
    terms <= 60.max(4 * basis.len())
        || (terms <= 30 * basis.len() && basis.iter().all(|poly| poly.height() <= 2))
}

/// Decides a claim by dividing every generator and every critical pair. The polynomials need not be homogeneous.
pub(crate) fn is_basis_by_division(claim: Claim, field: Field, watch: &dyn Watch) -> Result<bool> {
    all_vanish(claim, &dividends(claim, &claim.pairs(u64::MAX, watch)?), field, watch)
}

/// The generators, and these pairs.
pub(in crate::proof) fn dividends<'a>(claim: Claim<'a>, pairs: &'a [Critical]) -> Vec<Dividend<'a>> {
    let members = |Critical { lcm, members }: &'a Critical| {
        members[1..].iter().map(move |&other| Dividend::Pair(members[0] as usize, other as usize, lcm))
    };
    claim.generators.iter().map(Dividend::Whole).chain(pairs.iter().flat_map(members)).collect()
}

pub(in crate::proof) fn all_vanish(
    claim: Claim,
    dividends: &[Dividend],
    field: Field,
    watch: &dyn Watch,
) -> Result<bool> {
    let reducer = Reducer::new(claim.basis, claim.order, field, watch);
    let verdicts = dividends.par_iter().with_max_len(16).map(|&dividend| reducer.vanishes(dividend));
    verdicts.find_any(|outcome| !matches!(outcome, Ok(true))).unwrap_or(Ok(true))
}
