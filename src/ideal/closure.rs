//! Between an ideal that is not homogeneous and its projective closure, in a ring with a new last variable.

use std::sync::Arc;

use num_bigint::BigUint;

use super::Ideal;
use crate::Result;
use crate::poly::{RawPoly, TermOrder};

impl Ideal {
    /// The projective closure. Its reduced grevlex basis is the homogenised one.
    pub(super) fn closure(&self) -> Result<Self> {
        let forms = self.basis()?.iter().map(|poly| self.form(poly)).collect::<Result<_>>()?;
        let closure = self.derive_basis(&self.ring.with_length(self.ring.len() + 1), forms);
        if self.generators.len() >= closure.generators.len() {
            return Ok(closure);
        }
        // A complete intersection that reaches Bézout's bound leaves no room for a component at infinity.
        let (series, count) = (closure.hilbert_series()?, self.generators.len());
        let bezout: BigUint = self.generators.iter().map(RawPoly::degree).product();
        if series.dimension() + count as i64 != self.ring.len() as i64 || series.degree() != bezout {
            return Ok(closure);
        }
        let forms = self.generators.iter().map(|poly| self.form(poly)).collect::<Result<_>>()?;
        Ok(Self { generators: Arc::new(forms), ..closure })
    }

    /// The saturation of a homogeneous ideal by one of several variables: the closure of its part where that is 1.
    ///
    /// It needs no basis of this ideal, which can be far larger where the generators are sparse.
    pub(super) fn saturated_by_variable(&self, variable: usize) -> Result<Self> {
        let (last, field) = (self.ring.len() - 1, self.field());
        let forth = |own: usize| if own == variable { last } else { own - usize::from(own > variable) };
        let back = |own: usize| if own == last { variable } else { own + usize::from(own >= variable) };
        let in_chart =
            |form: &RawPoly| form.rename(TermOrder::GREVLEX, forth).dehomogenised(last).normalised(field);
        let closure = self
            .derive(&self.ring.with_length(last), self.polys().iter().map(in_chart).collect())
            .closure()?;
        let forms =
            closure.polys().iter().map(|form| form.rename(TermOrder::GREVLEX, back).normalised(field));
        Ok(self.derive(&self.ring, forms.collect()))
    }

    /// The ideal of this ring whose closure is `closed`.
    pub(super) fn affine_part(&self, closed: &Self) -> Result<Self> {
        let basis = closed.basis()?.iter().map(|form| self.affine(form)).collect();
        Ok(self.derive_basis(&self.ring, basis).resting_on(closed))
    }

    /// A polynomial of this ring, homogenised.
    pub(super) fn form(&self, poly: &RawPoly) -> Result<RawPoly> {
        poly.homogenised(self.ring.len(), TermOrder::GREVLEX, self.field())
    }

    /// A form with the new variable set to 1, which keeps its terms in order.
    pub(super) fn affine(&self, form: &RawPoly) -> RawPoly {
        form.dehomogenised(self.ring.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ideal::quotient::Power;
    use crate::poly::{Field, Monomial, Ring, random};

    #[test]
    fn a_chart_gives_the_saturation_by_its_variable() {
        let (mut rng, mut larger) = (fastrand::Rng::with_seed(154), 0);
        for round in 0..120 {
            let (field, count) = ([Field::Rational, Field::Prime(3)][round % 2], 2 + round % 5);
            let forms =
                (0..1 + round % 3).map(|at| random::form(&mut rng, count, 2 + at as u64, 2 + at / 2, field));
            let (ideal, variable) =
                (Ideal::from_polys(Ring::unnamed(count, field), forms.collect()), rng.usize(..count));
            let plain = ideal
                .quotient_by_form(&RawPoly::monomial(Monomial::variable(variable)), Power::Infinite)
                .unwrap();
            assert!(ideal.saturated_by_variable(variable).unwrap().equals(&plain).unwrap());
            larger += usize::from(!ideal.equals(&plain).unwrap());
        }
        assert!(larger > 30, "{larger}");
    }
}
