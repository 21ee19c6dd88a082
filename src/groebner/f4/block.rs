//! The independent blocks of a matrix. Any finer grading of the ideal shows up here, without being known.

use super::store::Store;
use super::symbolic::{Row, renumber};
use crate::arith::{Combinations, SparseRow, Subtrahend};
use crate::poly::Partition;

/// The columns of each row that are tried first.
const SAMPLE: usize = 48;

/// Where the terms of rows are found.
#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub(super) store: &'a Store,
    pub(super) shifts: &'a [Vec<u32>],
}

impl<'a> Terms<'a> {
    /// The terms after the first.
    pub(super) fn tail(self, row: &Row) -> SparseRow<'a> {
        let (poly, columns) = (self.store.poly(row.poly), &self.shifts[row.shift as usize]);
        SparseRow { coefficients: &poly.coefficients[1..], places: &poly.places, columns }
    }

    /// The column of each term, rising.
    pub(super) fn columns(self, row: &Row) -> impl Iterator<Item = u32> + Clone + Sync + use<'a> {
        self.columns_after(Some(row.lead), row, 0)
    }

    /// `lead`, and then the columns of the tail, all moved by `offset`.
    fn columns_after(
        self,
        lead: Option<u32>,
        row: &Row,
        offset: u32,
    ) -> impl Iterator<Item = u32> + Clone + Sync + use<'a> {
        let SparseRow { places, columns, .. } = self.tail(row);
        lead.into_iter().chain(places.iter().map(|&place| columns[place as usize])).map(move |c| c + offset)
    }

    pub(super) fn coefficients(self, row: &Row) -> &'a [i32] {
        &self.store.poly(row.poly).coefficients
    }

    pub(super) fn count<'r>(self, rows: impl IntoIterator<Item = &'r Row>) -> usize {
        rows.into_iter().map(|row| self.coefficients(row).len()).sum()
    }
}

/// Rows that share no column with the rest of the matrix, on columns numbered from 0.
#[derive(Default)]
pub(super) struct Block {
    /// The matrix's column for each of the block's.
    pub(super) columns: Vec<u32>,
    pub(super) reducers: Vec<Option<Row>>,
    pub(super) rows: Vec<Row>,
    /// The columns without a reducer.
    pub(super) free: Vec<u32>,
}

/// Afterwards `shifts` give each column's number in its block.
pub(super) fn split(
    store: &Store,
    shifts: &mut [Vec<u32>],
    reducers: Vec<Option<Row>>,
    rows: Vec<Row>,
) -> Vec<Block> {
    let (terms, mut parts) = (Terms { store, shifts }, Partition::new(reducers.len()));
    // Every column is reached from a row, so the matrix is one block once the rows are joined. A sample mostly shows that.
    for row in &rows {
        let SparseRow { places, columns, .. } = terms.tail(row);
        for &place in places.iter().step_by(places.len() / SAMPLE + 1) {
            parts.join(row.lead as usize, columns[place as usize] as usize);
        }
    }
    if !are_joined(&rows, &mut parts) {
        let mut columns = Vec::new();
        for row in rows.iter().chain(reducers.iter().flatten()) {
            columns.clear();
            columns.extend(terms.columns(row));
            parts.join_all(&columns);
        }
    }
    if are_joined(&rows, &mut parts) {
        return vec![Block::whole(reducers, rows)];
    }
    // For each column, its block and its place there. A part is named by its first column.
    let (mut blocks, mut places) = (Vec::<Block>::new(), Vec::<(usize, u32)>::new());
    for column in 0..reducers.len() {
        let block = places.get(parts.part(column)).map_or(blocks.len(), |place| place.0);
        blocks.resize_with(blocks.len().max(block + 1), Block::default);
        places.push((block, blocks[block].columns.len() as u32));
        blocks[block].columns.push(column as u32);
    }
    renumber(shifts, |column| places.get(column).map(|place| place.1));
    for (reducer, &(block, lead)) in reducers.into_iter().zip(&places) {
        blocks[block].free.extend(reducer.is_none().then_some(lead));
        blocks[block].reducers.push(reducer.map(|row| Row { lead, ..row }));
    }
    for row in rows {
        let (block, lead) = places[row.lead as usize];
        blocks[block].rows.push(Row { lead, ..row });
    }
    blocks
}

fn are_joined(rows: &[Row], parts: &mut Partition) -> bool {
    rows.windows(2).all(|pair| parts.part(pair[0].lead as usize) == parts.part(pair[1].lead as usize))
}

impl Block {
    pub(super) fn whole(reducers: Vec<Option<Row>>, rows: Vec<Row>) -> Self {
        let free = (0..).zip(&reducers).filter(|entry| entry.1.is_none()).map(|entry| entry.0).collect();
        Self { columns: (0..reducers.len() as u32).collect(), reducers, rows, free }
    }

    /// The updates that reduce a dense row. Afterwards a reducer's column holds its multiplier, and the other columns
    /// hold the remainder. The coefficients for a key are those after the first of that polynomial.
    ///
    /// The columns come after one value for each of `rows`, whose multiple is subtracted first. The key of such a row
    /// is the complement of its polynomial's number, and stands for all coefficients.
    pub(super) fn reduction(&self, terms: Terms, rows: &[Row]) -> Combinations {
        let offset = rows.len() as u32;
        let rows = rows.iter().zip(0..).map(|(row, index)| Subtrahend {
            index,
            targets: terms.columns_after(Some(row.lead), row, offset),
            key: !row.poly,
        });
        let reducers = self.reducers.iter().flatten().map(|row| Subtrahend {
            index: offset + row.lead,
            targets: terms.columns_after(None, row, offset),
            key: row.poly,
        });
        Combinations::new(&Vec::from_iter(rows.chain(reducers)), offset as usize + self.columns.len())
    }
}
