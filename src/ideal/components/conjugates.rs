//! An orbit of conjugate points, as one point with coordinates in a finite extension of the field.

use dashu_int::IBig;

use crate::Result;
use crate::poly::factor::integer::{norm_bits, plus_multiple, product, quotient};
use crate::poly::{Monomial, RawPoly};
use crate::watch::Watch;

/// A rational univariate representation. The polynomials have their constant term first.
#[derive(Clone, Debug)]
pub(crate) struct Conjugates {
    /// Irreducible, and primitive over Q. The point is over the field of its root t.
    pub(crate) polynomial: Vec<IBig>,
    /// The affine coordinates are these over the denominator, all polynomials in t of a lower degree.
    pub(crate) numerators: Vec<Vec<IBig>>,
    /// It is not zero.
    pub(crate) denominator: Vec<IBig>,
}

impl Conjugates {
    pub(super) fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// The bits in all coefficients of the coordinates.
    pub(super) fn size(&self) -> usize {
        self.numerators.iter().flatten().chain(&self.denominator).map(|c| norm_bits([c])).sum()
    }

    /// A number of bits. Over Q, a polynomial of this degree and 1-norm vanishes at the point if it does so modulo primes
    /// that keep the degree of the field, and whose product has more bits.
    ///
    /// Let f have degree d, and let N(t) be the polynomial's value times the e-th power of the denominator. Each of the
    /// primes divides their resultant d times. That is at most |f|^(e·d)·|N|^d, so it is zero, and f divides N.
    pub(super) fn bound(&self, degree: u64, norm: usize) -> usize {
        let coordinates = self.numerators.iter().chain([&self.denominator]).map(norm_bits).max().unwrap_or(0);
        norm + degree as usize * (coordinates + norm_bits(&self.polynomial))
    }

    /// The greatest bound for some polynomials.
    pub(super) fn bound_for(&self, polys: &[RawPoly]) -> usize {
        let each = self.bound(1, 0);
        polys
            .iter()
            .map(|poly| norm_bits(poly.coefficients()) + poly.degree() as usize * each)
            .max()
            .unwrap_or(0)
    }

    /// Whether the polynomials vanish at the point, by exact arithmetic over Q.
    pub(super) fn satisfy(&self, polys: &[RawPoly], watch: &dyn Watch) -> Result<bool> {
        for poly in polys {
            let terms = Vec::from_iter(poly.terms());
            if quotient(&self.value(&terms, 0, poly.degree(), watch)?, &self.polynomial, watch)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Horner's rule for the terms in the variables from this one on, as a form of this degree with the denominator.
    fn value(
        &self,
        terms: &[&(Monomial, IBig)],
        variable: usize,
        degree: u64,
        watch: &dyn Watch,
    ) -> Result<Vec<IBig>> {
        watch.poll()?;
        let Some(numerator) = self.numerators.get(variable) else {
            let constant = terms.iter().map(|term| term.1.clone()).collect();
            return Ok((0..degree).fold(constant, |power: Vec<IBig>, _| product(&power, &self.denominator)));
        };
        let (top, mut sum) = (terms.iter().map(|term| term.0.exponent(variable)).max(), Vec::new());
        for exponent in top.into_iter().flat_map(|top| (0..=top).rev()) {
            let part =
                Vec::from_iter(terms.iter().copied().filter(|term| term.0.exponent(variable) == exponent));
            let part = self.value(&part, variable + 1, degree - u64::from(exponent), watch)?;
            sum = plus_multiple(product(&sum, numerator), &IBig::ONE, &part);
        }
        Ok(sum)
    }
}
