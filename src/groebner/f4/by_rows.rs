//! Reduction by rows: each lane holds a row of a block, or a random combination of all its rows.

use bytemuck::cast_slice_mut;

use super::block::{Block, Terms};
use super::symbolic::Row;
use crate::Result;
use crate::arith::{Combinations, LANES, LaneField, Lanes, TILE, TILE_WIDTH, TablePool, word};
use crate::poly::Monomial;
use crate::run::{Bookmarks, Runner};

/// The most tiles that one task reduces, in one pass over the reducers.
const TASK_TILES: usize = 3;

/// A task takes fewer if they would have more than this many columns together.
const TASK_COLUMNS: usize = 1 << 16;

/// A block, with what its linear algebra needs.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) block: &'a Block,
    pub(super) terms: Terms<'a>,
    /// Those of its matrix.
    pub(super) monomials: &'a [Monomial],
    pub(super) bookmarks: &'a Bookmarks<'a>,
    pub(super) field: &'a LaneField,
    pub(super) runner: &'a Runner,
}

impl Context<'_> {
    /// The results of `count` tasks, one after another.
    pub(super) fn share_out(
        &self,
        count: usize,
        task: impl Fn(usize) -> Result<Vec<Lanes>> + Sync,
    ) -> Result<Vec<Lanes>> {
        let mut parts = self.runner.share_out(count, &task)?.into_iter();
        let mut all = parts.next().unwrap_or_default();
        parts.for_each(|part| all.extend(part));
        Ok(all)
    }

    /// Fills the tile numbered `tile` with random elements. They depend on nothing but that and the prime.
    pub(super) fn randomise<'t>(&self, tile: usize, values: impl Iterator<Item = &'t mut [Lanes; TILE]>) {
        let p = self.field.primes()[0];
        let mut rng = fastrand::Rng::with_seed(u64::from(p) << 32 | tile as u64);
        for value in values {
            cast_slice_mut(value).fill_with(|| word::centred(rng.u32(..p), p));
        }
    }
}

/// Gives remainders on the free columns, each in whole vectors.
pub(super) struct RowReducer<'a> {
    context: Context<'a>,
    pub(super) reduction: Combinations,
    /// The values that come before the columns.
    offset: usize,
    pool: TablePool,
}

impl<'a> RowReducer<'a> {
    /// One for [`Self::remainders`].
    pub(super) fn new(context: Context<'a>) -> Self {
        Self {
            context,
            reduction: context.block.reduction(context.terms, &[]),
            offset: 0,
            pool: TablePool::default(),
        }
    }

    /// One for [`Self::combinations`].
    pub(super) fn combining(context: Context<'a>) -> Self {
        let rows = &context.block.rows;
        Self {
            context,
            reduction: context.block.reduction(context.terms, rows),
            offset: rows.len(),
            pool: TablePool::default(),
        }
    }

    fn height(&self) -> usize {
        self.offset + self.context.block.columns.len()
    }

    pub(super) fn stride(&self) -> usize {
        self.context.block.free.len().div_ceil(LANES).max(1)
    }

    /// The lanes that keep every thread busy with one task.
    pub(super) fn round(&self) -> usize {
        self.task_lanes(usize::MAX / 2) * self.context.runner.workers()
    }

    /// As few tiles as there can be, shared evenly.
    fn task_lanes(&self, lanes: usize) -> usize {
        let tiles = lanes.div_ceil(self.context.runner.workers()).div_ceil(TILE_WIDTH);
        tiles.min(TASK_COLUMNS / self.height()).clamp(1, TASK_TILES) * TILE_WIDTH
    }

    /// The remainders of some rows, without the first `skipped` terms of each.
    pub(super) fn remainders(&self, rows: &[Row], skipped: usize) -> Result<Vec<Lanes>> {
        let shares: Vec<&[Row]> = rows.chunks(self.task_lanes(rows.len())).collect();
        self.context.share_out(shares.len(), |share| match shares[share].len().div_ceil(LANES) {
            1 => self.rows::<1>(shares[share], skipped),
            2 => self.rows::<2>(shares[share], skipped),
            _ => self.rows::<TILE>(shares[share], skipped),
        })
    }

    fn rows<const R: usize>(&self, rows: &[Row], skipped: usize) -> Result<Vec<Lanes>> {
        let (terms, height) = (self.context.terms, self.height());
        self.pool.lend::<R, _>(rows.len().div_ceil(R * LANES) * height, |values| {
            for (rows, tile) in rows.chunks(R * LANES).zip(values.chunks_mut(height)) {
                let entries: &mut [i32] = cast_slice_mut(tile.as_flattened_mut());
                for (lane, row) in rows.iter().enumerate() {
                    for (column, &coefficient) in
                        terms.columns(row).zip(terms.coefficients(row)).skip(skipped)
                    {
                        entries[column as usize * R * LANES + lane] = coefficient;
                    }
                }
            }
            self.reduce(values, rows.len())
        })
    }

    /// The remainders of the random combinations in some tiles.
    pub(super) fn combinations(&self, tiles: std::ops::Range<usize>) -> Result<Vec<Lanes>> {
        let (share, height) = (self.task_lanes(tiles.len() * TILE_WIDTH) / TILE_WIDTH, self.height());
        self.context.share_out(tiles.len().div_ceil(share), |task| {
            let first = tiles.start + task * share;
            let count = share.min(tiles.end - first);
            self.pool.lend::<TILE, _>(count * height, |values| {
                for (at, tile) in values.chunks_mut(height).enumerate() {
                    self.context.randomise(first + at, tile[..self.offset].iter_mut());
                }
                self.reduce(values, count * TILE_WIDTH)
            })
        })
    }

    /// The remainders in the first `lanes` lanes of some tiles.
    fn reduce<const R: usize>(&self, values: &mut [[Lanes; R]], lanes: usize) -> Result<Vec<Lanes>> {
        let (Context { block, terms, field, runner, .. }, height, stride) =
            (self.context, self.height(), self.stride());
        let coefficients = |key: u32| {
            let (poly, first) = if key < !key { (key, 1) } else { (!key, 0) };
            terms.store.poly(poly).coefficients[first..].iter()
        };
        self.reduction.apply(field, coefficients, values, height, runner)?;
        let mut out = vec![Lanes::ZERO; lanes * stride];
        for (out, tile) in out.chunks_mut(R * LANES * stride).zip(values.chunks(height)) {
            for (place, columns) in block.free.chunks(LANES).enumerate() {
                for (lane, row) in out.chunks_mut(stride).enumerate() {
                    for (entry, &column) in row[place].0.iter_mut().zip(columns) {
                        *entry = tile[self.offset + column as usize][lane / LANES].0[lane % LANES];
                    }
                }
            }
        }
        Ok(out)
    }
}
