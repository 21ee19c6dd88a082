//! The rows of a certificate by degree, and the updates that take their normal forms. All lane groups share this.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::Claim;
use super::border::{Border, Row, Shift, Target};
use crate::arith::Combinations;

/// The rows of one degree.
#[derive(Default)]
pub(super) struct Level<'a> {
    pub(super) degree: u64,
    /// The rows that define its nodes, and then those that have to vanish.
    pub(super) rows: Vec<&'a Row>,
    pub(super) nodes: usize,
    pub(super) width: usize,
    /// The last level that reads its tails.
    pub(super) last_use: usize,
    /// The nodes of lower degree that it uses. In the working table they follow its own rows.
    pub(super) borrowed: Vec<u32>,
    /// For each row, the `(column, place)` of its terms that are columns, rising.
    pub(super) direct: Vec<Vec<(u32, u32)>>,
    /// For each row, the places of its terms that are nodes.
    pub(super) multipliers: Vec<Vec<u32>>,
    /// The updates of all rows, by those multipliers one after another.
    pub(super) updates: Combinations,
}

/// Where each tail of a certificate is kept.
pub(super) struct Layout<'a> {
    pub(super) claim: Claim<'a>,
    pub(super) border: &'a Border,
    pub(super) levels: Vec<Level<'a>>,
    /// The level of each node, and its row there.
    pub(super) places: Vec<(usize, usize)>,
    /// Where degrees share their columns, the place of each when they are sorted by degree.
    ranks: Option<Vec<u32>>,
    /// Whether the checks of each degree have to have full rank on its basis elements.
    pub(super) derivation: bool,
}

/// The place that stands for the coefficient 1. Any other is a column of the row's parent, or a term of its own polynomial.
pub(super) const ONE: u32 = u32::MAX;

impl<'a> Layout<'a> {
    pub(super) fn new(claim: Claim<'a>, border: &'a Border, derivation: bool) -> Self {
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
        let mut layout = Self { claim, border, levels, places, ranks, derivation };
        let mut levels = std::mem::take(&mut layout.levels);
        levels
            .par_iter_mut()
            .enumerate()
            .with_max_len(1)
            .for_each(|(index, level)| layout.plan(index, level));
        for index in 0..levels.len() {
            let parents = levels[index].rows.iter().filter_map(|row| shift_of(row)).map(|shift| shift.parent);
            let read: Vec<usize> = parents
                .chain(levels[index].borrowed.iter().copied())
                .map(|node| layout.level_of(node))
                .collect();
            read.into_iter().for_each(|level| levels[level].last_use = index);
        }
        Self { levels, ..layout }
    }

    pub(super) fn level_of(&self, node: u32) -> usize {
        self.places[node as usize].0
    }

    fn rank(&self, column: u32) -> u32 {
        self.ranks.as_ref().map_or(column, |ranks| ranks[column as usize])
    }

    /// Calls `each` with the place and the target of every term of a row.
    fn terms(&self, row: &Row, mut each: impl FnMut(u32, Target)) {
        if let Some(shift) = shift_of(row) {
            self.border.shifted(shift).for_each(|(column, target)| each(self.rank(column), target));
        }
        match row {
            Row::Lead(_, targets) => (1..).zip(targets).for_each(|(term, &target)| each(term, target)),
            Row::Generator(_, targets) => (0..).zip(targets).for_each(|(term, &target)| each(term, target)),
            Row::Pair(_, node) => each(ONE, Target::Node(*node)),
            Row::Shift(_) => {}
        }
    }

    fn plan(&self, index: usize, level: &mut Level) {
        let (mut slots, mut terms, mut count) = (vec![None; self.places.len()], Vec::new(), 0);
        for (row, target) in level.rows.iter().zip(0..) {
            let (mut direct, mut multipliers) = (Vec::new(), Vec::new());
            terms.clear();
            self.terms(row, |place, target| match target {
                Target::Column(column) => direct.push((self.rank(column), place)),
                Target::Node(node) => {
                    let slot = match self.places[node as usize] {
                        (home, row) if home == index => row,
                        _ => *slots[node as usize].get_or_insert_with(|| {
                            level.borrowed.push(node);
                            level.rows.len() + level.borrowed.len() - 1
                        }),
                    };
                    multipliers.push(place);
                    terms.push((count, slot as u32));
                    count += 1;
                }
            });
            direct.sort_unstable();
            level.direct.push(direct.to_vec());
            level.multipliers.push(multipliers.to_vec());
            level.updates.push(target, &terms);
        }
    }
}

pub(super) fn shift_of(row: &Row) -> Option<Shift> {
    match row {
        Row::Shift(shift) | Row::Pair(shift, _) => Some(*shift),
        Row::Lead(..) | Row::Generator(..) => None,
    }
}
