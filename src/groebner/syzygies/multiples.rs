//! Numbered monomials, and the multiple of a basis element that reduces each.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Coefficients;
use crate::Result;
use crate::poly::{Monomial, MonomialIdeal};

#[derive(Clone)]
enum Reducer {
    Unknown,
    Standard,
    /// The element, and the monomials of the multiple's tail.
    Multiple(usize, Range<usize>),
}

pub(super) struct Multiples<'a> {
    coefficients: &'a Coefficients<'a>,
    leads: &'a MonomialIdeal,
    monomials: Vec<(Monomial, Reducer)>,
    numbers: FxHashMap<Monomial, u32>,
    tails: Vec<u32>,
}

impl<'a> Multiples<'a> {
    /// `leads` are those of the basis, in its order.
    pub(super) fn new(coefficients: &'a Coefficients<'a>, leads: &'a MonomialIdeal) -> Self {
        Self { coefficients, leads, monomials: Vec::new(), numbers: FxHashMap::default(), tails: Vec::new() }
    }

    pub(super) fn number(&mut self, monomial: Monomial) -> u32 {
        *self.numbers.entry(monomial).or_insert_with_key(|monomial| {
            self.monomials.push((monomial.clone(), Reducer::Unknown));
            self.monomials.len() as u32 - 1
        })
    }

    pub(super) fn monomial(&self, number: u32) -> &Monomial {
        &self.monomials[number as usize].0
    }

    /// Gives the tail of the multiple that reduces a monomial to `term`, and returns its pivot. A standard monomial has none.
    pub(super) fn reduce(&mut self, number: u32, term: impl FnMut(u32, u32)) -> Result<Option<u32>> {
        if let Reducer::Unknown = self.monomials[number as usize].1 {
            let (basis, mut shortest) = (self.coefficients.basis, None::<usize>);
            self.leads.divisors(self.monomial(number), |element| {
                shortest =
                    shortest.filter(|&best| basis[best].len() <= basis[element].len()).or(Some(element));
            });
            self.monomials[number as usize].1 = match shortest {
                Some(element) => Reducer::Multiple(element, self.tail(number, element)?),
                None => Reducer::Standard,
            };
        }
        let Reducer::Multiple(element, tail) = self.monomials[number as usize].1.clone() else {
            return Ok(None);
        };
        Ok(Some(self.give(element, tail, term)))
    }

    /// The same with the multiple of a given element.
    pub(super) fn reduce_by(
        &mut self,
        number: u32,
        element: usize,
        term: impl FnMut(u32, u32),
    ) -> Result<u32> {
        let tail = self.tail(number, element)?;
        let pivot = self.give(element, tail.clone(), term);
        self.tails.truncate(tail.start);
        Ok(pivot)
    }

    fn give(&self, element: usize, tail: Range<usize>, mut term: impl FnMut(u32, u32)) -> u32 {
        let pivot = self.coefficients.lead(element);
        self.tails[tail].iter().zip(pivot + 1..).for_each(|(&monomial, label)| term(monomial, label));
        pivot
    }

    fn tail(&mut self, number: u32, element: usize) -> Result<Range<usize>> {
        let (poly, start) = (&self.coefficients.basis[element], self.tails.len());
        let factor = self.monomial(number).colon(poly.lead());
        for monomial in poly.monomials().skip(1) {
            let product = self.number(monomial.mul(&factor)?);
            self.tails.push(product);
        }
        Ok(start..self.tails.len())
    }
}
