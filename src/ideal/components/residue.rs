//! The primes of a homogeneous ideal that no cheap step splits.

use super::core::Core;
use super::points;
use super::projection::Generic;
use crate::Result;
use crate::arith::TEST_PRIME;
use crate::ideal::Ideal;
use crate::ideal::radical::{Factors, Verdict, by_sections, section_work};
use crate::poly::{Field, RawPoly, Reducer, Ring, TermOrder};

/// A proper homogeneous ideal, with what has been tried on it.
pub(super) struct Residue<'a> {
    core: Core<'a>,
    /// Whether its associated primes are known to have one dimension.
    is_unmixed: bool,
    verdict: Option<Verdict>,
    factors: &'a Factors<'a>,
}

impl<'a> Residue<'a> {
    pub(super) fn new(ideal: &'a Ideal, is_unmixed: bool, factors: &'a Factors<'a>) -> Result<Self> {
        Ok(Self { core: Core::new(ideal)?, is_unmixed, verdict: None, factors })
    }

    /// Whether [`Self::by_tests`] costs not much more than the basis did.
    pub(super) fn is_cheap(&self) -> Result<bool> {
        let ideal = &self.core.ideal;
        Ok(ideal.basis()?.len() <= 1 || section_work(ideal)? <= ideal.section_budget()?)
    }

    /// All its minimal primes, if it is a hypersurface or distinct points, or if sections show that it is prime.
    pub(super) fn by_tests(&mut self) -> Result<Option<Vec<Ideal>>> {
        let ideal = &self.core.ideal;
        if self.verdict.is_some() {
            return Ok(None);
        }
        self.verdict = Some(Verdict::Unknown);
        let primes = match &ideal.basis()?[..] {
            [] => Some(vec![ideal.clone()]),
            [form] => {
                let pieces = self.factors.pieces(form)?.into_iter();
                Some(pieces.map(|piece| ideal.derive_basis(&ideal.ring, vec![piece])).collect())
            }
            basis => match ideal.hilbert_series()?.dimension() {
                ..0 => Some(vec![ideal.irrelevant(&ideal.ring)]),
                0 if basis.iter().all(|form| form.lead().exponent(ideal.ring.len() - 1) == 0) => {
                    points::primes(ideal)?
                }
                _ => {
                    let verdict = *self.verdict.insert(by_sections(ideal)?);
                    let is_prime = verdict == Verdict::Prime
                        || (verdict == Verdict::PrimeAtTheTop
                            && (self.is_unmixed || is_unmixed_modulo_a_prime(ideal)?));
                    is_prime.then(|| vec![ideal.clone()])
                }
            },
        };
        primes.map(|primes| self.core.all_restored(&primes)).transpose()
    }

    /// Some of its minimal primes, and an ideal whose minimal primes are the others, if there may be any.
    pub(super) fn by_projection(mut self) -> Result<(Vec<Ideal>, Option<Ideal>)> {
        if let Some(primes) = self.by_tests()? {
            return Ok((primes, None));
        }
        let (ideal, factors) = (&self.core.ideal, self.factors);
        let generic = Generic::new(ideal)?;
        let top = generic.ideal.clone();
        let is_whole = top.hilbert_series()? == ideal.hilbert_series()?;
        let shortcut = |part: &Ideal| Residue::new(part, true, factors)?.by_tests();
        let known = match self.verdict {
            Some(Verdict::PrimeAtTheTop) => Some(vec![top.clone()]),
            _ if is_whole => None,
            _ => shortcut(&top)?,
        };
        let primes = known.map_or_else(|| generic.primes(factors, &shortcut), Ok)?;
        let rest = if is_whole { None } else { Some(without(ideal, &top, &primes)?) };
        let rest = rest.filter(|rest| !rest.polys().contains(&RawPoly::one()));
        Ok((self.core.all_restored(&primes)?, rest.map(|rest| self.core.restored(&rest)).transpose()?))
    }
}

/// The saturation by `top`, which has these minimal primes.
fn without(ideal: &Ideal, top: &Ideal, primes: &[Ideal]) -> Result<Ideal> {
    let by = if let [prime] = primes { prime } else { top };
    let (mut known, mut needed) = (ideal.basis()?.to_vec(), Vec::new());
    for form in by.basis()?.iter() {
        let rest = Reducer::new(&known, TermOrder::GREVLEX, ideal.field(), ideal.runner()).remainder(form)?;
        if !rest.is_zero() {
            known.push(rest.normalised(ideal.field()));
            needed.push(form.clone());
        }
    }
    ideal.saturated_by(&ideal.derive(&ideal.ring, needed))?.by_its_basis()
}

/// Over Q, whether the ideal is contracted from k(u) modulo a prime at which it keeps its series. A submodule of lower
/// dimension in its ring would reduce to one there.
fn is_unmixed_modulo_a_prime(ideal: &Ideal) -> Result<bool> {
    let field = Field::Prime(TEST_PRIME);
    let Some(basis) = ideal.basis_modulo(field)?.filter(|_| ideal.field() == Field::Rational) else {
        return Ok(false);
    };
    let reduced = ideal.derive_basis(&Ring::unnamed(ideal.ring.len(), field), basis);
    Ok(Generic::new(&reduced)?.ideal.hilbert_series()? == ideal.hilbert_series()?)
}
