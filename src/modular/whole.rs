//! The whole reduced basis of homogeneous generators.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::attempt::{Attempt, agree, until_lucky};
use super::fingerprint::Fingerprint;
use super::further;
use super::join::Lifted;
use super::lift::{Request, lift_from};
use super::race::race;
use crate::arith::LaneField;
use crate::groebner::Learned;
use crate::groebner::{System, f4};
use crate::poly::{Field, Forms, HilbertSeries, MonomialIdeal, RawPoly, Reducer, TermOrder, interreduce};
use crate::proof::{self, Claim, Goal};
use crate::run::{Forecast, Runner};
use crate::watch::Watch;
use crate::{Error, Options, Progress, Result, Stage};

/// A scheme is known to have this dimension and at least this degree.
pub(crate) struct LeastSize {
    pub(crate) dimension: i64,
    pub(crate) degree: BigUint,
}

impl LeastSize {
    /// Whether the series of the leading monomials modulo a prime is that of the ideal over Q.
    ///
    /// If only as many variables occur in them as the codimension, their ring is free over the others. The ring over Q
    /// needs no more generators over those in any degree, and its rank is at least their number, so it is free too.
    fn is_met(&self, leads: &MonomialIdeal, series: &HilbertSeries, variables: usize) -> bool {
        let absent = leads.occurring(variables).iter().filter(|&&occurs| !occurs).count();
        (series.dimension(), absent as i64) == (self.dimension, self.dimension + 1)
            && series.multiplicity() <= self.degree
    }
}

/// The reduced basis of normalised generators, by rising leading monomial.
///
/// A bound on the size of the scheme may shorten the proof.
pub(crate) fn basis(
    system: System,
    least: Option<&LeastSize>,
    field: Field,
    options: &Options,
) -> Result<Vec<RawPoly>> {
    agree(options, field, || Fingerprint::new(system.generators, None, system.order))?;
    let mut basis = match as_given(system, field, &options.runner)? {
        Some(basis) => basis,
        None => race(system, field, options, |options| by_primes(system, least, field, options))?.basis(),
    };
    options.runner.report(Progress::stage(Stage::Prepare))?;
    basis.sort_by(|a, b| system.order.cmp(a.lead(), b.lead()));
    Ok(basis)
}

fn by_primes(
    system: System,
    least: Option<&LeastSize>,
    field: Field,
    options: &Options,
) -> Result<Vec<RawPoly>> {
    if let Field::Prime(p) = field {
        let lanes = LaneField::uniform(p, options.runner.kernel);
        return Ok(f4::learn(system, &lanes, false, &options.runner)?
            .ok_or_else(wrong_series)?
            .polys(&lanes));
    }
    until_lucky(&Fingerprint::new(system.generators, None, system.order), options, &mut |mut attempt| {
        let learned = f4::learn(system, &attempt.learning_field()?, true, &options.runner)?;
        let Some(learned) = learned else { return Ok(None) };
        let leads = || learned.skeleton.leads().cloned().collect();
        options.runner.foresee(|| [Forecast::new(None, leads(), system.variables)]);
        lift_as(Extent::Whole(least), learned, system, attempt)
    })
}

/// Over a prime field no prime is unlucky, so this would be a fault of the engine.
pub(super) fn wrong_series() -> Error {
    Error::Proof("an ideal over a prime field does not have its own Hilbert series".into())
}

/// How much of a basis was learned.
#[derive(Clone, Copy)]
pub(super) enum Extent<'a> {
    Whole(Option<&'a LeastSize>),
    /// All of it, where the last generators only stand in, modulo the learning prime, for multiples of these forms.
    WithCone(Option<&'a LeastSize>, Forms<'a>),
    /// All of it, in another order than this proved grevlex basis, whose series the system has.
    Reordered(&'a [RawPoly]),
    /// Its elements up to one degree. These are only proved to lie in the ideal.
    UpTo(u64),
}

/// Lifts every element, and proves the result.
///
/// Its leading monomials lead elements of the ideal modulo the learning prime, which in each degree is no larger than
/// the ideal over Q. So if it is a Gröbner basis of an ideal that holds the generators, the two ideals are equal
/// (Arnold), and that holds degree by degree. If the series over Q is known to be that of the leading monomials, it is
/// enough that it lies in the ideal.
pub(super) fn lift_as(
    extent: Extent,
    mut learned: Learned,
    system: System,
    mut attempt: Attempt,
) -> Result<Option<Vec<RawPoly>>> {
    let System { generators, variables, order, series } = system;
    let wanted = vec![true; learned.skeleton.len()];
    let request = Request { wanted: &wanted, head: 0, margins: None };
    let Some(lifted) = lift_from(&mut learned, request, &mut attempt)? else { return Ok(None) };
    let (options, polys) =
        (attempt.options, |all: Vec<Lifted>| all.into_iter().map(|own| own.poly).collect());
    if !options.verify {
        return Ok(Some(polys(lifted)));
    }
    options.runner.report(Progress { share: 1.0, ..Progress::stage(Stage::Prove) })?;
    let series = match extent {
        Extent::Whole(least) | Extent::WithCone(least, ..) if series.is_none() => {
            own_series(&learned, least, system, &options.runner)?
        }
        Extent::UpTo(_) => None,
        _ => series.cloned(),
    };
    let implied = if let Extent::WithCone(_, cone) = extent { cone } else { Forms::default() };
    if let Some(series) = &series
        && let Some(verdict) =
            further::lie_in_ideal(&lifted, &learned, (system, implied), series, &mut attempt)?
    {
        return Ok(verdict.then(|| polys(lifted)));
    }
    drop(learned);
    let basis: Vec<RawPoly> = polys(lifted);
    let mut generators = Cow::Borrowed(generators);
    for (form, place) in implied.iter().zip(generators.len() - implied.len()..) {
        options.runner.poll()?;
        generators.to_mut()[place] = form.into_owned();
    }
    let claim = Claim { basis: &basis, generators: &generators, variables, order };
    let goal = match extent {
        Extent::UpTo(top) => Goal::Membership(top),
        Extent::Reordered(grevlex) => Goal::MembershipIn(grevlex),
        Extent::Whole(_) | Extent::WithCone(..) if series.is_some() => Goal::Membership(u64::MAX),
        Extent::Whole(_) | Extent::WithCone(..) => Goal::Basis,
    };
    Ok(attempt.prover().proves(claim, goal, attempt.first_prime.into())?.then_some(basis))
}

/// The series of the learned leading monomials, if it is sure to be that of the ideal over Q.
fn own_series(
    learned: &Learned,
    least: Option<&LeastSize>,
    system: System,
    runner: &Runner,
) -> Result<Option<HilbertSeries>> {
    let System { generators, variables, .. } = system;
    let leads: MonomialIdeal = learned.skeleton.leads().cloned().collect();
    let own = HilbertSeries::of_monomials(leads.generators().to_vec(), variables, runner)?;
    let is_complete_intersection = is_of_regular_sequence(&own, generators, variables);
    let is_least = least.is_some_and(|least| least.is_met(&leads, &own, variables));
    Ok((is_complete_intersection || is_least).then_some(own))
}

/// Whether some leading monomials of the forms' ideal modulo a prime, with this series, show that the forms are a regular
/// sequence, and are all of its leading monomials. The forms are then one over Q too, with the same series.
pub(super) fn is_of_regular_sequence(series: &HilbertSeries, forms: &[RawPoly], variables: usize) -> bool {
    forms.len() as i64 + series.dimension() + 1 == variables as i64
        && *series == HilbertSeries::of_complete_intersection(forms.iter().map(RawPoly::degree), variables)
}

/// The generators, interreduced, if they are a Gröbner basis nearly as they stand and that is cheap to show.
fn as_given(system: System, field: Field, runner: &Runner) -> Result<Option<Vec<RawPoly>>> {
    let System { generators, variables, order, series } = system;
    if generators.len() != 1 && !proof::suits_division(generators) {
        return Ok(None);
    }
    let generators = on_linear_section(generators, order, field, runner)?;
    let leads = MonomialIdeal::minimal(generators.iter().map(|poly| poly.lead().clone()).collect());
    if leads.generators().len() < generators.len() {
        return Ok(None);
    }
    runner.report(Progress::stage(Stage::Prepare))?;
    if let Some(series) = series
        && *series != HilbertSeries::of_monomials(leads.into_generators(), variables, runner)?
    {
        return Ok(None);
    }
    let basis = interreduce(generators, order, field, runner)?;
    let claim = Claim { basis: &basis, generators: &[], variables, order };
    Ok((series.is_some() || proof::is_basis_by_division(claim, field, runner)?).then_some(basis))
}

/// Generators of the same ideal, in which those that are a variable, or set one equal to another or its negative, are
/// substituted into the rest.
fn on_linear_section(
    generators: &[RawPoly],
    order: &TermOrder,
    field: Field,
    watch: &dyn Watch,
) -> Result<Vec<RawPoly>> {
    let renames = |poly: &RawPoly| poly.len() <= 2 && poly.lead().degree() == 1 && poly.height() == 1;
    let (mut kept, others): (Vec<RawPoly>, Vec<RawPoly>) = generators.iter().cloned().partition(renames);
    if kept.is_empty() {
        return Ok(others);
    }
    let reducer = Reducer::new(&kept, order, field, watch);
    let mut reduced: Vec<RawPoly> =
        others.iter().map(|poly| Ok(reducer.remainder(poly)?.normalised(field))).collect::<Result<_>>()?;
    reduced.retain(|poly| !poly.is_zero());
    reduced.sort_unstable_by(|a, b| a.lead().cmp(b.lead()));
    reduced.dedup();
    kept.extend(reduced);
    Ok(kept)
}
