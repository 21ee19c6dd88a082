//! The exact tails of the levels that are proved, cut into strips of one tile's width.
//!
//! A column's denominators divide those of the columns below it, and are often far smaller. So each strip has its own.

use bytemuck::cast_slice;
use dashu_base::BitTest;
use dashu_int::UBig;

use super::layout::Layout;
use crate::arith::{Lanes, TILE_WIDTH, Tile, entries, lcm};

/// Some fractions are integers below 2^bits over this denominator, which is below 2^bits too.
#[derive(Clone)]
pub(super) struct Height {
    pub(super) denominator: UBig,
    pub(super) bits: usize,
}

impl Height {
    /// That of no fractions at all.
    pub(super) const EMPTY: Self = Self { denominator: UBig::ONE, bits: 1 };

    /// The same fractions over a denominator that is `factor` times larger.
    pub(super) fn times(&self, factor: &UBig) -> Self {
        Self { denominator: &self.denominator * factor, bits: self.bits + (factor - 1u8).bit_len() }
    }

    /// That of the fractions of all. Each is scaled once, so the roundings do not add up.
    pub(super) fn common<'a>(heights: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let denominator = heights.clone().fold(UBig::ONE, |common, height| lcm(&common, &height.denominator));
        let scaled = |height: &Self| height.bits + (&denominator / &height.denominator - 1u8).bit_len();
        Self { bits: heights.map(scaled).fold(denominator.bit_len(), usize::max), denominator }
    }
}

/// One strip of one level.
pub(super) struct Strip {
    pub(super) height: Height,
    /// For each node, the digits of its numerators, a tile for each. There are none if no later level reads it.
    pub(super) digits: Vec<Vec<Lanes>>,
}

pub(super) struct Tails<'a> {
    pub(super) layout: &'a Layout<'a>,
    pub(super) levels: Vec<Vec<Strip>>,
    /// For each strip of each level, the height of that strip and all above it.
    upward: Vec<Vec<Height>>,
    /// For each node, one more than the rank of its last entry that is not zero.
    lengths: Vec<usize>,
}

impl<'a> Tails<'a> {
    pub(super) fn new(layout: &'a Layout<'a>) -> Self {
        Self { layout, levels: Vec::new(), upward: Vec::new(), lengths: vec![0; layout.node_count()] }
    }

    /// Takes the next level, and frees the tails that it was the last to read.
    pub(super) fn push(&mut self, strips: Vec<Strip>) {
        let level = &self.layout.levels[self.levels.len()];
        let mut upward: Vec<Height> = Vec::new();
        for strip in strips.iter().rev() {
            upward.push(Height::common([&strip.height].into_iter().chain(upward.last())));
        }
        upward.reverse();
        let count = strips.len();
        self.levels.push(strips);
        self.upward.push(upward);
        for &node in &level.nodes {
            let top = (0..count).rfind(|&strip| !self.digits(node, strip).is_empty());
            let mut ranks = 0..top.map_or(0, |strip| (strip + 1) * TILE_WIDTH);
            self.lengths[node as usize] =
                ranks.rfind(|&rank| self.has(node, rank)).map_or(0, |rank| rank + 1);
        }
        for &node in &level.expiring {
            let (level, row) = self.layout.place(node);
            self.levels[level].iter_mut().for_each(|strip| strip.digits[row] = Vec::new());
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
        self.levels[level].get(strip).map_or(&[], |strip| cast_slice(&strip.digits[row]))
    }

    /// Whether an entry is not zero.
    pub(super) fn has(&self, node: u32, rank: usize) -> bool {
        self.digits(node, rank / TILE_WIDTH).iter().any(|tile| entries(tile)[rank % TILE_WIDTH] != 0)
    }
}
