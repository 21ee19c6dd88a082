//! Row reduction over a finite field, one row at a time.

use crate::poly::Galois;

/// Rows in echelon form, with their pivots among the first `width` columns. Later columns are carried along.
pub(crate) struct Span<'a> {
    field: &'a Galois,
    width: usize,
    /// Each row has a 1 at its pivot, and zeros before it and at the pivots of earlier rows.
    rows: Vec<(usize, Vec<u32>)>,
}

impl<'a> Span<'a> {
    pub(crate) fn new(field: &'a Galois, width: usize) -> Self {
        Self { field, width, rows: Vec::new() }
    }

    pub(crate) fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Adds a row that is no shorter than the others. If it depends on them, returns what is left in the later columns.
    pub(crate) fn push(&mut self, mut row: Vec<u32>) -> Option<Vec<u32>> {
        clear(&mut row, &self.rows, self.field);
        let Some(pivot) = row[..self.width].iter().position(|&entry| entry != 0) else {
            return Some(row.split_off(self.width));
        };
        let mut scaled = vec![0; row.len()];
        self.field.add_multiple(&mut scaled, self.field.inverse(row[pivot]), &row);
        self.rows.push((pivot, scaled));
        None
    }

    /// Each pivot with its row in the reduced form, for rows of one length.
    pub(super) fn reduced(mut self) -> Vec<(usize, Vec<u32>)> {
        for at in (1..self.rows.len()).rev() {
            let (earlier, later) = self.rows.split_at_mut(at);
            clear(&mut earlier[at - 1].1, later, self.field);
        }
        self.rows
    }
}

fn clear(row: &mut [u32], by: &[(usize, Vec<u32>)], field: &Galois) {
    for (pivot, other) in by {
        if row[*pivot] != 0 {
            let factor = field.neg(row[*pivot]);
            field.add_multiple(&mut row[*pivot..], factor, &other[*pivot..]);
        }
    }
}
