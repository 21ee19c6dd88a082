//! Buchberger's criterion by exact division.

use rayon::prelude::*;

use crate::Result;
use crate::poly::{Critical, CriticalPairs, Dividend, Field, RawPoly, Reducer};
use crate::proof::Claim;
use crate::run::{Bookmark, Bookmarks, Journal, Offer, Runner, Wire, wire_bytes};
use crate::watch::Watch;

const STEPS: usize = 32;

/// Steps are done together until each thread has so many divisions.
const EACH: usize = 8;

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
    bookmarks: &Bookmarks,
    runner: &Runner,
) -> Result<bool> {
    let reducer = Reducer::new(claim.basis, claim.order, Field::Rational, runner);
    let (steps, mut first) = (if runner.keeps_steps() { STEPS } else { 1 }, 0);
    while first < steps
        && let Some(holds) = journal.recall::<bool>()?
    {
        if !holds {
            return Ok(false);
        }
        first += 1;
    }
    let together = (steps * EACH * runner.workers()).div_ceil(dividends.len().max(1));
    for round in Vec::from_iter(first..steps).chunks(together) {
        let tasks = round.iter().flat_map(|&step| (step..dividends.len()).step_by(steps));
        let own = Vec::from_iter(tasks.skip(runner.rank()).step_by(runner.ranks()));
        let grain = (own.len() / (EACH * rayon::current_num_threads())).clamp(1, 16);
        let divide = |at: usize| vanishes(&reducer, dividends[at], bookmarks.at(move |own| _ = own.add(&at)));
        let holds =
            !runner.gather(all(own.into_par_iter().with_max_len(grain).map(divide))?)?.contains(&false);
        round.iter().try_for_each(|_| journal.record(|out| holds.put(out)))?;
        if !holds {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The bookmark has what is left of the dividend. A short division is not worth looking for one.
fn vanishes(reducer: &Reducer, dividend: Dividend, mut bookmark: Bookmark) -> Result<bool> {
    if !bookmark.can_be_saved() {
        return reducer.vanishes(dividend);
    }
    let (mut rest, mut is_done) = reducer.shortened(dividend, Reducer::TURN / 16)?;
    if !is_done {
        rest = bookmark.load()?.unwrap_or(rest);
    }
    let mut keep = |rest: &RawPoly, offer| bookmark.offer(wire_bytes(rest), offer, |out| rest.put(out));
    while !is_done && !rest.is_zero() {
        // A run that is being stopped takes a last offer.
        let turn = reducer.shortened(Dividend::Whole(&rest), Reducer::TURN);
        (rest, is_done) = turn.or_else(|error| keep(&rest, Offer::State).and(Err(error)))?;
        keep(&rest, if is_done { Offer::Last } else { Offer::State })?;
    }
    Ok(rest.is_zero())
}
