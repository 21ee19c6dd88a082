//! The residues of the wanted elements, divided among the ranks, and their way to Q.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::denominator::{Harvest, SharedDenominator};
use super::join::{Lifted, join};
use super::pieces::{Piece, divide};
use super::recover::{Acceptance, LaneGroup, Recovered};
use crate::Result;
use crate::arith::{LaneField, LaneMask, Lanes};
use crate::groebner::Replay;
use crate::run::{Runner, in_order};

/// A rank sends its finished pieces to the others about this many bytes at a time, over the number of ranks.
const PORTION: usize = if cfg!(test) { 1 << 12 } else { 1 << 23 };

pub(super) struct Reconstruction<'a> {
    acceptance: Acceptance<'a>,
    runner: &'a Runner,
    classes: Vec<SharedDenominator>,
    /// Those of each rank.
    pieces: Vec<Vec<Piece>>,
    pub(super) groups: Vec<LaneGroup>,
    /// This rank's pieces of the elements that are finished and not collected.
    finished: Vec<Recovered>,
}

impl<'a> Reconstruction<'a> {
    pub(super) fn new(wanted: &[bool], acceptance: Acceptance<'a>, runner: &'a Runner) -> Self {
        let Acceptance { skeleton, head, .. } = acceptance;
        let mut by_degree = BTreeMap::<(u64, u32), Vec<usize>>::new();
        for element in (0..wanted.len()).filter(|&element| wanted[element]) {
            let lead = skeleton.lead(element);
            let key = (lead.degree(), head.checked_sub(1).map_or(0, |last| lead.exponent(last)));
            by_degree.entry(key).or_default().push(element);
        }
        let (mut classes, mut pieces) = (Vec::new(), vec![Vec::new(); runner.ranks()]);
        for elements in by_degree.into_values() {
            let first = classes.len() % runner.ranks();
            let divided = divide(skeleton, &elements, head, runner.ranks(), first);
            classes.push(SharedDenominator::new(elements, &divided[runner.rank()], first));
            pieces.iter_mut().zip(divided).for_each(|(all, new)| all.extend(new));
        }
        Self { acceptance, runner, classes, pieces, groups: Vec::new(), finished: Vec::new() }
    }

    /// For each element, whether it is still wanted.
    pub(super) fn pending(&self) -> Vec<bool> {
        let mut pending = vec![false; self.acceptance.skeleton.len()];
        self.classes.iter().flat_map(SharedDenominator::pending).for_each(|element| pending[element] = true);
        pending
    }

    /// Takes this rank's share of the replays in some fields. Each rank gets its pieces of all of them.
    pub(super) fn receive(&mut self, own: Vec<Replay>, fields: Vec<LaneField>) -> Result<()> {
        let pending = self.pending();
        self.pieces.iter_mut().for_each(|pieces| pieces.retain(|piece| pending[piece.element]));
        let mut outgoing = vec![Vec::<(u8, Vec<Vec<Lanes>>)>::new(); self.pieces.len()];
        for Replay { mut tails, dropped } in own {
            for (out, pieces) in outgoing.iter_mut().zip(&self.pieces) {
                out.push((
                    dropped.data,
                    pieces.iter().map(|piece| piece.cut(&mut tails[piece.element])).collect(),
                ));
            }
        }
        let (incoming, mut tails) = (self.runner.scatter(outgoing)?, vec![Vec::new(); pending.len()]);
        for ((dropped, parts), field) in in_order(incoming, fields.len())?.into_iter().zip(fields) {
            for (piece, part) in self.pieces[self.runner.rank()].iter().zip(parts) {
                tails[piece.element] = part;
            }
            self.classes.iter_mut().for_each(|class| class.receive(&mut tails));
            self.groups.push(LaneGroup { field, dropped: LaneMask::new(dropped) });
        }
        Ok(())
    }

    /// Reconstructs all that the groups so far allow, and returns those elements with their heights.
    pub(super) fn advance(&mut self) -> Result<Vec<(usize, usize)>> {
        let mut done = Vec::new();
        loop {
            self.search()?;
            let Self { acceptance, runner, ref groups, .. } = *self;
            let mut ripe =
                Vec::from_iter(self.classes.iter_mut().filter(|class| class.is_ripe(groups, acceptance)));
            if ripe.is_empty() {
                return Ok(done);
            }
            let own =
                ripe.par_iter_mut().with_max_len(1).map(|class| class.harvest(groups, acceptance, runner));
            let own: Vec<Harvest> = own.collect::<Result<_>>()?;
            let all = runner.gather(Vec::from_iter(own.iter().map(Harvest::summary)))?;
            let mut all = Vec::from_iter(all.into_iter().map(Vec::into_iter));
            for (class, own) in ripe.into_iter().zip(own) {
                let settled = class.settle(all.iter_mut().filter_map(Iterator::next).collect(), acceptance);
                self.finished
                    .extend(own.pieces.into_iter().filter(|piece| settled.contains_key(&piece.element)));
                done.extend(settled);
            }
            self.classes.retain(|class| class.pending().next().is_some());
        }
    }

    /// The elements that have been finished since the last call, on every rank.
    pub(super) fn collect(&mut self, is_hinted: bool) -> Result<Vec<(usize, Lifted)>> {
        let (mut pieces, ranks) = (Vec::new(), self.runner.ranks());
        loop {
            let mut left = PORTION / ranks;
            let is_first = |piece: &Recovered| {
                left = left.saturating_sub(piece.numbers.len() * (piece.height / 8 + 9));
                left == 0 && ranks > 1
            };
            let start = self.finished.iter().rposition(is_first).unwrap_or(0);
            let portions = self.runner.gather((self.finished.split_off(start), start == 0))?;
            let is_all = portions.iter().all(|portion| portion.1);
            pieces.extend(portions.into_iter().flat_map(|portion| portion.0));
            if is_all {
                break;
            }
        }
        pieces.sort_unstable_by_key(|piece| (piece.element, piece.start));
        let (elements, skeleton) =
            (pieces.par_chunk_by_mut(|a, b| a.element == b.element), self.acceptance.skeleton);
        Ok(elements.map(|pieces| (pieces[0].element, join(pieces, skeleton, is_hinted))).collect())
    }

    /// Gives each search the groups that it has not seen.
    fn search(&mut self) -> Result<()> {
        let Self { runner, ref groups, .. } = *self;
        let mut hungry = Vec::from_iter(self.classes.iter_mut().filter(|class| class.is_hungry(groups)));
        if hungry.is_empty() {
            return Ok(());
        }
        let probes =
            runner.gather(hungry.par_iter().map(|class| class.probes(groups)).collect::<Vec<_>>())?;
        let feed = |(at, class): (usize, &mut &mut SharedDenominator)| {
            let probes = Vec::from_iter(probes.iter().map(|own| &own[at][..]));
            if class.searcher == runner.rank() { class.feed(&probes, groups, runner) } else { Ok(None) }
        };
        let own = hungry.par_iter_mut().enumerate().with_max_len(1).map(feed).collect::<Result<Vec<_>>>()?;
        let mut found = runner.gather(own)?;
        for (at, class) in hungry.into_iter().enumerate() {
            class.hear(found[class.searcher][at].take(), groups);
        }
        Ok(())
    }
}
