//! Part of a basis in other coordinates or another order, for an ideal whose grevlex basis is known.

use std::cell::OnceCell;

use rayon::prelude::*;

use super::attempt::{Attempt, agree, until_lucky};
use super::fingerprint::Fingerprint;
use super::lift::{Request, lift};
use super::proved::{Extent, lift_as};
use super::race::{Winner, race};
use super::substitute::substitute;
use super::whole::wrong_series;
use crate::arith::LaneField;
use crate::groebner::{Learned, change};
use crate::groebner::{System, f4};
use crate::poly::{Field, HilbertSeries, LinearMap, Monomial, NormalForms, RawPoly, TermOrder};
use crate::proof::Membership;
use crate::run::Runner;
use crate::{Options, Progress, Result, Stage};

/// The most terms of the generators in the new variables with which Buchberger's algorithm takes part.
const RACED_TERMS: u64 = 3000;

/// A homogeneous ideal.
#[derive(Clone, Copy)]
pub(crate) struct KnownIdeal<'a> {
    pub(crate) generators: &'a [RawPoly],
    /// The reduced grevlex basis.
    pub(crate) basis: &'a [RawPoly],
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
    pub(crate) elements: Vec<RawPoly>,
}

/// From all leading monomials, the monomial below which the elements are wanted, or `None` for all of them.
pub(crate) type Cutoff<'a> = &'a dyn Fn(&[Monomial]) -> Option<Monomial>;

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
    choose: Cutoff,
    options: &Options,
) -> Result<Converted> {
    agree(options, source.field, || Fingerprint::new(source.basis, Some(&coordinates.forms), order))?;
    let finish = |leads: Vec<Monomial>, mut elements: Vec<RawPoly>| {
        options.runner.report(Progress::stage(Stage::Prepare))?;
        let bound = choose(&leads);
        elements.retain(|poly| is_below(order, poly.lead(), &bound));
        elements.sort_by(|a, b| order.cmp(a.lead(), b.lead()));
        Ok(Converted {
            leads,
            elements: elements.into_par_iter().map(|poly| poly.lead_term_in(head, source.field)).collect(),
        })
    };
    if source.basis.first().is_some_and(|poly| poly.lead().is_one()) {
        return finish(vec![Monomial::one()], vec![RawPoly::one()]);
    }
    let moved = OnceCell::new();
    let by_primes = |options: &Options| {
        let table =
            change::table(source.basis, coordinates.forms.images().len(), source.field, &options.runner);
        Learner { conversion: Conversion { source, coordinates, order, moved: &moved }, options, table }
            .convert(head, choose)
    };
    // Buchberger's algorithm needs the generators in the new variables, and has no chance once those are dense.
    let winner = if coordinates.inverse.most_terms(source.generators) <= RACED_TERMS {
        let conversion = Conversion { source, coordinates, order, moved: &moved };
        race(conversion.system(&options.runner)?, source.field, options, by_primes)?
    } else {
        Winner::Modular(by_primes(options)?)
    };
    match winner {
        Winner::Modular(Converted { leads, elements }) => finish(leads, elements),
        Winner::Exact(basis) => finish(basis.iter().map(|poly| poly.lead().clone()).collect(), basis),
    }
}

fn is_below(order: &TermOrder, lead: &Monomial, bound: &Option<Monomial>) -> bool {
    bound.as_ref().is_none_or(|bound| order.cmp(lead, bound).is_lt())
}

/// The ideal in the new variables and order.
#[derive(Clone, Copy)]
struct Conversion<'a> {
    source: KnownIdeal<'a>,
    coordinates: &'a Coordinates,
    order: &'a TermOrder,
    /// The generators in the new variables.
    moved: &'a OnceCell<Vec<RawPoly>>,
}

impl<'a> Conversion<'a> {
    fn system(self, runner: &Runner) -> Result<System<'a>> {
        let KnownIdeal { generators, series, field, .. } = self.source;
        let generators = match self.moved.get() {
            Some(moved) => moved,
            None => {
                let moved = substitute(&self.coordinates.inverse, generators, self.order, field, runner)?;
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
}

struct Learner<'a> {
    conversion: Conversion<'a>,
    options: &'a Options,
    table: NormalForms<'a>,
}

impl Learner<'_> {
    /// At least the chosen elements, each with at least its head, in any order.
    fn convert(mut self, head: usize, choose: Cutoff) -> Result<Converted> {
        let (Conversion { source, coordinates, order, .. }, options) = (self.conversion, self.options);
        if let Field::Prime(p) = source.field {
            let lanes = LaneField::uniform(p, options.runner.kernel);
            let learned = self.learn(&lanes)?.ok_or_else(wrong_series)?;
            return Ok(Converted {
                leads: learned.skeleton.leads().cloned().collect(),
                elements: learned.polys(&lanes),
            });
        }
        until_lucky(
            &Fingerprint::new(source.generators, Some(&coordinates.forms), order),
            options,
            &mut |mut attempt| {
                let Some(learned) = self.learn(&attempt.learning_field()?)? else { return Ok(None) };
                let leads: Vec<Monomial> = learned.skeleton.leads().cloned().collect();
                let bound = choose(&leads);
                let wanted: Vec<bool> = leads.iter().map(|lead| is_below(order, lead, &bound)).collect();
                let request = Request { wanted: &wanted, head, margins: None };
                let elements = if options.verify {
                    self.lift_proved(learned, request, attempt)?
                } else {
                    lift(learned, request, &mut attempt)?
                };
                Ok(elements.map(|elements| Converted { leads, elements }))
            },
        )
    }

    fn lift_proved(
        &mut self,
        learned: Learned,
        request: Request,
        mut attempt: Attempt,
    ) -> Result<Option<Vec<RawPoly>>> {
        let (skeleton, Options { runner, arithmetic, .. }) = (&learned.skeleton, self.options);
        runner.report(Progress::stage(Stage::Prove))?;
        let wanted = skeleton.leads().zip(request.wanted).filter(|entry| *entry.1);
        let degree = wanted.map(|entry| entry.0.degree()).max().unwrap_or(0);
        // Without the table, every term is lifted and goes into the proof of a whole basis.
        let terms: usize = (0..skeleton.len()).map(|element| skeleton.tail_len(element)).sum();
        self.table.allow(change::TABLE_BUDGET + 40 * terms);
        let Some(membership) =
            Membership::new(&mut self.table, &self.conversion.coordinates.forms, degree, *arithmetic)?
        else {
            let Conversion { source, coordinates, .. } = self.conversion;
            let extent = if coordinates.forms.is_identity() {
                Extent::Reordered(source.basis)
            } else {
                Extent::Whole(None)
            };
            return lift_as(extent, learned, self.conversion.system(runner)?, attempt);
        };
        let head = if membership.needs_whole_forms() { 0 } else { request.head };
        let request = Request { head, margins: Some(&membership.margins), ..request };
        let Some(elements) = lift(learned, request, &mut attempt)? else { return Ok(None) };
        runner.report(Progress::stage(Stage::Prove))?;
        Ok(membership.confirms(&elements)?.then_some(elements))
    }

    fn learn(&mut self, field: &LaneField) -> Result<Option<Learned>> {
        let (Conversion { source, coordinates, order, .. }, runner) = (self.conversion, &self.options.runner);
        let budget = change::budget(source.basis);
        match change::learn(&mut self.table, source.series, &coordinates.forms, order, budget, field, runner)?
        {
            change::Outcome::Done(learned) => return Ok(Some(learned)),
            change::Outcome::Unlucky => return Ok(None),
            change::Outcome::TooLarge => {}
        }
        f4::learn(self.conversion.system(runner)?, field, source.field == Field::Rational, runner)
    }
}
