//! Exact row reduction of small matrices.

use dashu_ratio::RBig;

use crate::poly::Field;

/// Rows in reduced echelon form, with each pivot taken from the last column that is left.
#[derive(Clone, Debug)]
pub(super) struct Rows {
    field: Field,
    /// Each row with its pivot.
    pub(super) rows: Vec<(usize, Vec<RBig>)>,
}

impl Rows {
    pub(super) fn new(field: Field) -> Self {
        Self { field, rows: Vec::new() }
    }

    /// Adds a row of field elements, unless it depends on the others. Returns whether it did.
    pub(super) fn push(&mut self, mut row: Vec<RBig>) -> bool {
        let field = self.field;
        let clear = |row: &mut [RBig], pivot: usize, by: &[RBig]| {
            let factor = row[pivot].clone();
            if !factor.is_zero() {
                row.iter_mut().zip(by).for_each(|(entry, by)| *entry = field.element(&*entry - &factor * by));
            }
        };
        self.rows.iter().for_each(|(pivot, by)| clear(&mut row, *pivot, by));
        let Some(pivot) = row.iter().rposition(|entry| !entry.is_zero()) else { return false };
        let lead = row[pivot].clone();
        row.iter_mut().for_each(|entry| *entry = field.element(&*entry / &lead));
        self.rows.iter_mut().for_each(|(_, other)| clear(other, pivot, &row));
        self.rows.push((pivot, row));
        true
    }

    /// A basis of the vectors that every row annihilates: for each column without a pivot, the terms of the vector
    /// that is 1 there, that term first.
    pub(super) fn kernel(&self, columns: usize) -> Vec<Vec<(usize, RBig)>> {
        let mut rows: Vec<_> = self.rows.iter().collect();
        rows.sort_by_key(|row| row.0);
        let vector = |column: usize| {
            let others = rows.iter().map(|(pivot, row)| (*pivot, self.field.element(-&row[column])));
            [(column, RBig::ONE)].into_iter().chain(others.filter(|term| !term.1.is_zero())).collect()
        };
        (0..columns).filter(|&column| rows.iter().all(|row| row.0 != column)).map(vector).collect()
    }
}
