//! Short forms of polynomials, for a terminal.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;
use num_bigint::BigInt;

use super::prose;
use crate::arith::from_bigint;
use crate::format::Notation;
use crate::poly::{Forms, Monomial, RawPoly};
use crate::run::Listing;

/// The longest polynomial that is shown whole, in bytes.
const LONGEST: usize = 240;

// A term takes at least two bytes, and a digit holds less than four bits.
const _: () = assert!(LONGEST / 2 <= Listing::SHORT[0] && 4 * LONGEST <= Listing::SHORT[1]);

/// The terms that a short form shows.
const SHOWN_TERMS: usize = 2;

/// The text of a polynomial, if it is short.
pub(super) fn whole(poly: &RawPoly, notation: &Notation) -> Option<String> {
    let may_fit = !Listing::from(std::slice::from_ref(poly)).is_long();
    may_fit.then(|| notation.polynomial(poly)).filter(|text| text.len() <= LONGEST)
}

/// The first terms of a polynomial, and its size.
pub(super) fn beginning(poly: &RawPoly, notation: &Notation) -> String {
    let spell = |(monomial, c): &(Monomial, IBig)| {
        (c.sign(), shortened(&c.unsigned_abs().to_string()), monomial.clone())
    };
    let largest = poly.coefficients().max_by(|a, b| dashu_base::AbsOrd::abs_cmp(*a, *b));
    format!(
        "{}{}  [degree {}, {}, coefficients of up to {}]",
        notation.sum(poly.terms().iter().take(SHOWN_TERMS).map(spell)),
        if poly.len() > SHOWN_TERMS { " ..." } else { "" },
        poly.degree(),
        prose::count(poly.len(), "term"),
        prose::count(largest.map_or(0, |c| c.unsigned_abs().to_string().len()), "digit"),
    )
}

/// The short form of a polynomial in one variable, constant term first, if it needs one.
pub(super) fn in_t(coefficients: &[BigInt], notation: &Notation) -> Option<String> {
    let term =
        |(degree, c): (usize, &BigInt)| Some((Monomial::power(0, degree as u64).ok()?, from_bigint(c)));
    let terms = coefficients.iter().enumerate().rev().filter_map(term).filter(|term| !term.1.is_zero());
    let poly = RawPoly::from_sorted(terms.collect());
    whole(&poly, notation).is_none().then(|| beginning(&poly, notation))
}

fn shortened(digits: &str) -> String {
    if digits.len() <= 16 {
        digits.into()
    } else {
        format!("{}..{}", &digits[..6], &digits[digits.len() - 6..])
    }
}

/// What stands for the polynomials that a list leaves out.
pub(super) fn rest(polys: Forms) -> String {
    match (polys.degrees().min().unwrap_or(0), polys.degrees().max().unwrap_or(0)) {
        (least, most) if least == most => format!("... and {} more of degree {most}", polys.len()),
        (least, most) => format!("... and {} more of degrees {least} to {most}", polys.len()),
    }
}
