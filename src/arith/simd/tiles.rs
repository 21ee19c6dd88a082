//! The kernels for tables modulo one prime, whose rows are cut into tiles.

use super::{Isa, LANES, LaneField, Lanes, TILE};

/// Neighbouring entries of one row.
pub(crate) type Tile = [Lanes; TILE];

/// The entries of a tile.
pub(crate) const TILE_WIDTH: usize = TILE * LANES;

pub(crate) const ZERO_TILE: Tile = [Lanes::ZERO; TILE];

pub(crate) fn entries(tile: &Tile) -> &[i32; TILE_WIDTH] {
    bytemuck::cast_ref(tile)
}

pub(crate) fn entries_mut(tile: &mut Tile) -> &mut [i32; TILE_WIDTH] {
    bytemuck::cast_mut(tile)
}

/// The tiles that a source can name. A table has this many after the first tile of its last panel.
pub(crate) const WINDOW: usize = 1 << u8::BITS;

/// Subtracts from the tile `target` some multiples of the tiles from `panel` on.
#[derive(Clone, Copy)]
pub(crate) struct Update {
    pub(crate) target: u32,
    pub(crate) panel: u32,
    /// Its terms are `start..start + count` in the lists of sources and coefficients.
    pub(crate) start: usize,
    pub(crate) count: usize,
}

impl LaneField {
    /// `scale * start` less the sum of `coefficients[i] * tiles[i]`, as far as both reach.
    #[inline(always)]
    pub(super) fn fold<I: Isa>(
        &self,
        isa: I,
        scale: i32,
        start: &Tile,
        coefficients: &[i32],
        tiles: &[Tile],
    ) -> Tile {
        let count = coefficients.len().min(tiles.len());
        let terms =
            |start: usize| coefficients[start..count.min(start + self.run)].iter().zip(&tiles[start..]);
        let (mut total, mut done) =
            (self.subtract_scaled_run(isa, isa.splat(scale), start, terms(0)), self.run);
        while done < count {
            total = self.subtract_run(isa, &total, terms(done));
            done += self.run;
        }
        total
    }

    /// The sum of `coefficients[i] * tiles[i]`, as far as both reach, times `scale`.
    pub(crate) fn sum_of_tiles(&self, coefficients: &[i32], tiles: &[Tile], scale: i32) -> Tile {
        let mut sum = dispatch!(self.kernel, |isa| self.fold(isa, 0, &ZERO_TILE, coefficients, tiles));
        self.scale(&mut sum, Lanes::splat(-scale));
        sum
    }

    /// The combination of `tiles` with small integer weights.
    pub(crate) fn combination_of_tiles(&self, weights: &[i32], tiles: &[Tile]) -> Tile {
        self.sum_of_tiles(weights, tiles, self.radix.0[0])
    }

    /// For each list of weights, list of tiles and entry, appends to `out` the sum of the weights times that entry of
    /// the tiles.
    pub(crate) fn dot_entries<'a>(
        &self,
        sums: impl Iterator<Item = (&'a [Lanes], &'a [Tile], usize)>,
        out: &mut Vec<Lanes>,
    ) {
        dispatch!(self.kernel, |isa| {
            for (weights, tiles, entry) in sums {
                let (count, mut total, mut done) = (weights.len().min(tiles.len()), Lanes::ZERO, 0);
                while done < count {
                    let end = count.min(done + self.run);
                    let mut sum = isa.product(isa.load(&total), isa.load(&self.one));
                    for (weight, tile) in weights[done..end].iter().zip(&tiles[done..end]) {
                        sum = isa.add(sum, isa.product(isa.splat(entries(tile)[entry]), isa.load(weight)));
                    }
                    (total, done) = (isa.reduce(sum, &self.moduli), end);
                }
                out.push(total);
            }
        })
    }

    /// For each row, the sum of `row[i] * weights[i]`. No row is shorter than the weights.
    pub(crate) fn dot_rows(&self, rows: [&[i32]; TILE], weights: &[Lanes]) -> Tile {
        dispatch!(self.kernel, |isa| {
            let mut totals = ZERO_TILE;
            for (run, weights) in weights.chunks(self.run).enumerate() {
                let rows = rows.map(|row| &row[run * self.run..][..weights.len()]);
                let mut sums = [isa.product(isa.splat(0), isa.splat(0)); TILE];
                for r in 0..TILE {
                    sums[r] = isa.product(isa.load(&totals[r]), isa.load(&self.one));
                }
                for (k, weight) in weights.iter().enumerate() {
                    let weight = isa.load(weight);
                    for r in 0..TILE {
                        sums[r] = isa.add(sums[r], isa.product(isa.splat(rows[r][k]), weight));
                    }
                }
                for r in 0..TILE {
                    totals[r] = isa.reduce(sums[r], &self.moduli);
                }
            }
            totals
        })
    }

    /// Subtracts multiples of rows from `target`, as far as each reaches. It sorts the terms.
    pub(crate) fn subtract_rows(&self, target: &mut [Tile], terms: &mut [(i32, &[Tile])]) {
        terms.sort_unstable_by_key(|term| std::cmp::Reverse(term.1.len()));
        dispatch!(self.kernel, |isa| {
            for terms in terms.chunks(self.run.min(32)) {
                let mut count = terms.len();
                for (at, tile) in target.iter_mut().enumerate().take(terms[0].1.len()) {
                    while terms[count - 1].1.len() <= at {
                        count -= 1;
                    }
                    *tile = self.subtract_run(isa, tile, terms[..count].iter().map(|(c, row)| (c, &row[at])));
                }
            }
        })
    }

    /// Applies the updates in order. No source of an update is its target.
    pub(crate) fn update_tiles(
        &self,
        updates: &[Update],
        sources: &[u8],
        coefficients: &[i32],
        tiles: &mut [Tile],
    ) {
        dispatch!(self.kernel, |isa| {
            for (index, update) in updates.iter().enumerate() {
                if let Some(ahead) = updates.get(index + 2) {
                    tiles[ahead.target as usize].iter().step_by(2).for_each(|lanes| isa.prefetch(lanes));
                }
                let panel: &[Tile; WINDOW] =
                    tiles[update.panel as usize..].first_chunk().expect("a window follows each panel");
                let (mut total, mut done) = (tiles[update.target as usize], update.start);
                while done < update.start + update.count {
                    let end = (update.start + update.count).min(done + self.run);
                    let gathered = sources[done..end].iter().map(|&source| &panel[usize::from(source)]);
                    total = self.subtract_run(isa, &total, coefficients[done..end].iter().zip(gathered));
                    done = end;
                }
                tiles[update.target as usize] = total;
            }
        })
    }
}
