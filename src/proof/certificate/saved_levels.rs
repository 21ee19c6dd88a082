//! The proved strips of a certificate, as steps of its journal.
//!
//! Levels that are saved late lack the rows that no later level reads. Those rows were needed in between, so such levels count only all
//! together. Once most of a journal is such rows, the levels as they now are begin its next *generation*, and its files go.

use std::mem::take;

use super::exact_tails::{ExactTails, Strip};
use crate::Result;
use crate::run::{Arrears, Bookmarks, Journal, Wire};

/// A level is saved in steps of about this many bytes, whose buffers are used again.
const STEP_BYTES: usize = if cfg!(test) { 1 << 11 } else { 1 << 23 };

/// What a step says. Checkpoints hold its number, and then its strips if it is of a kind that has any.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Refuted = 0,
    /// The last strips of a level.
    Proved = 1,
    /// Some others.
    Continued = 2,
    /// Late levels begin, in place of any that have not ended.
    Opened = 3,
    /// They end.
    Closed = 4,
}

impl Kind {
    const ALL: [Self; 5] = [Self::Refuted, Self::Proved, Self::Continued, Self::Opened, Self::Closed];

    fn has_strips(self) -> bool {
        matches!(self, Self::Proved | Self::Continued)
    }
}

struct Step(Kind, Vec<Strip>);

fn put_step(kind: Kind, strips: &[Strip], out: &mut Vec<u8>) {
    (kind as u8).put(out);
    if kind.has_strips() {
        Wire::put_list(strips, out);
    }
}

impl Wire for Step {
    fn put(&self, out: &mut Vec<u8>) {
        put_step(self.0, &self.1, out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let kind = *Kind::ALL.get(usize::from(u8::take(bytes)?))?;
        Some(Self(kind, if kind.has_strips() { Wire::take(bytes)? } else { Vec::new() }))
    }
}

pub(super) struct SavedLevels<'a> {
    journal: Journal<'a>,
    /// It is never written. Its siblings are the index and then the later generations.
    stem: Journal<'a>,
    /// A step for each generation that has been begun whole.
    index: Journal<'a>,
    generation: usize,
    arrears: Arrears<'a>,
    /// Those that the journal has, their bytes, and how many it had at first.
    levels: usize,
    bytes: usize,
    recalled: usize,
}

impl<'a> SavedLevels<'a> {
    /// Gives `tails` the levels that are proved. Returns it with the first strips of the next, or `None` if that is refuted.
    pub(super) fn open(
        first: Journal<'a>,
        arrears: Arrears<'a>,
        tails: &mut ExactTails,
    ) -> Result<Option<(Self, Vec<Strip>)>> {
        let stem = first.sibling(0);
        let (mut index, mut generation) = (stem.sibling(0), 0);
        index.recall_each(|number| generation = number)?;
        let mut journal = if generation == 0 { first } else { stem.sibling(generation) };
        let (mut begun, mut late, mut is_refuted, mut bytes) = (Vec::new(), None::<Vec<_>>, false, 0);
        journal.recall_each(|Step(kind, strips)| {
            bytes += size_of_strips(&strips);
            begun.extend(strips);
            match (kind, &mut late) {
                (Kind::Refuted, _) => is_refuted = true,
                (Kind::Proved, None) => tails.push(take(&mut begun)),
                (Kind::Proved, Some(late)) => late.push(take(&mut begun)),
                (Kind::Continued, _) => {}
                (Kind::Opened, _) => (begun, late) = (Vec::new(), Some(Vec::new())),
                (Kind::Closed, _) => late.take().into_iter().flatten().for_each(|strips| tails.push(strips)),
            }
        })?;
        if late.is_some() {
            begun.clear();
            record_late(&mut journal, &[])?;
        }
        let levels = tails.levels.len();
        let this = Self { journal, stem, index, generation, arrears, levels, bytes, recalled: levels };
        Ok((!is_refuted).then_some((this, begun)))
    }

    /// The level after `tails`, which `prove` completes from its first `strips` unless that refutes it. It is saved now or later.
    pub(super) fn next(
        &mut self,
        tails: &ExactTails,
        mut strips: Vec<Strip>,
        prove: impl FnOnce(&mut Vec<Strip>, &Bookmarks) -> Result<bool>,
    ) -> Result<Option<Vec<Strip>>> {
        // The first level of a run may have strips and bookmarks from an earlier one.
        if tails.levels.len() == self.recalled || self.catch_up(tails)? {
            let recorded = strips.len();
            self.levels += 1;
            return self.journal.record_long(
                |bookmarks| Ok(prove(&mut strips, bookmarks)?.then_some(strips)),
                |journal, strips| {
                    let Some(strips) = strips else { return record(journal, Kind::Refuted, &[]) };
                    self.bytes += size_of_strips(&strips[recorded..]);
                    record(journal, Kind::Proved, &strips[recorded..])
                },
            );
        }
        // The journal's bookmarks belong to the first level that it lacks, which need not be this one.
        let outcome = prove(&mut strips, &Bookmarks::default());
        if outcome.is_err() && self.arrears.are_due() && self.catch_up(tails)? && !strips.is_empty() {
            record(&mut self.journal, Kind::Continued, &strips)?;
        }
        Ok(outcome?.then_some(strips))
    }

    /// Adds the levels that the journal lacks, if the run can afford them. Returns whether it puts off nothing any more.
    fn catch_up(&mut self, tails: &ExactTails) -> Result<bool> {
        let size = |levels: &[Vec<Strip>]| levels.iter().map(|own| size_of_strips(own)).sum::<usize>();
        let (live, late) = (size(&tails.levels), &tails.levels[self.levels..]);
        let renews = self.bytes + size(late) > live + live / 2 + STEP_BYTES;
        let bytes = if renews { live } else { size(late) };
        let credit = self.arrears.credit(bytes)?;
        if credit < bytes {
            return Ok(false);
        }
        if renews {
            self.generation += 1;
            let old = std::mem::replace(&mut self.journal, self.stem.sibling(self.generation).afresh());
            record_late(&mut self.journal, &tails.levels)?;
            self.journal.save()?;
            self.index.record(|out| self.generation.put(out))?;
            self.index.save().and_then(|()| old.discard())?;
            self.bytes = 0;
        } else if !late.is_empty() {
            record_late(&mut self.journal, late)?;
        }
        (self.levels, self.bytes) = (tails.levels.len(), self.bytes + bytes);
        Ok(credit == usize::MAX)
    }
}

fn size_of_strips(strips: &[Strip]) -> usize {
    strips.iter().map(Strip::bytes).sum()
}

fn record_late(journal: &mut Journal, levels: &[Vec<Strip>]) -> Result<()> {
    record(journal, Kind::Opened, &[])?;
    levels.iter().try_for_each(|strips| record(journal, Kind::Proved, strips))?;
    record(journal, Kind::Closed, &[])?;
    // Without their end, the files before it count for nothing.
    journal.save_unless_short()
}

/// Adds a step, or several if its strips are long.
fn record(journal: &mut Journal, kind: Kind, mut rest: &[Strip]) -> Result<()> {
    loop {
        let mut bytes = 0;
        let last = rest.iter().position(|strip| {
            bytes += strip.bytes();
            bytes >= STEP_BYTES
        });
        let own;
        (own, rest) = rest.split_at(last.map_or(rest.len(), |last| last + 1));
        if rest.is_empty() {
            return journal.record(|out| put_step(kind, own, out));
        }
        journal.record(|out| put_step(Kind::Continued, own, out))?;
    }
}
