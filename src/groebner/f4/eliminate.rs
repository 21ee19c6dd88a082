//! The linear algebra of one block modulo one prime. Here the lanes hold different rows.

use std::sync::atomic::{AtomicUsize, Ordering};

use bytemuck::{cast_slice, cast_slice_mut};
use rayon::prelude::*;

use super::block::Block;
use super::store::Store;
use super::symbolic::Row;
use crate::arith::{Combinations, Echelon, LANES, LaneField, Lanes, TILE};

/// What a block adds to the basis.
pub(super) struct Elimination {
    /// The rows that did not reduce to zero.
    pub(super) useful: Vec<usize>,
    /// For each of them, the `(column, coefficient)` terms of the basis element that has its pivot.
    pub(super) basis: Vec<Vec<(u32, i32)>>,
}

/// Reduces the rows, or returns `None` if all of them vanish.
///
/// `room` is the number of basis elements that the degree can still gain. Once it is zero every further row would
/// reduce to zero, so stopping there does not change the result.
pub(super) fn eliminate(
    block: &Block,
    store: &Store,
    field: &LaneField,
    room: &AtomicUsize,
) -> Option<Elimination> {
    let free: Vec<u32> =
        (0..).zip(&block.reducers).filter(|entry| entry.1.is_none()).map(|entry| entry.0).collect();
    let reduction = block.reduction(store, |_| true);
    let mut echelon = Echelon::new(field, free.len());
    let reducer =
        TileReducer { block, store, field, reduction: &reduction, free: &free, stride: echelon.stride() };
    let mut useful = Vec::new();
    let batch = 2 * TILE * LANES * rayon::current_num_threads();
    for (index, rows) in block.rows.chunks(batch).enumerate() {
        if useful.len() == free.len() || room.load(Ordering::Relaxed) == 0 {
            break;
        }
        let mut remainders = vec![Lanes::ZERO; rows.len() * reducer.stride];
        let tiles =
            rows.par_chunks(TILE * LANES).zip(remainders.par_chunks_mut(TILE * LANES * reducer.stride));
        tiles.for_each(|(rows, out)| match rows.len().div_ceil(LANES) {
            1 => reducer.reduce::<1>(rows, out),
            2 => reducer.reduce::<2>(rows, out),
            _ => reducer.reduce::<TILE>(rows, out),
        });
        let found = echelon.extend(remainders);
        room.fetch_sub(found.len(), Ordering::Relaxed);
        useful.extend(found.into_iter().map(|row| index * batch + row));
    }
    let terms =
        |row| free.iter().copied().zip(echelon.row(row).iter().copied()).filter(|term| term.1 != 0).collect();
    (!useful.is_empty()).then(|| Elimination { basis: (0..useful.len()).map(terms).collect(), useful })
}

struct TileReducer<'a> {
    block: &'a Block,
    store: &'a Store,
    field: &'a LaneField,
    reduction: &'a Combinations,
    /// The columns without a reducer.
    free: &'a [u32],
    stride: usize,
}

impl TileReducer<'_> {
    /// Writes the remainders of up to `R * LANES` rows, on the free columns.
    fn reduce<const R: usize>(&self, rows: &[Row], out: &mut [Lanes]) {
        let mut values = vec![[Lanes::ZERO; R]; self.block.columns.len()];
        let entries: &mut [i32] = cast_slice_mut(values.as_flattened_mut());
        for (lane, row) in rows.iter().enumerate() {
            for (&column, &coefficient) in
                row.columns.iter().zip(&self.store.coefficients[self.store.span(row.poly)])
            {
                entries[column as usize * R * LANES + lane] = coefficient;
            }
        }
        self.reduction.apply(self.field, &self.store.coefficients, &mut values);
        let out: &mut [i32] = cast_slice_mut(out);
        for (place, &column) in self.free.iter().enumerate() {
            let entries: &[i32] = cast_slice(&values[column as usize]);
            for (lane, &entry) in entries[..rows.len()].iter().enumerate() {
                out[lane * self.stride * LANES + place] = entry;
            }
        }
    }
}
