//! The working table of one level, and the updates that replace each node in its rows by minus that node's tail.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::exact_tails::ExactTails;
use super::identities::{Row, Target};
use super::levels::{Level, Products};
use crate::arith::{Update, WINDOW};

/// The tiles of this many slots stay in the first-level cache while the updates read them.
const PANEL: usize = 208;

/// A row of the working table.
pub(super) struct Slot<'a> {
    /// `None` for a node of a lower level.
    pub(super) row: Option<&'a Row>,
    pub(super) start: Start,
    /// A bound on the ranks that it fills.
    pub(super) length: usize,
}

/// What a slot holds before the updates: the terms that are columns.
pub(super) enum Start {
    /// An exact tail, moved as its class says.
    Tail { node: u32, class: usize },
    /// The rank and the index of those terms of a basis element or a generator, rising.
    Terms(Vec<(u32, u32)>),
}

/// The tails of one level, times one variable or as they are.
pub(super) struct Class<'a> {
    pub(super) level: usize,
    pub(super) products: Option<&'a Products>,
}

pub(super) struct WorkingTable<'a> {
    pub(super) tails: &'a ExactTails<'a>,
    pub(super) level: &'a Level<'a>,
    /// Each comes after all that it reads.
    pub(super) slots: Vec<Slot<'a>>,
    pub(super) classes: Vec<Class<'a>>,
    /// The slot of each row of the level.
    pub(super) row_slots: Vec<usize>,
    /// The slot of each node that is read.
    pub(super) node_slots: FxHashMap<u32, u32>,
    /// Panel by panel. The terms of each go by falling length of their source.
    pub(super) updates: Vec<Update>,
    pub(super) sources: Vec<u8>,
    /// Where each term's coefficient is: a rank in the row's parent, a term of its own polynomial, or `ONE`.
    pub(super) places: Vec<u32>,
    /// The most terms of a row.
    pub(super) most_terms: usize,
}

impl<'a> WorkingTable<'a> {
    /// The table of the first level that is not proved.
    pub(super) fn new(tails: &'a ExactTails<'a>) -> Self {
        let level = &tails.layout.list[tails.levels.len()];
        let terms: Vec<Vec<(u32, u32)>> =
            level.rows.par_iter().with_min_len(64).map(|row| node_terms(tails, row)).collect();
        let most_terms = terms.iter().map(Vec::len).max().unwrap_or(0);
        let (slots, classes, row_slots, node_slots, updates, sources, places) = Default::default();
        let mut working = Self {
            tails,
            level,
            slots,
            classes,
            row_slots,
            node_slots,
            updates,
            sources,
            places,
            most_terms,
        };
        working.lay_out(&terms);
        working.schedule(terms);
        working
    }

    /// The tiles that a working table needs.
    pub(super) fn height(&self) -> usize {
        self.slots.len() + WINDOW
    }

    /// The updates without the terms that are zero from `rank` up.
    pub(super) fn updates_from(&self, rank: usize) -> Vec<Update> {
        let cut = |&update: &Update| {
            let reaches =
                |&source: &u8| self.slots[update.panel as usize + usize::from(source)].length > rank;
            let count = self.sources[update.start..][..update.count].partition_point(reaches);
            (count > 0).then_some(Update { count, ..update })
        };
        self.updates.iter().filter_map(cut).collect()
    }

    /// Rows that are read come first, and among them those that are ready together. That fills the panels.
    fn lay_out(&mut self, terms: &[Vec<(u32, u32)>]) {
        let (tails, layout, level) = (self.tails, self.tails.layout, self.level);
        // The depth and the length of each node that is read.
        let mut shapes: Vec<Option<(u32, usize)>> = vec![None; layout.node_count()];
        let (mut read, mut slots) = (vec![false; shapes.len()], Vec::new());
        let mut classes = FxHashMap::default();
        let mut class = |node: u32, variable: Option<usize>, products| {
            let level = layout.place(node).0;
            *classes.entry((level, variable)).or_insert_with(|| {
                self.classes.push(Class { level, products });
                self.classes.len() - 1
            })
        };
        for (index, (&row, terms)) in level.rows.iter().zip(terms).enumerate() {
            let (start, mut length) = match row.shift() {
                Some(shift) => {
                    let (products, node) = (layout.products(shift), shift.parent);
                    let moved =
                        products.columns.partition_point(|pair| (pair.0 as usize) < tails.length(node));
                    let length = products.columns[..moved].last().map_or(0, |pair| pair.1 as usize + 1);
                    (Start::Tail { node, class: class(node, Some(shift.variable), Some(products)) }, length)
                }
                None => {
                    let column = |(place, target)| match target {
                        Target::Column(column) => Some((layout.rank(level.degree, column), place as u32)),
                        Target::Node(_) => None,
                    };
                    let mut own: Vec<(u32, u32)> = row.own_terms().filter_map(column).collect();
                    own.sort_unstable();
                    let length = own.last().map_or(0, |term| term.0 as usize + 1);
                    (Start::Terms(own), length)
                }
            };
            let mut depth = 0;
            for &(_, node) in terms {
                read[node as usize] = true;
                let (below, reach) = *shapes[node as usize].get_or_insert_with(|| {
                    assert!(
                        layout.place(node).0 < tails.levels.len(),
                        "a node comes after those that it uses"
                    );
                    let (start, length) =
                        (Start::Tail { node, class: class(node, None, None) }, tails.length(node));
                    slots.push((Some(node), None, 0, Slot { row: None, start, length }));
                    (0, length)
                });
                (depth, length) = (depth.max(below + 1), length.max(reach));
            }
            let node = level.nodes.get(index).copied();
            node.into_iter().for_each(|node| shapes[node as usize] = Some((depth, length)));
            slots.push((node, Some(index), depth, Slot { row: Some(row), start, length }));
        }
        let is_read = |node: &u32| read[*node as usize];
        slots.sort_by_key(|(node, _, depth, slot)| (node.filter(is_read).is_none(), *depth, slot.length));
        self.row_slots.resize(level.rows.len(), 0);
        for (at, (node, index, _, slot)) in slots.into_iter().enumerate() {
            self.node_slots.extend(node.filter(is_read).map(|node| (node, at as u32)));
            index.into_iter().for_each(|index| self.row_slots[index] = at);
            self.slots.push(slot);
        }
    }

    fn schedule(&mut self, mut terms: Vec<Vec<(u32, u32)>>) {
        // The sources in the order in which an update takes them, and the position of each node in that order.
        let mut sources: Vec<(u32, usize)> =
            self.node_slots.iter().map(|(&node, &at)| (node, at as usize)).collect();
        sources.sort_unstable_by_key(|&(_, at)| (at / PANEL, Reverse(self.slots[at].length), at));
        let mut positions = vec![0; self.tails.layout.node_count()];
        sources.iter().zip(0..).for_each(|(source, position)| positions[source.0 as usize] = position);
        terms.par_iter_mut().with_min_len(64).for_each(|terms| {
            terms.iter_mut().for_each(|term| term.1 = positions[term.1 as usize]);
            terms.sort_unstable_by_key(|term| term.1);
        });
        let mut rows: Vec<_> =
            self.row_slots.iter().zip(&terms).map(|(&at, terms)| (at as u32, &terms[..])).collect();
        rows.sort_unstable_by_key(|row| row.0);
        let total = terms.iter().map(Vec::len).sum();
        (self.sources, self.places) = (Vec::with_capacity(total), Vec::with_capacity(total));
        for panel in (0..sources.len()).step_by(PANEL) {
            rows.retain(|row| !row.1.is_empty());
            for (target, rest) in &mut rows {
                let (start, count) =
                    (self.places.len(), rest.partition_point(|term| (term.1 as usize) < panel + PANEL));
                let own;
                (own, *rest) = rest.split_at(count);
                self.places.extend(own.iter().map(|term| term.0));
                self.sources.extend(own.iter().map(|term| (sources[term.1 as usize].1 - panel) as u8));
                self.updates.extend((count > 0).then_some(Update {
                    target: *target,
                    panel: panel as u32,
                    start,
                    count,
                }));
            }
        }
    }
}

/// The place and the node of each term of a row that is a node.
fn node_terms(tails: &ExactTails, row: &Row) -> Vec<(u32, u32)> {
    let mut terms: Vec<(u32, u32)> = row.own_nodes().collect();
    if let Some(shift) = row.shift() {
        let (all, length) = (&tails.layout.products(shift).nodes, tails.length(shift.parent));
        let within = &all[..all.partition_point(|term| (term.0 as usize) < length)];
        terms.reserve_exact(within.len());
        terms.extend(within.iter().filter(|term| tails.has(shift.parent, term.0 as usize)));
    }
    terms
}
