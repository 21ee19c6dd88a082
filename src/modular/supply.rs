//! The lane groups of a lift: added in rounds, and saved at once or from the residues that the lift still holds.

use std::mem::take;

use rayon::prelude::*;

use super::attempt::Attempt;
use super::ledger::Ledger;
use super::reconstruction::Reconstruction;
use super::replays::{Replays, Round};
use crate::Result;
use crate::arith::{LANES, LaneField, Lanes};
use crate::run::saved_replay::Parcel;
use crate::run::{Arrears, Bookmarks, Deal, Dealer, Runner};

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
    pub(super) fn new(replays: Replays<'a>) -> Result<Self> {
        let runner = &replays.options.runner;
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
        let (mut deal, next) = self.deal(residues);
        let (mut fields, mut round) = (attempt.fields(deal.len())?, Round::default());
        if let Some(next) = next {
            let all = attempt.upcoming(next.len())?;
            let own = next.tasks_of(self.runner.rank()).into_iter().map(|task| all[task].clone());
            self.replays.foresee(own.collect(), pending);
        }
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

    /// The next round, and the lane groups after it on which the ranks may have a head start.
    fn deal(&mut self, residues: &Reconstruction) -> (Deal, Option<Deal>) {
        let (groups, workers) = (residues.groups.len(), self.runner.workers());
        let (about, is_first) =
            ((groups / self.growth).max(1), !std::mem::replace(&mut self.has_begun, true));
        if groups == 0 && residues.width() < FEW_TERMS {
            (self.dealer.deal(1), None)
        } else if is_first && !groups.is_multiple_of(workers) && groups < GROWTH[0] * workers {
            // Where a stop has cut a round short, only its rest is known to be needed.
            (self.dealer.deal(workers - groups % workers), None)
        } else if self.replays.ahead().is_some() {
            let [round, next] = self.dealer.round_and_next(about);
            (round, Some(next))
        } else {
            (self.dealer.round(about), None)
        }
    }

    /// Saves as many of the groups without files as the run can afford. Returns whether those of `fields` are to have files at once.
    fn make_room(
        &mut self,
        fields: &[LaneField],
        residues: &Reconstruction,
        ledger: &mut Ledger,
    ) -> Result<bool> {
        let wanted = self.unsaved + fields.len();
        let affordable = self.affordable(wanted, residues)?;
        // Ranks need not see the same files, and they put off nothing where an earlier run may have left some.
        let is_stored = |field| self.runner.ranks() == 1 && self.replays.is_stored(field);
        let with_files = affordable >= wanted || fields.iter().any(is_stored);
        self.save(if with_files { self.unsaved } else { affordable.min(self.unsaved) }, residues, ledger)?;
        Ok(with_files)
    }

    /// The number of groups that may be saved now, where so many are waiting.
    fn affordable(&mut self, wanted: usize, residues: &Reconstruction) -> Result<usize> {
        let bytes = size_of::<Lanes>() * residues.width().max(1);
        let credit = self.arrears.joint_credit(wanted * bytes)?;
        Ok(if credit == usize::MAX { credit } else { credit / bytes })
    }

    /// Between two rounds: saves all groups without files, if several ranks are near their time limit.
    pub(super) fn forestall(&mut self, residues: &Reconstruction, ledger: &mut Ledger) -> Result<()> {
        let is_near = self.runner.ranks() > 1
            && self.unsaved > 0
            && self.affordable(self.unsaved, residues)? == usize::MAX;
        if is_near { self.save(self.unsaved, residues, ledger) } else { Ok(()) }
    }

    /// Saves all groups without files, if the run is being stopped.
    pub(super) fn rescue(&mut self, residues: &Reconstruction, ledger: &mut Ledger) -> Result<()> {
        if self.arrears.are_due() { self.save(self.unsaved, residues, ledger) } else { Ok(()) }
    }

    /// The first so many of them.
    fn save(&mut self, count: usize, residues: &Reconstruction, ledger: &mut Ledger) -> Result<()> {
        let (runner, end) = (self.runner, residues.groups.len() - self.unsaved + count);
        // Between ranks they are copied.
        let together = runner.workers() * if runner.ranks() == 1 { TOGETHER } else { 1 };
        for first in (end - count..end).step_by(together) {
            let deal = self.dealer.deal(together.min(end - first));
            let save = |(task, parcel): (usize, Parcel<_>)| {
                let entry = self.replays.entry(&residues.groups[first + task].field);
                entry.map(|entry| entry.save(&parcel)).transpose()
            };
            let own = runner.divided(|| {
                let own = deal.tasks_of(runner.rank()).into_par_iter().zip(residues.parcels(first, &deal)?);
                own.with_max_len(1).map(save).collect::<Result<Vec<_>>>()
            })?;
            self.unsaved -= deal.len();
            ledger
                .record_files(&residues.groups[..first + deal.len()], deal.in_order(runner.gather(own)?)?)?;
        }
        if self.unsaved == 0 { self.supersede(ledger) } else { Ok(()) }
    }

    /// Removes the bookmarks of its replays, whose work the ledger has taken.
    pub(super) fn supersede(&mut self, ledger: &mut Ledger) -> Result<()> {
        ledger.supersede(take(&mut self.bookmarks))
    }
}
