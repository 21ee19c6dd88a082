//! The lane groups of a certificate. A level takes as many as its height needs, so they join as they are wanted.

use dashu_int::UBig;
use rayon::prelude::*;

use super::layout::{Layout, Level};
use super::table::Tables;
use crate::arith::{Crt, LANES, LaneField, Lanes, Primes, Residues, alive_bits};
use crate::poly::Poly;
use crate::{Options, Progress, Result, Stage};

/// Lifting one entry and reducing it again costs about as much as this many products.
const CARRY_COST: usize = 400;

/// The exact tails of one level are integers below 2^bits over this denominator, which is below 2^bits too.
#[derive(Clone)]
pub(super) struct Height {
    pub(super) denominator: UBig,
    pub(super) bits: usize,
}

pub(super) struct Groups<'a> {
    pub(super) layout: &'a Layout<'a>,
    pub(super) options: &'a Options,
    pub(super) tables: Vec<Tables>,
    /// The height of each level that is proved. The next one is the current level.
    pub(super) heights: Vec<Height>,
    primes: Primes,
    /// The groups that go through every level, whether it needs them or not.
    ahead: usize,
}

impl<'a> Groups<'a> {
    pub(super) fn new(layout: &'a Layout<'a>, primes: Primes, options: &'a Options) -> Result<Self> {
        // A group that joins late keeps one worker busy while the others wait. Where every level reads all lower ones
        // and the groups are few, little is saved by that, so those that twice the basis's height needs start together.
        let expected =
            (2 * layout.claim.basis.iter().map(Poly::height).max().unwrap_or(0)).div_ceil(29 * LANES);
        let ahead = if layout.is_cumulative() && expected <= 4 * options.workers() { expected } else { 0 };
        let mut groups = Self { layout, options, tables: Vec::new(), heights: Vec::new(), primes, ahead };
        (0..ahead).try_for_each(|_| groups.add())?;
        Ok(groups)
    }

    fn add(&mut self) -> Result<()> {
        self.tables.push(Tables::new(LaneField::new(self.primes.take()?, self.options.kernel), self.layout));
        Ok(())
    }

    pub(super) fn level(&self) -> &'a Level<'a> {
        &self.layout.levels[self.heights.len()]
    }

    /// A node's tail in each group of `crt`.
    pub(super) fn tails(&self, node: u32, crt: &Crt) -> Vec<&[Lanes]> {
        self.tables[..crt.groups()].iter().map(|group| &group.tails[node as usize][..]).collect()
    }

    fn crt(&self, count: usize) -> Crt {
        Crt::new(self.tables[..count].iter().map(|group| (&group.field, group.dropped)))
    }

    /// Brings groups of at least `bits` bits up to the current level, or returns `None` if a check fails in one.
    pub(super) fn reach(&mut self, bits: usize) -> Result<Option<Crt>> {
        let (layout, index) = (self.layout, self.heights.len());
        loop {
            let (mut count, mut total) = (0, 0);
            while total < bits {
                if count == self.tables.len() {
                    self.add()?;
                }
                total += alive_bits(&self.tables[count].field, self.tables[count].dropped);
                count += 1;
            }
            self.options.report(Progress {
                primes: count * LANES,
                share: 1.0,
                ..Progress::degree(Stage::Prove, self.level().degree)
            });
            let (needed, count) = (count, count.max(self.ahead));
            // A tail stays until the level after its last use begins, so that a group that joins can be given it.
            self.tables.iter_mut().for_each(|group| group.release(layout, group.levels.min(index)));
            self.carry_over(count);
            for level in 0..=index {
                let behind: Vec<usize> =
                    (0..count).filter(|&group| self.tables[group].levels == level).collect();
                let next = |at: usize| {
                    Ok(self.tables[behind[at]].next_level(layout, layout.derivation && behind[at] == 0))
                };
                for (&group, parcel) in behind.iter().zip(self.options.share_out(behind.len(), &next)?) {
                    if !self.tables[group].accept(layout, parcel) {
                        return Ok(None);
                    }
                    self.tables[group].release(layout, index.min(level + 1));
                }
            }
            let crt = self.crt(needed);
            if crt.bits() >= bits {
                return Ok(Some(crt));
            }
        }
    }

    /// The tails of proved levels are known exactly. Where it is cheaper, a group that is behind gets those that are
    /// still to be read from their exact values, instead of going through all those levels.
    fn carry_over(&mut self, count: usize) {
        let (layout, index) = (self.layout, self.heights.len());
        let ready = self.tables.iter().take_while(|group| group.levels >= index).count();
        if ready >= count {
            return;
        }
        let live: Vec<u32> = layout.levels[index..]
            .iter()
            .flat_map(|level| &level.expiring)
            .copied()
            .filter(|&node| layout.level_of(node) < index)
            .collect();
        let work = |level: &Level| {
            level
                .lengths
                .iter()
                .zip(&level.multipliers)
                .map(|(length, terms)| length * (terms.len() + 10))
                .sum::<usize>()
        };
        let replaying: usize = self.tables[ready..count]
            .iter()
            .flat_map(|group| &layout.levels[group.levels.min(index)..index])
            .map(work)
            .sum();
        // The tests take this way whenever they can, since their tables are too small for it to pay.
        if !cfg!(test)
            && replaying
                <= live.iter().map(|&node| layout.length(node)).sum::<usize>()
                    * (CARRY_COST / 2 * (count - ready + 1) + ready * ready * 4)
        {
            return;
        }
        let crt = self.crt(ready);
        let mut levels: Vec<usize> = live.iter().map(|&node| layout.level_of(node)).collect();
        levels.sort_unstable();
        levels.dedup();
        // With two bits to spare, the lift is the exact numerator.
        if levels.iter().any(|&level| self.heights[level].bits + 2 > crt.bits()) {
            return;
        }
        let mut joining: Vec<Tables> =
            self.tables[ready..count].iter().map(|group| Tables::new(group.field.clone(), layout)).collect();
        for level in levels {
            let denominator = self.heights[level].denominator.as_ibig();
            let multiplier = crt.multiplier(denominator);
            let inverses: Vec<Lanes> = joining
                .iter()
                .map(|group| group.field.invert(Residues::new(&group.field).of(denominator)))
                .collect();
            let carry = |&node: &u32| {
                let numerators = crt.lift(&multiplier, &self.tails(node, &crt), 0..layout.length(node));
                let reduce = |(group, &inverse): (&Tables, &Lanes)| {
                    let mut residues = Residues::new(&group.field);
                    let mut tail: Vec<Lanes> =
                        numerators.iter().map(|numerator| residues.of(numerator)).collect();
                    group.field.scale(&mut tail, inverse);
                    tail
                };
                (node, joining.iter().zip(&inverses).map(reduce).collect::<Vec<_>>())
            };
            let carried: Vec<_> =
                live.par_iter().filter(|&&node| layout.level_of(node) == level).map(carry).collect();
            for (node, tails) in carried {
                joining.iter_mut().zip(tails).for_each(|(group, tail)| group.tails[node as usize] = tail);
            }
            joining.iter_mut().zip(inverses).for_each(|(group, inverse)| group.dropped |= !inverse.nonzero());
        }
        joining.iter_mut().for_each(|group| group.levels = index);
        self.tables.splice(ready..count, joining);
    }
}
