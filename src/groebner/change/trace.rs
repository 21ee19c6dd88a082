//! The record of a change of order, and its replay on just the monomials that the wanted elements have.

use bytemuck::cast_slice_mut;

use super::operator::{Candidate, Constants, Operators};
use crate::Result;
use crate::arith::{Echelon, LANES, LaneField, LaneMask, Lanes, solve};
use crate::groebner::{Replay, Trace, take_support};
use crate::run::Bookmark;
use crate::watch::Watch;

/// The elements of one degree whose check is one matrix product.
const CHECKED_TOGETHER: usize = 64;

pub(super) struct Lead {
    pub(super) candidate: Candidate,
    /// The standard monomials in its tail, rising.
    pub(super) support: Vec<u32>,
}

/// One degree.
pub(super) struct Degree {
    pub(super) operators: Operators,
    /// The new standard monomials, rising.
    pub(super) standard: Vec<Candidate>,
    /// Their vectors modulo the learning prime, until the equations are chosen.
    pub(super) learned: Vec<Vec<i32>>,
    pub(super) leads: Vec<Lead>,
    pub(super) first_element: usize,
    /// Whether the vectors are mostly zero.
    pub(super) sparse: bool,
    pub(super) equations: Equations,
}

/// The linear system for the wanted elements of one degree.
#[derive(Default)]
pub(super) struct Equations {
    /// The standard monomials whose vectors are needed, here or as parents.
    needed: Vec<usize>,
    /// The standard monomials in some wanted tail, in the order of their pivots.
    unknowns: Vec<usize>,
    /// For each equation, its row. Those with a pivot come first, and the others are only checked.
    rows: Vec<usize>,
}

pub(super) struct ChangeTrace {
    /// The field in which it was learned.
    pub(super) field: LaneField,
    pub(super) constants: Constants,
    pub(super) degrees: Vec<Degree>,
}

/// The values of one lane group in one degree.
struct Vectors<'a> {
    field: &'a LaneField,
    constants: &'a [Lanes],
    parents: &'a [Vec<Lanes>],
    vectors: &'a [Vec<Lanes>],
    watch: &'a dyn Watch,
}

impl Degree {
    fn wanted<'a>(&'a self, wanted: &'a [bool]) -> impl Iterator<Item = (usize, &'a Lead)> {
        (self.first_element..).zip(&self.leads).filter(|entry| wanted[entry.0])
    }

    /// `needed` marks the standard monomials that are parents for the next degree.
    fn equations(
        &self,
        field: &LaneField,
        wanted: &[bool],
        mut needed: Vec<bool>,
        watch: &dyn Watch,
    ) -> Result<Equations> {
        let mut used = vec![false; self.standard.len()];
        self.wanted(wanted)
            .flat_map(|(_, lead)| &lead.support)
            .for_each(|&standard| used[standard as usize] = true);
        let used: Vec<usize> = (0..used.len()).filter(|&standard| used[standard]).collect();
        let mut echelon = Echelon::new(field, used.len(), watch);
        let mut equations = vec![Lanes::ZERO; self.standard.len() * echelon.stride()];
        for (column, &standard) in used.iter().enumerate() {
            needed[standard] = true;
            let entries = cast_slice_mut::<_, i32>(&mut equations)[column..]
                .iter_mut()
                .step_by(echelon.stride() * LANES);
            entries.zip(&self.learned[standard]).for_each(|(entry, &value)| *entry = value);
        }
        let pivotal = echelon.extend(equations)?;
        let spare = (0..self.standard.len()).filter(|equation| pivotal.binary_search(equation).is_err());
        let mut rows = vec![0; self.standard.len()];
        pivotal.iter().copied().chain(spare).enumerate().for_each(|(row, equation)| rows[equation] = row);
        Ok(Equations {
            needed: (0..needed.len()).filter(|&standard| needed[standard]).collect(),
            unknowns: echelon.pivots().iter().map(|&column| used[column]).collect(),
            rows,
        })
    }

    /// For each of `count` vectors, which `fill` hands over: minus its coordinates in the unknowns, by standard
    /// monomial, and then what is left of the spare equations.
    fn solve(
        &self,
        known: &Vectors,
        count: usize,
        fill: impl FnOnce(&mut dyn FnMut(usize, &[Lanes])) -> Result<()>,
        dropped: &mut LaneMask,
    ) -> Result<Vec<Vec<Lanes>>> {
        let Equations { unknowns, rows, .. } = &self.equations;
        let (rank, width) = (unknowns.len(), unknowns.len() + count);
        let mut system = vec![Lanes::ZERO; rows.len() * width];
        let mut set = |column: usize, vector: &[Lanes]| {
            rows.iter().zip(vector).for_each(|(row, &value)| system[row * width + column] = value)
        };
        unknowns.iter().enumerate().for_each(|(column, &unknown)| set(column, &known.vectors[unknown]));
        fill(&mut |index, vector| set(rank + index, vector))?;
        let (square, spare) = system.split_at_mut(rank * width);
        *dropped |= solve(known.field, square, width, known.watch)?;
        let left: Vec<Lanes> = spare.chunks(width).flat_map(|row| &row[..rank]).copied().collect();
        known.field.subtract_product(spare, &left, square, width, rank..width);
        let mut solutions = vec![vec![Lanes::ZERO; 2 * rows.len() - rank]; count];
        for (row, place) in system.chunks(width).zip(unknowns.iter().copied().chain(rows.len()..)) {
            solutions
                .iter_mut()
                .zip(&row[rank..])
                .for_each(|(solution, value)| solution[place] = value.negated());
        }
        Ok(solutions)
    }

    /// Writes each wanted lead in terms of the standard monomials.
    fn relations(&self, known: &Vectors, wanted: &[bool], replay: &mut Replay) -> Result<()> {
        let (elements, leads): (Vec<usize>, Vec<&Lead>) = self.wanted(wanted).unzip();
        let candidates: Vec<Candidate> = leads.iter().map(|lead| lead.candidate).collect();
        let each_vector = |each: &mut dyn FnMut(usize, &[Lanes])| {
            self.operators.apply(known.field, known.constants, known.parents, &candidates, known.watch, each)
        };
        let (size, mut singular) = (self.standard.len(), LaneMask::ZERO);
        let mut finish = |index: usize, solution: &[Lanes]| {
            replay.tails[elements[index]] =
                take_support(solution, &leads[index].support, &mut replay.dropped);
            replay.tails[elements[index]].reverse();
        };
        if self.sparse && leads.len() > 2 * size {
            // Solving for the unit vectors once leaves a few row operations for each lead.
            let unit = |index: usize| {
                (0..size)
                    .map(|at| if at == index { known.field.one().negated() } else { Lanes::ZERO })
                    .collect::<Vec<_>>()
            };
            let negated = self.solve(
                known,
                size,
                |set| {
                    (0..size).for_each(|index| set(index, &unit(index)));
                    Ok(())
                },
                &mut singular,
            )?;
            let (mut weights, mut terms, mut solution) = (Vec::new(), Vec::new(), Vec::new());
            each_vector(&mut |index, vector| {
                weights.clear();
                terms.clear();
                for (&weight, term) in vector.iter().zip(&negated).filter(|entry| *entry.0 != Lanes::ZERO) {
                    weights.push(weight);
                    terms.extend_from_slice(term);
                }
                let length = 2 * size - self.equations.unknowns.len();
                solution.clear();
                solution.resize(length, Lanes::ZERO);
                known.field.subtract_product(&mut solution, &weights, &terms, length, 0..length);
                finish(index, &solution);
            })?;
        } else if !leads.is_empty() {
            let solutions = self.solve(known, leads.len(), each_vector, &mut singular)?;
            solutions.iter().enumerate().for_each(|(index, solution)| finish(index, solution));
        }
        replay.dropped |= singular;
        Ok(())
    }

    /// Whether the vector of each wanted element, with these tails, is zero.
    fn relations_hold(&self, known: &Vectors, wanted: &[bool], tails: &[Vec<Lanes>]) -> Result<bool> {
        let (size, unknowns) = (self.standard.len(), &self.equations.unknowns);
        let mut places = vec![0; size];
        unknowns.iter().enumerate().for_each(|(place, &standard)| places[standard] = place);
        let vectors: Vec<Lanes> =
            unknowns.iter().flat_map(|&standard| &known.vectors[standard]).copied().collect();
        for batch in Vec::from_iter(self.wanted(wanted)).chunks(CHECKED_TOGETHER) {
            let candidates: Vec<Candidate> = batch.iter().map(|entry| entry.1.candidate).collect();
            let mut sums = self
                .operators
                .vectors(known.field, known.constants, known.parents, &candidates, known.watch)?
                .concat();
            let mut weights = vec![Lanes::ZERO; batch.len() * unknowns.len()];
            for (row, (element, lead)) in batch.iter().enumerate() {
                for (&standard, value) in lead.support.iter().zip(tails[*element].iter().rev()) {
                    weights[row * unknowns.len() + places[standard as usize]] = value.negated();
                }
            }
            known.field.subtract_product(&mut sums, &weights, &vectors, size, 0..size);
            if Lanes::any_nonzero(&sums).any() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl ChangeTrace {
    /// Calls `each` in every degree up to the last that has a wanted element.
    fn walk(
        &self,
        field: &LaneField,
        constants: &[Lanes],
        wanted: &[bool],
        watch: &dyn Watch,
        mut each: impl FnMut(&Degree, &Vectors) -> Result<()>,
    ) -> Result<()> {
        let mut parents = vec![vec![field.one()]];
        let last = self.degrees.iter().rposition(|step| step.wanted(wanted).next().is_some());
        for step in &self.degrees[..last.map_or(0, |last| last + 1)] {
            let candidates: Vec<Candidate> =
                step.equations.needed.iter().map(|&standard| step.standard[standard]).collect();
            let mut vectors = vec![Vec::new(); step.standard.len()];
            let computed = step.operators.vectors(field, constants, &parents, &candidates, watch)?;
            step.equations
                .needed
                .iter()
                .zip(computed)
                .for_each(|(&standard, vector)| vectors[standard] = vector);
            each(step, &Vectors { field, constants, parents: &parents, vectors: &vectors, watch })?;
            parents = vectors;
        }
        Ok(())
    }
}

impl Trace for ChangeTrace {
    fn focus(&mut self, wanted: &[bool], watch: &dyn Watch) -> Result<()> {
        let mut parents: Vec<usize> = Vec::new();
        for step in self.degrees.iter_mut().rev() {
            let mut needed = vec![false; step.standard.len()];
            parents.iter().for_each(|&parent| needed[parent] = true);
            step.equations = step.equations(&self.field, wanted, needed, watch)?;
            step.learned = Vec::new();
            let standard = step.equations.needed.iter().map(|&standard| &step.standard[standard]);
            parents = step
                .wanted(wanted)
                .map(|(_, lead)| &lead.candidate)
                .chain(standard)
                .map(|candidate| candidate.parent)
                .collect();
        }
        Ok(())
    }

    fn resume(&self, field: &LaneField, wanted: &[bool], _: Bookmark, watch: &dyn Watch) -> Result<Replay> {
        let (constants, dropped) = self.constants.residues(field);
        let mut replay = Replay { tails: vec![Vec::new(); wanted.len()], dropped };
        self.walk(field, &constants, wanted, watch, |step, known| {
            step.relations(known, wanted, &mut replay)
        })?;
        Ok(replay)
    }

    /// A product takes the place of each degree's linear system.
    fn confirms(
        &self,
        field: &LaneField,
        wanted: &[bool],
        tails: &[Vec<Lanes>],
        watch: &dyn Watch,
    ) -> Result<bool> {
        let (constants, dropped) = self.constants.residues(field);
        let mut holds = dropped.not_any();
        self.walk(field, &constants, wanted, watch, |step, known| {
            holds = holds && step.relations_hold(known, wanted, tails)?;
            Ok(())
        })?;
        Ok(holds)
    }
}
