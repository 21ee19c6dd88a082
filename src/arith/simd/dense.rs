//! The dense kernel: a matrix product, subtracted in place.

use super::{Aligned, Coefficient, Isa, LaneField, Lanes, TILE};

/// The rows of the left factor that stay in the second-level cache while the right one passes.
const ROW_BLOCK: usize = 64;

/// The rows of the right factor of which a tile stays in the first-level cache.
const DEPTH: usize = 128;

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
        let run = depth.div_ceil(depth.div_ceil(DEPTH));
        let mut packed = Aligned::zeros(run * TILE);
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

    /// The same modulo one prime, at a cost only for the nonzero coefficients of `left`.
    pub(crate) fn subtract_sparse_product(
        &self,
        target: &mut [Lanes],
        left: &[i32],
        right: &[Lanes],
        stride: usize,
        columns: std::ops::Range<usize>,
    ) {
        let nonzero = |row: &[i32]| -> (Vec<i32>, Vec<usize>) {
            row.iter().copied().zip((0..).step_by(stride)).filter(|term| term.0 != 0).unzip()
        };
        let terms: Vec<_> = left.chunks(right.len() / stride).map(nonzero).collect();
        let whole = columns.end - columns.len() % TILE;
        dispatch!(self.kernel, |isa| {
            for column in (columns.start..whole).step_by(TILE) {
                self.subtract_sparse::<_, _, TILE>(
                    isa,
                    &mut target[column..],
                    &terms,
                    &right[column..],
                    stride,
                );
            }
            for column in whole..columns.end {
                self.subtract_sparse::<_, _, 1>(isa, &mut target[column..], &terms, &right[column..], stride);
            }
        })
    }

    /// Subtracts from `target` the multiples of some rows of its length. The terms are their coefficients, and their starts
    /// in `rows`.
    pub(crate) fn subtract_rows_at(
        &self,
        target: &mut [Lanes],
        terms: &(Vec<Lanes>, Vec<usize>),
        rows: &[Lanes],
    ) {
        let (terms, length) = (std::slice::from_ref(terms), target.len());
        dispatch!(self.kernel, |isa| {
            for column in (0..length - length % TILE).step_by(TILE) {
                self.subtract_sparse::<_, _, TILE>(
                    isa,
                    &mut target[column..],
                    terms,
                    &rows[column..],
                    length,
                );
            }
            for column in length - length % TILE..length {
                self.subtract_sparse::<_, _, 1>(isa, &mut target[column..], terms, &rows[column..], length);
            }
        })
    }

    /// Adds to `target` the products, entry by entry, of each row of `a` with one of `b`. The rows have its length, and those
    /// of `b` begin `stride` apart.
    pub(crate) fn add_pointwise(&self, target: &mut [Lanes], a: &[Lanes], b: &[Lanes], stride: usize) {
        let (length, count) = (target.len(), a.len() / target.len());
        dispatch!(self.kernel, |isa| {
            for first in (0..count).step_by(self.run) {
                for (at, total) in target.iter_mut().enumerate() {
                    let mut sum = isa.product(isa.load(total), isa.load(&self.one));
                    for row in first..count.min(first + self.run) {
                        let product =
                            isa.product(isa.load(&a[row * length + at]), isa.load(&b[row * stride + at]));
                        sum = isa.add(sum, product);
                    }
                    *total = isa.reduce(sum, &self.moduli);
                }
            }
        })
    }

    /// The first `R` vectors of each row. A term is a coefficient and the start of its row in `right`.
    #[inline(always)]
    fn subtract_sparse<I: Isa, C: Coefficient, const R: usize>(
        &self,
        isa: I,
        target: &mut [Lanes],
        terms: &[(Vec<C>, Vec<usize>)],
        right: &[Lanes],
        stride: usize,
    ) {
        let source = |&start: &usize| right[start..].first_chunk().expect("the columns lie in the row");
        for (row, (coefficients, starts)) in target.chunks_mut(stride).zip(terms) {
            if let Some(tile) = row.first_chunk_mut::<R>().filter(|_| !starts.is_empty()) {
                *tile = self.subtract_terms(isa, tile, coefficients, starts, source);
            }
        }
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
        packed: &mut Aligned,
    ) {
        let right = &mut packed.tiles::<R>()[..self.right.len() / self.stride];
        for (tile, row) in right.iter_mut().zip(self.right.chunks_exact(self.stride)) {
            tile.copy_from_slice(&row[column..column + R]);
        }
        for (row, left) in self.target.chunks_exact_mut(self.stride).zip(self.left.chunks(self.depth)) {
            let tile: &mut [Lanes; R] = row[column..].first_chunk_mut().expect("the columns lie in the row");
            *tile = field.subtract_terms(isa, tile, left, right, |tile| tile);
        }
    }
}
