//! The elements of one degree. Their coefficients are ratios of minors of one matrix, so they mostly share a
//! denominator: it is searched for in one of them, and then tried on the others.
//!
//! Every rank has the same state of this, and its own pieces of the elements.

use dashu_int::{IBig, UBig};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::join::check;
use super::pieces::Piece;
use super::recover::{Acceptance, LaneGroup, Pending, Recovered, Recovery, Trial};
use super::shelf::Shelf;
use crate::arith::{Crt, DenominatorSearch, Lanes, alive_bits};
use crate::groebner::Skeleton;
use crate::run::{Runner, wire_fields};
use crate::watch::Watch;
use crate::{Error, Result};

/// The combinations of coefficients that a search takes. With k of them it needs 1 + 1/k times the primes that the
/// numerators need, and its own cost grows like k^3.
const SEARCHED: usize = 3;

/// The bits by which one element may be larger than the one that was searched, at no further cost.
const HEADROOM: usize = 48;

/// The pieces on which a denominator is tried first.
const FIRST_BATCH: usize = 2;

pub(super) struct SharedDenominator {
    /// The elements that are not reconstructed yet. The last is the one that is searched.
    elements: Vec<usize>,
    /// This rank's pieces of them, in their order.
    own: Vec<Pending>,
    state: State,
    /// How often the searched element has failed with its own denominator.
    failures: u32,
    /// The rank that feeds the search.
    pub(super) searcher: usize,
    /// The tables of a harvest that has paused, and the size that its batches had reached.
    paused: Option<(Crt, usize)>,
}

enum State {
    /// The search has had so many groups.
    Searching { search: DenominatorSearch, groups: usize },
    /// The denominator to try, once the modulus has this many bits beyond the margin.
    Trying { denominator: UBig, bits: usize, searched: bool },
}

/// What a denominator has given on one rank.
#[derive(Default)]
pub(super) struct Harvest {
    pub(super) pieces: Vec<Recovered>,
    /// The most bits of modulus that another piece asked for.
    short: Option<usize>,
    /// Whether it stopped only so that its pieces can be saved, or because it was cancelled.
    has_paused: bool,
}

wire_fields!(Harvest: pieces, short, has_paused);

/// A state as a bookmark has it. It is a guess, on which no proof rests.
pub(super) struct Guess {
    /// The searched element.
    element: usize,
    failures: u32,
    /// The denominator and whether it was searched for, if there is one.
    denominator: Option<(UBig, bool)>,
    /// Its bits, or else the groups of the search.
    count: usize,
    search: Vec<IBig>,
}

wire_fields!(Guess: element, failures, denominator, count, search);

/// What a harvest works with.
#[derive(Clone, Copy)]
pub(super) struct Harvester<'a> {
    pub(super) groups: &'a [LaneGroup],
    pub(super) acceptance: Acceptance<'a>,
    pub(super) shelf: &'a Shelf<'a>,
    /// It pauses once it has finished this many residues.
    pub(super) portion: usize,
    pub(super) runner: &'a Runner,
}

impl Guess {
    pub(super) fn element(&self) -> usize {
        self.element
    }
}

impl Harvest {
    /// What the other ranks hear of it.
    pub(super) fn summary(&self) -> Self {
        Self { pieces: self.pieces.iter().map(Recovered::summary).collect(), ..*self }
    }
}

/// A denominator, and the bits of the numbers that it clears.
pub(super) type Found = (UBig, usize);

impl SharedDenominator {
    pub(super) fn new(mut elements: Vec<usize>, own: &[Piece], searcher: usize, shelf: &Shelf) -> Self {
        elements.reverse();
        Self {
            elements,
            own: own.iter().rev().map(|piece| Pending::new(piece.clone(), shelf.len())).collect(),
            state: State::Trying { denominator: UBig::ONE, bits: 100, searched: false },
            failures: 0,
            searcher,
            paused: None,
        }
    }

    /// Only the searcher has a search.
    pub(super) fn guess(&self, rank: usize) -> Option<Guess> {
        let (denominator, count, search) = match &self.state {
            State::Trying { denominator, bits, searched } => {
                (Some((denominator.clone(), *searched)), *bits, Vec::new())
            }
            State::Searching { search, groups } => {
                (None, *groups, (rank == self.searcher).then(|| search.state())?)
            }
        };
        Some(Guess { element: *self.elements.last()?, failures: self.failures, denominator, count, search })
    }

    /// Goes on from an earlier run's guess at the same class.
    pub(super) fn adopt(&mut self, guess: &Guess, skeleton: &Skeleton) {
        let is_same = self.elements.last() == Some(&guess.element);
        if let Some((denominator, searched)) = guess.denominator.clone() {
            self.state = State::Trying { denominator, bits: guess.count, searched: searched && is_same };
        } else if is_same {
            let mut search = self.new_search(skeleton);
            search.restore(&guess.search);
            self.state = State::Searching { search, groups: guess.count };
        }
        self.failures = guess.failures;
    }

    fn new_search(&self, skeleton: &Skeleton) -> DenominatorSearch {
        DenominatorSearch::new(
            self.elements.last().map_or(1, |&element| skeleton.tail_len(element)).clamp(1, SEARCHED),
        )
    }

    pub(super) fn pending(&self) -> impl Iterator<Item = usize> + '_ {
        self.elements.iter().copied()
    }

    /// Takes its pieces of one more lane group, which stand in the places of their elements.
    pub(super) fn receive(&mut self, tails: &mut [Vec<Lanes>]) {
        for pending in &mut self.own {
            pending.tails.push(std::mem::take(&mut tails[pending.piece.element]));
        }
    }

    /// This rank's residues of one lane group, by element.
    pub(super) fn residues(&self, group: usize) -> impl Iterator<Item = (usize, &[Lanes])> {
        self.own.iter().map(move |own| (own.piece.element, &own.tails[group][..]))
    }

    /// Whether its search has not seen all of these groups.
    pub(super) fn is_hungry(&self, groups: &[LaneGroup]) -> bool {
        matches!(self.state, State::Searching { groups: seen, .. } if seen < groups.len())
    }

    /// For each of those groups, this rank's part of the combinations that are searched. There are none if it has no part.
    pub(super) fn probes(&mut self, groups: &[LaneGroup], shelf: &Shelf) -> Vec<Lanes> {
        let own = self.own.last_mut().filter(|own| Some(&own.piece.element) == self.elements.last());
        let (State::Searching { search, groups: seen }, Some(own)) = (&self.state, own) else {
            return Vec::new();
        };
        if *seen < own.absent && !shelf.fetch(std::slice::from_mut(own)) {
            return Vec::new();
        }
        let weights = &own.weights(search.numbers(), self.failures.into());
        let unseen = groups.iter().zip(&own.tails).skip(*seen);
        unseen
            .flat_map(|(group, tail)| weights.iter().map(|weights| group.field.combination(weights, tail)))
            .collect()
    }

    /// Feeds the search the sums of the `probes` of some ranks, until it settles.
    pub(super) fn feed(
        &mut self,
        probes: &[&[Lanes]],
        groups: &[LaneGroup],
        watch: &dyn Watch,
    ) -> Result<Option<Found>> {
        let State::Searching { search, groups: seen } = &mut self.state else { return Ok(None) };
        let count = search.numbers();
        for (index, LaneGroup { field, dropped }) in groups[*seen..].iter().enumerate() {
            let sum = |at: usize| {
                let parts =
                    Vec::from_iter(probes.iter().filter_map(|own| own.get(index * count + at)).copied());
                field.values(field.combination(&vec![1; parts.len()], &parts))
            };
            if search.feed(field, *dropped, &Vec::from_iter((0..count).map(sum))) {
                return Ok(Some(search.shortest()));
            }
            watch.poll()?;
        }
        Ok(None)
    }

    /// Hears what the search has made of these groups.
    pub(super) fn hear(&mut self, found: Option<Found>, groups: &[LaneGroup]) {
        if let Some((denominator, bits)) = found {
            // A search that settled too early will do so again, so each failure asks for a larger modulus.
            let bits = bits + (64 << self.failures.min(24)) - 64;
            self.state = State::Trying { denominator: denominator.max(UBig::ONE), bits, searched: true };
        } else if let State::Searching { groups: seen, .. } = &mut self.state {
            *seen = groups.len();
        }
    }

    /// The bits of modulus that a trial waits for, if there is a denominator to try.
    fn needed(&self, acceptance: Acceptance) -> Option<usize> {
        let State::Trying { bits, .. } = self.state else { return None };
        Some(bits + acceptance.reserve(*self.elements.last()?) + 8)
    }

    /// Whether these groups are enough to try a denominator.
    pub(super) fn is_ripe(&self, groups: &[LaneGroup], acceptance: Acceptance) -> bool {
        self.needed(acceptance).and_then(|needed| count_for(groups, needed)).is_some()
    }

    /// Tries it on this rank's pieces. Work that is cancelled only pauses, so no piece is lost: the next poll ends it.
    pub(super) fn harvest(&mut self, harvester: Harvester) -> Result<Harvest> {
        let Harvester { groups, acceptance, runner, .. } = harvester;
        let (State::Trying { denominator, .. }, Some(needed), false) =
            (&self.state, self.needed(acceptance), self.own.is_empty())
        else {
            return Ok(Harvest::default());
        };
        let count = count_for(groups, needed + HEADROOM).unwrap_or(groups.len());
        let fields = groups[..count].iter().map(|group| (&group.field, group.dropped));
        let numbers = self.own.iter().map(|own| own.piece.len()).sum();
        let (crt, mut batch) = match self.paused.take().filter(|kept| kept.0.groups() == count) {
            Some(kept) => kept,
            None => match runner.repeated(|| Crt::new(fields, numbers, runner)) {
                Err(Error::Cancelled) => return Ok(Harvest { has_paused: true, ..Harvest::default() }),
                crt => (crt?, FIRST_BATCH),
            },
        };
        let (multiplier, limit) =
            (runner.repeated(|| crt.multiplier(denominator.as_ibig())), 96 << self.failures.min(24));
        let trial = Trial { acceptance, crt: &crt, groups, denominator, multiplier, limit, watch: runner };
        let harvest = try_all(&mut self.own, &trial, &mut batch, harvester)?;
        self.paused = harvest.has_paused.then_some((crt, batch));
        Ok(harvest)
    }

    /// The elements that the harvests of all ranks complete, each with its height.
    pub(super) fn settle(
        &mut self,
        harvests: Vec<Harvest>,
        acceptance: Acceptance,
    ) -> FxHashMap<usize, usize> {
        let mut short = harvests.iter().filter_map(|harvest| harvest.short).max();
        let has_paused = harvests.iter().any(|harvest| harvest.has_paused);
        let (mut pieces, mut done) =
            (Vec::from_iter(harvests.into_iter().flat_map(|harvest| harvest.pieces)), FxHashMap::default());
        pieces.sort_by_key(|piece| piece.element);
        for pieces in pieces.chunk_by(|a, b| a.element == b.element) {
            match check(pieces, acceptance) {
                Ok(()) => {
                    _ = done.insert(
                        pieces[0].element,
                        pieces.iter().map(|piece| piece.height).fold(0, usize::max),
                    )
                }
                Err(bits) => short = short.max(bits),
            }
        }
        let needed = self.needed(acceptance);
        let stuck = self.elements.last().is_some_and(|searched| !done.contains_key(searched));
        self.elements.retain(|element| !done.contains_key(element));
        self.own.retain(|own| !done.contains_key(&own.piece.element));
        let State::Trying { bits, searched, .. } = &mut self.state else { return done };
        *searched &= stuck;
        if has_paused {
            return done;
        }
        if let Some((short, needed)) = short.zip(needed) {
            *bits += short.saturating_sub(needed).max(1);
        } else {
            self.failures = if *searched { self.failures + 1 } else { 0 };
            self.state = State::Searching { search: self.new_search(acceptance.skeleton), groups: 0 };
        }
        done
    }
}

/// Tries a denominator on ever larger batches, until one yields nothing. A part of an element keeps its residues, since the others
/// may fail.
fn try_all(
    own: &mut Vec<Pending>,
    trial: &Trial,
    batch: &mut usize,
    Harvester { shelf, portion, .. }: Harvester,
) -> Result<Harvest> {
    let (mut kept, mut harvest, mut left) = (Vec::new(), Harvest::default(), portion);
    let residues = |pending: &Pending| (pending.piece.len() + 1) * pending.tails.len();
    loop {
        let most = own.last().map_or(0, |last| left.div_ceil(residues(last)).min(own.len()));
        let most = most.next_multiple_of(rayon::current_num_threads());
        let mut taken = own.split_off(own.len().saturating_sub(most.min(*batch)));
        if !shelf.fetch(&mut taken) {
            return Ok(harvest);
        }
        let attempt = |pending: Pending| {
            let recovery = match trial.watch.poll().and_then(|()| trial.recover(&pending)) {
                Err(Error::Cancelled) => None,
                recovery => Some(recovery?),
            };
            let is_finished = pending.piece.is_whole && matches!(recovery, Some(Recovery::Done(_)));
            let freed = if is_finished { residues(&pending) } else { 0 };
            Ok((recovery, freed, (!is_finished).then_some(pending)))
        };
        let before = harvest.pieces.len();
        for (recovery, freed, pending) in
            taken.into_par_iter().rev().map(attempt).collect::<Result<Vec<_>>>()?
        {
            kept.extend(pending);
            left = left.saturating_sub(freed);
            match recovery {
                Some(Recovery::Done(piece)) => harvest.pieces.push(piece),
                Some(Recovery::Short(bits)) => harvest.short = harvest.short.max(Some(bits)),
                Some(Recovery::Failed) => {}
                None => harvest.has_paused = true,
            }
        }
        harvest.has_paused |= left == 0 && !own.is_empty();
        if harvest.has_paused || harvest.pieces.len() == before {
            own.extend(kept.into_iter().rev());
            return Ok(harvest);
        }
        // Each batch reads from every file of a shelf.
        *batch = batch.saturating_mul(if shelf.len() > 0 { 64 } else { 4 });
    }
}

/// The fewest groups whose modulus has `bits` bits.
fn count_for(groups: &[LaneGroup], bits: usize) -> Option<usize> {
    let mut total = 0;
    let last = groups.iter().position(|group| {
        total += alive_bits(&group.field, group.dropped);
        total >= bits
    });
    last.map(|last| last + 1)
}
