//! The independent blocks of a matrix. Any finer grading of the ideal shows up here, without being known.

use super::symbolic::Row;
use crate::arith::{Combinations, Subtrahend};
use crate::poly::Partition;

/// The columns of each row that are tried first.
const SAMPLE: usize = 48;

/// Rows that share no column with the rest of the matrix, on columns numbered from 0.
#[derive(Default)]
pub(super) struct Block {
    /// The matrix's column for each of the block's.
    pub(super) columns: Vec<u32>,
    pub(super) reducers: Vec<Option<Row>>,
    pub(super) rows: Vec<Row>,
}

pub(super) fn split(reducers: Vec<Option<Row>>, rows: Vec<Row>) -> Vec<Block> {
    let mut parts = Partition::new(reducers.len());
    // Every column is reached from a row, so the matrix is one block once the rows are joined. A sample mostly shows that.
    for row in &rows {
        let stride = row.columns.len().div_ceil(SAMPLE);
        row.columns
            .iter()
            .step_by(stride)
            .for_each(|&column| parts.join(row.columns[0] as usize, column as usize));
    }
    if !are_joined(&rows, &mut parts) {
        rows.iter().chain(reducers.iter().flatten()).for_each(|row| parts.join_all(&row.columns));
    }
    if are_joined(&rows, &mut parts) {
        return vec![Block { columns: (0..reducers.len() as u32).collect(), reducers, rows }];
    }
    // For each column, its block and its place there. A part is named by its first column.
    let (mut blocks, mut places) = (Vec::<Block>::new(), Vec::<(usize, u32)>::new());
    for column in 0..reducers.len() {
        let block = places.get(parts.part(column)).map_or(blocks.len(), |place| place.0);
        blocks.resize_with(blocks.len().max(block + 1), Block::default);
        places.push((block, blocks[block].columns.len() as u32));
        blocks[block].columns.push(column as u32);
    }
    let renumber = |mut row: Row| {
        row.columns.iter_mut().for_each(|column| *column = places[*column as usize].1);
        row
    };
    for (reducer, place) in reducers.into_iter().zip(&places) {
        blocks[place.0].reducers.push(reducer.map(renumber));
    }
    for row in rows {
        blocks[places[row.columns[0] as usize].0].rows.push(renumber(row));
    }
    blocks
}

fn are_joined(rows: &[Row], parts: &mut Partition) -> bool {
    rows.windows(2)
        .all(|pair| parts.part(pair[0].columns[0] as usize) == parts.part(pair[1].columns[0] as usize))
}

impl Block {
    /// The updates that reduce a dense row. Afterwards a reducer's column holds its multiplier, and the other columns
    /// hold the remainder. The coefficients for a key are those after the first of that polynomial.
    pub(super) fn reduction<'a>(&'a self) -> Combinations {
        let source =
            |row: &'a Row| Subtrahend { index: row.columns[0], targets: &row.columns[1..], key: row.poly };
        Combinations::new(&Vec::from_iter(self.reducers.iter().flatten().map(source)), self.columns.len())
    }
}
