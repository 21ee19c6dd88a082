//! Polynomials with integer coefficients.

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use super::{Field, Monomial, TermOrder};
use crate::Result;
use crate::arith::{bit_length, word};
use crate::watch::{Unwatched, Watch};

/// What a public `Polynomial` holds, without its ring.
///
/// Terms with nonzero coefficients, largest first in an order that the holder knows: grevlex, unless it
/// says otherwise. A generator of an ideal matters only up to a scalar, so over Q integers are enough.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct RawPoly {
    terms: Vec<(Monomial, IBig)>,
}

impl RawPoly {
    /// The sum of `terms`, which may repeat monomials and come in any order.
    pub(crate) fn new(mut terms: Vec<(Monomial, IBig)>, order: &TermOrder, field: Field) -> Self {
        terms.sort_by(|a, b| order.cmp(&b.0, &a.0));
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        terms.retain_mut(|(_, coefficient)| {
            *coefficient = field.integer(std::mem::take(coefficient));
            !coefficient.is_zero()
        });
        Self { terms }
    }

    /// Takes terms that are already in order, distinct and nonzero.
    pub(crate) fn from_sorted(terms: Vec<(Monomial, IBig)>) -> Self {
        debug_assert!(terms.iter().all(|term| !term.1.is_zero()));
        Self { terms }
    }

    pub(crate) fn monomial(monomial: Monomial) -> Self {
        Self { terms: vec![(monomial, IBig::ONE)] }
    }

    pub(crate) fn one() -> Self {
        Self::monomial(Monomial::one())
    }

    pub(crate) fn terms(&self) -> &[(Monomial, IBig)] {
        &self.terms
    }

    pub(crate) fn into_terms(self) -> Vec<(Monomial, IBig)> {
        self.terms
    }

    pub(crate) fn monomials(&self) -> impl DoubleEndedIterator<Item = &Monomial> + ExactSizeIterator {
        self.terms.iter().map(|term| &term.0)
    }

    pub(crate) fn coefficients(&self) -> impl ExactSizeIterator<Item = &IBig> {
        self.terms.iter().map(|term| &term.1)
    }

    pub(crate) fn len(&self) -> usize {
        self.terms.len()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The leading monomial of a nonzero polynomial.
    pub(crate) fn lead(&self) -> &Monomial {
        &self.terms[0].0
    }

    /// The leading coefficient of a nonzero polynomial.
    pub(crate) fn lead_coefficient(&self) -> &IBig {
        &self.terms[0].1
    }

    /// The total degree; 0 for zero.
    pub(crate) fn degree(&self) -> u64 {
        self.monomials().map(Monomial::degree).max().unwrap_or(0)
    }

    pub(crate) fn is_homogeneous(&self) -> bool {
        let mut degrees = self.monomials().map(Monomial::degree);
        degrees.next().is_none_or(|first| degrees.all(|degree| degree == first))
    }

    /// The length in bits of the largest coefficient.
    pub(crate) fn height(&self) -> usize {
        self.coefficients().map(bit_length).max().unwrap_or(0)
    }

    /// The same polynomial with its terms in `order`.
    pub(crate) fn sorted(mut self, order: &TermOrder) -> Self {
        self.terms.sort_by(|a, b| order.cmp(&b.0, &a.0));
        self
    }

    /// The canonical multiple: coprime integers with a positive leading one over Q, monic over a prime field.
    pub(crate) fn normalised(mut self, field: Field) -> Self {
        let Some((_, lead)) = self.terms.first() else { return self };
        match field {
            Field::Prime(p) => {
                let inverse = word::inverse(word::residue(lead, p), p);
                for (_, c) in &mut self.terms {
                    *c = word::centred(word::mul(word::residue(c, p), inverse, p), p).into();
                }
            }
            Field::Rational => {
                let divisor = IBig::from_parts(lead.sign(), content(self.coefficients()));
                if !divisor.is_one() {
                    self.terms.iter_mut().for_each(|(_, c)| *c /= &divisor);
                }
            }
        }
        self
    }

    /// The sum of the terms with `map` applied to each monomial.
    pub(crate) fn map_monomials(
        &self,
        order: &TermOrder,
        field: Field,
        mut map: impl FnMut(&Monomial) -> Result<Monomial>,
    ) -> Result<Self> {
        let terms = self.terms.iter().map(|(m, c)| Ok((map(m)?, c.clone()))).collect::<Result<_>>()?;
        Ok(Self::new(terms, order, field))
    }

    /// The polynomial with each variable renamed one-to-one, in `order`.
    pub(crate) fn rename(&self, order: &TermOrder, rename: impl Fn(usize) -> usize) -> Self {
        Self { terms: self.terms.iter().map(|(m, c)| (m.rename(&rename), c.clone())).collect() }.sorted(order)
    }

    /// The polynomial in a ring without the first `count` variables, none of which occurs in it.
    pub(crate) fn without_first(mut self, count: usize) -> Self {
        self.terms.iter_mut().for_each(|term| term.0.lower_variables(count));
        self
    }

    /// Of a normalised polynomial in an order that eliminates the first `count` variables, the normalised leading term
    /// as a polynomial in them.
    pub(crate) fn lead_term_in(mut self, count: usize, field: Field) -> Self {
        let head = |monomial: &Monomial| monomial.restrict(|variable| variable < count);
        let lead = head(self.lead());
        let length = self.terms.partition_point(|term| head(&term.0) == lead);
        if length == self.len() {
            return self;
        }
        self.terms.truncate(length);
        self.normalised(field)
    }

    /// The coefficient of that leading term.
    pub(crate) fn lead_coefficient_in(self, count: usize, field: Field) -> Self {
        let mut term = self.lead_term_in(count, field);
        term.terms.iter_mut().for_each(|term| term.0 = term.0.restrict(|variable| variable >= count));
        term
    }

    /// The form that gives this polynomial when the unused `variable` is set to 1.
    pub(crate) fn homogenised(&self, variable: usize, order: &TermOrder, field: Field) -> Result<Self> {
        let degree = self.degree();
        self.map_monomials(order, field, |m| m.mul(&Monomial::power(variable, degree - m.degree())?))
    }

    /// A form with its last variable set to 1, under an order that [`TermOrder::homogenised`] gives.
    pub(crate) fn dehomogenised(&self, last: usize) -> Self {
        Self {
            terms: self
                .terms
                .iter()
                .map(|(m, c)| (m.restrict(|variable| variable < last), c.clone()))
                .collect(),
        }
    }

    /// A form in grevlex, divided by its last variable as often as that goes.
    pub(crate) fn without_powers_of(mut self, last: usize) -> Self {
        let power = self.lead().restrict(|variable| variable == last);
        self.terms.iter_mut().for_each(|term| term.0 = term.0.colon(&power));
        self
    }

    /// The product, in grevlex.
    pub(crate) fn mul(&self, other: &Self, field: Field) -> Result<Self> {
        self.mul_watched(other, field, &Unwatched)
    }

    pub(crate) fn mul_watched(&self, other: &Self, field: Field, watch: &dyn Watch) -> Result<Self> {
        let mut sum = FxHashMap::<Monomial, IBig>::default();
        for (a, x) in &self.terms {
            watch.poll()?;
            for (b, y) in &other.terms {
                *sum.entry(a.mul(b)?).or_default() += x * y;
            }
        }
        Ok(Self::new(sum.into_iter().collect(), TermOrder::GREVLEX, field))
    }

    /// The difference, in grevlex.
    pub(crate) fn sub(&self, other: &Self, field: Field) -> Self {
        let negated = other.terms.iter().map(|(m, c)| (m.clone(), -c));
        Self::new(self.terms.iter().cloned().chain(negated).collect(), TermOrder::GREVLEX, field)
    }

    /// The partial derivative, in grevlex.
    pub(crate) fn derivative(&self, variable: usize, field: Field) -> Self {
        let x = Monomial::variable(variable);
        let terms = self.terms.iter().map(|(m, c)| (m.colon(&x), c * m.exponent(variable)));
        Self::new(terms.collect(), TermOrder::GREVLEX, field)
    }
}

/// The greatest common divisor; 0 if all are zero.
pub(crate) fn content<'a>(values: impl IntoIterator<Item = &'a IBig>) -> UBig {
    let mut divisor = UBig::ZERO;
    for value in values.into_iter().filter(|value| !value.is_zero()) {
        divisor = if divisor.is_zero() { value.unsigned_abs() } else { (&divisor).gcd(value) };
        if divisor.is_one() {
            break;
        }
    }
    divisor
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn like_terms_add_up_and_the_result_normalises() {
        let [x, y] = [0, 1].map(Monomial::variable);
        let terms = vec![(y.clone(), 9.into()), (x.clone(), (-8).into()), (x.clone(), 2.into())];
        let over =
            |field| RawPoly::new(terms.clone(), TermOrder::GREVLEX, field).normalised(field).into_terms();
        assert_eq!(over(Field::Rational), [(x.clone(), 2.into()), (y.clone(), (-3).into())]);
        assert_eq!(over(Field::Prime(7)), [(x, 1.into()), (y, 2.into())]);
        assert_eq!(over(Field::Prime(3)), []);
    }
}
