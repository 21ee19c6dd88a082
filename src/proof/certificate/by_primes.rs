//! The proof of a certificate, a level at a time. The strips of a level are independent tasks.

use std::sync::Mutex;

use super::coefficients::CoefficientCache;
use super::exact_tails::{ExactTails, Strip};
use super::levels::Levels;
use super::saved_levels::SavedLevels;
use super::strip::{Shared, StripProver};
use super::strip_residues::StripResidues;
use super::working_table::WorkingTable;
use crate::arith::{Primes, Radix, TILE_WIDTH};
use crate::poly::RawPoly;
use crate::run::{Bookmarks, Journal, Offer, Runner, Wire};
use crate::watch::Watch;
use crate::{Progress, Result, Stage};

/// The rounds of strips between which a level may be left.
const ROUNDS: usize = 6;

/// Whether the rows that have to vanish do.
pub(super) fn holds(
    layout: &Levels,
    primes: Primes,
    journal: Journal,
    runner: &Runner,
    watch: &dyn Watch,
) -> Result<bool> {
    // Every denominator of a tail divides a product of leading coefficients.
    let radix =
        Radix::new(primes, layout.claim.basis.iter().map(RawPoly::lead_coefficient).collect(), runner.kernel);
    let mut tails = ExactTails::new(layout);
    let Some((mut saved, mut begun)) = SavedLevels::open(journal, runner.arrears(), &mut tails)? else {
        return Ok(false);
    };
    while let Some(level) = layout.list.get(tails.levels.len()) {
        let strips = saved.next(&tails, std::mem::take(&mut begun), |strips, bookmarks| {
            runner.report(Progress { share: 1.0, ..Progress::degree(Stage::Prove, level.degree) })?;
            prove_level(&WorkingTable::new(&tails), strips, &radix, bookmarks, runner, watch)
        })?;
        let Some(strips) = strips else { return Ok(false) };
        tails.push(strips);
    }
    Ok(true)
}

/// Completes its `strips`, unless one is refuted. After an error they are those that are proved.
fn prove_level(
    working: &WorkingTable,
    strips: &mut Vec<Strip>,
    radix: &Radix,
    bookmarks: &Bookmarks,
    runner: &Runner,
    watch: &dyn Watch,
) -> Result<bool> {
    let count = working.slots.iter().map(|slot| slot.length.div_ceil(TILE_WIDTH)).max().unwrap_or(0);
    // Threads share a strip only where there are too few to go round, since each strip under way takes memory.
    let grain = if count < 4 * runner.workers() { 1 } else { usize::MAX };
    let shared =
        Shared { radix, factors: CoefficientCache::default(), spare: Mutex::default(), grain, watch };
    let prover = |strip: usize| StripProver::new(StripResidues::new(working, strip), &shared);
    prover(0).prepare()?;
    let (mut bookmark, inner) = (bookmarks.at(|_| ()), bookmarks.of_task(|own| _ = own.add(&0u8)));
    while let Some(part) = bookmark.load_part::<Vec<Strip>>()? {
        strips.extend(part);
    }
    let mut saved = strips.len();
    // The threads wait for each other after a round, which only a run that has been stopped before pays for. A stop costs the strips
    // under way, so of a few strips each process then has just one.
    let round = if grain == 1 && runner.has_resumed()? {
        runner.ranks()
    } else if runner.may_be_killed()? {
        count.div_ceil(ROUNDS).next_multiple_of(runner.workers())
    } else {
        count
    };
    while strips.len() < count {
        let (first, mut proved) = (strips.len(), Vec::new());
        let task =
            |index: usize| prover(first + index).prove(inner.at(move |own| _ = own.add(&(first + index))));
        let outcome = runner.share_into(&mut proved, round.min(count - first), &task);
        let Some(proved) = proved.into_iter().collect::<Option<Vec<Strip>>>() else { return Ok(false) };
        strips.extend(proved);
        let new = &strips[saved..];
        let bytes = new.iter().map(Strip::bytes).sum();
        if !new.is_empty()
            && strips.len() < count
            && bookmark.offer(bytes, Offer::Part, |out| Wire::put_list(new, out))?
        {
            saved = strips.len();
        }
        outcome?;
    }
    Ok(true)
}
