//! Matrices of polynomials.

use super::domain::Domain;
use super::entries::{Entries, Entry, Likeness};
use crate::format::read::expand::{Expander, Sum};
use crate::format::read::fault::{Result, refuse};
use crate::format::read::limits::check_entries;

/// At least one row and one column, stored row by row. Cloning is cheap.
#[derive(Clone)]
pub(in crate::format::read::script) struct Matrix {
    pub rows: usize,
    pub columns: usize,
    pub entries: Entries,
}

fn count((rows, columns): (usize, usize)) -> Result<usize> {
    if rows == 0 || columns == 0 {
        return refuse("a matrix needs a row and a column");
    }
    check_entries(rows.saturating_mul(columns))?;
    Ok(rows * columns)
}

fn misfit<T>() -> Result<T> {
    refuse("the sizes of these matrices do not fit")
}

impl Matrix {
    pub fn build(
        (rows, columns): (usize, usize),
        domain: &Domain,
        expander: &mut Expander,
        mut entry: impl FnMut(&mut Expander, usize, usize) -> Result<Entry>,
    ) -> Result<Self> {
        let (count, expander) = (count((rows, columns))?, domain.enter(expander));
        expander.budget.memory(count * size_of::<Entry>())?;
        let entries = (0..count).map(|i| entry(expander, i / columns, i % columns)).collect::<Result<_>>()?;
        Ok(Self { rows, columns, entries: Entries::new(entries, domain.clone(), Likeness::List) })
    }

    /// The generators of an ideal as one row.
    pub fn row(generators: &Entries, at: usize, expander: &mut Expander) -> Result<Self> {
        let entries = match generators.len() {
            0 => generators.at_most(Likeness::Set).padded(1, at, expander)?,
            _ => generators.clone(),
        };
        Ok(Self { rows: 1, columns: entries.len(), entries })
    }

    /// The matrix with `entries` row by row, and zeros after them.
    pub fn filled(
        shape: (usize, usize),
        entries: &Entries,
        at: usize,
        expander: &mut Expander,
    ) -> Result<Self> {
        let ((rows, columns), count) = (shape, count(shape)?);
        if entries.require(Likeness::List)?.len() > count {
            return refuse(format!("{} entries do not fit a {rows} by {columns} matrix", entries.len()));
        }
        Ok(Self { rows, columns, entries: entries.padded(count, at, expander)? })
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    pub fn get(&self, row: usize, column: usize) -> Entry {
        self.entries.get(row * self.columns + column)
    }

    /// Where the entry with these indices, from 0, is stored.
    pub fn position(&self, row: usize, column: usize) -> Result<usize> {
        self.entries.require(Likeness::List)?;
        if row >= self.rows || column >= self.columns {
            return refuse(format!("this entry is outside the {} by {} matrix", self.rows, self.columns));
        }
        Ok(row * self.columns + column)
    }

    pub fn with_entries(&self, entries: Entries) -> Self {
        Self { entries, ..*self }
    }

    fn at_most(self, likeness: Likeness) -> Self {
        self.with_entries(self.entries.at_most(likeness))
    }

    pub fn transposed(&self, expander: &mut Expander) -> Result<Self> {
        if self.rows == 1 || self.columns == 1 {
            return Ok(Self { rows: self.columns, columns: self.rows, entries: self.entries.clone() });
        }
        let shape = (self.columns, self.rows);
        Ok(Self::build(shape, &self.entries.domain, expander, |_, i, j| Ok(self.get(j, i)))?
            .at_most(self.entries.likeness))
    }

    /// The matrix of the rows with these indices.
    pub fn rows_at(&self, rows: &[usize], expander: &mut Expander) -> Result<Self> {
        let entry = |_: &mut _, i: usize, j| Ok(self.entries.get(self.position(rows[i], j)?));
        Self::build((rows.len(), self.columns), &self.entries.domain, expander, entry)
    }

    /// Both in one domain, if their entries are known one by one.
    fn with(&self, other: &Self, expander: &mut Expander) -> Result<(Self, Self)> {
        let (a, b) =
            self.entries.require(Likeness::List)?.with(other.entries.require(Likeness::List)?, expander)?;
        Ok((self.with_entries(a), other.with_entries(b)))
    }

    /// This matrix above the other.
    pub fn above(&self, other: &Self, expander: &mut Expander) -> Result<Self> {
        if self.columns != other.columns {
            return misfit();
        }
        // A single column is a list of generators, whose order may be open.
        let (a, b) =
            if self.columns == 1 { (self.clone(), other.clone()) } else { self.with(other, expander)? };
        Ok(Self { rows: a.rows + b.rows, columns: a.columns, entries: a.entries.join(&b.entries, expander)? })
    }

    pub fn beside(&self, other: &Self, expander: &mut Expander) -> Result<Self> {
        self.transposed(expander)?.above(&other.transposed(expander)?, expander)?.transposed(expander)
    }

    pub fn sum(&self, other: &Self, subtract: bool, expander: &mut Expander) -> Result<Self> {
        let (a, b) = self.with(other, expander)?;
        if a.shape() != b.shape() {
            return misfit();
        }
        Self::build(a.shape(), &a.entries.domain, expander, |expander, i, j| {
            let (left, right) = (a.get(i, j), b.get(i, j));
            Entry::new(expander.sum(&left.poly, &right.poly, subtract)?, left.at, expander)
        })
    }

    pub fn product(&self, other: &Self, at: usize, expander: &mut Expander) -> Result<Self> {
        let (a, b) = self.with(other, expander)?;
        if a.columns != b.rows {
            return misfit();
        }
        Self::build((a.rows, b.columns), &a.entries.domain, expander, |expander, i, j| {
            let mut sum = Sum::default();
            for k in 0..a.columns {
                let term = expander.mul(&a.get(i, k).poly, &b.get(k, j).poly)?;
                expander.add(&mut sum, term, false)?;
            }
            Entry::new(expander.total(sum)?, at, expander)
        })
    }

    /// The partial derivatives, with a row for each generator.
    pub fn jacobian(generators: &Entries, at: usize, expander: &mut Expander) -> Result<Self> {
        let row = Self::row(generators, at, expander)?.entries;
        // A system may replace all generators by 1 when it finds a constant among them.
        let has_unit = row.iter().any(|entry| entry.poly.is_constant() && !entry.poly.is_zero());
        row.at_most(if has_unit && row.likeness < Likeness::List { Likeness::Ideal } else { Likeness::List })
            .require(Likeness::Set)?;
        let shape = (row.len(), row.domain.ring()?.ring.len());
        let entry = |expander: &mut Expander, i, j| {
            Entry::new(expander.derivative(&row.get(i).poly, j)?, at, expander)
        };
        Ok(Self::build(shape, &row.domain, expander, entry)?.at_most(row.likeness))
    }
}
