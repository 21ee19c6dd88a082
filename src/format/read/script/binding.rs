//! What a name stands for.

use super::value::{Rank, Value};
use crate::format::read::fault::{Fault, Result};

#[derive(Clone)]
pub(super) enum State {
    Known(Value),
    Unknown(Unknown),
}

/// The value that a statement which was passed over may have given.
#[derive(Clone)]
pub(super) struct Unknown {
    /// The first cause, however many statements lie between.
    pub(super) fault: Fault,
    pub(super) sort: Sort,
    /// Whether the name is sure to exist, so that in Singular an assignment makes it known again.
    pub(super) exists: bool,
}

/// What is known of a value that is not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Any,
    /// It has this type of Singular's. For Macaulay2 there is only `ideal`.
    Type(&'static str),
    /// Singular's ring with this number, which cannot be represented.
    Ring(usize),
    /// Singular's `kill` has removed it.
    Killed,
    /// In Macaulay2, it neither is nor holds a ring.
    NoRing,
    /// In Macaulay2, it is its own symbol, or the variable of that name in some ring.
    Variable,
}

impl Sort {
    pub(super) const IDEAL: Self = Self::Type("ideal");
    pub(super) const RING: Self = Self::Type("ring");

    pub(super) fn is_ring(self) -> bool {
        matches!(self, Self::Ring(_) | Self::RING | Self::Type("qring"))
    }
}

impl State {
    pub(super) fn value(self) -> Result<Value> {
        match self {
            Self::Known(value) => Ok(value),
            Self::Unknown(unknown) => Err(unknown.fault),
        }
    }

    pub(super) fn sort(&self) -> Sort {
        match self {
            Self::Unknown(unknown) => unknown.sort,
            Self::Known(Value::Int(_)) => Sort::Type("int"),
            Self::Known(Value::Scalar(scalar)) => Sort::Type(match scalar.rank {
                Rank::Integer => "bigint",
                Rank::Number => "number",
                _ => "poly",
            }),
            Self::Known(Value::Ideal(_)) => Sort::IDEAL,
            Self::Known(Value::Matrix(_)) => Sort::Type("matrix"),
            Self::Known(value) if value.has_ring() => Sort::RING,
            Self::Known(_) => Sort::NoRing,
        }
    }

    pub(super) fn exists(&self) -> bool {
        !matches!(self, Self::Unknown(Unknown { exists: false, .. }))
    }

    /// Whether Macaulay2 takes this for the symbol `name` when it declares a ring.
    pub(super) fn stands_for(&self, name: &str) -> bool {
        match self {
            Self::Known(value) => value.base_name().is_some_and(|symbol| symbol.key() == name),
            Self::Unknown(unknown) => unknown.sort == Sort::Variable,
        }
    }
}

pub(super) struct Binding {
    pub(super) state: State,
    /// The number of assignments up to the last one to this name, and up to the first.
    pub(super) turn: usize,
    pub(super) born: usize,
    /// Whether this may be the ideal that the file is about.
    pub(super) candidate: bool,
}
