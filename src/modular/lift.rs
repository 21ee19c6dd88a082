//! Rounds of replay, until every wanted element is reconstructed.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::attempt::Attempt;
use super::denominator::SharedDenominator;
use super::estimate::Estimate;
use super::recover::{Acceptance, LaneGroup, Lifted};
use super::replays::{Replays, Scrutiny};
use crate::arith::{LANES, LaneField, PRIME_BITS};
use crate::groebner::{Learned, Replay};
use crate::poly::RawPoly;
use crate::proof::Margins;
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
    *tails = Vec::new();
    trace.focus(wanted, &options.runner)?;
    // A height bound proves nothing but from replays that lie in the ideal.
    let scrutiny = if margins.is_some() { Scrutiny::Checked } else { Scrutiny::Hint };
    let mut replays = Replays::new(skeleton, &**trace, scrutiny, attempt);
    let acceptance = Acceptance { skeleton, head, margins, slack: attempt.slack() };
    let mut by_degree = BTreeMap::<(u64, u32), Vec<usize>>::new();
    for element in (0..wanted.len()).filter(|&element| wanted[element]) {
        let lead = skeleton.lead(element);
        by_degree
            .entry((lead.degree(), head.checked_sub(1).map_or(0, |last| lead.exponent(last))))
            .or_default()
            .push(element);
    }
    let mut searches: Vec<SharedDenominator> = by_degree.into_values().map(SharedDenominator::new).collect();
    let pending_terms = |searches: &[SharedDenominator]| {
        searches.iter().flat_map(SharedDenominator::pending).map(|e| skeleton.tail_len(e) + 1).sum::<usize>()
    };
    let all_terms = pending_terms(&searches);
    let (mut groups, mut done, mut estimate) = (Vec::<LaneGroup>::new(), Vec::new(), None);
    while !searches.is_empty() {
        let share = 1.0 - pending_terms(&searches) as f64 / all_terms as f64;
        // A lift that ends in its first rounds is not worth an estimate.
        let bytes = (groups.len() > 1).then(|| {
            let estimate = estimate.get_or_insert_with(|| Estimate::new(skeleton, wanted, head));
            estimate.bytes(&done, groups.len() * LANES * PRIME_BITS)
        });
        let progress = |stage, groups: &[LaneGroup]| Progress {
            primes: groups.len() * LANES,
            share,
            bytes,
            ..Progress::stage(stage)
        };
        options.runner.report(progress(Stage::Replay, &groups))?;
        let mut pending = vec![false; wanted.len()];
        searches.iter().flat_map(SharedDenominator::pending).for_each(|element| pending[element] = true);
        // Rounds grow with the work done, so that few of them are needed and little is spent past the last prime.
        let threads = options.runner.workers();
        let count = if groups.is_empty() && all_terms < 2000 {
            1
        } else {
            (groups.len() / 16).max(1).next_multiple_of(threads)
        };
        let fields = (0..count).map(|_| Ok(LaneField::new(attempt.primes.take()?, options.runner.kernel)));
        let fields: Vec<LaneField> = fields.collect::<Result<_>>()?;
        let Some(round) = replays.take(&fields, &pending)? else { return Ok(None) };
        for (Replay { mut tails, dropped }, field) in round.into_iter().zip(fields) {
            searches.iter_mut().for_each(|search| search.receive(&mut tails));
            groups.push(LaneGroup { field, dropped });
        }
        if 2 * groups.iter().map(|group| group.dropped.count_ones()).sum::<usize>() > groups.len() * LANES {
            return Ok(None);
        }
        options.runner.report(progress(Stage::Lift, &groups))?;
        let advance = |search: &mut SharedDenominator| search.advance(&groups, acceptance, &options.runner);
        let found: Vec<_> = searches.par_iter_mut().with_max_len(1).map(advance).collect::<Result<_>>()?;
        done.extend(found.into_iter().flatten());
        searches.retain(|search| search.pending().next().is_some());
    }
    done.sort_unstable_by_key(|entry: &(usize, Lifted)| entry.0);
    Ok(Some(done.into_iter().map(|entry| entry.1).collect()))
}
