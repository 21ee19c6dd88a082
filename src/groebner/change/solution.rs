//! The linear system of one degree, modulo the learning prime.

use bytemuck::cast_slice_mut;

use super::operator::{Candidate, Operators};
use crate::Result;
use crate::arith::{Echelon, LANES, LaneField, Lanes};
use crate::run::{Runner, wire_fields};

/// What gives the vectors of the candidates.
pub(super) struct Known<'a> {
    pub(super) operators: &'a Operators,
    pub(super) field: &'a LaneField,
    pub(super) constants: &'a [Lanes],
    /// The vectors of the new standard monomials of the degree below.
    pub(super) parents: &'a [Vec<Lanes>],
    pub(super) runner: &'a Runner,
}

pub(super) struct Solution {
    /// The candidates that are standard monomials, rising, and their vectors.
    pub(super) columns: Vec<usize>,
    pub(super) vectors: Vec<Vec<i32>>,
    /// For each other candidate, the coefficients of those in its element.
    pub(super) relations: Vec<Vec<(u32, i32)>>,
    /// Whether the vectors are mostly zero.
    pub(super) is_sparse: bool,
}

wire_fields!(Solution: columns, vectors, relations, is_sparse);

impl Known<'_> {
    /// There is none unless the vectors span all `dimension` dimensions of R/I.
    pub(super) fn solve(&self, candidates: &[Candidate], dimension: usize) -> Result<Option<Solution>> {
        let Self { operators, field, constants, parents, runner } = *self;
        // One equation for each old standard monomial, and one column for each candidate.
        let mut echelon = Echelon::new(field, candidates.len(), runner);
        let width = echelon.stride() * LANES;
        let mut equations = vec![Lanes::ZERO; dimension * echelon.stride()];
        let entries: &mut [i32] = cast_slice_mut(&mut equations);
        let mut filled = 0;
        operators.apply(field, constants, parents, candidates, runner, |column, vector| {
            for (row, value) in vector.iter().enumerate().filter(|entry| entry.1.0[0] != 0) {
                entries[row * width + column] = value.0[0];
                filled += 1;
            }
        })?;
        if echelon.extend(equations)?.len() < dimension {
            return Ok(None);
        }
        let mut rows: Vec<usize> = (0..dimension).collect();
        rows.sort_unstable_by_key(|&row| echelon.pivots()[row]);
        let columns: Vec<usize> = rows.iter().map(|&row| echelon.pivots()[row]).collect();
        // A candidate without a pivot is a leading monomial, and its column holds its relation.
        let mut relations = vec![Vec::new(); candidates.len()];
        for (&row, standard) in rows.iter().zip(0u32..) {
            let entries = relations.iter_mut().zip(echelon.row(row));
            entries
                .filter(|entry| *entry.1 != 0)
                .for_each(|(relation, &entry)| relation.push((standard, -entry)));
        }
        let kept: Vec<Candidate> = columns.iter().map(|&column| candidates[column]).collect();
        let vectors = operators.vectors(field, constants, parents, &kept, runner)?;
        let vectors = vectors.iter().map(|vector| vector.iter().map(|value| value.0[0]).collect()).collect();
        Ok(Some(Solution {
            columns,
            vectors,
            relations,
            is_sparse: 8 * filled < dimension * candidates.len(),
        }))
    }
}
