//! Forecasts of images and chains, from the leading monomials of an elimination modulo a prime.

use std::collections::BTreeMap;

use crate::Ideal;
use crate::poly::{Field, Monomial};
use crate::run::Forecast;

impl Ideal {
    /// Tells of the image, for an order that eliminates the first `count` variables.
    pub(super) fn foresee_image(&self, leads: &[Monomial], count: usize) {
        if self.field() == Field::Rational {
            let variables = self.ring().len() - count;
            let name = || Some(format!("the image in P^{}", variables - 1));
            self.runner()
                .foresee(|| [Forecast::new(name(), without_first(leads, count).collect(), variables)]);
        }
    }

    /// Tells of K_0, and of each K_k that is larger than the one before it, as far as the first that is empty. The order eliminates `earlier` variables, and
    /// then the one along the centre.
    pub(super) fn foresee_chain(&self, leads: &[Monomial], earlier: usize) {
        if self.field() != Field::Rational {
            return;
        }
        self.runner().foresee(|| {
            let mut new = BTreeMap::from([(0, Vec::new())]);
            for lead in without_first(leads, earlier) {
                let mut coefficient = lead.restrict(|variable| variable > 0);
                coefficient.lower_variables(1);
                new.entry(lead.exponent(0)).or_default().push(coefficient);
            }
            let (mut all, mut forecasts) = (Vec::new(), Vec::new());
            let mut has_power = vec![false; self.ring().len() - earlier - 1];
            for (k, more) in new {
                for power in more.iter().filter(|lead| lead.variables().len() == 1) {
                    power.variables().for_each(|variable| has_power[variable] = true);
                }
                all.extend(more);
                forecasts.push(Forecast::new(Some(format!("K_{k}")), all.clone(), has_power.len()));
                if !has_power.contains(&false) {
                    break;
                }
            }
            forecasts
        });
    }
}

/// The monomials that have none of the first `count` variables, in the ring of the others.
pub(super) fn without_first(leads: &[Monomial], count: usize) -> impl Iterator<Item = Monomial> {
    leads.iter().filter(move |lead| lead.variables().all(|variable| variable >= count)).map(move |lead| {
        let mut lead = lead.clone();
        lead.lower_variables(count);
        lead
    })
}
