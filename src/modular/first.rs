//! A few elements of a basis, which the caller proves, without the rest of the basis.

use super::attempt::{agree, until_lucky};
use super::fingerprint::Fingerprint;
use super::lift::{Request, lift};
use super::race::{Winner, race};
use super::whole::wrong_series;
use crate::arith::LaneField;
use crate::groebner::{System, f4};
use crate::poly::{Field, Monomial, RawPoly};
use crate::{Options, Result};

/// An element of least degree among those whose leading monomial holds the last variable, after `accept` has taken it,
/// or `None` if there is none. The series of the system is known.
///
/// Over Q the element is only a candidate, which `accept` has to prove. Both its degree and its absence are those
/// modulo a prime at which the ideal keeps its series up to there.
pub(crate) fn first_with_last_variable(
    system: System,
    field: Field,
    options: &Options,
    accept: &dyn Fn(RawPoly) -> Result<Option<RawPoly>>,
) -> Result<Option<RawPoly>> {
    agree(options, field, || Fingerprint::new(system.generators, None, system.order))?;
    let found = |lead: &Monomial| lead.exponent(system.variables - 1) > 0;
    if let Field::Prime(p) = field {
        let lanes = LaneField::uniform(p, options.runner.kernel);
        let learned = f4::learn_until(system, &lanes, false, &options.runner, &mut |reached| {
            reached.leads.iter().any(found)
        })?
        .ok_or_else(wrong_series)?;
        return learned.polys(&lanes).into_iter().find(|poly| found(poly.lead())).map_or(Ok(None), accept);
    }
    until_lucky(&Fingerprint::new(system.generators, None, system.order), options, &mut |mut attempt| {
        let Some(learned) =
            f4::learn_until(system, &attempt.learning_field()?, true, &options.runner, &mut |reached| {
                reached.leads.iter().any(found)
            })?
        else {
            return Ok(None);
        };
        let Some(first) = learned.skeleton.leads().position(found) else { return Ok(Some(None)) };
        let wanted: Vec<bool> = (0..learned.skeleton.len()).map(|element| element == first).collect();
        let lifted = lift(learned, Request { wanted: &wanted, head: 0, margins: None }, &mut attempt)?;
        Ok(lifted.and_then(|mut polys| polys.pop()).map_or(Ok(None), accept)?.map(Some))
    })
}

/// What `accept` makes of the elements of the reduced basis whose leading monomials are `wanted`, in rising order. The
/// series of the system is known.
///
/// `accept` hears whether they are exact. If not, they are candidates that it has to prove, whose leading monomials are
/// those modulo a prime at which the ideal keeps its series.
pub(crate) fn chosen_elements(
    system: System,
    field: Field,
    options: &Options,
    wanted: &dyn Fn(&Monomial) -> bool,
    accept: &dyn Fn(Vec<RawPoly>, bool) -> Result<Option<Vec<RawPoly>>>,
) -> Result<Vec<RawPoly>> {
    let problem = || Fingerprint::new(system.generators, None, system.order);
    agree(options, field, problem)?;
    let finish = |mut elements: Vec<RawPoly>, is_exact: bool| {
        elements.retain(|poly| wanted(poly.lead()));
        elements.sort_by(|a, b| system.order.cmp(a.lead(), b.lead()));
        accept(elements, is_exact)
    };
    let by_primes = |options: &Options| {
        if let Field::Prime(p) = field {
            let lanes = LaneField::uniform(p, options.runner.kernel);
            let learned = f4::learn(system, &lanes, false, &options.runner)?.ok_or_else(wrong_series)?;
            return finish(learned.polys(&lanes), true)?.ok_or_else(wrong_series);
        }
        until_lucky(&problem(), options, &mut |mut attempt| {
            let Some(learned) = f4::learn(system, &attempt.learning_field()?, true, &options.runner)? else {
                return Ok(None);
            };
            let wanted: Vec<bool> = learned.skeleton.leads().map(wanted).collect();
            lift(learned, Request { wanted: &wanted, head: 0, margins: None }, &mut attempt)?
                .map_or(Ok(None), |elements| finish(elements, false))
        })
    };
    match race(system, field, options, by_primes)? {
        Winner::Modular(accepted) => Ok(accepted),
        Winner::Exact(basis) => finish(basis, true)?.ok_or_else(wrong_series),
    }
}
