//! The residues of the wanted elements, divided among the ranks, and their way to Q.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rayon::prelude::*;

use super::denominator::{Guess, Harvest, Harvester, SharedDenominator};
use super::join::{Lifted, join};
use super::pieces::{Piece, divide};
use super::recover::{Acceptance, LaneGroup, Recovered};
use super::shelf::Shelf;
use super::transpose::transpose;
use crate::Result;
use crate::arith::{LaneField, Lanes};
use crate::groebner::Replay;
use crate::run::saved_replay::Parcel;
use crate::run::{Deal, Meanwhile, Runner};

/// Finished elements go to other ranks or to a journal about this many bytes at a time.
const PORTION: usize = if cfg!(test) { 1 << 12 } else { 1 << 21 };

/// Where steps are kept, a harvest pauses after this part of the residues, or after so many if that is more.
const PAUSES: (usize, usize) = if cfg!(test) { (4, 1) } else { (32, 1 << 19) };

pub(super) struct Reconstruction<'a> {
    /// The first lane groups.
    shelf: &'a Shelf<'a>,
    acceptance: Acceptance<'a>,
    runner: &'a Runner,
    classes: Vec<SharedDenominator>,
    /// Those of each rank.
    pieces: Vec<Vec<Piece>>,
    pub(super) groups: Vec<LaneGroup>,
    /// The elements that are finished and not collected, each with its height and this rank's piece.
    finished: BTreeMap<usize, (usize, Option<Recovered>)>,
}

impl<'a> Reconstruction<'a> {
    pub(super) fn new(
        wanted: &[bool],
        acceptance: Acceptance<'a>,
        shelf: &'a Shelf,
        guesses: &[Guess],
        runner: &'a Runner,
    ) -> Self {
        let Acceptance { skeleton, head, .. } = acceptance;
        let class_of = |element: usize| {
            let lead = skeleton.lead(element);
            (lead.degree(), head.checked_sub(1).map_or(0, |last| lead.exponent(last)))
        };
        let guesses = BTreeMap::from_iter(guesses.iter().map(|guess| (class_of(guess.element()), guess)));
        let mut by_degree = BTreeMap::<(u64, u32), Vec<usize>>::new();
        for element in (0..wanted.len()).filter(|&element| wanted[element]) {
            by_degree.entry(class_of(element)).or_default().push(element);
        }
        let (mut classes, mut pieces) = (Vec::new(), vec![Vec::new(); runner.ranks()]);
        for (key, elements) in by_degree {
            let first = classes.len() % runner.ranks();
            let divided = divide(skeleton, &elements, head, runner.ranks(), first);
            let mut class = SharedDenominator::new(elements, &divided[runner.rank()], first, shelf);
            guesses.get(&key).into_iter().for_each(|guess| class.adopt(guess, skeleton));
            classes.push(class);
            pieces.iter_mut().zip(divided).for_each(|(all, new)| all.extend(new));
        }
        Self { shelf, acceptance, runner, classes, pieces, groups: shelf.groups(), finished: BTreeMap::new() }
    }

    pub(super) fn guesses(&self) -> Vec<Guess> {
        self.classes.iter().filter_map(|class| class.guess(self.runner.rank())).collect()
    }

    /// Whether nothing is left to be done without more groups.
    pub(super) fn is_idle(&self) -> bool {
        !self
            .classes
            .iter()
            .any(|class| class.is_hungry(&self.groups) || class.is_ripe(&self.groups, self.acceptance))
    }

    /// For each element, whether it is still wanted.
    pub(super) fn pending(&self) -> Vec<bool> {
        let mut pending = vec![false; self.acceptance.skeleton.len()];
        self.classes.iter().flat_map(SharedDenominator::pending).for_each(|element| pending[element] = true);
        pending
    }

    /// The residues of one lane group in all pending pieces of all ranks.
    pub(super) fn width(&self) -> usize {
        self.pieces.iter().flatten().map(|piece| piece.len() + 1).sum()
    }

    /// This rank's piece of each element in one lane group.
    fn held(&self, group: usize) -> Vec<&[Lanes]> {
        let mut parts = vec![&[][..]; self.acceptance.skeleton.len()];
        for (element, tail) in self.classes.iter().flat_map(|class| class.residues(group)) {
            parts[element] = tail;
        }
        parts
    }

    /// What is left of the replays of some lane groups from the `first` on, for those that are dealt to this rank.
    pub(super) fn parcels(&self, first: usize, deal: &Deal) -> Result<Vec<Parcel<Cow<'_, [Lanes]>>>> {
        let (rank, skeleton) = (self.runner.rank(), self.acceptance.skeleton);
        let copy = |task: usize| {
            let held = self.held(first + task);
            Vec::from_iter(self.pieces[rank].iter().map(|piece| held[piece.element].to_vec()))
        };
        let share =
            |to: usize| Vec::from_iter(deal.tasks_of(to).into_iter().filter(|_| to != rank).map(copy));
        let shares = self.runner.scatter((0..self.runner.ranks()).map(share).collect())?;
        let mut shares = Vec::from_iter(shares.into_iter().map(Vec::into_iter));
        let parcel = |task: usize| {
            let (held, mut parts) = (self.held(first + task), vec![Cow::default(); skeleton.len()]);
            let own = self.pieces[rank].iter().map(|piece| (piece, held[piece.element].into()));
            let others = self.pieces.iter().zip(&mut shares).flat_map(|(pieces, share)| {
                pieces.iter().zip(share.next().into_iter().flatten().map(Cow::Owned))
            });
            for (piece, part) in own.chain(others) {
                piece.paste(part, &mut parts[piece.element], skeleton);
            }
            Parcel { parts, dropped: self.groups[first + task].dropped.data.into() }
        };
        Ok(deal.tasks_of(rank).into_iter().map(parcel).collect())
    }

    /// Takes this rank's replays of a deal of some fields. Each rank gets its pieces of all of them.
    pub(super) fn receive(&mut self, own: Vec<Replay>, deal: &Deal, fields: Vec<LaneField>) -> Result<()> {
        let residues = self.width();
        let cut = |rank: usize, tails: &mut [Vec<Lanes>]| {
            self.pieces[rank].iter().map(|piece| piece.cut(&mut tails[piece.element])).collect()
        };
        let mut tails = vec![Vec::new(); self.acceptance.skeleton.len()];
        for (replay, field) in transpose(own, (deal, residues), cut, self.runner)?.into_iter().zip(fields) {
            for (piece, part) in self.pieces[self.runner.rank()].iter().zip(replay.tails) {
                tails[piece.element] = part;
            }
            self.classes.iter_mut().for_each(|class| class.receive(&mut tails));
            self.groups.push(LaneGroup { field, dropped: replay.dropped });
        }
        Ok(())
    }

    /// Searches, and tries each denominator that the groups so far allow. Returns the finished elements with their heights, or `None`
    /// if the shelf has failed.
    pub(super) fn advance(&mut self, meanwhile: Meanwhile) -> Result<Option<Vec<(usize, usize)>>> {
        if !self.search(meanwhile)? {
            return Ok(None);
        }
        let Self { shelf, acceptance, runner, ref groups, .. } = *self;
        let mut done = Vec::new();
        let mut ripe =
            Vec::from_iter(self.classes.iter_mut().filter(|class| class.is_ripe(groups, acceptance)));
        if ripe.is_empty() {
            return Ok(Some(done));
        }
        let held = || self.pieces[runner.rank()].iter().map(Piece::len).sum::<usize>() * groups.len();
        let portion = if runner.keeps_steps() { (held() / PAUSES.0).max(PAUSES.1) } else { usize::MAX };
        let harvester = Harvester { groups, acceptance, shelf, portion, runner };
        let own = ripe.par_iter_mut().with_max_len(1).map(|class| class.harvest(harvester));
        let own: Vec<Harvest> = runner.divided(|| own.collect::<Result<_>>())?;
        let Some(all) = shelf.gather(Vec::from_iter(own.iter().map(Harvest::summary)), meanwhile)? else {
            return Ok(None);
        };
        let mut all = Vec::from_iter(all.into_iter().map(Vec::into_iter));
        for (class, own) in ripe.into_iter().zip(own) {
            let settled = class.settle(all.iter_mut().filter_map(Iterator::next).collect(), acceptance);
            self.finished.extend(settled.iter().map(|(&element, &height)| (element, (height, None))));
            for piece in own.pieces {
                self.finished.entry(piece.element).and_modify(|entry| entry.1 = Some(piece));
            }
            done.extend(settled);
        }
        self.classes.retain(|class| class.pending().next().is_some());
        let pending = self.pending();
        self.pieces.iter_mut().for_each(|pieces| pieces.retain(|piece| pending[piece.element]));
        Ok(Some(done))
    }

    /// Some more of the finished elements, on every rank.
    pub(super) fn collect(&mut self, is_hinted: bool) -> Result<Option<Vec<(usize, Lifted)>>> {
        if self.finished.is_empty() {
            return Ok(None);
        }
        let (Acceptance { skeleton, head, .. }, mut own) = (self.acceptance, Vec::new());
        let (is_copied, mut bytes) = (self.runner.ranks() > 1 || self.runner.keeps_steps(), 0);
        while bytes < PORTION
            && let Some((element, (height, piece))) = self.finished.pop_first()
        {
            bytes += if is_copied { (skeleton.head_len(element, head) + 1) * (height / 8 + 9) } else { 0 };
            own.extend(piece);
        }
        let mut pieces = self.gather(own)?;
        pieces.sort_unstable_by_key(|piece| (piece.element, piece.start));
        let elements = pieces.par_chunk_by_mut(|a, b| a.element == b.element);
        Ok(Some(elements.map(|pieces| (pieces[0].element, join(pieces, skeleton, is_hinted))).collect()))
    }

    /// The pieces of all ranks. Their numbers go apart, since one piece may be a large part of the memory.
    fn gather(&self, mut own: Vec<Recovered>) -> Result<Vec<Recovered>> {
        if self.runner.ranks() == 1 {
            return Ok(own);
        }
        let counts = Vec::from_iter(own.iter().map(|piece| piece.numbers.len()));
        let numbers = own.iter_mut().flat_map(|piece| std::mem::take(&mut piece.numbers)).collect();
        let mut numbers = self.runner.gather_long(numbers)?.into_iter().flatten();
        let pieces = self
            .runner
            .gather((own, counts))?
            .into_iter()
            .flat_map(|(own, counts)| own.into_iter().zip(counts));
        Ok(pieces
            .map(|(piece, count)| Recovered { numbers: numbers.by_ref().take(count).collect(), ..piece })
            .collect())
    }

    /// Gives each search the groups that it has not seen. Returns false if the shelf has failed.
    fn search(&mut self, meanwhile: Meanwhile) -> Result<bool> {
        let Self { shelf, runner, ref groups, .. } = *self;
        let mut hungry = Vec::from_iter(self.classes.iter_mut().filter(|class| class.is_hungry(groups)));
        if hungry.is_empty() {
            return Ok(true);
        }
        let own: Vec<_> =
            runner.divided(|| hungry.par_iter_mut().map(|class| class.probes(groups, shelf)).collect());
        let Some(probes) = shelf.gather(own, None)? else { return Ok(false) };
        let feed = |(at, class): (usize, &mut &mut SharedDenominator)| {
            let probes = Vec::from_iter(probes.iter().map(|own| &own[at][..]));
            if class.searcher == runner.rank() { class.feed(&probes, groups, runner) } else { Ok(None) }
        };
        let own = hungry.par_iter_mut().enumerate().with_max_len(1).map(feed);
        let own = runner.divided(|| own.collect::<Result<Vec<_>>>())?;
        let mut found = runner.gather_while(own, meanwhile)?;
        for (at, class) in hungry.into_iter().enumerate() {
            class.hear(found[class.searcher][at].take(), groups);
        }
        Ok(true)
    }
}
