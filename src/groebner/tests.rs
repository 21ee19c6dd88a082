//! F4, the change of order and their replays, against Buchberger's algorithm.

use dashu_int::IBig;

use super::plain::buchberger;
use super::*;
use crate::Order;
use crate::arith::{Kernel, LANES, LaneField, Primes, word};
use crate::poly::{Field, HilbertSeries, LinearMap, Monomial, NormalForms, RawPoly, TermOrder, random};
use crate::run::Runner;
use crate::watch::Unwatched;

const ORDERS: [Order; 3] = [Order::Grevlex, Order::Eliminate(2), Order::Lex];

fn sorted(mut basis: Vec<RawPoly>, order: &TermOrder) -> Vec<RawPoly> {
    basis.sort_by(|a, b| order.cmp(a.lead(), b.lead()));
    basis
}

fn series_of(basis: &[RawPoly], variables: usize) -> HilbertSeries {
    HilbertSeries::of_monomials(basis.iter().map(|poly| poly.lead().clone()).collect(), variables, &Unwatched)
        .unwrap()
}

fn by_change(basis: &[RawPoly], field: Field, order: &TermOrder, lanes: &LaneField) -> Learned {
    let (mut table, series) = (NormalForms::new(basis, 4, field, 1 << 40, &Unwatched), series_of(basis, 4));
    match change::learn(
        &mut table,
        &series,
        &LinearMap::identity(4),
        order,
        f64::INFINITY,
        lanes,
        &Runner::default(),
    ) {
        Ok(change::Outcome::Done(learned)) => learned,
        _ => panic!("no change of order"),
    }
}

#[test]
fn bases_modulo_one_prime_match() {
    let mut rng = fastrand::Rng::with_seed(16);
    for (round, p) in [2, 3, 101, 32003, 2_147_483_647].repeat(24).into_iter().enumerate() {
        let (field, order) = (Field::Prime(p), TermOrder::new(ORDERS[round % 3], 4));
        let generators: Vec<RawPoly> =
            random::forms(&mut rng, 4, field).into_iter().map(|f| f.sorted(&order)).collect();
        let plain = buchberger(&generators, &order, field);
        let series = series_of(&plain, 4);
        for kernel in Kernel::available() {
            let lanes = LaneField::uniform(p, kernel);
            for series in [None, Some(&series)] {
                let system = System { generators: &generators, variables: 4, order: &order, series };
                let learned = f4::learn(system, &lanes, false, &Runner::default()).unwrap().unwrap();
                assert_eq!(sorted(learned.polys(&lanes), &order), plain);
            }
            let changed =
                by_change(&buchberger(&generators, TermOrder::GREVLEX, field), field, &order, &lanes);
            assert_eq!(sorted(changed.polys(&lanes), &order), plain);
        }
    }
}

#[test]
fn unpacked_monomials_give_the_same_basis() {
    let mut rng = fastrand::Rng::with_seed(17);
    let (field, lanes) = (Field::Prime(101), LaneField::uniform(101, Kernel::best()));
    for _ in 0..30 {
        let spread = |form: &RawPoly| form.rename(TermOrder::GREVLEX, |variable| 70 * variable);
        let generators: Vec<RawPoly> = random::forms(&mut rng, 5, field).iter().map(spread).collect();
        let system =
            System { generators: &generators, variables: 300, order: TermOrder::GREVLEX, series: None };
        let learned = f4::learn(system, &lanes, false, &Runner::default()).unwrap().unwrap();
        assert_eq!(
            sorted(learned.polys(&lanes), TermOrder::GREVLEX),
            buchberger(&generators, TermOrder::GREVLEX, field)
        );
    }
}

/// A lane that a replay keeps holds the true basis modulo its prime; small primes are often dropped, large ones not.
#[test]
fn replays_match_in_every_lane_that_they_keep() {
    let mut rng = fastrand::Rng::with_seed(18);
    let mut ever_dropped = 0;
    for round in 0..60 {
        let order = TermOrder::new(ORDERS[round % 2], 4);
        let generators: Vec<RawPoly> =
            random::forms(&mut rng, 4, Field::Rational).into_iter().map(|f| f.sorted(&order)).collect();
        let primes: [u32; LANES] = Primes::after(vec![3, 5, 7, 11], rng.u64(..)).take().unwrap();
        let (first, lanes) =
            (LaneField::uniform(primes[7], Kernel::best()), LaneField::new(primes, Kernel::best()));
        let system = System { generators: &generators, variables: 4, order: &order, series: None };
        let by_f4 = f4::learn(system, &first, true, &Runner::default()).unwrap().unwrap();
        let grevlex = buchberger(&generators, TermOrder::GREVLEX, Field::Rational);
        let exact = buchberger(&generators, &order, Field::Rational);
        for mut learned in [by_f4, by_change(&grevlex, Field::Rational, &order, &first)] {
            let wanted: Vec<bool> = (0..learned.skeleton.len()).map(|_| rng.bool()).collect();
            learned.trace.focus(&wanted, &Unwatched).unwrap();
            let replay = learned.trace.replay(&lanes, &wanted, &Unwatched).unwrap();
            assert_eq!(replay.dropped.data >> 4, 0);
            ever_dropped |= replay.dropped.data;
            for element in (0..wanted.len()).filter(|&element| wanted[element]) {
                let poly = exact.iter().find(|poly| poly.lead() == learned.skeleton.lead(element)).unwrap();
                for lane in (0..LANES).filter(|lane| replay.dropped.data >> lane & 1 == 0) {
                    let p = primes[lane];
                    let tail =
                        replay.tails[element].iter().map(|&c| word::centred(lanes.values(c)[lane], p).into());
                    let reduced = RawPoly::new(poly.terms().to_vec(), &order, Field::Prime(p))
                        .normalised(Field::Prime(p));
                    assert_eq!(learned.skeleton.poly(element, [IBig::ONE].into_iter().chain(tail)), reduced);
                }
            }
        }
    }
    assert_eq!(ever_dropped, 0b1111);
}

/// Tiny allowances pause it everywhere, and high powers outgrow its first packing.
#[test]
fn exact_bases_match_for_any_generators() {
    let mut rng = fastrand::Rng::with_seed(62);
    for (round, field) in [Field::Rational, Field::Prime(2), Field::Rational, Field::Prime(32003)]
        .repeat(90)
        .into_iter()
        .enumerate()
    {
        let (order, is_affine) = (TermOrder::new(ORDERS[round % 3], 4), round % 5 < 3);
        let generators: Vec<RawPoly> = match round % 15 {
            2 => {
                let step = |at: usize| {
                    vec![
                        (Monomial::variable(at), IBig::ONE),
                        (Monomial::power(at + 1, 50).unwrap(), IBig::NEG_ONE),
                    ]
                };
                (0..3).map(|at| RawPoly::new(step(at), &order, field).normalised(field)).collect()
            }
            _ if is_affine => (0..rng.usize(1..5))
                .map(|_| {
                    random::form(&mut rng, 4, 2, 3, field).dehomogenised(3).sorted(&order).normalised(field)
                })
                .collect(),
            _ => random::forms(&mut rng, 4, field)
                .into_iter()
                .map(|f| f.sorted(&order).normalised(field))
                .collect(),
        };
        let plain = buchberger(&generators, &order, field);
        let series = series_of(&plain, 4);
        let series = (!is_affine && round % 2 == 0).then_some(&series);
        let mut exact =
            Buchberger::new(System { generators: &generators, variables: 4, order: &order, series }, field);
        while !exact.advance(rng.isize(1..2000), &Unwatched).unwrap() {}
        assert_eq!(exact.into_basis(), plain);
    }
}
