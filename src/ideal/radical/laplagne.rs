//! The radical of any homogeneous ideal, by Laplagne's algorithm.

use super::generic;
use crate::arith::TEST_PRIME;
use crate::ideal::Ideal;
use crate::ideal::quotient::Power;
use crate::poly::{Field, Monomial, RawPoly, Reducer, Ring, TermOrder};
use crate::{Error, Result};

/// The products of terms that are spent on the powers of one element, before a saturation decides if it is nilpotent.
const POWER_BUDGET: usize = 20_000;

impl Ideal {
    /// The radical, computed in the ring of the variables that occur.
    pub(super) fn radical_by_projections(&self) -> Result<Self> {
        let occurring = self.basis()?.iter().fold(Monomial::one(), |all, poly| all.lcm(&poly.degrees()));
        let variables: Vec<usize> = occurring.variables().collect();
        if variables.len() == self.ring.len() {
            return self.laplagne();
        }
        let renamed = |ideal: &Self, ring: &Ring, name: &dyn Fn(usize) -> usize| {
            let basis = ideal.basis()?.iter().map(|poly| poly.rename(TermOrder::GREVLEX, name)).collect();
            Ok(self.derive_basis(ring, basis))
        };
        let place = |variable: usize| variables.partition_point(|&other| other < variable);
        let small = renamed(self, &self.ring.with_length(variables.len()), &place)?;
        renamed(&small.laplagne()?, &self.ring, &|place| variables[place])
    }

    fn laplagne(&self) -> Result<Self> {
        if self.hilbert_series()?.dimension() < 0 {
            return Ok(self.irrelevant(&self.ring));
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

    /// Modulo a prime that divides no leading coefficient the ideal keeps its Hilbert series, and its radical can only
    /// grow. So if it is radical there, it is radical over Q.
    pub(super) fn is_radical_modulo_a_prime(&self) -> Result<bool> {
        let field = Field::Prime(TEST_PRIME);
        let Some(basis) = self.basis_modulo(field)? else { return Ok(false) };
        let reduced = self.derive_basis(&Ring::unnamed(self.ring.len(), field), basis);
        Ok(reduced.radical()?.hilbert_series()? == self.hilbert_series()?)
    }

    /// `found` is always a radical ideal that holds this one. If an element g of it is not nilpotent, I : g^∞ is a proper
    /// ideal whose minimal primes are those that g avoids, and some of them are added.
    fn intersect_components(&self, mut found: Self) -> Result<Self> {
        let (mut nilpotent, mut rounds) = (self.basis()?.to_vec(), 0);
        'search: loop {
            self.allow_round(rounds)?;
            rounds += 1;
            for element in found.basis()?.clone().iter() {
                if Reducer::new(&nilpotent, TermOrder::GREVLEX, self.field(), self.runner())
                    .reduces_to_zero(element)?
                {
                    continue;
                }
                if !self.holds_a_low_power(element)? {
                    let rest = self.quotient_by_form(element, Power::Infinite)?;
                    if !rest.is_unit()? {
                        found = found.intersection(&generic::some_components(&rest)?)?;
                        continue 'search;
                    }
                }
                nilpotent.push(element.clone());
            }
            return Ok(found);
        }
    }

    /// Whether division shows, within a budget, that a power of the form lies in the ideal.
    fn holds_a_low_power(&self, form: &RawPoly) -> Result<bool> {
        let reducer = self.reducer()?;
        let base = reducer.remainder(form)?.normalised(self.field());
        let (mut power, mut work) = (base.clone(), 0);
        while !power.is_zero() {
            work += (power.len() * base.len()).max(POWER_BUDGET / 16) * (1 + power.height() / 256);
            if work > POWER_BUDGET {
                return Ok(false);
            }
            power = reducer.remainder(&self.product(&power, &base)?)?.normalised(self.field());
        }
        Ok(true)
    }
}
