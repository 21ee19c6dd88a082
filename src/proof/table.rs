//! The tails of a certificate modulo the primes of one lane group, a degree at a time.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Claim;
use super::border::{Border, Row, Shift, Target};
use crate::arith::{Combinations, LaneField, Lanes, Residues, TILE};

/// The multipliers that stay in the second-level cache while all columns pass.
const CHUNK_TERMS: usize = 8000;

/// The rows of one degree.
#[derive(Default)]
pub(super) struct Level<'a> {
    pub(super) degree: u64,
    /// The rows that define its nodes, and then those that have to vanish.
    pub(super) rows: Vec<&'a Row>,
    pub(super) nodes: usize,
    pub(super) width: usize,
    /// The last level that reads its tails.
    last_use: usize,
    /// The nodes of lower degree that it uses. In the working table they follow its own rows.
    borrowed: Vec<u32>,
    /// The updates of consecutive runs of rows. Multipliers are numbered in the order of [`Layout::terms`].
    updates: Vec<Combinations>,
}

/// Where each tail of a certificate is kept.
pub(super) struct Layout<'a> {
    claim: Claim<'a>,
    border: &'a Border,
    pub(super) levels: Vec<Level<'a>>,
    /// The level of each node, and its row there.
    places: Vec<(usize, usize)>,
    /// Where degrees share their columns, the place of each when they are sorted by degree.
    ranks: Option<Vec<u32>>,
}

/// The state of one lane group.
pub(super) struct Tables {
    pub(super) field: LaneField,
    /// The lanes whose prime divides a leading coefficient.
    pub(super) dropped: u8,
    /// For each level so far, its tails one after another, until nothing reads them any more.
    pub(super) tails: Vec<Vec<Lanes>>,
}

/// Where the coefficient of a term comes from.
#[derive(Clone, Copy)]
enum Source {
    One,
    /// A column of the parent's tail.
    Parent(u32),
    /// A term of the row's own polynomial.
    Term(usize),
}

impl<'a> Layout<'a> {
    pub(super) fn new(claim: Claim<'a>, border: &'a Border) -> Self {
        let mut by_degree = BTreeMap::<u64, Level>::new();
        let mut places = Vec::new();
        for node in &border.nodes {
            let level = by_degree.entry(node.degree).or_default();
            places.push((0, level.nodes));
            level.rows.push(&node.row);
            level.nodes += 1;
        }
        // Checks by the same variable read the same tails.
        let mut checks: Vec<&(u64, Row)> = border.checks.iter().collect();
        checks.sort_by_key(|check| shift_of(&check.1).map(|shift| shift.variable));
        checks.into_iter().for_each(|(degree, row)| by_degree.entry(*degree).or_default().rows.push(row));
        let mut levels: Vec<Level> =
            by_degree.into_iter().map(|(degree, level)| Level { degree, ..level }).collect();
        for (place, node) in places.iter_mut().zip(&border.nodes) {
            place.0 = levels.partition_point(|level| level.degree < node.degree);
        }
        for level in &mut levels {
            level.width = border
                .space(level.degree)
                .columns
                .iter()
                .filter(|column| column.degree() <= level.degree)
                .count();
        }
        let ranks = levels.first().filter(|_| border.is_cumulative()).map(|level| {
            let columns = &border.space(level.degree).columns;
            let mut sorted: Vec<usize> = (0..columns.len()).collect();
            sorted.sort_by_key(|&column| columns[column].degree());
            let mut ranks = vec![0; columns.len()];
            sorted.into_iter().zip(0..).for_each(|(column, rank)| ranks[column] = rank);
            ranks
        });
        let mut layout = Self { claim, border, levels, places, ranks };
        let plans: Vec<_> =
            (0..layout.levels.len()).into_par_iter().map(|index| layout.plan(index)).collect();
        for (index, (borrowed, updates)) in plans.into_iter().enumerate() {
            let parents =
                layout.levels[index].rows.iter().filter_map(|row| shift_of(row)).map(|shift| shift.parent);
            let read: Vec<usize> =
                parents.chain(borrowed.iter().copied()).map(|node| layout.level_of(node)).collect();
            read.into_iter().chain([index]).for_each(|level| layout.levels[level].last_use = index);
            (layout.levels[index].borrowed, layout.levels[index].updates) = (borrowed, updates);
        }
        layout
    }

    pub(super) fn level_of(&self, node: u32) -> usize {
        self.places[node as usize].0
    }

    fn rank(&self, column: u32) -> usize {
        self.ranks.as_ref().map_or(column, |ranks| ranks[column as usize]) as usize
    }

    /// Calls `each` with every term of a row.
    fn terms(&self, row: &Row, mut each: impl FnMut(Source, Target)) {
        if let Some(shift) = shift_of(row) {
            self.border.shifted(shift).for_each(|(column, target)| each(Source::Parent(column), target));
        }
        match row {
            Row::Lead(_, targets) => {
                (1..).zip(targets).for_each(|(term, &target)| each(Source::Term(term), target))
            }
            Row::Generator(_, targets) => {
                (0..).zip(targets).for_each(|(term, &target)| each(Source::Term(term), target))
            }
            Row::Pair(_, node) => each(Source::One, Target::Node(*node)),
            Row::Shift(_) => {}
        }
    }

    fn plan(&self, index: usize) -> (Vec<u32>, Vec<Combinations>) {
        let level = &self.levels[index];
        let (mut borrowed, mut slots) = (Vec::new(), FxHashMap::default());
        let (mut updates, mut terms, mut count) = (vec![Combinations::default()], Vec::new(), 0);
        for (row, target) in level.rows.iter().zip(0..) {
            terms.clear();
            self.terms(row, |_, target| {
                let Target::Node(node) = target else { return };
                let slot = match self.places[node as usize] {
                    (home, row) if home == index => row,
                    _ => *slots.entry(node).or_insert_with(|| {
                        borrowed.push(node);
                        level.rows.len() + borrowed.len() - 1
                    }),
                };
                terms.push((count, slot as u32));
                count += 1;
            });
            let last = updates.len() - 1;
            updates[last].push(target, &terms);
            updates.extend((updates[last].len() >= CHUNK_TERMS).then(Combinations::default));
        }
        (borrowed, updates)
    }

    fn tail<'t>(&self, tables: &'t Tables, node: u32) -> &'t [Lanes] {
        let (level, row) = self.places[node as usize];
        &tables.tails[level][row * self.levels[level].width..][..self.levels[level].width]
    }

    /// Computes the next level. Returns false if a row that has to vanish does not, which refutes the claim.
    pub(super) fn advance(&self, tables: &mut Tables) -> bool {
        let index = tables.tails.len();
        for (tails, level) in tables.tails.iter_mut().zip(&self.levels) {
            if level.last_use < index {
                *tails = Vec::new();
            }
        }
        let level = &self.levels[index];
        let height = level.rows.len() + level.borrowed.len();
        // For each tile of columns, all rows.
        let mut work = vec![[Lanes::ZERO; TILE]; level.width.div_ceil(TILE) * height];
        let (multipliers, dropped) = self.fill(tables, level, &mut work);
        tables.dropped |= dropped;
        let tiles = (work.len() / height).div_ceil(rayon::current_num_threads()).max(1);
        work.par_chunks_mut(tiles * height).for_each(|work| {
            for updates in &level.updates {
                work.chunks_mut(height).for_each(|tile| updates.apply(&tables.field, &multipliers, tile));
            }
        });
        drop(multipliers);
        let entry = |row: usize, column: usize| work[column / TILE * height + row][column % TILE];
        let mut tails = Vec::with_capacity(level.nodes * level.width);
        (0..level.nodes).for_each(|row| tails.extend((0..level.width).map(|column| entry(row, column))));
        tables.tails.push(tails);
        let checks = work.chunks(height).flat_map(|tile| tile[level.nodes..level.rows.len()].as_flattened());
        Lanes::any_nonzero(checks) & !tables.dropped == 0
    }

    /// Writes the terms that are columns, and the borrowed tails. Returns the coefficients of the terms that are nodes,
    /// and the lanes in which a leading coefficient vanishes.
    fn fill(&self, tables: &Tables, level: &Level, work: &mut [[Lanes; TILE]]) -> (Vec<Lanes>, u8) {
        let (field, height) = (&tables.field, level.rows.len() + level.borrowed.len());
        let mut set = |row: usize, column: usize, value: Lanes| {
            work[column / TILE * height + row][column % TILE] = value
        };
        let (mut residues, mut dropped) = (Residues::new(field), 0);
        let mut multipliers = Vec::with_capacity(level.updates.iter().map(Combinations::len).sum());
        for (at, row) in level.rows.iter().enumerate() {
            let parent = shift_of(row).map_or(&[][..], |shift| self.tail(tables, shift.parent));
            let mut own = Vec::new();
            match row {
                Row::Lead(element, _) => {
                    own.extend(self.claim.basis[*element].coefficients().map(|c| residues.of(c)));
                    let inverse = field.invert(own[0]);
                    dropped |= !inverse.nonzero();
                    field.scale(&mut own, inverse);
                }
                Row::Generator(index, _) => {
                    own.extend(self.claim.generators[*index].coefficients().map(|c| residues.of(c)))
                }
                Row::Shift(_) | Row::Pair(..) => {}
            }
            self.terms(row, |source, target| {
                let value = match source {
                    Source::One => field.one(),
                    Source::Parent(column) => parent[self.rank(column)],
                    Source::Term(term) => own[term],
                };
                match target {
                    Target::Column(column) => set(at, self.rank(column), value),
                    Target::Node(_) => multipliers.push(value),
                }
            });
        }
        for (&node, at) in level.borrowed.iter().zip(level.rows.len()..) {
            self.tail(tables, node).iter().enumerate().for_each(|(column, &value)| set(at, column, value));
        }
        (multipliers, dropped)
    }
}

pub(super) fn shift_of(row: &Row) -> Option<Shift> {
    match row {
        Row::Shift(shift) | Row::Pair(shift, _) => Some(*shift),
        Row::Lead(..) | Row::Generator(..) => None,
    }
}
