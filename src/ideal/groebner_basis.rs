//! Gröbner bases of an ideal, in any order.

use std::sync::Arc;

use super::{Ideal, Polynomial, cached};
use crate::groebner::System;
use crate::modular::{self, Choice, Converted, Coordinates, KnownIdeal};
use crate::poly::{Field, HilbertSeries, Monomial, Order, Poly, TermOrder, interreduce};
use crate::{Error, Result};

impl Ideal {
    /// The reduced Gröbner basis, by rising leading monomial. The ideal need not be homogeneous.
    pub fn groebner_basis(&self, order: Order) -> Result<Vec<Polynomial>> {
        Ok(Polynomial::share(&self.ring, &self.basis_in(order)?))
    }

    /// The reduced grevlex basis, by rising leading monomial.
    pub(crate) fn basis(&self) -> Result<&Arc<Vec<Poly>>> {
        self.basis_with(None)
    }

    /// The same, where the Hilbert series may be known already.
    pub(super) fn basis_with(&self, series: Option<&HilbertSeries>) -> Result<&Arc<Vec<Poly>>> {
        cached(&self.known.basis, || {
            let basis = if self.is_homogeneous() {
                let system = System {
                    generators: &self.generators,
                    variables: self.ring.len(),
                    order: TermOrder::GREVLEX,
                    series,
                };
                modular::basis(system, self.field(), &self.options)?
            } else {
                self.dehomogenised(self.homogenised(&self.generators)?.basis()?, TermOrder::GREVLEX)?
            };
            Ok(Arc::new(basis))
        })
    }

    /// The grevlex basis modulo a prime, unless that divides a leading coefficient. It is a basis there too.
    pub(super) fn basis_modulo(&self, field: Field) -> Result<Option<Vec<Poly>>> {
        let reduce = |poly: &Poly| {
            let reduced = Poly::new(poly.terms().to_vec(), TermOrder::GREVLEX, field);
            (!reduced.is_zero() && reduced.lead() == poly.lead()).then(|| reduced.normalised(field))
        };
        Ok(self.basis()?.iter().map(reduce).collect())
    }

    pub(crate) fn basis_in(&self, order: Order) -> Result<Arc<Vec<Poly>>> {
        let variables = self.ring.len();
        if let Order::Eliminate(count) = order
            && count > variables
        {
            return Err(Error::Input(format!("cannot eliminate {count} of {variables} variables")));
        }
        let order = TermOrder::new(order, variables);
        if order.is_grevlex() {
            return self.basis().cloned();
        }
        let whole = |ideal: &Self, order: &TermOrder| {
            Ok(ideal.convert(&Coordinates::identity(ideal.ring.len()), order, 0, &|_| None)?.elements)
        };
        Ok(Arc::new(if self.is_homogeneous() {
            whole(self, &order)?
        } else {
            // The homogenised grevlex basis is a basis of the projective closure, which has nothing spare at infinity.
            let closure = self.homogenised(self.basis()?)?;
            let closure = self.derive_basis(&closure.ring, closure.polys().to_vec());
            self.dehomogenised(&whole(&closure, &order.homogenised(variables))?, &order)?
        }))
    }

    /// Part of the basis of a homogeneous ideal in other coordinates: see [`modular::convert`].
    pub(crate) fn convert(
        &self,
        coordinates: &Coordinates,
        order: &TermOrder,
        head: usize,
        choose: Choice,
    ) -> Result<Converted> {
        let series = self.hilbert_series()?;
        let source =
            KnownIdeal { generators: &self.generators, basis: self.basis()?, series, field: self.field() };
        modular::convert(source, coordinates, order, head, choose, &self.options)
    }

    /// The ideal of `polys`, each homogenised by a new last variable.
    fn homogenised(&self, polys: &[Poly]) -> Result<Self> {
        let forms =
            polys.iter().map(|poly| poly.homogenised(self.ring.len(), TermOrder::GREVLEX, self.field()));
        Ok(self.derive(&self.ring.with_length(self.ring.len() + 1), forms.collect::<Result<_>>()?))
    }

    /// The reduced basis that a homogeneous basis gives when its last variable is set to 1.
    pub(super) fn dehomogenised(&self, basis: &[Poly], order: &TermOrder) -> Result<Vec<Poly>> {
        let affine = |monomial: &Monomial| monomial.restrict(|variable| variable < self.ring.len());
        let strip = |poly: &Poly| {
            Poly::from_sorted(poly.terms().iter().map(|(m, c)| (affine(m), c.clone())).collect())
        };
        interreduce(basis.iter().map(strip).collect(), order, self.field(), self.runner())
    }
}
