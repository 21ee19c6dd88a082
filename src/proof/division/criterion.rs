//! Buchberger's criterion by exact division.

use rayon::prelude::*;

use crate::Result;
use crate::poly::{Critical, CriticalPairs, Dividend, Field, RawPoly, Reducer};
use crate::proof::Claim;
use crate::run::{Journal, Runner};
use crate::watch::Watch;

/// Whether the polynomials are so short, or so few and small, that setting up anything else would cost more.
pub(crate) fn suits_division(basis: &[RawPoly]) -> bool {
    let terms: usize = basis.iter().map(RawPoly::len).sum();
    terms <= 60.max(4 * basis.len())
        || (terms <= 30 * basis.len() && basis.iter().all(|poly| poly.height() <= 2))
}

/// Decides a claim by dividing every generator and every critical pair. The polynomials need not be homogeneous.
pub(crate) fn is_basis_by_division(claim: Claim, field: Field, watch: &dyn Watch) -> Result<bool> {
    let (reducer, mut pairs) =
        (Reducer::new(claim.basis, claim.order, field, watch), CriticalPairs::default());
    if !all(claim.generators.par_iter().map(|generator| reducer.reduces_to_zero(generator)))? {
        return Ok(false);
    }
    pairs.extend(claim.basis.iter().map(|poly| poly.lead().clone()), watch)?;
    while let Some(degree) = pairs.next_degree() {
        let vanish = |batch: Vec<Critical>| {
            watch.poll()?;
            let mut verdicts = batch.iter().flat_map(members).map(|dividend| reducer.vanishes(dividend));
            verdicts.find(|verdict| !matches!(verdict, Ok(true))).unwrap_or(Ok(true))
        };
        if !all(pairs.take_batches(degree).map(vanish))? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn members(Critical { lcm, members }: &Critical) -> impl Iterator<Item = Dividend<'_>> {
    members[1..].iter().map(move |&other| Dividend::Pair(members[0] as usize, other as usize, lcm))
}

fn all(verdicts: impl ParallelIterator<Item = Result<bool>>) -> Result<bool> {
    verdicts.find_any(|verdict| !matches!(verdict, Ok(true))).unwrap_or(Ok(true))
}

/// The generators, and these pairs.
pub(in crate::proof) fn dividends<'a>(claim: Claim<'a>, pairs: &'a [Critical]) -> Vec<Dividend<'a>> {
    claim.generators.iter().map(Dividend::Whole).chain(pairs.iter().flat_map(members)).collect()
}

/// Whether each of these reduces to zero over Q. Where steps are saved they go in `STEPS` parts, which are the steps of the journal.
pub(in crate::proof) fn all_vanish(
    claim: Claim,
    dividends: &[Dividend],
    mut journal: Journal,
    runner: &Runner,
) -> Result<bool> {
    const STEPS: usize = 32;
    let reducer = Reducer::new(claim.basis, claim.order, Field::Rational, runner);
    let steps = if runner.keeps_steps() { STEPS } else { 1 };
    for step in 0..steps {
        let own = dividends.par_iter().skip(step + steps * runner.rank()).step_by(steps * runner.ranks());
        let vanish = || runner.gather(all(own.with_max_len(16).map(|&dividend| reducer.vanishes(dividend)))?);
        if !journal.step(|| Ok(!vanish()?.contains(&false)))? {
            return Ok(false);
        }
    }
    Ok(true)
}
