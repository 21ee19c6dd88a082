//! Minors and Pfaffians.

use std::collections::BTreeMap;

use super::entries::{Entries, Entry, Likeness};
use super::matrix::Matrix;
use crate::format::read::expand::{Expander, Fraction, Sum};
use crate::format::read::fault::{Result, refuse};
use crate::format::read::limits::{binomial, check_entries};
use crate::poly::Monomial;

/// Something for each of some rising lists of indices.
type Table<T> = BTreeMap<Vec<usize>, T>;

impl Matrix {
    /// The nonzero minors of this size. The order, repeats and scales of rows and columns change them only in
    /// order, repeats and scales.
    pub fn minors(&self, size: usize, at: usize, expander: &mut Expander) -> Result<Entries> {
        let domain = &self.entries.require(Likeness::Set)?.domain;
        let (expander, mut minors) = (domain.enter(expander), Vec::new());
        if size == 0 {
            return refuse("the size of a minor must be at least 1");
        }
        if size <= self.rows.min(self.columns) {
            check_entries(binomial(self.rows, size).saturating_mul(binomial(self.columns, size)))?;
            let mut rows: Vec<usize> = (0..size).collect();
            loop {
                for minor in self.maximal_minors(&rows, expander)?.into_values() {
                    minors.push(Entry::new(minor, at, expander)?);
                }
                let Some(i) = (0..size).rfind(|&i| rows[i] + size < self.rows + i) else { break };
                let first = rows[i] + 1;
                rows.splice(i.., first..first + size - i);
            }
        }
        Ok(Entries::new(minors, domain.clone(), Likeness::Set))
    }

    pub fn determinant(&self, at: usize, expander: &mut Expander) -> Result<Entry> {
        self.entries.require(Likeness::List)?;
        if self.rows != self.columns {
            return refuse("this matrix is not square");
        }
        Ok(self.minors(self.rows, at, expander)?.iter().next().unwrap_or_else(|| Entry::zero(at)))
    }

    /// The nonzero minors on `rows`, by their columns. Those on the first k rows give those on the first
    /// k + 1 by Laplace expansion along the last, so that none is computed twice.
    fn maximal_minors(&self, rows: &[usize], expander: &mut Expander) -> Result<Table<Fraction>> {
        let mut minors = BTreeMap::from([(Vec::new(), Fraction::monomial(Monomial::one()))]);
        for &row in rows {
            let mut sums = Table::<Sum>::new();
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
            minors = totals(sums, expander)?;
        }
        Ok(minors)
    }

    /// The nonzero Pfaffians of this size. Those on 2k indices give those on 2k + 2 by expansion along a new first
    /// row.
    pub fn pfaffians(&self, size: usize, at: usize, expander: &mut Expander) -> Result<Entries> {
        if size == 0 || self.sum(&self.transposed(expander)?, false, expander)?.entries.nonzero() > 0 {
            return refuse("Pfaffians are read for a skew-symmetric matrix and a size from 1");
        }
        let mut pfaffians = Table::new();
        if size <= self.rows && size.is_multiple_of(2) {
            check_entries(binomial(self.rows, size))?;
            pfaffians.insert(Vec::new(), Fraction::monomial(Monomial::one()));
        }
        // Each later step needs a row above this one.
        for later in (0..size.min(self.rows) / 2).rev() {
            let mut sums = Table::<Sum>::new();
            for (indices, pfaffian) in pfaffians {
                for row in later..indices.first().copied().unwrap_or(self.rows) {
                    expander.budget.work(16 * self.columns as u64)?;
                    for column in
                        (row + 1..self.columns).filter(|&column| !self.get(row, column).poly.is_zero())
                    {
                        let Err(place) = indices.binary_search(&column) else { continue };
                        let key = [&[row], &indices[..place], &[column], &indices[place..]].concat();
                        expander.budget.memory(size_of_val(&key[..]) + 64)?;
                        let term = expander.mul(&pfaffian, &self.get(row, column).poly)?;
                        expander.add(sums.entry(key).or_default(), term, place % 2 == 1)?;
                    }
                }
            }
            pfaffians = totals(sums, expander)?;
        }
        let entries = pfaffians.into_values().map(|pfaffian| Entry::new(pfaffian, at, expander));
        Ok(Entries::new(entries.collect::<Result<_>>()?, self.entries.domain.clone(), Likeness::Set))
    }
}

/// The sums that are not zero.
fn totals(sums: Table<Sum>, expander: &mut Expander) -> Result<Table<Fraction>> {
    let mut totals = Table::new();
    for (indices, sum) in sums {
        let total = expander.total(sum)?;
        if !total.is_zero() {
            totals.insert(indices, total);
        }
    }
    Ok(totals)
}
