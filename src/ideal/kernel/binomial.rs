//! Membership in a join of schemes whose bases are differences of monomials, in exact arithmetic.
//!
//! By Taylor's formula, F(x + z) is the sum of x^b times a derivative of F at z. The normal form of x^b is a monomial, so
//! F lies in the join if for each standard monomial the sum of its derivatives lies in the join of the other factors.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::poly::{Monomial, RawPoly, Reducer};
use crate::watch::Watch;
use crate::{Ideal, Result};

type Sum = FxHashMap<Monomial, IBig>;

pub(super) struct BinomialJoin<'a> {
    /// For each factor its division, and the normal forms so far.
    factors: Vec<(Reducer<'a>, FxHashMap<Monomial, Monomial>)>,
    /// Whether all factors are equal. It is then enough to look where the degrees in them rise.
    is_symmetric: bool,
    ideal: &'a Ideal,
}

impl<'a> BinomialJoin<'a> {
    /// Returns `None` unless each basis element is a difference of two monomials.
    pub(super) fn new(ideals: &[&'a Ideal]) -> Result<Option<Self>> {
        let (ideal, mut factors, mut is_symmetric) = (ideals[0], Vec::new(), true);
        let is_difference =
            |poly: &RawPoly| poly.len() == 2 && ideal.field().integer(poly.coefficients().sum()).is_zero();
        for factor in ideals {
            if !factor.basis()?.iter().all(is_difference) {
                return Ok(None);
            }
            is_symmetric &= factor.basis()? == ideal.basis()?;
            factors.push((factor.reducer()?, FxHashMap::default()));
        }
        Ok(Some(Self { factors, is_symmetric, ideal }))
    }

    pub(super) fn holds(&mut self, form: &RawPoly) -> Result<bool> {
        // A factor, the least degree in it, and a form that has to lie in the join from there on.
        let mut waiting = vec![(0, 0, form.terms().to_vec())];
        while let Some((factor, least, terms)) = waiting.pop() {
            let (left, degree) = ((self.factors.len() - factor) as u64, terms[0].0.degree());
            let most = if self.is_symmetric { degree / left } else { degree };
            let mut derivatives = FxHashMap::<Monomial, Sum>::default();
            for (monomial, c) in terms {
                self.ideal.runner().poll()?;
                let parts =
                    if left == 1 { vec![(monomial.clone(), c)] } else { divisors(&monomial, c, most)? };
                for (divisor, c) in parts.into_iter().filter(|part| part.0.degree() >= least) {
                    let sum = derivatives.entry(self.normal_form(factor, &divisor)?).or_default();
                    *sum.entry(monomial.colon(&divisor)).or_default() += c;
                }
            }
            for (standard, sum) in derivatives {
                let reduced = sum.into_iter().map(|(monomial, c)| (monomial, self.ideal.field().integer(c)));
                let terms = Vec::from_iter(reduced.filter(|term| !term.1.is_zero()));
                match (terms.is_empty(), left) {
                    (true, _) => {}
                    (false, 1) => return Ok(false),
                    _ => waiting.push((
                        factor + 1,
                        if self.is_symmetric { standard.degree() } else { 0 },
                        terms,
                    )),
                }
            }
        }
        Ok(true)
    }

    fn normal_form(&mut self, factor: usize, monomial: &Monomial) -> Result<Monomial> {
        let (reducer, known) = &mut self.factors[if self.is_symmetric { 0 } else { factor }];
        if let Some(standard) = known.get(monomial) {
            return Ok(standard.clone());
        }
        let standard = reducer.remainder(&RawPoly::monomial(monomial.clone()))?.lead().clone();
        known.insert(monomial.clone(), standard.clone());
        Ok(standard)
    }
}

/// The divisors of a monomial up to a degree, each with `c` times its binomial coefficient.
fn divisors(monomial: &Monomial, c: IBig, most: u64) -> Result<Vec<(Monomial, IBig)>> {
    let mut all = vec![(Monomial::one(), c)];
    for (variable, exponent) in monomial.factors() {
        for at in 0..all.len() {
            let (mut divisor, mut c) = all[at].clone();
            for taken in 1..=u64::from(exponent).min(most - divisor.degree()) {
                divisor = divisor.mul(&Monomial::variable(variable))?;
                c = c * (u64::from(exponent) + 1 - taken) / taken;
                all.push((divisor.clone(), c.clone()));
            }
        }
    }
    Ok(all)
}
