//! The first lane groups of a lift, where an earlier run has left them in files.
//!
//! They stay there until a piece is tried, and then only its stretches are read. A sealed journal has the digest of each, so they are as
//! good as replays of this run.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::recover::{LaneGroup, Pending};
use crate::Result;
use crate::arith::{LaneField, LaneMask};
use crate::groebner::Skeleton;
use crate::run::saved_replay::{SavedReplay, Stretch};
use crate::run::{Meanwhile, Runner, Wire};

/// The dropped lanes of a group, and the stretches of its file.
pub(super) type Label = (u8, Vec<Stretch>);

pub(super) struct Shelf<'a> {
    files: Vec<(SavedReplay<'a>, LaneField, Label)>,
    skeleton: &'a Skeleton,
    runner: &'a Runner,
    has_failed: AtomicBool,
}

impl<'a> Shelf<'a> {
    pub(super) fn new(
        files: Vec<(SavedReplay<'a>, LaneField, Label)>,
        skeleton: &'a Skeleton,
        runner: &'a Runner,
    ) -> Self {
        Self { files, skeleton, runner, has_failed: AtomicBool::new(false) }
    }

    pub(super) fn len(&self) -> usize {
        self.files.len()
    }

    pub(super) fn groups(&self) -> Vec<LaneGroup> {
        let group = |(_, field, label): &(_, LaneField, Label)| LaneGroup {
            field: field.clone(),
            dropped: LaneMask::new(label.0),
        };
        self.files.iter().map(group).collect()
    }

    /// Gives pieces of different elements the residues that they lack. Returns false if a file no longer has them.
    pub(super) fn fetch(&self, pieces: &mut [Pending]) -> bool {
        let mut pieces = Vec::from_iter(pieces.iter_mut().filter(|own| own.absent > 0));
        if pieces.is_empty() {
            return true;
        }
        pieces.sort_by_key(|own| own.piece.element);
        let elements = Vec::from_iter(pieces.iter().map(|own| own.piece.element));
        let read = |(file, _, label): &(SavedReplay, _, Label)| {
            let cut = |(mut tail, own): (Vec<_>, &&mut Pending)| {
                (tail.len() == self.skeleton.tail_len(own.piece.element)).then(|| own.piece.cut(&mut tail))
            };
            file.parts(&label.1, &elements)?.into_iter().zip(&pieces).map(cut).collect::<Option<Vec<_>>>()
        };
        let Some(groups) = self.files.par_iter().map(read).collect::<Option<Vec<_>>>() else {
            self.has_failed.store(true, Ordering::Relaxed);
            return false;
        };
        for (group, tails) in groups.into_iter().enumerate() {
            pieces.iter_mut().zip(tails).for_each(|(own, tail)| own.tails[group] = tail);
        }
        pieces.into_iter().for_each(|own| own.absent = 0);
        true
    }

    /// What each rank has made of its pieces, unless the shelf has failed one of them.
    pub(super) fn gather<T: Wire>(&self, own: T, meanwhile: Meanwhile) -> Result<Option<Vec<T>>> {
        let own = Some(own).filter(|_| !self.has_failed.load(Ordering::Relaxed));
        Ok(self.runner.gather_while(own, meanwhile)?.into_iter().collect())
    }
}
