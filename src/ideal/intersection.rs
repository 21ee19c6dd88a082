//! The intersection of two homogeneous ideals.

use super::Ideal;
use crate::Result;
use crate::groebner::System;
use crate::modular;
use crate::poly::{Monomial, RawPoly, TermOrder};

impl Ideal {
    /// The intersection of two homogeneous ideals.
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        self.ring.require_same(&other.ring)?;
        self.require_homogeneous()?;
        other.require_homogeneous()?;
        self.consistently(|this| {
            let other = &this.beside(other);
            for (larger, smaller) in [(other, this), (this, other)] {
                if larger.contains_all(smaller.basis()?)? {
                    return Ok(this.derive_basis(&this.ring, smaller.basis()?.to_vec()).resting_on(other));
                }
            }
            Ok(this.derive_basis(&this.ring, this.common_basis(other)?).resting_on(other))
        })
    }

    /// Modulo (t, s)², t·I + (t + s)·J is a module isomorphic to I ⊕ J, so its series is known. Its elements without t
    /// are s times the intersection. Only those are lifted, and division shows that they lie in both ideals.
    fn common_basis(&self, other: &Self) -> Result<Vec<RawPoly>> {
        let (variables, field) = (self.ring.len() + 2, self.field());
        let ([t, s], order) = ([0, variables - 1].map(Monomial::variable), TermOrder::blocks([1], variables));
        let mut leads = vec![t.mul(&t)?, t.mul(&s)?, s.mul(&s)?];
        let mut generators: Vec<RawPoly> = leads.iter().cloned().map(RawPoly::monomial).collect();
        for (ideal, places) in [(self, &[&t][..]), (other, &[&t, &s])] {
            for poly in ideal.basis()?.iter() {
                let mut terms = Vec::new();
                for place in places {
                    for (monomial, c) in poly.terms() {
                        terms.push((monomial.rename(|variable| variable + 1).mul(place)?, c.clone()));
                    }
                }
                leads.push(terms[terms.len() - poly.len()].0.clone());
                generators.push(RawPoly::from_sorted(terms));
            }
        }
        let series = self.series_of(leads, variables)?;
        let system = System { generators: &generators, variables, order: &order, series: Some(&series) };
        let wanted = |lead: &Monomial| lead.exponent(0) == 0 && lead.exponent(variables - 1) == 1;
        modular::chosen_elements(system, field, &self.options, &wanted, &|elements, is_exact| {
            let basis: Vec<RawPoly> =
                elements.iter().map(|poly| poly.over_monomial(&s).without_first(1)).collect();
            let holds = is_exact
                || self.may_be_wrong()
                || (other.contains_all(&basis)? && self.contains_all(&basis)?);
            Ok(holds.then_some(basis))
        })
    }
}
