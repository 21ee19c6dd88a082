//! Determinants by Laplace's expansion, for small or sparse matrices.

use dashu_int::IBig;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::matrix::{GradedMatrix, Minor};
use crate::Result;
use crate::poly::{Monomial, RawPoly, TermOrder};
use crate::watch::Watch;

pub(super) fn determinants(
    matrix: &GradedMatrix,
    minors: &[Minor],
    watch: &dyn Watch,
) -> Result<Vec<RawPoly>> {
    minors.par_iter().map(|minor| determinant(matrix, minor, watch)).collect()
}

/// Row by row, with the minor of the rows so far for each set of columns on which it is not zero.
fn determinant(matrix: &GradedMatrix, minor: &Minor, watch: &dyn Watch) -> Result<RawPoly> {
    let mut partial = vec![(Vec::new(), RawPoly::one())];
    for &row in &minor.rows {
        let mut next = FxHashMap::<Vec<usize>, FxHashMap<Monomial, IBig>>::default();
        for (taken, poly) in &partial {
            watch.poll()?;
            for &column in minor.columns.iter().filter(|&&column| !matrix.columns[column][row].is_zero()) {
                let Err(place) = taken.binary_search(&column) else { continue };
                let sum = next.entry([&taken[..place], &[column], &taken[place..]].concat()).or_default();
                for (a, x) in matrix.columns[column][row].terms() {
                    let x = if (taken.len() - place) % 2 == 0 { x.clone() } else { -x };
                    for (b, y) in poly.terms() {
                        *sum.entry(a.mul(b)?).or_default() += &x * y;
                    }
                }
            }
        }
        let collect =
            |sum: FxHashMap<_, _>| RawPoly::new(Vec::from_iter(sum), TermOrder::GREVLEX, matrix.field);
        partial = next.into_iter().map(|(taken, sum)| (taken, collect(sum))).collect();
        partial.retain(|entry| !entry.1.is_zero());
    }
    Ok(partial.pop().map(|entry| entry.1).unwrap_or_default())
}
