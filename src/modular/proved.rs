//! From a learned basis to a proved one over Q.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::attempt::Attempt;
use super::further;
use super::join::{Holding, Lifted};
use super::ledger::elements_of;
use super::lift::{Request, lift_from};
use crate::arith::LaneField;
use crate::groebner::{Learned, System};
use crate::poly::{Forms, HilbertSeries, MonomialIdeal, RawPoly};
use crate::proof::{Claim, Goal};
use crate::run::checkpoint::Digest;
use crate::run::{Forecast, Journal, Runner, Slices, Trailing, Wire};
use crate::watch::Watch;
use crate::{Options, Progress, Result, Stage};

/// The kinds of milestones. The two may have one system, and a stage is proved to less.
const BASIS: &str = "lifted";
const STAGE: &str = "lifted stage";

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

/// How much of a basis was learned.
#[derive(Clone, Copy)]
pub(super) enum Extent<'a> {
    Whole(Option<&'a LeastSize>),
    /// All of it, where the last generators only stand in, modulo the learning prime, for multiples of these forms.
    WithCone(&'a LeastSize, Forms<'a>),
    /// All of it, in another order than this proved grevlex basis, whose series the system has.
    Reordered(&'a [RawPoly]),
    /// Its elements up to one degree. These are only proved to lie in the ideal.
    UpTo(u64),
}

impl<'a> Extent<'a> {
    /// What the last generators stand in for.
    fn implied(self) -> Forms<'a> {
        if let Self::WithCone(_, cone) = self { cone } else { Forms::default() }
    }

    fn top(self) -> Option<u64> {
        if let Self::UpTo(top) = self { Some(top) } else { None }
    }

    fn holding(self, runner: &Runner) -> Holding {
        if matches!(self, Self::WithCone(..)) && runner.slices_cones() {
            Holding::Slices
        } else {
            Holding::Whole
        }
    }
}

/// The basis, which `learn` finds modulo the prime of a field unless an earlier run has come so far that it needs no trace.
pub(super) fn learn_and_lift(
    extent: Extent,
    system: System,
    mut attempt: Attempt,
    learn: impl FnOnce(&LaneField) -> Result<Option<Learned>>,
) -> Result<Option<Slices>> {
    let field = attempt.learning_field()?;
    let kind = matches!(extent, Extent::Whole(_) | Extent::WithCone(..)).then_some(BASIS);
    if let Some((basis, _)) = kind.map(|kind| resume(kind, extent, system, &attempt)).transpose()?.flatten() {
        return Ok(basis);
    }
    let Some(learned) = learn(&field)? else { return Ok(None) };
    let leads = || learned.skeleton.leads().cloned().collect();
    attempt.options.runner.foresee(|| [Forecast::new(None, leads(), system.variables)]);
    lift_and_prove(kind, extent, learned, system, attempt)
}

/// The same for a stage, whose extent `learn` finds too: all of it without a bound, or up to the degree that this returns.
pub(super) fn learn_and_lift_stage(
    system: System,
    mut attempt: Attempt,
    learn: impl FnOnce(&LaneField, &Attempt) -> Result<(Learned, Extent<'static>)>,
) -> Result<Option<(Vec<RawPoly>, Option<u64>)>> {
    let (field, runner) = (attempt.learning_field()?, &attempt.options.runner);
    let (basis, extent) = match resume(STAGE, Extent::Whole(None), system, &attempt)? {
        Some(resumed) => resumed,
        None => {
            let (learned, extent) = learn(&field, &attempt)?;
            (lift_and_prove(Some(STAGE), extent, learned, system, attempt)?, extent)
        }
    };
    basis.map(|basis| Ok((basis.into_whole(runner)?, extent.top()))).transpose()
}

/// As [`lift_and_prove`], for every rank.
pub(super) fn lift_as(
    extent: Extent,
    learned: Learned,
    system: System,
    attempt: Attempt,
) -> Result<Option<Vec<RawPoly>>> {
    let runner = &attempt.options.runner;
    lift_and_prove(None, extent, learned, system, attempt)?.map(|basis| basis.into_whole(runner)).transpose()
}

/// Lifts every element, and proves the result.
///
/// Its leading monomials lead elements of the ideal modulo the learning prime, which in each degree is no larger than
/// the ideal over Q. So if it is a Gröbner basis of an ideal that holds the generators, the two ideals are equal
/// (Arnold), and that holds degree by degree. If the series over Q is known to be that of the leading monomials, it is
/// enough that it lies in the ideal.
///
/// It leaves a milestone of this `kind`, if there is one.
fn lift_and_prove(
    kind: Option<&str>,
    extent: Extent,
    mut learned: Learned,
    system: System,
    mut attempt: Attempt,
) -> Result<Option<Slices>> {
    let wanted = vec![true; learned.skeleton.len()];
    let request = Request { wanted: &wanted, head: 0, margins: None };
    let (Options { verify, runner, .. }, mut rest) = (attempt.options, Rest::Nothing);
    let lifted = lift_from(&mut learned, request, extent.holding(runner), &mut attempt)?;
    let Some((lifted, subject)) = lifted else { return Ok(None) };
    if *verify {
        runner.report(Progress { share: 1.0, ..Progress::stage(Stage::Prove) })?;
        let series = match extent {
            Extent::Whole(least) if system.series.is_none() => own_series(&learned, least, system, runner)?,
            Extent::WithCone(least, _) => own_series(&learned, Some(least), system, runner)?,
            Extent::UpTo(_) => None,
            _ => system.series.cloned(),
        };
        let by_replays = |series| {
            further::lie_in_ideal(&lifted, &learned, (system, extent.implied()), series, &mut attempt)
        };
        rest = match series.as_ref().map(by_replays).transpose()? {
            Some(Some(false)) => return Ok(None),
            Some(Some(true)) => Rest::Nothing,
            Some(None) => Rest::Membership,
            None => Rest::Basis,
        };
    }
    drop(learned);
    if let Some(mut journal) =
        kind.filter(|_| attempt.is_long()).map(|kind| milestone(kind, system, &attempt).afresh())
    {
        if *verify && matches!(rest, Rest::Nothing) {
            let mut verdict = verdict_on(&lifted, subject, runner).afresh();
            verdict.record(|out| true.put(out))?;
            verdict.save()?;
        }
        journal.record(|out| ((subject, lifted.len(), rest as u8), Trailing(extent.top())).put(out))?;
        journal.save()?;
    }
    finish(lifted, rest, extent, system, &attempt)
}

/// What is left to prove once the trace has done its part. Checkpoints hold its number.
#[derive(Clone, Copy)]
enum Rest {
    Nothing = 0,
    /// The series is known, so membership is enough.
    Membership = 1,
    Basis = 2,
}

/// The journal whose one step says that an attempt needs its trace no more. It names the lift, its elements, the rest, and the degree
/// up to which a stage goes.
fn milestone<'a>(kind: &str, system: System, attempt: &Attempt<'a>) -> Journal<'a> {
    let Options { verify, arithmetic, runner, .. } = attempt.options;
    runner.journal(kind, |subject| {
        subject
            .add(&(attempt.problem.digest(), attempt.number, attempt.first_prime))
            .add(&(*verify, *arithmetic as u8));
        system.describe(subject);
    })
}

/// The journal whose one step says that replays have proved these very elements. A lift that is done again may give others.
fn verdict_on<'a>(elements: &[Lifted], lift: Digest, runner: &'a Runner) -> Journal<'a> {
    runner.journal("replayed", |subject| _ = Lifted::describe(elements, subject.add(&lift)))
}

/// What [`lift_and_prove`] gives and its extent, if an earlier run has come so far that nothing has to be learned.
fn resume<'a>(
    kind: &str,
    extent: Extent<'a>,
    system: System,
    attempt: &Attempt,
) -> Result<Option<(Option<Slices>, Extent<'a>)>> {
    let step = milestone(kind, system, attempt).recall::<((_, _, u8), _)>()?;
    let Some(((subject, count, rest), Trailing(top))) = step else { return Ok(None) };
    let extent = top.map_or(extent, Extent::UpTo);
    let rest =
        [Rest::Nothing, Rest::Membership].into_iter().find(|&own| own as u8 == rest).unwrap_or(Rest::Basis);
    let Options { verify, runner, .. } = attempt.options;
    runner.report(Progress { share: 1.0, ..Progress::stage(Stage::Lift) })?;
    let Some(lifted) = elements_of(subject, count, extent.holding(runner), runner)? else { return Ok(None) };
    if *verify
        && matches!(rest, Rest::Nothing)
        && verdict_on(&lifted, subject, runner).recall()? != Some(true)
    {
        return Ok(None);
    }
    if *verify {
        runner.report(Progress { share: 1.0, ..Progress::stage(Stage::Prove) })?;
    }
    Ok(Some((finish(lifted, rest, extent, system, attempt)?, extent)))
}

fn finish(
    lifted: Vec<Lifted>,
    rest: Rest,
    extent: Extent,
    system: System,
    attempt: &Attempt,
) -> Result<Option<Slices>> {
    let (System { generators, variables, order, .. }, implied) = (system, extent.implied());
    let runner = &attempt.options.runner;
    let basis = Lifted::basis(lifted, runner);
    let goal = match (rest, extent) {
        (Rest::Nothing, _) => return Ok(Some(basis)),
        (_, Extent::UpTo(top)) => Goal::Membership(top),
        (_, Extent::Reordered(grevlex)) => Goal::MembershipIn(grevlex),
        (Rest::Membership, _) => Goal::Membership(u64::MAX),
        (Rest::Basis, _) => Goal::Basis,
    };
    let mut generators = Cow::Borrowed(generators);
    for (form, place) in implied.iter().zip(generators.len() - implied.len()..) {
        runner.poll()?;
        generators.to_mut()[place] = form.into_owned();
    }
    let claim = Claim { basis: &basis.assemble(runner)?, generators: &generators, variables, order };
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
