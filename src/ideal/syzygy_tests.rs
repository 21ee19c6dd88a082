//! Betti numbers and minimal generators, against exact linear algebra on the multiples of the generators.

use std::collections::BTreeMap;

use dashu_ratio::RBig;
use fastrand::Rng;

use crate::geometry::families;
use crate::modular::lies::{disguised, forced_primes, product};
use crate::poly::{Field, Monomial, MonomialIdeal, RawPoly, Ring, TermOrder, random};
use crate::{Error, Ideal, Options, Order, Point};

/// A vector of the Koszul complex of R, by wedge and exponents.
type Chain = BTreeMap<(u32, Vec<(usize, u32)>), RBig>;

fn add(chain: &mut Chain, key: (u32, Vec<(usize, u32)>), value: RBig, field: Field) {
    let sum = field.element(chain.remove(&key).unwrap_or_default() + value);
    chain.extend((!sum.is_zero()).then_some((key, sum)));
}

/// Which of the chains are independent of those before them.
fn independent(chains: impl IntoIterator<Item = Chain>, field: Field) -> Vec<bool> {
    let mut pivots = BTreeMap::<_, Chain>::new();
    let is_new = |mut chain: Chain| {
        while let Some((key, lead)) = chain.last_key_value().map(|(key, lead)| (key.clone(), lead.clone())) {
            let Some(by) = pivots.get(&key) else { return pivots.insert(key, chain).is_none() };
            let factor = lead / &by[&key];
            by.iter().for_each(|(key, value)| add(&mut chain, key.clone(), -(value * &factor), field));
        }
        false
    };
    chains.into_iter().map(is_new).collect()
}

fn chain(terms: impl IntoIterator<Item = (u32, RawPoly, i8)>, field: Field) -> Chain {
    let mut chain = Chain::new();
    for (wedge, poly, sign) in terms {
        for (monomial, c) in poly.into_terms() {
            add(&mut chain, (wedge, monomial.factors().collect()), (c * sign).into(), field);
        }
    }
    chain
}

/// Multiples of the forms that span their ideal in one degree.
fn multiples(forms: &[RawPoly], variables: usize, degree: u64, field: Field) -> Vec<RawPoly> {
    let all = Vec::from_iter(0..variables);
    let times = |form: &RawPoly| {
        let mut monomials = vec![Monomial::one()];
        for _ in form.degree()..degree {
            monomials = MonomialIdeal::default()
                .next_standard(&monomials, &all)
                .unwrap()
                .into_iter()
                .map(|m| m.0)
                .collect();
        }
        Vec::from_iter(monomials.into_iter().map(|m| form.mul(&RawPoly::monomial(m), field).unwrap()))
    };
    forms.iter().filter(|form| form.degree() <= degree).flat_map(times).collect()
}

/// The dimension of the Koszul complex of I at a homological degree and a degree, and the rank of its differential.
fn dimension_and_rank(ideal: &Ideal, level: usize, degree: u64) -> (usize, usize) {
    let (count, field) = (ideal.ring().len(), ideal.field());
    let forms =
        degree.checked_sub(level as u64).map_or(Vec::new(), |d| multiples(ideal.polys(), count, d, field));
    let is_new = independent(forms.iter().map(|form| chain([(0, form.clone(), 1)], field)), field);
    let forms = Vec::from_iter(forms.iter().zip(is_new).filter(|entry| entry.1).map(|entry| entry.0));
    let wedges = (0u32..1 << count).filter(|wedge| wedge.count_ones() as usize == level);
    let boundary = |wedge: u32, form: &RawPoly| {
        let term = |(place, v): (usize, usize)| {
            let product = form.mul(&RawPoly::monomial(Monomial::variable(v)), field).unwrap();
            (wedge ^ 1 << v, product, [1, -1][place % 2])
        };
        chain((0..count).filter(|v| wedge >> v & 1 == 1).enumerate().map(term), field)
    };
    let ranks =
        independent(wedges.flat_map(|wedge| forms.iter().map(move |form| boundary(wedge, form))), field);
    (ranks.len(), ranks.into_iter().filter(|&is_new| is_new).count())
}

const FIELDS: [Field; 5] =
    [Field::Rational, Field::Prime(2), Field::Rational, Field::Prime(2_147_483_647), Field::Prime(3)];

fn unlucky() -> Options {
    Options::default().first_primes(forced_primes(3))
}

/// Sparse forms. Over Q the first primes see other ones.
fn random_ideal(rng: &mut Rng, variables: usize, field: Field) -> Ideal {
    let form = |rng: &mut Rng| {
        let (degree, terms) = ([1, 2, 2, 2, 2, 2, 3, 3][rng.usize(..8)], rng.usize(1..4));
        let form = random::form(rng, variables, degree, terms, field);
        if field == Field::Rational && rng.bool() {
            disguised(rng, &form, &product(&forced_primes(3)))
        } else {
            form
        }
    };
    let forms = (0..rng.usize(2..8)).map(|_| form(rng)).collect();
    Ideal::from_polys(Ring::unnamed(variables, field), forms).with_options(unlucky())
}

#[test]
fn tables_agree_with_the_koszul_homology_of_the_ideal() {
    let mut rng = Rng::with_seed(150);
    for (round, field) in FIELDS.repeat(24).into_iter().enumerate() {
        let ideal = random_ideal(&mut rng, 3 + round % 2, field);
        let (table, count) = (ideal.betti_table().unwrap(), ideal.ring().len());
        for degree in 1..=6 {
            let complex = Vec::from_iter((0..=count).map(|level| dimension_and_rank(&ideal, level, degree)));
            for level in 1..=count.min(degree as usize) {
                let found = table.rows().get(degree as usize - level).and_then(|row| row.get(level));
                let expected = complex[level - 1].0 - complex[level - 1].1 - complex[level].1;
                assert_eq!(
                    found.copied().unwrap_or(0),
                    expected as u64,
                    "{round}: {level}, {degree}\n{table}"
                );
            }
        }
    }
}

#[test]
fn minimal_generators_are_those_that_the_earlier_ones_do_not_give() {
    let mut rng = Rng::with_seed(151);
    for (round, field) in FIELDS.repeat(30).into_iter().enumerate() {
        let (variables, order) = (3 + round % 2, [Order::Grevlex, Order::Grevlex, Order::Lex][round % 3]);
        let ideal = random_ideal(&mut rng, variables, field);
        let mut basis = ideal.basis_in(order).unwrap().to_vec();
        let found = ideal.minimal_among(&basis, ideal.hilbert_series().unwrap(), variables, None).unwrap();
        basis.sort_by_key(RawPoly::degree);
        let mut kept = Vec::new();
        for form in basis.into_iter().filter(|form| form.degree() <= 3) {
            let all = [multiples(&kept, variables, form.degree(), field), vec![form.clone()]].concat();
            let is_new = independent(all.into_iter().map(|form| chain([(0, form, 1)], field)), field);
            kept.extend(is_new[is_new.len() - 1].then_some(form));
        }
        assert_eq!(found, kept, "{round}");
    }
}

/// The projection of a scroll from a point that is, modulo the first primes, on one of its trisecant planes.
fn projected(degrees: &[usize], is_disguised: bool) -> Ideal {
    let (ring, minors) = families::scroll(degrees).unwrap();
    let (mut rng, modulus) = (Rng::with_seed(7), product(&forced_primes(3)) * u8::from(is_disguised));
    let powers = degrees.iter().zip(1..).flat_map(|(&top, block)| (0..=top as u32).map(move |e| (e, block)));
    let coordinate = |(e, block): (u32, i64)| {
        (&modulus * rng.i32(-99..99) + (2i64.pow(e) + block * (-3i64).pow(e) + block * block * 5i64.pow(e)))
            .to_string()
    };
    let centre: Point = Vec::from_iter(powers.map(coordinate)).join(",").parse().unwrap();
    Ideal::from_polys(ring, minors).project(&[centre]).unwrap()
}

/// The tables are those of Macaulay2. The first has terms that could cancel, of which most are contractions of a few.
#[test]
fn a_table_that_is_larger_modulo_the_first_primes_comes_out_right() {
    let general = [[0, 25, 88, 129, 94, 35, 6, 0, 0, 0], [0, 0, 4, 45, 126, 161, 112, 45, 10, 1]];
    let image = projected(&[4, 5], true).with_options(unlucky());
    assert_eq!(image.betti_table().unwrap().rows()[1..], general);
    let special = projected(&[4, 5], false).betti_table().unwrap();
    assert_ne!(special.rows()[1..], general);
    assert_eq!(special, image.modulo(forced_primes(1)[0]).unwrap().betti_table().unwrap());
    assert_eq!(image.minimal_generators().unwrap().len(), 25);
}

/// Their bases have far more syzygies than they have, so these tables come from sections. The numbers are Singular's.
#[test]
fn sparse_forms_of_high_degree() {
    let text = include_str!("../../data/bench/sparse-octics.ms");
    let table = Ideal::parse(text).unwrap().betti_table().unwrap();
    let rows = Vec::from_iter((0..).zip(table.rows()).filter(|row| row.1.iter().any(|&number| number > 0)));
    let expected = [
        (0, [1, 0, 0, 0]),
        (6, [0, 1, 0, 0]),
        (7, [0, 2, 0, 0]),
        (13, [0, 0, 2, 0]),
        (14, [0, 0, 2, 1]),
        (16, [0, 0, 1, 1]),
        (17, [0, 0, 1, 2]),
    ];
    assert!(
        rows.len() == expected.len() && rows.iter().zip(expected).all(|(a, b)| a.0 == b.0 && *a.1 == b.1),
        "{table}"
    );
}

#[test]
fn a_projection_is_lifted_only_to_its_last_generator() {
    let mut rng = Rng::with_seed(152);
    let mut shorter = 0;
    for round in 0..40 {
        let (ring, minors) = families::scroll([&[2, 3][..], &[7], &[8], &[1, 4]][round % 4]).unwrap();
        let coordinates =
            Vec::from_iter((0..ring.len()).map(|at| rng.i32(i32::from(at == 0)..3).to_string()));
        let (scroll, centres) = (Ideal::from_polys(ring, minors), [coordinates.join(",").parse().unwrap()]);
        let (image, (part, series)) =
            (scroll.project(&centres).unwrap(), scroll.project_to_generators(&centres).unwrap());
        assert_eq!(&series, image.hilbert_series().unwrap());
        let minimal = image.minimal_among(&part, &series, image.ring().len(), None).unwrap();
        assert!(minimal.iter().eq(image.minimal_generators().unwrap().iter().map(|form| form.poly())));
        shorter += usize::from(part.len() < image.polys().len());
    }
    assert!(shorter >= 10, "{shorter}");
}

#[test]
fn tables_without_a_complex_and_past_the_limits() {
    let table = |text: &str| Ideal::parse(text).unwrap().betti_table();
    let (zero, unit) = (table("a,b\n0\n0").unwrap(), table("a,b\n0\na,3").unwrap());
    assert_eq!((zero.rows(), zero.regularity(), zero.depth()), (&[vec![1]][..], Some(0), Some(2)));
    assert_eq!((unit.rows().len(), unit.regularity(), unit.depth()), (0, None, None));
    assert!(matches!(table("a,b\n0\na^2-b"), Err(Error::Input(_))));
    let sparse = table("a,b,c\n0\na^3000-b^2999*c, a^2000*b, b^5000").unwrap();
    assert_eq!(sparse.rows().iter().map(|row| row[1]).sum::<u64>(), 3);

    let squares = |count: usize| {
        let square = |v: usize| RawPoly::monomial(Monomial::power(v % count, 2).unwrap());
        Ideal::from_polys(Ring::unnamed(count, Field::Rational), (0..=count).map(square).collect())
            .betti_table()
    };
    assert_eq!(squares(40).unwrap().rows()[20][20], 137_846_528_820);
    assert!(matches!(squares(80), Err(Error::Memory(_))));
    // The table of Eagon and Northcott, whose cells are only counted.
    let (ring, minors) = families::scroll(&[40]).unwrap();
    let curve =
        Ideal::from_polys(ring, minors.into_iter().map(|minor| minor.sorted(TermOrder::GREVLEX)).collect());
    assert_eq!(curve.betti_table().unwrap().rows()[1][19], 19 * 137_846_528_820);
}
