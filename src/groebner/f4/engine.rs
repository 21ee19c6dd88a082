//! The state of an F4 run, and its one step: a matrix, whose remainders join the store.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicUsize;

use rayon::prelude::*;

use super::block::{self, Block, Terms};
use super::by_rows::Context;
use super::eliminate::{Chance, Elimination, Prospect, Rigour};
use super::store::Store;
use super::symbolic::{Basis, Matrix};
use super::trace::{F4Trace, Step};
use crate::arith::LaneField;
use crate::groebner::{Learned, System};
use crate::poly::{Critical, CriticalPairs, Monomial};
use crate::run::Runner;
use crate::{Progress, Result, Stage};

/// However little the last matrix gave, the next is expected to have this share of useful rows.
const LEAST_SHARE: f64 = 0.02;

pub(super) struct Engine<'a> {
    pub(super) system: System<'a>,
    pub(super) field: &'a LaneField,
    pub(super) runner: &'a Runner,
    pub(super) store: Store,
    pub(super) pairs: CriticalPairs,
    /// The polynomial of each leading monomial in `pairs`.
    pub(super) basis: Vec<u32>,
    /// The polynomials that wait to be reduced, by degree.
    pub(super) due: BTreeMap<u64, Vec<u32>>,
    /// The share of the next matrix's rows that is expected not to reduce to zero.
    pub(super) useful_share: f64,
    /// The cost of the last matrix.
    pub(super) work: u64,
    pub(super) chance: Chance,
    pub(super) record: bool,
    trace: F4Trace,
}

/// What a matrix has given.
pub(super) struct Gain {
    pub(super) polys: Vec<u32>,
    /// Whether it is certain that they span its remainders.
    pub(super) is_exact: bool,
}

impl<'a> Engine<'a> {
    pub(super) fn new(system: System<'a>, field: &'a LaneField, record: bool, runner: &'a Runner) -> Self {
        Self {
            system,
            field,
            runner,
            store: Store::new(system, field),
            pairs: CriticalPairs::default(),
            basis: Vec::new(),
            due: generators_by_degree(system),
            useful_share: 1.0,
            work: 0,
            chance: Chance::default(),
            record,
            trace: F4Trace::new(if record { system.generators } else { &[] }),
        }
    }

    /// The least degree in which pairs or polynomials wait.
    pub(super) fn next_degree(&self) -> Option<u64> {
        self.pairs.next_degree().into_iter().chain(self.due.keys().next().copied()).min()
    }

    /// Forgets what waits in one degree.
    pub(super) fn skip(&mut self, degree: u64) {
        self.pairs.skip(degree);
        self.due.remove(&degree);
    }

    /// Makes elements of some polynomials, whose leading monomials divide no others.
    pub(super) fn adopt(&mut self, polys: &[u32]) -> Result<()> {
        self.basis.extend(polys);
        self.pairs.extend(polys.iter().map(|&poly| self.store.lead(poly).clone()), self.runner)?;
        // The first divisor of a monomial reduces it. A recorded run keeps its elements in the order of their coming,
        // since that of its result is part of the checkpoint format.
        let length = |poly: &u32| self.store.poly(*poly).places.len();
        if !self.record && !self.basis.is_sorted_by_key(length) {
            let mut elements = Vec::from_iter(0..self.basis.len());
            elements.sort_by_key(|&element| length(&self.basis[element]));
            self.select(&elements);
        }
        Ok(())
    }

    /// Keeps these elements, in this order.
    pub(super) fn select(&mut self, elements: &[usize]) {
        self.basis = elements.iter().map(|&element| self.basis[element]).collect();
        self.pairs.select(elements);
    }

    /// Lets the generators and all pairs of the basis wait again, and nothing else.
    pub(super) fn restart(&mut self) -> Result<()> {
        (self.pairs, self.due) = (CriticalPairs::default(), generators_by_degree(self.system));
        let basis = std::mem::take(&mut self.basis);
        self.adopt(&basis)
    }

    /// The matrix of all that waits in one degree, and the polynomials among that.
    pub(super) fn matrix_of_degree(&mut self, degree: u64) -> Result<(Matrix, Vec<u32>)> {
        self.runner.report(Progress::degree(Stage::Learn, degree))?;
        let critical = self.pairs.take(degree, self.system.order, self.runner)?;
        let due = self.due.remove(&degree).unwrap_or_default();
        Ok((self.matrix(&due, &critical)?, due))
    }

    /// The matrix that reduces some polynomials and pairs.
    pub(super) fn matrix(&mut self, polys: &[u32], critical: &[Critical]) -> Result<Matrix> {
        let leads = polys.iter().map(|&poly| self.store.lead(poly));
        let degree = leads.chain(critical.iter().map(|pair| &pair.lcm)).map(Monomial::degree).max();
        self.store.pack(self.system, degree.unwrap_or(0));
        let (store, order) = (&self.store, self.system.order);
        let mut multiples = Vec::from_iter(polys.iter().map(|&poly| (poly, store.lead(poly))));
        // The first member of a pair is the reducer of its lcm, so the others are the rows.
        for Critical { lcm, members } in critical {
            multiples.extend(members[1..].iter().map(|&element| (self.basis[element as usize], lcm)));
        }
        Matrix::new(
            Basis { store, leads: self.pairs.leads(), polys: &self.basis, order },
            &multiples,
            self.runner,
        )
    }

    /// Reduces a matrix whose remainders span at most `room` dimensions, and stores a reduced basis of that span.
    pub(super) fn reduce(&mut self, matrix: Matrix, room: usize, rigour: Rigour) -> Result<Gain> {
        self.work = matrix.work(&self.store);
        let Matrix { monomials, mut shifts, reducers, rows } = matrix;
        let count = rows.len();
        let blocks = block::split(&self.store, &mut shifts, reducers, rows);
        let useful_share = if room < count { room as f64 / count as f64 } else { self.useful_share };
        let prospect = Prospect { rigour, room: AtomicUsize::new(room), useful_share, chance: self.chance };
        let (terms, field, alone) =
            (Terms { store: &self.store, shifts: &shifts }, self.field, self.runner.alone());
        // The rows of a single block are spread over all processes, and many blocks over the threads of each.
        let runner = if blocks.len() == 1 { self.runner } else { &alone };
        let context = |block| Context { block, terms, field, runner };
        let mut results = each(Vec::from_iter(&blocks), |block| Elimination::new(context(block), &prospect))?;
        if rigour == Rigour::Exact && results.iter().any(|result| !result.is_exact) {
            results = each(results, |mut result| result.make_exact(&prospect).map(|()| result))?;
        }
        let is_exact = prospect.room() == 0 || results.iter().all(|result| result.is_exact);
        let finish = |(mut result, block): (Elimination, &Block)| {
            let found = result.found();
            let step = result.origin.take().map(|origin| Step::new(block, terms, origin, &found));
            Ok((found, step))
        };
        let (useful, blocks): (Vec<_>, Vec<_>) =
            results.into_iter().zip(&blocks).filter(|entry| entry.0.rank() > 0).unzip();
        let results = each(useful.into_iter().zip(blocks.iter().copied()).collect(), finish)?;
        let mut polys = Vec::new();
        for ((found, step), block) in results.into_iter().zip(blocks) {
            step.into_iter().for_each(|step| self.trace.push(step));
            let monomial = |column: u32| monomials[block.columns[column as usize] as usize].clone();
            polys.extend(self.store.extend(monomial, found));
        }
        if count > 0 {
            self.useful_share = (polys.len() as f64 / count as f64).max(LEAST_SHARE);
        }
        Ok(Gain { polys, is_exact })
    }

    pub(super) fn into_learned(self) -> Learned {
        let (skeleton, tails) = self.store.into_basis(&self.basis);
        Learned { skeleton, tails, trace: Box::new(self.trace) }
    }
}

fn generators_by_degree(system: System) -> BTreeMap<u64, Vec<u32>> {
    let mut due = BTreeMap::<u64, Vec<u32>>::new();
    for (generator, poly) in system.generators.iter().zip(0..) {
        due.entry(generator.lead().degree()).or_default().push(poly);
    }
    due
}

/// The results of a job on every item, on all threads. A single item stays on this thread, which may talk to other ranks.
fn each<T: Send, U: Send>(items: Vec<T>, job: impl Fn(T) -> Result<U> + Send + Sync) -> Result<Vec<U>> {
    match <[T; 1]>::try_from(items) {
        Ok([item]) => Ok(vec![job(item)?]),
        Err(items) => items.into_par_iter().map(job).collect(),
    }
}
