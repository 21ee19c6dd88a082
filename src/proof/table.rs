//! The tails of a certificate modulo the primes of one lane group, a degree at a time.

use rayon::prelude::*;

use super::border::Row;
use super::layout::{Layout, Level, ONE};
use crate::arith::{Echelon, LANES, LaneField, Lanes, Residues, TILE};
use crate::cluster::Parcel;

/// The columns that share one pass over the multipliers.
pub(super) const STRIP: usize = 12 * TILE;

/// The state of one lane group.
pub(super) struct Tables {
    pub(super) field: LaneField,
    /// The lanes whose prime divides a leading coefficient.
    pub(super) dropped: u8,
    /// For each level so far, until nothing reads it any more: for each strip of columns, its part of every tail.
    pub(super) tails: Vec<Vec<Vec<Lanes>>>,
}

/// What the rows of a level are made of.
struct Terms<'a> {
    /// For each row, the values that its terms take.
    values: Vec<Values<'a>>,
    /// The coefficients of the terms that are nodes.
    multipliers: Vec<Lanes>,
    dropped: u8,
}

enum Values<'a> {
    Own(Vec<Lanes>),
    /// The strips of the parent's level, and the parent's row there.
    Parent(&'a [Vec<Lanes>], usize),
}

impl Values<'_> {
    fn get(&self, place: usize) -> Lanes {
        match self {
            Self::Own(values) => values[place],
            Self::Parent(strips, row) => strips[place / STRIP][row * STRIP + place % STRIP],
        }
    }
}

impl Tables {
    /// Computes the next level, for [`Self::accept`].
    pub(super) fn next_level(&self, layout: &Layout, check_rank: bool) -> Parcel {
        let level = &layout.levels[self.tails.len()];
        let terms = self.terms(layout, level);
        let dropped = self.dropped | terms.dropped;
        let strip =
            |work: &mut Vec<[Lanes; TILE]>, strip: usize| self.strip(layout, level, &terms, strip, work);
        let strips = (0..level.width.div_ceil(STRIP)).into_par_iter();
        let (parts, nonzero): (Vec<_>, Vec<u8>) = strips.map_init(Vec::new, strip).unzip();
        let vanish = nonzero.into_iter().all(|mask| mask & !dropped == 0);
        let holds = vanish && (!check_rank || self.has_full_rank(level, &terms, dropped));
        Parcel { parts, note: [dropped.into(), holds.into()] }
    }

    /// Returns false if a row that has to vanish did not, which refutes the claim, or if the rank was checked and those
    /// rows do not have full rank on the basis elements.
    pub(super) fn accept(&mut self, layout: &Layout, level: Parcel) -> bool {
        let index = self.tails.len();
        for (tails, level) in self.tails.iter_mut().zip(&layout.levels) {
            if level.last_use <= index {
                *tails = Vec::new();
            }
        }
        self.tails.push(level.parts);
        self.dropped = level.note[0] as u8;
        level.note[1] == 1
    }

    fn terms(&self, layout: &Layout, level: &Level) -> Terms<'_> {
        let (field, mut residues) = (&self.field, Residues::new(&self.field));
        let mut terms =
            Terms { values: Vec::new(), multipliers: Vec::with_capacity(level.updates.len()), dropped: 0 };
        for row in &level.rows {
            let values = match row {
                Row::Lead(element, _) => {
                    let mut own: Vec<Lanes> =
                        layout.claim.basis[*element].coefficients().map(|c| residues.of(c)).collect();
                    let inverse = field.invert(own[0]);
                    terms.dropped |= !inverse.nonzero();
                    field.scale(&mut own, inverse);
                    Values::Own(own)
                }
                Row::Generator(index, _) => Values::Own(
                    layout.claim.generators[*index].coefficients().map(|c| residues.of(c)).collect(),
                ),
                Row::Shift(shift) | Row::Pair(shift, _) => {
                    let (level, row) = layout.places[shift.parent as usize];
                    Values::Parent(&self.tails[level], row)
                }
            };
            terms.values.push(values);
        }
        for (values, sources) in terms.values.iter().zip(&level.multipliers) {
            terms.multipliers.extend(
                sources
                    .iter()
                    .map(|&place| if place == ONE { field.one() } else { values.get(place as usize) }),
            );
        }
        terms
    }

    /// One strip of the level's tails, and the lanes in which a check does not vanish on it.
    fn strip(
        &self,
        layout: &Layout,
        level: &Level,
        terms: &Terms,
        strip: usize,
        work: &mut Vec<[Lanes; TILE]>,
    ) -> (Vec<Lanes>, u8) {
        let (columns, height) =
            (strip * STRIP..level.width.min((strip + 1) * STRIP), level.rows.len() + level.borrowed.len());
        work.clear();
        work.resize(columns.len().div_ceil(TILE) * height, [Lanes::ZERO; TILE]);
        for (row, (values, direct)) in terms.values.iter().zip(&level.direct).enumerate() {
            let direct = &direct[direct.partition_point(|term| (term.0 as usize) < columns.start)..];
            for &(column, place) in direct.iter().take_while(|term| (term.0 as usize) < columns.end) {
                let column = column as usize - columns.start;
                work[column / TILE * height + row][column % TILE] = values.get(place as usize);
            }
        }
        for (&node, row) in level.borrowed.iter().zip(level.rows.len()..) {
            let (home, at) = layout.places[node as usize];
            if let Some(part) = self.tails[home].get(strip) {
                let tiles = part[at * STRIP..][..STRIP].as_chunks::<TILE>().0;
                work[row..].iter_mut().step_by(height).zip(tiles).for_each(|(entry, tile)| *entry = *tile);
            }
        }
        level.updates.apply(&self.field, &terms.multipliers, work, height);
        let mut part = Vec::with_capacity(level.nodes * STRIP);
        for row in 0..level.nodes {
            work[row..].iter().step_by(height).for_each(|tile| part.extend_from_slice(tile));
            part.resize((row + 1) * STRIP, Lanes::ZERO);
        }
        (
            part,
            Lanes::any_nonzero(
                work.chunks(height).flat_map(|tile| tile[level.nodes..level.rows.len()].as_flattened()),
            ),
        )
    }

    /// The same updates, started from a unit vector for each basis element, give each check as a combination of them.
    fn has_full_rank(&self, level: &Level, terms: &Terms, dropped: u8) -> bool {
        let Some(lane) = (0..LANES).find(|lane| dropped >> lane & 1 == 0) else { return false };
        let field = LaneField::uniform(self.field.primes()[lane], self.field.kernel());
        let leads: Vec<usize> =
            (0..level.nodes).filter(|&row| matches!(level.rows[row], Row::Lead(..))).collect();
        let mut echelon = Echelon::new(&field, leads.len());
        let height = level.rows.len() + level.borrowed.len();
        let mut work = vec![[Lanes::ZERO]; echelon.stride() * height];
        leads
            .iter()
            .enumerate()
            .for_each(|(column, row)| work[column / LANES * height + row][0].0[column % LANES] = 1);
        let multipliers: Vec<i32> = terms.multipliers.iter().map(|multiplier| multiplier.0[lane]).collect();
        level.updates.apply(&field, &multipliers, &mut work, height);
        let checks = (level.nodes..level.rows.len())
            .flat_map(|row| work[row..].iter().step_by(height).map(|entry| entry[0]));
        echelon.extend(checks.collect()).len() == leads.len()
    }
}
