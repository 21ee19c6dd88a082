//! The rows of a certificate by degree, and the ranks of its columns.
//!
//! Columns are ranked by degree and then by the term order, so a tail fills only the ranks below its own monomial.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::identities::{Identities, Node, Row, Shift, Target};
use crate::proof::Claim;

/// A degree is cut into levels of about this much work for each column. A level holds its coefficients modulo all of its
/// primes at once, but the later ones convert the tails of the earlier again.
pub(super) const LEVEL_WORK: usize = 1 << 18;

/// The most levels that one degree is cut into.
const MOST_LEVELS: usize = 8;

/// The conversions of one row cost about as much as this many of its terms.
const ROW_WORK: usize = 100;

/// Some rows of one degree, which are proved together.
#[derive(Default)]
pub(super) struct Level<'a> {
    pub(super) degree: u64,
    /// Its nodes, rising.
    pub(super) nodes: Vec<u32>,
    /// The rows that define them, and then those that have to vanish.
    pub(super) rows: Vec<&'a Row>,
}

/// The products of one variable with the columns of one space, by rising rank.
#[derive(Default)]
pub(super) struct Products {
    /// The ranks of a column and of its product, where that is a column. Both rise.
    pub(super) columns: Vec<(u32, u32)>,
    /// The rank of a column and its product, where that is a node.
    pub(super) nodes: Vec<(u32, u32)>,
}

pub(super) struct Levels<'a> {
    pub(super) claim: Claim<'a>,
    identities: &'a Identities,
    pub(super) list: Vec<Level<'a>>,
    /// The level of each node, and its row there.
    places: Vec<(usize, usize)>,
    last_uses: Vec<usize>,
    /// For each space, the rank of each column.
    ranks: FxHashMap<u64, Vec<u32>>,
    /// By space and variable.
    products: FxHashMap<(u64, usize), Products>,
}

impl<'a> Levels<'a> {
    pub(super) fn new(claim: Claim<'a>, identities: &'a Identities, level_work: usize) -> Self {
        let (list, places, last_uses, ranks, products) = Default::default();
        let mut layout = Self { claim, identities, list, places, last_uses, ranks, products };
        layout.rank_columns();
        layout.group_rows(level_work);
        layout.last_uses = layout.find_last_uses();
        layout
    }

    fn rank_columns(&mut self) {
        for (&key, space) in &self.identities.spaces {
            let mut sorted: Vec<usize> = (0..space.columns.len()).collect();
            sorted.sort_unstable_by(|&a, &b| self.claim.cmp_columns(&space.columns[a], &space.columns[b]));
            let mut ranks = vec![0; sorted.len()];
            sorted.into_iter().zip(0..).for_each(|(column, rank)| ranks[column] = rank);
            self.ranks.insert(key, ranks);
        }
        for (&key, space) in &self.identities.spaces {
            for (&variable, targets) in &space.products {
                let mut products = Products::default();
                for (&target, &rank) in targets.iter().zip(&self.ranks[&key]) {
                    match target {
                        Some(Target::Node(node)) => products.nodes.push((rank, node)),
                        Some(Target::Column(to)) => {
                            products.columns.push((rank, self.rank(key + self.identities.step(variable), to)))
                        }
                        None => {}
                    }
                }
                products.columns.sort_unstable();
                products.nodes.sort_unstable();
                assert!(products.columns.is_sorted_by_key(|pair| pair.1), "products keep the order");
                self.products.insert((key, variable), products);
            }
        }
    }

    fn group_rows(&mut self, level_work: usize) {
        let (nodes, mut by_degree) =
            (&self.identities.nodes, BTreeMap::<u64, Vec<(Option<u32>, &Row)>>::new());
        let mut rising: Vec<(&Node, u32)> = nodes.iter().zip(0..).collect();
        rising.sort_unstable_by(|a, b| self.claim.order.cmp(&a.0.monomial, &b.0.monomial));
        for (node, id) in rising {
            by_degree.entry(node.monomial.degree()).or_default().push((Some(id), &node.row));
        }
        self.identities
            .checks
            .iter()
            .for_each(|(degree, row)| by_degree.entry(*degree).or_default().push((None, row)));
        self.places.resize(nodes.len(), (0, 0));
        for (degree, rows) in by_degree {
            let work = |(_, row): &(_, &Row)| {
                ROW_WORK + row.shift().map_or(0, |shift| self.products(shift).nodes.len())
            };
            let works: Vec<usize> = rows.iter().map(work).collect();
            let total: usize = works.iter().sum();
            let (share, mut left) = (total.div_ceil((total / level_work).clamp(1, MOST_LEVELS)), 0);
            for ((node, row), work) in rows.into_iter().zip(works) {
                if left == 0 {
                    self.list.push(Level { degree, ..Level::default() });
                    left = share;
                }
                let index = self.list.len() - 1;
                node.into_iter()
                    .for_each(|node| self.places[node as usize] = (index, self.list[index].nodes.len()));
                self.list[index].nodes.extend(node);
                self.list[index].rows.push(row);
                left = left.saturating_sub(work);
            }
        }
    }

    fn find_last_uses(&self) -> Vec<usize> {
        let mut last_uses: Vec<usize> = self.places.iter().map(|place| place.0).collect();
        for (index, level) in self.list.iter().enumerate() {
            let mut read = |node: u32| last_uses[node as usize] = last_uses[node as usize].max(index);
            let mut by_variable = FxHashMap::default();
            for row in &level.rows {
                row.own_nodes().for_each(|term| read(term.1));
                if let Some(shift) = row.shift() {
                    read(shift.parent);
                    by_variable.insert(shift.variable, shift);
                }
            }
            by_variable
                .into_values()
                .flat_map(|shift| &self.products(shift).nodes)
                .for_each(|term| read(term.1));
        }
        last_uses
    }

    pub(super) fn node_count(&self) -> usize {
        self.places.len()
    }

    /// The level of a node, and its row there.
    pub(super) fn place(&self, node: u32) -> (usize, usize) {
        self.places[node as usize]
    }

    /// The last level that may read a node.
    pub(super) fn last_use(&self, node: u32) -> usize {
        self.last_uses[node as usize]
    }

    pub(super) fn rank(&self, degree: u64, column: u32) -> u32 {
        self.ranks[&self.identities.space_key(degree)][column as usize]
    }

    /// They cover each column at which the parent is not zero.
    pub(super) fn products(&self, shift: Shift) -> &Products {
        let degree = self.identities.nodes[shift.parent as usize].monomial.degree();
        &self.products[&(self.identities.space_key(degree), shift.variable)]
    }
}
