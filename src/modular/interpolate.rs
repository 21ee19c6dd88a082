//! Relations that are learned from values at points, lifted, and proved by the caller.

use super::attempt::{agree, until_lucky};
use super::fingerprint::Fingerprint;
use super::lift::{Request, lift};
use crate::arith::LaneField;
use crate::groebner::Learned;
use crate::poly::{Field, RawPoly, TermOrder};
use crate::run::checkpoint::Digest;
use crate::run::{Bookmarks, Journal, Runner, Subject};
use crate::{Options, Progress, Result, Stage};

/// The choices of points and primes that are tried. Where the points miss part of the source, all of them fail.
const ATTEMPTS: u32 = 3;

/// Finds the shape of some elements from a prime and a seed. Its steps go into a journal.
pub(crate) type Learner<'a> = &'a dyn Fn(&LaneField, (u64, &mut Journal)) -> Result<Option<Learned>>;

/// The elements whose shape `learn` finds, by rising leading monomial, if `holds` takes them. `problem` has all polynomials that they
/// depend on, and `describe` adds all else that `learn` does.
pub(crate) fn interpolate(
    problem: &[&[RawPoly]],
    describe: &dyn Fn(&mut Subject),
    field: Field,
    options: &Options,
    learn: Learner,
    holds: &dyn Fn(&[RawPoly]) -> Result<bool>,
) -> Result<Option<Vec<RawPoly>>> {
    let (problem, runner) =
        (Fingerprint::new(&problem.join(&RawPoly::default()), None, TermOrder::GREVLEX), &options.runner);
    agree(options, field, || problem.clone())?;
    let (terms, mut digest) = ((problem.digest(), field.characteristic(), options.verify), Digest::default());
    let mut journal = runner.journal("interpolation", |subject| {
        describe(subject.add(&terms).add(&(options.arithmetic as u8)));
        digest = subject.digest();
    });
    let learn = |field: &LaneField, seed: u32| {
        let mut journal =
            runner.journal("equations", |subject| _ = subject.add(&(digest, field.primes()[0], seed)));
        let learned = learn(field, (seed.into(), &mut journal))?;
        journal.close().map(|()| learned)
    };
    let accept = |mut polys: Vec<RawPoly>| {
        polys.sort_by(|a, b| TermOrder::GREVLEX.cmp(a.lead(), b.lead()));
        if !polys.is_empty() {
            runner.report(Progress::stage(Stage::Prove))?;
        }
        let describe = |subject: &mut Subject| _ = subject.add(&terms).list(&polys);
        Ok((polys.is_empty() || runner.remembered("relations", describe, || holds(&polys))?).then_some(polys))
    };
    journal.step(|| match field {
        Field::Prime(p) => {
            let lanes = LaneField::uniform(p, runner.kernel);
            for seed in 0..ATTEMPTS {
                let Some(learned) = learn(&lanes, seed)? else { continue };
                let bookmarks = runner.bookmarks("solutions", |subject| _ = subject.add(&(digest, seed)));
                let polys = solved(learned, &lanes, bookmarks, runner)?;
                if let Some(polys) = polys.map_or(Ok(None), accept)? {
                    return Ok(Some(polys));
                }
            }
            Ok(None)
        }
        Field::Rational => until_lucky(&problem, options, &mut |mut attempt| {
            if attempt.number == ATTEMPTS {
                return Ok(Some(None));
            }
            let Some(learned) = learn(&attempt.learning_field()?, attempt.number)? else { return Ok(None) };
            let wanted = vec![true; learned.skeleton.len()];
            let lifted = lift(learned, Request { wanted: &wanted, head: 0, margins: None }, &mut attempt)?;
            Ok(lifted.map_or(Ok(None), accept)?.map(Some))
        }),
    })
}

/// The elements over the prime field in which their shape was learned, unless a system is singular.
fn solved(
    mut learned: Learned,
    field: &LaneField,
    bookmarks: Bookmarks,
    runner: &Runner,
) -> Result<Option<Vec<RawPoly>>> {
    if learned.skeleton.len() > 0 {
        let replay =
            learned.trace.resume(field, &vec![true; learned.skeleton.len()], bookmarks.at(|_| ()), runner)?;
        bookmarks.clear()?;
        if replay.dropped.any() {
            return Ok(None);
        }
        learned.tails = replay.tails.iter().map(|tail| tail.iter().map(|c| c.0[0]).collect()).collect();
    }
    Ok(Some(learned.polys(field)))
}
