//! Faugère's F4 for homogeneous ideals: one matrix a degree, so the basis is reduced at every step.

mod block;
mod eliminate;
mod store;
mod symbolic;
mod trace;

use std::sync::atomic::AtomicUsize;

use rayon::prelude::*;

use self::store::Store;
use self::symbolic::Matrix;
use self::trace::F4Trace;
use super::{Learned, System};
use crate::arith::LaneField;
use crate::poly::{CriticalPairs, HilbertSeries, Monomial};
use crate::run::Runner;
use crate::{Progress, Result, Stage};

/// The reduced basis modulo the prime of `field`, with a usable trace only if `record` is set.
///
/// Returns `None` if the ideal modulo this prime does not have the given series.
pub(crate) fn learn(
    system: System,
    field: &LaneField,
    record: bool,
    runner: &Runner,
) -> Result<Option<Learned>> {
    learn_until(system, field, record, runner, &mut |_| false)
}

/// A degree that is finished.
pub(crate) struct FinishedDegree<'a> {
    pub(crate) degree: u64,
    /// Its new leading monomials.
    pub(crate) leads: &'a [Monomial],
    /// The cost of its matrix, in about the time of one term of a row.
    pub(crate) work: u64,
}

/// As [`learn`], but only up to the first degree after which `stop` holds.
pub(crate) fn learn_until(
    system: System,
    field: &LaneField,
    record: bool,
    runner: &Runner,
    stop: &mut dyn FnMut(FinishedDegree) -> bool,
) -> Result<Option<Learned>> {
    let mut store = Store::new(system, field);
    let mut trace = F4Trace::new(if record { system.generators } else { &[] });
    let mut pairs = CriticalPairs::default();
    let mut inputs: Vec<(u64, u32)> =
        system.generators.iter().map(|poly| poly.lead().degree()).zip(0..).collect();
    inputs.sort_unstable();
    let mut inputs = &inputs[..];
    let shortfall = |pairs: &CriticalPairs| {
        let leads =
            || HilbertSeries::of_monomials(pairs.leads().generators().to_vec(), system.variables, runner);
        system.series.map(|series| leads().map(|leads| leads.first_difference(series))).transpose()
    };
    let mut missing = shortfall(&pairs)?;
    while let Some(degree) = pairs.next_degree().into_iter().chain(inputs.first().map(|input| input.0)).min()
    {
        let due;
        (due, inputs) = inputs.split_at(inputs.partition_point(|input| input.0 == degree));
        let room = match &missing {
            None => usize::MAX,
            Some(None) => break,
            Some(Some((first, _))) if *first < degree => return Ok(None),
            Some(Some((first, _))) if *first > degree => {
                pairs.skip(degree);
                continue;
            }
            Some(Some((_, count))) => usize::try_from(count).unwrap_or(usize::MAX),
        };
        runner.report(Progress::degree(Stage::Learn, degree))?;
        let critical = pairs.take(degree, system.order, runner)?;
        let due: Vec<u32> = due.iter().map(|input| input.1).collect();
        let matrix = Matrix::new(&store, pairs.leads(), degree, &due, &critical, system.order, runner)?;
        let work = matrix.work();
        let (room, first_new) = (AtomicUsize::new(room), store.basis_len());
        let reduce = |block: block::Block, runner: &Runner| {
            let reduction = block.reduction();
            let result = eliminate::eliminate(&block, &reduction, &store, field, &room, runner)?;
            let step = |result| record.then(|| trace::Step::new(&block, reduction, result));
            Ok(result.as_ref().map(step).zip(result).map(|(step, result)| (block, result, step)))
        };
        // The rows of a single block are spread over all processes, and many blocks over the threads of each.
        let results: Vec<_> = match <[_; 1]>::try_from(block::split(matrix.reducers, matrix.rows)) {
            Ok([block]) => vec![reduce(block, runner)?],
            Err(blocks) => {
                blocks.into_par_iter().map(|block| reduce(block, &runner.alone())).collect::<Result<_>>()?
            }
        };
        for (block, result, step) in results.into_iter().flatten() {
            let monomial = |column: usize| &matrix.monomials[block.columns[column] as usize];
            store.extend(monomial, result.basis);
            if let Some(step) = step {
                trace.push(step);
            }
        }
        let leads: Vec<Monomial> =
            (first_new..store.basis_len()).map(|element| store.lead(element).clone()).collect();
        if stop(FinishedDegree { degree, leads: &leads, work }) {
            missing = None;
            break;
        }
        if !leads.is_empty() {
            pairs.extend(leads, runner)?;
            missing = shortfall(&pairs)?;
        }
    }
    if matches!(missing, Some(Some(_))) {
        return Ok(None);
    }
    let (skeleton, tails) = store.into_basis();
    Ok(Some(Learned { skeleton, tails, trace: Box::new(trace) }))
}
