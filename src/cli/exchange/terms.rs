//! Points, polynomials and maps by their exact rational numbers.

use std::sync::Arc;

use dashu_int::UBig;
use dashu_ratio::RBig;
use num_bigint::BigInt;
use num_integer::Integer;

use crate::arith::{from_bigint, to_bigint};
use crate::format::read;
use crate::poly::{Monomial, RawPoly, TermOrder};
use crate::{Error, Order, Point, Polynomial, Projection, RationalMap, Result, Ring};

/// A numerator and a denominator.
pub type Fraction = (BigInt, BigInt);

/// A coefficient, and the place and the exponent of each variable that occurs.
pub type Term = (Fraction, Vec<(usize, u64)>);

fn rational((numerator, denominator): &Fraction) -> Result<RBig> {
    if *denominator == BigInt::ZERO {
        return Err(Error::Input("a fraction divides by zero".into()));
    }
    Ok(RBig::from_parts_signed(from_bigint(numerator), from_bigint(denominator)))
}

fn fraction(value: &RBig) -> Fraction {
    (to_bigint(value.numerator()), to_bigint(value.denominator().as_ibig()))
}

/// The terms with their coefficients in the field of `ring`.
fn in_ring(ring: &Ring, terms: &[Term]) -> Result<Vec<(Monomial, RBig)>> {
    let term = |(coefficient, factors): &Term| {
        if let Some((variable, _)) = factors.iter().find(|factor| factor.0 >= ring.len()) {
            return Err(Error::Input(format!("a term has variable {} of {}", variable + 1, ring.len())));
        }
        let divides =
            || Error::Input(format!("a coefficient divides by zero modulo {}", ring.characteristic()));
        let coefficient = ring.field().fraction(rational(coefficient)?).ok_or_else(divides)?;
        Ok((Monomial::from_factors(factors.iter().copied())?, coefficient))
    };
    terms.iter().map(term).collect()
}

fn exported(forms: Vec<Vec<(Monomial, RBig)>>) -> Vec<Vec<Term>> {
    let term = |(monomial, c): &(Monomial, RBig)| {
        (fraction(c), monomial.factors().map(|(variable, exponent)| (variable, exponent.into())).collect())
    };
    forms.iter().map(|form| form.iter().map(term).collect()).collect()
}

/// The point with these coordinates.
pub fn point(coordinates: &[Fraction]) -> Result<Point> {
    coordinates.iter().map(rational).collect::<Result<_>>().map(Point::from_fractions)
}

/// The coordinates of a point.
pub fn coordinates(point: &Point) -> Vec<Fraction> {
    point.coordinates().iter().map(fraction).collect()
}

/// The sum of terms, as the multiple that a basis in `order` would hold.
pub fn polynomial(ring: &Ring, terms: &[Term], order: Order) -> Result<Polynomial> {
    let terms = in_ring(ring, terms)?;
    let common = terms.iter().fold(UBig::ONE, |common, term| common.lcm(term.1.denominator()));
    let cleared =
        terms.into_iter().map(|(monomial, c)| (monomial, c.numerator() * (&common / c.denominator())));
    let sum = RawPoly::new(cleared.collect(), &TermOrder::new(order, ring.len()), ring.field());
    Ok(Polynomial::share(ring, &Arc::new(vec![sum.normalised(ring.field())])).remove(0))
}

/// As [`Ring::parse_polynomials`], with a `name` for the text in errors.
pub fn read_polynomials(text: &str, ring: &Ring, name: &str) -> Result<Vec<Polynomial>> {
    Ok(Polynomial::share(ring, &Arc::new(read::polynomials(text, ring, name)?)))
}

/// The same with the zeros, and each in the scale that it was written in.
pub fn read_forms(text: &str, ring: &Ring, name: &str) -> Result<Vec<Vec<Term>>> {
    read::exact_polynomials(text, ring, name).map(exported)
}

/// The map that these forms define.
pub fn map(source: &Ring, forms: &[Vec<Term>]) -> Result<RationalMap> {
    RationalMap::from_fractions(
        source,
        forms.iter().map(|form| in_ring(source, form)).collect::<Result<_>>()?,
    )
}

/// The forms of a map.
pub fn map_forms(map: &RationalMap) -> Vec<Vec<Term>> {
    exported(map.forms())
}

/// The linear form of each target coordinate.
pub fn projection_forms(projection: &Projection) -> Vec<Vec<Term>> {
    let term = |(variable, c): &(usize, RBig)| (fraction(c), vec![(*variable, 1)]);
    projection.forms().iter().map(|form| form.iter().map(term).collect()).collect()
}
