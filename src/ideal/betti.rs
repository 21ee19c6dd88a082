//! Betti numbers: the cases that need no complex, and the parts into which the others fall.

use std::collections::BTreeMap;

use super::{BettiTable, Ideal};
use crate::groebner::syzygies::{Counts, MOST_VARIABLES};
use crate::poly::{Field, MonomialIdeal, Partition, RawPoly, TermOrder};
use crate::{Error, Result, modular};

/// The numbers of the tensor product of two resolutions.
fn product(a: &Counts, b: &Counts) -> Result<Counts> {
    let mut product = Counts::new();
    for ((a, x), (b, y)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
        let sum = product.entry((a.0 + b.0, a.1 + b.1)).or_default();
        *sum = (x.checked_mul(*y).and_then(|term| sum.checked_add(term)))
            .ok_or_else(|| Error::Memory("a Betti number is past the limit of 2^64".into()))?;
    }
    Ok(product)
}

/// The numbers of a regular sequence.
fn koszul(forms: &[RawPoly]) -> Result<Counts> {
    let one = Counts::from([((0, 0), 1)]);
    let factor = |form: &RawPoly| Counts::from([((0, 0), 1), ((form.degree(), 1), 1)]);
    forms.iter().try_fold(one, |all, form| product(&all, &factor(form)))
}

impl Ideal {
    /// The graded Betti numbers of R/I, for a homogeneous ideal I.
    ///
    /// ```
    /// let cubic = conelift::Ideal::parse("a,b,c,d\n0\n a*c - b^2, a*d - b*c, b*d - c^2")?;
    /// let table = cubic.betti_table()?;
    /// assert_eq!(table.rows(), [[1, 0, 0], [0, 3, 2]]);
    /// assert_eq!((table.regularity(), table.depth()), (Some(1), Some(2)));
    /// # Ok::<(), conelift::Error>(())
    /// ```
    pub fn betti_table(&self) -> Result<BettiTable> {
        self.require_homogeneous()?;
        let numbers = if self.is_regular_sequence()? {
            koszul(self.polys())?
        } else if self.is_unit()? {
            Counts::new()
        } else {
            self.numbers_of_basis()?
        };
        BettiTable::new(&numbers, self.ring.len())
    }

    /// Forms that are a regular sequence modulo a prime are one over Q, which spares the basis there. False decides nothing.
    fn is_regular_sequence(&self) -> Result<bool> {
        let (count, variables) = (self.polys().len(), self.ring.len());
        if count > variables || self.polys().iter().any(|form| form.degree() == 0) {
            return Ok(false);
        }
        let reduced = match self.field() {
            _ if count <= 1 => return Ok(true),
            Field::Rational if self.known.basis.get().is_none() => {
                self.over(Field::Prime(modular::primes_of(self.polys()).take::<1>()?[0]))?
            }
            _ => self.clone(),
        };
        Ok(reduced.hilbert_series()?.codimension() == count)
    }

    /// R/I is free over the variables that are in no leading monomial, so those are set to zero. What is left is the tensor
    /// product of its parts in disjoint sets of variables.
    fn numbers_of_basis(&self) -> Result<Counts> {
        let occurs = MonomialIdeal::from_iter(self.leads()?).occurring(self.ring.len());
        let (linear, others): (Vec<_>, Vec<_>) = self.basis()?.iter().partition(|poly| poly.degree() == 1);
        let cut = |poly: &RawPoly| {
            let terms =
                poly.terms().iter().filter(|term| term.0.variables().all(|variable| occurs[variable]));
            RawPoly::from_sorted(terms.cloned().collect()).normalised(self.field())
        };
        let (others, mut partition) =
            (Vec::from_iter(others.into_iter().map(cut)), Partition::new(occurs.len()));
        let first = |poly: &RawPoly| poly.lead().variables().next().unwrap_or(0);
        for poly in &others {
            poly.monomials()
                .flat_map(|m| m.variables())
                .for_each(|variable| partition.join(first(poly), variable));
        }
        let mut parts = BTreeMap::<usize, Vec<RawPoly>>::new();
        others.into_iter().for_each(|poly| parts.entry(partition.part(first(&poly))).or_default().push(poly));
        let mut numbers = koszul(&Vec::from_iter(linear.into_iter().cloned()))?;
        for (part, basis) in parts {
            let variables =
                Vec::from_iter((0..occurs.len()).filter(|&variable| partition.part(variable) == part));
            numbers = product(&numbers, &self.numbers_of_part(&basis, &variables)?)?;
        }
        Ok(numbers)
    }

    fn numbers_of_part(&self, basis: &[RawPoly], variables: &[usize]) -> Result<Counts> {
        if basis.len() == 1 {
            return koszul(basis);
        }
        if variables.len() > MOST_VARIABLES {
            return Err(Error::Memory(format!(
                "the Betti table needs the Koszul complex on {} variables, past the limit of {MOST_VARIABLES}",
                variables.len()
            )));
        }
        let place = |variable: usize| variables.partition_point(|&other| other < variable);
        let basis = Vec::from_iter(basis.iter().map(|poly| poly.rename(TermOrder::GREVLEX, place)));
        let generating = self.polys().iter().map(RawPoly::degree).max().unwrap_or(0);
        modular::betti_numbers(&basis, variables.len(), generating, self.field(), &self.options)
    }
}
