//! Lifted elements against their replays modulo new primes.

use std::ops::Range;

use dashu_int::IBig;
use rayon::prelude::*;

use super::join::Lifted;
use super::transpose::transpose;
use crate::Result;
use crate::arith::{LaneField, Lanes, Residues, alive_bits};
use crate::groebner::{Learned, Replay, Skeleton};
use crate::poly::{Monomial, RawPoly};
use crate::run::{Dealer, Runner};
use crate::watch::Watch;

/// The most lane groups of one task. They share the cutting of each coefficient into limbs.
pub(super) const BATCH: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Comparison<'a> {
    /// Those in slices have every term of the skeleton.
    pub(super) elements: &'a [Lifted],
    pub(super) wanted: &'a [bool],
    pub(super) learned: &'a Learned,
    pub(super) runner: &'a Runner,
}

impl Comparison<'_> {
    /// For some batches of `fields`, the bits of the primes that are not dropped, or `None` if a wanted element is no multiple of its
    /// replay modulo one.
    pub(super) fn gains(self, fields: &[LaneField], dealer: &mut Dealer) -> Result<Vec<Option<usize>>> {
        let Self { elements, wanted, learned, runner } = self;
        let replay = |field: &LaneField| learned.trace.replay(field, wanted, runner);
        if runner.ranks() > 1 && elements.iter().any(|own| own.outline.is_some()) {
            return self.on_slices(fields, dealer);
        }
        let batches = Vec::from_iter(fields.chunks(fields.len().div_ceil(runner.workers())));
        runner.share_out(batches.len(), &|index| {
            let mut replays: Vec<Replay> = batches[index].iter().map(replay).collect::<Result<_>>()?;
            self.compare(batches[index], &mut replays)
        })
    }

    /// The same, where each rank compares its stretches of all replays.
    fn on_slices(self, fields: &[LaneField], dealer: &mut Dealer) -> Result<Vec<Option<usize>>> {
        let (Self { wanted, learned, runner, .. }, deal) = (self, &dealer.deal(fields.len()));
        let mut own = Vec::new();
        dealer.play(&mut own, deal, &|index| learned.trace.replay(&fields[index], wanted, runner), None)?;
        let residues =
            (0..wanted.len()).filter(|&at| wanted[at]).map(|at| learned.skeleton.tail_len(at)).sum();
        let cut = |rank: usize, tails: &mut [Vec<Lanes>]| {
            tails.iter().map(|tail| tail[runner.stretch(rank, tail.len())].to_vec()).collect()
        };
        let gains = runner.divided(|| {
            let mut replays = transpose(own, (deal, residues), cut, runner)?;
            let batch = fields.len().div_ceil(rayon::current_num_threads()).min(2 * BATCH);
            let batches = fields.par_chunks(batch).zip(replays.par_chunks_mut(batch));
            batches.map(|(fields, replays)| self.compare(fields, replays)).collect::<Result<Vec<_>>>()
        })?;
        let all = runner.gather(gains.into_iter().sum::<Option<usize>>())?;
        Ok(vec![all.into_iter().min().flatten()])
    }

    /// The gain of one batch, as far as this rank holds the elements.
    fn compare(self, fields: &[LaneField], replays: &mut [Replay]) -> Result<Option<usize>> {
        let (Self { elements, wanted, learned: Learned { skeleton, .. }, runner }, mut residues) =
            (self, Vec::from_iter(fields.iter().map(Residues::new)));
        for (element, own) in elements.iter().enumerate().filter(|entry| wanted[entry.0]) {
            runner.poll()?;
            let all = skeleton.tail_len(element);
            let held = own.outline.map_or(0..all, |_| runner.stretch(runner.rank(), all));
            let Some(numbers) = coefficients(&own.poly, skeleton, element, held) else { return Ok(None) };
            let values = Residues::of_many(&mut residues, &numbers);
            for ((field, Replay { tails, dropped }), values) in fields.iter().zip(&mut *replays).zip(values) {
                let (mut tail, Some((lead, values))) =
                    (std::mem::take(&mut tails[element]), values.split_first())
                else {
                    return Ok(None);
                };
                field.scale(&mut tail, *lead);
                if tail.len() != values.len() || !field.are_congruent(*dropped, &tail, values) {
                    return Ok(None);
                }
            }
        }
        Ok(Some(fields.iter().zip(replays).map(|(field, replay)| alive_bits(field, replay.dropped)).sum()))
    }
}

/// The coefficients of the leading monomial of an element of the skeleton and of a stretch of its others, or `None` if `poly` has more.
fn coefficients<'a>(
    poly: &'a RawPoly,
    skeleton: &Skeleton,
    element: usize,
    stretch: Range<usize>,
) -> Option<Vec<&'a IBig>> {
    static ZERO: IBig = IBig::ZERO;
    let mut terms = poly.terms().iter().peekable();
    let of = |monomial: &Monomial| terms.next_if(|term| term.0 == *monomial).map_or(&ZERO, |term| &term.1);
    let others = skeleton.monomials(element).skip(1 + stretch.start).take(stretch.len());
    let numbers = Vec::from_iter([skeleton.lead(element)].into_iter().chain(others).map(of));
    terms.next().is_none().then_some(numbers)
}
