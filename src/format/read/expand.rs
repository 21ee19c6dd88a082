//! Exact arithmetic on the polynomials of a text, paid for from its budget.

use std::collections::hash_map::Entry;
use std::ops::Range;

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::limits::{Budget, MAX_EXPONENT, check_words, exponent_error, product_steps};
use crate::poly::{Field, Monomial, RawPoly, TermOrder};
use crate::{Error, Result};

type Term = (Monomial, IBig);

/// The steps in handling one term, apart from its coefficient.
const TERM_STEPS: u64 = 64;

/// A polynomial over one denominator, which is 1 in a prime field. The terms are distinct, nonzero and in
/// grevlex order. The fraction is not in lowest terms: that would cost a gcd for each term of a file.
#[derive(Clone)]
pub(super) struct Fraction {
    terms: SmallVec<[Term; 1]>,
    denominator: UBig,
}

impl Fraction {
    pub(super) fn zero() -> Self {
        Self { terms: SmallVec::new(), denominator: UBig::ONE }
    }

    pub(super) fn monomial(monomial: Monomial) -> Self {
        Self { terms: smallvec![(monomial, IBig::ONE)], denominator: UBig::ONE }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub(super) fn has_denominator(&self) -> bool {
        !self.denominator.is_one()
    }

    pub(super) fn is_constant(&self) -> bool {
        self.terms.first().is_none_or(|lead| lead.0.is_one())
    }

    /// The index of the variable that this is, if it is one.
    pub(super) fn as_variable(&self) -> Option<usize> {
        let [(monomial, coefficient)] = &self.terms[..] else { return None };
        let bare = monomial.degree() == 1 && coefficient.is_one() && self.denominator.is_one();
        monomial.variables().next().filter(|_| bare)
    }

    fn bytes(&self) -> usize {
        self.terms.iter().map(term_bytes).sum::<usize>() + 8 * (self.denominator.as_words().len() - 1)
    }

    /// The most words in a coefficient, and the most variables in a term.
    fn widths(&self) -> (usize, usize) {
        self.terms.iter().fold((0, 0), |(w, v), (m, c)| (w.max(words(c)), v.max(m.factors().len())))
    }
}

impl From<RawPoly> for Fraction {
    /// From a polynomial in grevlex.
    fn from(poly: RawPoly) -> Self {
        Self { terms: SmallVec::from_vec(poly.into_terms()), denominator: UBig::ONE }
    }
}

fn words(value: &IBig) -> usize {
    value.as_sign_words().1.len()
}

fn term_bytes((monomial, coefficient): &Term) -> usize {
    size_of::<Term>() + 4 * monomial.factors().len() + 8 * words(coefficient)
}

/// Summands that wait to be put over one denominator, so that a long sum is scaled and sorted once.
#[derive(Default)]
pub(super) struct Sum {
    terms: Vec<Term>,
    /// Consecutive ranges of `terms`, each with its denominator.
    runs: Vec<(Range<usize>, UBig)>,
}

pub(super) struct Expander {
    pub(super) field: Field,
    pub(super) budget: Budget,
}

impl Expander {
    pub(super) fn new(field: Field, text_length: usize) -> Self {
        Self { field, budget: Budget::for_text(text_length) }
    }

    pub(super) fn integer(&self, value: IBig) -> Fraction {
        let value = self.field.integer(value);
        if value.is_zero() {
            return Fraction::zero();
        }
        Fraction { terms: smallvec![(Monomial::one(), value)], denominator: UBig::ONE }
    }

    pub(super) fn rational(&mut self, value: RBig) -> Result<Fraction> {
        let length = words(value.numerator()) + value.denominator().as_words().len();
        self.budget.work(4 * product_steps(length, length))?;
        let (numerator, denominator) = self.field.fraction(value).ok_or_else(|| self.by_zero())?.into_parts();
        Ok(Fraction { denominator, ..self.integer(numerator) })
    }

    fn by_zero(&self) -> Error {
        Error::Input(match self.field {
            Field::Rational => "division by zero".into(),
            Field::Prime(p) => format!("division by a number that is zero modulo {p}"),
        })
    }

    /// Pays for keeping `value`. The terms of a sum were paid for when it was made; a single term was not.
    pub(super) fn hold(&mut self, value: &Fraction) -> Result<()> {
        let single = if let [term] = &value.terms[..] { term_bytes(term) } else { size_of::<Term>() };
        self.budget.memory(single + size_of_val(value.denominator.as_words()))
    }

    pub(super) fn copy(&mut self, value: &Fraction) -> Result<Fraction> {
        self.budget.memory(value.bytes())?;
        Ok(value.clone())
    }

    pub(super) fn negate(&mut self, mut value: Fraction) -> Result<Fraction> {
        self.budget.work(4 * value.terms.len() as u64)?;
        for (_, coefficient) in &mut value.terms {
            *coefficient = self.field.integer(-std::mem::take(coefficient));
        }
        Ok(value)
    }

    /// Adds `value` to `sum`, or subtracts it.
    pub(super) fn add(&mut self, sum: &mut Sum, value: Fraction, subtract: bool) -> Result<()> {
        self.budget.memory(value.bytes())?;
        let start = sum.terms.len();
        sum.terms.extend(value.terms.into_iter().map(|(m, c)| (m, if subtract { -c } else { c })));
        match sum.runs.last_mut() {
            Some((run, denominator)) if *denominator == value.denominator => run.end = sum.terms.len(),
            _ => sum.runs.push((start..sum.terms.len(), value.denominator)),
        }
        Ok(())
    }

    /// The sum or the difference of two.
    pub(super) fn sum(&mut self, a: &Fraction, b: &Fraction, subtract: bool) -> Result<Fraction> {
        let mut sum = Sum::default();
        self.add(&mut sum, a.clone(), false)?;
        self.add(&mut sum, b.clone(), subtract)?;
        self.total(sum)
    }

    pub(super) fn total(&mut self, Sum { mut terms, runs }: Sum) -> Result<Fraction> {
        let longest = runs.iter().map(|run| run.1.as_words().len()).max().unwrap_or(0);
        let mut common = UBig::ONE;
        for (_, denominator) in &runs {
            let missing = denominator / self.gcd(&common, denominator)?;
            if !missing.is_one() {
                common = self.times(common.as_ibig(), missing.as_ibig())?.unsigned_abs();
                let growth = common.as_words().len().saturating_sub(longest);
                self.budget.foresee_memory(terms.len().saturating_mul(8 * growth))?;
            }
        }
        for (run, denominator) in runs.into_iter().filter(|run| run.1 != common) {
            let scale = IBig::from(&common / denominator);
            self.budget.memory(run.len().saturating_mul(8 * words(&scale)))?;
            for (_, coefficient) in &mut terms[run] {
                *coefficient = self.times(coefficient, &scale)?;
            }
        }
        self.collect(terms, common)
    }

    fn collect(&mut self, terms: Vec<Term>, denominator: UBig) -> Result<Fraction> {
        self.budget.work(TERM_STEPS * terms.len() as u64)?;
        let terms = RawPoly::new(terms, TermOrder::GREVLEX, self.field).into_terms();
        Ok(Fraction { terms: SmallVec::from_vec(terms), denominator })
    }

    /// The gcd of nonzero numbers. Mostly one divides the other, which a single division shows.
    fn gcd(&mut self, a: &UBig, b: &UBig) -> Result<UBig> {
        let (small, large) = if a < b { (a, b) } else { (b, a) };
        if small.is_one() {
            return Ok(UBig::ONE);
        }
        let (short, long) = (small.as_words().len(), large.as_words().len());
        self.budget.work(4 * product_steps(short, long - short + 1))?;
        let rest = large % small;
        if rest.is_zero() {
            return Ok(small.clone());
        }
        self.budget.work((short as u64 + 128) * rest.as_words().len() as u64)?;
        Ok(small.gcd(&rest))
    }

    fn times(&mut self, a: &IBig, b: &IBig) -> Result<IBig> {
        check_words(words(a) + words(b))?;
        self.budget.work(product_steps(words(a), words(b)))?;
        Ok(a * b)
    }

    fn product_cost(a: &Fraction, b: &Fraction) -> Result<u64> {
        let ((a_words, a_variables), (b_words, b_variables)) = (a.widths(), b.widths());
        check_words(a_words + b_words)?;
        let each = TERM_STEPS + (a_variables + b_variables) as u64 + product_steps(a_words, b_words);
        Ok(each.saturating_mul(a.terms.len() as u64).saturating_mul(b.terms.len() as u64))
    }

    pub(super) fn mul(&mut self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        // The cost below counts pairs of terms. Here there are none, and the other factor must not be looked at.
        if a.is_zero() || b.is_zero() {
            return self.budget.work(TERM_STEPS).map(|()| Fraction::zero());
        }
        self.budget.work(Self::product_cost(a, b)?)?;
        let denominator = self.times(a.denominator.as_ibig(), b.denominator.as_ibig())?.unsigned_abs();
        if let ([(m, c)], [(n, d)]) = (&a.terms[..], &b.terms[..]) {
            return Ok(Fraction { terms: smallvec![(m.mul(n)?, self.field.integer(c * d))], denominator });
        }
        let mut sum = FxHashMap::<Monomial, IBig>::default();
        for (m, c) in &a.terms {
            for (n, d) in &b.terms {
                let term = (m.mul(n)?, c * d);
                let bytes = term_bytes(&term);
                match sum.entry(term.0) {
                    Entry::Occupied(mut slot) => {
                        self.budget.memory(8 * words(&term.1).saturating_sub(words(slot.get())))?;
                        *slot.get_mut() += term.1;
                    }
                    Entry::Vacant(slot) => {
                        // Once in the table, and once in the result.
                        self.budget.memory(bytes + size_of::<Term>())?;
                        slot.insert(term.1);
                    }
                }
            }
        }
        self.collect(sum.into_iter().collect(), denominator)
    }

    pub(super) fn div(&mut self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        let divisor = match &b.terms[..] {
            [] => return Err(self.by_zero()),
            [(monomial, coefficient)] if monomial.is_one() => coefficient,
            _ => return Err(Error::Input("division by a polynomial: only a number can be a divisor".into())),
        };
        self.budget.work((words(divisor) + b.denominator.as_words().len()) as u64)?;
        let (numerator, denominator) = (divisor.sign() * b.denominator.clone(), divisor.unsigned_abs());
        let inverse = match self.field {
            Field::Rational => Fraction { denominator, ..self.integer(numerator) },
            Field::Prime(_) => self.rational(RBig::from_parts(numerator, denominator))?,
        };
        self.mul(a, &inverse)
    }

    pub(super) fn pow(&mut self, base: &Fraction, exponent: u32) -> Result<Fraction> {
        if let [(monomial, coefficient)] = &base.terms[..]
            && coefficient.is_one()
            && base.denominator.is_one()
        {
            self.budget.work(4 * monomial.factors().len() as u64)?;
            let factors = monomial.factors().map(|(v, e)| (v, u64::from(e) * u64::from(exponent)));
            let power = Monomial::from_factors(factors).map_err(|_| exponent_error(MAX_EXPONENT))?;
            return Ok(Fraction::monomial(power));
        }
        let mut power = Fraction::monomial(Monomial::one());
        if base.terms.len() <= 1 {
            for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
                power = self.mul(&power, &power)?;
                if exponent >> bit & 1 == 1 {
                    power = self.mul(&power, base)?;
                }
            }
            return Ok(power);
        }
        // For sparse polynomials, one factor at a time is cheaper than squaring. The steps grow, so the
        // present one tells early that the rest cannot be paid for.
        for left in (1..=u64::from(exponent)).rev() {
            self.budget.foresee_work(Self::product_cost(&power, base)?.saturating_mul(left))?;
            power = self.mul(&power, base)?;
        }
        Ok(power)
    }

    /// The image of a rational constant in the field.
    pub(super) fn reduce(&mut self, constant: &Fraction) -> Result<Fraction> {
        self.budget.work(constant.bytes() as u64)?;
        let numerator = self.integer(constant.terms.first().map_or(IBig::ZERO, |term| term.1.clone()));
        let denominator = self.integer(constant.denominator.clone().into());
        self.div(&numerator, &denominator)
    }

    /// The sum of the images of the terms, over the same denominator.
    fn map(&mut self, value: &Fraction, image: impl Fn(&Term) -> Result<Term>) -> Result<Fraction> {
        self.budget.work(TERM_STEPS + value.bytes() as u64)?;
        let mut terms = value.terms.iter().map(image).collect::<Result<Vec<_>>>()?;
        terms.retain(|term| !term.1.is_zero());
        terms.shrink_to_fit();
        let result = self.collect(terms, value.denominator.clone())?;
        self.budget.memory(result.bytes()).map(|()| result)
    }

    pub(super) fn derivative(&mut self, value: &Fraction, variable: usize) -> Result<Fraction> {
        let x = Monomial::variable(variable);
        self.map(value, |(m, c)| Ok((m.colon(&x), c * m.exponent(variable))))
    }

    /// Raises each term to the degree of `value` by a power of `variable`, which may occur already.
    pub(super) fn homogenised(&mut self, value: &Fraction, variable: usize) -> Result<Fraction> {
        let degree = value.terms.first().map_or(0, |lead| lead.0.degree());
        self.map(value, |(m, c)| Ok((m.mul(&Monomial::power(variable, degree - m.degree())?)?, c.clone())))
    }

    /// Divides the terms by the gcd of `divisor` and their coefficients, and returns that gcd.
    fn cancel(&mut self, terms: &mut [Term], mut divisor: UBig) -> Result<UBig> {
        if terms.iter().flat_map(|term| term.0.factors()).any(|factor| factor.1 > MAX_EXPONENT) {
            return Err(exponent_error(MAX_EXPONENT));
        }
        for (_, coefficient) in &*terms {
            if divisor.is_one() {
                return Ok(divisor);
            }
            divisor = self.gcd(&divisor, &coefficient.unsigned_abs())?;
        }
        terms.iter_mut().for_each(|(_, coefficient)| *coefficient /= divisor.as_ibig());
        Ok(divisor)
    }

    /// The canonical multiple of `value`, as `RawPoly::normalised` defines it.
    pub(super) fn generator(&mut self, value: Fraction) -> Result<RawPoly> {
        self.hold(&value)?;
        let mut terms = value.terms.into_vec();
        terms.shrink_to_fit();
        let shortest = terms.iter().map(|term| &term.1).min_by_key(|c| words(c));
        let divisor = shortest.map_or(UBig::ONE, UnsignedAbs::unsigned_abs);
        self.cancel(&mut terms, divisor)?;
        if self.field != Field::Rational {
            return Ok(RawPoly::from_sorted(terms).normalised(self.field));
        }
        if terms.first().is_some_and(|lead| lead.1 < IBig::ZERO) {
            terms.iter_mut().for_each(|(_, c)| *c = -std::mem::take(c));
        }
        Ok(RawPoly::from_sorted(terms))
    }

    /// The terms of `value`, with its scale.
    pub(super) fn terms(&mut self, value: Fraction) -> Result<Vec<(Monomial, RBig)>> {
        self.hold(&value)?;
        let Fraction { terms, denominator } = value;
        self.budget.memory(terms.len().saturating_mul(size_of_val(denominator.as_words())))?;
        Ok(terms
            .into_iter()
            .map(|(monomial, c)| (monomial, RBig::from_parts(c, denominator.clone())))
            .collect())
    }

    /// The numerator and denominator in lowest terms.
    #[cfg(test)]
    pub(super) fn exact(&mut self, value: Fraction) -> Result<(RawPoly, UBig)> {
        let mut terms = value.terms.into_vec();
        let divisor = self.cancel(&mut terms, value.denominator.clone())?;
        Ok((RawPoly::from_sorted(terms), value.denominator / divisor))
    }
}
