//! The replays of a basis: computed, or read from a checkpoint.
//!
//! A stored replay is a hint. Where a proof is to rest on the replays themselves it is checked before it is handed out, so
//! nothing that this module gives under [`Scrutiny::Checked`] depends on what a file holds.

use super::attempt::Attempt;
use crate::arith::{LaneField, LaneMask, Lanes};
use crate::groebner::{Replay, Skeleton, Trace};
use crate::run::Parcel;
use crate::run::checkpoint::SavedReplay;
use crate::{Options, Result};

/// What is asked of a stored replay.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scrutiny {
    /// Nothing: what is lifted from it is proved on its own, or not at all.
    Hint,
    /// That it lies in the ideal modulo each of its primes.
    Checked,
}

pub(super) struct Replays<'a> {
    skeleton: &'a Skeleton,
    trace: &'a dyn Trace,
    options: &'a Options,
    scrutiny: Scrutiny,
    /// The name of the basis in the checkpoint, if there is one.
    key: Option<[u8; 32]>,
    /// The lane groups that were read and not checked.
    hints: Vec<LaneField>,
    /// The number of all lane groups so far.
    count: usize,
}

impl<'a> Replays<'a> {
    pub(super) fn new(
        skeleton: &'a Skeleton,
        trace: &'a dyn Trace,
        scrutiny: Scrutiny,
        attempt: &Attempt<'a>,
    ) -> Self {
        let options = attempt.options;
        let key =
            options.checkpoint.as_ref().map(|_| attempt.problem.clone().with_skeleton(skeleton).digest());
        // A false hint may be why the attempt before failed.
        let scrutiny = if attempt.number > 0 { Scrutiny::Checked } else { scrutiny };
        Self { skeleton, trace, options, scrutiny, key, hints: Vec::new(), count: 0 }
    }

    /// The `wanted` elements in each of `fields`, or `None` if a hint that was given earlier turns out false.
    ///
    /// A false hint keeps a lift from ever settling. So hints are checked once they are a small part of the work.
    pub(super) fn take(&mut self, fields: &[LaneField], wanted: &[bool]) -> Result<Option<Vec<Replay>>> {
        if !self.hints.is_empty() && self.count > 4 * self.hints.len() + 16 {
            let hints = std::mem::take(&mut self.hints);
            let audit = |index: usize| {
                let (_, is_stored) = self.replay_of(&hints[index], wanted, Scrutiny::Checked)?;
                Ok(Parcel { parts: Vec::new(), note: [0, is_stored.into()] })
            };
            if self.options.runner.share_out(hints.len(), &audit)?.iter().any(|parcel| parcel.note[1] == 0) {
                return Ok(None);
            }
        }
        let task = |index: usize| {
            let (parcel, is_stored) = self.replay_of(&fields[index], wanted, self.scrutiny)?;
            self.entry(&fields[index]).filter(|_| is_stored).inspect(SavedReplay::accept);
            Ok(Parcel { note: [parcel.note[0], is_stored.into()], ..parcel })
        };
        let parcels = self.options.runner.share_out(fields.len(), &task)?;
        self.count += fields.len();
        if self.scrutiny == Scrutiny::Hint {
            let stored = fields.iter().zip(&parcels).filter(|entry| entry.1.note[1] == 1);
            self.hints.extend(stored.map(|entry| entry.0.clone()));
        }
        let unpack =
            |parcel: Parcel| Replay { tails: parcel.parts, dropped: LaneMask::new(parcel.note[0] as u8) };
        Ok(Some(parcels.into_iter().map(unpack).collect()))
    }

    fn entry(&self, field: &LaneField) -> Option<SavedReplay<'_>> {
        Some(self.options.checkpoint.as_ref()?.entry(self.key.as_ref()?, field.primes()))
    }

    /// One replay, and whether it is the stored one.
    fn replay_of(&self, field: &LaneField, wanted: &[bool], scrutiny: Scrutiny) -> Result<(Parcel, bool)> {
        let runner = &self.options.runner;
        let replay = || {
            let Replay { tails, dropped } = self.trace.replay(field, wanted, runner)?;
            Ok(Parcel { parts: tails, note: [dropped.data.into(), 0] })
        };
        let Some(entry) = self.entry(field) else { return Ok((replay()?, false)) };
        let length = |element: usize| if wanted[element] { self.skeleton.tail_len(element) } else { 0 };
        let stored = entry.load(&Vec::from_iter((0..wanted.len()).map(length)))?;
        let is_trusted = |stored: &Parcel| {
            Ok(scrutiny == Scrutiny::Hint
                || (stored.note[0] == 0 && self.trace.confirms(field, wanted, &stored.parts, runner)?))
        };
        let stored = match stored {
            Some(stored) if is_trusted(&stored)? => return Ok((stored, true)),
            other => other,
        };
        let replayed = replay()?;
        match stored {
            Some(stored) if agree(field, &stored, &replayed) => return Ok((replayed, true)),
            Some(_) => entry.reject("holds wrong residues"),
            None => {}
        }
        entry.save(&replayed)?;
        Ok((replayed, false))
    }
}

/// Whether two replays drop the same lanes, and are congruent in the others as far as the second goes.
fn agree(field: &LaneField, stored: &Parcel, replayed: &Parcel) -> bool {
    let (primes, dropped) = (field.primes(), LaneMask::new(replayed.note[0] as u8));
    let congruent = |(a, b): (&Lanes, &Lanes)| {
        dropped.iter_zeros().all(|lane| (a.0[lane] - b.0[lane]) % primes[lane] as i32 == 0)
    };
    stored.note == replayed.note
        && stored.parts.iter().zip(&replayed.parts).all(|(a, b)| a.iter().zip(b).all(congruent))
}
