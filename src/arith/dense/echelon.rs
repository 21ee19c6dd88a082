//! The reduced row echelon form modulo one prime, with eight columns a vector.

use bytemuck::cast_slice;
use rayon::prelude::*;

use crate::Result;
use crate::arith::{LANES, LaneField, Lanes};
use crate::watch::{Unwatched, Watch};

/// A growing matrix in reduced row echelon form, over a field with one prime in every lane.
pub(crate) struct Echelon<'a> {
    field: &'a LaneField,
    stride: usize,
    rows: Vec<Lanes>,
    pivots: Vec<usize>,
    watch: &'a dyn Watch,
}

impl<'a> Echelon<'a> {
    pub(crate) fn new(field: &'a LaneField, columns: usize, watch: &'a dyn Watch) -> Self {
        Self { field, stride: columns.div_ceil(LANES).max(1), rows: Vec::new(), pivots: Vec::new(), watch }
    }

    /// The number of vectors in a row.
    pub(crate) fn stride(&self) -> usize {
        self.stride
    }

    /// The pivot column of each row, in the order in which the rows arrived. In that order every leading minor of
    /// the rows as they arrived is nonzero.
    pub(crate) fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    pub(crate) fn row(&self, index: usize) -> &[i32] {
        cast_slice(&self.rows[index * self.stride..][..self.stride])
    }

    /// All rows, one after another.
    pub(crate) fn rows(&self) -> &[Lanes] {
        &self.rows
    }

    /// Becomes the form of as many columns that had these pivots and rows.
    pub(crate) fn restore(&mut self, pivots: Vec<usize>, rows: Vec<Lanes>) {
        (self.pivots, self.rows) = (pivots, rows);
    }

    /// Adds rows, and returns the indices of those that are independent of all before them.
    pub(crate) fn extend(&mut self, rows: Vec<Lanes>) -> Result<Vec<usize>> {
        self.add(rows, self.watch)
    }

    /// The same, where an error leaves it as it was. For that, the last part of the work cannot be stopped.
    pub(crate) fn extend_or_stay(&mut self, rows: Vec<Lanes>) -> Result<Vec<usize>> {
        self.add(rows, &Unwatched)
    }

    fn add(&mut self, mut rows: Vec<Lanes>, last: &dyn Watch) -> Result<Vec<usize>> {
        clear(self.field, &mut rows, &self.rows, &self.pivots, self.stride, self.watch)?;
        let found = self.reduce(&mut rows, 0)?;
        let (useful, pivots): (Vec<usize>, Vec<usize>) = found.into_iter().unzip();
        rows.truncate(pivots.len() * self.stride);
        clear(self.field, &mut self.rows, &rows, &pivots, self.stride, last)?;
        self.rows.reserve_exact(rows.len());
        self.rows.extend(rows);
        self.pivots.extend(pivots);
        Ok(useful)
    }

    /// Brings `rows` to reduced form, with the nonzero ones first. Returns their indices, from `first`, and pivots.
    fn reduce(&self, rows: &mut [Lanes], first: usize) -> Result<Vec<(usize, usize)>> {
        let (field, stride) = (self.field, self.stride);
        let count = rows.len() / stride;
        if count <= 1 {
            let entries: &[i32] = cast_slice(rows);
            let Some(pivot) = entries.iter().position(|&entry| entry != 0) else { return Ok(Vec::new()) };
            let inverse = field.invert(Lanes::splat(entries[pivot]));
            field.scale(&mut rows[pivot / LANES..], inverse);
            return Ok(vec![(first, pivot)]);
        }
        let pivots = |found: &[(usize, usize)]| found.iter().map(|entry| entry.1).collect::<Vec<_>>();
        let (upper, lower) = rows.split_at_mut(count / 2 * stride);
        let mut found = self.reduce(upper, first)?;
        let upper = &mut upper[..found.len() * stride];
        clear(field, lower, upper, &pivots(&found), stride, self.watch)?;
        let more = self.reduce(lower, first + count / 2)?;
        clear(field, upper, &lower[..more.len() * stride], &pivots(&more), stride, self.watch)?;
        rows.copy_within(count / 2 * stride..(count / 2 + more.len()) * stride, found.len() * stride);
        found.extend(more);
        Ok(found)
    }
}

/// Clears the pivot columns of the reduced rows `by` in `rows`.
fn clear(
    field: &LaneField,
    rows: &mut [Lanes],
    by: &[Lanes],
    pivots: &[usize],
    stride: usize,
    watch: &dyn Watch,
) -> Result<()> {
    let Some(&leftmost) = pivots.iter().min() else { return Ok(()) };
    let block = |rows: &mut [Lanes]| {
        let entries: &[i32] = cast_slice(rows);
        let left: Vec<i32> =
            entries.chunks(stride * LANES).flat_map(|row| pivots.iter().map(|&c| row[c])).collect();
        match left.iter().filter(|&&entry| entry != 0).count() {
            0 => {}
            count if 2 * count < left.len() && pivots.len() > LANES => {
                field.subtract_sparse_product(rows, &left, by, stride, leftmost / LANES..stride);
            }
            _ => field.subtract_product(rows, &left, by, stride, leftmost / LANES..stride),
        }
    };
    if rows.len() * pivots.len() < 1 << 17 {
        block(rows);
        Ok(())
    } else {
        rows.par_chunks_mut(16 * stride).try_for_each(|rows| watch.poll().map(|()| block(rows)))
    }
}
