//! Each way to a radical, against a plainer one.

use fastrand::Rng;

use super::Factors;
use crate::groebner::plain::buchberger;
use crate::poly::{Field, Gcd, Monomial, RawPoly, Ring, TermOrder, random};
use crate::watch::Unwatched;
use crate::{Ideal, Order};

pub(in crate::ideal) const FIELDS: [Field; 6] = [
    Field::Rational,
    Field::Prime(32003),
    Field::Rational,
    Field::Prime(3),
    Field::Prime(2),
    Field::Prime(191),
];

pub(in crate::ideal) fn ideal(variables: usize, field: Field, generators: Vec<RawPoly>) -> Ideal {
    Ideal::from_polys(Ring::unnamed(variables, field), generators)
}

pub(in crate::ideal) fn product<'a>(polys: impl IntoIterator<Item = &'a RawPoly>, field: Field) -> RawPoly {
    polys.into_iter().fold(RawPoly::one(), |all, poly| all.mul(poly, field).unwrap())
}

/// Short forms of low degree, of which some are products.
fn sparse(rng: &mut Rng, variables: usize, field: Field) -> Ideal {
    let short = |rng: &mut Rng, degree: u64| {
        let terms = rng.usize(2..4);
        random::form(rng, variables, degree, terms, field)
    };
    let shared = short(rng, 1);
    let generator = |rng: &mut Rng| match rng.u8(..4) {
        0 => product([&shared, &short(rng, 2)], field),
        1 => short(rng, 2),
        _ => short(rng, 3),
    };
    ideal(variables, field, (0..rng.usize(2..5)).map(|_| generator(rng)).collect())
}

/// The ideal with its last variable set to 1.
fn chart(cone: &Ideal) -> Ideal {
    let space = ideal(cone.ring().len() - 1, cone.field(), Vec::new());
    space.plus(cone.polys().iter().map(|form| space.affine(form)))
}

/// Matsumoto's algorithm. Over F_p, f^p = f(x_1^p, ..., x_n^p), so p-th roots are found by elimination.
fn by_roots(given: &Ideal) -> Ideal {
    let (count, field, p) = (given.ring().len(), given.field(), given.field().characteristic());
    let power = |variable: usize| RawPoly::monomial(Monomial::power(variable, p.into()).unwrap());
    let graph = (0..count).map(|variable| power(variable).sub(&power(count + variable), field));
    let basis = ideal(2 * count, field, given.basis().unwrap().to_vec())
        .plus(graph)
        .basis_in(Order::Eliminate(count));
    let root = |m: &Monomial| Monomial::from_factors(m.factors().map(|(v, e)| (v - count, (e / p).into())));
    let roots = basis.as_ref().unwrap().iter().filter(|poly| poly.lead().variables().all(|v| v >= count));
    let larger = given.plus(roots.map(|poly| poly.map_monomials(TermOrder::GREVLEX, field, root).unwrap()));
    if larger.equals(given).unwrap() { larger } else { by_roots(&larger) }
}

#[test]
fn an_interpolated_gcd_is_that_of_a_groebner_basis() {
    let (mut rng, mut found) = (Rng::with_seed(71), 0);
    for (round, field) in FIELDS.repeat(25).into_iter().enumerate() {
        let variables = 2 + round % 5;
        let [a, b, mut common] =
            [2, 3, rng.u64(..4)].map(|degree| random::form(&mut rng, variables, degree, 5, field));
        if round % 4 == 0 {
            let long = common.terms().iter().map(|(m, c)| (m.clone(), c * rng.u128(1..)));
            common = RawPoly::new(
                long.chain([(common.lead().clone(), 1.into())]).collect(),
                TermOrder::GREVLEX,
                field,
            );
        }
        let [f, g] = [a, b].map(|form| product([&form, &common], field).normalised(field));
        if f.is_zero() {
            continue;
        }
        let cofactor = ideal(variables, field, vec![f.clone()]).cofactor(&g).unwrap();
        if let Some(gcd) = Gcd::new(field, &Unwatched).of(&f, &g).unwrap() {
            assert_eq!(product([&gcd, &cofactor], field), f);
            assert_eq!(f.over(&gcd, field, &Unwatched).unwrap(), Some(cofactor));
            found += 1;
        }
    }
    assert!(found >= 135, "{found}");
}

#[test]
fn squarefree_parts_and_pieces_are_those_of_the_known_factors() {
    let mut rng = Rng::with_seed(72);
    for field in FIELDS.repeat(10) {
        let (space, x) = (ideal(4, field, Vec::new()), |v: usize, e: u64| Monomial::power(v, e).unwrap());
        // Each is monic and linear in a variable of its own, so they are irreducible and distinct.
        let irreducible = [0, 1, 2].map(|own| {
            let others = (0..3).map(|_| (x((own + rng.usize(1..4)) % 4, rng.u64(..4)), rng.i8(..).into()));
            RawPoly::new(others.chain([(x(own, 1), 1.into())]).collect(), TermOrder::GREVLEX, field)
                .normalised(field)
        });
        let mut distinct = irreducible.to_vec();
        super::factors::sort(&mut distinct);
        let poly = product(distinct.iter().flat_map(|factor| vec![factor; rng.usize(1..5)]), field);
        let factors = Factors::new(&space);
        assert_eq!(factors.squarefree_part(&poly).unwrap(), product(&distinct, field));
        let mut products = [vec![poly], distinct.clone()];
        factors.refine(&mut products).unwrap();
        assert_eq!(products, [distinct.clone(), distinct]);
    }
}

#[test]
fn strata_give_the_radical_that_projections_give() {
    let (mut rng, mut larger) = (Rng::with_seed(73), 0);
    for (round, field) in FIELDS.repeat(20).into_iter().enumerate() {
        let cone = sparse(&mut rng, 4 + round / 6 % 2, field);
        let plain = cone.radical_by_projections().unwrap();
        let fresh = cone.derive(cone.ring(), cone.polys().to_vec());
        assert_eq!(fresh.radical().unwrap().basis().unwrap(), plain.basis().unwrap());
        let factors = Factors::new(&cone);
        assert!(super::components::radical(&cone, &cone, &cone, &factors).unwrap().equals(&plain).unwrap());
        assert_eq!(chart(&cone).radical().unwrap().basis().unwrap(), chart(&plain).basis().unwrap());
        larger += usize::from(!plain.equals(&cone).unwrap());
    }
    assert!(larger >= 60, "{larger}");
}

#[test]
fn inseparable_ideals_have_the_radical_that_roots_give() {
    let mut rng = Rng::with_seed(74);
    for p in [2, 3].repeat(40) {
        let field = Field::Prime(p);
        // Modulo the last two variables, each generator is a p-th power.
        let generator = |rng: &mut Rng| {
            let powers = product(vec![&random::form(rng, 4, 1, 3, field); p as usize], field);
            let rest = random::form(rng, 2, p.into(), 2, field).rename(TermOrder::GREVLEX, |v| v + 2);
            powers.sub(&rest, field).normalised(field)
        };
        let given = ideal(4, field, vec![generator(&mut rng), generator(&mut rng)]);
        let plain = by_roots(&given);
        assert!(given.radical().unwrap().equals(&plain).unwrap());
        assert!(given.polys().is_empty() || given.radical_by_projections().unwrap().equals(&plain).unwrap());
        let other = sparse(&mut rng, 4, field);
        assert!(other.radical().unwrap().equals(&by_roots(&other)).unwrap());
    }
}

#[test]
fn an_affine_saturation_and_its_index_match_their_definitions() {
    let (mut rng, mut indices) = (Rng::with_seed(75), 0);
    for field in FIELDS.repeat(8) {
        let by = chart(&ideal(4, field, vec![random::form(&mut rng, 4, 1, 2, field)]));
        let f = &by.polys()[0];
        let multiple = |rng: &mut Rng| {
            product(
                [&by.affine(&random::form(rng, 4, 2, 2, field)), &product(vec![f; rng.usize(..3)], field)],
                field,
            )
        };
        let given = ideal(3, field, vec![multiple(&mut rng), multiple(&mut rng)]);
        // Eliminate t from the ideal and 1 - t·f.
        let mut generators =
            Vec::from_iter(given.polys().iter().chain([f]).map(|g| g.rename(TermOrder::GREVLEX, |v| v + 1)));
        generators[2] = RawPoly::one()
            .sub(&product([&generators[2], &RawPoly::monomial(Monomial::variable(0))], field), field);
        let basis = buchberger(&generators, &TermOrder::blocks([1], 4), field);
        let plain = Vec::from_iter(
            basis.into_iter().filter(|g| g.lead().exponent(0) == 0).map(|g| g.without_first(1)),
        );
        let holds = |m: &usize| {
            given.contains_all(&Vec::from_iter(
                plain.iter().map(|g| product([vec![g], vec![f; *m]].concat(), field)),
            ))
        };
        let (index, found) = ((0..).find(|m| holds(m).unwrap()).unwrap(), given.saturation_by(&by).unwrap());
        assert_eq!((&**found.ideal.basis().unwrap(), found.index), (&plain, index as u64));
        indices += index;
    }
    assert!(indices >= 40, "{indices}");
}

/// The generators are products whose factors no gcd shows.
#[test]
fn hidden_factors_give_the_radical_that_projections_do() {
    let mut rng = Rng::with_seed(174);
    for field in FIELDS.repeat(3) {
        let [a, b, c, d, e] = [1, 2, 1, 1, 2].map(|degree| random::form(&mut rng, 4, degree, 9, field));
        let first = product([&a, &b], field);
        let second = product([&c, &c, &d], field).sub(&product([&a, &e], field), field);
        let given = ideal(4, field, [first, second].map(|form| form.normalised(field)).into());
        assert_eq!(
            given.radical().unwrap().basis().unwrap(),
            given.radical_by_projections().unwrap().basis().unwrap()
        );
    }
}
