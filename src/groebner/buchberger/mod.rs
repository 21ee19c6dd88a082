//! Buchberger's algorithm in exact arithmetic, a little at a time.
//!
//! It needs no primes, no lift and no further proof, takes generators that are not homogeneous as they are, and gains
//! from every cancellation. So it wins on sparse input with short coefficients, and loses by far on dense input.

mod pairs;
mod state;

use std::borrow::Cow;

use dashu_int::IBig;

use self::pairs::{Pair, Pairs};
use super::System;
use crate::poly::{Dividend, Division, Divisors, Field, Halt, HilbertSeries, RawPoly, TermOrder};
use crate::watch::Watch;
use crate::{Error, Result};

enum Reduction {
    Generator(usize),
    Pair(Pair),
    /// The reduction of an element's tail.
    Tail(usize),
}

pub(crate) struct Buchberger {
    variables: usize,
    order: TermOrder,
    field: Field,
    series: Option<HilbertSeries>,
    /// By rising degree. Those before `taken` have had their reduction.
    generators: Vec<RawPoly>,
    taken: usize,
    basis: Divisors<'static>,
    pairs: Pairs,
    division: Division,
    /// The sugar under work, its reductions from the last to the first, and whether that one's division has begun.
    sugar: u64,
    queue: Vec<Reduction>,
    has_begun: bool,
    /// What is left of its dividend, if that division was broken off.
    rest: Option<RawPoly>,
    /// The elements before this one had their tails reduced.
    tidy: usize,
    /// The number of elements that this degree can still gain.
    room: usize,
    /// Once it is found for the present leading monomials, where they first miss the known series, and by how much.
    missing: Option<Option<(u64, IBig)>>,
    is_finishing: bool,
    height: usize,
}

impl Buchberger {
    /// The generators are normalised. They need be homogeneous only if the system has a series.
    pub(crate) fn new(system: System, field: Field) -> Self {
        let degree = system.generators.iter().map(RawPoly::degree).max().unwrap_or(0);
        Self::with_room_for(system, field, (6 * degree).max(60))
    }

    fn with_room_for(system: System, field: Field, degree: u64) -> Self {
        let System { variables, order, series, .. } = system;
        let mut generators = system.generators.to_vec();
        generators.sort_by_cached_key(|poly| (poly.degree(), poly.len()));
        let basis = Divisors::new(variables, order, field, degree);
        Self {
            variables,
            order: order.clone(),
            field,
            series: series.cloned(),
            generators,
            taken: 0,
            division: Division::new(&basis),
            basis,
            pairs: Pairs::default(),
            sugar: 0,
            queue: Vec::new(),
            has_begun: false,
            rest: None,
            tidy: 0,
            room: usize::MAX,
            missing: None,
            is_finishing: false,
            height: 1,
        }
    }

    /// The degree that it has reached.
    pub(crate) fn sugar(&self) -> u64 {
        self.sugar
    }

    /// The bits of the longest coefficient in its newest element.
    pub(crate) fn height(&self) -> usize {
        self.height
    }

    /// Does about so many products of words. Returns whether the basis is complete.
    pub(crate) fn advance(&mut self, mut allowance: isize, watch: &dyn Watch) -> Result<bool> {
        match self.run(&mut allowance, watch) {
            Ok(()) => return Ok(true),
            Err(Halt::Paused) => {}
            Err(Halt::Failed(error)) => return Err(error),
            Err(Halt::TooNarrow) if self.basis.is_widest() => {
                return Err(Error::Limit("the computation needs a degree past the limit of 2^31".into()));
            }
            Err(Halt::TooNarrow) => {
                let Self { generators, variables, order, series, field, .. } = &*self;
                let system = System { generators, variables: *variables, order, series: series.as_ref() };
                *self = Self::with_room_for(system, *field, u64::MAX);
            }
        }
        Ok(false)
    }

    /// The reduced basis, by rising leading monomial, once it is complete.
    pub(crate) fn into_basis(self) -> Vec<RawPoly> {
        let is_minimal = |entry: &(usize, RawPoly)| self.pairs.minimal().binary_search(&entry.0).is_ok();
        let mut basis: Vec<RawPoly> =
            self.basis.into_polys().enumerate().filter(is_minimal).map(|entry| entry.1).collect();
        basis.sort_by(|a, b| self.order.cmp(a.lead(), b.lead()));
        basis
    }

    fn run(&mut self, allowance: &mut isize, watch: &dyn Watch) -> std::result::Result<(), Halt> {
        loop {
            if *allowance <= 0 {
                return Err(Halt::Paused);
            }
            let Some(reduction) = self.queue.last() else {
                if self.is_finishing {
                    return Ok(());
                }
                *allowance -= 200 * (1 + self.basis.len()) as isize;
                self.schedule(watch)?;
                continue;
            };
            if let Some(rest) = self.rest.take() {
                let is_tail = matches!(reduction, Reduction::Tail(_));
                self.division.begin(
                    &self.basis,
                    if is_tail { Dividend::Rest(&rest) } else { Dividend::Whole(&rest) },
                )?;
                self.has_begun = true;
            }
            if !self.has_begun {
                *allowance -= 200;
                let dividend = match reduction {
                    Reduction::Generator(index) => Dividend::Whole(&self.generators[*index]),
                    Reduction::Pair(pair) if !self.pairs.is_cut(pair) => {
                        Dividend::Pair(pair.older, pair.newer, &pair.lcm)
                    }
                    Reduction::Tail(index) if !self.basis.is_reduced(*index) => Dividend::Tail(*index),
                    _ => {
                        self.queue.pop();
                        continue;
                    }
                };
                if let Dividend::Tail(_) = dividend {
                    self.division.forget_multiples();
                }
                self.division.begin(&self.basis, dividend)?;
                self.has_begun = true;
            }
            let remainder = self.division.proceed(&self.basis, allowance)?.normalised(self.field);
            self.has_begun = false;
            *allowance -= 100 * remainder.len() as isize;
            match self.queue.pop() {
                Some(Reduction::Tail(index)) => self.basis.replace(index, remainder),
                _ if remainder.is_zero() => {}
                _ => {
                    *allowance -= 100 * self.pairs.minimal().len() as isize;
                    self.insert(remainder)?;
                }
            }
        }
    }

    fn insert(&mut self, poly: RawPoly) -> std::result::Result<(), Halt> {
        (self.is_finishing, self.height) = (poly.lead().is_one(), poly.height());
        self.pairs.push(poly.lead(), self.sugar.max(poly.degree()));
        self.basis.push(Cow::Owned(poly)).ok_or(Halt::TooNarrow)?;
        (self.room, self.missing) = (self.room - 1, None);
        if self.room == 0 || self.is_finishing {
            self.queue.clear();
        }
        Ok(())
    }

    /// The next reductions: the tails of the newest elements, the next sugar, or at last all tails.
    fn schedule(&mut self, watch: &dyn Watch) -> Result<()> {
        if self.tidy < self.basis.len() {
            self.schedule_tails(self.tidy);
            self.tidy = self.basis.len();
            return Ok(());
        }
        let next = self
            .pairs
            .next_sugar()
            .into_iter()
            .chain(self.generators.get(self.taken).map(RawPoly::degree))
            .min();
        if let Some(series) = self.series.as_ref().filter(|_| self.missing.is_none()) {
            let leads = self.pairs.leads().generators().to_vec();
            self.missing =
                Some(HilbertSeries::of_monomials(leads, self.variables, watch)?.first_difference(series));
        }
        let missing = self.missing.clone();
        let Some(sugar) = next.filter(|_| missing != Some(None)) else {
            self.is_finishing = true;
            self.schedule_tails(0);
            return Ok(());
        };
        // The leading monomials are complete below the first degree in which they miss the known series.
        let (first, room) = missing.flatten().unwrap_or((sugar, usize::MAX.into()));
        (self.sugar, self.room) = (first.max(sugar), room.try_into().unwrap_or(usize::MAX));
        let mut pairs = self.pairs.take(self.sugar);
        pairs.sort_by(|a, b| self.order.cmp(&b.lcm, &a.lcm));
        let due = self.generators.partition_point(|poly| poly.degree() <= self.sugar);
        self.queue.extend(
            pairs.into_iter().map(Reduction::Pair).chain((self.taken..due).rev().map(Reduction::Generator)),
        );
        self.taken = self.taken.max(due);
        self.division = Division::new(&self.basis);
        Ok(())
    }

    fn schedule_tails(&mut self, first: usize) {
        let mut elements: Vec<usize> =
            self.pairs.minimal().iter().copied().filter(|&index| index >= first).collect();
        elements.sort_by(|&a, &b| self.order.cmp(self.basis.poly(b).lead(), self.basis.poly(a).lead()));
        self.queue.extend(elements.into_iter().map(Reduction::Tail));
    }
}
