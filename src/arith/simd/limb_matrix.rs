//! The integer kernel: many small linear combinations of the same large constants.
//!
//! Chinese remaindering and conversion to decimal are both such combinations.

use super::{Isa, Kernel, LANES, Lanes, TILE};

/// Large constants, one a row, each cut into limbs below 2^31.
pub(crate) struct LimbMatrix {
    /// For each eight limbs: the first row that reaches them, and those limbs of it and all later rows.
    blocks: Vec<(usize, Vec<Lanes>)>,
    rows: usize,
}

impl LimbMatrix {
    pub(crate) fn new() -> Self {
        Self { blocks: Vec::new(), rows: 0 }
    }

    /// Appends a constant, least limb first.
    pub(crate) fn push(&mut self, limbs: &[i32]) {
        while self.blocks.len() * LANES < limbs.len() {
            self.blocks.push((self.rows, Vec::new()));
        }
        let mut pieces = limbs.chunks(LANES);
        for (_, block) in &mut self.blocks {
            let mut lanes = Lanes::ZERO;
            if let Some(piece) = pieces.next() {
                lanes.0[..piece.len()].copy_from_slice(piece);
            }
            block.push(lanes);
        }
        self.rows += 1;
    }

    /// Combines the first `count` constants once for each `stride` weights, without carries. The caller keeps the
    /// sums below 2^63. The number of combinations is a multiple of [`TILE`].
    ///
    /// Returns the number of limbs that each combination has in `out`.
    pub(crate) fn combine(
        &self,
        kernel: Kernel,
        weights: &[i32],
        stride: usize,
        count: usize,
        out: &mut Vec<i64>,
    ) -> usize {
        let blocks = &self.blocks[..self.blocks.partition_point(|block| block.0 < count)];
        let width = blocks.len() * LANES;
        out.resize(weights.len() / stride * width, 0);
        dispatch!(kernel, |isa| {
            for (index, (first, block)) in blocks.iter().enumerate() {
                let block = &block[..count - first];
                for (weights, out) in
                    weights.chunks_exact(TILE * stride).zip(out.chunks_exact_mut(TILE * width))
                {
                    let rows: [&[i32]; TILE] =
                        std::array::from_fn(|r| &weights[r * stride + first..][..block.len()]);
                    let mut sums = [isa.product(isa.splat(0), isa.splat(0)); TILE];
                    for (k, limbs) in block.iter().enumerate() {
                        let limbs = isa.load(limbs);
                        for r in 0..TILE {
                            sums[r] = isa.add(sums[r], isa.product(isa.splat(rows[r][k]), limbs));
                        }
                    }
                    for r in 0..TILE {
                        out[r * width + index * LANES..][..LANES].copy_from_slice(&isa.store(sums[r]));
                    }
                }
            }
        });
        width
    }
}
