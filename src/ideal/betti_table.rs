//! A table of graded Betti numbers.

use std::fmt;

use crate::groebner::syzygies::Counts;
use crate::{Error, Result};

/// The most entries of a table, zeros included.
const MOST_ENTRIES: u64 = 1 << 24;

/// The graded Betti numbers of R/I. It is displayed as Macaulay2 lays it out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BettiTable {
    rows: Vec<Vec<u64>>,
    variables: usize,
}

impl BettiTable {
    pub(super) fn new(numbers: &Counts, variables: usize) -> Result<Self> {
        let row = |&(degree, level): &(u64, usize)| degree - level as u64;
        let height = numbers.keys().map(row).max().map_or(0, |last| last + 1);
        let width = numbers.keys().map(|place| place.1 + 1).max().unwrap_or(0);
        if height.saturating_mul(width as u64) > MOST_ENTRIES {
            return Err(Error::Memory(format!(
                "the Betti table has {height} rows and {width} columns, past the limit of {MOST_ENTRIES} entries"
            )));
        }
        let mut rows = vec![vec![0; width]; height as usize];
        numbers.iter().for_each(|(place, &number)| rows[row(place) as usize][place.1] = number);
        Ok(Self { rows, variables })
    }

    /// `rows()[j][i]` is the number of i-th syzygies of degree i + j. The rows have one length. The unit ideal has none.
    pub fn rows(&self) -> &[Vec<u64>] {
        &self.rows
    }

    /// The Castelnuovo–Mumford regularity of R/I, which is one less than that of I. The zero ring has none.
    pub fn regularity(&self) -> Option<u64> {
        (self.rows.len() as u64).checked_sub(1)
    }

    /// The depth of R/I. The zero ring has none.
    pub fn depth(&self) -> Option<usize> {
        self.rows.first().map(|row| self.variables + 1 - row.len())
    }

    /// The texts of the layout: a row of headings, one of totals, and the table's. Each begins with its label.
    pub(crate) fn cells(&self) -> Vec<Vec<String>> {
        let columns = 0..self.rows.first().map_or(0, Vec::len);
        let labelled = |label: String, cells: Vec<String>| [vec![label], cells].concat();
        let total =
            |column: usize| self.rows.iter().map(|row| u128::from(row[column])).sum::<u128>().to_string();
        let entry = |&number: &u64| if number == 0 { ".".into() } else { number.to_string() };
        let head = [
            labelled(String::new(), columns.clone().map(|column| column.to_string()).collect()),
            labelled("total:".into(), columns.map(total).collect()),
        ];
        let rows =
            (0..).zip(&self.rows).map(|(j, row)| labelled(format!("{j}:"), row.iter().map(entry).collect()));
        head.into_iter().chain(rows).collect()
    }
}

impl fmt::Display for BettiTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cells = self.cells();
        let width = |column: usize| cells.iter().map(|row| row[column].len()).max().unwrap_or(0);
        let widths = Vec::from_iter((0..cells[0].len()).map(width));
        let line = |row: &Vec<String>| {
            Vec::from_iter(row.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}"))).join(" ")
        };
        f.write_str(&Vec::from_iter(cells.iter().map(line)).join("\n"))
    }
}
