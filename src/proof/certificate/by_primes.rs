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
use crate::run::{Journal, Runner};
use crate::watch::Watch;
use crate::{Progress, Result, Stage};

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
    let mut tails = ExactTails::new(layout);
    for level in &layout.list {
        runner.report(Progress { share: 1.0, ..Progress::degree(Stage::Prove, level.degree) })?;
        let Some(strips) = journal.step(|| prove_level(&WorkingTable::new(&tails), &radix, runner, watch))?
        else {
            return Ok(false);
        };
        tails.push(strips);
    }
    Ok(true)
}

fn prove_level(
    working: &WorkingTable,
    radix: &Radix,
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
    Ok(runner.share_out(count, &|strip| prover(strip).prove())?.into_iter().collect())
}
