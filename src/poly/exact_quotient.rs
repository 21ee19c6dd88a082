//! Exact quotients of polynomials in grevlex, and a polynomial as one in a single variable.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use dashu_base::DivRem;
use dashu_int::IBig;
use smallvec::SmallVec;

use super::{Field, Monomial, RawPoly, TermOrder};
use crate::Result;
use crate::watch::Watch;

impl RawPoly {
    /// The largest monomial that divides it.
    pub(crate) fn monomial_factor(&self) -> Monomial {
        let common = self.monomials().cloned().reduce(|common, next| common.colon(&common.colon(&next)));
        common.unwrap_or_default()
    }

    /// The quotient by a monomial that divides it.
    pub(crate) fn over_monomial(&self, divisor: &Monomial) -> Self {
        Self::from_sorted(self.terms().iter().map(|(m, c)| (m.colon(divisor), c.clone())).collect())
    }

    /// The quotient by a normalised polynomial, if that divides it. Over Q it is then integral, by Gauss's lemma.
    pub(crate) fn over(&self, divisor: &Self, field: Field, watch: &dyn Watch) -> Result<Option<Self>> {
        let lowest = self.monomials().next_back().zip(divisor.monomials().next_back());
        if lowest.is_some_and(|(own, other)| !other.divides(own) || !divisor.lead().divides(self.lead())) {
            return Ok(None);
        }
        // Keys that compare as their monomials do in grevlex.
        let key = |m: &Monomial| {
            (m.degree(), Reverse(SmallVec::<[u32; 8]>::from_iter(m.packed().iter().rev().copied())))
        };
        let mut rest: BTreeMap<_, _> = self.terms().iter().map(|term| (key(&term.0), term.clone())).collect();
        let mut quotient = Vec::new();
        while let Some((_, (monomial, c))) = rest.pop_last() {
            let (factor, excess) = field.integer(c).div_rem(divisor.lead_coefficient());
            if factor.is_zero() && excess.is_zero() {
                continue;
            }
            if !excess.is_zero() || !divisor.lead().divides(&monomial) {
                return Ok(None);
            }
            watch.poll()?;
            let cofactor = monomial.colon(divisor.lead());
            for (m, c) in &divisor.terms()[1..] {
                let product = m.mul(&cofactor)?;
                rest.entry(key(&product)).or_insert((product, IBig::ZERO)).1 -= c * &factor;
            }
            quotient.push((cofactor, factor));
        }
        Ok(Some(Self::from_sorted(quotient)))
    }

    /// The least monomial that all its monomials divide, which has its degree in each variable.
    pub(crate) fn degrees(&self) -> Monomial {
        self.monomials().fold(Monomial::one(), |all, monomial| all.lcm(monomial))
    }

    pub(crate) fn degree_in(&self, variable: usize) -> u32 {
        self.monomials().map(|monomial| monomial.exponent(variable)).max().unwrap_or(0)
    }

    /// The nonzero coefficient of each power of a variable.
    pub(crate) fn coefficients_in(&self, variable: usize) -> BTreeMap<u32, Self> {
        let mut parts = BTreeMap::<u32, Vec<_>>::new();
        for (monomial, c) in self.terms() {
            let term = (monomial.restrict(|other| other != variable), c.clone());
            parts.entry(monomial.exponent(variable)).or_default().push(term);
        }
        parts.into_iter().map(|(exponent, terms)| (exponent, Self::from_sorted(terms))).collect()
    }

    /// The normalised numerator of its value at `variable` = -b/a.
    pub(crate) fn at_root(
        &self,
        variable: usize,
        [a, b]: [&Self; 2],
        field: Field,
        watch: &dyn Watch,
    ) -> Result<Self> {
        let mut parts = self.coefficients_in(variable);
        let Some((degree, mut value)) = parts.pop_last() else { return Ok(Self::default()) };
        let (negated, mut power) = (Self::default().sub(a, field), Self::one());
        for exponent in (0..degree).rev() {
            let mut terms = value.mul_watched(b, field, watch)?.into_terms();
            if !parts.is_empty() {
                power = power.mul_watched(&negated, field, watch)?;
            }
            if let Some(part) = parts.remove(&exponent) {
                terms.extend(part.mul_watched(&power, field, watch)?.into_terms());
            }
            value = Self::new(terms, TermOrder::GREVLEX, field);
        }
        Ok(value.normalised(field))
    }
}
