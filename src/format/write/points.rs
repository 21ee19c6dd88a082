//! The points of a component, for a person and for a script.

use dashu_int::IBig;
use num_bigint::BigInt;
use num_integer::Integer;

use super::document::join;
use crate::arith::to_bigint;
use crate::format::Notation;
use crate::task::Points;

/// A line about some points: words, and then a formula if there is one.
pub(super) type Line = (String, Option<String>);

/// How a format for people writes the parts of those lines.
pub(super) struct Style<'a> {
    pub(super) polynomial: &'a dyn Fn(&[BigInt]) -> String,
    pub(super) decimal: &'a dyn Fn(&str) -> String,
    /// What stands between a number and the imaginary unit.
    pub(super) times: &'a str,
}

pub(super) fn spelt(polynomial: &[BigInt], notation: &Notation) -> String {
    notation.univariate(&(polynomial.to_vec(), 1u8.into()))
}

/// The exact coordinates, and a formula for each complex point.
pub(super) fn lines(points: &Points, style: &Style) -> (Vec<Line>, Vec<String>) {
    let (Points::Rational { is_affine, .. } | Points::Conjugate { is_affine, .. }) = points;
    let tuple = |parts: Vec<String>| format!("({})", parts.join(if *is_affine { ", " } else { " : " }));
    let points = match points {
        Points::Rational { point, .. } => {
            let at = tuple(point.coordinates().iter().map(ToString::to_string).collect());
            return (vec![("The point is ".into(), Some(at))], Vec::new());
        }
        Points::Conjugate { points, .. } => points,
    };
    let mut at = tuple(points.coordinates.iter().map(|poly| (style.polynomial)(poly)).collect());
    if *is_affine && points.denominator != [1.into()] {
        let below = (style.polynomial)(&points.denominator);
        at += &if points.denominator.len() == 1 { format!("/{below}") } else { format!("/({below})") };
    }
    let equation = format!("{} = 0", (style.polynomial)(&points.minimal_polynomial));
    let mut lines = vec![("The points are ".into(), Some(at)), ("where ".into(), Some(equation))];
    if !points.approximations.is_empty() {
        let real = match points.real_points {
            0 => "None is".into(),
            1 => "One is".into(),
            all if all == points.approximations.len() => "All are".into(),
            some => format!("{some} are"),
        };
        lines.push((format!("{real} real. In decimals:"), None));
    }
    let complex = |[re, im]: &[String; 2]| match ((style.decimal)(re), (style.decimal)(im)) {
        (re, im) if im == "0" => re,
        (re, im) if re == "0" => format!("{im}{}i", style.times),
        (re, im) => format!("{re}{}{im}{}i", if im.starts_with('-') { "" } else { "+" }, style.times),
    };
    (lines, points.approximations.iter().map(|point| tuple(point.iter().map(complex).collect())).collect())
}

/// The minimal polynomial, the list of the coordinates and the denominator, each polynomial as the list of its coefficients.
/// For a rational point the first is t, and the others are constants.
pub(super) fn as_lists(points: &Points, [open, close]: [&str; 2]) -> String {
    let list = |items: Vec<String>| format!("{open}{}{close}", join(items, ", "));
    let numbers = |poly: &[BigInt]| list(poly.iter().map(ToString::to_string).collect());
    list(match points {
        Points::Conjugate { points, .. } => vec![
            numbers(&points.minimal_polynomial),
            list(points.coordinates.iter().map(|poly| numbers(poly)).collect()),
            numbers(&points.denominator),
        ],
        Points::Rational { point, .. } => {
            let below =
                point.coordinates().iter().fold(IBig::ONE, |all, c| all.lcm(c.denominator().as_ibig()));
            let constant = |c: IBig| numbers(&Vec::from_iter((!c.is_zero()).then(|| to_bigint(&c))));
            let above =
                point.coordinates().iter().map(|c| constant(c.numerator() * &below / c.denominator()));
            vec![numbers(&[0.into(), 1.into()]), list(above.collect()), constant(below)]
        }
    })
}
