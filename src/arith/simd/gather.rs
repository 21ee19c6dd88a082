//! The product of a sparse row with a dense table, modulo one prime.

use super::{LaneField, Lanes, TILE};

/// A row whose term `i` lies in the column `columns[places[i]]`.
#[derive(Clone, Copy)]
pub(crate) struct SparseRow<'a> {
    pub(crate) coefficients: &'a [i32],
    pub(crate) places: &'a [u32],
    pub(crate) columns: &'a [u32],
}

impl LaneField {
    /// `start` less the sum of each coefficient of `row` times the tile of its column.
    pub(crate) fn subtract_gathered(
        &self,
        start: &[Lanes; TILE],
        row: SparseRow,
        tiles: &[[Lanes; TILE]],
    ) -> [Lanes; TILE] {
        let tile = |&place: &u32| &tiles[row.columns[place as usize] as usize];
        dispatch!(self.kernel, |isa| self.subtract_terms(isa, start, row.coefficients, row.places, tile))
    }
}
