//! The whole reduced basis of homogeneous generators.

use super::attempt::{Attempt, agree, until_lucky};
use super::fingerprint::Fingerprint;
use super::lift::{Request, lift};
use crate::arith::LaneField;
use crate::groebner::Learned;
use crate::groebner::{System, f4};
use crate::poly::{Field, HilbertSeries, MonomialIdeal, Poly, Reducer, TermOrder, interreduce};
use crate::proof::{self, Claim};
use crate::run::Runner;
use crate::watch::Watch;
use crate::{Error, Options, Progress, Result, Stage};

/// The reduced basis of normalised generators, by rising leading monomial.
pub(crate) fn basis(system: System, field: Field, options: &Options) -> Result<Vec<Poly>> {
    agree(options, field, || Fingerprint::new(system.generators, None, system.order))?;
    let mut basis = match (as_given(system, field, &options.runner)?, field) {
        (Some(basis), _) => basis,
        (None, Field::Prime(p)) => {
            let lanes = LaneField::uniform(p, options.runner.kernel);
            let learned = f4::learn(system, &lanes, false, &options.runner)?;
            learned.ok_or_else(wrong_series)?.polys(&lanes)
        }
        (None, Field::Rational) => until_lucky(
            &Fingerprint::new(system.generators, None, system.order),
            options,
            &mut |mut attempt| {
                let Some(learned) = f4::learn(system, &attempt.learning_field()?, true, &options.runner)?
                else {
                    return Ok(None);
                };
                lift_whole(learned, system, attempt)
            },
        )?,
    };
    options.runner.report(Progress::stage(Stage::Prepare))?;
    basis.sort_by(|a, b| system.order.cmp(a.lead(), b.lead()));
    Ok(basis)
}

/// Over a prime field no prime is unlucky, so this would be a fault of the engine.
pub(super) fn wrong_series() -> Error {
    Error::Proof("an ideal over a prime field does not have its own Hilbert series".into())
}

/// Lifts every element, and proves the result.
///
/// Its leading monomials lead elements of the ideal modulo the learning prime, which in each degree is no larger than
/// the ideal over Q. So if it is a Gröbner basis of an ideal that holds the generators, the two ideals are equal
/// (Arnold). If the series over Q is known to be that of the leading monomials, it is enough that it lies in the ideal.
pub(super) fn lift_whole(
    learned: Learned,
    system: System,
    mut attempt: Attempt,
) -> Result<Option<Vec<Poly>>> {
    let System { generators, variables, order, series } = system;
    let wanted = vec![true; learned.skeleton.len()];
    let Some(basis) = lift(learned, Request { wanted: &wanted, head: 0, margins: None }, &mut attempt)?
    else {
        return Ok(None);
    };
    let options = attempt.options;
    if !options.verify {
        return Ok(Some(basis));
    }
    options.runner.report(Progress { share: 1.0, ..Progress::stage(Stage::Prove) })?;
    let claim = Claim { basis: &basis, generators, variables, order };
    // Forms that are a regular sequence modulo the prime are one over Q, and their degrees give the series.
    let is_complete_intersection = || {
        let leads = basis.iter().map(|poly| poly.lead().clone()).collect();
        let dimension = HilbertSeries::of_monomials(leads, variables, &options.runner)?.dimension();
        Ok(generators.len() as i64 + dimension + 1 == variables as i64)
    };
    let prover = attempt.prover();
    let derived = (series.is_some() || is_complete_intersection()?)
        && prover.derives(claim, attempt.proof_primes()?)?;
    Ok((derived || prover.is_basis(claim, attempt.proof_primes()?)?).then_some(basis))
}

/// The generators, interreduced, if they are a Gröbner basis nearly as they stand and that is cheap to show.
fn as_given(system: System, field: Field, runner: &Runner) -> Result<Option<Vec<Poly>>> {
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
    generators: &[Poly],
    order: &TermOrder,
    field: Field,
    watch: &dyn Watch,
) -> Result<Vec<Poly>> {
    let renames = |poly: &Poly| poly.len() <= 2 && poly.lead().degree() == 1 && poly.height() == 1;
    let (mut kept, others): (Vec<Poly>, Vec<Poly>) = generators.iter().cloned().partition(renames);
    if kept.is_empty() {
        return Ok(others);
    }
    let reducer = Reducer::new(&kept, order, field, watch);
    let mut reduced: Vec<Poly> =
        others.iter().map(|poly| Ok(reducer.remainder(poly)?.normalised(field))).collect::<Result<_>>()?;
    reduced.retain(|poly| !poly.is_zero());
    reduced.sort_unstable_by(|a, b| a.lead().cmp(b.lead()));
    reduced.dedup();
    kept.extend(reduced);
    Ok(kept)
}
