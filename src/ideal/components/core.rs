//! A homogeneous ideal without its linear forms, in the ring of the variables that are left.

use std::sync::Arc;

use crate::Result;
use crate::ideal::Ideal;
use crate::modular::interreduce;
use crate::poly::{Monomial, RawPoly, Reducer, Ring, TermOrder};

/// The primes of the whole are those of the core, plus the linear forms.
pub(super) struct Core<'a> {
    pub(super) ideal: Ideal,
    whole: &'a Ideal,
    linear: &'a [RawPoly],
    /// Each variable of the core, in the whole ring.
    variables: Vec<usize>,
}

impl<'a> Core<'a> {
    /// Takes a proper ideal.
    pub(super) fn new(whole: &'a Ideal) -> Result<Self> {
        let (basis, field) = (whole.basis()?, whole.field());
        let (linear, rest) = basis.split_at(basis.partition_point(|poly| poly.lead().degree() == 1));
        let occurring = rest.iter().fold(Monomial::one(), |all, poly| all.lcm(&poly.degrees()));
        let variables = Vec::from_iter(occurring.variables());
        if variables.len() == whole.ring.len() {
            return Ok(Self { ideal: whole.clone(), whole, linear, variables });
        }
        // Generators that are fewer than the basis are kept. Absent variables may be set to zero in them.
        let mut generators = Vec::new();
        let reducer = Reducer::new(linear, TermOrder::GREVLEX, field, whole.runner());
        for poly in whole.polys().iter().filter(|_| whole.polys().len() < basis.len()) {
            let mut terms = reducer.remainder(poly)?.into_terms();
            terms.retain(|term| term.0.support().divides(&occurring));
            generators.push(RawPoly::from_sorted(terms).normalised(field));
        }
        let place = |variable: usize| variables.partition_point(|&other| other < variable);
        let renamed = |polys: &[RawPoly]| {
            Vec::from_iter(polys.iter().map(|poly| poly.rename(TermOrder::GREVLEX, place)))
        };
        let generators = renamed(if generators.is_empty() { rest } else { &generators });
        let ideal =
            whole.derive_with_basis(&whole.ring.with_length(variables.len()), generators, renamed(rest));
        Ok(Self { ideal, whole, linear, variables })
    }

    /// The ideal of the whole ring that a proper ideal of the core's gives.
    pub(super) fn restored(&self, ideal: &Ideal) -> Result<Ideal> {
        let whole = self.whole;
        if Arc::ptr_eq(&ideal.known, &self.ideal.known) {
            return Ok(whole.clone());
        }
        let renamed = |poly: &RawPoly| poly.rename(TermOrder::GREVLEX, |place| self.variables[place]);
        // The leading monomials of the two parts are coprime.
        let basis = self.linear.iter().cloned().chain(ideal.basis()?.iter().map(renamed)).collect();
        Ok(whole.derive_basis(
            &whole.ring,
            interreduce(basis, TermOrder::GREVLEX, whole.field(), whole.runner())?,
        ))
    }

    pub(super) fn all_restored(&self, ideals: &[Ideal]) -> Result<Vec<Ideal>> {
        ideals.iter().map(|ideal| self.restored(ideal)).collect()
    }
}

impl Ideal {
    /// As [`Self::derive`], where the reduced grevlex basis is known too.
    pub(super) fn derive_with_basis(
        &self,
        ring: &Ring,
        generators: Vec<RawPoly>,
        basis: Vec<RawPoly>,
    ) -> Self {
        let ideal = self.derive(ring, generators);
        ideal.known.basis.get_or_init(|| Arc::new(basis));
        ideal
    }
}
