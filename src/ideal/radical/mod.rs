//! The radical of an ideal: cheap cases first, then a splitting into strata, and Laplagne's algorithm for what does not
//! split.

mod components;
mod factors;
pub(super) mod generic;
mod laplagne;
mod prime;
mod section;
mod strata;
mod stratum;
#[cfg(test)]
pub(super) mod tests;

use std::collections::BTreeMap;

pub(super) use self::factors::Factors;
pub(super) use self::prime::{Verdict, by_sections, is_prime_by_sections};
pub(super) use self::section::work as section_work;
pub(super) use self::strata::Strata;
pub(super) use self::stratum::Stratum;
use super::Ideal;
use crate::Result;
use crate::arith::PRIME_BITS;
use crate::poly::{Monomial, Partition, RawPoly, TermOrder};
use crate::run::Subject;

/// The work that a section may take before the zeros are split, and as much again for each term of the basis.
const SECTION_BUDGET: (u64, u64) = (200_000, 100);

impl Ideal {
    /// The radical. The ideal need not be homogeneous.
    pub fn radical(&self) -> Result<Self> {
        self.consistently(Self::radical_by_blocks)
    }

    /// Over a perfect field, a sum of radical ideals in disjoint sets of variables is radical.
    fn radical_by_blocks(&self) -> Result<Self> {
        if self.known.basis.get().is_some() && self.is_homogeneous() && self.is_cheaply_radical(false)? {
            return Ok(self.clone());
        }
        let (blocks, factors) = (self.blocks(), Factors::new(self));
        if blocks.len() <= 1 {
            return self.radical_of_block(&factors);
        }
        let mut basis = Vec::new();
        for block in blocks {
            let radical = self.derive(&self.ring, block).radical_of_block(&factors)?;
            if radical.is_unit()? {
                return Ok(radical);
            }
            basis.extend_from_slice(radical.basis()?);
        }
        basis.sort_by(|a, b| TermOrder::GREVLEX.cmp(a.lead(), b.lead()));
        Ok(self.derive_basis(&self.ring, basis))
    }

    /// The generators, in groups that share no variable.
    fn blocks(&self) -> Vec<Vec<RawPoly>> {
        let (mut partition, mut blocks) = (Partition::new(self.ring.len()), BTreeMap::<_, Vec<_>>::new());
        let first = |poly: &RawPoly| poly.lead().variables().next().unwrap_or(0);
        for poly in self.polys() {
            poly.monomials()
                .flat_map(Monomial::variables)
                .for_each(|other| partition.join(first(poly), other));
        }
        for poly in self.polys() {
            blocks.entry(partition.part(first(poly))).or_default().push(poly.clone());
        }
        blocks.into_values().collect()
    }

    fn radical_of_block(&self, factors: &Factors) -> Result<Self> {
        let parts: Vec<RawPoly> =
            self.polys().iter().map(|poly| factors.squarefree_part(poly)).collect::<Result<_>>()?;
        let start = if parts == self.polys() { self.clone() } else { self.derive(&self.ring, parts) };
        if start.polys().len() <= 1 {
            return Ok(self.derive_basis(&self.ring, start.polys().to_vec()));
        }
        let (is_homogeneous, mut ideal) = (start.is_homogeneous(), start.clone());
        let mut rounds = 0;
        loop {
            self.allow_round(rounds)?;
            rounds += 1;
            let closed = if is_homogeneous { ideal.clone() } else { ideal.closure()? };
            if closed.is_cheaply_radical(closed.is_unmixed_by(ideal.polys().len())?)? {
                return Ok(ideal);
            }
            if closed.hilbert_series()?.dimension() < 0 {
                return Ok(self.irrelevant(&self.ring));
            }
            // Each of these two steps adds only nilpotents.
            let mut roots = Vec::new();
            for poly in ideal.basis()?.iter() {
                roots.extend(Some(factors.squarefree_part(poly)?).filter(|part| part != poly));
            }
            if !roots.is_empty() {
                ideal = ideal.plus(roots);
                continue;
            }
            // Strata are made of the generators. They seldom help a dense basis, so there one prime goes first.
            if ideal.basis()?.iter().any(|poly| poly.height() > section::LONG)
                && closed.suits_general_coordinates()?
            {
                let saturated = if is_homogeneous { ideal.saturated()? } else { closed.clone() };
                if saturated.hilbert_series()? != closed.hilbert_series()? {
                    ideal = saturated;
                    continue;
                }
                if closed.is_radical_modulo_a_prime()? {
                    return Ok(ideal);
                }
            }
            return components::radical(&start, &ideal, &closed, factors);
        }
    }

    /// Whether a cheap test shows that this homogeneous ideal is radical.
    pub(crate) fn is_plainly_radical(&self) -> Result<bool> {
        self.is_radical_by_tests(false)
    }

    /// The same, with a wider test if the associated primes are known to have one dimension. The first verdict is kept.
    fn is_radical_by_tests(&self, is_unmixed: bool) -> Result<bool> {
        self.is_radical_within(is_unmixed, u64::MAX)
    }

    /// The same, unless the test costs much more than the basis did. A section is dense, however sparse the ideal is.
    fn is_cheaply_radical(&self, is_unmixed: bool) -> Result<bool> {
        self.is_radical_within(is_unmixed, self.section_budget()?)
    }

    /// The work of a section that costs about as much as the basis did.
    pub(super) fn section_budget(&self) -> Result<u64> {
        if self.suits_general_coordinates()? {
            return Ok(u64::MAX);
        }
        let primes = 1 + (self.basis()?.iter().map(RawPoly::height).max().unwrap_or(0) / PRIME_BITS) as u64;
        Ok(SECTION_BUDGET.0 + SECTION_BUDGET.1 * self.terms()? * primes)
    }

    fn is_radical_within(&self, is_unmixed: bool, budget: u64) -> Result<bool> {
        let verdict = match self.known.plainly_radical.get() {
            Some(&verdict) => Some(verdict),
            None if self.has_squarefree_leads()? => Some(true),
            None => {
                let basis = self.basis()?;
                let describe = |subject: &mut Subject| {
                    subject
                        .list(self.polys())
                        .list(basis)
                        .add(&(self.ring.len(), self.field().characteristic(), is_unmixed))
                        .add(&budget);
                };
                self.runner()
                    .remembered("section", describe, || section::is_reduced(self, is_unmixed, budget))?
            }
        };
        Ok(verdict.is_some_and(|verdict| *self.known.plainly_radical.get_or_init(|| verdict)))
    }

    /// Whether this homogeneous ideal is unmixed, given that it is the contraction of one with so many generators in a
    /// localisation. It is if their number is its height (Macaulay).
    pub(super) fn is_unmixed_by(&self, generators: usize) -> Result<bool> {
        Ok(self.height()? == generators)
    }

    /// The height of a proper homogeneous ideal.
    pub(super) fn height(&self) -> Result<usize> {
        Ok(self.ring.len() - (self.hilbert_series()?.dimension() + 1) as usize)
    }

    /// If so, the ideal is radical.
    pub(super) fn has_squarefree_leads(&self) -> Result<bool> {
        Ok(self.basis()?.iter().all(|poly| poly.lead().support() == *poly.lead()))
    }
}
