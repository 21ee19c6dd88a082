//! The independent blocks of a matrix. Any finer grading of the ideal shows up here, without being known.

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
    let mut count = reducers.len();
    for row in rows.iter().chain(reducers.iter().flatten()) {
        if count == 1 {
            break;
        }
        count -= row
            .columns
            .iter()
            .filter(|&&column| parts.join(row.columns[0] as usize, column as usize))
            .count();
    }
    if count == 1 {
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
    /// The columns that `rows` and the reducers that they call for can touch.
    pub(super) fn reach<'a>(&'a self, rows: impl Iterator<Item = &'a Row>) -> Vec<bool> {
        let mut reached = vec![false; self.columns.len()];
        rows.flat_map(|row| &row.columns).for_each(|&column| reached[column as usize] = true);
        for (lead, reducer) in self.reducers.iter().enumerate() {
            if let Some(reducer) = reducer.as_ref().filter(|_| reached[lead]) {
                reducer.columns.iter().for_each(|&column| reached[column as usize] = true);
            }
        }
        reached
    }

    /// The updates that reduce a dense row by the reducers of the columns that `used` accepts.
    ///
    /// Afterwards a reducer's column holds its multiplier, and the other columns hold the remainder.
    pub(super) fn reduction(&self, store: &Store, used: impl Fn(usize) -> bool) -> Combinations {
        let reducers: Vec<&Row> =
            self.reducers.iter().flatten().filter(|row| used(row.columns[0] as usize)).collect();
        let mut combinations = Combinations::default();
        combinations.reserve(reducers.iter().map(|row| row.columns.len() - 1).sum());
        let (mut rest, mut ends, mut terms) = (&reducers[..], Vec::new(), Vec::new());
        while !rest.is_empty() {
            // A panel has at least as many entries as there are columns to sort them into.
            let (mut length, mut entries) = (0, 0);
            while length < rest.len() && (length < PANEL || entries < self.columns.len()) {
                entries += rest[length].columns.len() - 1;
                length += 1;
            }
            let panel;
            (panel, rest) = rest.split_at(length);
            ends.clear();
            ends.resize(self.columns.len() + 1, 0);
            panel.iter().flat_map(|row| &row.columns[1..]).for_each(|&column| ends[column as usize + 1] += 1);
            (1..ends.len()).for_each(|column| ends[column] += ends[column - 1]);
            terms.resize(entries, (0, 0));
            for row in panel {
                for (&column, place) in row.columns.iter().zip(store.span(row.poly)).skip(1) {
                    terms[ends[column as usize]] = (place as u32, row.columns[0]);
                    ends[column as usize] += 1;
                }
            }
            let mut start = 0;
            for (column, &end) in ends[..self.columns.len()].iter().enumerate() {
                combinations.push(column as u32, &terms[start..end]);
                start = end;
            }
        }
        combinations
    }
}
