//! The intersection of two homogeneous ideals.

use super::Ideal;
use crate::Result;
use crate::poly::{Monomial, Poly, TermOrder};

impl Ideal {
    /// The intersection of two homogeneous ideals.
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        self.ring.require_same(&other.ring)?;
        self.require_homogeneous()?;
        other.require_homogeneous()?;
        let other = &self.beside(other);
        for (larger, smaller) in [(self, other), (other, self)] {
            if larger.is_unit()? || larger.basis()? == smaller.basis()? {
                return Ok(self.derive_basis(&self.ring, smaller.basis()?.to_vec()).resting_on(other));
            }
        }
        // Eliminate t from t·I + (s - t)·J, and set s = 1. The variables are t, those of the ring, and s.
        let (count, field) = (self.ring.len(), self.field());
        let [t, s] = [0, count + 1].map(|variable| Poly::monomial(Monomial::variable(variable)));
        let mut generators = Vec::new();
        for (ideal, factor) in [(self, t.clone()), (other, s.sub(&t, field))] {
            for poly in ideal.basis()?.iter() {
                generators
                    .push(poly.rename(TermOrder::GREVLEX, |variable| variable + 1).mul(&factor, field)?);
            }
        }
        let basis = self.dehomogenised(&self.eliminate(generators, 1, count + 2)?, TermOrder::GREVLEX)?;
        Ok(self.derive_basis(&self.ring, basis).resting_on(other))
    }
}
