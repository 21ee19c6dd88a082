//! Relations that are learned from values at points, lifted, and proved by the caller.

use super::attempt::{agree, until_lucky};
use super::fingerprint::Fingerprint;
use super::lift::{Request, lift};
use crate::arith::LaneField;
use crate::groebner::Learned;
use crate::poly::{Field, RawPoly, TermOrder};
use crate::run::Subject;
use crate::{Options, Progress, Result, Stage};

/// The choices of points and primes that are tried. Where the points miss part of the source, all of them fail.
const ATTEMPTS: u32 = 3;

/// The elements whose shape `learn` finds from a prime and a seed, by rising leading monomial, if `holds` takes them.
/// `problem` has all polynomials that they depend on.
pub(crate) fn interpolate(
    problem: &[&[RawPoly]],
    field: Field,
    options: &Options,
    learn: &dyn Fn(&LaneField, u64) -> Result<Option<Learned>>,
    holds: &dyn Fn(&[RawPoly]) -> Result<bool>,
) -> Result<Option<Vec<RawPoly>>> {
    let problem = Fingerprint::new(&problem.join(&RawPoly::default()), None, TermOrder::GREVLEX);
    agree(options, field, || problem.clone())?;
    let accept = |mut polys: Vec<RawPoly>| {
        polys.sort_by(|a, b| TermOrder::GREVLEX.cmp(a.lead(), b.lead()));
        if !polys.is_empty() {
            options.runner.report(Progress::stage(Stage::Prove))?;
        }
        let describe = |subject: &mut Subject| {
            subject.add(&(problem.digest(), field.characteristic(), options.verify)).list(&polys);
        };
        Ok((polys.is_empty() || options.runner.remembered("relations", describe, || holds(&polys))?)
            .then_some(polys))
    };
    if let Field::Prime(p) = field {
        let lanes = LaneField::uniform(p, options.runner.kernel);
        for seed in 0..ATTEMPTS {
            let Some(mut learned) = learn(&lanes, seed.into())? else { continue };
            if learned.skeleton.len() > 0 {
                let replay =
                    learned.trace.replay(&lanes, &vec![true; learned.skeleton.len()], &options.runner)?;
                if replay.dropped.any() {
                    continue;
                }
                learned.tails =
                    replay.tails.iter().map(|tail| tail.iter().map(|c| c.0[0]).collect()).collect();
            }
            if let Some(polys) = accept(learned.polys(&lanes))? {
                return Ok(Some(polys));
            }
        }
        return Ok(None);
    }
    until_lucky(&problem, options, &mut |mut attempt| {
        if attempt.number == ATTEMPTS {
            return Ok(Some(None));
        }
        let Some(learned) = learn(&attempt.learning_field()?, attempt.number.into())? else {
            return Ok(None);
        };
        let wanted = vec![true; learned.skeleton.len()];
        let lifted = lift(learned, Request { wanted: &wanted, head: 0, margins: None }, &mut attempt)?;
        Ok(lifted.map_or(Ok(None), accept)?.map(Some))
    })
}
