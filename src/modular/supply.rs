//! The lane groups of a lift: added in rounds, and saved at once or from the residues that the lift still holds.

use std::mem::take;

use rayon::prelude::*;

use super::attempt::Attempt;
use super::ledger::Ledger;
use super::reconstruction::Reconstruction;
use super::replays::{Replays, Round};
use crate::Result;
use crate::arith::{LANES, LaneField, Lanes};
use crate::run::{Arrears, Bookmarks, Dealer, Runner};

/// A round adds this part of the lane groups, so that few rounds are needed and little is spent past the last prime. After SIGKILL the
/// round under way has to be checked again, so they are shorter in a run that may be killed.
const GROWTH: [usize; 2] = [16, 64];

/// A lift with fewer terms than this begins with a single lane group.
const FEW_TERMS: usize = 2000;

/// The late files for each thread that the journal takes together.
const TOGETHER: usize = 8;

pub(super) struct Supply<'a> {
    pub(super) replays: Replays<'a>,
    runner: &'a Runner,
    dealer: Dealer<'a>,
    growth: usize,
    has_begun: bool,
    arrears: Arrears<'a>,
    /// So many of the last lane groups have no files yet.
    unsaved: usize,
    /// Those of their replays.
    bookmarks: Vec<Bookmarks<'a>>,
}

impl<'a> Supply<'a> {
    pub(super) fn new(replays: Replays<'a>, runner: &'a Runner) -> Result<Self> {
        let growth = GROWTH[usize::from(runner.may_be_killed()?)];
        let (dealer, arrears) = (runner.dealer(), runner.arrears());
        Ok(Self {
            replays,
            runner,
            dealer,
            growth,
            has_begun: false,
            arrears,
            unsaved: 0,
            bookmarks: Vec::new(),
        })
    }

    /// Gives `residues` a round of the `pending` elements. Returns false if most primes disagree with the one that was learned from, or
    /// if a hint was false.
    pub(super) fn add_round(
        &mut self,
        pending: &[bool],
        residues: &mut Reconstruction,
        ledger: &mut Ledger,
        attempt: &mut Attempt,
    ) -> Result<bool> {
        if !self.replays.audit(pending)? {
            return Ok(false);
        }
        let (groups, width) = (residues.groups.len(), residues.width());
        // Where a stop has cut a round short, only its rest is known to be needed.
        let (workers, is_first) = (self.runner.workers(), !std::mem::replace(&mut self.has_begun, true));
        let mut deal = if groups == 0 && width < FEW_TERMS {
            self.dealer.deal(1)
        } else if is_first && !groups.is_multiple_of(workers) && groups < GROWTH[0] * workers {
            self.dealer.deal(workers - groups % workers)
        } else {
            self.dealer.round((groups / self.growth).max(1))
        };
        let (mut fields, mut round) = (attempt.fields(deal.len())?, Round::default());
        let with_files = self.make_room(&fields, residues, ledger)?;
        let outcome =
            self.replays.take(&mut round, (&fields, pending), (&mut self.dealer, &deal), with_files);
        if outcome.is_err() {
            if !self.arrears.are_due() {
                return outcome.map(|()| true);
            }
            fields.truncate(round.replays.len());
            deal = self.dealer.deal(fields.len());
        }
        self.runner.divided(|| residues.receive(round.replays, &deal, fields))?;
        let dropped = residues.groups.iter().map(|group| group.dropped.count_ones()).sum::<usize>();
        if 2 * dropped > residues.groups.len() * LANES {
            return Ok(false);
        }
        self.bookmarks.extend(round.bookmarks);
        if with_files {
            ledger.record_files(&residues.groups, round.receipts)?;
            self.supersede(ledger)?;
        } else {
            self.unsaved += deal.len();
        }
        outcome.map(|()| true)
    }

    /// Saves as many of the groups without files as the run can afford. Returns whether those of `fields` are to have files at once.
    fn make_room(
        &mut self,
        fields: &[LaneField],
        residues: &Reconstruction,
        ledger: &mut Ledger,
    ) -> Result<bool> {
        let (bytes, wanted) = (size_of::<Lanes>() * residues.width().max(1), self.unsaved + fields.len());
        let is_stored = |field| self.replays.entry(field).is_some_and(|entry| entry.exists());
        let affordable = self.arrears.credit(wanted * bytes) / bytes;
        let with_files = affordable >= wanted || fields.iter().any(is_stored);
        self.save(if with_files { self.unsaved } else { affordable.min(self.unsaved) }, residues, ledger)?;
        Ok(with_files)
    }

    /// Saves all groups without files, if the run is being stopped.
    pub(super) fn rescue(&mut self, residues: &Reconstruction, ledger: &mut Ledger) -> Result<()> {
        if self.arrears.are_due() { self.save(self.unsaved, residues, ledger) } else { Ok(()) }
    }

    /// The first so many of them.
    fn save(&mut self, count: usize, residues: &Reconstruction, ledger: &mut Ledger) -> Result<()> {
        let (all, first) = (residues.groups.len(), residues.groups.len() - self.unsaved);
        for groups in Vec::from_iter(first..first + count).chunks(TOGETHER * rayon::current_num_threads()) {
            let save = |&group: &usize| {
                let entry = self.replays.entry(&residues.groups[group].field);
                entry.map(|entry| entry.save(&residues.parcel(group))).transpose()
            };
            let receipts = groups.par_iter().with_max_len(1).map(save).collect::<Result<_>>()?;
            self.unsaved -= groups.len();
            ledger.record_files(&residues.groups[..all - self.unsaved], receipts)?;
        }
        if self.unsaved == 0 { self.supersede(ledger) } else { Ok(()) }
    }

    /// Removes the bookmarks of its replays, whose work the ledger has taken.
    pub(super) fn supersede(&mut self, ledger: &mut Ledger) -> Result<()> {
        ledger.supersede(take(&mut self.bookmarks))
    }
}
