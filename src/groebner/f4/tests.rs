//! Each method of elimination against Buchberger's algorithm, also where chance is made to fail.

use super::eliminate::Chance;
use super::*;
use crate::arith::Kernel;
use crate::groebner::{Buchberger, Replay};
use crate::poly::{Field, HilbertSeries, RawPoly, TermOrder, random};
use crate::run::tests::{bookmarks_in, saving, stopping};
use crate::watch::Unwatched;

const PRIMES: [u32; 5] = [2, 3, 32003, 1_073_741_827, 2_147_483_647];

/// By a count of work; by chance wherever that can be; and by chance that gives up before it has drawn anything.
const CHANCES: [Chance; 3] = [
    Chance { confidence: 40, is_forced: false },
    Chance { confidence: 40, is_forced: true },
    Chance { confidence: 0, is_forced: true },
];

fn exact(system: System, field: Field) -> Vec<RawPoly> {
    let mut algorithm = Buchberger::new(system, field);
    assert!(algorithm.advance(isize::MAX, &Unwatched).unwrap());
    algorithm.into_basis()
}

fn engine<'a>(
    system: System<'a>,
    lanes: &'a LaneField,
    record: bool,
    runner: &'a Runner,
    chance: Chance,
) -> Engine<'a> {
    let mut engine = Engine::new("test", system, lanes, record, runner);
    engine.chance = chance;
    engine
}

fn sorted(learned: Learned, lanes: &LaneField, order: &TermOrder) -> Vec<RawPoly> {
    let mut basis = learned.polys(lanes);
    basis.sort_by(|a, b| order.cmp(a.lead(), b.lead()));
    basis
}

fn values(replay: &Replay, lanes: &LaneField) -> impl PartialEq + std::fmt::Debug + use<> {
    (replay.dropped, Vec::from_iter(replay.tails.iter().flatten().map(|&own| lanes.values(own))))
}

/// Small systems of all kinds, and now and then one whose matrices have hundreds of rows.
fn forms(rng: &mut fastrand::Rng, round: usize, field: Field) -> (usize, Vec<RawPoly>) {
    if round % 8 != 7 {
        return (5, random::forms(rng, 5, field));
    }
    let terms = [5, 60][round / 8 % 2];
    (8, (0..rng.usize(6..10)).map(|_| random::form(rng, 8, 2, terms, field)).collect())
}

#[test]
fn homogeneous_bases_are_exact_whatever_chance_does() {
    let (mut rng, runner) = (fastrand::Rng::with_seed(73), Runner::default());
    for (round, p) in PRIMES.repeat(24).into_iter().enumerate() {
        let (variables, generators) = forms(&mut rng, round, Field::Prime(p));
        let order = &TermOrder::blocks([round % 3], variables);
        let generators = &Vec::from_iter(generators.into_iter().map(|form| form.sorted(order)));
        let system = System { generators, variables, order, series: None };
        let plain = exact(system, Field::Prime(p));
        let leads = plain.iter().map(|poly| poly.lead().clone()).collect();
        let series = HilbertSeries::of_monomials(leads, variables, &Unwatched).unwrap();
        let kernels = Vec::from_iter(Kernel::available());
        let lanes = LaneField::uniform(p, kernels[round / 3 % kernels.len()]);
        for (chance, series) in
            CHANCES.into_iter().flat_map(|chance| [(chance, None), (chance, Some(&series))])
        {
            let engine = engine(System { series, ..system }, &lanes, false, &runner, chance);
            assert_eq!(sorted(by_degrees(engine, &mut |_| false).unwrap().unwrap(), &lanes, order), plain);
        }
    }
}

/// Checkpoints rely on the order of the elements.
#[test]
fn functionals_find_the_rows_that_reduction_finds() {
    let (mut rng, runner) = (fastrand::Rng::with_seed(74), Runner::default());
    for (round, p) in PRIMES.repeat(16).into_iter().enumerate() {
        let (variables, generators) = forms(&mut rng, round, Field::Prime(p));
        let system = System { generators: &generators, variables, order: TermOrder::GREVLEX, series: None };
        let lanes = LaneField::uniform(p, Kernel::best());
        let [by_count, by_chance] = [CHANCES[0], CHANCES[1]].map(|chance| {
            by_degrees(engine(system, &lanes, true, &runner, chance), &mut |_| false).unwrap().unwrap()
        });
        let wanted = vec![true; by_chance.tails.len()];
        assert!(by_chance.trace.replay(&lanes, &wanted, &Unwatched).unwrap().dropped.not_any());
        assert_eq!(by_chance.polys(&lanes), by_count.polys(&lanes));
    }
}

#[test]
fn every_method_goes_on_from_its_bookmarks() {
    let (mut rng, mut left) = (fastrand::Rng::with_seed(76), 0);
    for (round, p) in PRIMES.repeat(3).into_iter().enumerate() {
        let (variables, generators) = forms(&mut rng, 8 * round + 7, Field::Prime(p));
        let system = System { generators: &generators, variables, order: TermOrder::GREVLEX, series: None };
        let (lanes, chance) = (LaneField::uniform(p, Kernel::best()), CHANCES[round % 3]);
        let record = round % 4 < 2 && chance.confidence > 0;
        let learn =
            |runner: &Runner| by_degrees(engine(system, &lanes, record, runner, chance), &mut |_| false);
        let (right, folder) = (learn(&Runner::default()).unwrap().unwrap(), tempfile::tempdir().unwrap());
        let learned = (1..).find_map(|turn| {
            left += bookmarks_in(folder.path());
            learn(&saving(folder.path(), stopping(rng.usize(..turn * turn))).runner).ok()?
        });
        let learned = learned.unwrap();
        let wanted = vec![record; learned.tails.len()];
        assert!(learned.trace.replay(&lanes, &wanted, &Unwatched).unwrap().dropped.not_any());
        assert_eq!(sorted(learned, &lanes, system.order), sorted(right, &lanes, system.order));
    }
    assert!(left > 30, "{left}");
}

#[test]
fn affine_bases_are_exact_whatever_chance_does() {
    let (mut rng, runner) = (fastrand::Rng::with_seed(75), Runner::default());
    for (round, p) in PRIMES.repeat(120).into_iter().enumerate() {
        let (field, variables) = (Field::Prime(p), if round % 32 == 31 { 6 } else { 2 + round % 3 });
        let one = |rng: &mut fastrand::Rng| {
            let (degree, terms) = (rng.u64(2..=8 - variables.min(5) as u64), rng.usize(2..7));
            random::form(rng, variables + 1, degree, terms, field).dehomogenised(variables)
        };
        let generators =
            &Vec::from_iter((0..rng.usize(variables - 1..=variables + 1)).map(|_| one(&mut rng)));
        let system = System { generators, variables, order: TermOrder::GREVLEX, series: None };
        let (plain, lanes) = (exact(system, field), LaneField::uniform(p, Kernel::best()));
        for chance in CHANCES {
            let learned = affine::complete(engine(system, &lanes, false, &runner, chance)).unwrap();
            assert_eq!(sorted(learned, &lanes, system.order), plain, "round {round}");
        }
    }
}

#[test]
fn the_room_is_never_too_small_and_is_filled_by_a_complete_intersection() {
    let (mut rng, field, mut filled) = (fastrand::Rng::with_seed(76), Field::Prime(101), 0);
    for round in 0..200 {
        let (variables, generators) = forms(&mut rng, round, field);
        let system = System { generators: &generators, variables, order: TermOrder::GREVLEX, series: None };
        let leads = Vec::from_iter(exact(system, field).iter().map(|poly| poly.lead().clone()));
        let mut bound = Bound::new(system);
        for degree in 0..12 {
            let [below, through] =
                [degree, degree + 1].map(|end| leads.partition_point(|lead| lead.degree() < end));
            match bound.room(&leads[..below], degree, u64::MAX, &Unwatched).unwrap() {
                Room::Complete => assert_eq!(below, leads.len()),
                Room::Refuted => panic!("no series was given"),
                Room::AtMost(room) => {
                    assert!(through - below <= room);
                    filled += usize::from(room > 3 && through - below == room);
                }
            }
        }
    }
    assert!(filled > 50);
}

/// The exponents outgrow a word, and then two.
#[test]
fn wider_keys_take_over() {
    let (field, lanes, runner) =
        (Field::Prime(101), LaneField::uniform(101, Kernel::best()), Runner::default());
    let mut rng = fastrand::Rng::with_seed(77);
    for variables in [16, 21, 32, 40, 64, 128] {
        let spread =
            |form: RawPoly| form.rename(TermOrder::GREVLEX, |variable| variable * (variables - 1) / 3);
        let generators =
            &Vec::from_iter([2, 3, 7, 9].map(|degree| spread(random::form(&mut rng, 4, degree, 9, field))));
        let system = System { generators, variables, order: TermOrder::GREVLEX, series: None };
        let learned = learn(system, &lanes, false, &runner).unwrap().unwrap();
        assert_eq!(sorted(learned, &lanes, system.order), exact(system, field));
    }
}

#[test]
fn a_replay_that_is_broken_off_gives_the_residues_of_a_plain_one() {
    let (mut rng, mut primes, mut breaks) =
        (fastrand::Rng::with_seed(231), crate::arith::Primes::new(231), 0);
    for round in 0..60 {
        let (variables, generators) = forms(&mut rng, round, Field::Rational);
        let system = System { generators: &generators, variables, order: TermOrder::GREVLEX, series: None };
        let first = LaneField::uniform(32003, Kernel::best());
        let Learned { trace, tails, .. } = learn(system, &first, true, &Runner::default()).unwrap().unwrap();
        let lanes = LaneField::new(primes.take().unwrap(), Kernel::best());
        let (mut replay, mut wanted) = (trace.begin(&lanes).unwrap(), vec![true; tails.len()]);
        let early = (0..rng.usize(..12)).find_map(|_| {
            wanted.iter_mut().for_each(|own| *own &= rng.u8(..16) > 0);
            replay.advance(&wanted, &stopping(rng.usize(..6)).runner).inspect_err(|_| breaks += 1).ok()
        });
        let outcome = early.unwrap_or_else(|| {
            let folder = tempfile::tempdir().unwrap();
            let [stopped, last] =
                [rng.usize(..20), usize::MAX].map(|polls| saving(folder.path(), stopping(polls)));
            let [left, found] = [&stopped, &last].map(|own| own.runner.bookmarks("replay", |_| ()));
            let _ = trace.resume(&lanes, &wanted, left.at(|_| ()), &stopped.runner);
            replay.finish(&wanted, found.at(|_| ()), &last.runner).unwrap()
        });
        assert_eq!(
            values(&outcome, &lanes),
            values(&trace.replay(&lanes, &wanted, &Unwatched).unwrap(), &lanes)
        );
    }
    assert!(breaks > 100, "{breaks}");
}

/// The second trace has other rows for the same elements, so the first one's remainders are of no use to it.
#[test]
fn a_replay_goes_on_inside_a_matrix_only_with_the_same_rows() {
    let (mut rng, mut primes) = (fastrand::Rng::with_seed(196), crate::arith::Primes::new(196));
    let forms = Vec::from_iter((0..9).map(|_| random::form(&mut rng, 5, 2, 60, Field::Rational)));
    let others = Vec::from_iter([&forms[8]].into_iter().chain(forms.iter().rev()).cloned());
    let (first, lanes) =
        (LaneField::uniform(32003, Kernel::best()), LaneField::new(primes.take().unwrap(), Kernel::best()));
    let traces = [forms, others].map(|generators| {
        let system =
            System { generators: &generators, variables: 5, order: TermOrder::GREVLEX, series: None };
        learn(system, &first, true, &Runner::default()).unwrap().unwrap()
    });
    let (wanted, pool) = (
        vec![true; traces[0].skeleton.len()],
        rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap(),
    );
    let rights = traces.each_ref().map(|own| own.trace.replay(&lanes, &wanted, &Unwatched).unwrap());
    assert!(traces[0].skeleton.leads().eq(traces[1].skeleton.leads()));
    let values = |replay: &Replay| values(replay, &lanes);
    for (polls, second) in (0..40).flat_map(|polls| [(polls, 0), (polls, 1)]) {
        let folder = tempfile::tempdir().unwrap();
        let resume = |which: usize, polls: usize| {
            let runner = saving(folder.path(), stopping(polls)).runner;
            let bookmarks = runner.bookmarks("replay", |_| ());
            pool.install(|| traces[which].trace.resume(&lanes, &wanted, bookmarks.at(|_| ()), &runner))
        };
        let _ = resume(0, polls);
        assert_eq!(values(&resume(second, usize::MAX).unwrap()), values(&rights[second]), "{polls}");
    }
    // Many short runs leave parts of both traces, for various elements.
    for _ in 0..150 {
        let folder = tempfile::tempdir().unwrap();
        for turn in 0..8 {
            let (which, is_last) = (usize::from(rng.u8(..4) == 0), turn == 7);
            let runner =
                saving(folder.path(), stopping(if is_last { usize::MAX } else { rng.usize(..9) })).runner;
            let (bookmarks, count) = (runner.bookmarks("replay", |_| ()), rng.usize(1..2 * wanted.len()));
            let wanted = Vec::from_iter((0..wanted.len()).map(|element| is_last || element < count));
            let replay =
                pool.install(|| traces[which].trace.resume(&lanes, &wanted, bookmarks.at(|_| ()), &runner));
            assert!(!is_last || values(&replay.unwrap()) == values(&rights[which]));
        }
    }
}
