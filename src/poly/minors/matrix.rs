//! Graded matrices and their square submatrices.

use crate::poly::{Field, RawPoly};

/// A matrix whose entries have the degree of their column less that of their row.
#[derive(Clone)]
pub(crate) struct GradedMatrix {
    pub(crate) variables: usize,
    pub(crate) field: Field,
    pub(crate) row_degrees: Vec<u64>,
    pub(crate) column_degrees: Vec<u64>,
    pub(crate) columns: Vec<Vec<RawPoly>>,
}

/// A square submatrix, by its rising rows and columns.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Minor {
    pub(crate) rows: Vec<usize>,
    pub(crate) columns: Vec<usize>,
}

impl GradedMatrix {
    pub(crate) fn height(&self) -> usize {
        self.row_degrees.len()
    }

    pub(crate) fn width(&self) -> usize {
        self.columns.len()
    }

    /// The degree of a determinant. Where the rows' degrees exceed the columns', it is zero.
    pub(super) fn degree(&self, minor: &Minor) -> u64 {
        let sum = |indices: &[usize], degrees: &[u64]| indices.iter().map(|&at| degrees[at]).sum::<u64>();
        sum(&minor.columns, &self.column_degrees).saturating_sub(sum(&minor.rows, &self.row_degrees))
    }
}
