//! Minors and Pfaffians of matrices of variables.

use super::subsets::subsets;
use super::{MAX_TERMS, check_size, monomial_count, polynomial, product, require, ring};
use crate::poly::RawPoly;
use crate::{Result, Ring};

/// The variables go row by row, through the whole matrix or the part above its diagonal.
#[derive(Clone, Copy)]
pub(crate) enum Matrix {
    Generic {
        rows: usize,
        columns: usize,
    },
    /// The diagonal has variables too.
    Symmetric(usize),
    Skew(usize),
}

/// A sign and some variables.
type Term = (i32, Vec<usize>);

impl Matrix {
    fn shape(self) -> (usize, usize) {
        match self {
            Self::Generic { rows, columns } => (rows, columns),
            Self::Symmetric(n) | Self::Skew(n) => (n, n),
        }
    }

    fn ring(self) -> Result<Ring> {
        ring(match self {
            Self::Generic { rows, columns } => rows.saturating_mul(columns),
            Self::Symmetric(n) => n.saturating_mul(n.saturating_add(1)) / 2,
            Self::Skew(n) => n.saturating_mul(n.saturating_sub(1)) / 2,
        })
    }

    /// A sign, which is 0 for the entry zero, and a variable.
    fn entry(self, row: usize, column: usize) -> (i32, usize) {
        let (low, high) = (row.min(column), row.max(column));
        match self {
            Self::Generic { columns, .. } => (1, row * columns + column),
            Self::Symmetric(n) => (1, low * n + high - low * (low + 1) / 2),
            Self::Skew(_) if row == column => (0, 0),
            Self::Skew(n) => (column.cmp(&row) as i32, low * n + high - (low + 1) * (low + 2) / 2),
        }
    }

    /// The expansion along `row`: each of `columns` in turn, with alternating signs, times what `rest` gives without it.
    fn expand(self, row: usize, columns: &[usize], rest: impl Fn(&[usize]) -> Vec<Term>) -> Vec<Term> {
        let mut terms = Vec::new();
        for (at, &column) in columns.iter().enumerate() {
            let (sign, variable) = self.entry(row, column);
            if sign != 0 {
                for (own, mut variables) in rest(&[&columns[..at], &columns[at + 1..]].concat()) {
                    variables.push(variable);
                    terms.push((if at % 2 == 0 { sign * own } else { -sign * own }, variables));
                }
            }
        }
        terms
    }

    fn minor(self, rows: &[usize], columns: &[usize]) -> Vec<Term> {
        let Some((&row, rows)) = rows.split_first() else { return vec![(1, Vec::new())] };
        self.expand(row, columns, |columns| self.minor(rows, columns))
    }

    fn pfaffian(self, indices: &[usize]) -> Vec<Term> {
        let Some((&row, columns)) = indices.split_first() else { return vec![(1, Vec::new())] };
        self.expand(row, columns, |rest| self.pfaffian(rest))
    }
}

fn sum(terms: Vec<Term>) -> Result<RawPoly> {
    polynomial(terms.into_iter().map(|(sign, variables)| Ok((product(variables)?, sign))))
}

/// The minors of this size, without those that are zero, or the transposes of others.
pub(crate) fn minors(size: usize, matrix: Matrix) -> Result<(Ring, Vec<RawPoly>)> {
    let (height, width) = matrix.shape();
    require((1..=height.min(width)).contains(&size), "the size of a minor is from 1 to that of the matrix")?;
    require(!matches!(matrix, Matrix::Skew(1)), "a skew matrix needs at least two rows")?;
    let ring = matrix.ring()?;
    let count = monomial_count(size, height - size).saturating_mul(monomial_count(size, width - size));
    check_size((1..=size).fold(count, usize::saturating_mul), MAX_TERMS, "terms")?;
    let mut minors = Vec::new();
    for rows in subsets(height, size) {
        for columns in subsets(width, size)
            .filter(|columns| matches!(matrix, Matrix::Generic { .. }) || rows <= *columns)
        {
            minors.extend(Some(sum(matrix.minor(&rows, &columns))?).filter(|minor| !minor.is_zero()));
        }
    }
    Ok((ring, minors))
}

/// The Pfaffians of the principal submatrices of this size in a skew `n` by `n` matrix.
pub(crate) fn pfaffians(size: usize, n: usize) -> Result<(Ring, Vec<RawPoly>)> {
    let is_valid = size.is_multiple_of(2) && (2..=n).contains(&size);
    require(is_valid, "the size of a Pfaffian is even, and from 2 to that of the matrix")?;
    let (matrix, count) = (Matrix::Skew(n), monomial_count(size, n - size));
    let ring = matrix.ring()?;
    check_size((1..size).step_by(2).fold(count, usize::saturating_mul), MAX_TERMS, "terms")?;
    Ok((ring, subsets(n, size).map(|indices| sum(matrix.pfaffian(&indices))).collect::<Result<_>>()?))
}
