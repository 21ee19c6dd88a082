//! The linear algebra of one block modulo one prime. Here the lanes hold different rows.

use std::sync::atomic::{AtomicUsize, Ordering};

use bytemuck::cast_slice_mut;

use super::block::Block;
use super::store::Store;
use super::symbolic::Row;
use crate::Result;
use crate::arith::{Combinations, Echelon, LANES, LaneField, Lanes, TILE};
use crate::run::{Parcel, Runner};

/// The rows that one task reduces, in one pass over the reducers.
const TASK_ROWS: usize = 3 * TILE * LANES;

/// The most entries of remainders that a thread makes in one batch, unless a single task makes more.
const BATCH_ENTRIES: usize = 1 << 20;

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
    reduction: &Combinations,
    store: &Store,
    field: &LaneField,
    room: &AtomicUsize,
    runner: &Runner,
) -> Result<Option<Elimination>> {
    let free: Vec<u32> =
        (0..).zip(&block.reducers).filter(|entry| entry.1.is_none()).map(|entry| entry.0).collect();
    let mut echelon = Echelon::new(field, free.len(), runner);
    let reducer =
        TileReducer { block, store, field, reduction, free: &free, stride: echelon.stride(), runner };
    let mut useful = Vec::new();
    // The threads wait for each other after a batch. So batches grow, unless the room is likely to spare the later rows.
    let (round, mut done) = (TASK_ROWS * runner.workers(), 0);
    let is_bounded = room.load(Ordering::Relaxed) < block.rows.len();
    let most_rounds = if is_bounded { 1 } else { (BATCH_ENTRIES / (TASK_ROWS * free.len()).max(1)).max(1) };
    while done < block.rows.len() && useful.len() < free.len() && room.load(Ordering::Relaxed) > 0 {
        let batch = done.max(free.len()).next_multiple_of(round).min(most_rounds * round);
        let rows = &block.rows[done..block.rows.len().min(done + batch)];
        // As few tiles as there can be, shared evenly.
        let share = rows.len().div_ceil(runner.workers()).next_multiple_of(TILE * LANES);
        let shares: Vec<&[Row]> = rows.chunks(share.min(TASK_ROWS)).collect();
        let reduce = |share: usize| {
            let remainders = match shares[share].len().div_ceil(LANES) {
                1 => reducer.reduce::<1>(shares[share]),
                2 => reducer.reduce::<2>(shares[share]),
                _ => reducer.reduce::<TILE>(shares[share]),
            }?;
            Ok(Parcel { parts: vec![remainders], note: [0; 2] })
        };
        let remainders = runner
            .share_out(shares.len(), &reduce)?
            .into_iter()
            .flat_map(|share| share.parts)
            .collect::<Vec<_>>()
            .concat();
        let found = echelon.extend(remainders)?;
        room.fetch_sub(found.len(), Ordering::Relaxed);
        useful.extend(found.into_iter().map(|row| done + row));
        done += rows.len();
    }
    let terms =
        |row| free.iter().copied().zip(echelon.row(row).iter().copied()).filter(|term| term.1 != 0).collect();
    Ok((!useful.is_empty()).then(|| Elimination { basis: (0..useful.len()).map(terms).collect(), useful }))
}

struct TileReducer<'a> {
    block: &'a Block,
    store: &'a Store,
    field: &'a LaneField,
    reduction: &'a Combinations,
    /// The columns without a reducer.
    free: &'a [u32],
    stride: usize,
    runner: &'a Runner,
}

impl TileReducer<'_> {
    /// Writes the remainders of the rows on the free columns, `R * LANES` rows a tile.
    fn reduce<const R: usize>(&self, rows: &[Row]) -> Result<Vec<Lanes>> {
        let height = self.block.columns.len();
        let mut values = vec![[Lanes::ZERO; R]; rows.len().div_ceil(R * LANES) * height];
        for (rows, tile) in rows.chunks(R * LANES).zip(values.chunks_mut(height)) {
            let entries: &mut [i32] = cast_slice_mut(tile.as_flattened_mut());
            for (lane, row) in rows.iter().enumerate() {
                for (&column, &coefficient) in
                    row.columns.iter().zip(&self.store.coefficients[self.store.span(row.poly)])
                {
                    entries[column as usize * R * LANES + lane] = coefficient;
                }
            }
        }
        let tail = |poly: u32| self.store.coefficients[self.store.span(poly)][1..].iter().copied();
        self.reduction.apply(self.field, tail, &mut values, height, self.runner)?;
        let mut out = vec![Lanes::ZERO; rows.len() * self.stride];
        for (out, tile) in out.chunks_mut(R * LANES * self.stride).zip(values.chunks(height)) {
            for (place, columns) in self.free.chunks(LANES).enumerate() {
                for (lane, row) in out.chunks_mut(self.stride).enumerate() {
                    for (entry, &column) in row[place].0.iter_mut().zip(columns) {
                        *entry = tile[column as usize][lane / LANES].0[lane % LANES];
                    }
                }
            }
        }
        Ok(out)
    }
}
