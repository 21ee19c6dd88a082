//! The proof of a certificate, a level at a time. The strips of a level are independent tasks.

use std::sync::Mutex;

use super::coefficients::CoefficientCache;
use super::exact_tails::{ExactTails, Strip};
use super::levels::Levels;
use super::strip::{Shared, StripProver};
use super::strip_residues::StripResidues;
use super::working_table::WorkingTable;
use crate::arith::{Primes, Radix, TILE_WIDTH};
use crate::poly::RawPoly;
use crate::run::{Bookmark, Bookmarks, Journal, Runner, Wire};
use crate::watch::Watch;
use crate::{Progress, Result, Stage};

/// The rounds of strips between which a level may be left.
const ROUNDS: usize = 6;

/// Whether the rows that have to vanish do. Each level is a step of the journal.
pub(super) fn holds(
    layout: &Levels,
    primes: Primes,
    mut journal: Journal,
    runner: &Runner,
    watch: &dyn Watch,
) -> Result<bool> {
    // Every denominator of a tail divides a product of leading coefficients.
    let radix =
        Radix::new(primes, layout.claim.basis.iter().map(RawPoly::lead_coefficient).collect(), runner.kernel);
    let (mut tails, mut is_refuted) = (ExactTails::new(layout), false);
    journal.recall_each(|strips| match strips {
        Some(strips) => tails.push(strips),
        None => is_refuted = true,
    })?;
    while let Some(level) = layout.list.get(tails.levels.len()).filter(|_| !is_refuted) {
        runner.report(Progress { share: 1.0, ..Progress::degree(Stage::Prove, level.degree) })?;
        let prove = |bookmarks: &Bookmarks| {
            prove_level(&WorkingTable::new(&tails), &radix, bookmarks.at(|_| ()), runner, watch)
        };
        let Some(strips) = journal.record_long(prove)? else { return Ok(false) };
        tails.push(strips);
    }
    Ok(!is_refuted)
}

fn prove_level(
    working: &WorkingTable,
    radix: &Radix,
    mut bookmark: Bookmark,
    runner: &Runner,
    watch: &dyn Watch,
) -> Result<Option<Vec<Strip>>> {
    let count = working.slots.iter().map(|slot| slot.length.div_ceil(TILE_WIDTH)).max().unwrap_or(0);
    // Threads share a strip only where there are too few to go round, since each strip under way takes memory.
    let grain = if count < 4 * runner.workers() { 1 } else { usize::MAX };
    let shared =
        Shared { radix, factors: CoefficientCache::default(), spare: Mutex::default(), grain, watch };
    let prover = |strip: usize| StripProver::new(StripResidues::new(working, strip), &shared);
    prover(0).prepare()?;
    let mut strips: Vec<Strip> = bookmark.load()?.unwrap_or_default();
    // The threads wait for each other after a round, which only a run that has been stopped before pays for.
    let round =
        if runner.has_resumed()? { count.div_ceil(ROUNDS).next_multiple_of(runner.workers()) } else { count };
    while strips.len() < count {
        let first = strips.len();
        if first > 0 {
            let bytes = strips.iter().map(|strip| size_of_val(&strip.digits[..])).sum();
            bookmark.offer(bytes, false, |out| strips.put(out))?;
        }
        for strip in runner.share_out(round.min(count - first), &|index| prover(first + index).prove())? {
            let Some(strip) = strip else { return Ok(None) };
            strips.push(strip);
        }
    }
    Ok(Some(strips))
}
