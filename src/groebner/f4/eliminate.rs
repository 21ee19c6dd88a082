//! The span of the remainders of one block, modulo one prime.
//!
//! Most rows reduce to zero. Three methods avoid paying for those, and a count of their work chooses:
//!
//! - Random combinations of the rows span the remainders as soon as there are a few more than their rank.
//! - As many random functionals show which rows are independent of those before them, which a trace has to know.
//! - What either finds is all there is if it fills the room, or if the functionals that vanish on it vanish on every row.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::by_rows::{Context, RowReducer};
use super::growth::Growth;
use super::store::Found;
use super::symbolic::Row;
use crate::Result;
use crate::arith::{Combinations, Echelon, LANES, Lanes, TILE_WIDTH};

/// The most entries of remainders that are made in one batch, unless one round of tasks makes more.
const BATCH_ENTRIES: usize = 1 << 19;

/// How far chance is used and trusted.
#[derive(Clone, Copy)]
pub(super) struct Chance {
    /// A rank that is taken from random vectors is too low with a probability of about 2 to the minus this.
    pub(super) confidence: u32,
    /// Whether it is used even where a count says that it does not pay.
    pub(super) is_forced: bool,
}

impl Default for Chance {
    fn default() -> Self {
        Self { confidence: 40, is_forced: false }
    }
}

/// A block with no more rows, or with fewer terms, is reduced row by row.
const FEW_ROWS: usize = 2 * TILE_WIDTH;
const FEW_TERMS: usize = 5000;

/// How sure the span of a matrix has to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rigour {
    Exact,
    /// It may be too small, as rarely as `Chance` says.
    Likely,
    /// The same, and the rows that give it are named.
    Traced,
}

/// What is known of a matrix before it is reduced.
pub(super) struct Prospect {
    pub(super) rigour: Rigour,
    /// The most elements that it can still give. Once that is zero, every further row would reduce to zero.
    pub(super) room: AtomicUsize,
    /// A guess at the share of its rows that will not.
    pub(super) useful_share: f64,
    pub(super) chance: Chance,
}

impl Prospect {
    pub(super) fn room(&self) -> usize {
        self.room.load(Ordering::Relaxed)
    }
}

/// What a block adds to the basis.
pub(super) struct Elimination<'a> {
    context: Context<'a>,
    /// On the free columns.
    echelon: Echelon<'a>,
    /// If they are known: the rows that gave those of `echelon`, and what reduced them.
    pub(super) origin: Option<(Vec<Row>, Combinations)>,
    /// Whether it is certain that no remainder lies outside the span.
    pub(super) is_exact: bool,
}

impl<'a> Elimination<'a> {
    pub(super) fn new(context: Context<'a>, prospect: &Prospect) -> Result<Self> {
        let Context { block, terms, field, runner, .. } = context;
        let echelon = Echelon::new(field, block.free.len(), runner);
        let mut this = Self { context, echelon, origin: None, is_exact: true };
        let (rows, free) = (block.rows.len(), block.free.len());
        if free == 0 || prospect.room() == 0 {
            return Ok(this);
        }
        let rank = ((rows as f64 * prospect.useful_share) as usize).min(prospect.room()).min(free);
        let (own, reducers) = (terms.count(&block.rows), terms.count(block.reducers.iter().flatten()));
        let by_chance = (rank + TILE_WIDTH) * (own + reducers + rank * free);
        let cost = match prospect.rigour {
            Rigour::Exact if rank == 0 => this.cost_of_check(0),
            Rigour::Exact if rank + TILE_WIDTH < prospect.room() => by_chance + this.cost_of_check(rank),
            Rigour::Exact | Rigour::Likely => by_chance,
            Rigour::Traced => by_chance + rank * (reducers + rank * rows),
        };
        let is_small = rows <= FEW_ROWS || own + reducers < FEW_TERMS;
        if !prospect.chance.is_forced && (is_small || this.cost_by_rows(rank) <= cost) {
            this.add_rows(&block.rows, prospect)?;
        } else if prospect.rigour == Rigour::Traced {
            this.add_useful_rows(rank, prospect)?;
        } else if prospect.rigour == Rigour::Exact && rank == 0 {
            this.is_exact = false;
        } else {
            this.add_combinations(rank, prospect)?;
        }
        Ok(this)
    }

    /// In products, for a span of this rank. About a quarter are saved on the zeros with which rows begin.
    fn cost_by_rows(&self, rank: usize) -> usize {
        let Context { block, terms, .. } = self.context;
        block.rows.len() * (terms.count(block.reducers.iter().flatten()) * 3 / 4 + rank * block.free.len())
    }

    /// The same by columns, where about as many are saved on the zeros with which functionals end.
    fn cost_of_check(&self, rank: usize) -> usize {
        let Context { block, terms, .. } = self.context;
        let all = terms.count(block.reducers.iter().flatten().chain(&block.rows));
        (block.free.len() - rank) * (all * 3 / 4 + 10 * block.columns.len())
    }

    pub(super) fn rank(&self) -> usize {
        self.echelon.pivots().len()
    }

    /// Adds whatever chance has missed.
    pub(super) fn make_exact(&mut self, prospect: &Prospect) -> Result<()> {
        if self.is_exact || prospect.room() == 0 {
            return Ok(());
        }
        let by_columns =
            prospect.chance.is_forced || self.cost_of_check(self.rank()) < self.cost_by_rows(self.rank());
        if !(by_columns && self.context.is_spanned_by(&self.echelon)?) {
            self.add_rows(&self.context.block.rows, prospect)?;
            self.origin = None;
        }
        self.is_exact = true;
        Ok(())
    }

    fn add_rows(&mut self, rows: &[Row], prospect: &Prospect) -> Result<()> {
        let (before, free) = (self.rank(), self.context.block.free.len());
        let bookmark = self.context.bookmark("rows", |subject| {
            rows.iter().fold(subject.add(&before), |subject, row| subject.add(&(row.poly, row.lead)));
        });
        let (mut growth, mut taken) = Growth::resume(bookmark, &mut self.echelon)?;
        prospect.room.fetch_sub(self.rank() - before, Ordering::Relaxed);
        let is_over =
            |this: &Self, done: usize| done >= rows.len() || this.rank() >= free || prospect.room() == 0;
        let is_traced = prospect.rigour == Rigour::Traced;
        if is_over(self, taken.0) && !is_traced {
            return Ok(());
        }
        // The threads wait for each other after a batch. So batches grow, unless the room is likely to spare the later rows.
        let reducer = RowReducer::new(self.context);
        let round = reducer.round();
        let most =
            if prospect.room() < rows.len() { round } else { (BATCH_ENTRIES / free).next_multiple_of(round) };
        while !is_over(self, taken.0) {
            let (done, useful) = &mut taken;
            let length = free.max(*done).next_multiple_of(round).min(most.max(round));
            let batch = &rows[*done..rows.len().min(*done + length)];
            let found = self.echelon.extend(reducer.remainders(batch, 0)?)?;
            prospect.room.fetch_sub(found.len(), Ordering::Relaxed);
            useful.extend(found.into_iter().map(|row| *done + row));
            *done += batch.len();
            growth.offer(&self.echelon, &taken, is_over(self, taken.0))?;
        }
        self.origin =
            is_traced.then(|| (taken.1.into_iter().map(|row| rows[row]).collect(), reducer.reduction));
        Ok(())
    }

    fn add_combinations(&mut self, rank: usize, prospect: &Prospect) -> Result<()> {
        let (context, reducer) = (self.context, OnceCell::new());
        let count = |found| _ = prospect.room.fetch_sub(found, Ordering::Relaxed);
        let room = |_| prospect.room();
        self.is_exact = sample(
            (context, "combinations"),
            prospect.chance,
            &mut self.echelon,
            rank,
            room,
            count,
            |tiles| reducer.get_or_init(|| RowReducer::combining(context)).combinations(tiles),
        )?;
        Ok(())
    }

    /// The rows that are independent of those before them are the pivots of the values of the functionals.
    fn add_useful_rows(&mut self, rank: usize, prospect: &Prospect) -> Result<()> {
        let context = self.context;
        let mut values = Echelon::new(context.field, context.block.rows.len(), context.runner);
        let room = |found| prospect.room().saturating_sub(found);
        self.is_exact = sample(
            (context, "functionals"),
            prospect.chance,
            &mut values,
            rank,
            room,
            |_| {},
            |tiles| context.samples(tiles),
        )?;
        let mut useful = values.pivots().to_vec();
        drop(values);
        useful.sort_unstable();
        if !useful.is_empty() {
            self.add_rows(&Vec::from_iter(useful.into_iter().map(|row| context.block.rows[row])), prospect)?;
        }
        Ok(())
    }

    /// The reduced rows, in the order of the rows that gave them.
    pub(super) fn found(&self) -> Vec<Found> {
        (0..self.rank()).map(|row| Found::sparse(&self.context.block.free, self.echelon.row(row))).collect()
    }
}

/// Fills an empty `echelon` with the random vectors of some kind that `draw` gives for some tiles, until they likely span their space, whose
/// dimension may be about `guess`. Returns whether that is certain.
///
/// `room` says how many more can be independent, given how many are, and `count` hears of each gain.
fn sample(
    (context, kind): (Context, &str),
    chance: Chance,
    echelon: &mut Echelon,
    guess: usize,
    room: impl Fn(usize) -> usize,
    count: impl Fn(usize),
    draw: impl Fn(Range<usize>) -> Result<Vec<Lanes>>,
) -> Result<bool> {
    let surplus = chance.confidence.div_ceil(context.field.primes()[0].ilog2()) as usize;
    let (most, workers) = (context.block.rows.len().min(context.block.free.len()), context.runner.workers());
    let (mut growth, (mut tiles, _)) = Growth::resume(context.bookmark(kind, |_| ()), echelon)?;
    count(echelon.pivots().len());
    loop {
        let rank = echelon.pivots().len();
        let (left, spare) = (room(rank).min(most - rank), tiles * TILE_WIDTH - rank);
        let is_over = left == 0 || spare >= surplus;
        growth.offer(echelon, &(tiles, Vec::new()), is_over)?;
        if is_over {
            return Ok(left == 0);
        }
        // One spare vector is a sign that the end is near.
        let wanted =
            if spare > 0 { surplus - spare } else { (guess + surplus).saturating_sub(rank).max(rank / 4) };
        let limit = (BATCH_ENTRIES / (echelon.stride() * LANES)).max(1);
        let batch = wanted
            .clamp(1, limit)
            .div_ceil(TILE_WIDTH)
            .next_multiple_of(workers)
            .min(left.div_ceil(TILE_WIDTH));
        count(echelon.extend(draw(tiles..tiles + batch)?)?.len());
        tiles += batch;
    }
}
