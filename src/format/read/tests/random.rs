//! Seeded properties: printing and reading are inverse, and expansion keeps values.

use dashu_int::IBig;
use dashu_ratio::RBig;
use fastrand::Rng;

use super::super::expression::Parser;
use super::super::lexer::Lexer;
use super::super::source::Source;
use super::*;
use crate::poly::{Monomial, TermOrder};

fn random_poly(rng: &mut Rng, ring: &Ring) -> RawPoly {
    let terms = (0..rng.usize(1..12)).map(|_| {
        let monomial = Monomial::from_factors((0..ring.len()).map(|v| (v, rng.u64(0..4)))).unwrap();
        (monomial, IBig::from(rng.i64(..) >> rng.u32(0..64)).pow(rng.usize(1..5)))
    });
    RawPoly::new(terms.collect(), TermOrder::GREVLEX, ring.field()).normalised(ring.field())
}

#[test]
fn printed_polynomials_are_read_back() {
    let mut rng = Rng::with_seed(11);
    for _ in 0..400 {
        let p = rng.choice([0, 0, 2, 32003, (1 << 31) - 1]).unwrap();
        let ring = Ring::new(["x", "y1", "y10", "z'"], p).unwrap();
        let polys: Vec<RawPoly> =
            (0..3).map(|_| random_poly(&mut rng, &ring)).filter(|f| !f.is_zero()).collect();
        let list = polys.iter().map(|poly| print(poly, &ring)).collect::<Vec<_>>().join(",\n");
        let field = if p == 0 { "QQ".into() } else { format!("ZZ/{p}") };
        for text in [
            format!("x,y1,y10,z'\n{p}\n{list}"),
            format!("ring r={p},(x,y1,y10,z'),dp; ideal I={list};"),
            format!("R={field}[x,y1,y10,z']\nI=ideal({list})"),
        ] {
            let input = read(&text);
            assert_eq!((&input.ring, &input.generators), (&ring, &polys), "{text}");
        }
    }
}

/// Reads one polynomial with its scale, as its numerator and denominator in lowest terms.
fn exact_polynomial(text: &str, ring: &Ring, name: &str) -> crate::Result<(RawPoly, dashu_int::UBig)> {
    let source = Source { name, text };
    let mut parser = Parser::new(source.report(Lexer::new(source, Syntax::Plain))?, ring);
    let value = source.report(parser.sum())?;
    parser.expander.exact(value)
}

/// A random expression in x, y and z, with its value at `point`.
fn expression(rng: &mut Rng, depth: u32, point: &[RBig; 3]) -> (String, RBig) {
    if depth == 0 {
        let (i, n) = (rng.usize(0..4), rng.u8(0..30));
        return if i < 3 { (["x", "y", "z"][i].into(), point[i].clone()) } else { (n.to_string(), n.into()) };
    }
    let ((a, u), (b, v)) = (expression(rng, depth - 1, point), expression(rng, depth - 1, point));
    let n = rng.u8(1..13);
    match rng.u8(0..5) {
        0 => (format!("{a}+{b}"), u + v),
        1 => (format!("{a}-({b})"), u - v),
        2 => (format!("({a})*({b})"), u * v),
        3 => (format!("({a})/{n}+{b}"), u / RBig::from(n) + v),
        _ => (format!("-({a})^2"), -(&u * &u)),
    }
}

#[test]
fn expansion_agrees_with_evaluation() {
    let mut rng = Rng::with_seed(12);
    let ring = Ring::new(["x", "y", "z"], 0).unwrap();
    for _ in 0..1000 {
        let point = [(); 3].map(|()| RBig::from(rng.i32(..)));
        let (text, expected) = expression(&mut rng, 4, &point);
        let (poly, denominator) = exact_polynomial(&text, &ring, "test").unwrap();
        let mut value = RBig::ZERO;
        for (monomial, coefficient) in poly.terms() {
            let factors = monomial.factors().flat_map(|(v, e)| std::iter::repeat_n(&point[v], e as usize));
            value += factors.fold(RBig::from(coefficient.clone()), |product, factor| product * factor);
        }
        assert_eq!(value / RBig::from(denominator), expected, "{text}");
        let generators = read(&format!("x,y,z\n0\n{text}")).generators;
        assert_eq!(read(&format!("R = QQ[x,y,z]; ideal(0_R, {text})")).generators, generators, "{text}");
        assert_eq!(generators.first().cloned().unwrap_or_default(), poly.normalised(ring.field()), "{text}");
    }
}
