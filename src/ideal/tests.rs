//! The operations on ideals, against their definitions.

use fastrand::Rng;

use super::*;
use crate::Order;
use crate::groebner::plain::buchberger;
use crate::modular::lies::{disguised, forced_primes, product as modulus};
use crate::poly::{LinearMap, random};
use crate::watch::Unwatched;

const FIELDS: [Field; 5] =
    [Field::Rational, Field::Prime(32003), Field::Rational, Field::Prime(3), Field::Prime(2)];

fn ideal(variables: usize, field: Field, generators: Vec<RawPoly>) -> Ideal {
    Ideal::from_polys(Ring::unnamed(variables, field), generators)
}

fn product(a: &Ideal, b: &Ideal) -> Ideal {
    let products = a.polys().iter().flat_map(|f| b.polys().iter().map(|g| f.mul(g, a.field()).unwrap()));
    a.derive(a.ring(), products.collect()).by_its_basis().unwrap()
}

/// The textbook intersection: eliminate t from t·I + (1 - t)·J.
fn plain_intersection(a: &Ideal, b: &Ideal) -> Vec<RawPoly> {
    let (field, t) = (a.field(), RawPoly::monomial(Monomial::variable(0)));
    let times = |ideal: &Ideal, factor: RawPoly| {
        let each = |f: &RawPoly| f.rename(TermOrder::GREVLEX, |v| v + 1).mul(&factor, field).unwrap();
        ideal.polys().iter().map(each).collect::<Vec<_>>()
    };
    let generators = [times(a, t.clone()), times(b, RawPoly::one().sub(&t, field))].concat();
    let basis = buchberger(&generators, &TermOrder::blocks([1], a.ring.len() + 1), field);
    basis.into_iter().filter(|f| f.lead().exponent(0) == 0).map(|f| f.without_first(1)).collect()
}

fn small(rng: &mut Rng, field: Field) -> Ideal {
    ideal(3, field, (0..rng.u64(1..4)).map(|i| random::form(rng, 3, 1 + (i + 1) % 2, 2, field)).collect())
}

#[test]
fn bases_of_affine_ideals_match_in_every_order() {
    let mut rng = Rng::with_seed(28);
    for (round, field) in FIELDS.repeat(18).into_iter().enumerate() {
        let order = [Order::Grevlex, Order::Lex, Order::Eliminate(1)][round % 3];
        let affine = |m: &Monomial| Ok(m.restrict(|variable| variable < 3));
        let forms = (0..rng.usize(1..4)).map(|_| random::form(&mut rng, 4, 2, 3, field));
        let generators: Vec<RawPoly> = forms
            .map(|f| f.map_monomials(TermOrder::GREVLEX, field, affine).unwrap().normalised(field))
            .collect();
        let plain = buchberger(&generators, &TermOrder::new(order, 3), field);
        assert_eq!(*ideal(3, field, generators).basis_in(order).unwrap(), plain);
    }
}

#[test]
fn intersections_and_quotients_match_their_definitions() {
    let mut rng = Rng::with_seed(29);
    for field in FIELDS.repeat(12) {
        let (a, b) = (small(&mut rng, field), small(&mut rng, field));
        assert_eq!(**a.intersection(&b).unwrap().basis().unwrap(), plain_intersection(&a, &b));
        // (I : f)·f is the intersection of I and (f).
        let (a, f) = (product(&a, &b), ideal(3, field, b.polys()[..1].to_vec()));
        assert_eq!(**product(&a.quotient(&f).unwrap(), &f).basis().unwrap(), plain_intersection(&a, &f));
    }
}

#[test]
fn saturation_is_the_repeated_quotient() {
    let mut rng = Rng::with_seed(30);
    for field in FIELDS.repeat(12) {
        let by = small(&mut rng, field);
        let irrelevant = by.irrelevant(by.ring());
        let a = product(&product(&small(&mut rng, field), &by), [&by, &irrelevant][rng.usize(..2)]);
        for (by, saturation) in [(&by, a.saturation_by(&by)), (&irrelevant, a.saturation())] {
            let (mut plain, mut index) = (a.clone(), 0);
            while let Some(next) =
                Some(plain.quotient(by).unwrap()).filter(|next| !next.equals(&plain).unwrap())
            {
                (plain, index) = (next, index + 1);
            }
            let saturation = saturation.unwrap();
            assert_eq!(
                (saturation.ideal.basis().unwrap(), saturation.index),
                (plain.basis().unwrap(), index)
            );
        }
    }
}

/// A prime in four variables, in random coordinates: linear, a quadric, a conic, conjugate points or a twisted cubic.
fn random_prime(rng: &mut Rng, field: Field) -> Ideal {
    let x = |factors: &[usize]| {
        RawPoly::monomial(Monomial::from_factors(factors.iter().map(|&v| (v, 1))).unwrap())
    };
    let minor = |a: &[usize], b: &[usize]| x(a).sub(&x(b), field);
    let generators = match rng.usize(..7) {
        count @ 0..3 => (0..=count).map(|v| x(&[v])).collect(),
        3 => vec![minor(&[0, 3], &[1, 2])],
        4 => vec![minor(&[0, 2], &[1, 1]), x(&[3])],
        5 => vec![minor(&[0, 0], &[0, 1]).sub(&x(&[1, 1]), field), x(&[2]), x(&[3])],
        _ => vec![minor(&[0, 2], &[1, 1]), minor(&[0, 3], &[1, 2]), minor(&[1, 3], &[2, 2])],
    };
    let mut places = [0, 1, 2, 3];
    rng.shuffle(&mut places);
    let image =
        |v: usize| (v..4).map(|w| (places[w], if w == v { 1 } else { rng.i8(-2..=2) }.into())).collect();
    let change = LinearMap::new((0..4).map(image).collect());
    ideal(4, field, change.apply(&generators, TermOrder::GREVLEX, field, &Unwatched).unwrap())
}

#[test]
fn the_radical_of_a_product_of_powers_of_primes_is_their_intersection() {
    let mut rng = Rng::with_seed(31);
    for field in FIELDS.repeat(8) {
        let primes: Vec<Ideal> = (0..rng.usize(1..4)).map(|_| random_prime(&mut rng, field)).collect();
        let squared = rng.usize(..primes.len());
        let powers = primes.iter().fold(primes[squared].clone(), |all, prime| product(&all, prime));
        let meet = primes.iter().fold(powers.unit(), |all, prime| all.intersection(prime).unwrap());
        assert_eq!(powers.radical().unwrap().basis().unwrap(), meet.basis().unwrap());
        assert!(!powers.is_plainly_radical().unwrap());
        assert!(meet.radical().unwrap().equals(&meet).unwrap());
    }
}

#[test]
fn an_unproved_basis_never_reaches_a_proved_ideal() {
    let proved = small(&mut Rng::with_seed(32), Field::Rational);
    let unproved = proved.with_options(Options::default().verify(false));
    unproved.basis().unwrap();
    assert!(proved.is_proved() && proved.known.basis.get().is_none());
    assert!(!unproved.with_options(Options::default()).is_proved());
    for result in [proved.sum(&unproved), proved.intersection(&unproved), proved.quotient(&unproved)] {
        assert!(!result.unwrap().is_proved());
    }
}

#[test]
fn a_wrong_unproved_basis_is_forgotten_when_proofs_are_on() {
    let primes = forced_primes(40);
    let mut rng = Rng::with_seed(53);
    let mut generators =
        Vec::from_iter([2, 2].map(|degree| random::form(&mut rng, 3, degree, 30, Field::Rational)));
    generators[0] = disguised(&mut rng, &generators[0], &modulus(&primes));
    let (proved, options) = (ideal(3, Field::Rational, generators), Options::default().first_primes(primes));
    let unproved = proved.with_options(options.verify(false));
    assert_ne!(unproved.basis().unwrap(), proved.basis().unwrap());
    assert_eq!(unproved.with_options(Options::default()).basis().unwrap(), proved.basis().unwrap());
    assert!(proved.equals(&unproved).unwrap());
    assert_eq!(proved.unit().intersection(&unproved).unwrap().basis().unwrap(), proved.basis().unwrap());
}

#[test]
fn a_cofactor_is_the_quotient_of_a_principal_ideal() {
    let mut rng = Rng::with_seed(42);
    for field in FIELDS.repeat(12) {
        let [a, b, common] = [1, 2, rng.u64(..3)].map(|degree| random::form(&mut rng, 3, degree, 4, field));
        let [f, g] = [a, b].map(|form| ideal(3, field, vec![form.mul(&common, field).unwrap()]));
        assert_eq!(vec![f.cofactor(&g.polys()[0]).unwrap()], **f.quotient(&g).unwrap().basis().unwrap());
    }
}
