//! Division as its callers see it, by whichever method suits the divisors.

use std::borrow::Cow;
use std::sync::{Mutex, OnceLock, PoisonError};

use rayon::prelude::*;

use super::{Dividend, Division, Divisors, Halt, SparseDivisors};
use crate::Result;
use crate::poly::{Field, Monomial, MonomialIdeal, RawPoly, TermOrder};
use crate::watch::Watch;

/// The work between two polls, in products of words.
const POLLED_WORK: isize = 1 << 16;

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
        self.divide(Dividend::Whole(poly), false)
    }

    pub(crate) fn reduces_to_zero(&self, poly: &RawPoly) -> Result<bool> {
        self.vanishes(Dividend::Whole(poly))
    }

    pub(crate) fn vanishes(&self, dividend: Dividend) -> Result<bool> {
        Ok(self.divide(dividend, true)?.is_zero())
    }

    /// With `first_only`, the terms after the leading one may be left out.
    fn divide(&self, dividend: Dividend, first_only: bool) -> Result<RawPoly> {
        for (tier, packed) in self.packed.iter().enumerate().filter(|_| self.packs) {
            let Some(Tier { divisors, idle }) = packed.get_or_init(|| self.pack(dividend, tier == 1)) else {
                continue;
            };
            let idle = || idle.lock().unwrap_or_else(PoisonError::into_inner);
            let mut division = idle().pop().unwrap_or_else(|| Division::new(divisors));
            let mut outcome = division.begin(divisors, dividend).and(Err(Halt::Paused));
            while let Err(Halt::Paused) = outcome {
                self.watch.poll()?;
                outcome = division.proceed(divisors, &mut { POLLED_WORK });
            }
            match outcome {
                Ok(remainder) => {
                    idle().push(division);
                    return Ok(remainder);
                }
                Err(Halt::Failed(error)) => return Err(error),
                Err(_) => {}
            }
        }
        let sparse =
            self.sparse.get_or_init(|| SparseDivisors::new(self.polys, self.order, self.field, self.watch));
        sparse.divide(dividend, first_only)
    }

    fn pack(&self, first: Dividend, is_wide: bool) -> Option<Tier<'a>> {
        let dividend = if let Dividend::Whole(poly) = first { Some(poly) } else { None };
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

/// The reduced Gröbner basis, by rising leading monomial, from any Gröbner basis of normalised polynomials.
pub(crate) fn interreduce(
    mut basis: Vec<RawPoly>,
    order: &TermOrder,
    field: Field,
    watch: &dyn Watch,
) -> Result<Vec<RawPoly>> {
    basis.sort_by(|a, b| order.cmp(a.lead(), b.lead()));
    let mut leads = MonomialIdeal::default();
    basis.retain(|poly| {
        let minimal = !leads.contains(poly.lead());
        if minimal {
            leads.push(poly.lead().clone());
        }
        minimal
    });
    let is_open = |index: &usize| basis[*index].monomials().skip(1).any(|monomial| leads.contains(monomial));
    let open: Vec<usize> = (0..basis.len()).into_par_iter().with_min_len(4).filter(is_open).collect();
    // A tail is reduced by smaller elements alone, and that is far cheaper once those are reduced themselves.
    for batch in open.chunks(open.len().div_ceil(24).max(4)) {
        let reducer = Reducer::new(&basis[..=batch[batch.len() - 1]], order, field, watch);
        let reduce = |&index: &usize| Ok(reducer.divide(Dividend::Tail(index), false)?.normalised(field));
        let reduced: Vec<RawPoly> = batch.par_iter().map(reduce).collect::<Result<_>>()?;
        drop(reducer);
        batch.iter().zip(reduced).for_each(|(&index, poly)| basis[index] = poly);
    }
    Ok(basis)
}
