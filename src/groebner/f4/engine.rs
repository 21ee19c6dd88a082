//! The state of an F4 run, and its one step: a matrix, whose remainders join the store.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicUsize;

use rayon::prelude::*;

use super::block::{self, Block, Terms};
use super::by_rows::Context;
use super::eliminate::{Chance, Elimination, Prospect, Rigour};
use super::store::{Found, Store};
use super::symbolic::{Basis, Matrix};
use super::trace::{F4Trace, Step};
use crate::arith::LaneField;
use crate::groebner::{Learned, System};
use crate::poly::{Critical, CriticalPairs, Monomial};
use crate::run::{Bookmarks, Journal, Runner, Wire, wire_fields};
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
    pub(super) trace: F4Trace,
    journal: Journal<'a>,
}

/// What a matrix has given.
pub(super) struct Gain {
    pub(super) polys: Vec<u32>,
    /// Whether it is certain that they span its remainders.
    pub(super) is_exact: bool,
}

/// A matrix in the journal: what each block gave, whether that is exact, its work and the bits of its useful share.
type Entry = (Vec<Yield>, bool, (u64, u64));

/// What a block gave.
struct Yield {
    /// The monomial of each column that its polynomials have, by rising column.
    monomials: Vec<(u32, Monomial)>,
    found: Vec<Found>,
    step: Option<Step>,
}

wire_fields!(Yield: monomials, found, step);

impl<'a> Engine<'a> {
    /// The run's journal is of this `kind`.
    pub(super) fn new(
        kind: &str,
        system: System<'a>,
        field: &'a LaneField,
        record: bool,
        runner: &'a Runner,
    ) -> Self {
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
            journal: runner
                .journal(kind, |subject| _ = system.describe(subject).add(&(field.primes()[0], record))),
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

    /// Reduces all that waits in one degree, whose remainders span at most `room` dimensions, and stores a reduced basis of that
    /// span. Returns the polynomials that waited too.
    pub(super) fn step(&mut self, degree: u64, room: usize, rigour: Rigour) -> Result<(Gain, Vec<u32>)> {
        self.runner.report(Progress::degree(Stage::Learn, degree))?;
        let (due, mut polys) = (self.due.remove(&degree).unwrap_or_default(), Vec::new());
        let (yields, is_exact, (work, share)) = if let Some(entry) = self.journal.recall::<Entry>()? {
            self.pairs.skip(degree);
            self.store.pack(self.system, degree);
            entry
        } else {
            let critical = self.pairs.take(degree, self.system.order, self.runner)?;
            let matrix = self.matrix(&due, &critical)?;
            let mut journal = self.journal.take();
            let entry = journal.record_long(
                |bookmarks| self.reduce(matrix, room, rigour, bookmarks),
                |journal, entry| journal.record(|out| entry.put(out)),
            );
            self.journal = journal;
            entry?
        };
        (self.work, self.useful_share) = (work, f64::from_bits(share));
        for Yield { monomials, found, step } in yields {
            step.into_iter().for_each(|step| self.trace.push(step));
            let monomial = |column: u32| monomials[monomials.partition_point(|own| own.0 < column)].1.clone();
            polys.extend(self.store.extend(monomial, found));
        }
        Ok((Gain { polys, is_exact }, due))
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

    fn reduce(&self, matrix: Matrix, room: usize, rigour: Rigour, bookmarks: &Bookmarks) -> Result<Entry> {
        let work = matrix.work(&self.store);
        let Matrix { monomials, mut shifts, reducers, rows } = matrix;
        let count = rows.len();
        let blocks = block::split(&self.store, &mut shifts, reducers, rows);
        let useful_share = if room < count { room as f64 / count as f64 } else { self.useful_share };
        let prospect = Prospect { rigour, room: AtomicUsize::new(room), useful_share, chance: self.chance };
        let (terms, field, alone) =
            (Terms { store: &self.store, shifts: &shifts }, self.field, self.runner.alone());
        // The rows of a single block are spread over all processes, and many blocks over the threads of each.
        let runner = if blocks.len() == 1 { self.runner } else { &alone };
        let none = Bookmarks::default();
        let bookmarks = if runner.ranks() == self.runner.ranks() { bookmarks } else { &none };
        let context = |block| Context { block, terms, monomials: &monomials, bookmarks, field, runner };
        let mut results = each(Vec::from_iter(&blocks), |block| Elimination::new(context(block), &prospect))?;
        if rigour == Rigour::Exact && results.iter().any(|result| !result.is_exact) {
            results = each(results, |mut result| result.make_exact(&prospect).map(|()| result))?;
        }
        let is_exact = prospect.room() == 0 || results.iter().all(|result| result.is_exact);
        let finish = |(mut result, block): (Elimination, &Block)| {
            let found = result.found();
            let step = result.origin.take().map(|origin| Step::new(block, terms, origin, &found));
            let mut is_used = vec![false; block.columns.len()];
            found.iter().flat_map(|poly| &poly.columns).for_each(|&column| is_used[column as usize] = true);
            let used = (0..).zip(&block.columns).filter(|entry| is_used[entry.0 as usize]);
            let monomials = used.map(|(column, &at)| (column, monomials[at as usize].clone())).collect();
            Ok(Yield { monomials, found, step })
        };
        let yields =
            each(results.into_iter().zip(&blocks).filter(|entry| entry.0.rank() > 0).collect(), finish)?;
        let rank: usize = yields.iter().map(|own| own.found.len()).sum();
        let share = if count > 0 { (rank as f64 / count as f64).max(LEAST_SHARE) } else { self.useful_share };
        Ok((yields, is_exact, (work, share.to_bits())))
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
