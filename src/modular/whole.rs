//! The whole reduced basis of homogeneous generators.

use super::attempt::{agree, until_lucky};
use super::fingerprint::Fingerprint;
use super::interreduce::interreduce;
use super::proved::{Extent, LeastSize, learn_and_lift};
use super::race::race;
use crate::arith::LaneField;
use crate::groebner::{System, f4};
use crate::poly::{Field, HilbertSeries, MonomialIdeal, RawPoly, Reducer, TermOrder};
use crate::proof::{self, Claim};
use crate::run::Runner;
use crate::watch::Watch;
use crate::{Error, Options, Progress, Result, Stage};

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
    let problem = Fingerprint::new(system.generators, None, system.order);
    let learn = |field: &LaneField| f4::learn(system, field, true, &options.runner);
    until_lucky(&problem, options, &mut |attempt| {
        learn_and_lift(Extent::Whole(least), system, attempt, learn)
    })?
    .into_whole(&options.runner)
}

/// Over a prime field no prime is unlucky, so this would be a fault of the engine.
pub(super) fn wrong_series() -> Error {
    Error::Proof("an ideal over a prime field does not have its own Hilbert series".into())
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
