//! The kinds of things that an answer is made of.

use num_bigint::BigInt;

use super::{NamedIdeal, Univariate};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Datum {
    Truth(bool),
    Integer(BigInt),
    /// A natural number that does not exist for this problem: null in JSON, and -1 in a script.
    Undefined,
    Univariate(Univariate),
    Ideal(Box<NamedIdeal>),
    List(Vec<Self>),
    /// A list that does not apply to this problem: JSON leaves it out, and a script has an empty one.
    Omitted,
    /// Rows with a datum for each column. JSON has an object for each row, and a script a list for each column, so a
    /// column has its name in the singular and in the plural.
    Table {
        columns: &'static [[&'static str; 2]],
        rows: Vec<Vec<Self>>,
    },
}

impl Datum {
    pub(crate) fn integer(number: impl Into<BigInt>) -> Self {
        Self::Integer(number.into())
    }

    pub(crate) fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub(super) fn ideals_mut(&mut self) -> Vec<&mut NamedIdeal> {
        match self {
            Self::Ideal(ideal) => vec![ideal],
            Self::List(items) => items.iter_mut().flat_map(Self::ideals_mut).collect(),
            Self::Table { rows, .. } => rows.iter_mut().flatten().flat_map(Self::ideals_mut).collect(),
            _ => Vec::new(),
        }
    }

    /// The ideals in it, row by row.
    pub(crate) fn ideals(&self) -> Vec<&NamedIdeal> {
        match self {
            Self::Ideal(ideal) => vec![ideal],
            Self::List(items) => items.iter().flat_map(Self::ideals).collect(),
            Self::Table { rows, .. } => rows.iter().flatten().flat_map(Self::ideals).collect(),
            _ => Vec::new(),
        }
    }
}

impl From<NamedIdeal> for Datum {
    fn from(ideal: NamedIdeal) -> Self {
        Self::Ideal(Box::new(ideal))
    }
}
