//! Quotients of a homogeneous ideal, by Bayer's method: in grevlex, dividing a basis by powers of the last variable
//! divides the ideal by them.

use std::collections::BTreeMap;

use super::Ideal;
use crate::Result;
use crate::poly::{HilbertSeries, Monomial, Poly, TermOrder};

/// How often a quotient is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Power {
    One,
    Infinite,
}

impl Ideal {
    /// The quotient I : J of two homogeneous ideals.
    pub fn quotient(&self, other: &Self) -> Result<Self> {
        self.quotient_by_ideal(other, Power::One)
    }

    pub(super) fn quotient_by_ideal(&self, other: &Self, power: Power) -> Result<Self> {
        self.ring.require_same(&other.ring)?;
        other.require_homogeneous()?;
        let series = self.hilbert_series()?;
        let mut result = self.unit();
        for form in other.polys() {
            let quotient = self.quotient_by_form(form, power)?;
            if quotient.hilbert_series()? == series {
                return Ok(self.resting_on(other));
            }
            result = result.intersection(&quotient)?;
        }
        Ok(result.resting_on(other))
    }

    /// For a form h of degree e, R[t]/(h - t^e) is free over R and h acts on it as t^e. Every element of the basis
    /// there is a polynomial in t^e.
    pub(super) fn quotient_by_form(&self, form: &Poly, power: Power) -> Result<Self> {
        let (t, degree, field) = (self.ring.len(), form.degree(), self.field());
        if degree == 0 || self.is_unit()? {
            return Ok(self.clone());
        }
        let step = Monomial::power(t, degree)?;
        let mut leads = self.leads()?;
        leads.push(step.clone());
        let relation = form.sub(&Poly::monomial(step), field).normalised(field);
        let graph = self.derive(
            &self.ring.with_length(t + 1),
            self.generators.iter().cloned().chain([relation]).collect(),
        );
        let powers_in = |monomial: &Monomial| u64::from(monomial.exponent(t)) / degree;
        let mut more = Vec::new();
        for poly in graph.basis_with(Some(&HilbertSeries::of_monomials(leads, t + 1)))?.iter() {
            let removed = powers_in(poly.lead()).min(if power == Power::One { 1 } else { u64::MAX });
            if removed == 0 {
                continue;
            }
            let mut parts = BTreeMap::<u64, Vec<_>>::new();
            for (monomial, coefficient) in poly.terms() {
                let term = (monomial.restrict(|variable| variable < t), -coefficient);
                parts.entry(powers_in(monomial) - removed).or_default().push(term);
            }
            let mut value = Poly::default();
            for exponent in (0..=parts.keys().copied().max().unwrap_or(0)).rev() {
                let negated_part =
                    Poly::new(parts.remove(&exponent).unwrap_or_default(), TermOrder::GREVLEX, field);
                value = value.mul(form, field)?.sub(&negated_part, field);
            }
            more.push(value.normalised(field));
        }
        Ok(if more.is_empty() { self.clone() } else { self.plus(more).by_its_basis()? })
    }

    /// The ideal with its reduced basis as its generators.
    pub(super) fn by_its_basis(&self) -> Result<Self> {
        Ok(Self { generators: self.basis()?.clone(), ..self.clone() })
    }
}
