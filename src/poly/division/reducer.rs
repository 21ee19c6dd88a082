//! Division as its callers see it, by whichever method suits the divisors.

use std::borrow::Cow;
use std::sync::{Mutex, OnceLock, PoisonError};

use super::{Dividend, Division, Divisors, Halt, SparseDivisors};
use crate::poly::{Field, Monomial, RawPoly, TermOrder};
use crate::watch::Watch;
use crate::{Error, Result};

/// The work between two polls, in products of words.
const POLLED_WORK: usize = 1 << 16;

/// Divides by normalised polynomials whose terms are in `order`, from any number of threads.
pub(crate) struct Reducer<'a> {
    polys: &'a [RawPoly],
    order: &'a TermOrder,
    field: Field,
    watch: &'a dyn Watch,
    /// Packing costs a few words for each monomial, and a pass over all divisors. Short ones do not repay that.
    packs: bool,
    sparse: OnceLock<SparseDivisors<'a>>,
    /// With as few words as the divisors allow, and with room for any degree and variable.
    packed: [OnceLock<Option<Tier<'a>>>; 2],
}

struct Tier<'a> {
    divisors: Divisors<'a>,
    idle: Mutex<Vec<Division>>,
}

impl<'a> Reducer<'a> {
    /// A division that may have to be saved breaks off after so many products of words. That is some hundredths of a second.
    pub(crate) const TURN: usize = if cfg!(test) { 1 << 6 } else { 1 << 25 };

    pub(crate) fn new(
        polys: &'a [RawPoly],
        order: &'a TermOrder,
        field: Field,
        watch: &'a dyn Watch,
    ) -> Self {
        let packs = polys.iter().map(RawPoly::len).sum::<usize>() > polys.len() * (2 + polys.len() / 500);
        Self { polys, order, field, watch, packs, sparse: OnceLock::new(), packed: Default::default() }
    }

    /// A nonzero scalar multiple of the remainder of `poly`, whose terms may be in any order.
    pub(crate) fn remainder(&self, poly: &RawPoly) -> Result<RawPoly> {
        Ok(self.divide(Dividend::Whole(poly), false, usize::MAX)?.0)
    }

    pub(crate) fn reduces_to_zero(&self, poly: &RawPoly) -> Result<bool> {
        self.vanishes(Dividend::Whole(poly))
    }

    pub(crate) fn vanishes(&self, dividend: Dividend) -> Result<bool> {
        Ok(self.divide(dividend, true, usize::MAX)?.0.is_zero())
    }

    /// A multiple of what is left after about so many products of words, and whether that is the remainder. Work that is
    /// cancelled under way only ends early, and the next call fails.
    pub(crate) fn shortened(&self, dividend: Dividend, work: usize) -> Result<(RawPoly, bool)> {
        self.divide(dividend, false, work)
    }

    /// With `first_only`, the terms after the leading one may be left out. Only packed divisions break off.
    fn divide(&self, dividend: Dividend, first_only: bool, work: usize) -> Result<(RawPoly, bool)> {
        for (tier, packed) in self.packed.iter().enumerate().filter(|_| self.packs) {
            let Some(Tier { divisors, idle }) = packed.get_or_init(|| self.pack(dividend, tier == 1)) else {
                continue;
            };
            let idle = || idle.lock().unwrap_or_else(PoisonError::into_inner);
            let mut division = idle().pop().unwrap_or_else(|| Division::new(divisors));
            let mut outcome = division.begin(divisors, dividend).and(Err(Halt::Paused));
            let mut left = work;
            while left > 0 && matches!(outcome, Err(Halt::Paused)) {
                match self.watch.poll() {
                    Err(Error::Cancelled) if left < work && work < usize::MAX => break,
                    polled => polled?,
                }
                let given = left.min(POLLED_WORK) as isize;
                let mut allowance = given;
                outcome = division.proceed(divisors, &mut allowance);
                left = left.saturating_sub(given.abs_diff(allowance));
            }
            let is_done = !matches!(outcome, Err(Halt::Paused));
            match if is_done { outcome } else { division.break_off(divisors) } {
                Ok(remainder) => {
                    idle().push(division);
                    return Ok((remainder, is_done));
                }
                Err(Halt::Failed(error)) => return Err(error),
                Err(_) => {}
            }
        }
        let sparse =
            self.sparse.get_or_init(|| SparseDivisors::new(self.polys, self.order, self.field, self.watch));
        Ok((sparse.divide(dividend, first_only)?, true))
    }

    fn pack(&self, first: Dividend, is_wide: bool) -> Option<Tier<'a>> {
        let dividend =
            if let Dividend::Whole(poly) | Dividend::Rest(poly) = first { Some(poly) } else { None };
        let monomials = || self.polys.iter().chain(dividend).flat_map(RawPoly::monomials);
        let variables =
            monomials().filter_map(|monomial| monomial.variables().next_back()).max().unwrap_or(0) + 1;
        let degree =
            if is_wide { u64::MAX } else { 2 * monomials().map(Monomial::degree).max().unwrap_or(0) };
        let mut divisors = Divisors::new(variables, self.order, self.field, degree);
        self.polys.iter().try_for_each(|poly| divisors.push(Cow::Borrowed(poly)))?;
        Some(Tier { divisors, idle: Mutex::default() })
    }
}
