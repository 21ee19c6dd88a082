//! Buchberger's criterion in plain exact arithmetic.

use rayon::prelude::*;

use crate::Result;
use crate::poly::{Critical, CriticalPairs, Field, Poly, Reducer};
use crate::proof::Claim;
use crate::watch::Watch;

/// Whether the polynomials are so short, or so few and small, that setting up a certificate would cost more.
pub(crate) fn suits_division(basis: &[Poly]) -> bool {
    let terms: usize = basis.iter().map(Poly::len).sum();
    terms <= 60.max(4 * basis.len())
        || (terms <= 30 * basis.len() && basis.iter().all(|poly| poly.height() <= 2))
}

/// Decides a claim by dividing every generator and every critical pair. The polynomials need not be homogeneous.
pub(crate) fn is_basis_by_division(claim: Claim, field: Field, watch: &dyn Watch) -> Result<bool> {
    let reducer = Reducer::new(claim.basis, claim.order, field, watch);
    if !all(claim.generators, |generator| reducer.reduces_to_zero(generator))? {
        return Ok(false);
    }
    let mut pairs = CriticalPairs::default();
    pairs.extend(claim.basis.iter().map(|poly| poly.lead().clone()), watch)?;
    while let Some(degree) = pairs.next_degree() {
        let agrees = |Critical { lcm, members }: &Critical| {
            for &other in &members[1..] {
                if !reducer.pair_reduces_to_zero(members[0] as usize, other as usize, lcm)? {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        if !all(&pairs.take(degree, claim.order, watch)?, agrees)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn all<T: Sync>(items: &[T], test: impl Fn(&T) -> Result<bool> + Sync + Send) -> Result<bool> {
    items.par_iter().map(test).find_first(|outcome| !matches!(outcome, Ok(true))).unwrap_or(Ok(true))
}
