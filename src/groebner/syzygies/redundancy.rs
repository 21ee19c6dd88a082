//! The relations between the elements of a reduced basis modulo m·I, where m is the ideal of the variables.
//!
//! The S-pairs generate the syzygies, so these relations are the constant parts of their reductions.

use super::circuit::{Builder, Equations};
use super::multiples::Multiples;
use super::{Circuit, Coefficients};
use crate::Result;
use crate::poly::{CriticalPairs, TermOrder};
use crate::watch::Watch;

/// The number of a monomial, and the element that reduces it if that is prescribed.
type Key = (u32, Option<u32>);

struct Division<'a>(Multiples<'a>);

impl Equations for Division<'_> {
    type Key = Key;

    fn equation(&mut self, (monomial, element): Key, terms: &mut Vec<(Key, u32)>) -> Result<Option<u32>> {
        let term = |monomial, label| terms.push(((monomial, None), label));
        match element {
            Some(element) => self.0.reduce_by(monomial, element as usize, term).map(Some),
            None => self.0.reduce(monomial, term),
        }
    }
}

/// Goes through a homogeneous reduced basis by rising degree.
pub(crate) struct Redundancy<'a> {
    coefficients: &'a Coefficients<'a>,
    pairs: CriticalPairs,
    watch: &'a dyn Watch,
}

impl<'a> Redundancy<'a> {
    pub(crate) fn new(coefficients: &'a Coefficients<'a>, watch: &'a dyn Watch) -> Self {
        Self { coefficients, pairs: CriticalPairs::default(), watch }
    }

    /// For the next `count` elements, which are all of one degree, the map from a functional on them to its values on the
    /// relations. The last element is the first input.
    pub(crate) fn next(&mut self, count: usize) -> Result<Circuit> {
        let new = &self.coefficients.basis[self.pairs.leads().generators().len()..][..count];
        let pairs = self.pairs.take(new[0].degree(), TermOrder::GREVLEX, self.watch)?;
        let mut multiples = Multiples::new(self.coefficients, self.pairs.leads());
        let inputs = new.iter().rev().map(|poly| (multiples.number(poly.lead().clone()), None)).collect();
        let mut builder = Builder::new(Division(multiples), inputs, true, self.watch);
        for pair in pairs {
            let lcm = builder.equations.0.number(pair.lcm);
            let first = ((lcm, Some(pair.members[0])), Coefficients::ONE);
            for &other in &pair.members[1..] {
                builder.output([first, ((lcm, Some(other)), Coefficients::MINUS_ONE)])?;
            }
        }
        let circuit = builder.finish();
        self.pairs.extend(new.iter().map(|poly| poly.lead().clone()), self.watch)?;
        Ok(circuit)
    }
}
