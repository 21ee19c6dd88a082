//! Eight residues side by side.

use std::sync::Mutex;

use bitvec::array::BitArray;
use bytemuck::{Pod, Zeroable};

use crate::mutex::lock;

/// The primes in one lane group. It is the same for every instruction set, and so is every stored residue.
pub(crate) const LANES: usize = 8;

/// The vectors that a kernel accumulates at once: on AVX2 they fill half of the registers.
pub(crate) const TILE: usize = 4;

/// One bit a lane.
pub(crate) type LaneMask = BitArray<u8>;

/// One signed residue a lane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, align(32))]
pub(crate) struct Lanes(pub(crate) [i32; LANES]);

/// Vectors that begin on a cache line, so that no pair of them lies across two.
///
/// It aligns itself within plain words: glibc's allocator seldom reuses a large block for an aligned request.
pub(crate) struct Aligned(Vec<i32>);

/// The words of a cache line.
const LINE: usize = 16;

impl Aligned {
    pub(crate) fn zeros(length: usize) -> Self {
        Self(vec![0; length * LANES + LINE])
    }

    /// The vectors, `R` at a time.
    pub(crate) fn tiles<const R: usize>(&mut self) -> &mut [[Lanes; R]] {
        let (start, length) = (LINE - self.0.as_ptr().addr() / size_of::<i32>() % LINE, self.0.len() - LINE);
        bytemuck::cast_slice_mut(&mut self.0[start..][..length]).as_chunks_mut().0
    }
}

/// Tables that tasks take in turn. The system maps a long one afresh each time, at several times the cost of clearing it.
#[derive(Default)]
pub(crate) struct TablePool(Mutex<Vec<Aligned>>);

impl TablePool {
    /// Lends `work` so many tiles of zeros.
    pub(crate) fn lend<const R: usize, T>(
        &self,
        tiles: usize,
        work: impl FnOnce(&mut [[Lanes; R]]) -> T,
    ) -> T {
        let spare = lock(&self.0).pop().filter(|table| table.0.len() >= tiles * R * LANES + LINE);
        let is_used = spare.is_some();
        let mut table = spare.unwrap_or_else(|| Aligned::zeros(tiles * R));
        let own = &mut table.tiles()[..tiles];
        if is_used {
            own.as_flattened_mut().fill(Lanes::ZERO);
        }
        let result = work(own);
        lock(&self.0).push(table);
        result
    }
}

impl Lanes {
    pub(crate) const ZERO: Self = Self([0; LANES]);

    pub(crate) fn splat(value: i32) -> Self {
        Self([value; LANES])
    }

    pub(crate) fn negated(self) -> Self {
        Self(self.0.map(|value| -value))
    }

    /// Whether each lane is within the bound that `LaneField` states, on which the kernels rely.
    pub(crate) fn is_reduced(self, primes: [u32; LANES]) -> bool {
        (0..LANES).all(|lane| self.0[lane].unsigned_abs() <= primes[lane] / 2 + (primes[lane] / 4).min(1024))
    }

    /// One bit for each lane that is not zero.
    pub(crate) fn nonzero(self) -> LaneMask {
        let mut mask = LaneMask::ZERO;
        (0..LANES).for_each(|lane| mask.set(lane, self.0[lane] != 0));
        mask
    }

    /// One bit for each lane in which some of `values` is not zero.
    pub(crate) fn any_nonzero<'a>(values: impl IntoIterator<Item = &'a Self>) -> LaneMask {
        Self::union(values).nonzero()
    }

    #[inline(always)]
    pub(super) fn union<'a>(values: impl IntoIterator<Item = &'a Self>) -> Self {
        let join = |sum: Self, value: &Self| Self(std::array::from_fn(|lane| sum.0[lane] | value.0[lane]));
        values.into_iter().fold(Self::ZERO, join)
    }
}
