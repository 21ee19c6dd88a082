//! The radical of a homogeneous ideal: cheap cases first, and then Laplagne's algorithm.

mod frobenius;
mod generic;
mod section;

use super::quotient::Power;
use super::{Ideal, cached};
use crate::arith::TEST_PRIME;
use crate::poly::{Field, Monomial, Poly, Ring};
use crate::{Error, Result};

impl Ideal {
    /// The radical of a homogeneous ideal.
    pub fn radical(&self) -> Result<Self> {
        self.consistently(|ideal| ideal.radical_after(0))
    }

    /// The radical of an ideal that has been enlarged this many times.
    fn radical_after(&self, rounds: u64) -> Result<Self> {
        self.allow_round(rounds)?;
        let series = self.hilbert_series()?;
        if self.is_plainly_radical()? {
            return Ok(self.clone());
        }
        if series.dimension() < 0 {
            return Ok(self.irrelevant(&self.ring));
        }
        // Each of these two steps adds only nilpotents.
        let roots: Vec<Poly> = self.basis()?.iter().filter_map(without_repeated_variables).collect();
        if !roots.is_empty() {
            return self.plus(roots).by_its_basis()?.radical_after(rounds + 1);
        }
        let saturated = self.saturated()?;
        if saturated.hilbert_series()? != series {
            return saturated.radical_after(rounds + 1);
        }
        let mut found = None;
        if self.field() == Field::Rational {
            if self.is_radical_modulo_a_prime()? {
                return Ok(self.clone());
            }
            if self.options.verify {
                found = self.guess_radical()?;
            }
        }
        self.intersect_components(found.map_or_else(|| generic::some_components(self), Ok)?)
    }

    /// A radical ideal that holds this one, and is most likely its radical.
    ///
    /// The way there leads through much larger numbers than the result has, so only the result is proved.
    fn guess_radical(&self) -> Result<Option<Self>> {
        let unproved = self.with_options(self.options.clone().verify(false));
        let guess = || unproved.intersect_components(generic::some_components(&unproved)?)?.basis().cloned();
        let guess = match guess() {
            Err(Error::Proof(_)) => return Ok(None),
            basis => self.derive(&self.ring, basis?.to_vec()),
        };
        let holds = guess.contains_ideal(self)?
            && (guess.is_plainly_radical()? || guess.is_radical_modulo_a_prime()?);
        Ok(holds.then_some(guess))
    }

    /// Whether a cheap test shows that this homogeneous ideal is radical.
    pub(crate) fn is_plainly_radical(&self) -> Result<bool> {
        cached(&self.known.plainly_radical, || Ok(self.has_squarefree_leads()? || section::is_reduced(self)?))
            .copied()
    }

    /// If so, the ideal is radical.
    pub(super) fn has_squarefree_leads(&self) -> Result<bool> {
        Ok(self.basis()?.iter().all(|poly| poly.lead().support() == *poly.lead()))
    }

    /// Modulo a prime that divides no leading coefficient the ideal keeps its Hilbert series, and its radical can only
    /// grow. So if it is radical there, it is radical over Q.
    fn is_radical_modulo_a_prime(&self) -> Result<bool> {
        let field = Field::Prime(TEST_PRIME);
        let Some(basis) = self.basis_modulo(field)? else { return Ok(false) };
        let reduced = self.derive_basis(&Ring::unnamed(self.ring.len(), field), basis);
        Ok(reduced.radical()?.hilbert_series()? == self.hilbert_series()?)
    }

    /// `found` is always a radical ideal that holds this one. If an element g of it is not nilpotent, I : g^∞ is a proper
    /// ideal whose minimal primes are those that g avoids, and some of them are added.
    fn intersect_components(&self, mut found: Self) -> Result<Self> {
        let (reducer, mut rounds) = (self.reducer()?, 0);
        'search: loop {
            self.allow_round(rounds)?;
            rounds += 1;
            for element in found.basis()?.clone().iter() {
                if reducer.reduces_to_zero(element)? {
                    continue;
                }
                let rest = self.quotient_by_form(element, Power::Infinite)?;
                if !rest.is_unit()? {
                    found = found.intersection(&generic::some_components(&rest)?)?;
                    continue 'search;
                }
            }
            return Ok(found);
        }
    }
}

/// The polynomial with each variable that divides it more than once taken just once, if there is one.
fn without_repeated_variables(poly: &Poly) -> Option<Poly> {
    let common = poly
        .monomials()
        .fold(poly.lead().clone(), |common: Monomial, next| common.colon(&common.colon(next)));
    let excess = common.colon(&common.support());
    let terms = poly.terms().iter().map(|(monomial, c)| (monomial.colon(&excess), c.clone()));
    (!excess.is_one()).then(|| Poly::from_sorted(terms.collect()))
}
