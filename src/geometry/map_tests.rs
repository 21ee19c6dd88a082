//! Images and joins, against elimination by Buchberger's algorithm.

use dashu_int::UBig;
use dashu_ratio::RBig;
use fastrand::Rng;

use super::RationalMap;
use crate::groebner::plain::buchberger;
use crate::modular::lies::{disguised, forced_primes, product};
use crate::poly::{Field, LinearMap, Monomial, RawPoly, Ring, TermOrder, random};
use crate::{Error, Ideal, Options};

const FIELDS: [Field; 5] =
    [Field::Rational, Field::Rational, Field::Prime(2), Field::Prime(3), Field::Prime(32003)];

/// The basis of the part of an ideal without its first `count` variables.
fn eliminated(generators: Vec<RawPoly>, count: usize, variables: usize, field: Field) -> Vec<RawPoly> {
    let order = TermOrder::blocks([count], variables);
    let nonzero = generators.into_iter().filter(|poly| !poly.is_zero());
    let mut basis =
        buchberger(&Vec::from_iter(nonzero.map(|poly| poly.sorted(&order).normalised(field))), &order, field);
    basis.retain(|poly| poly.lead().variables().all(|variable| variable >= count));
    basis.into_iter().map(|poly| poly.without_first(count)).collect()
}

/// The options of one round: the usual ones, a referee's, and first primes that `disguised` input is built against.
fn options(round: usize) -> Options {
    match round % 3 {
        0 => Options::default(),
        1 => Options::default().plain_proofs(),
        _ => Options::default().first_primes(forced_primes(9)),
    }
}

fn form(rng: &mut Rng, variables: usize, degree: u64, field: Field, round: usize) -> RawPoly {
    let form = random::form(rng, variables, degree, 3, field);
    let is_disguised = field == Field::Rational && round % 3 == 2 && rng.u8(..3) == 0;
    if is_disguised { disguised(rng, &form, &product(&forced_primes(9))) } else { form }
}

fn ideal(rng: &mut Rng, variables: usize, count: usize, field: Field, round: usize) -> Ideal {
    let generator = |_| {
        let degree = rng.u64(1..3);
        form(rng, variables, degree, field, round)
    };
    Ideal::from_polys(Ring::unnamed(variables, field), (0..count).map(generator).collect())
        .with_options(options(round))
}

#[test]
fn images_match_a_plain_elimination() {
    let mut rng = Rng::with_seed(71);
    for (round, field) in FIELDS.repeat(18).into_iter().enumerate() {
        let (variables, degree) = (rng.usize(2..4), rng.u64(1..3));
        let equations = rng.usize(..variables);
        let source = ideal(&mut rng, variables, equations, field, round);
        let mut forms =
            Vec::from_iter((0..rng.usize(1..5)).map(|_| form(&mut rng, variables, degree, field, round)));
        match rng.u8(..6) {
            0 => forms.push(RawPoly::default()),
            1 => forms.push(RawPoly::default().sub(&forms[0], field)),
            _ => {}
        }
        let map = RationalMap::from_polys(source.ring(), forms.clone(), UBig::ONE).unwrap();
        let image = match source.image(&map) {
            Err(Error::Input(_)) if source.contains_all(&forms).unwrap() => continue,
            image => image.unwrap(),
        };
        let graph = forms
            .iter()
            .zip(variables..)
            .map(|(form, y)| form.sub(&RawPoly::monomial(Monomial::variable(y)), field));
        let graph = source.polys().iter().cloned().chain(graph).collect();
        let mut plain = eliminated(graph, variables, variables + forms.len(), field);
        assert_eq!(image.polys(), plain, "{round}");
        let top = rng.u32(..4);
        plain.retain(|poly| poly.degree() <= top.into());
        assert_eq!(
            source.image_up_to(&map, top).unwrap().polys(),
            buchberger(&plain, TermOrder::GREVLEX, field)
        );
    }
}

fn plain_join(a: &Ideal, b: &Ideal) -> Ideal {
    let count = a.ring().len();
    let difference = |variable: usize| vec![(variable, RBig::NEG_ONE), (count + variable, RBig::ONE)];
    let moved = a.substitute(&LinearMap::new((0..count).map(difference).collect()), b.polys()).unwrap();
    a.derive_basis(a.ring(), eliminated([a.polys(), &moved].concat(), count, 2 * count, a.field()))
}

#[test]
fn joins_match_a_plain_elimination() {
    let mut rng = Rng::with_seed(72);
    for (round, field) in FIELDS.repeat(12).into_iter().enumerate() {
        let variables = rng.usize(1..4);
        let [a, b] = [(); 2].map(|()| {
            let count = variables - usize::from(rng.u8(..4) > 0);
            ideal(&mut rng, variables, count, field, round)
        });
        assert_eq!(a.join(&b).unwrap().polys(), plain_join(&a, &b).polys(), "{round}");
        assert_eq!(a.secant_variety(1).unwrap().polys(), **a.basis().unwrap());
        let chords = plain_join(&a, &a);
        assert_eq!(a.secant_variety(2).unwrap().polys(), chords.polys(), "{round}");
        if variables < 3 {
            assert_eq!(a.secant_variety(3).unwrap().polys(), plain_join(&chords, &a).polys(), "{round}");
        }
    }
}

#[test]
fn degenerate_input_has_its_answer_and_bad_input_its_cause() {
    let parse = |generators: &str| Ideal::parse(&format!("x,y\n0\n{generators}")).unwrap();
    let text = |ideal: crate::Result<Ideal>| match ideal {
        Ok(ideal) => Vec::from_iter(ideal.generators().iter().map(ToString::to_string)).join(","),
        Err(Error::Input(cause)) => cause,
        Err(other) => panic!("{other}"),
    };
    let image = |generators: &str, forms: &[&[(i32, [u32; 2])]]| {
        let ideal = parse(generators);
        let map = RationalMap::new(ideal.ring(), forms.iter().map(|terms| terms.iter().copied()));
        text(map.and_then(|map| ideal.image(&map)))
    };
    let (x, y, yy): (&[_], &[_], &[_]) = (&[(1, [1, 0])], &[(3, [0, 1])], &[(1, [0, 2])]);
    assert_eq!(image("1", &[x, y]), "1");
    assert_eq!(image("x,y", &[x, y]), "y1,y0");
    assert_eq!(image("x-y", &[x, y, &[]]), "y2,3*y0-y1");
    assert_eq!(image("x^2", &[x]), "y0^2");
    assert!(image("0", &[x, yy]).contains("one degree"));
    assert!(image("0", &[&[x[0], yy[0]]]).contains("not homogeneous"));
    assert!(image("0", &[&[(1, [0, 0])]]).contains("constants"));
    assert!(image("0", &[&[]]).contains("not zero"));
    assert!(image("x", &[x, x]).contains("zero on the scheme"));
    assert!(image("x-1", &[x, y]).contains("not homogeneous"));

    assert_eq!(text(parse("x^2").join(&parse("x,y"))), "x^2");
    assert_eq!(text(parse("x^2").join(&parse("1"))), "1");
    assert_eq!(text(parse("x^2").secant_variety(4)), "x^5");
    assert_eq!(text(parse("x*y").secant_variety(u32::MAX)), "");
    assert!(text(parse("x").secant_variety(0)).contains("at least 1"));
    assert!(text(parse("x").join(&parse("x-1"))).contains("second ideal"));
    assert!(text(parse("x").join(&Ideal::parse("x,z\n0\nx").unwrap())).contains("rings differ"));
}
