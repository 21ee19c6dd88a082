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

    /// Subtracts from each tile in turn the multiples of earlier ones. Its terms in `sources` and `coefficients` stop at its
    /// entry of `ends`, and a tile with terms begins as zero. A term costs little if its tile is zero.
    pub(crate) fn substitute_forwards(
        &self,
        tiles: &mut [[Lanes; TILE]],
        ends: &[u32],
        sources: &[u32],
        coefficients: &[i32],
    ) {
        let (mut is_nonzero, mut start) = (Vec::<bool>::with_capacity(ends.len()), 0);
        let (mut own, mut theirs) = (Vec::new(), Vec::new());
        dispatch!(self.kernel, |isa| {
            for (at, &end) in ends.iter().enumerate() {
                let (terms, mut count) = (start..end as usize, 0);
                if own.len() < terms.len() {
                    (own, theirs) = (vec![0; terms.len()], vec![0; terms.len()]);
                }
                for (&source, &coefficient) in sources[terms.clone()].iter().zip(&coefficients[terms]) {
                    (own[count], theirs[count]) = (coefficient, source);
                    count += usize::from(is_nonzero[source as usize]);
                }
                if count > 0 {
                    let tile = |&source: &u32| &tiles[source as usize];
                    tiles[at] = self.subtract_terms(isa, &tiles[at], &own, &theirs[..count], tile);
                }
                let is_set = count > 0 || start == end as usize;
                is_nonzero.push(is_set && Lanes::union(&tiles[at]) != Lanes::ZERO);
                start = end as usize;
            }
        })
    }
}
