//! Rounds of replay, until every wanted element is reconstructed.

use super::attempt::Attempt;
use super::estimate::Estimate;
use super::join::{Holding, Lifted};
use super::ledger::Ledger;
use super::reconstruction::Reconstruction;
use super::recover::Acceptance;
use super::replays::{Replays, Scrutiny};
use super::supply::Supply;
use crate::arith::{LANES, PRIME_BITS};
use crate::groebner::{Learned, Skeleton};
use crate::poly::RawPoly;
use crate::proof::Margins;
use crate::run::checkpoint::Digest;
use crate::run::{Offer, Wire};
use crate::{Error, Progress, Result, Stage};

/// About what a lane group adds to the searches for denominators.
const GUESS_BYTES: usize = 2000;

/// What is to be lifted.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub(super) wanted: &'a [bool],
    /// Of each element, only the terms that agree with the leading one in this many first variables are returned.
    pub(super) head: usize,
    /// With these, each whole element is proved to lie in the ideal.
    pub(super) margins: Option<&'a Margins>,
}

/// The wanted elements over Q, normalised, in the order in which they were learned. Returns `None` if most primes
/// disagree with the one that was learned from, or if a checkpoint misled it.
pub(super) fn lift(
    mut learned: Learned,
    request: Request,
    attempt: &mut Attempt,
) -> Result<Option<Vec<RawPoly>>> {
    let lifted = lift_from(&mut learned, request, Holding::Whole, attempt)?;
    Ok(lifted.map(|(all, _)| all.into_iter().map(|own| own.poly).collect()))
}

/// The same, with the modulus of each, and the subject of their journal. The skeleton and the trace stay, for further replays.
pub(super) fn lift_from(
    learned: &mut Learned,
    request: Request,
    holding: Holding,
    attempt: &mut Attempt,
) -> Result<Option<(Vec<Lifted>, Digest)>> {
    let (Learned { skeleton, trace, tails }, runner) = (learned, &attempt.options.runner);
    *tails = Vec::new();
    let key = attempt.key(skeleton);
    let (mut ledger, vouched) = Ledger::open(runner, holding, |subject| {
        attempt.describe(key, subject).list(request.wanted).add(&(request.head, request.margins.is_some()));
    })?;
    trace.focus(request.wanted, runner)?;
    // A height bound proves nothing but from replays that lie in the ideal.
    let scrutiny = if request.margins.is_some() { Scrutiny::Checked } else { Scrutiny::Hint };
    let first = attempt.groups;
    while ledger.pending(request.wanted).contains(&true) {
        attempt.groups = first;
        let replays = Replays::new((skeleton, key), &**trace, scrutiny, &vouched, attempt);
        match rounds(skeleton, request, replays, &mut ledger, attempt)? {
            End::Finished => {}
            End::Unlucky => return Ok(None),
            End::ShelfFailed => ledger.clear_shelf(),
        }
    }
    // No later prime is one that an element has counted.
    attempt.skip_to(ledger.counted)?;
    ledger.close().map(Some)
}

enum End {
    Finished,
    Unlucky,
    ShelfFailed,
}

fn rounds(
    skeleton: &Skeleton,
    request: Request,
    replays: Replays,
    ledger: &mut Ledger,
    attempt: &mut Attempt,
) -> Result<End> {
    let (Request { wanted, head, margins }, runner) = (request, &attempt.options.runner);
    let acceptance = Acceptance { skeleton, head, margins, slack: attempt.slack() };
    let (mut pending, shelf) = (ledger.pending(wanted), ledger.shelf(replays.key, skeleton, attempt)?);
    let bookmarks = ledger.bookmarks();
    let mut bookmark = bookmarks.at(|_| ());
    let guesses = bookmark.load::<Vec<_>>()?.unwrap_or_default();
    let mut residues = Reconstruction::new(&pending, acceptance, &shelf, &guesses, runner);
    let terms = |elements: &[bool]| {
        (0..elements.len())
            .filter(|&element| elements[element])
            .map(|e| skeleton.tail_len(e) + 1)
            .sum::<usize>()
    };
    let (all_terms, mut estimate, mut heights) = (terms(wanted), None, ledger.heights());
    let mut supply = Supply::new(replays)?;
    let mut turn = || {
        let (share, groups) = (1.0 - terms(&pending) as f64 / all_terms as f64, residues.groups.len());
        // A lift that ends in its first rounds is not worth an estimate.
        let bytes = (groups > 1).then(|| {
            let estimate = estimate.get_or_insert_with(|| Estimate::new(skeleton, wanted, head));
            estimate.bytes(&heights, groups * LANES * PRIME_BITS)
        });
        let progress =
            |stage, groups| Progress { primes: groups * LANES, share, bytes, ..Progress::stage(stage) };
        if residues.is_idle() {
            runner.report(progress(Stage::Replay, groups))?;
            if !supply.add_round(&pending, &mut residues, ledger, attempt)? {
                return Ok(Some(End::Unlucky));
            }
        } else {
            supply.forestall(&residues, ledger)?;
        }
        runner.report(progress(Stage::Lift, residues.groups.len()))?;
        let Some(finished) = residues.advance(supply.replays.ahead())? else {
            return Ok(Some(End::ShelfFailed));
        };
        pending = residues.pending();
        let (is_over, has_hinted) = (!pending.contains(&true), supply.replays.has_hinted);
        // The elements stay divided among the ranks for as long as they can.
        if runner.keeps_steps() || is_over {
            while let Some(elements) = residues.collect(has_hinted)? {
                ledger.record_elements(elements, attempt.groups)?;
            }
        }
        heights.extend(finished);
        // A search that a false hint has misled would outlast that hint.
        if !has_hinted {
            let bytes = GUESS_BYTES * residues.groups.len();
            bookmark.offer(bytes, Offer::State, |out| residues.guesses().put(out))?;
        }
        Ok(is_over.then_some(End::Finished))
    };
    let end = loop {
        if let Some(end) = turn().transpose() {
            break end;
        }
    };
    drop(bookmark);
    match end {
        Ok(End::Finished) => supply.supersede(ledger).and_then(|()| bookmarks.clear())?,
        Err(Error::Cancelled) => supply.rescue(&residues, ledger)?,
        _ => {}
    }
    end
}
