//! Hilbert series, and the dimension, degree and Hilbert polynomial that they give.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, BigUint};

use super::numerator::{Sparse, add_shifted, numerator};
use crate::arith::{to_bigint, to_biguint};
use crate::poly::{Monomial, MonomialIdeal, content};
use crate::watch::Watch;
use crate::{Error, Result};

/// The longest numerator that is written out in full.
const MAX_NUMERATOR: u64 = 1 << 24;

/// The Hilbert series of R/I, for a homogeneous ideal I.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HilbertSeries {
    /// The series is this over (1 - t)^variables.
    numerator: Sparse,
    variables: usize,
    /// The coefficients of (1 - t)^-d, (1 - t)^(1 - d), ..., 1 in the series, where d is the Krull dimension.
    /// Empty for the unit ideal.
    laurent: Vec<IBig>,
}

impl HilbertSeries {
    /// The exponents and coefficients of the numerator.
    pub(crate) fn terms(&self) -> &[(u64, IBig)] {
        &self.numerator
    }

    /// The series for the ideal that `monomials` generate.
    pub(crate) fn of_monomials(
        monomials: Vec<Monomial>,
        variables: usize,
        watch: &dyn Watch,
    ) -> Result<Self> {
        Ok(Self::new(
            numerator(MonomialIdeal::minimal(monomials).into_generators(), variables, watch)?,
            variables,
        ))
    }

    /// The series for a regular sequence of forms with these degrees.
    pub(crate) fn of_complete_intersection(degrees: impl Iterator<Item = u64>, variables: usize) -> Self {
        degrees.fold(Self::new(vec![(0, IBig::ONE)], variables), |series, degree| series.cut_by(degree))
    }

    fn new(numerator: Sparse, variables: usize) -> Self {
        // t^e = Σ_k C(e, k)·(t - 1)^k.
        let mut laurent = vec![IBig::ZERO; variables + 1];
        for &(degree, ref coefficient) in &numerator {
            let mut term = coefficient.clone();
            for (k, sum) in (0..=degree).zip(&mut laurent) {
                *sum += &term;
                term = -term * (degree - k) / (k + 1);
            }
        }
        laurent.drain(..laurent.iter().take_while(|coefficient| coefficient.is_zero()).count());
        Self { numerator, variables, laurent }
    }

    /// The dimension of the projective scheme: -1 if it is empty.
    pub fn dimension(&self) -> i64 {
        (self.laurent.len() as i64 - 2).max(-1)
    }

    /// The height of the ideal. It is one more than the number of variables for the unit ideal.
    pub(crate) fn codimension(&self) -> usize {
        self.variables + 1 - self.laurent.len()
    }

    /// The degree of the projective scheme: 0 if it is empty.
    pub fn degree(&self) -> BigUint {
        if self.dimension() < 0 { BigUint::ZERO } else { self.multiplicity() }
    }

    /// The multiplicity e0 of R/I: the degree, or the length of R/I if the scheme is empty.
    pub fn multiplicity(&self) -> BigUint {
        self.laurent.first().map_or(BigUint::ZERO, |e0| to_biguint(&e0.unsigned_abs()))
    }

    /// The numerator of the series in lowest terms, constant term first.
    pub fn numerator(&self) -> Result<Vec<BigInt>> {
        let Some(&(top, _)) = self.numerator.last() else { return Ok(Vec::new()) };
        if top > MAX_NUMERATOR {
            return Err(Error::Limit(format!(
                "the numerator has degree {top}, past the limit of {MAX_NUMERATOR}"
            )));
        }
        let mut dense = vec![IBig::ZERO; top as usize + 1];
        self.numerator.iter().for_each(|(degree, coefficient)| dense[*degree as usize] = coefficient.clone());
        for _ in self.laurent.len()..=self.variables {
            dense.pop();
            for i in 1..dense.len() {
                dense[i] = &dense[i] + &dense[i - 1];
            }
        }
        Ok(dense.iter().map(to_bigint).collect())
    }

    /// The Hilbert polynomial: integer coefficients, constant term first, and their least common denominator.
    pub fn polynomial(&self) -> (Vec<BigInt>, BigUint) {
        // (1 - t)^-j contributes C(s + j - 1, j - 1) = (s + 1)···(s + j - 1)/(j - 1)!, here in Horner's form.
        let (mut coefficients, mut denominator) = (Vec::<IBig>::new(), UBig::ONE);
        for (j, coefficient) in (1..=self.polar().len()).rev().zip(self.polar()) {
            coefficients.insert(0, IBig::ZERO);
            for i in 1..coefficients.len() {
                coefficients[i - 1] = &coefficients[i - 1] + &coefficients[i] * j;
            }
            denominator *= if coefficients.len() > 1 { j } else { 1 };
            coefficients[0] += coefficient * &denominator;
        }
        let common = content(&coefficients).gcd(&denominator);
        (
            coefficients.iter().map(|c| to_bigint(&(c / &common))).collect(),
            to_biguint(&(denominator / common)),
        )
    }

    /// The dimension in one degree of an ideal with this numerator in so many variables, or `None` if the ring's is past
    /// a word.
    pub(crate) fn forms_in_ideal(&self, degree: u64, variables: usize) -> Option<u64> {
        let count = |degree: u64| Monomial::count(variables as u64, degree);
        let all = (variables > 0).then(|| count(degree)).filter(|&all| all < u64::MAX)?;
        let terms = self.numerator.iter().filter(|term| term.0 <= degree);
        let standard: IBig = terms.map(|(shift, coefficient)| coefficient * count(degree - shift)).sum();
        u64::try_from(IBig::from(all) - standard).ok()
    }

    /// The series after cutting by `count` linear forms that are a regular sequence, in that many fewer variables.
    pub(crate) fn cut(&self, count: usize) -> Self {
        let laurent = self.laurent[..self.laurent.len() - count].to_vec();
        Self { numerator: self.numerator.clone(), variables: self.variables - count, laurent }
    }

    /// The series after cutting by a form of this degree that is no zero divisor.
    pub(crate) fn cut_by(&self, degree: u64) -> Self {
        let mut numerator = self.numerator.clone();
        add_shifted(&mut numerator, &self.numerator, degree, &IBig::NEG_ONE);
        Self::new(numerator, self.variables)
    }

    /// The series that gives this one when it is cut by a form of this degree that is no zero divisor.
    pub(crate) fn before_cut_by(&self, degree: u64) -> Result<Self> {
        let (mut rest, mut quotient) = (BTreeMap::from_iter(self.numerator.iter().cloned()), Sparse::new());
        let top = self.numerator.last().map_or(0, |term| term.0);
        while let Some((lowest, coefficient)) = rest.pop_first() {
            if !coefficient.is_zero() {
                if lowest + degree > top {
                    return Err(Error::contradiction());
                }
                *rest.entry(lowest + degree).or_default() += &coefficient;
                quotient.push((lowest, coefficient));
            }
        }
        Ok(Self::new(quotient, self.variables))
    }

    /// For two series over the same ring with the same Hilbert polynomial, the first and last degree in which they differ.
    pub(crate) fn degrees_of_difference(&self, other: &Self) -> Result<Option<RangeInclusive<u64>>> {
        if !self.same_polynomial(other) {
            return Err(Error::contradiction());
        }
        let difference = self.difference(other);
        Ok(difference
            .first()
            .zip(difference.last())
            .map(|(first, last)| first.0..=last.0 - self.variables as u64))
    }

    fn difference(&self, other: &Self) -> Sparse {
        let mut difference = self.numerator.clone();
        add_shifted(&mut difference, &other.numerator, 0, &IBig::NEG_ONE);
        difference
    }

    fn polar(&self) -> &[IBig] {
        &self.laurent[..self.laurent.len().saturating_sub(1)]
    }

    /// Whether the Hilbert polynomials agree. The rings may differ.
    pub(crate) fn same_polynomial(&self, other: &Self) -> bool {
        self.polar() == other.polar()
    }

    /// The least degree in which two series over the same ring differ, and by how much this one is larger there.
    pub(crate) fn first_difference(&self, other: &Self) -> Option<(u64, IBig)> {
        self.difference(other).into_iter().next()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::random;

    #[test]
    fn the_series_counts_standard_monomials() {
        let mut rng = fastrand::Rng::with_seed(14);
        for round in 0..300 {
            let n = 1 + round % 6;
            let generators: Vec<_> =
                (0..rng.u64(0..9)).map(|i| random::monomial(&mut rng, n, 1 + (i + 1) % 4)).collect();
            let series =
                HilbertSeries::of_monomials(generators.clone(), n, &crate::watch::Unwatched).unwrap();
            let mut values = series.numerator().unwrap();
            let top = values.len() + 2;
            values.resize(top + 1, BigInt::ZERO);
            for _ in 0..=series.dimension() {
                (1..=top).for_each(|i| values[i] = &values[i] + &values[i - 1]);
            }
            let (ideal, mut standard) = (MonomialIdeal::minimal(generators), vec![Monomial::one()]);
            for (value, degree) in values.iter().zip(0..) {
                assert_eq!(*value, standard.len().into());
                let forms = Monomial::count(n as u64, degree) - standard.len() as u64;
                assert_eq!(series.forms_in_ideal(degree, n), Some(forms));
                let next = ideal.next_standard(&standard, &Vec::from_iter(0..n)).unwrap();
                standard = next.into_iter().map(|entry| entry.0).collect();
            }
            let (coefficients, denominator) = series.polynomial();
            let at_top = coefficients.iter().rev().fold(BigInt::ZERO, |sum, c| sum * top + c);
            assert_eq!(at_top, &values[top] * BigInt::from(denominator));
        }
    }
}
