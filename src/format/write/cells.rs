//! A datum that has no ideal in it, as rows of cells for a person to read.

use super::document::join;
use super::prose;
use crate::format::Notation;
use crate::task::Datum;

/// How a format writes mathematics.
pub(super) struct Cells {
    /// That of a polynomial in t.
    pub(super) notation: Notation,
    /// What stands before and after a formula.
    pub(super) delimiter: &'static str,
}

impl Cells {
    /// An empty list has no row. A list of lists and a table have their own, and all else is one cell.
    pub(super) fn rows(&self, datum: &Datum) -> Vec<Vec<String>> {
        let row = |items: &[Datum]| items.iter().map(|item| self.cell(item)).collect();
        match datum {
            Datum::Omitted => Vec::new(),
            Datum::Table { rows, .. } if rows.is_empty() => Vec::new(),
            Datum::Table { columns, rows } => {
                let head = columns.iter().map(|[name, _]| prose::label(name)).collect();
                [head].into_iter().chain(rows.iter().map(|items| row(items))).collect()
            }
            Datum::List(items) => {
                let inner =
                    |item: &Datum| if let Datum::List(items) = item { Some(row(items)) } else { None };
                items.iter().map(inner).collect::<Option<_>>().unwrap_or_else(|| vec![vec![self.cell(datum)]])
            }
            _ => vec![vec![self.cell(datum)]],
        }
    }

    pub(super) fn formula(&self, text: impl std::fmt::Display) -> String {
        format!("{0}{text}{0}", self.delimiter)
    }

    fn cell(&self, datum: &Datum) -> String {
        match datum {
            Datum::Truth(truth) => (if *truth { "yes" } else { "no" }).into(),
            Datum::Integer(number) => self.formula(number),
            Datum::Univariate(polynomial) => self.formula(self.notation.univariate(polynomial)),
            Datum::List(items) => join(items.iter().map(|item| self.cell(item)), ", "),
            Datum::Table { .. } => join(self.rows(datum).iter().map(|row| row.join(", ")), "; "),
            Datum::Undefined | Datum::Omitted | Datum::Ideal(_) => "none".into(),
        }
    }
}
