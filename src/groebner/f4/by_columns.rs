//! Reduction by columns: each lane holds a linear functional on the free columns, and gives its value on every remainder.
//!
//! The functional is extended to the other columns so that it vanishes on the reducers. Then its value on a row is that
//! on the row's remainder. This costs the same whether there are ten rows or ten thousand.

use bytemuck::{cast_slice, cast_slice_mut};

use super::by_rows::Context;
use super::symbolic::Row;
use crate::Result;
use crate::arith::{Echelon, LANES, Lanes, SparseRow, TILE_WIDTH, TablePool, Tile, ZERO_TILE, entries_mut};
use crate::run::{Offer, Wire};
use crate::watch::Watch;

/// The rows between two polls.
const POLLED: usize = 2048;

/// The tiles of each thread between two bookmarks of a check.
const ROUND: usize = 4;

impl Context<'_> {
    /// Calls `each` with each of the indices `rows` and the negated values on that row. `values` has those on the free columns, which
    /// are zero after the column `last`.
    fn evaluate(
        &self,
        rows: &[usize],
        values: &mut [Tile],
        last: u32,
        mut each: impl FnMut(usize, Tile),
    ) -> Result<()> {
        let tail = |row: &Row| {
            let tail = self.terms.tail(row);
            let length = tail.places.partition_point(|&place| tail.columns[place as usize] <= last);
            SparseRow { places: &tail.places[..length], ..tail }
        };
        for reducers in self.block.reducers[..last as usize].rchunks(POLLED) {
            self.runner.poll()?;
            for row in reducers.iter().rev().flatten() {
                values[row.lead as usize] = self.field.subtract_gathered(&ZERO_TILE, tail(row), values);
            }
        }
        for indices in rows.chunks(POLLED) {
            self.runner.poll()?;
            for &index in indices.iter().filter(|&&index| self.block.rows[index].lead <= last) {
                let row = &self.block.rows[index];
                let mut first = values[row.lead as usize];
                self.field.scale(&mut first, Lanes::splat(-self.terms.coefficients(row)[0]));
                each(index, self.field.subtract_gathered(&first, tail(row), values));
            }
        }
        Ok(())
    }

    /// The rows, with those together that read the same columns.
    fn rows_by_shift(&self) -> Vec<usize> {
        let mut rows = Vec::from_iter(0..self.block.rows.len());
        rows.sort_by_key(|&index| self.block.rows[index].shift);
        rows
    }

    /// For each lane of some tiles, the values of a random functional on the rows, in whole vectors.
    pub(super) fn samples(&self, tiles: std::ops::Range<usize>) -> Result<Vec<Lanes>> {
        let (block, stride) = (self.block, self.block.rows.len().div_ceil(LANES));
        let (rows, pool) = (self.rows_by_shift(), TablePool::default());
        let sample = |task: usize, values: &mut [Tile]| {
            let free = values.iter_mut().zip(&block.reducers).filter(|entry| entry.1.is_none());
            self.randomise(tiles.start + task, free.map(|entry| entry.0));
            let mut out = vec![Lanes::ZERO; TILE_WIDTH * stride];
            let entries: &mut [i32] = cast_slice_mut(&mut out);
            self.evaluate(&rows, values, block.columns.len() as u32 - 1, |row, tile| {
                for (lane, &value) in cast_slice::<_, i32>(&tile).iter().enumerate() {
                    entries[lane * stride * LANES + row] = value;
                }
            })?;
            Ok(out)
        };
        self.share_out(tiles.len(), |task| pool.lend(block.columns.len(), |values| sample(task, values)))
    }

    /// Whether `echelon` spans the remainders of all rows: they vanish under a basis of the functionals that it does.
    pub(super) fn is_spanned_by(&self, echelon: &Echelon) -> Result<bool> {
        let (block, mut is_pivot) = (self.block, vec![false; self.block.free.len()]);
        echelon.pivots().iter().for_each(|&pivot| is_pivot[pivot] = true);
        let others: Vec<usize> = (0..block.free.len()).filter(|&at| !is_pivot[at]).collect();
        // The last columns cost most, so they are begun first.
        let tiles: Vec<&[usize]> = others.rchunks(TILE_WIDTH).collect();
        let (rows, pool) = (self.rows_by_shift(), TablePool::default());
        let check = |task: usize, values: &mut [Tile]| {
            for (lane, &own) in tiles[task].iter().enumerate() {
                entries_mut(&mut values[block.free[own] as usize])[lane] = self.field.one().0[0];
                for (row, &pivot) in echelon.pivots().iter().enumerate() {
                    entries_mut(&mut values[block.free[pivot] as usize])[lane] = -echelon.row(row)[own];
                }
            }
            let mut is_zero = true;
            let last = block.free[tiles[task][tiles[task].len() - 1]];
            self.evaluate(&rows, values, last, |_, tile| is_zero &= tile == ZERO_TILE)?;
            Ok(vec![Lanes::ZERO; usize::from(!is_zero)])
        };
        let mut bookmark =
            self.bookmark("check", |subject| _ = subject.list(echelon.pivots()).list(echelon.rows()));
        let round = if bookmark.is_kept() { ROUND * self.runner.workers() } else { usize::MAX };
        let mut done = bookmark.load()?.unwrap_or(0);
        while done < tiles.len() {
            let count = round.min(tiles.len() - done);
            let task = |task| pool.lend(block.columns.len(), |values| check(done + task, values));
            if !self.share_out(count, task)?.is_empty() {
                return Ok(false);
            }
            done += count;
            bookmark.offer(0, if done == tiles.len() { Offer::Last } else { Offer::State }, |out| {
                done.put(out)
            })?;
        }
        Ok(true)
    }
}
