//! Quotients of a homogeneous ideal, by Bayer's method: in grevlex, dividing a basis by powers of the last variable
//! divides the ideal by them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Ideal;
use crate::arith::{LaneField, TEST_PRIME};
use crate::groebner::{System, f4};
use crate::modular::{self, Winner};
use crate::poly::{Field, HilbertSeries, Monomial, MonomialIdeal, RawPoly, TermOrder};
use crate::{Options, Result};

/// How often a quotient is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Power {
    One,
    Infinite,
}

impl Ideal {
    /// The quotient I : J of two homogeneous ideals.
    pub fn quotient(&self, other: &Self) -> Result<Self> {
        self.consistently(|ideal| ideal.quotient_by_ideal(other, Power::One))
    }

    pub(super) fn quotient_by_ideal(&self, other: &Self, power: Power) -> Result<Self> {
        self.ring.require_same(&other.ring)?;
        other.require_homogeneous()?;
        let series = self.hilbert_series()?;
        for form in other.polys() {
            if self.is_plainly_regular(form)? {
                return Ok(self.resting_on(other));
            }
        }
        let mut result = self.unit();
        for form in other.polys() {
            let quotient = self.quotient_by_graph(form, power)?;
            if quotient.hilbert_series()? == series {
                return Ok(self.resting_on(other));
            }
            result = result.intersection(&quotient)?;
        }
        Ok(result.resting_on(other))
    }

    pub(super) fn quotient_by_form(&self, form: &RawPoly, power: Power) -> Result<Self> {
        if self.is_plainly_regular(form)? { Ok(self.clone()) } else { self.quotient_by_graph(form, power) }
    }

    /// The quotient of a proper ideal by a form of positive degree.
    fn quotient_by_graph(&self, form: &RawPoly, power: Power) -> Result<Self> {
        let (graph, series) = self.graph(form)?;
        let t = self.ring.len();
        let mut divisible: Vec<&RawPoly> =
            graph.basis_with(Some(&series))?.iter().filter(|poly| poly.lead().exponent(t) > 0).collect();
        let leads: Vec<Monomial> =
            graph.leads()?.iter().map(|lead| lead.restrict(|variable| variable < t)).collect();
        if power == Power::Infinite {
            // A minimal basis of the saturation upstairs is enough.
            let mut minimal = FxHashSet::from_iter(MonomialIdeal::minimal(leads.clone()).into_generators());
            divisible.retain(|poly| minimal.remove(&poly.lead().restrict(|variable| variable < t)));
        }
        let more: Vec<RawPoly> =
            divisible.iter().map(|poly| self.divided(poly, form, power)).collect::<Result<_>>()?;
        if more.is_empty() {
            return Ok(self.clone());
        }
        let quotient = self.plus(more);
        if power == Power::One {
            return quotient.by_its_basis();
        }
        // The divided basis is one of the saturation upstairs, where t is no zero divisor. Setting it to zero gives the
        // saturation plus h, and h is no zero divisor either.
        quotient.basis_with(Some(&self.series_of(leads, self.ring.len())?.before_cut_by(form.degree())?))?;
        quotient.by_its_basis()
    }

    /// Whether adding the form gives, modulo a prime, the series that it gives if it is no zero divisor. Over Q the series
    /// lies between those two, so then it is none.
    fn is_plainly_regular(&self, form: &RawPoly) -> Result<bool> {
        if form.degree() == 0 || self.is_unit()? {
            return Ok(true);
        }
        let p = if let Field::Prime(p) = self.field() { p } else { TEST_PRIME };
        let (field, variables, order) = (Field::Prime(p), self.ring.len(), TermOrder::GREVLEX);
        let reduced = |poly: &RawPoly| RawPoly::new(poly.terms().to_vec(), order, field).normalised(field);
        let mut generators: Vec<RawPoly> = self.polys().iter().chain([form]).map(reduced).collect();
        generators.retain(|poly| !poly.is_zero());
        let expected = self.hilbert_series()?.cut_by(form.degree());
        let system = System { generators: &generators, variables, order, series: Some(&expected) };
        // F4 stops at the first degree that falls short. Buchberger's algorithm is not to trust the series.
        let learn = |options: &Options| {
            f4::learn(system, &LaneField::uniform(p, options.runner.kernel), false, &options.runner)
        };
        Ok(match modular::race(System { series: None, ..system }, field, &self.options, learn)? {
            Winner::Modular(learned) => learned.is_some(),
            Winner::Exact(basis) => {
                self.series_of(basis.iter().map(|poly| poly.lead().clone()).collect(), variables)? == expected
            }
        })
    }

    /// f/gcd(f, g), for the one generator f of this ideal and a form g of positive degree.
    ///
    /// It is the element of least degree in (f) : g, and a prime can only lower that degree. So a candidate of the
    /// degree found modulo a prime is right if it lies in the quotient. If there is none below f, it is f.
    pub(super) fn cofactor(&self, form: &RawPoly) -> Result<RawPoly> {
        let (graph, series) = self.graph(form)?;
        let (field, reducer) = (self.field(), self.reducer()?);
        let system = System {
            generators: graph.polys(),
            variables: graph.ring.len(),
            order: TermOrder::GREVLEX,
            series: Some(&series),
        };
        let cofactor = modular::first_with_last_variable(system, field, &self.options, &|poly| {
            let candidate = self.divided(&poly, form, Power::One)?;
            Ok((!candidate.is_zero() && reducer.reduces_to_zero(&self.product(&candidate, form)?)?)
                .then_some(candidate))
        })?;
        Ok(cofactor.unwrap_or_else(|| self.generators[0].clone()))
    }

    /// For a form h of degree e, this ideal plus h - t^e, with its series. R[t]/(h - t^e) is free over R, and h acts on
    /// it as t^e. Every element of the basis there is a polynomial in t^e.
    pub(super) fn graph(&self, form: &RawPoly) -> Result<(Self, HilbertSeries)> {
        let (t, field) = (self.ring.len(), self.field());
        let step = Monomial::power(t, form.degree())?;
        let mut leads = self.leads()?;
        leads.push(step.clone());
        let relation = form.sub(&RawPoly::monomial(step), field).normalised(field);
        let generators = self.generators.iter().cloned().chain([relation]).collect();
        Ok((self.derive(&self.ring.with_length(t + 1), generators), self.series_of(leads, t + 1)?))
    }

    /// An element of the graph's basis, divided by t^e once or as often as it goes, with h put for t^e.
    fn divided(&self, poly: &RawPoly, form: &RawPoly, power: Power) -> Result<RawPoly> {
        let (t, degree, field) = (self.ring.len(), form.degree(), self.field());
        let powers_in = |monomial: &Monomial| u64::from(monomial.exponent(t)) / degree;
        let removed = if power == Power::One { 1 } else { powers_in(poly.lead()) };
        if let [(base, c)] = form.terms()
            && c.is_one()
        {
            let image = |monomial: &Monomial| {
                let times = powers_in(monomial) - removed;
                let others = monomial.factors().filter(|factor| factor.0 < t).map(|(v, e)| (v, u64::from(e)));
                Monomial::from_factors(others.chain(base.factors().map(|(v, e)| (v, times * u64::from(e)))))
            };
            return Ok(poly.map_monomials(TermOrder::GREVLEX, field, image)?.normalised(field));
        }
        let mut parts = BTreeMap::<u64, Vec<_>>::new();
        for (monomial, coefficient) in poly.terms() {
            let term = (monomial.restrict(|variable| variable < t), -coefficient);
            parts.entry(powers_in(monomial) - removed).or_default().push(term);
        }
        let mut value = RawPoly::default();
        for exponent in (0..=parts.keys().copied().max().unwrap_or(0)).rev() {
            let negated_part =
                RawPoly::new(parts.remove(&exponent).unwrap_or_default(), TermOrder::GREVLEX, field);
            value = self.product(&value, form)?.sub(&negated_part, field);
        }
        Ok(value.normalised(field))
    }

    /// The ideal with its reduced basis as its generators.
    pub(crate) fn by_its_basis(&self) -> Result<Self> {
        Ok(Self { generators: self.basis()?.clone(), ..self.clone() })
    }
}
