//! Proofs that are stopped inside their longest pieces.

use std::time::Instant;

use dashu_int::IBig;

use super::Claim;
use super::certificate::Certificate;
use super::division::{Sample, all_vanish, dividends};
use super::referee::Referee;
use super::tests::with_changed_term;
use crate::arith::{LaneField, Primes, random_integer};
use crate::groebner::plain::buchberger;
use crate::poly::{Field, RawPoly, TermOrder, random};
use crate::run::tests::{
    bookmarks_in, by_short_runs, copy_of, on_one_thread, on_three_ranks, rerun, saving, stop_anywhere,
};
use crate::run::{Arithmetic, Runner};
use crate::watch::Unwatched;
use crate::{Options, Result};

/// Dense forms in four variables with coefficients of about so many bits, and their basis.
fn problem(degrees: &[u64], bits: usize) -> [Vec<RawPoly>; 2] {
    let (mut rng, field) = (fastrand::Rng::with_seed(233), Field::Rational);
    let form = |&degree: &u64| {
        let terms = random::form(&mut rng, 4, degree, 90, field).into_terms().into_iter();
        let terms = terms.map(|(monomial, c)| (monomial, c * random_integer(&mut rng, bits) + 1));
        RawPoly::new(terms.collect(), TermOrder::GREVLEX, field).normalised(field)
    };
    let generators = Vec::from_iter(degrees.iter().map(form));
    [buchberger(&generators, TermOrder::GREVLEX, field), generators]
}

fn claim([basis, generators]: &[Vec<RawPoly>; 2]) -> Claim<'_> {
    Claim { basis, generators, variables: 4, order: TermOrder::GREVLEX }
}

fn spoiled([mut basis, generators]: [Vec<RawPoly>; 2]) -> [Vec<RawPoly>; 2] {
    let last = basis.pop().unwrap();
    basis.push(with_changed_term(&last, 2, &IBig::ONE));
    [basis, generators]
}

fn by_fewest_checks(claim: Claim, runner: &Runner) -> Result<bool> {
    let (pairs, field) = (claim.pairs(u64::MAX, &Unwatched)?, LaneField::uniform(32003, runner.kernel));
    let kept = (runner.journal("checks", |_| ()), runner.bookmarks("table", |_| ()).among(runner));
    let certificate = Certificate::of_fewest_checks(claim, &pairs, &field, kept, runner)?;
    certificate.map_or(Ok(false), |own| {
        own.holds(Arithmetic::Exact, Primes::new(2), runner.journal("", |_| ()), runner, &Unwatched)
    })
}

fn by_strips(claim: Claim, runner: &Runner) -> Result<bool> {
    let pairs = claim.pairs(u64::MAX, &Unwatched)?;
    let certificate = Certificate::of_all_pairs(claim, &pairs, &Unwatched)?.unwrap();
    certificate.holds(Arithmetic::Modular, Primes::new(2), runner.journal("levels", |_| ()), runner, runner)
}

fn by_division(claim: Claim, runner: &Runner) -> Result<bool> {
    let pairs = claim.pairs(u64::MAX, &Unwatched)?;
    runner.journal("proof", |_| ()).long_step(|bookmarks| {
        let (journal, own) = (runner.journal("division", |_| ()), bookmarks.of_task(|_| ()));
        all_vanish(claim, &dividends(claim, &pairs), journal, &own, runner)
    })
}

#[test]
fn long_strips_and_divisions_are_finished_by_short_runs() {
    let (right, wrong) = (problem(&[2, 2], 900), spoiled(problem(&[2, 2], 300)));
    for prove in [by_strips, by_division] {
        assert_eq!(by_short_runs(3, |options| prove(claim(&right), &options.runner)), Some(true));
        assert!(stop_anywhere(&false, |options| prove(claim(&wrong), &options.runner)) > 0);
        for (problem, is_true) in [(&right, true), (&wrong, false)] {
            let folder = tempfile::tempdir().unwrap();
            on_three_ranks(|_, options| {
                assert_eq!(prove(claim(problem), &saving(folder.path(), options).runner).unwrap(), is_true);
            });
        }
    }
}

/// Only the rank shows that a basis is that of a larger ideal.
#[test]
fn the_choice_of_checks_goes_on_from_its_table() {
    let right = problem(&[2, 3, 3], 2);
    for (problem, is_true) in [([right[0].clone(), right[1][..2].to_vec()], false), (right, true)] {
        assert!(stop_anywhere(&is_true, |options| by_fewest_checks(claim(&problem), &options.runner)) > 0);
    }
}

/// A certificate that never ends loses to division.
fn switches(claim: Claim, runner: &Runner, may_begin: bool) -> Result<bool> {
    let (sample, bookmarks) =
        (Sample::new(claim, dividends(claim, &[])), runner.bookmarks("referee", |_| ()));
    let verdict =
        Referee::new(Some(sample), Instant::now(), bookmarks.at(|_| ()), runner)?.over(|watch| {
            std::iter::repeat(())
                .take_while(|()| may_begin)
                .try_for_each(|()| watch.poll())
                .map(|()| Some(false))
        })?;
    Ok(verdict.is_none())
}

#[test]
fn a_rerun_does_not_go_back_to_a_certificate_that_has_lost() {
    let (problem, folder) = (problem(&[2, 2], 9), tempfile::tempdir().unwrap());
    let run =
        |may_begin| switches(claim(&problem), &saving(folder.path(), Options::default()).runner, may_begin);
    assert_eq!([false, true, false].map(|may_begin| run(may_begin).unwrap()), [false, true, true]);
}

fn proof_of_the_fixture(which: usize, runner: &Runner) -> Result<bool> {
    match which {
        0 => by_fewest_checks(claim(&problem(&[2, 2, 3], 2)), runner),
        1 => by_strips(claim(&problem(&[2, 2], 300)), runner),
        _ => by_division(claim(&problem(&[2, 2], 300)), runner),
    }
}

/// The numbers of steps are those that the version which wrote the fixture resumes from it.
#[test]
fn bookmarks_inside_proofs_are_read() {
    let folder = copy_of("proofs-1", 0);
    let resumed = [0, 1, 2].map(|which| {
        let runner = saving(folder.path(), Options::default()).runner;
        assert!(on_one_thread(|| proof_of_the_fixture(which, &runner)).unwrap());
        runner.checkpoint.unwrap().resumed()[1]
    });
    assert_eq!((resumed, bookmarks_in(folder.path())), ([4, 7, 4], 1));
    assert!(
        switches(claim(&problem(&[2, 2], 9)), &rerun(folder.path(), Options::default()).runner, false)
            .unwrap()
    );
}
