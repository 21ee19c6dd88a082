//! The values of a script.

use std::rc::Rc;

use super::algebra::domain::{Declared, Domain, Symbol};
use super::algebra::entries::Entries;
use super::algebra::matrix::Matrix;
use super::algebra::run::Run;
use crate::Error;
use crate::format::read::expand::Fraction;
use crate::format::read::fault::{Result, refuse};
use crate::format::read::limits::{Budget, check_entries};
use crate::poly::Monomial;

/// The deepest list of lists. Assignments could otherwise nest them past any stack.
const MAX_LIST_DEPTH: usize = 16;

/// Cloning is cheap.
#[derive(Clone)]
pub(super) enum Value {
    /// An integer that can be an index or an exponent.
    Int(i64),
    Scalar(Scalar),
    /// A name without a value.
    Symbol(Rc<Symbol>),
    /// The stem of Macaulay2's subscripted names.
    Table(Rc<Symbol>),
    List(Rc<List>),
    Ideal(Rc<Entries>),
    /// Macaulay2's `gb` of an ideal.
    Basis(Rc<Entries>),
    Matrix(Rc<Matrix>),
    Field {
        characteristic: u64,
        galois: bool,
    },
    Ring(Rc<Declared>),
}

#[derive(Clone)]
pub(super) struct Scalar {
    pub(super) poly: Rc<Fraction>,
    pub(super) domain: Domain,
    pub(super) rank: Rank,
}

/// The type of a scalar, on which the meaning of an operator depends. A result has the higher of two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// Singular's `bigint` and Macaulay2's `ZZ`.
    Integer,
    /// Singular's `number` and Macaulay2's `QQ`.
    Number,
    Polynomial,
    /// A sum of polynomials that is not yet assigned. Singular multiplies a matrix by it as it would a module.
    Bucket,
}

/// A value with its offset in the text.
pub(super) type Item = (Value, usize);

pub(super) struct List {
    pub(super) items: Run<Item>,
    pub(super) form: Form,
    depth: usize,
    /// Whether a ring or a field is in it, at any depth.
    has_ring: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// Values with commas between them.
    Sequence,
    /// Macaulay2's list in braces.
    Braces,
    /// Singular's `1..3`.
    Intvec,
}

impl From<Entries> for Value {
    fn from(generators: Entries) -> Self {
        Self::Ideal(Rc::new(generators))
    }
}

impl From<Matrix> for Value {
    fn from(matrix: Matrix) -> Self {
        Self::Matrix(Rc::new(matrix))
    }
}

impl From<Symbol> for Value {
    fn from(symbol: Symbol) -> Self {
        Self::Symbol(Rc::new(symbol))
    }
}

impl List {
    pub(super) fn new(items: Vec<Item>, form: Form, budget: &mut Budget) -> Result<Self> {
        let depth_of = |item: &Item| if let Value::List(list) = &item.0 { list.depth } else { 0 };
        let depth = 1 + items.iter().map(depth_of).max().unwrap_or(0);
        if depth > MAX_LIST_DEPTH {
            return Err(Error::Limit(format!("lists nest past the limit of {MAX_LIST_DEPTH} levels")).into());
        }
        budget.memory(size_of_val(&items[..]))?;
        let has_ring = items.iter().any(|item| item.0.has_ring());
        Ok(Self { items: items.into(), form, depth, has_ring })
    }

    /// This list and then the other.
    pub(super) fn join(&self, other: &Self, budget: &mut Budget) -> Result<Value> {
        let depth = self.depth.max(other.depth);
        // A buffer that held lists could come to hold itself.
        let items = match depth {
            1 => self.items.join(&other.items, budget)?,
            _ => self.items.copy(budget)?.join(&other.items.copy(budget)?, budget)?,
        };
        Ok(Value::List(Rc::new(Self {
            items,
            depth,
            has_ring: self.has_ring || other.has_ring,
            form: self.form,
        })))
    }
}

impl Value {
    /// An element of `domain`.
    pub(super) fn element(poly: Rc<Fraction>, domain: &Domain) -> Self {
        let rank = if domain.0.is_some() { Rank::Polynomial } else { Rank::Number };
        Self::Scalar(Scalar { poly, domain: domain.clone(), rank })
    }

    /// The variable with this index, from 0.
    pub(super) fn variable(ring: &Rc<Declared>, index: usize) -> Result<Self> {
        if index >= ring.ring.len() {
            return refuse(format!("this goes outside the {} variables of the ring", ring.ring.len()));
        }
        Ok(Self::element(Rc::new(Fraction::monomial(Monomial::variable(index))), &Domain::of(ring)))
    }

    pub(super) fn list(items: Vec<Item>, form: Form, budget: &mut Budget) -> Result<Self> {
        Ok(Self::List(Rc::new(List::new(items, form, budget)?)))
    }

    pub(super) fn has_ring(&self) -> bool {
        matches!(self, Self::Ring(_) | Self::Field { .. })
            || matches!(self, Self::List(list) if list.has_ring)
    }

    /// The rank, if this is a scalar.
    pub(super) fn rank(&self) -> Option<Rank> {
        match self {
            Self::Int(_) => Some(Rank::Integer),
            Self::Scalar(scalar) => Some(scalar.rank),
            _ => None,
        }
    }

    /// The ring and the index of the variable that this is, if it is one.
    pub(super) fn as_variable(&self) -> Option<(&Rc<Declared>, usize)> {
        let Self::Scalar(scalar) = self else { return None };
        scalar.domain.0.as_ref().zip(scalar.poly.as_variable())
    }

    /// The symbol that Macaulay2 takes this for in the declaration of a ring.
    pub(super) fn base_name(&self) -> Option<&Symbol> {
        match self {
            Self::Symbol(symbol) | Self::Table(symbol) => Some(symbol),
            _ => self.as_variable().map(|(ring, index)| &ring.symbols[index]),
        }
    }

    pub(super) fn kind(&self) -> &'static str {
        match self {
            Self::Int(_) | Self::Scalar(Scalar { rank: Rank::Integer, .. }) => "an integer",
            Self::Scalar(Scalar { rank: Rank::Number, .. }) => "a number",
            Self::Scalar(Scalar { rank: Rank::Polynomial, .. }) => "a polynomial",
            Self::Scalar(_) => "a sum of polynomials",
            Self::Symbol(_) | Self::Table(_) => "a name",
            Self::List(_) => "a list",
            Self::Ideal(_) => "an ideal",
            Self::Basis(_) => "a Gröbner basis",
            Self::Matrix(_) => "a matrix",
            Self::Field { .. } => "a field",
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

    /// The list that this is, if it has this form.
    pub(super) fn as_list(&self, form: Form) -> Option<&List> {
        if let Self::List(list) = self { Some(&**list).filter(|list| list.form == form) } else { None }
    }

    /// The items of a sequence, or else the value alone.
    pub(super) fn arguments(&self, budget: &mut Budget) -> Result<Vec<Self>> {
        let Some(list) = self.as_list(Form::Sequence) else { return Ok(vec![self.clone()]) };
        budget.work(32 * list.items.len() as u64)?;
        Ok(list.items.iter().map(|item| item.0).collect())
    }

    /// The items of a list, with the sequences among them opened up to `depth` levels down. Any other value is its
    /// own only item.
    pub(super) fn spliced(&self, at: usize, depth: usize, budget: &mut Budget) -> Result<Vec<Item>> {
        let Self::List(list) = self else { return Ok(vec![(self.clone(), at)]) };
        let mut items = Vec::new();
        for (item, at) in list.items.iter() {
            budget.work(64)?;
            if depth > 0 && item.as_list(Form::Sequence).is_some() {
                items.extend(item.spliced(at, depth - 1, budget)?);
            } else {
                items.push((item, at));
            }
            check_entries(items.len())?;
        }
        Ok(items)
    }

    /// The whole numbers in a list, or the one that this is.
    pub(super) fn naturals(&self, budget: &mut Budget) -> Result<Vec<usize>> {
        self.spliced(0, 1, budget)?.iter().map(|item| item.0.natural()).collect()
    }
}
