//! True and false claims, put to the certificate and to its plain twin.

use dashu_int::IBig;

use super::certificate::Certificate;
use super::membership::is_member;
use super::*;
use crate::arith::{LaneField, Primes};
use crate::groebner::plain::buchberger;
use crate::poly::{Field, LinearMap, NormalForms, RawPoly, Reducer, TermOrder, random};
use crate::run::tests::{bookmarks_in, putting_off, saving, stopping};
use crate::run::{Arithmetic, Runner};
use crate::watch::Unwatched;
use crate::{Options, Order};

/// The verdicts of the certificate, with some tiny primes first and with its degrees whole and cut up, of its exact
/// twin, and of exact division.
fn verdicts(basis: &[RawPoly], generators: &[RawPoly], order: &TermOrder) -> [bool; 4] {
    let claim = Claim { basis, generators, variables: 5, order };
    let pairs = claim.pairs(u64::MAX, &Unwatched).unwrap();
    let certificate = || Certificate::of_all_pairs(claim, &pairs, &Unwatched).unwrap().unwrap();
    let (primes, runner) = (|| Primes::after(vec![3, 5, 7], 1), &Runner::default());
    [
        certificate()
            .holds(Arithmetic::Modular, primes(), runner.journal("", |_| ()), runner, runner)
            .unwrap(),
        certificate().holds_by_primes(1, primes(), runner.journal("", |_| ()), runner, runner).unwrap(),
        certificate().holds(Arithmetic::Exact, primes(), runner.journal("", |_| ()), runner, runner).unwrap(),
        is_basis_by_division(claim, Field::Rational, &Unwatched).unwrap(),
    ]
}

fn problems(seed: u64) -> impl Iterator<Item = (Vec<RawPoly>, Vec<RawPoly>, TermOrder)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..90).map(move |round| {
        let order = TermOrder::new([Order::Grevlex, Order::Eliminate(1)][round % 2], 5);
        let mut generators = random::forms(&mut rng, 4, Field::Rational);
        if round % 5 == 0 {
            let square = |m: &crate::poly::Monomial| m.mul(m);
            generators = generators
                .iter()
                .map(|f| f.map_monomials(&order, Field::Rational, square).unwrap())
                .collect();
        }
        (buchberger(&generators, &order, Field::Rational), generators, order)
    })
}

pub(super) fn with_changed_term(poly: &RawPoly, term: usize, change: &IBig) -> RawPoly {
    let mut terms = poly.terms().to_vec();
    terms[term].1 += change;
    RawPoly::from_sorted(terms)
}

#[test]
fn true_bases_are_accepted() {
    for (basis, generators, order) in problems(19) {
        assert_eq!(verdicts(&basis, &generators, &order), [true; 4]);
    }
}

/// The change is a multiple of the first hundred primes that the certificate takes, so only its bound can notice.
#[test]
fn a_coefficient_that_is_wrong_but_right_modulo_many_primes_is_rejected() {
    let primes: [u32; 100] = Primes::after(vec![3, 5, 7], 1).take().unwrap();
    let product: IBig = primes.into_iter().map(IBig::from).product();
    let mut rng = fastrand::Rng::with_seed(20);
    for (mut basis, generators, order) in problems(21) {
        let element = rng.usize(..basis.len());
        if basis[element].len() > 1 {
            basis[element] = with_changed_term(&basis[element], rng.usize(1..basis[element].len()), &product);
            assert_eq!(verdicts(&basis, &generators, &order), [false; 4]);
        }
    }
}

/// Each strip has its own bound, so each has to notice.
#[test]
fn wide_tables_accept_a_true_basis_and_notice_a_change_in_any_strip() {
    let primes: [u32; 100] = Primes::after(vec![3, 5, 7], 1).take().unwrap();
    let product: IBig = primes.into_iter().map(IBig::from).product();
    let (mut rng, order) = (fastrand::Rng::with_seed(44), TermOrder::GREVLEX);
    for degrees in [&[3, 3, 3][..], &[2, 2, 3, 4]] {
        let generators =
            Vec::from_iter(degrees.iter().map(|&d| random::form(&mut rng, 5, d, 25, Field::Rational)));
        let ideal = crate::Ideal::from_polys(crate::Ring::unnamed(5, Field::Rational), generators.clone());
        let basis = ideal.with_options(Options::default().verify(false)).basis().unwrap().to_vec();
        assert_eq!(verdicts(&basis, &generators, order), [true; 4]);
        let longest = (0..basis.len()).max_by_key(|&element| basis[element].len()).unwrap();
        assert!(basis[longest].len() > crate::arith::TILE_WIDTH);
        for term in (1..basis[longest].len()).step_by(23) {
            let mut changed = basis.clone();
            changed[longest] = with_changed_term(&basis[longest], term, &product);
            assert_eq!(verdicts(&changed, &generators, order), [false; 4]);
        }
    }
}

#[test]
fn a_missing_element_is_rejected() {
    let mut rng = fastrand::Rng::with_seed(22);
    for (mut basis, generators, order) in problems(23) {
        basis.remove(rng.usize(..basis.len()));
        assert_eq!(verdicts(&basis, &generators, &order), [false; 4]);
    }
}

/// A form outside the ideal that agrees with a member modulo M never has a bound below M.
#[test]
fn the_height_bound_rejects_forms_that_are_members_only_modulo_the_primes() {
    let mut rng = fastrand::Rng::with_seed(24);
    for _ in 0..200 {
        // The ideal (x - m·y) holds x^d modulo m^d, though x^d is as small as a form can be.
        let (m, degree) = (IBig::from(rng.u64(2..)), rng.u64(1..6));
        let [x, y] = [0, 1].map(crate::poly::Monomial::variable);
        let basis = [RawPoly::from_sorted(vec![(x, IBig::ONE), (y, -&m)])];
        let mut table = NormalForms::new(&basis, 2, Field::Rational, 1 << 40, &Unwatched);
        let margins = Margins::new(&mut table, &LinearMap::identity(2), degree).unwrap().unwrap();
        let power = RawPoly::monomial(crate::poly::Monomial::power(0, degree).unwrap());
        assert!(IBig::ONE << (power.height() + margins.clearance(degree, 1)) > m.pow(degree as usize));
    }
    for (basis, _, _) in problems(25).step_by(2) {
        let mut table = NormalForms::new(&basis, 5, Field::Rational, 1 << 40, &Unwatched);
        let margins = Margins::new(&mut table, &LinearMap::identity(5), 6).unwrap().unwrap();
        let form = random::form(&mut rng, 5, 6, 10, Field::Rational);
        let remainder =
            Reducer::new(&basis, TermOrder::GREVLEX, Field::Rational, &Unwatched).remainder(&form).unwrap();
        assert!(
            remainder.normalised(Field::Rational).height()
                <= form.height() + margins.clearance(6, form.len())
        );
    }
}

#[test]
fn exact_membership_agrees_with_division() {
    let mut rng = fastrand::Rng::with_seed(37);
    let (field, grevlex) = (Field::Rational, TermOrder::GREVLEX);
    let shear = |c: i8| {
        LinearMap::new((0..5).map(|i| vec![(i, 1.into()), (4, (c * i8::from(i < 4)).into())]).collect())
    };
    for (basis, generators, _) in problems(38).step_by(2) {
        let mut table = NormalForms::new(&basis, 5, field, 1 << 40, &Unwatched);
        assert!(table.extend_to(8).unwrap());
        let member = generators[0].mul(&random::form(&mut rng, 5, 2, 4, field), field).unwrap();
        let other = member.sub(&random::form(&mut rng, 5, member.degree(), 1, field), field);
        for form in [member, other] {
            let plain = Reducer::new(&basis, grevlex, field, &Unwatched).reduces_to_zero(&form).unwrap();
            let moved = shear(-3).apply(&[form], grevlex, field, &Unwatched).unwrap();
            assert_eq!(is_member(&moved[0], &shear(3), &table).unwrap(), plain);
        }
    }
}

/// Whether there are checks of full rank, and they hold.
fn by_fewest_checks(claim: Claim, arithmetic: Arithmetic, runner: &Runner) -> crate::Result<bool> {
    let (pairs, mut primes) = (claim.pairs(u64::MAX, &Unwatched)?, Primes::new(2));
    let field = LaneField::uniform(primes.take::<1>()?[0], runner.kernel);
    let certificate = Certificate::of_fewest_checks(
        claim,
        &pairs,
        &field,
        (runner.journal("checks", |_| ()), Default::default()),
        runner,
    )?;
    certificate.map_or(Ok(false), |own| {
        own.holds(arithmetic, primes, runner.journal("levels", |_| ()), runner, runner)
    })
}

#[test]
fn a_few_pairs_derive_a_true_basis_and_no_other() {
    let (mut rng, order) = (fastrand::Rng::with_seed(40), TermOrder::GREVLEX);
    for round in 0..20 {
        let generators = [2, 2, 3].map(|degree| random::form(&mut rng, 5, degree, 40, Field::Rational));
        let mut basis = buchberger(&generators, order, Field::Rational);
        let (runner, arithmetic) = (&Runner::default(), [Arithmetic::Exact, Arithmetic::Modular][round % 2]);
        let verdict = |basis: &[RawPoly], generators: &[RawPoly]| {
            by_fewest_checks(Claim { basis, generators, variables: 5, order }, arithmetic, runner).unwrap()
        };
        assert!(verdict(&basis, &generators));
        // Every identity holds for the basis of a larger ideal, and only the rank shows that it is too large.
        assert!(!verdict(&basis, &generators[..2]));
        let last = basis.len() - 1;
        basis[last] = with_changed_term(
            &basis[last],
            2,
            &Primes::new(2).take::<80>().unwrap().into_iter().map(IBig::from).product(),
        );
        assert!(!verdict(&basis, &generators));
    }
}

/// Its forms have over a hundred terms, so that a level has several strips.
#[test]
fn a_certificate_that_is_stopped_inside_its_levels_keeps_its_verdict() {
    let (mut rng, order) = (fastrand::Rng::with_seed(181), TermOrder::GREVLEX);
    let generators = &[3, 4].map(|degree| random::form(&mut rng, 5, degree, 200, Field::Rational));
    let right = buchberger(generators, order, Field::Rational);
    let (mut wrong, last) = (right.clone(), right.len() - 1);
    wrong[last] = with_changed_term(&right[last], 2, &IBig::ONE);
    for (basis, is_true) in [(&right, true), (&wrong, false)] {
        let (folder, claim) =
            (tempfile::tempdir().unwrap(), Claim { basis, generators, variables: 5, order });
        let verdict = |polls| {
            by_fewest_checks(claim, Arithmetic::Modular, &saving(folder.path(), stopping(polls)).runner)
        };
        let mut left = 0;
        let ends = |polls| verdict(polls).inspect_err(|_| left += bookmarks_in(folder.path())).ok();
        assert_eq!((0..).step_by(2).find_map(ends), Some(is_true));
        assert!(left > 0 && bookmarks_in(folder.path()) == 0, "{left}");
        // Some of these files hold only the first strips of their level.
        for path in Vec::from_iter(folder.path().read_dir().unwrap().map(|entry| entry.unwrap().path())) {
            std::fs::remove_file(path).unwrap();
            assert_eq!(verdict(usize::MAX).unwrap(), is_true);
        }
    }
}

/// A late level lacks rows that the levels after it have read, so it must not count where a file after it is lost.
#[test]
fn levels_that_are_saved_late_count_only_all_together() {
    let (mut rng, order) = (fastrand::Rng::with_seed(213), TermOrder::GREVLEX);
    let generators = &[2, 3, 3].map(|degree| random::form(&mut rng, 5, degree, 200, Field::Rational));
    let right = buchberger(generators, order, Field::Rational);
    let (mut wrong, last) = (right.clone(), right.len() - 1);
    wrong[last] = with_changed_term(&right[last], 2, &IBig::ONE);
    for (basis, is_true) in [(&right, true), (&wrong, false)] {
        let claim = Claim { basis, generators, variables: 5, order };
        let pairs = &claim.pairs(u64::MAX, &Unwatched).unwrap();
        let verdict = |Options { runner, .. }: Options| {
            let certificate = Certificate::of_all_pairs(claim, pairs, &Unwatched)?.unwrap();
            certificate.holds_by_primes(1, Primes::new(2), runner.journal("", |_| ()), &runner, &runner)
        };
        let (mut polls, mut files) = (3, 0);
        loop {
            let folder = tempfile::tempdir().unwrap();
            if let Ok(own) = verdict(putting_off(folder.path(), polls, true)) {
                assert_eq!(own, is_true);
                break;
            }
            let paths = Vec::from_iter(folder.path().read_dir().unwrap().map(|entry| entry.unwrap().path()));
            files += paths.len();
            rng.choice(paths)
                .filter(|_| rng.u8(..4) > 0)
                .into_iter()
                .for_each(|path| std::fs::remove_file(path).unwrap());
            // The second run adds to what the first has left, and the third reads both.
            let second = verdict(putting_off(folder.path(), polls, true)).unwrap_or(is_true);
            assert_eq!([second, verdict(saving(folder.path(), Options::default())).unwrap()], [is_true; 2]);
            polls += 1 + polls / 4;
        }
        assert!(files > 20, "{files}");
    }
}

#[test]
fn levels_that_are_no_longer_read_leave_the_checkpoint() {
    let (mut rng, order) = (fastrand::Rng::with_seed(217), TermOrder::GREVLEX);
    let generators = &[3, 3, 3].map(|degree| random::form(&mut rng, 4, degree, 200, Field::Rational));
    let basis = &buchberger(generators, order, Field::Rational);
    let (claim, folder) = (Claim { basis, generators, variables: 4, order }, tempfile::tempdir().unwrap());
    let pairs = &claim.pairs(u64::MAX, &Unwatched).unwrap();
    let size = || {
        folder.path().read_dir().unwrap().map(|entry| entry.unwrap().metadata().unwrap().len()).sum::<u64>()
    };
    let mut sizes = Vec::new();
    let verdict = (1..).find_map(|polls| {
        let Options { runner, .. } = saving(folder.path(), stopping(polls));
        let make = || Certificate::of_all_pairs(claim, pairs, &Unwatched);
        let certificate = Certificate::remembered(claim, runner.journal("plan", |_| ()), make).ok()?.unwrap();
        let verdict =
            certificate.holds_by_primes(1, Primes::new(2), runner.journal("", |_| ()), &runner, &runner);
        sizes.push(size());
        verdict.ok()
    });
    let shrinks = sizes.windows(2).filter(|pair| pair[1] < pair[0] - pair[0] / 8).count();
    assert!(verdict == Some(true) && shrinks > 0, "{sizes:?}");
}
