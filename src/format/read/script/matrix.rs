//! Matrices of polynomials and their minors.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::super::expand::{Expander, Fraction, Sum};
use super::super::limits::{MAX_ENTRIES, check_entries};
use super::refuse;
use super::value::{Entry, Value};
use crate::Result;
use crate::poly::Monomial;

/// At least one row and one column, stored row by row.
#[derive(Clone)]
pub(super) struct Matrix {
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) entries: Vec<Entry>,
}

impl From<Matrix> for Value {
    fn from(matrix: Matrix) -> Self {
        Self::Matrix(Rc::new(matrix))
    }
}

impl Matrix {
    pub(super) fn build(
        (rows, columns): (usize, usize),
        expander: &mut Expander,
        mut entry: impl FnMut(&mut Expander, usize, usize) -> Result<Entry>,
    ) -> Result<Self> {
        if rows == 0 || columns == 0 {
            return refuse("a matrix needs a row and a column");
        }
        check_entries(rows.saturating_mul(columns))?;
        expander.budget.memory(rows * columns * size_of::<Entry>())?;
        let entries = (0..rows * columns).map(|i| entry(expander, i / columns, i % columns));
        Ok(Self { rows, columns, entries: entries.collect::<Result<_>>()? })
    }

    pub(super) fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    pub(super) fn get(&self, row: usize, column: usize) -> &Entry {
        &self.entries[row * self.columns + column]
    }

    /// Where the entry with these indices is stored. The indices count from `first`.
    pub(super) fn position(&self, indices: &Value, first: usize) -> Result<usize> {
        let [row, column] = &indices.spread()[..] else { return indices.mismatch("a row and a column") };
        let (row, column) = (row.natural()?.wrapping_sub(first), column.natural()?.wrapping_sub(first));
        if row >= self.rows || column >= self.columns {
            return refuse(format!("this entry is outside the {} by {} matrix", self.rows, self.columns));
        }
        Ok(row * self.columns + column)
    }

    pub(super) fn transposed(&self) -> Self {
        let entries = (0..self.entries.len()).map(|i| self.get(i % self.rows, i / self.rows).clone());
        Self { rows: self.columns, columns: self.rows, entries: entries.collect() }
    }

    pub(super) fn product(&self, other: &Self, expander: &mut Expander, at: usize) -> Result<Self> {
        if self.columns != other.rows {
            return refuse("the sizes of these matrices do not fit");
        }
        Self::build((self.rows, other.columns), expander, |expander, i, j| {
            let mut sum = Sum::default();
            for k in 0..self.columns {
                let term = expander.mul(&self.get(i, k).poly, &other.get(k, j).poly)?;
                expander.add(&mut sum, term, false)?;
            }
            let total = expander.total(sum)?;
            Entry::new(total, at, expander)
        })
    }

    /// The nonzero minors of this size.
    pub(super) fn minors(&self, size: usize, expander: &mut Expander, at: usize) -> Result<Vec<Entry>> {
        let mut minors = Vec::new();
        if size == 0 {
            return refuse("the size of a minor must be at least 1");
        }
        if size > self.rows.min(self.columns) {
            return Ok(minors);
        }
        check_entries(binomial(self.rows, size).saturating_mul(binomial(self.columns, size)))?;
        let mut rows: Vec<usize> = (0..size).collect();
        loop {
            for minor in self.maximal_minors(&rows, expander)?.into_values() {
                minors.push(Entry::new(minor, at, expander)?);
            }
            let Some(i) = (0..size).rfind(|&i| rows[i] + size < self.rows + i) else { return Ok(minors) };
            let first = rows[i] + 1;
            rows.splice(i.., first..first + size - i);
        }
    }

    /// The nonzero minors on `rows`, by their columns. Those on the first k rows give those on the first
    /// k + 1 by Laplace expansion along the last, so that none is computed twice.
    fn maximal_minors(
        &self,
        rows: &[usize],
        expander: &mut Expander,
    ) -> Result<BTreeMap<Vec<usize>, Fraction>> {
        let mut minors = BTreeMap::from([(Vec::new(), Fraction::monomial(Monomial::one()))]);
        for &row in rows {
            let mut sums = BTreeMap::<Vec<usize>, Sum>::new();
            for (columns, minor) in std::mem::take(&mut minors) {
                expander.budget.work(16 * self.columns as u64)?;
                for column in (0..self.columns).filter(|&column| !self.get(row, column).poly.is_zero()) {
                    let Err(place) = columns.binary_search(&column) else { continue };
                    let key = [&columns[..place], &[column], &columns[place..]].concat();
                    expander.budget.memory(size_of_val(&key[..]) + 64)?;
                    expander.budget.work(512)?;
                    let term = expander.mul(&minor, &self.get(row, column).poly)?;
                    expander.add(sums.entry(key).or_default(), term, (columns.len() - place) % 2 == 1)?;
                }
            }
            for (columns, sum) in sums {
                let minor = expander.total(sum)?;
                if !minor.is_zero() {
                    minors.insert(columns, minor);
                }
            }
        }
        Ok(minors)
    }
}

impl Entry {
    pub(super) fn new(poly: Fraction, at: usize, expander: &mut Expander) -> Result<Self> {
        expander.hold(&poly)?;
        Ok(Self { poly: Rc::new(poly), at })
    }
}

/// The binomial coefficient for `k <= n`, or some number above `MAX_ENTRIES` if it is above that.
pub(super) fn binomial(n: usize, k: usize) -> usize {
    (0..k.min(n - k)).fold(1, |value, i| if value > MAX_ENTRIES { value } else { value * (n - i) / (i + 1) })
}
