//! The dense kernel: a matrix product, subtracted in place.

use super::{Coefficient, Isa, LaneField, Lanes, TILE};

/// The rows of the left factor that stay in the second-level cache while the right one passes.
const ROW_BLOCK: usize = 64;

impl LaneField {
    /// `target -= left * right`, on the columns `columns` of `target` and `right`.
    ///
    /// Those two hold rows of `stride` vectors. `left` holds, for each row of `target`, one coefficient for each
    /// row of `right`.
    pub(crate) fn subtract_product<C: Coefficient>(
        &self,
        target: &mut [Lanes],
        left: &[C],
        right: &[Lanes],
        stride: usize,
        columns: std::ops::Range<usize>,
    ) {
        if columns.is_empty() || right.is_empty() {
            return;
        }
        let depth = right.len() / stride;
        debug_assert_eq!(left.len(), target.len() / stride * depth);
        // Runs of equal length, so that none is left short.
        let run = depth.div_ceil(depth.div_ceil(self.run));
        let mut packed = Vec::with_capacity(run * TILE);
        dispatch!(self.kernel, |isa| {
            for (target, left) in target.chunks_mut(ROW_BLOCK * stride).zip(left.chunks(ROW_BLOCK * depth)) {
                for (index, right) in right.chunks(run * stride).enumerate() {
                    let mut panel = Panel { target, left: &left[index * run..], right, stride, depth };
                    let mut column = columns.start;
                    while column + TILE <= columns.end {
                        panel.subtract::<_, TILE>(isa, self, column, &mut packed);
                        column += TILE;
                    }
                    for column in column..columns.end {
                        panel.subtract::<_, 1>(isa, self, column, &mut packed);
                    }
                }
            }
        })
    }
}

/// A block of rows of the target against one run of rows of the right factor.
struct Panel<'a, C> {
    target: &'a mut [Lanes],
    left: &'a [C],
    right: &'a [Lanes],
    stride: usize,
    depth: usize,
}

impl<C: Coefficient> Panel<'_, C> {
    #[inline(always)]
    fn subtract<I: Isa, const R: usize>(
        &mut self,
        isa: I,
        field: &LaneField,
        column: usize,
        packed: &mut Vec<Lanes>,
    ) {
        packed.clear();
        for row in self.right.chunks_exact(self.stride) {
            packed.extend_from_slice(&row[column..column + R]);
        }
        let (right, _) = packed.as_chunks::<R>();
        for (row, left) in self.target.chunks_exact_mut(self.stride).zip(self.left.chunks(self.depth)) {
            let tile: &mut [Lanes; R] = row[column..].first_chunk_mut().expect("the columns lie in the row");
            *tile = field.subtract_run(isa, tile, left.iter().zip(right));
        }
    }
}
