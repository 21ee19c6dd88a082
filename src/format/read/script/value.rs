//! The values of a script, and the conversions between them.

use std::rc::Rc;

use super::super::expand::Fraction;
use super::super::limits::check_entries;
use super::matrix::Matrix;
use super::{Interpreter, refuse};
use crate::{Error, Result};

/// The deepest list of lists. Assignments could otherwise nest them past any stack.
const MAX_LIST_DEPTH: usize = 16;

/// Cloning is cheap.
#[derive(Clone)]
pub(super) enum Value {
    /// An integer that can be an index or an exponent. Larger ones are constant polynomials.
    Int(i64),
    Poly(Rc<Fraction>),
    /// A variable that is being declared.
    Name(Rc<str>),
    List(Rc<List>),
    Ideal(Rc<Ideal>),
    Matrix(Rc<Matrix>),
    /// The field of this characteristic.
    Field(u64),
    /// A ring, by its number in the scope.
    Ring(usize),
}

/// Values, each with its offset in the text.
pub(super) struct List {
    pub(super) items: Vec<(Value, usize)>,
    depth: usize,
}

/// A generator of an ideal or an entry of a matrix, with its offset in the text.
#[derive(Clone)]
pub(super) struct Entry {
    pub(super) poly: Rc<Fraction>,
    pub(super) at: usize,
}

#[derive(Clone)]
pub(super) struct Ideal {
    pub(super) entries: Vec<Entry>,
    /// Whether the file lists the generators. Those of a sum, a product or an ideal of minors come in an
    /// order that each system chooses, so nothing may depend on it.
    pub(super) listed: bool,
}

impl Ideal {
    pub(super) fn listed_entries(&self) -> Result<&[Entry]> {
        if !self.listed {
            return refuse("this depends on the order in which a computed ideal has its generators");
        }
        Ok(&self.entries)
    }
}

impl Value {
    pub(super) fn ideal(entries: Vec<Entry>, listed: bool) -> Self {
        Self::Ideal(Rc::new(Ideal { entries, listed }))
    }

    pub(super) fn is_scalar(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Poly(_))
    }

    pub(super) fn kind(&self) -> &'static str {
        match self {
            Self::Int(_) => "an integer",
            Self::Poly(_) => "a polynomial",
            Self::Name(_) => "a name",
            Self::List(_) => "a list",
            Self::Ideal(_) => "an ideal",
            Self::Matrix(_) => "a matrix",
            Self::Field(_) => "a field",
            Self::Ring(_) => "a ring",
        }
    }

    pub(super) fn mismatch<T>(&self, wanted: &str) -> Result<T> {
        refuse(format!("expected {wanted}, but this is {}", self.kind()))
    }

    /// An index, a size or an exponent.
    pub(super) fn natural(&self) -> Result<usize> {
        match self {
            Self::Int(n) => usize::try_from(*n).or_else(|_| refuse(format!("{n} cannot be negative here"))),
            other => other.mismatch("a small whole number"),
        }
    }

    /// The items of a list, or else the value alone.
    pub(super) fn spread(&self) -> Vec<Value> {
        match self {
            Self::List(list) => list.items.iter().map(|item| item.0.clone()).collect(),
            other => vec![other.clone()],
        }
    }
}

impl Interpreter<'_> {
    pub(super) fn polynomial(&mut self, value: Value) -> Result<Rc<Fraction>> {
        match value {
            Value::Poly(poly) => Ok(poly),
            Value::Int(n) => self.scope.ring().map(|_| Rc::new(self.expander.integer(n.into()))),
            other => other.mismatch("a polynomial"),
        }
    }

    /// Pays for keeping `value`.
    pub(super) fn hold(&mut self, value: &Value) -> Result<()> {
        match value {
            Value::Poly(poly) if Rc::strong_count(poly) == 1 => self.expander.hold(poly),
            Value::Name(name) => self.expander.budget.memory(64 + name.len()),
            _ => self.expander.budget.memory(size_of::<(Value, usize)>()),
        }
    }

    pub(super) fn list(&mut self, items: Vec<(Value, usize)>) -> Result<Value> {
        let depth_of = |item: &(Value, usize)| if let Value::List(list) = &item.0 { list.depth } else { 0 };
        let depth = 1 + items.iter().map(depth_of).max().unwrap_or(0);
        if depth > MAX_LIST_DEPTH {
            return Err(Error::Limit(format!("lists nest past the limit of {MAX_LIST_DEPTH} levels")));
        }
        self.expander.budget.memory(64 + size_of_val(&items[..]))?;
        Ok(Value::List(Rc::new(List { items, depth })))
    }

    /// Appends the values that are not lists.
    pub(super) fn flatten(&mut self, value: &Value, at: usize, out: &mut Vec<(Value, usize)>) -> Result<()> {
        self.expander.budget.work(32)?;
        if let Value::List(list) = value {
            return list.items.iter().try_for_each(|(item, at)| self.flatten(item, *at, out));
        }
        out.push((value.clone(), at));
        check_entries(out.len())
    }

    /// The ideal that all the polynomials in `value` generate.
    pub(super) fn generated(&mut self, value: Value, at: usize) -> Result<Ideal> {
        self.scope.ring()?;
        let mut items = Vec::new();
        self.flatten(&value, at, &mut items)?;
        let mut ideal = Ideal { entries: Vec::new(), listed: true };
        for (item, at) in items {
            let before = ideal.entries.len();
            match item {
                Value::Ideal(part) => {
                    ideal.entries.extend_from_slice(&part.entries);
                    ideal.listed &= part.listed;
                }
                // Macaulay2 goes down the columns, and Singular along the rows.
                Value::Matrix(matrix) if self.is_m2() => ideal.entries.extend(matrix.transposed().entries),
                Value::Matrix(matrix) => ideal.entries.extend_from_slice(&matrix.entries),
                other => {
                    self.hold(&other)?;
                    ideal.entries.push(Entry { poly: self.polynomial(other)?, at });
                }
            }
            self.expander.budget.memory(size_of_val(&ideal.entries[before..]))?;
            check_entries(ideal.entries.len())?;
        }
        Ok(ideal)
    }

    /// Appends zeros up to `count` entries.
    pub(super) fn pad(&mut self, entries: &mut Vec<Entry>, count: usize, at: usize) -> Result<()> {
        check_entries(count)?;
        self.expander.budget.memory(count.saturating_sub(entries.len()) * size_of::<Entry>())?;
        entries.resize(count.max(entries.len()), Entry { poly: Rc::new(Fraction::zero()), at });
        Ok(())
    }
}
