//! The independent blocks of a matrix. Any finer grading of the ideal shows up here, without being known.

use rayon::prelude::*;

use super::store::Store;
use super::symbolic::Row;
use crate::arith::Combinations;
use crate::poly::Partition;

/// A run of this many reducers keeps its multipliers in the first-level cache while they are applied.
const PANEL: usize = 220;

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
    rows.iter().chain(reducers.iter().flatten()).for_each(|row| parts.join_all(&row.columns));
    if (0..reducers.len()).all(|column| parts.part(column) == 0) {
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

impl Block {
    /// The updates that reduce a dense row. Afterwards a reducer's column holds its multiplier, and the other columns
    /// hold the remainder.
    pub(super) fn reduction(&self, store: &Store) -> Combinations {
        let reducers: Vec<&Row> = self.reducers.iter().flatten().collect();
        let (mut panels, mut start, mut entries) = (Vec::new(), 0, 0);
        for (index, row) in reducers.iter().enumerate() {
            entries += row.columns.len() - 1;
            // A panel has at least as many entries as there are columns to sort them into.
            if index + 1 == reducers.len() || (index - start >= PANEL && entries >= self.columns.len()) {
                panels.push(&reducers[start..=index]);
                (start, entries) = (index + 1, 0);
            }
        }
        Combinations::concat(
            panels.into_par_iter().map(|panel| self.by_target(panel, store)).collect::<Vec<_>>(),
        )
    }

    /// The entries of some reducers, sorted by column.
    fn by_target(&self, panel: &[&Row], store: &Store) -> Combinations {
        let mut ends = vec![0; self.columns.len() + 1];
        for row in panel {
            row.columns[1..].iter().for_each(|&column| ends[column as usize + 1] += 1);
        }
        (1..ends.len()).for_each(|column| ends[column] += ends[column - 1]);
        let mut terms = vec![(0, 0); ends[self.columns.len()]];
        for row in panel {
            for (&column, place) in row.columns[1..].iter().zip(store.span(row.poly).start as u32 + 1..) {
                terms[ends[column as usize]] = (place, row.columns[0]);
                ends[column as usize] += 1;
            }
        }
        let (mut combinations, mut start) = (Combinations::default(), 0);
        for (column, &end) in ends[..self.columns.len()].iter().enumerate() {
            combinations.push(column as u32, &terms[start..end]);
            start = end;
        }
        combinations
    }
}
