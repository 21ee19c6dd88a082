//! The rings of a script.

use std::rc::Rc;

use crate::Ring;
use crate::format::read::expand::{Expander, Fraction};
use crate::format::read::fault::{Result, refuse};
use crate::format::read::order::FileOrder;
use crate::poly::Field;

/// A name that can be made a variable.
#[derive(Clone)]
pub(in crate::format::read::script) struct Symbol {
    pub stem: String,
    /// Macaulay2's subscripts. Singular's indices are part of the stem.
    pub indices: Vec<usize>,
    /// Whether the subscripts stand in braces. `x_{1,2}` and `x_(1,2)` are different variables.
    pub braces: bool,
    /// The offset where it was written.
    pub at: usize,
}

impl Symbol {
    pub fn new(stem: impl Into<String>, at: usize) -> Self {
        Self { stem: stem.into(), indices: Vec::new(), braces: false, at }
    }

    /// Its name in flags and answers. No name of Macaulay2 contains `_`, so this meets no other.
    pub fn name(&self) -> String {
        self.indices.iter().fold(self.stem.clone(), |name, index| name + "_" + &index.to_string())
    }

    /// The name under which it has a value.
    pub fn key(&self) -> String {
        self.name() + if self.braces { "{}" } else { "" }
    }
}

/// One declaration of a ring. Two that read alike still make different rings.
pub(in crate::format::read::script) struct Declared {
    /// Counts the declarations, from 1.
    pub number: usize,
    pub ring: Ring,
    pub order: FileOrder,
    pub symbols: Vec<Symbol>,
    /// Whether the field is Macaulay2's `GF p`, whose generator takes the name `a`.
    pub galois: bool,
}

/// Where a polynomial lives: in a declared ring, or else among the rational numbers.
#[derive(Clone, Default)]
pub(in crate::format::read::script) struct Domain(pub Option<Rc<Declared>>);

impl PartialEq for Domain {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }
}

impl Domain {
    pub fn of(ring: &Rc<Declared>) -> Self {
        Self(Some(Rc::clone(ring)))
    }

    pub fn ring(&self) -> Result<&Rc<Declared>> {
        let cause = "this lies among the numbers and in no polynomial ring: write a constant as in 1_R";
        self.0.as_ref().map_or_else(|| refuse(cause), Ok)
    }

    /// The domain of a result whose operands lie in these two.
    pub fn common(&self, other: &Self) -> Result<Self> {
        match (&self.0, &other.0) {
            (None, _) => Ok(other.clone()),
            (_, Some(_)) if self != other => refuse("this mixes two rings"),
            _ => Ok(self.clone()),
        }
    }

    /// The expander, set to compute here.
    pub fn enter<'e>(&self, expander: &'e mut Expander) -> &'e mut Expander {
        expander.field = self.0.as_ref().map_or(Field::Rational, |declared| declared.ring.field());
        expander
    }

    /// Whether what lies in `from` has to be reduced modulo a prime to lie here.
    pub fn reduces(&self, from: &Self) -> bool {
        from.0.is_none() && self.0.as_ref().is_some_and(|declared| declared.ring.characteristic() > 0)
    }

    /// Brings a polynomial here from `from`, which is this domain or the numbers.
    pub fn admit(&self, poly: Rc<Fraction>, from: &Self, expander: &mut Expander) -> Result<Rc<Fraction>> {
        let expander = self.enter(expander);
        Ok(if self.reduces(from) { Rc::new(expander.reduce(&poly)?) } else { poly })
    }
}
