//! The record of an F4 run, without the rows that reduced to zero. Here the lanes hold primes.

use rayon::prelude::*;

use super::block::{Block, Terms};
use super::store::Found;
use super::symbolic;
use crate::Result;
use crate::arith::{Combinations, LaneField, Lanes, Limbed, Residues, TILE, TablePool};
use crate::poly::RawPoly;
use crate::run::checkpoint::Digest;
use crate::run::{Wire, wire_fields};
use crate::watch::Watch;

/// The rows that share one pass over the coefficients of the reducers.
pub(super) const PASS_ROWS: usize = if cfg!(test) { TILE } else { 6 * TILE };

/// The fewest columns, over all of its passes, that are worth handing to another thread.
const SHARED_WIDTH: usize = 1000;

/// Gives the coefficients of a generator, or of an integer multiple of it, modulo the primes of a lane group.
pub(crate) type Source = Box<dyn Fn(&LaneField, &mut Residues) -> Vec<Lanes> + Send + Sync>;

pub(super) struct F4Trace {
    pub(super) inputs: Vec<Source>,
    steps: Vec<Step>,
    /// For each basis element, the step that makes it.
    pub(super) elements: Vec<usize>,
}

/// The generators and then the basis, modulo the primes of one lane group.
pub(super) struct Polys {
    pub(super) leads: Vec<Lanes>,
    pub(super) tails: Vec<Vec<Lanes>>,
}

/// A monomial times a polynomial.
pub(super) struct Row {
    poly: u32,
    /// The column of each term.
    columns: Box<[u32]>,
}

/// One block, cut down to its useful rows and the reducers that they reach.
pub(super) struct Step {
    width: usize,
    pub(super) rows: Vec<Row>,
    reduction: Combinations,
    /// The columns of the remainders: each row's pivot, and then the others, rising.
    pub(super) remainder: Vec<u32>,
    /// For each row, the positions among those others at which its basis element has a term.
    pub(super) supports: Vec<Vec<u32>>,
    /// The polynomials that it reads.
    pub(super) reads: Vec<u32>,
    pub(super) first_element: usize,
}

wire_fields!(Row: poly, columns);
wire_fields!(Step: width, rows, reduction, remainder, supports, reads, first_element);

impl Step {
    /// The rows `useful` gave the elements `found`, under `reduction`.
    pub(super) fn new(
        block: &Block,
        terms: Terms,
        (useful, mut reduction): (Vec<symbolic::Row>, Combinations),
        found: &[Found],
    ) -> Self {
        let rows = Vec::from_iter(
            useful.iter().map(|row| Row { poly: row.poly, columns: terms.columns(row).collect() }),
        );
        let mut reached = vec![false; block.columns.len()];
        rows.iter().flat_map(|row| &row.columns).for_each(|&column| reached[column as usize] = true);
        reduction.restrict(&mut reached);
        let reducers = block.reducers.iter().flatten().filter(|row| reached[row.lead as usize]);
        let mut reads: Vec<u32> = useful.iter().chain(reducers).map(|row| row.poly).collect();
        reads.sort_unstable();
        reads.dedup();

        let mut remainder: Vec<u32> = found.iter().map(|poly| poly.columns[0]).collect();
        remainder.iter().for_each(|&pivot| reached[pivot as usize] = false);
        let others = (0..reached.len()).filter(|&column| reached[column] && block.reducers[column].is_none());
        let mut positions = vec![0; reached.len()];
        for (column, position) in others.zip(0..) {
            positions[column] = position;
            remainder.push(column as u32);
        }
        let support =
            |poly: &Found| poly.columns[1..].iter().map(|&column| positions[column as usize]).collect();
        Self {
            width: block.columns.len(),
            rows,
            reduction,
            remainder,
            supports: found.iter().map(support).collect(),
            reads,
            first_element: 0,
        }
    }

    pub(super) fn digest(&self) -> Digest {
        blake3::hash(&self.to_wire()).into()
    }

    /// Appends the remainders of at most `count` more rows. Threads that have no replay of their own take some of the passes.
    pub(super) fn add_remainders(
        &self,
        out: &mut Vec<Lanes>,
        count: usize,
        (field, polys): (&LaneField, &Polys),
        pool: &TablePool,
        watch: &dyn Watch,
    ) -> Result<()> {
        let (length, start) = (self.remainder.len(), out.len());
        let rows = &self.rows[start / length..];
        let rows = &rows[..count.min(rows.len())];
        out.resize(start + rows.len() * length, Lanes::ZERO);
        let (whole, rest) = rows.split_at(rows.len() / TILE * TILE);
        let (whole_out, rest_out) = out[start..].split_at_mut(whole.len() * length);
        let passes = whole.par_chunks(PASS_ROWS).zip(whole_out.par_chunks_mut(PASS_ROWS * length));
        let grain = (SHARED_WIDTH / self.width).max(1);
        passes
            .with_min_len(grain)
            .try_for_each(|(rows, out)| self.reduce::<TILE>((field, polys), pool, rows, out, watch))?;
        match rest.len() {
            0 => Ok(()),
            1 => self.reduce::<1>((field, polys), pool, rest, rest_out, watch),
            2 => self.reduce::<2>((field, polys), pool, rest, rest_out, watch),
            _ => self.reduce::<3>((field, polys), pool, rest, rest_out, watch),
        }
    }

    fn reduce<const R: usize>(
        &self,
        (field, polys): (&LaneField, &Polys),
        pool: &TablePool,
        rows: &[Row],
        out: &mut [Lanes],
        watch: &dyn Watch,
    ) -> Result<()> {
        pool.lend::<R, _>(self.width * rows.len() / R, |values| {
            for (r, Row { poly, columns }) in rows.iter().enumerate() {
                let coefficients =
                    [&polys.leads[*poly as usize]].into_iter().chain(&polys.tails[*poly as usize]);
                for (&column, &coefficient) in columns.iter().zip(coefficients) {
                    values[r / R * self.width + column as usize][r % R] = coefficient;
                }
            }
            self.reduction.apply(
                field,
                |poly| polys.tails[poly as usize].iter(),
                values,
                self.width,
                watch,
            )?;
            for (out, tile) in out.chunks_mut(R * self.remainder.len()).zip(values.chunks(self.width)) {
                for (place, &column) in self.remainder.iter().enumerate() {
                    for r in 0..R {
                        out[r * self.remainder.len() + place] = tile[column as usize][r];
                    }
                }
            }
            Ok(())
        })
    }
}

impl F4Trace {
    pub(super) fn new(generators: &[RawPoly]) -> Self {
        let source = |poly: &RawPoly| {
            let limbed = Limbed::new(&Vec::from_iter(poly.coefficients()));
            Box::new(move |_: &LaneField, residues: &mut Residues| residues.of_limbed(&limbed)) as Source
        };
        Self { inputs: generators.iter().map(source).collect(), steps: Vec::new(), elements: Vec::new() }
    }

    /// Lets the last generators come from elsewhere.
    pub(super) fn draw_on(&mut self, sources: Vec<Source>) {
        self.inputs.splice(self.inputs.len() - sources.len().., sources);
    }

    /// Appends the step that made the next elements of the basis.
    pub(super) fn push(&mut self, step: Step) {
        let first_element = self.elements.len();
        self.elements.resize(first_element + step.rows.len(), self.steps.len());
        self.steps.push(Step { first_element, ..step });
    }

    pub(super) fn needed_steps(&self, wanted: &[bool]) -> Vec<&Step> {
        let mut needed = vec![false; self.steps.len()];
        self.elements.iter().zip(wanted).for_each(|(&step, &wanted)| needed[step] |= wanted);
        for (index, step) in self.steps.iter().enumerate().rev() {
            if needed[index] {
                let elements =
                    step.reads.iter().filter_map(|&poly| (poly as usize).checked_sub(self.inputs.len()));
                elements.for_each(|element| needed[self.elements[element]] = true);
            }
        }
        self.steps.iter().zip(needed).filter(|entry| entry.1).map(|entry| entry.0).collect()
    }
}
