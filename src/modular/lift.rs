//! Rounds of replay, until every wanted element is reconstructed.

use rustc_hash::FxHashSet;

use super::attempt::Attempt;
use super::estimate::Estimate;
use super::join::Lifted;
use super::reconstruction::Reconstruction;
use super::recover::Acceptance;
use super::replays::{Replays, Scrutiny};
use crate::arith::{LANES, PRIME_BITS};
use crate::groebner::Learned;
use crate::poly::RawPoly;
use crate::proof::Margins;
use crate::run::checkpoint::Digest;
use crate::run::{Journal, Wire};
use crate::{Progress, Result, Stage};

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
    Ok(lift_from(&mut learned, request, attempt)?.map(|all| all.into_iter().map(|own| own.poly).collect()))
}

/// The same, with the modulus of each. The skeleton and the trace stay, for further replays.
pub(super) fn lift_from(
    learned: &mut Learned,
    request: Request,
    attempt: &mut Attempt,
) -> Result<Option<Vec<Lifted>>> {
    let (Request { wanted, head, margins }, Learned { skeleton, trace, tails, .. }) = (request, learned);
    let options = attempt.options;
    let runner = &options.runner;
    *tails = Vec::new();
    let mut journal = runner.journal("lift", |subject| {
        attempt.describe(skeleton, subject).list(wanted).add(&(head, margins.is_some()));
    });
    let (mut pending, mut done, mut vouched, mut taken) =
        (wanted.to_vec(), Vec::new(), FxHashSet::default(), 0);
    while let Some((elements, files, groups)) = journal.recall::<Round>()? {
        elements.iter().for_each(|entry| pending[entry.0] = false);
        done.extend(elements);
        vouched.extend(files);
        taken = taken.max(groups);
    }
    trace.focus(wanted, runner)?;
    // A height bound proves nothing but from replays that lie in the ideal.
    let scrutiny = if margins.is_some() { Scrutiny::Checked } else { Scrutiny::Hint };
    let mut replays = Replays::new(skeleton, &**trace, scrutiny, vouched, attempt);
    let acceptance = Acceptance { skeleton, head, margins, slack: attempt.slack() };
    let mut residues = Reconstruction::new(&pending, acceptance, runner);
    let terms = |elements: &[bool]| {
        (0..elements.len())
            .filter(|&element| elements[element])
            .map(|e| skeleton.tail_len(e) + 1)
            .sum::<usize>()
    };
    let (all_terms, mut estimate) = (terms(wanted), None);
    let mut heights = Vec::from_iter(done.iter().map(|(element, own)| (*element, own.poly.height())));
    while pending.contains(&true) {
        let (share, groups) = (1.0 - terms(&pending) as f64 / all_terms as f64, residues.groups.len());
        // A lift that ends in its first rounds is not worth an estimate.
        let bytes = (groups > 1).then(|| {
            let estimate = estimate.get_or_insert_with(|| Estimate::new(skeleton, wanted, head));
            estimate.bytes(&heights, groups * LANES * PRIME_BITS)
        });
        let progress =
            |stage, groups| Progress { primes: groups * LANES, share, bytes, ..Progress::stage(stage) };
        runner.report(progress(Stage::Replay, groups))?;
        // Rounds grow with the work done, so that few of them are needed and little is spent past the last prime.
        let count = if groups == 0 && all_terms < 2000 {
            1
        } else {
            (groups / 16).max(1).next_multiple_of(runner.workers())
        };
        let fields = attempt.fields(count)?;
        let Some(own) = replays.take(&fields, &pending)? else { return Ok(None) };
        residues.receive(own, fields)?;
        if 2 * residues.groups.iter().map(|group| group.dropped.count_ones()).sum::<usize>()
            > (groups + count) * LANES
        {
            return Ok(None);
        }
        let files = std::mem::take(&mut replays.newly_vouched);
        record(&mut journal, (Vec::new(), files, attempt.groups))?;
        runner.report(progress(Stage::Lift, groups + count))?;
        let finished = residues.advance()?;
        pending = residues.pending();
        // The elements stay divided among the ranks for as long as they can.
        if !finished.is_empty() && (runner.checkpoint.is_some() || !pending.contains(&true)) {
            let elements = residues.collect(replays.has_hinted)?;
            done.extend(record(&mut journal, (elements, Vec::new(), attempt.groups))?.0);
        }
        heights.extend(finished);
    }
    journal.close()?;
    // No later prime is one that an element has counted.
    attempt.skip_to(taken)?;
    done.sort_unstable_by_key(|entry| entry.0);
    Ok(Some(done.into_iter().map(|entry| entry.1).collect()))
}

/// A step in the journal of a lift: finished elements, files of residues that are sure to be right, and the lane groups so far.
type Round = (Vec<(usize, Lifted)>, Vec<Digest>, usize);

fn record(journal: &mut Journal, round: Round) -> Result<Round> {
    if !round.0.is_empty() || !round.1.is_empty() {
        journal.record(|out| round.put(out))?;
    }
    Ok(round)
}
