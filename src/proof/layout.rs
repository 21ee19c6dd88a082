//! The rows of a certificate by degree, and the updates that take their normal forms. All lane groups share this.
//!
//! Columns are ranked by degree and then by the term order, so a tail fills only the ranks below its own monomial.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Claim;
use super::border::{Border, Row, Shift, Target};
use crate::arith::Combinations;

/// The rows that are read together, so that they stay in the cache and can be skipped where all are zero.
const PANEL: usize = 384;

/// The place that stands for the coefficient 1. Any other is a rank in the row's parent, or a term of its own polynomial.
pub(super) const ONE: u32 = u32::MAX;

/// The rows of one degree.
#[derive(Default)]
pub(super) struct Level<'a> {
    pub(super) degree: u64,
    /// Its nodes, rising.
    pub(super) nodes: Vec<u32>,
    /// The rows that define them, and then those that have to vanish.
    pub(super) rows: Vec<&'a Row>,
    /// For each row, a bound on the ranks that it fills.
    pub(super) lengths: Vec<usize>,
    /// The nodes of lower degree that it uses. In the working table they come before its own rows.
    pub(super) borrowed: Vec<u32>,
    /// For each row, the places of its terms that are nodes.
    pub(super) multipliers: Vec<Vec<u32>>,
    /// The updates of all rows, by those multipliers one after another.
    pub(super) updates: Combinations,
    /// The nodes that no later level reads.
    pub(super) expiring: Vec<u32>,
}

/// The products of one variable with the columns of one space, by rising rank.
#[derive(Default)]
struct Products {
    /// The ranks of a column and of its product, where that is a column.
    columns: Vec<(u32, u32)>,
    /// A column, its rank and its product, where that is a node.
    nodes: Vec<(u32, u32, u32)>,
}

pub(super) struct Layout<'a> {
    pub(super) claim: Claim<'a>,
    border: &'a Border,
    pub(super) levels: Vec<Level<'a>>,
    /// Whether the checks of each degree have to have full rank on its basis elements.
    pub(super) derivation: bool,
    /// The level of each node, its row there, and the length of its tail.
    places: Vec<(usize, usize, usize)>,
    /// For each space, the rank of each column.
    ranks: FxHashMap<u64, Vec<u32>>,
    /// By space and variable.
    products: FxHashMap<(u64, usize), Products>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(claim: Claim<'a>, border: &'a Border, derivation: bool) -> Self {
        let (ranks, products) = Default::default();
        let mut layout =
            Self { claim, border, levels: Vec::new(), derivation, places: Vec::new(), ranks, products };
        layout.rank_columns();
        let mut levels = layout.group_rows();
        levels
            .par_iter_mut()
            .enumerate()
            .with_max_len(1)
            .for_each(|(index, level)| layout.plan(index, level));
        let mut last_use: Vec<usize> = layout.places.iter().map(|place| place.0).collect();
        for (index, level) in levels.iter().enumerate() {
            let parents = level.rows.iter().filter_map(|row| row.shift()).map(|shift| shift.parent);
            parents.chain(level.borrowed.iter().copied()).for_each(|node| last_use[node as usize] = index);
        }
        last_use.into_iter().zip(0..).for_each(|(index, node)| levels[index].expiring.push(node));
        Self { levels, ..layout }
    }

    fn rank_columns(&mut self) {
        for (&key, space) in &self.border.spaces {
            let mut sorted: Vec<usize> = (0..space.columns.len()).collect();
            sorted.sort_unstable_by(|&a, &b| {
                let (a, b) = (&space.columns[a], &space.columns[b]);
                a.degree().cmp(&b.degree()).then_with(|| self.claim.order.cmp(a, b))
            });
            let mut ranks = vec![0; sorted.len()];
            sorted.into_iter().zip(0..).for_each(|(column, rank)| ranks[column] = rank);
            self.ranks.insert(key, ranks);
        }
        for (&key, space) in &self.border.spaces {
            for (&variable, targets) in &space.products {
                let mut products = Products::default();
                for ((&target, &rank), column) in targets.iter().zip(&self.ranks[&key]).zip(0..) {
                    match target {
                        Some(Target::Node(node)) => products.nodes.push((column, rank, node)),
                        Some(Target::Column(to)) => {
                            products.columns.push((rank, self.rank(key + self.border.step(variable), to)))
                        }
                        None => {}
                    }
                }
                products.columns.sort_unstable();
                self.products.insert((key, variable), products);
            }
        }
    }

    fn group_rows(&mut self) -> Vec<Level<'a>> {
        let (nodes, mut by_degree) = (&self.border.nodes, BTreeMap::<u64, Level>::new());
        nodes
            .iter()
            .zip(0..)
            .for_each(|(node, id)| by_degree.entry(node.monomial.degree()).or_default().nodes.push(id));
        self.border
            .checks
            .iter()
            .for_each(|(degree, row)| by_degree.entry(*degree).or_default().rows.push(row));
        self.places.resize(nodes.len(), (0, 0, 0));
        let mut levels: Vec<Level> =
            by_degree.into_iter().map(|(degree, level)| Level { degree, ..level }).collect();
        for (index, level) in levels.iter_mut().enumerate() {
            level.nodes.sort_unstable_by(|&a, &b| {
                self.claim.order.cmp(&nodes[a as usize].monomial, &nodes[b as usize].monomial)
            });
            level.rows.splice(..0, level.nodes.iter().map(|&node| &nodes[node as usize].row));
            let ranks = &self.ranks[&self.border.space_key(level.degree)];
            for (row, &node) in level.nodes.iter().enumerate() {
                let length =
                    nodes[node as usize].support().map(|column| ranks[column as usize] as usize + 1).max();
                self.places[node as usize] = (index, row, length.unwrap_or(0));
            }
        }
        levels
    }

    pub(super) fn is_cumulative(&self) -> bool {
        self.border.is_cumulative()
    }

    pub(super) fn node_count(&self) -> usize {
        self.places.len()
    }

    pub(super) fn level_of(&self, node: u32) -> usize {
        self.places[node as usize].0
    }

    pub(super) fn length(&self, node: u32) -> usize {
        self.places[node as usize].2
    }

    fn rank(&self, degree: u64, column: u32) -> u32 {
        self.ranks[&self.border.space_key(degree)][column as usize]
    }

    fn products(&self, shift: Shift) -> &Products {
        let degree = self.border.nodes[shift.parent as usize].monomial.degree();
        &self.products[&(self.border.space_key(degree), shift.variable)]
    }

    /// Calls `each` with the place and the rank of the terms of a row that are columns. For a shift that includes
    /// places at which the parent is zero.
    pub(super) fn columns(&self, degree: u64, row: &Row, mut each: impl FnMut(usize, usize)) {
        if let Some(shift) = row.shift() {
            let (all, length) = (&self.products(shift).columns, self.length(shift.parent));
            all.iter()
                .take_while(|pair| (pair.0 as usize) < length)
                .for_each(|pair| each(pair.0 as usize, pair.1 as usize));
        }
        let ranks = self.ranks.get(&self.border.space_key(degree));
        for (place, target) in row.own_terms() {
            if let (Target::Column(column), Some(ranks)) = (target, ranks) {
                each(place, ranks[column as usize] as usize);
            }
        }
    }

    /// The node and the place of each term of a row that is a node.
    fn nodes(&self, row: &Row) -> Vec<(u32, u32)> {
        let own = row.own_terms().filter_map(|(place, target)| match target {
            Target::Node(node) => Some((node, place as u32)),
            Target::Column(_) => None,
        });
        let mut terms: Vec<(u32, u32)> = own.collect();
        if let Some(shift) = row.shift() {
            let parent = &self.border.nodes[shift.parent as usize];
            terms.extend(
                self.products(shift)
                    .nodes
                    .iter()
                    .filter(|term| parent.has(term.0))
                    .map(|term| (term.2, term.1)),
            );
        }
        if let Row::Pair(_, node) = row {
            terms.push((*node, ONE));
        }
        terms
    }

    fn plan(&self, index: usize, level: &mut Level) {
        let rows: Vec<Vec<(u32, u32)>> = level.rows.iter().map(|row| self.nodes(row)).collect();
        let mut slots = vec![0; self.places.len()];
        rows.iter().flatten().for_each(|term| slots[term.0 as usize] = 1);
        level.borrowed = (0..slots.len() as u32)
            .filter(|&node| slots[node as usize] == 1 && self.level_of(node) != index)
            .collect();
        level.borrowed.sort_unstable_by_key(|&node| self.places[node as usize]);
        level
            .borrowed
            .iter()
            .chain(&level.nodes)
            .zip(0..)
            .for_each(|(&node, slot)| slots[node as usize] = slot);

        let mut panels: Vec<Vec<(u32, u32)>> =
            vec![Vec::new(); (level.borrowed.len() + level.nodes.len()).div_ceil(PANEL)];
        let mut updates: Vec<Combinations> = panels.iter().map(|_| Combinations::default()).collect();
        let mut count = 0;
        for (at, terms) in rows.into_iter().enumerate() {
            let mut length = terms.iter().map(|term| self.length(term.0)).max().unwrap_or(0);
            match level.nodes.get(at) {
                Some(&node) => length = self.length(node),
                None => self.columns(level.degree, level.rows[at], |_, rank| length = length.max(rank + 1)),
            }
            level.lengths.push(length);
            for &(node, _) in &terms {
                panels[slots[node as usize] as usize / PANEL].push((count, slots[node as usize]));
                count += 1;
            }
            for (panel, updates) in panels.iter_mut().zip(&mut updates) {
                updates.push((level.borrowed.len() + at) as u32, panel);
                panel.clear();
            }
            level.multipliers.push(terms.iter().map(|term| term.1).collect());
        }
        level.updates = Combinations::concat(updates);
    }
}
