//! The proof of a certificate, a level at a time. The strips of a level are independent tasks.

use std::mem::take;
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

/// A level is saved in steps of about this many bytes, whose buffers are used again.
const STEP_BYTES: usize = if cfg!(test) { 1 << 11 } else { 1 << 23 };

/// What a step of the journal says of its level. Checkpoints hold its number, and then the strips if there are any.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Refuted = 0,
    Proved = 1,
    Continued = 2,
}

/// That, and the next strips of the level.
struct Step(Level, Vec<Strip>);

impl Step {
    fn put_parts(level: Level, strips: &[Strip], out: &mut Vec<u8>) {
        (level as u8).put(out);
        if level != Level::Refuted {
            Wire::put_list(strips, out);
        }
    }
}

impl Wire for Step {
    fn put(&self, out: &mut Vec<u8>) {
        Self::put_parts(self.0, &self.1, out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let level = *[Level::Refuted, Level::Proved, Level::Continued].get(usize::from(u8::take(bytes)?))?;
        Some(Self(level, if level == Level::Refuted { Vec::new() } else { Wire::take(bytes)? }))
    }
}

/// Whether the rows that have to vanish do.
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
    let (mut tails, mut begun, mut is_refuted) = (ExactTails::new(layout), Vec::new(), false);
    journal.recall_each(|Step(level, strips)| {
        begun.extend(strips);
        is_refuted |= level == Level::Refuted;
        if level == Level::Proved {
            tails.push(take(&mut begun));
        }
    })?;
    while let Some(level) = layout.list.get(tails.levels.len()).filter(|_| !is_refuted) {
        runner.report(Progress { share: 1.0, ..Progress::degree(Stage::Prove, level.degree) })?;
        let recorded = begun.len();
        let prove = |bookmarks: &Bookmarks| {
            prove_level(
                &WorkingTable::new(&tails),
                take(&mut begun),
                &radix,
                bookmarks.at(|_| ()),
                runner,
                watch,
            )
        };
        let record = |journal: &mut Journal, strips: &Option<Vec<Strip>>| match strips {
            Some(strips) => record(journal, &strips[recorded..]),
            None => journal.record(|out| Step::put_parts(Level::Refuted, &[], out)),
        };
        let Some(strips) = journal.record_long(prove, record)? else { return Ok(false) };
        tails.push(strips);
    }
    Ok(!is_refuted)
}

fn bytes_of(strip: &Strip) -> usize {
    size_of_val(&strip.digits[..])
}

/// Adds the last strips of a level.
fn record(journal: &mut Journal, mut strips: &[Strip]) -> Result<()> {
    loop {
        let mut bytes = 0;
        let fits = |strip: &&Strip| {
            bytes += bytes_of(strip);
            bytes - bytes_of(strip) < STEP_BYTES
        };
        let own;
        (own, strips) = strips.split_at(strips.iter().take_while(fits).count());
        let level = if strips.is_empty() { Level::Proved } else { Level::Continued };
        journal.record(|out| Step::put_parts(level, own, out))?;
        if strips.is_empty() {
            return Ok(());
        }
    }
}

/// Goes on from its first `strips`.
fn prove_level(
    working: &WorkingTable,
    mut strips: Vec<Strip>,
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
    while let Some(part) = bookmark.load_part::<Vec<Strip>>()? {
        strips.extend(part);
    }
    let mut saved = strips.len();
    // The threads wait for each other after a round, which only a run that has been stopped before pays for.
    let round =
        if runner.has_resumed()? { count.div_ceil(ROUNDS).next_multiple_of(runner.workers()) } else { count };
    while strips.len() < count {
        let (first, new) = (strips.len(), &strips[saved..]);
        let bytes = new.iter().map(bytes_of).sum();
        if !new.is_empty() && bookmark.offer_part(bytes, |out| Wire::put_list(new, out))? {
            saved = first;
        }
        for strip in runner.share_out(round.min(count - first), &|index| prover(first + index).prove())? {
            let Some(strip) = strip else { return Ok(None) };
            strips.push(strip);
        }
    }
    Ok(Some(strips))
}
