//! Part of a basis in other coordinates or another order, for an ideal whose grevlex basis is known.

use std::cell::OnceCell;

use rayon::prelude::*;

use super::attempt::{agree, until_lucky};
use super::fingerprint::Fingerprint;
use super::lift::{Request, lift};
use super::whole::{lift_whole, wrong_series};
use crate::arith::LaneField;
use crate::groebner::{Learned, change};
use crate::groebner::{System, f4};
use crate::poly::{Field, HilbertSeries, LinearMap, Monomial, NormalForms, Poly, TermOrder};
use crate::proof::Membership;
use crate::{Options, Progress, Result, Stage};

/// A homogeneous ideal.
#[derive(Clone, Copy)]
pub(crate) struct KnownIdeal<'a> {
    pub(crate) generators: &'a [Poly],
    /// The reduced grevlex basis.
    pub(crate) basis: &'a [Poly],
    pub(crate) series: &'a HilbertSeries,
    pub(crate) field: Field,
}

/// An invertible linear change of variables.
pub(crate) struct Coordinates {
    /// Each new variable in the old ones.
    pub(crate) forms: LinearMap,
    /// Each old variable in the new ones.
    pub(crate) inverse: LinearMap,
}

impl Coordinates {
    pub(crate) fn identity(variables: usize) -> Self {
        Self { forms: LinearMap::identity(variables), inverse: LinearMap::identity(variables) }
    }
}

/// Part of a reduced basis.
pub(crate) struct Converted {
    /// All leading monomials modulo a prime at which the ideal keeps its Hilbert series.
    pub(crate) leads: Vec<Monomial>,
    /// The chosen elements, by rising leading monomial.
    pub(crate) elements: Vec<Poly>,
}

/// From all leading monomials, the monomial below which the elements are wanted, or `None` for all of them.
pub(crate) type Choice<'a> = &'a dyn Fn(&[Monomial]) -> Option<Monomial>;

/// The elements of the reduced basis below a bound.
///
/// Modulo the prime the ideal has at least as many forms below that bound as over Q, so elements of the ideal with the
/// chosen leading monomials are all of that part of its basis.
///
/// If `order` eliminates the first `head` variables, each element is cut down to its leading term as a polynomial in
/// them. The rest of it is only measured, for the proof, which costs much less than reconstructing it.
pub(crate) fn convert(
    source: KnownIdeal,
    coordinates: &Coordinates,
    order: &TermOrder,
    head: usize,
    choose: Choice,
    options: &Options,
) -> Result<Converted> {
    agree(options, source.field, || Fingerprint::new(source.basis, Some(&coordinates.forms), order))?;
    let variables = coordinates.forms.images().len();
    let mut learner = Learner {
        source,
        coordinates,
        order,
        options,
        table: change::table(source.basis, variables, source.field, &options.runner),
        moved: OnceCell::new(),
    };
    let is_below = |lead: &Monomial, bound: &Option<Monomial>| {
        bound.as_ref().is_none_or(|bound| order.cmp(lead, bound).is_lt())
    };
    let finish = |leads: Vec<Monomial>, mut elements: Vec<Poly>| {
        options.runner.report(Progress::stage(Stage::Prepare))?;
        let bound = choose(&leads);
        elements.retain(|poly| is_below(poly.lead(), &bound));
        elements.sort_by(|a, b| order.cmp(a.lead(), b.lead()));
        Ok(Converted {
            leads,
            elements: elements.into_par_iter().map(|poly| poly.lead_term_in(head, source.field)).collect(),
        })
    };
    if source.basis.first().is_some_and(|poly| poly.lead().is_one()) {
        return finish(vec![Monomial::one()], vec![Poly::one()]);
    }
    if let Field::Prime(p) = source.field {
        let lanes = LaneField::uniform(p, options.runner.kernel);
        let learned = learner.learn(&lanes)?.ok_or_else(wrong_series)?;
        return finish(learned.skeleton.leads().cloned().collect(), learned.polys(&lanes));
    }
    until_lucky(
        &Fingerprint::new(source.generators, Some(&coordinates.forms), order),
        options,
        &mut |mut attempt| {
            let Some(learned) = learner.learn(&attempt.learning_field()?)? else { return Ok(None) };
            let leads: Vec<Monomial> = learned.skeleton.leads().cloned().collect();
            let bound = choose(&leads);
            let wanted: Vec<bool> = leads.iter().map(|lead| is_below(lead, &bound)).collect();
            let degree = leads
                .iter()
                .zip(&wanted)
                .filter(|entry| *entry.1)
                .map(|entry| entry.0.degree())
                .max()
                .unwrap_or(0);
            let request = Request { wanted: &wanted, head, margins: None };
            if !options.verify {
                return lift(learned, request, &mut attempt)?
                    .map(|elements| finish(leads, elements))
                    .transpose();
            }
            options.runner.report(Progress::stage(Stage::Prove))?;
            // Without the table, every term is lifted and goes into a certificate.
            learner.table.allow(
                change::TABLE_BUDGET
                    + 40 * (0..leads.len()).map(|element| learned.skeleton.tail_len(element)).sum::<usize>(),
            );
            let elements =
                match Membership::new(&mut learner.table, &coordinates.forms, degree, options.arithmetic)? {
                    None => lift_whole(learned, learner.system()?, attempt)?,
                    Some(membership) => {
                        let head = if membership.needs_whole_forms() { 0 } else { head };
                        let request = Request { head, margins: Some(&membership.margins), ..request };
                        let Some(elements) = lift(learned, request, &mut attempt)? else { return Ok(None) };
                        options.runner.report(Progress::stage(Stage::Prove))?;
                        membership.confirms(&elements)?.then_some(elements)
                    }
                };
            elements.map(|elements| finish(leads, elements)).transpose()
        },
    )
}

struct Learner<'a> {
    source: KnownIdeal<'a>,
    coordinates: &'a Coordinates,
    order: &'a TermOrder,
    options: &'a Options,
    table: NormalForms<'a>,
    /// The generators in the new variables.
    moved: OnceCell<Vec<Poly>>,
}

impl Learner<'_> {
    fn system(&self) -> Result<System<'_>> {
        let KnownIdeal { generators, series, field, .. } = self.source;
        let generators = match self.moved.get() {
            Some(moved) => moved,
            None => {
                let moved =
                    self.coordinates.inverse.apply(generators, self.order, field, &self.options.runner)?;
                self.moved.get_or_init(|| moved)
            }
        };
        Ok(System {
            generators,
            variables: self.coordinates.forms.images().len(),
            order: self.order,
            series: Some(series),
        })
    }

    fn learn(&mut self, field: &LaneField) -> Result<Option<Learned>> {
        let (forms, budget) = (&self.coordinates.forms, change::budget(self.source.basis));
        match change::learn(
            &mut self.table,
            self.source.series,
            forms,
            self.order,
            budget,
            field,
            &self.options.runner,
        )? {
            change::Outcome::Done(learned) => return Ok(Some(learned)),
            change::Outcome::Unlucky => return Ok(None),
            change::Outcome::TooLarge => {}
        }
        f4::learn(self.system()?, field, self.source.field == Field::Rational, &self.options.runner)
    }
}
