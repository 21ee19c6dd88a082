//! The replays of a basis: computed, or read from a checkpoint.
//!
//! A stored replay is a hint. Where a proof is to rest on the replays themselves it is checked before it is handed out, so
//! nothing that this module gives under [`Scrutiny::Checked`] depends on what a file holds. The exception is a file
//! whose digest the sealed journal of this lift or a bookmark names: an earlier run has computed or checked it.

use rustc_hash::FxHashSet;

use super::attempt::Attempt;
use super::head_start::HeadStart;
use crate::arith::{LaneField, LaneMask};
use crate::groebner::{Replay, Skeleton, Trace};
use crate::run::checkpoint::Digest;
use crate::run::saved_replay::{Parcel, Receipt, SavedReplay};
use crate::run::{Bookmarks, Deal, Dealer, Meanwhile, Offer, Wire, wire_fields};
use crate::{Options, Result};

/// Until each thread has had so many lane groups, one of them may be much of the whole work.
const EARLY: usize = 16;

/// What is asked of a stored replay.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scrutiny {
    /// Nothing: what is lifted from it is proved on its own, or not at all.
    Hint,
    /// That it lies in the ideal modulo each of its primes.
    Checked,
}

/// Where a replay comes from.
struct Origin {
    is_stored: bool,
    /// That of its file, unless it is a hint.
    vouched: Option<Receipt>,
}

wire_fields!(Origin: is_stored, vouched);

impl Origin {
    const UNSAVED: Self = Self { is_stored: false, vouched: None };
}

pub(super) struct Replays<'a> {
    skeleton: &'a Skeleton,
    trace: &'a dyn Trace,
    pub(super) options: &'a Options,
    scrutiny: Scrutiny,
    /// The name of the basis in the checkpoint, if there is one.
    pub(super) key: Option<[u8; 32]>,
    /// The lane groups that were read and not checked.
    hints: Vec<LaneField>,
    /// The number of all lane groups so far.
    count: usize,
    /// Whether any was given as a hint.
    pub(super) has_hinted: bool,
    /// The files that the journal named at the start.
    vouched: &'a FxHashSet<Digest>,
    /// There is one on each of several ranks, if the trace allows.
    head_start: Option<HeadStart<'a>>,
}

/// What this rank has of a round.
#[derive(Default)]
pub(super) struct Round<'a> {
    pub(super) replays: Vec<Replay>,
    /// For each lane group of all ranks, what is known of its file if that is sure to be right.
    pub(super) receipts: Vec<Option<Receipt>>,
    /// The bookmarks of its replays that have left files, which go once the journal has their receipts.
    pub(super) bookmarks: Vec<Bookmarks<'a>>,
}

impl<'a> Replays<'a> {
    pub(super) fn new(
        (skeleton, key): (&'a Skeleton, Option<Digest>),
        trace: &'a dyn Trace,
        scrutiny: Scrutiny,
        vouched: &'a FxHashSet<Digest>,
        attempt: &Attempt<'a>,
    ) -> Self {
        let options = attempt.options;
        // A false hint may be why the attempt before failed. And beside a journal only the last few files are hints, which would
        // keep all others from counting in a proof.
        let scrutiny = if attempt.number > 0 || !vouched.is_empty() { Scrutiny::Checked } else { scrutiny };
        Self {
            skeleton,
            trace,
            options,
            scrutiny,
            key,
            hints: Vec::new(),
            count: 0,
            has_hinted: false,
            vouched,
            head_start: (options.runner.ranks() > 1 && trace.can_pause()).then(|| HeadStart::new(trace)),
        }
    }

    /// Whether no hint that was given has turned out false.
    ///
    /// A false hint keeps a lift from ever settling. So hints are checked once they are a small part of the work.
    pub(super) fn audit(&mut self, wanted: &[bool]) -> Result<bool> {
        if self.hints.is_empty() || self.count <= 4 * self.hints.len() + 16 {
            return Ok(true);
        }
        let hints = std::mem::take(&mut self.hints);
        let holds = |index: usize| {
            let (_, origin, bookmarks) = self.replay_of(&hints[index], wanted, Scrutiny::Checked)?;
            bookmarks.into_iter().try_for_each(Bookmarks::clear).map(|()| origin.is_stored)
        };
        Ok(!self.options.runner.share_out(hints.len(), &holds)?.contains(&false))
    }

    /// Fills `round` with the `wanted` elements in the `fields` that are dealt to this rank. They are read or saved only `with_files`.
    /// After an error a single process still has the first ones.
    pub(super) fn take(
        &mut self,
        round: &mut Round<'a>,
        (fields, wanted): (&[LaneField], &[bool]),
        (dealer, deal): (&mut Dealer, &Deal),
        with_files: bool,
    ) -> Result<()> {
        let (runner, mut results, mut origins) = (&self.options.runner, Vec::new(), Vec::new());
        let task = |index: usize| {
            let field = &fields[index];
            if !with_files {
                let bookmarks = self.bookmarks(field);
                return Ok((self.replay(field, wanted, &bookmarks)?, Origin::UNSAVED, vec![bookmarks]));
            }
            let (parcel, origin, bookmarks) = self.replay_of(field, wanted, self.scrutiny)?;
            self.entry(field).filter(|_| origin.is_stored).inspect(SavedReplay::accept);
            Ok((parcel, origin, bookmarks))
        };
        let outcome = dealer.play(&mut results, deal, &task, self.ahead());
        for (parcel, origin, bookmarks) in results {
            round.replays.push(Replay { tails: parcel.parts, dropped: LaneMask::new(parcel.dropped as u8) });
            round.bookmarks.extend(bookmarks.into_iter().filter(Bookmarks::has_files));
            origins.push(origin);
        }
        self.count += fields.len();
        if self.key.is_some() && with_files {
            let origins = if outcome.is_ok() { deal.in_order(runner.gather(origins)?)? } else { origins };
            for (field, origin) in fields.iter().zip(origins) {
                self.hints.extend(origin.vouched.is_none().then(|| field.clone()));
                round.receipts.push(origin.vouched);
            }
            self.has_hinted |= !self.hints.is_empty();
        }
        outcome
    }

    pub(super) fn ahead(&self) -> Meanwhile<'_> {
        self.head_start.as_ref().map(|own| own as _)
    }

    /// Lets this rank begin those of its next `fields` that are not stored.
    pub(super) fn foresee(&mut self, mut fields: Vec<LaneField>, wanted: &[bool]) {
        fields.retain(|field| !self.is_stored(field));
        if let Some(head_start) = &mut self.head_start {
            head_start.plan(fields, wanted);
        }
    }

    pub(super) fn is_stored(&self, field: &LaneField) -> bool {
        self.entry(field).is_some_and(|entry| entry.exists())
    }

    pub(super) fn entry(&self, field: &LaneField) -> Option<SavedReplay<'_>> {
        Some(self.options.runner.checkpoint.as_ref()?.entry(self.key.as_ref()?, field.primes()))
    }

    /// A proved run takes nothing from one without proofs, whose ideal may be another.
    fn bookmarks(&self, field: &LaneField) -> Bookmarks<'a> {
        self.options.runner.bookmarks("replay", |subject| {
            subject.add(&(self.key, self.options.verify)).list(&field.primes());
        })
    }

    fn replay(&self, field: &LaneField, wanted: &[bool], bookmarks: &Bookmarks) -> Result<Parcel> {
        let (bookmark, runner) = (bookmarks.at(|_| ()), &self.options.runner);
        let Replay { tails, dropped } = match &self.head_start {
            Some(head_start) => head_start.finish(field, wanted, bookmark, runner)?,
            None => self.trace.resume(field, wanted, bookmark, runner)?,
        };
        Ok(Parcel { parts: tails, dropped: dropped.data.into() })
    }

    /// Returns it with the bookmarks that it still needs.
    fn replay_of(
        &self,
        field: &LaneField,
        wanted: &[bool],
        scrutiny: Scrutiny,
    ) -> Result<(Parcel, Origin, Vec<Bookmarks<'a>>)> {
        let [inner, outer] = [(); 2].map(|()| self.bookmarks(field));
        // A long replay may end well before its round does, so a last bookmark vouches for its file until then.
        let mut last = outer.at(|subject| _ = subject.add(&true));
        let known: Option<Digest> = last.load()?;
        let (parcel, origin) = self.stored_or_new(field, wanted, scrutiny, known, &inner)?;
        let is_early = self.count < EARLY * self.options.runner.workers();
        let is_vouched = match origin.vouched.as_ref().filter(|_| is_early) {
            Some(receipt) => last.offer(size_of::<Digest>(), Offer::Last, |out| receipt.digest.put(out))?,
            None => false,
        };
        drop(last);
        let inner = if is_vouched { inner.clear().map(|()| None)? } else { Some(inner) };
        Ok((parcel, origin, inner.into_iter().chain([outer]).collect()))
    }

    /// A file with the digest `known` is sure to be right.
    fn stored_or_new(
        &self,
        field: &LaneField,
        wanted: &[bool],
        scrutiny: Scrutiny,
        known: Option<Digest>,
        bookmarks: &Bookmarks,
    ) -> Result<(Parcel, Origin)> {
        let runner = &self.options.runner;
        let replay = || self.replay(field, wanted, bookmarks);
        let Some(entry) = self.entry(field) else {
            return Ok((replay()?, Origin::UNSAVED));
        };
        let length = |element: usize| if wanted[element] { self.skeleton.tail_len(element) } else { 0 };
        let stored = entry.load(&Vec::from_iter((0..wanted.len()).map(length)))?;
        let stored_as = |vouched| Origin { is_stored: true, vouched };
        let is_confirmed = |stored: &Parcel| {
            Ok(stored.dropped == 0 && self.trace.confirms(field, wanted, &stored.parts, runner)?)
        };
        let stored = match stored {
            Some((stored, receipt))
                if known == Some(receipt.digest) || self.vouched.contains(&receipt.digest) =>
            {
                return Ok((stored, stored_as(Some(receipt))));
            }
            Some((stored, _)) if scrutiny == Scrutiny::Hint => return Ok((stored, stored_as(None))),
            Some((stored, receipt)) if is_confirmed(&stored)? => {
                return Ok((stored, stored_as(Some(receipt))));
            }
            other => other,
        };
        let replayed = replay()?;
        match stored {
            Some((stored, receipt)) if agree(field, &stored, &replayed) => {
                return Ok((replayed, stored_as(Some(receipt))));
            }
            Some(_) => entry.reject("holds wrong residues"),
            None => {}
        }
        let vouched = Some(entry.save(&replayed)?);
        Ok((replayed, Origin { is_stored: false, vouched }))
    }
}

/// Whether two replays drop the same lanes, and are congruent in the others as far as the second goes.
fn agree(field: &LaneField, stored: &Parcel, replayed: &Parcel) -> bool {
    let dropped = LaneMask::new(replayed.dropped as u8);
    stored.dropped == replayed.dropped
        && stored.parts.iter().zip(&replayed.parts).all(|(a, b)| field.are_congruent(dropped, a, b))
}
