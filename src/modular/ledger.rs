//! The finished elements of a lift, and the journals that keep them and vouch for its files of residues.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::attempt::Attempt;
use super::join::{Holding, Lifted};
use super::recover::LaneGroup;
use super::shelf::{Label, Shelf};
use crate::Result;
use crate::groebner::Skeleton;
use crate::run::checkpoint::Digest;
use crate::run::saved_replay::{Receipt, SavedReplay};
use crate::run::{Bookmarks, Journal, Runner, Subject, Wire};

/// A step in the journal of a lift: finished elements, files of residues that are sure to be right, and the lane groups that those
/// elements have counted.
type Round = (Vec<(usize, Lifted)>, Vec<Digest>, usize);

/// A step in the journal of its shelf: the number of some lane group, and the labels from there on.
type Labels = (usize, Vec<Label>);

pub(super) struct Ledger<'a> {
    runner: &'a Runner,
    /// Of all that the lift depends on.
    subject: Digest,
    /// These are dropped first, and so at a stop they are saved before the labels.
    rounds: Journal<'a>,
    labels: Journal<'a>,
    /// The lane groups that have labels.
    labelled: usize,
    holding: Holding,
    done: Vec<(usize, Lifted)>,
    pub(super) counted: usize,
}

impl<'a> Ledger<'a> {
    /// Returns it with the files that an earlier run vouches for.
    pub(super) fn open(
        runner: &'a Runner,
        holding: Holding,
        describe: impl FnOnce(&mut Subject),
    ) -> Result<(Self, FxHashSet<Digest>)> {
        let mut subject = Digest::default();
        let mut rounds = runner.journal("lift", |own| {
            describe(own);
            subject = own.digest();
        });
        let (mut done, mut vouched, mut counted) = (Vec::new(), FxHashSet::default(), 0);
        rounds.recall_each(|(elements, files, groups): Round| {
            done.extend(held(elements, holding, runner));
            vouched.extend(files);
            counted = counted.max(groups);
        })?;
        let labels = labels(runner, subject);
        Ok((Self { runner, subject, rounds, labels, labelled: 0, holding, done, counted }, vouched))
    }

    /// For each element, whether it is wanted and not finished.
    pub(super) fn pending(&self, wanted: &[bool]) -> Vec<bool> {
        let mut pending = wanted.to_vec();
        self.done.iter().for_each(|entry| pending[entry.0] = false);
        pending
    }

    pub(super) fn heights(&self) -> Vec<(usize, usize)> {
        self.done.par_iter().with_min_len(64).map(|(element, own)| (*element, own.height())).collect()
    }

    pub(super) fn bookmarks(&self) -> Bookmarks<'a> {
        self.runner.bookmarks("denominators", |own| _ = own.add(&self.subject)).among(self.runner)
    }

    /// The labelled files under `key`, as far as they exist. The attempt passes over their lane groups.
    pub(super) fn shelf<'s>(
        &mut self,
        key: Option<Digest>,
        skeleton: &'s Skeleton,
        attempt: &mut Attempt,
    ) -> Result<Shelf<'s>>
    where
        'a: 's,
    {
        let (runner, mut labels, mut files) = (self.runner, Vec::new(), Vec::new());
        self.labels.recall_each(|(first, more): Labels| {
            labels.truncate(first);
            labels.extend(more);
        })?;
        if let Some((checkpoint, key)) = runner.checkpoint.as_ref().zip(key).filter(|_| !labels.is_empty()) {
            let fields = attempt.fields(labels.len())?.into_iter().zip(labels);
            files.extend(fields.map(|(field, label)| (checkpoint.entry(&key, field.primes()), field, label)));
            // Another rank may have been stopped before it had named its last files.
            let is_there = |file: &&(_, _, _)| runner.rank() == 0 && SavedReplay::exists(&file.0);
            let count = runner.broadcast(files.iter().take_while(is_there).count())?;
            attempt.groups -= files.drain(count..).count();
            files.iter().filter(|_| runner.rank() == 0).for_each(|file| file.0.accept());
        }
        self.labelled = files.len();
        Ok(Shelf::new(files, skeleton, runner))
    }

    /// Forgets all labels, so that each file is read whole.
    pub(super) fn clear_shelf(&mut self) {
        self.labels = labels(self.runner, self.subject).afresh();
    }

    /// Takes what is known of the files of the last of `groups`.
    pub(super) fn record_files(
        &mut self,
        groups: &[LaneGroup],
        receipts: Vec<Option<Receipt>>,
    ) -> Result<()> {
        let files = Vec::from_iter(receipts.iter().flatten().map(|receipt| receipt.digest));
        if files.is_empty() {
            return Ok(());
        }
        self.rounds.record(|out| (Vec::<(usize, Lifted)>::new(), files, 0usize).put(out))?;
        let first = groups.len() - receipts.len();
        if first == self.labelled {
            let label = |(group, receipt): (&LaneGroup, Option<Receipt>)| {
                Some((group.dropped.data, receipt?.stretches))
            };
            let step: Labels = (first, groups[first..].iter().zip(receipts).map_while(label).collect());
            self.labelled += step.1.len();
            // A file lacks the elements that were finished before it, so those are saved first.
            self.labels.record_after(|out| step.put(out), || self.rounds.save())?;
        }
        Ok(())
    }

    /// Removes bookmarks whose work it has taken.
    pub(super) fn supersede(&mut self, bookmarks: Vec<Bookmarks>) -> Result<()> {
        if !bookmarks.is_empty() {
            self.rounds.save()?;
        }
        bookmarks.into_iter().try_for_each(Bookmarks::clear)
    }

    /// Takes elements that have counted at most so many lane groups.
    pub(super) fn record_elements(&mut self, elements: Vec<(usize, Lifted)>, groups: usize) -> Result<()> {
        let round: Round = (elements, Vec::new(), groups);
        self.rounds.record(|out| round.put(out))?;
        self.counted = self.counted.max(groups);
        self.done.extend(held(round.0, self.holding, self.runner));
        Ok(())
    }

    /// The elements, in order, and the subject by which a later run may find them.
    pub(super) fn close(self) -> Result<(Vec<Lifted>, Digest)> {
        self.rounds.close()?;
        Ok((in_order(self.done), self.subject))
    }
}

/// The elements of a finished lift, if its journal still has so many.
pub(super) fn elements_of(
    subject: Digest,
    count: usize,
    holding: Holding,
    runner: &Runner,
) -> Result<Option<Vec<Lifted>>> {
    let mut elements = Vec::new();
    runner.journal_of(subject).recall_each(|round: Round| elements.extend(held(round.0, holding, runner)))?;
    Ok((elements.len() == count).then(|| in_order(elements)))
}

fn held(
    elements: Vec<(usize, Lifted)>,
    holding: Holding,
    runner: &Runner,
) -> impl Iterator<Item = (usize, Lifted)> {
    elements.into_iter().map(move |(element, own)| (element, own.held(holding, runner)))
}

fn in_order(mut elements: Vec<(usize, Lifted)>) -> Vec<Lifted> {
    elements.sort_unstable_by_key(|entry| entry.0);
    elements.into_iter().map(|entry| entry.1).collect()
}

fn labels(runner: &Runner, subject: Digest) -> Journal<'_> {
    runner.journal("shelf", |own| _ = own.add(&subject))
}
