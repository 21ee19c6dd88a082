//! Clever decompositions of the projection from a line (Kurmann, section 4).

use super::{Point, Projection};
use crate::{Error, Ideal, Result};

impl Ideal {
    /// Tests whether the scheme is the intersection of its cones with the two vertices. The line through them has to
    /// miss it.
    ///
    /// If so, returns the table whose entry `[l][k]` is K_l + K'_k. Here K is the chain at `second` after projecting
    /// from `first`, and K' is the chain the other way round. Over a point of that entry's scheme, the projection from
    /// the line has a fibre of length at least (l + 1)(k + 1).
    pub fn clever_decomposition(&self, first: &Point, second: &Point) -> Result<Option<Vec<Vec<Self>>>> {
        let series = self.hilbert_series()?;
        let (forward, backward) = ([first.clone(), second.clone()], [second.clone(), first.clone()]);
        let projection = Projection::new(self.ring(), &forward)?;
        let line = projection.pull_back(&self.irrelevant(projection.target()))?;
        if self.sum(&line)?.hilbert_series()?.dimension() >= 0 {
            return Err(Error::Input("the line through the two centres meets the scheme".into()));
        }
        let cone = |vertex: &[Point]| Projection::new(self.ring(), vertex)?.pull_back(&self.project(vertex)?);
        // The sum lies in this ideal, so they have the same saturation if they have the same Hilbert polynomial.
        if !cone(&forward[..1])?.sum(&cone(&forward[1..])?)?.hilbert_series()?.same_polynomial(series) {
            return Ok(None);
        }
        let (rows, columns) =
            (self.partial_elimination_ideals(&forward)?, self.partial_elimination_ideals(&backward)?);
        rows.ideals
            .iter()
            .map(|row| columns.ideals.iter().map(|column| row.sum(column)).collect())
            .collect::<Result<_>>()
            .map(Some)
    }
}
