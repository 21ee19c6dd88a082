//! The exact tails of the levels that are proved, cut into strips of one tile's width.
//!
//! A column's denominators divide those of the columns below it, and are often far smaller. So each strip has its own.

use bytemuck::cast_slice;
use dashu_base::BitTest;
use dashu_int::UBig;
use num_integer::Integer;
use rayon::prelude::*;

use super::levels::Levels;
use crate::arith::{Lanes, TILE, TILE_WIDTH, Tile, entries};
use crate::run::wire_fields;

/// Some fractions are integers below 2^bits over this denominator, which is below 2^bits too.
#[derive(Clone)]
pub(super) struct Height {
    pub(super) denominator: UBig,
    pub(super) bits: usize,
}

wire_fields!(Height: denominator, bits);

impl Height {
    /// That of no fractions at all.
    pub(super) const EMPTY: Self = Self { denominator: UBig::ONE, bits: 1 };

    /// The same fractions over a denominator that is `factor` times larger.
    pub(super) fn times(&self, factor: &UBig) -> Self {
        Self { denominator: &self.denominator * factor, bits: self.bits + (factor - 1u8).bit_len() }
    }

    /// That of the fractions of all.
    pub(super) fn common<'a>(heights: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let denominator = heights.clone().fold(UBig::ONE, |common, height| common.lcm(&height.denominator));
        let scaled = |height: &Self| height.bits + (&denominator / &height.denominator - 1u8).bit_len();
        Self { bits: heights.map(scaled).fold(denominator.bit_len(), usize::max), denominator }
    }
}

/// One strip of one level.
pub(super) struct Strip {
    pub(super) height: Height,
    /// The digits of the numerators of each node in turn, a tile for each. A node that no later level reads has none.
    pub(super) digits: Vec<Lanes>,
    /// The number of those tiles before each node, and of all.
    pub(super) starts: Vec<u32>,
}

wire_fields!(Strip: height, digits, starts);

impl Strip {
    /// Those of its digits.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.digits[..])
    }

    fn row(&self, row: usize) -> &[Tile] {
        &cast_slice(&self.digits)[self.starts[row] as usize..self.starts[row + 1] as usize]
    }

    /// Frees the rows that are not `live`, unless they are too little to be worth a copy of the rest.
    fn retain(&mut self, live: &[bool]) {
        let rows = || (0..live.len()).map(|row| if live[row] { self.row(row).as_flattened() } else { &[] });
        let size: usize = rows().map(<[Lanes]>::len).sum();
        if 8 * size < 7 * self.digits.len() {
            let (mut digits, mut starts) = (Vec::with_capacity(size), vec![0]);
            for row in rows() {
                digits.extend_from_slice(row);
                starts.push((digits.len() / TILE) as u32);
            }
            (self.digits, self.starts) = (digits, starts);
        }
    }
}

pub(super) struct ExactTails<'a> {
    pub(super) layout: &'a Levels<'a>,
    /// The strips of each level, or none once no level reads it any more.
    pub(super) levels: Vec<Vec<Strip>>,
    /// For each strip of each level, the height of that strip and all above it.
    upward: Vec<Vec<Height>>,
    /// For each node, one more than the rank of its last entry that is not zero.
    lengths: Vec<usize>,
}

impl<'a> ExactTails<'a> {
    pub(super) fn new(layout: &'a Levels<'a>) -> Self {
        Self { layout, levels: Vec::new(), upward: Vec::new(), lengths: vec![0; layout.node_count()] }
    }

    /// Takes the next level, and frees the tails that it was the last to read.
    pub(super) fn push(&mut self, strips: Vec<Strip>) {
        let (layout, index) = (self.layout, self.levels.len());
        let last = |tile: &Tile| entries(tile).iter().rposition(|&digit| digit != 0);
        for (row, &node) in layout.list[index].nodes.iter().enumerate() {
            let end = |(at, strip): (usize, &Strip)| {
                Some(at * TILE_WIDTH + strip.row(row).iter().filter_map(last).max()? + 1)
            };
            self.lengths[node as usize] = strips.iter().enumerate().rev().find_map(end).unwrap_or(0);
        }
        let mut upward: Vec<Height> = Vec::new();
        for strip in strips.iter().rev() {
            upward.push(Height::common([&strip.height].into_iter().chain(upward.last())));
        }
        upward.reverse();
        self.upward.push(upward);
        self.levels.push(strips);
        for (strips, level) in self.levels.iter_mut().zip(&layout.list).filter(|entry| !entry.0.is_empty()) {
            let live: Vec<bool> = level.nodes.iter().map(|&node| layout.last_use(node) > index).collect();
            if !live.contains(&true) {
                strips.clear();
            } else if level.nodes.iter().any(|&node| layout.last_use(node) == index) {
                strips.par_iter_mut().with_min_len(8).for_each(|strip| strip.retain(&live));
            }
        }
    }

    pub(super) fn length(&self, node: u32) -> usize {
        self.lengths[node as usize]
    }

    /// The height of all entries of a level from one rank up.
    pub(super) fn height_from(&self, level: usize, rank: usize) -> Option<&Height> {
        self.upward[level].get(rank / TILE_WIDTH)
    }

    pub(super) fn digits(&self, node: u32, strip: usize) -> &[Tile] {
        let (level, row) = self.layout.place(node);
        self.levels[level].get(strip).map_or(&[], |strip| strip.row(row))
    }

    /// Whether an entry is not zero.
    pub(super) fn has(&self, node: u32, rank: usize) -> bool {
        self.digits(node, rank / TILE_WIDTH).iter().any(|tile| entries(tile)[rank % TILE_WIDTH] != 0)
    }
}
