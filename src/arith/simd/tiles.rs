//! The kernels for tables modulo one prime, whose rows are cut into tiles.

use super::{Isa, LANES, LaneField, Lanes, TILE};

/// Neighbouring entries of one row.
pub(crate) type Tile = [Lanes; TILE];

/// The entries of a tile.
pub(crate) const TILE_WIDTH: usize = TILE * LANES;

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
    pub(crate) fn fold_tiles(&self, scale: i32, start: &Tile, coefficients: &[i32], tiles: &[Tile]) -> Tile {
        let count = coefficients.len().min(tiles.len());
        dispatch!(self.kernel, |isa| {
            let (mut total, mut scale, mut done) = (*start, isa.splat(scale), 0);
            loop {
                let end = count.min(done + self.run);
                let terms = coefficients[done..end].iter().zip(&tiles[done..end]);
                total = self.subtract_scaled_run(isa, scale, &total, terms);
                if end == count {
                    break total;
                }
                (scale, done) = (isa.load(&self.one), end);
            }
        })
    }

    /// The negative of the sum of `down[i] * across[j] * tiles[i][j]`, for small integer weights.
    pub(crate) fn combination_of_tiles(&self, across: &[i32], down: &[i32], tiles: &[Tile]) -> i32 {
        let sums: [i32; TILE_WIDTH] = bytemuck::cast(self.fold_tiles(0, &[Lanes::ZERO; TILE], down, tiles));
        self.mul(self.combination(across, &sums.map(Lanes::splat)), self.radix).0[0]
    }

    /// The products of the entries in the same places.
    pub(crate) fn mul_tiles(&self, a: &Tile, b: &Tile) -> Tile {
        dispatch!(self.kernel, |isa| {
            let mut out = [Lanes::ZERO; TILE];
            for r in 0..TILE {
                out[r] = isa.reduce(isa.product(isa.load(&a[r]), isa.load(&b[r])), self);
            }
            out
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
