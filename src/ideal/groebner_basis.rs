//! Gröbner bases of an ideal, in any order.

use std::sync::Arc;

use super::{Ideal, Polynomial, cached};
use crate::groebner::System;
use crate::modular::{self, Converted, Coordinates, Cutoff, KnownIdeal, LeastSize, interreduce};
use crate::poly::{Field, HilbertSeries, Order, RawPoly, TermOrder};
use crate::{Error, Options, Result};

impl Ideal {
    /// The reduced Gröbner basis, by rising leading monomial. The ideal need not be homogeneous.
    pub fn groebner_basis(&self, order: Order) -> Result<Vec<Polynomial>> {
        Ok(Polynomial::share(&self.ring, &self.basis_in(order)?))
    }

    /// The reduced grevlex basis, by rising leading monomial.
    pub(crate) fn basis(&self) -> Result<&Arc<Vec<RawPoly>>> {
        self.basis_with(None)
    }

    /// The same, where the Hilbert series may be known already.
    pub(super) fn basis_with(&self, series: Option<&HilbertSeries>) -> Result<&Arc<Vec<RawPoly>>> {
        self.basis_given(series, None)
    }

    /// The same, where a bound on the size of the scheme may be known too.
    pub(crate) fn basis_given(
        &self,
        series: Option<&HilbertSeries>,
        least: Option<&LeastSize>,
    ) -> Result<&Arc<Vec<RawPoly>>> {
        cached(&self.known.basis, || {
            let basis = if self.is_homogeneous() {
                let system = System {
                    generators: &self.generators,
                    variables: self.ring.len(),
                    order: TermOrder::GREVLEX,
                    series,
                };
                modular::basis(system, least, self.field(), &self.options)?
            } else {
                modular::affine_basis(&self.generators, self.ring.len(), self.field(), &self.options)?
            };
            Ok(Arc::new(basis))
        })
    }

    /// The grevlex basis modulo a prime, unless that divides a leading coefficient. It is a basis there too.
    pub(super) fn basis_modulo(&self, field: Field) -> Result<Option<Vec<RawPoly>>> {
        let reduce = |poly: &RawPoly| {
            let reduced = RawPoly::new(poly.terms().to_vec(), TermOrder::GREVLEX, field);
            (!reduced.is_zero() && reduced.lead() == poly.lead()).then(|| reduced.normalised(field))
        };
        Ok(self.basis()?.iter().map(reduce).collect())
    }

    pub(crate) fn basis_in(&self, order: Order) -> Result<Arc<Vec<RawPoly>>> {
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
        if self.is_homogeneous() {
            return Ok(Arc::new(whole(self, &order)?));
        }
        // The homogenised grevlex basis is a basis of the projective closure, which has nothing spare at infinity.
        let through_closure = |options: &Options| {
            let this = self.with_options(options.clone());
            this.dehomogenised(&whole(&this.closure()?, &order.homogenised(variables))?, &order)
        };
        let sorted = |poly: &RawPoly| poly.clone().sorted(&order).normalised(self.field());
        let generators = &Vec::from_iter(self.generators.iter().map(sorted));
        let system = System { generators, variables, order: &order, series: None };
        Ok(Arc::new(modular::race(system, self.field(), &self.options, through_closure)?.basis()))
    }

    /// Part of the basis of a homogeneous ideal in other coordinates: see [`modular::convert`].
    pub(crate) fn convert(
        &self,
        coordinates: &Coordinates,
        order: &TermOrder,
        head: usize,
        choose: Cutoff,
    ) -> Result<Converted> {
        let series = self.hilbert_series()?;
        let source =
            KnownIdeal { generators: &self.generators, basis: self.basis()?, series, field: self.field() };
        modular::convert(source, coordinates, order, head, choose, &self.options)
    }

    /// The reduced basis that a homogeneous basis gives when its last variable is set to 1.
    pub(super) fn dehomogenised(&self, basis: &[RawPoly], order: &TermOrder) -> Result<Vec<RawPoly>> {
        let affine = basis.iter().map(|form| form.dehomogenised(self.ring.len())).collect();
        interreduce(affine, order, self.field(), self.runner())
    }
}
