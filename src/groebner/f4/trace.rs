//! The record of an F4 run, without the rows that reduced to zero, and its replay. Here the lanes hold primes.

use std::ops::Range;

use dashu_int::IBig;

use super::block::Block;
use super::eliminate::Elimination;
use super::store::Store;
use crate::arith::{Combinations, LaneField, Lanes, Residues, TILE, solve};
use crate::groebner::{Image, Trace, take_support};
use crate::poly::Poly;

/// The rows that share one pass over the coefficients of the reducers.
const PASS_ROWS: usize = 6 * TILE;

pub(super) struct F4Trace {
    /// The coefficients of the generators, which come first in the store.
    inputs: Vec<IBig>,
    generators: usize,
    steps: Vec<Step>,
    /// For each basis element, the step that makes it and the places of its coefficients.
    elements: Vec<(usize, Range<usize>)>,
}

/// One block, cut down to its useful rows and the reducers that they reach.
pub(super) struct Step {
    width: usize,
    /// The first coefficient and the columns of each row.
    rows: Vec<(usize, Box<[u32]>)>,
    reduction: Combinations,
    /// The columns of the remainders: each row's pivot, and then the others, rising.
    remainder: Vec<u32>,
    /// For each row, the positions among those others at which its basis element has a term.
    supports: Vec<Vec<u32>>,
    /// The polynomials that it reads.
    reads: Vec<u32>,
    first_element: usize,
}

impl Step {
    pub(super) fn new(
        block: &Block,
        mut reduction: Combinations,
        result: &Elimination,
        store: &Store,
    ) -> Self {
        let rows = || result.useful.iter().map(|&row| &block.rows[row]);
        let mut reached = vec![false; block.columns.len()];
        rows().flat_map(|row| &row.columns).for_each(|&column| reached[column as usize] = true);
        reduction.restrict(&mut reached);
        let reducers = block.reducers.iter().flatten().filter(|row| reached[row.columns[0] as usize]);
        let mut reads: Vec<u32> = rows().chain(reducers).map(|row| row.poly).collect();
        reads.sort_unstable();
        reads.dedup();

        let mut remainder: Vec<u32> = result.basis.iter().map(|terms| terms[0].0).collect();
        remainder.iter().for_each(|&pivot| reached[pivot as usize] = false);
        let others = (0..reached.len()).filter(|&column| reached[column] && block.reducers[column].is_none());
        let mut positions = vec![0; reached.len()];
        for (column, position) in others.zip(0..) {
            positions[column] = position;
            remainder.push(column as u32);
        }
        let support =
            |terms: &Vec<(u32, i32)>| terms[1..].iter().map(|term| positions[term.0 as usize]).collect();
        Self {
            width: block.columns.len(),
            rows: rows().map(|row| (store.span(row.poly).start, row.columns.clone())).collect(),
            reduction,
            remainder,
            supports: result.basis.iter().map(support).collect(),
            reads,
            first_element: 0,
        }
    }

    /// The remainders of the rows, one after another.
    fn remainders(&self, field: &LaneField, coefficients: &[Lanes], values: &mut Vec<Lanes>) -> Vec<Lanes> {
        let mut out = vec![Lanes::ZERO; self.rows.len() * self.remainder.len()];
        let (whole, rest) = self.rows.split_at(self.rows.len() / TILE * TILE);
        let (whole_out, rest_out) = out.split_at_mut(whole.len() * self.remainder.len());
        for (rows, out) in whole.chunks(PASS_ROWS).zip(whole_out.chunks_mut(PASS_ROWS * self.remainder.len()))
        {
            self.reduce::<TILE>(field, coefficients, rows, values, out);
        }
        match rest.len() {
            0 => {}
            1 => self.reduce::<1>(field, coefficients, rest, values, rest_out),
            2 => self.reduce::<2>(field, coefficients, rest, values, rest_out),
            _ => self.reduce::<3>(field, coefficients, rest, values, rest_out),
        }
        out
    }

    fn reduce<const R: usize>(
        &self,
        field: &LaneField,
        coefficients: &[Lanes],
        rows: &[(usize, Box<[u32]>)],
        values: &mut Vec<Lanes>,
        out: &mut [Lanes],
    ) {
        values.clear();
        values.resize(self.width * rows.len(), Lanes::ZERO);
        let (values, _) = values.as_chunks_mut::<R>();
        for (r, (start, columns)) in rows.iter().enumerate() {
            for (&column, &coefficient) in columns.iter().zip(&coefficients[*start..]) {
                values[r / R * self.width + column as usize][r % R] = coefficient;
            }
        }
        self.reduction.apply(field, |place| coefficients[place], values, self.width);
        for (out, tile) in out.chunks_mut(R * self.remainder.len()).zip(values.chunks(self.width)) {
            for (place, &column) in self.remainder.iter().enumerate() {
                for r in 0..R {
                    out[r * self.remainder.len() + place] = tile[column as usize][r];
                }
            }
        }
    }
}

impl F4Trace {
    pub(super) fn new(generators: &[Poly]) -> Self {
        let inputs = generators.iter().flat_map(Poly::coefficients).cloned().collect();
        Self { inputs, generators: generators.len(), steps: Vec::new(), elements: Vec::new() }
    }

    /// Appends the step that made the polynomials `made` of the store.
    pub(super) fn push(&mut self, step: Step, made: Range<usize>, store: &Store) {
        self.steps.push(Step { first_element: self.elements.len(), ..step });
        self.elements.extend(made.map(|poly| (self.steps.len() - 1, store.span(poly as u32))));
    }

    fn needed_steps(&self, wanted: &[bool]) -> Vec<&Step> {
        let mut needed = vec![false; self.steps.len()];
        self.elements.iter().zip(wanted).for_each(|((step, _), &wanted)| needed[*step] |= wanted);
        for (index, step) in self.steps.iter().enumerate().rev() {
            if needed[index] {
                let elements =
                    step.reads.iter().filter_map(|&poly| (poly as usize).checked_sub(self.generators));
                elements.for_each(|element| needed[self.elements[element].0] = true);
            }
        }
        self.steps.iter().zip(needed).filter(|entry| entry.1).map(|entry| entry.0).collect()
    }
}

impl Trace for F4Trace {
    fn replay(&self, field: &LaneField, wanted: &[bool]) -> Image {
        let steps = self.needed_steps(wanted);
        let end =
            steps.last().map_or(0, |step| self.elements[step.first_element + step.rows.len() - 1].1.end);
        let mut residues = Residues::new(field);
        let mut coefficients = Vec::with_capacity(end);
        coefficients.extend(self.inputs.iter().map(|input| residues.of(input)));
        let (mut values, mut dropped) = (Vec::new(), 0);
        for step in steps {
            let mut rows = step.remainders(field, &coefficients, &mut values);
            dropped |= solve(field, &mut rows, step.remainder.len());
            for ((row, support), element) in
                rows.chunks(step.remainder.len()).zip(&step.supports).zip(step.first_element..)
            {
                coefficients.resize(self.elements[element].1.start, Lanes::ZERO);
                coefficients.push(field.one());
                coefficients.extend(take_support(&row[step.rows.len()..], support, &mut dropped));
            }
        }
        drop(values);
        let tail = |((_, span), &wanted): (&(usize, Range<usize>), &bool)| {
            if wanted { coefficients[span.start + 1..span.end].to_vec() } else { Vec::new() }
        };
        Image { tails: self.elements.iter().zip(wanted).map(tail).collect(), dropped }
    }
}
