//! The grevlex basis of generators that are not homogeneous. Over Q it comes in stages, since the proofs need forms.
//!
//! Homogenised by a new last variable h, they can have a huge basis at infinity. Its sign is a *fall*: an element that h
//! divides. A stage then ends early, and the next begins from its elements divided by h. Those generate a larger ideal
//! with the same affine part, so a stage that ends early has to prove only that its elements lie in its ideal.

use super::attempt::{agree, until_lucky};
use super::fingerprint::Fingerprint;
use super::interreduce::interreduce;
use super::last_stage::last_extent;
use super::proved::{Extent, learn_and_lift_stage};
use super::race::race;
use super::whole::wrong_series;
use crate::arith::LaneField;
use crate::groebner::f4::FinishedDegree;
use crate::groebner::{Learned, System, f4};
use crate::poly::{Field, RawPoly, TermOrder};
use crate::run::{Offer, Runner, Subject, Wire, wire_bytes};
use crate::{Options, Progress, Result, Stage};

/// A stage goes on after its first fall until its work is this many times what it was then. Ending it costs about as
/// much as it has cost so far, and often it is nearly complete.
const PATIENCE: u64 = 4;

/// Nor does it end before it has done this much, which is about the fixed cost of a stage.
const LEAST_WORK: u64 = 100_000;

/// The last stage never ends early, so a run ends even if its stages are wrong.
const MOST_STAGES: usize = 200;

/// The reduced basis of normalised generators, by rising leading monomial.
pub(crate) fn affine_basis(
    generators: &[RawPoly],
    variables: usize,
    field: Field,
    options: &Options,
) -> Result<Vec<RawPoly>> {
    let system = System { generators, variables, order: TermOrder::GREVLEX, series: None };
    agree(options, field, || Fingerprint::new(generators, None, system.order))?;
    let modular = |options: &Options| match field {
        Field::Rational => in_stages(system, LEAST_WORK, options),
        Field::Prime(p) => modulo(system, p, &options.runner),
    };
    Ok(race(system, field, options, modular)?.basis())
}

fn modulo(system: System, prime: u32, runner: &Runner) -> Result<Vec<RawPoly>> {
    let lanes = LaneField::uniform(prime, runner.kernel);
    let mut basis = f4::affine_basis(system, &lanes, runner)?.polys(&lanes);
    basis.sort_by(|a, b| system.order.cmp(a.lead(), b.lead()));
    Ok(basis)
}

pub(super) fn in_stages(affine: System, least_work: u64, options: &Options) -> Result<Vec<RawPoly>> {
    let System { generators, variables: h, order, .. } = affine;
    let field = Field::Rational;
    // The given generators stay in every stage, so the last one's proof shows that nothing of the ideal is lost.
    let mut forms: Vec<RawPoly> =
        generators.iter().map(|poly| poly.homogenised(h, order, field)).collect::<Result<_>>()?;
    // A bookmark has the number of a stage and its other forms, which spares a later run all stages before it.
    let describe =
        |subject: &mut Subject| _ = affine.describe(subject).add(&(options.verify, options.arithmetic as u8));
    let bookmarks = options.runner.bookmarks("stages", describe).among(&options.runner);
    let mut bookmark = bookmarks.at(|_| ());
    let (mut stages, earlier) = bookmark.load::<(usize, Vec<RawPoly>)>()?.unwrap_or((1, Vec::new()));
    forms.extend(earlier);
    loop {
        let system = System { generators: &forms, variables: h + 1, order, series: None };
        let (basis, top) =
            stage(affine, system, if stages < MOST_STAGES { least_work } else { u64::MAX }, options)?;
        options.runner.report(Progress::stage(Stage::Prepare))?;
        let Some(top) = top else {
            let basis = basis.iter().map(|form| form.dehomogenised(h)).collect();
            return interreduce(basis, order, field, &options.runner);
        };
        let later: Vec<RawPoly> =
            forms.drain(generators.len()..).filter(|form| form.lead().degree() > top).collect();
        forms.extend(basis.into_iter().map(|form| form.without_powers_of(h)).chain(later));
        stages += 1;
        let own = &forms[generators.len()..];
        if bookmark.can_be_saved() {
            bookmark.offer(own.iter().map(wire_bytes).sum(), Offer::Last, |out| {
                stages.put(out);
                Wire::put_list(own, out);
            })?;
        }
    }
}

/// The basis of one stage, and the degree at which it ended if that was early.
fn stage(
    affine: System,
    system: System,
    least_work: u64,
    options: &Options,
) -> Result<(Vec<RawPoly>, Option<u64>)> {
    let prime_basis = |system: System, prime| modulo(system, prime, &options.runner);
    let (basis, top) =
        until_lucky(&Fingerprint::new(system.generators, None, system.order), options, &mut |attempt| {
            learn_and_lift_stage(system, attempt, |field, attempt| {
                let (learned, top) = learn(system, field, least_work, &options.runner)?;
                let extent = match top {
                    Some(top) => Extent::UpTo(top),
                    None => last_extent(affine, system, &learned.skeleton, &prime_basis, attempt)?,
                };
                Ok((learned, extent))
            })
        })?;
    Ok((basis, top.filter(|&top| top < u64::MAX)))
}

fn learn(
    system: System,
    field: &LaneField,
    least_work: u64,
    runner: &Runner,
) -> Result<(Learned, Option<u64>)> {
    let (mut total, mut limit, mut top) = (0, None, None);
    let mut stop = |FinishedDegree { degree, leads, work }: FinishedDegree| {
        total += work;
        if limit.is_none() && leads.iter().any(|lead| lead.exponent(system.variables - 1) > 0) {
            limit = Some(least_work.max(PATIENCE * total));
        }
        top = limit.filter(|&limit| total >= limit).map(|_| degree);
        top.is_some()
    };
    let learned = f4::learn_until(system, field, true, runner, &mut stop)?.ok_or_else(wrong_series)?;
    Ok((learned, top))
}
