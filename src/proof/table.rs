//! The tails of a certificate modulo the primes of one lane group, a degree at a time.

use std::borrow::Cow;

use rayon::prelude::*;

use super::border::Row;
use super::layout::{Layout, Level, ONE};
use crate::arith::{Echelon, LANES, LaneField, Lanes, Residues, TILE};
use crate::cluster::Parcel;

/// The columns that share one pass over the multipliers.
const STRIP: usize = 12 * TILE;

/// The slot of each row that reaches into some columns, and its part there.
type Strip<'a> = Vec<(usize, &'a mut [Lanes])>;

/// The state of one lane group.
pub(super) struct Tables {
    pub(super) field: LaneField,
    /// The lanes whose prime divides a leading coefficient.
    pub(super) dropped: u8,
    /// The number of levels so far.
    pub(super) levels: usize,
    released: usize,
    /// The tail of each node, by rank, until nothing reads it any more.
    pub(super) tails: Vec<Vec<Lanes>>,
}

impl Tables {
    pub(super) fn new(field: LaneField, layout: &Layout) -> Self {
        Self { field, dropped: 0, levels: 0, released: 0, tails: vec![Vec::new(); layout.node_count()] }
    }

    /// Computes the next level, for [`Self::accept`].
    pub(super) fn next_level(&self, layout: &Layout, check_rank: bool) -> Parcel {
        let level = &layout.levels[self.levels];
        let (mut rows, multipliers, dropped) = self.start(layout, level);
        self.reduce(level, &mut rows, &multipliers);
        let vanish = Lanes::any_nonzero(rows.split_off(level.nodes.len()).iter().flatten()) & !dropped == 0;
        let holds = vanish && (!check_rank || self.has_full_rank(level, &multipliers, dropped));
        Parcel { parts: rows, note: [dropped.into(), holds.into()] }
    }

    /// Returns false if a row that has to vanish did not, which refutes the claim, or if the rank was checked and those
    /// rows do not have full rank on the basis elements.
    pub(super) fn accept(&mut self, layout: &Layout, parcel: Parcel) -> bool {
        layout.levels[self.levels]
            .nodes
            .iter()
            .zip(parcel.parts)
            .for_each(|(&node, tail)| self.tails[node as usize] = tail);
        (self.levels, self.dropped) = (self.levels + 1, parcel.note[0] as u8);
        parcel.note[1] == 1
    }

    /// Frees the tails that only the first `levels` levels read.
    pub(super) fn release(&mut self, layout: &Layout, levels: usize) {
        let expired =
            layout.levels[self.released.min(levels)..levels].iter().flat_map(|level| &level.expiring);
        expired.for_each(|&node| self.tails[node as usize] = Vec::new());
        self.released = self.released.max(levels);
    }

    /// The rows with just their terms that are columns, the packed coefficients of the other terms, and the dropped lanes.
    fn start(&self, layout: &Layout, level: &Level) -> (Vec<Vec<Lanes>>, Vec<Lanes>, u8) {
        let (field, mut residues, mut dropped) = (&self.field, Residues::new(&self.field), self.dropped);
        let (mut rows, mut multipliers) = (Vec::new(), Vec::with_capacity(level.updates.len()));
        for ((row, &length), places) in level.rows.iter().zip(&level.lengths).zip(&level.multipliers) {
            let values: Cow<[Lanes]> = match row {
                Row::Lead(element, _) => {
                    let mut own: Vec<Lanes> =
                        layout.claim.basis[*element].coefficients().map(|c| residues.of(c)).collect();
                    let inverse = field.invert(own[0]);
                    dropped |= !inverse.nonzero();
                    field.scale(&mut own, inverse);
                    own.into()
                }
                Row::Generator(index, _) => {
                    layout.claim.generators[*index].coefficients().map(|c| residues.of(c)).collect()
                }
                Row::Shift(shift) | Row::Pair(shift, _) => self.tails[shift.parent as usize][..].into(),
            };
            let mut entries = vec![Lanes::ZERO; length];
            layout.columns(level.degree, row, |place, rank| match entries.get_mut(rank) {
                Some(entry) => *entry = values[place],
                None => assert_eq!(values[place], Lanes::ZERO, "a tail lies inside its support"),
            });
            rows.push(entries);
            multipliers.extend(
                places.iter().map(|&place| if place == ONE { field.one() } else { values[place as usize] }),
            );
        }
        (rows, level.updates.pack(&multipliers), dropped)
    }

    /// Replaces each node in the rows by minus its tail.
    fn reduce(&self, level: &Level, rows: &mut [Vec<Lanes>], multipliers: &[Lanes]) {
        let (width, first) = (level.lengths.iter().copied().max().unwrap_or(0), level.borrowed.len());
        if width == 0 || multipliers.is_empty() {
            return;
        }
        let (height, strips) = (first + rows.len(), width.div_ceil(STRIP));
        // Each task takes every so-manyth strip, with the part of each row that reaches into it.
        let tasks = rayon::current_num_threads().min(strips.div_ceil(4));
        let mut shares: Vec<Vec<Strip>> = (0..tasks).map(|_| Vec::new()).collect();
        (0..strips).for_each(|strip| shares[strip % tasks].push(Vec::new()));
        for (row, slot) in rows.iter_mut().zip(first..) {
            row.chunks_mut(STRIP)
                .enumerate()
                .for_each(|(strip, part)| shares[strip % tasks][strip / tasks].push((slot, part)));
        }
        shares.into_par_iter().enumerate().for_each(|(task, share)| {
            let mut work = vec![[Lanes::ZERO; TILE]; width.min(STRIP).div_ceil(TILE) * height];
            // From the last strip to the first, each row that was written is written again, and the others stay zero.
            for (index, parts) in share.into_iter().enumerate().rev() {
                let start = (index * tasks + task) * STRIP;
                let borrowed = level
                    .borrowed
                    .iter()
                    .map(|&node| self.tails[node as usize].get(start..).unwrap_or_default());
                for (slot, part) in
                    borrowed.enumerate().chain(parts.iter().map(|(slot, part)| (*slot, &**part)))
                {
                    let (tiles, rest) = part.as_chunks::<TILE>();
                    let mut entries = work[slot..].iter_mut().step_by(height);
                    tiles.iter().zip(&mut entries).for_each(|(tile, entry)| *entry = *tile);
                    entries.take(1).for_each(|entry| entry[..rest.len()].copy_from_slice(rest));
                }
                level.updates.apply_packed(&self.field, multipliers, &mut work, height);
                for (slot, part) in
                    parts.into_iter().filter(|(slot, _)| !level.multipliers[slot - first].is_empty())
                {
                    let (tiles, rest) = part.as_chunks_mut::<TILE>();
                    let mut entries = work[slot..].iter().step_by(height);
                    tiles.iter_mut().zip(&mut entries).for_each(|(tile, entry)| *tile = *entry);
                    entries.take(1).for_each(|entry| rest.copy_from_slice(&entry[..rest.len()]));
                }
            }
        });
    }

    /// The same updates, started from a unit vector for each basis element, give each check as a combination of them.
    fn has_full_rank(&self, level: &Level, multipliers: &[Lanes], dropped: u8) -> bool {
        let Some(lane) = (0..LANES).find(|lane| dropped >> lane & 1 == 0) else { return false };
        let field = LaneField::uniform(self.field.primes()[lane], self.field.kernel());
        let (first, height) = (level.borrowed.len(), level.borrowed.len() + level.rows.len());
        let leads: Vec<usize> =
            (first..height).filter(|slot| matches!(level.rows[slot - first], Row::Lead(..))).collect();
        let mut echelon = Echelon::new(&field, leads.len());
        let mut work = vec![[Lanes::ZERO]; echelon.stride() * height];
        leads
            .iter()
            .enumerate()
            .for_each(|(column, slot)| work[column / LANES * height + slot][0].0[column % LANES] = 1);
        let multipliers: Vec<i32> = multipliers.iter().map(|multiplier| multiplier.0[lane]).collect();
        level.updates.apply_packed(&field, &multipliers, &mut work, height);
        let checks = (first + level.nodes.len()..height)
            .flat_map(|slot| work[slot..].iter().step_by(height).map(|entry| entry[0]));
        echelon.extend(checks.collect()).len() == leads.len()
    }
}
