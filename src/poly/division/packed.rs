//! Division with numbered monomials, which can be paused.
//!
//! A monomial is looked up once: it keeps its divisor, and the numbers of the monomials in that multiple, for later
//! divisions. Only the reducible ones wait in a heap. Over Q the dividend is scaled by just what a multiplier lacks of
//! being an integer, so its scale is the least common denominator of the multipliers.

use dashu_base::Gcd;
use dashu_int::IBig;

use super::numbers::MonomialNumbers;
use super::sums::Sums;
use super::{Dividend, Divisors};
use crate::Error;
use crate::poly::RawPoly;

const NONE: u32 = u32::MAX;

/// Between two divisions, all that was looked up is forgotten once it takes about this many words.
const MOST_KEPT: usize = 1 << 22;

/// Why a division has no result.
#[derive(Debug)]
pub(crate) enum Halt {
    /// Its allowance is spent. It can go on.
    Paused,
    /// A monomial does not fit the divisors' packing.
    TooNarrow,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// What is known of a monomial.
#[derive(Clone, Copy)]
struct Numbered {
    /// Of its coefficient in the dividend.
    slot: u32,
    divisor: u32,
    /// Without a divisor, the number of those that were tried. With one, where its multiple begins in `multiples`.
    detail: u32,
}

/// Serves one list of divisors, which may grow between divisions.
pub(crate) struct Division {
    table: MonomialNumbers,
    entries: Vec<Numbered>,
    multiples: Vec<u32>,
    /// The monomials that have a multiple there.
    expanded: Vec<u32>,
    sums: Sums,
    /// The reducible monomials of the dividend, each with its first ordered word. The largest is on top.
    heap: Vec<(u64, u32)>,
    /// Its other monomials.
    rest: Vec<u32>,
    slots: Vec<u32>,
    factor: Vec<u64>,
}

impl Division {
    pub(crate) fn new(divisors: &Divisors) -> Self {
        let (entries, multiples, expanded, sums, heap, rest, slots, factor) = Default::default();
        Self {
            table: MonomialNumbers::new(divisors.packing.words()),
            entries,
            multiples,
            expanded,
            sums,
            heap,
            rest,
            slots,
            factor,
        }
    }

    /// Between divisions, lets the tails of the divisors change.
    pub(crate) fn forget_multiples(&mut self) {
        self.multiples.clear();
        self.expanded.drain(..).for_each(|number| self.entries[number as usize].detail = NONE);
    }

    /// Takes a new dividend. The division before it was finished.
    pub(crate) fn begin(&mut self, divisors: &Divisors, dividend: Dividend) -> Result<(), Halt> {
        if self.table.len() * (4 + divisors.packing.words()) + self.multiples.len() / 2 > MOST_KEPT {
            *self = Self::new(divisors);
        }
        self.sums.clear();
        let mut monomials = Vec::new();
        let mut pack = |monomial| divisors.packing.pack(monomial, &mut monomials).ok_or(Halt::TooNarrow);
        match dividend {
            Dividend::Whole(poly) | Dividend::Rest(poly) => {
                poly.monomials().try_for_each(pack)?;
                self.take(divisors, poly, &monomials, matches!(dividend, Dividend::Rest(_)))
            }
            Dividend::Tail(index) => self.begin(divisors, Dividend::Rest(divisors.poly(index))),
            Dividend::Pair(a, b, lcm) => {
                pack(lcm)?;
                let [x, y] = [a, b].map(|index| divisors.poly(index).lead_coefficient());
                let common = x.gcd(y);
                for (index, scalar) in [(a, y / &common), (b, -(x / &common))] {
                    self.factor.clone_from(&monomials);
                    let start = self.number_multiple(divisors, index)?;
                    self.subtract(divisors, index, start, &scalar)?;
                    self.multiples.truncate(start);
                }
                Ok(())
            }
        }
    }

    fn take(
        &mut self,
        divisors: &Divisors,
        poly: &RawPoly,
        monomials: &[u64],
        keeps_lead: bool,
    ) -> Result<(), Halt> {
        let start = self.multiples.len();
        self.number(divisors, &vec![0; divisors.packing.words()], monomials)?;
        if keeps_lead {
            self.entries[self.multiples[start] as usize].slot = self.sums.open();
            self.rest.push(self.multiples[start]);
        }
        self.find_slots(divisors, start..self.multiples.len());
        self.sums.subtract(&self.slots, &IBig::NEG_ONE, poly.coefficients(), poly.height());
        self.multiples.truncate(start);
        Ok(())
    }

    /// Goes on until it has a nonzero scalar multiple of the remainder. Its work, in products of words, is taken from
    /// `allowance`.
    pub(crate) fn proceed(&mut self, divisors: &Divisors, allowance: &mut isize) -> Result<RawPoly, Halt> {
        while !self.heap.is_empty() {
            if *allowance <= 0 {
                return Err(Halt::Paused);
            }
            let number = self.pop(divisors);
            let mut scalar = self.close(divisors, number);
            *allowance -= 20;
            if scalar.is_zero() {
                continue;
            }
            let Numbered { divisor, mut detail, .. } = self.entries[number as usize];
            let poly = divisors.poly(divisor as usize);
            let words = |value: &IBig| value.as_sign_words().1.len();
            if !poly.lead_coefficient().is_one() {
                let common = (&scalar).gcd(poly.lead_coefficient());
                let scale = poly.lead_coefficient() / &common;
                scalar /= common;
                if !scale.is_one() {
                    self.sums.scale(&scale);
                    *allowance -= (self.sums.size() * words(&scale)) as isize;
                }
            }
            if detail == NONE {
                self.factor.clear();
                self.factor.extend_from_slice(self.table.monomial(number));
                detail = self.number_multiple(divisors, divisor as usize)? as u32;
                self.entries[number as usize].detail = detail;
                self.expanded.push(number);
            }
            self.subtract(divisors, divisor as usize, detail as usize, &scalar)?;
            *allowance -= (poly.len() * (8 + words(&scalar) * words(poly.lead_coefficient()))) as isize;
        }
        *allowance -= 20 * (1 + self.rest.len()) as isize;
        self.remainder(divisors)
    }

    /// Ends a division that has paused, and returns what is left of its dividend.
    pub(crate) fn break_off(&mut self, divisors: &Divisors) -> Result<RawPoly, Halt> {
        self.rest.extend(self.heap.drain(..).map(|item| item.1));
        self.remainder(divisors)
    }

    fn remainder(&mut self, divisors: &Divisors) -> Result<RawPoly, Halt> {
        let mut terms = Vec::new();
        while let Some(number) = self.rest.pop() {
            terms.extend(Some((number, self.close(divisors, number))).filter(|term| !term.1.is_zero()));
        }
        let ordered = |number: u32| divisors.packing.ordered(self.table.monomial(number));
        terms.sort_unstable_by(|a, b| ordered(b.0).cmp(ordered(a.0)));
        let unpack =
            |(number, c)| divisors.packing.unpack(self.table.monomial(number)).map(|monomial| (monomial, c));
        Ok(RawPoly::from_sorted(terms.into_iter().map(unpack).collect::<Result<_, _>>()?))
    }

    /// Takes a term out of the dividend.
    fn close(&mut self, divisors: &Divisors, number: u32) -> IBig {
        let slot = std::mem::replace(&mut self.entries[number as usize].slot, NONE);
        divisors.field.integer(self.sums.close(slot))
    }

    /// Appends the tail of the divisor's multiple whose leading monomial is in `factor`, and returns where it begins.
    fn number_multiple(&mut self, divisors: &Divisors, index: usize) -> Result<usize, Halt> {
        let (start, mut factor) = (self.multiples.len(), std::mem::take(&mut self.factor));
        factor.iter_mut().zip(divisors.lead(index)).for_each(|(word, lead)| *word -= lead);
        self.number(divisors, &factor, &divisors.tail(index).ok_or(Halt::TooNarrow)?.monomials)?;
        self.factor = factor;
        Ok(start)
    }

    /// Appends the numbers of some products to `multiples`.
    fn number(&mut self, divisors: &Divisors, factor: &[u64], monomials: &[u64]) -> Result<(), Halt> {
        if self.multiples.len() + monomials.len() + self.table.len() >= 1 << 30 {
            return Err(Error::Limit("a division is past the limit of 2^30 monomials".into()).into());
        }
        self.table.number_products(factor, monomials, &mut self.multiples);
        if !(self.entries.len()..self.table.len())
            .all(|new| divisors.packing.holds(self.table.monomial(new as u32)))
        {
            return Err(Halt::TooNarrow);
        }
        self.entries.resize(self.table.len(), Numbered { slot: NONE, divisor: NONE, detail: 0 });
        Ok(())
    }

    fn subtract(
        &mut self,
        divisors: &Divisors,
        index: usize,
        start: usize,
        scalar: &IBig,
    ) -> Result<(), Halt> {
        let (poly, tail) = (divisors.poly(index), divisors.tail(index).ok_or(Halt::TooNarrow)?);
        self.find_slots(divisors, start..start + poly.len() - 1);
        match &tail.small {
            Some(values) => self.sums.subtract_small(&self.slots, scalar, values, tail.height),
            None => self.sums.subtract(&self.slots, scalar, poly.coefficients().skip(1), tail.height),
        }
        Ok(())
    }

    /// Sets `slots` to those of some of `multiples`, each of which joins the dividend if it is new there.
    fn find_slots(&mut self, divisors: &Divisors, range: std::ops::Range<usize>) {
        self.slots.clear();
        let (numbers, entries) = (&self.multiples[range.clone()], &self.entries);
        self.slots.extend(numbers.iter().map(|&number| entries[number as usize].slot));
        for at in 0..range.len() {
            if self.slots[at] == NONE {
                self.slots[at] = self.admit(divisors, self.multiples[range.start + at]);
            }
        }
    }

    fn admit(&mut self, divisors: &Divisors, number: u32) -> u32 {
        let (entry, monomial) = (&mut self.entries[number as usize], self.table.monomial(number));
        if entry.divisor == NONE && (entry.detail as usize) < divisors.len() {
            (entry.divisor, entry.detail) = match divisors.find(monomial, entry.detail as usize) {
                Some(index) => (index as u32, NONE),
                None => (NONE, divisors.len() as u32),
            };
        }
        let slot = self.sums.open();
        entry.slot = slot;
        if entry.divisor == NONE {
            self.rest.push(number);
        } else {
            let item = (divisors.packing.ordered(monomial).next().unwrap_or(0), number);
            self.heap.push(item);
            self.raise(divisors, self.heap.len() - 1, item);
        }
        slot
    }

    #[inline]
    fn is_below(&self, divisors: &Divisors, a: (u64, u32), b: (u64, u32)) -> bool {
        let ordered = |number: u32| divisors.packing.ordered(self.table.monomial(number));
        if a.0 == b.0 { ordered(a.1).lt(ordered(b.1)) } else { a.0 < b.0 }
    }

    /// Puts `item` into the heap at `at` or above.
    fn raise(&mut self, divisors: &Divisors, mut at: usize, item: (u64, u32)) {
        while at > 0 && self.is_below(divisors, self.heap[(at - 1) / 2], item) {
            (self.heap[at], at) = (self.heap[(at - 1) / 2], (at - 1) / 2);
        }
        self.heap[at] = item;
    }

    fn pop(&mut self, divisors: &Divisors) -> u32 {
        let (top, mut at) = (self.heap.swap_remove(0), 0);
        if let Some(&item) = self.heap.first() {
            while let Some(&left) = self.heap.get(2 * at + 1) {
                let is_right =
                    self.heap.get(2 * at + 2).is_some_and(|&right| self.is_below(divisors, left, right));
                let child = 2 * at + 1 + usize::from(is_right);
                (self.heap[at], at) = (self.heap[child], child);
            }
            self.raise(divisors, at, item);
        }
        top.1
    }
}
