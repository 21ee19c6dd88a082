//! Buchberger's criterion in plain exact arithmetic.

use rayon::prelude::*;

use super::Claim;
use crate::Result;
use crate::poly::{Critical, CriticalPairs, Field, Poly, Reducer};

/// Whether the polynomials are so short, or so few and small, that setting up a certificate would cost more.
pub(crate) fn suits_exact_arithmetic(basis: &[Poly]) -> bool {
    let terms: usize = basis.iter().map(Poly::len).sum();
    terms <= 60.max(4 * basis.len())
        || (terms <= 30 * basis.len() && basis.iter().all(|poly| poly.height() <= 2))
}

/// Decides a claim by dividing every generator and every critical pair. The polynomials need not be homogeneous.
pub(crate) fn is_basis_exactly(claim: Claim, field: Field) -> Result<bool> {
    let reducer = Reducer::new(claim.basis, claim.order, field);
    if !all(claim.generators, |generator| reducer.reduces_to_zero(generator))? {
        return Ok(false);
    }
    let mut pairs = CriticalPairs::default();
    pairs.extend(claim.basis.iter().map(|poly| poly.lead().clone()));
    while let Some(degree) = pairs.next_degree() {
        let agrees = |Critical { lcm, members }: &Critical| {
            for &other in &members[1..] {
                if !reducer.pair_reduces_to_zero(members[0] as usize, other as usize, lcm)? {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        if !all(&pairs.take(degree, claim.order), agrees)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn all<T: Sync>(items: &[T], test: impl Fn(&T) -> Result<bool> + Sync + Send) -> Result<bool> {
    items.par_iter().map(test).find_first(|outcome| !matches!(outcome, Ok(true))).unwrap_or(Ok(true))
}
