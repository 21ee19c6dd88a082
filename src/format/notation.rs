//! How terms are spelt.

use dashu_base::{Sign, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::RBig;
use num_bigint::{BigInt, BigUint};

use crate::arith::from_bigint;
use crate::poly::{Monomial, RawPoly};

/// The names of the variables, and the signs between them.
#[derive(Clone, Debug)]
pub(crate) struct Notation {
    names: Vec<String>,
    latex: bool,
    /// The rising sizes of the nested groups of terms that a long sum puts in brackets.
    groups: &'static [usize],
}

impl Notation {
    /// As in `3*x^2*y-z^3`.
    pub(crate) fn plain(names: &[String]) -> Self {
        Self { names: names.to_vec(), latex: false, groups: &[] }
    }

    /// As in `3 x^{2} y-z^{3}`.
    pub(super) fn latex(names: &[String]) -> Self {
        Self { names: names.to_vec(), latex: true, groups: &[] }
    }

    pub(super) fn grouped(self, groups: &'static [usize]) -> Self {
        Self { groups, ..self }
    }

    /// Appends term `index` of a polynomial with `length` terms, and the brackets that open or close with it.
    pub(super) fn term_of(
        &self,
        out: &mut Vec<u8>,
        index: usize,
        length: usize,
        term: &(Monomial, IBig),
        digits: &[u8],
    ) {
        let groups = || self.groups.iter().take_while(|&&size| size < length);
        let opening = groups().filter(|&&size| index.is_multiple_of(size)).count();
        out.extend((opening > 0 && index > 0).then_some(b'+'));
        out.extend(std::iter::repeat_n(b'(', opening));
        self.term(out, index == 0 || opening > 0, term.1.sign(), digits, &term.0);
        out.extend(
            groups().filter(|&&size| index + 1 == length || (index + 1).is_multiple_of(size)).map(|_| b')'),
        );
    }

    /// Appends a term. `digits` spell the absolute value of its coefficient.
    fn term(&self, out: &mut Vec<u8>, first: bool, sign: Sign, digits: &[u8], monomial: &Monomial) {
        match sign {
            Sign::Negative => out.push(b'-'),
            Sign::Positive if first => {}
            Sign::Positive => out.push(b'+'),
        }
        let mut follows = digits != b"1" || monomial.is_one();
        if follows {
            out.extend_from_slice(digits);
        }
        for (variable, exponent) in monomial.factors() {
            if follows {
                out.push(if self.latex { b' ' } else { b'*' });
            }
            follows = true;
            out.extend_from_slice(self.names[variable].as_bytes());
            if exponent > 1 {
                out.push(b'^');
                out.extend(self.latex.then_some(b'{'));
                out.extend_from_slice(itoa::Buffer::new().format(exponent).as_bytes());
                out.extend(self.latex.then_some(b'}'));
            }
        }
    }

    /// The sum of terms whose coefficients are spelt already.
    pub(super) fn sum(&self, terms: impl IntoIterator<Item = (Sign, String, Monomial)>) -> String {
        let mut out = Vec::new();
        for (index, (sign, digits, monomial)) in terms.into_iter().enumerate() {
            self.term(&mut out, index == 0, sign, digits.as_bytes(), &monomial);
        }
        if out.is_empty() { "0".into() } else { String::from_utf8_lossy(&out).into_owned() }
    }

    /// One polynomial, by plain division. Lists of large ones are streamed instead.
    pub(crate) fn polynomial(&self, poly: &RawPoly) -> String {
        let spell =
            |(monomial, c): &(Monomial, IBig)| (c.sign(), c.unsigned_abs().to_string(), monomial.clone());
        self.sum(poly.terms().iter().map(spell))
    }

    /// A form with rational coefficients.
    pub(super) fn form(&self, terms: &[(Monomial, RBig)]) -> String {
        self.rational_sum(terms.iter().map(|(monomial, c)| (c.clone(), monomial.clone())))
    }

    /// A polynomial in the first variable, from its coefficients, constant term first, and their denominator.
    pub(super) fn univariate(&self, (coefficients, denominator): &(Vec<BigInt>, BigUint)) -> String {
        let denominator = RBig::from(from_bigint(&denominator.clone().into()));
        // The degree is below the number of variables, so it is a valid exponent.
        let term = |(degree, c): (usize, &BigInt)| {
            Some((RBig::from(from_bigint(c)) / &denominator, Monomial::power(0, degree as u64).ok()?))
        };
        self.rational_sum(coefficients.iter().enumerate().rev().filter_map(term))
    }

    fn rational_sum(&self, terms: impl Iterator<Item = (RBig, Monomial)>) -> String {
        self.sum(terms.filter(|term| !term.0.is_zero()).map(|(c, monomial)| {
            let (above, below) = (c.numerator().unsigned_abs(), c.denominator());
            let digits = match (below.is_one(), self.latex) {
                (true, _) => above.to_string(),
                (false, false) => format!("{above}/{below}"),
                (false, true) => format!("\\frac{{{above}}}{{{below}}}"),
            };
            (c.sign(), digits, monomial)
        }))
    }
}
