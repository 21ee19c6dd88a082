//! The generators of an ideal or the entries of a matrix, and how much is known of them.

use std::rc::Rc;

use super::domain::Domain;
use super::run::Run;
use crate::format::read::expand::{Expander, Fraction};
use crate::format::read::fault::{Blame, Fault, Result, refuse};
use crate::format::read::limits::check_entries;

/// A polynomial with its offset in the text.
#[derive(Clone)]
pub(in crate::format::read::script) struct Entry {
    pub poly: Rc<Fraction>,
    pub at: usize,
}

impl Entry {
    pub fn new(poly: Fraction, at: usize, expander: &mut Expander) -> Result<Self> {
        expander.hold(&poly)?;
        Ok(Self { poly: Rc::new(poly), at })
    }

    pub fn zero(at: usize) -> Self {
        Self { poly: Rc::new(Fraction::zero()), at }
    }
}

/// How close our polynomials are to those that the system holds. A result is as close as its farthest operand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::format::read::script) enum Likeness {
    /// Not at all, since an intersection is put off until it is known to matter.
    Pending,
    /// They generate the same ideal.
    Ideal,
    /// They are the same but for order, repeats, zeros and constant factors, which each system settles in its own
    /// way for a sum, a product or an ideal of minors.
    Set,
    /// They are the same, one by one.
    List,
}

/// Cloning is cheap.
#[derive(Clone)]
pub(in crate::format::read::script) struct Entries {
    run: Run<Entry>,
    nonzero: usize,
    pub domain: Domain,
    pub likeness: Likeness,
}

impl Entries {
    pub fn new(entries: Vec<Entry>, domain: Domain, likeness: Likeness) -> Self {
        let nonzero = entries.iter().filter(|entry| !entry.poly.is_zero()).count();
        Self { run: entries.into(), nonzero, domain, likeness }
    }

    pub fn len(&self) -> usize {
        self.run.len()
    }

    pub fn nonzero(&self) -> usize {
        self.nonzero
    }

    pub fn get(&self, index: usize) -> Entry {
        self.run.get(index)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Entry> {
        self.run.iter()
    }

    /// The same polynomials, known to be at most so like the system's.
    pub fn at_most(&self, likeness: Likeness) -> Self {
        Self { likeness: self.likeness.min(likeness), ..self.clone() }
    }

    pub fn require(&self, likeness: Likeness) -> Result<&Self> {
        let cause = match self.likeness {
            found if found >= likeness => return Ok(self),
            Likeness::Set => "this depends on the order in which a computed ideal has its generators",
            _ => "this depends on the generators that the system chooses for a computed ideal",
        };
        Err(Fault::new(cause).blaming(Blame::Consequence))
    }

    /// The image of each entry, in the same place.
    pub fn map(
        &self,
        expander: &mut Expander,
        image: impl Fn(&mut Expander, &Fraction) -> crate::Result<Fraction>,
    ) -> Result<Self> {
        let expander = self.domain.enter(expander);
        let entries = self.iter().map(|entry| Entry::new(image(expander, &entry.poly)?, entry.at, expander));
        Ok(Self::new(entries.collect::<Result<_>>()?, self.domain.clone(), self.likeness))
    }

    /// These entries in a domain that they have in common with others.
    pub fn within(&self, domain: &Domain, expander: &mut Expander) -> Result<Self> {
        let moved = Self { domain: self.domain.common(domain)?, ..self.clone() };
        if !domain.reduces(&self.domain) {
            return Ok(moved);
        }
        if self.iter().any(|entry| entry.poly.has_denominator()) {
            return refuse("this mixes an ideal or a matrix over QQ with one over a prime field");
        }
        moved.map(expander, Expander::reduce)
    }

    /// Both in their common domain, in which the expander then computes.
    pub fn with(&self, other: &Self, expander: &mut Expander) -> Result<(Self, Self)> {
        let pair = (self.within(&other.domain, expander)?, other.within(&self.domain, expander)?);
        pair.0.domain.enter(expander);
        Ok(pair)
    }

    /// These entries and then the others. A long list grows at the cost of what is added.
    pub fn join(&self, other: &Self, expander: &mut Expander) -> Result<Self> {
        let (a, b) = self.with(other, expander)?;
        let run = a.run.join(&b.run, &mut expander.budget)?;
        Ok(Self {
            run,
            nonzero: a.nonzero + b.nonzero,
            likeness: a.likeness.min(b.likeness),
            domain: a.domain,
        })
    }

    /// With zeros after them, up to `count` entries.
    pub fn padded(&self, count: usize, at: usize, expander: &mut Expander) -> Result<Self> {
        if count <= self.len() {
            return Ok(self.clone());
        }
        check_entries(count)?;
        let zeros = vec![Entry::zero(at); count - self.len()].into();
        Ok(Self { run: self.run.join(&zeros, &mut expander.budget)?, ..self.clone() })
    }

    /// Sets the entry with this index, after any zeros that it takes to reach it.
    pub fn set(&mut self, index: usize, entry: Entry, expander: &mut Expander) -> Result<()> {
        self.require(Likeness::List)?;
        if index >= self.len() {
            let last = Self::new(vec![entry.clone()], self.domain.clone(), Likeness::List);
            *self = self.padded(index, entry.at, expander)?.join(&last, expander)?;
            return Ok(());
        }
        let added = usize::from(!entry.poly.is_zero());
        let old = self.run.replace(index, entry, &mut expander.budget)?;
        self.nonzero = self.nonzero + added - usize::from(!old.poly.is_zero());
        Ok(())
    }
}
