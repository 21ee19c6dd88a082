//! Faugère's F4 modulo one prime. For homogeneous generators there is one matrix a degree, so the basis is reduced at
//! every step.

mod affine;
mod block;
mod by_columns;
mod by_rows;
mod divisors;
mod eliminate;
mod engine;
mod growth;
mod keys;
mod numbering;
mod packing;
mod replay;
mod room;
mod store;
mod symbolic;
#[cfg(test)]
mod tests;
mod trace;
mod trail;

pub(crate) use self::affine::affine_basis;
use self::eliminate::Rigour;
use self::engine::Engine;
use self::room::{Bound, Room};
pub(crate) use self::trace::Source;
use super::{Learned, System};
use crate::Result;
use crate::arith::LaneField;
use crate::poly::Monomial;
use crate::run::Runner;

/// The kind of its journals.
const BY_DEGREES: &str = "F4 by degrees";

/// The reduced basis modulo the prime of `field`, with a usable trace only if `record` is set.
///
/// A recorded basis is a candidate. Its elements lie in the ideal, but unless the series is given, some may be missing,
/// with a chance of about 2^-40. Returns `None` if the ideal modulo this prime does not have the given series.
pub(crate) fn learn(
    system: System,
    field: &LaneField,
    record: bool,
    runner: &Runner,
) -> Result<Option<Learned>> {
    learn_until(system, field, record, runner, &mut |_| false)
}

/// As [`learn`], with a trace whose replays take the coefficients of the last generators from `sources`.
pub(crate) fn learn_for(
    system: System,
    sources: Vec<Source>,
    field: &LaneField,
    runner: &Runner,
) -> Result<Option<Learned>> {
    let mut engine = Engine::new(BY_DEGREES, system, field, true, runner);
    engine.trace.draw_on(sources);
    by_degrees(engine, &mut |_| false)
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
    by_degrees(Engine::new(BY_DEGREES, system, field, record, runner), stop)
}

fn by_degrees(mut engine: Engine, stop: &mut dyn FnMut(FinishedDegree) -> bool) -> Result<Option<Learned>> {
    let Engine { system, record, runner, .. } = engine;
    let mut bound = Bound::new(system);
    while let Some(degree) = engine.next_degree() {
        let room = match bound.room(engine.pairs.leads().generators(), degree, engine.work, runner)? {
            Room::Complete => return Ok(Some(engine.into_learned())),
            Room::Refuted => return Ok(None),
            Room::AtMost(0) => {
                engine.skip(degree);
                continue;
            }
            Room::AtMost(room) => room,
        };
        let gain = engine.step(degree, room, if record { Rigour::Traced } else { Rigour::Exact })?.0.polys;
        let leads = Vec::from_iter(gain.iter().map(|&poly| engine.store.lead(poly).clone()));
        if stop(FinishedDegree { degree, leads: &leads, work: engine.work }) {
            engine.basis.extend(gain);
            return Ok(Some(engine.into_learned()));
        }
        engine.adopt(&gain)?;
    }
    let is_refuted = system.series.is_some()
        && !matches!(bound.room(engine.pairs.leads().generators(), u64::MAX, 0, runner)?, Room::Complete);
    Ok((!is_refuted).then(|| engine.into_learned()))
}
