//! The record of a change of order, and its replay on just the monomials that the wanted elements have.

use bytemuck::cast_slice_mut;

use super::operator::{Constants, Operators};
use crate::arith::{Echelon, LANES, LaneField, Lanes, solve};
use crate::groebner::{Image, Trace, take_support};

/// The elements of one level whose check is one matrix product.
const CHECKED_TOGETHER: usize = 64;

/// A monomial in the new variables: a variable times a standard monomial of the degree before.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) variable: usize,
    pub(super) parent: usize,
}

pub(super) struct Lead {
    pub(super) candidate: Candidate,
    /// The standard monomials in its tail, rising.
    pub(super) support: Vec<u32>,
}

/// One degree.
pub(super) struct Level {
    pub(super) operators: Operators,
    /// The new standard monomials, rising.
    pub(super) standard: Vec<Candidate>,
    /// Their vectors modulo the learning prime, until there is a plan.
    pub(super) learned: Vec<Vec<i32>>,
    pub(super) leads: Vec<Lead>,
    pub(super) first_element: usize,
    /// Whether the vectors are mostly zero.
    pub(super) sparse: bool,
    pub(super) plan: Plan,
}

/// The linear system for the wanted elements of one degree.
#[derive(Default)]
pub(super) struct Plan {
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
    pub(super) levels: Vec<Level>,
}

/// The values of one lane group at one level.
struct Run<'a> {
    field: &'a LaneField,
    constants: &'a [Lanes],
    parents: &'a [Vec<Lanes>],
    vectors: &'a [Vec<Lanes>],
}

impl Level {
    fn wanted<'a>(&'a self, wanted: &'a [bool]) -> impl Iterator<Item = (usize, &'a Lead)> {
        (self.first_element..).zip(&self.leads).filter(|entry| wanted[entry.0])
    }

    /// `needed` marks the standard monomials that are parents for the next degree.
    fn plan(&self, field: &LaneField, wanted: &[bool], mut needed: Vec<bool>) -> Plan {
        let mut used = vec![false; self.standard.len()];
        self.wanted(wanted)
            .flat_map(|(_, lead)| &lead.support)
            .for_each(|&standard| used[standard as usize] = true);
        let used: Vec<usize> = (0..used.len()).filter(|&standard| used[standard]).collect();
        let mut echelon = Echelon::new(field, used.len());
        let mut equations = vec![Lanes::ZERO; self.standard.len() * echelon.stride()];
        for (column, &standard) in used.iter().enumerate() {
            needed[standard] = true;
            let entries = cast_slice_mut::<_, i32>(&mut equations)[column..]
                .iter_mut()
                .step_by(echelon.stride() * LANES);
            entries.zip(&self.learned[standard]).for_each(|(entry, &value)| *entry = value);
        }
        let pivotal = echelon.extend(equations);
        let spare = (0..self.standard.len()).filter(|equation| pivotal.binary_search(equation).is_err());
        let mut rows = vec![0; self.standard.len()];
        pivotal.iter().copied().chain(spare).enumerate().for_each(|(row, equation)| rows[equation] = row);
        Plan {
            needed: (0..needed.len()).filter(|&standard| needed[standard]).collect(),
            unknowns: echelon.pivots().iter().map(|&column| used[column]).collect(),
            rows,
        }
    }

    /// For each of `count` vectors, which `fill` hands over: minus its coordinates in the unknowns, by standard
    /// monomial, and then what is left of the spare equations.
    fn solve(
        &self,
        run: &Run,
        count: usize,
        fill: impl FnOnce(&mut dyn FnMut(usize, &[Lanes])),
        dropped: &mut u8,
    ) -> Vec<Vec<Lanes>> {
        let Plan { unknowns, rows, .. } = &self.plan;
        let (rank, width) = (unknowns.len(), unknowns.len() + count);
        let mut system = vec![Lanes::ZERO; rows.len() * width];
        let mut set = |column: usize, vector: &[Lanes]| {
            rows.iter().zip(vector).for_each(|(row, &value)| system[row * width + column] = value)
        };
        unknowns.iter().enumerate().for_each(|(column, &unknown)| set(column, &run.vectors[unknown]));
        fill(&mut |index, vector| set(rank + index, vector));
        let (square, spare) = system.split_at_mut(rank * width);
        *dropped |= solve(run.field, square, width);
        let left: Vec<Lanes> = spare.chunks(width).flat_map(|row| &row[..rank]).copied().collect();
        run.field.subtract_product(spare, &left, square, width, rank..width);
        let mut solutions = vec![vec![Lanes::ZERO; 2 * rows.len() - rank]; count];
        for (row, place) in system.chunks(width).zip(unknowns.iter().copied().chain(rows.len()..)) {
            solutions
                .iter_mut()
                .zip(&row[rank..])
                .for_each(|(solution, value)| solution[place] = value.negated());
        }
        solutions
    }

    /// Writes each wanted lead in terms of the standard monomials.
    fn relations(&self, run: &Run, wanted: &[bool], image: &mut Image) {
        let (elements, leads): (Vec<usize>, Vec<&Lead>) = self.wanted(wanted).unzip();
        let candidates: Vec<Candidate> = leads.iter().map(|lead| lead.candidate).collect();
        let each_vector = |each: &mut dyn FnMut(usize, &[Lanes])| {
            self.operators.apply(run.field, run.constants, run.parents, &candidates, each)
        };
        let (size, mut singular) = (self.standard.len(), 0);
        let mut finish = |index: usize, solution: &[Lanes]| {
            image.tails[elements[index]] = take_support(solution, &leads[index].support, &mut image.dropped);
            image.tails[elements[index]].reverse();
        };
        if self.sparse && leads.len() > 2 * size {
            // Solving for the unit vectors once leaves a few row operations for each lead.
            let unit = |index: usize| {
                (0..size)
                    .map(|at| if at == index { run.field.one().negated() } else { Lanes::ZERO })
                    .collect::<Vec<_>>()
            };
            let negated = self.solve(
                run,
                size,
                |set| (0..size).for_each(|index| set(index, &unit(index))),
                &mut singular,
            );
            let (mut weights, mut terms, mut solution) = (Vec::new(), Vec::new(), Vec::new());
            each_vector(&mut |index, vector| {
                weights.clear();
                terms.clear();
                for (&weight, term) in vector.iter().zip(&negated).filter(|entry| *entry.0 != Lanes::ZERO) {
                    weights.push(weight);
                    terms.extend_from_slice(term);
                }
                let length = 2 * size - self.plan.unknowns.len();
                solution.clear();
                solution.resize(length, Lanes::ZERO);
                run.field.subtract_product(&mut solution, &weights, &terms, length, 0..length);
                finish(index, &solution);
            });
        } else if !leads.is_empty() {
            let solutions = self.solve(run, leads.len(), each_vector, &mut singular);
            solutions.iter().enumerate().for_each(|(index, solution)| finish(index, solution));
        }
        image.dropped |= singular;
    }

    /// Whether the vector of each wanted element, with these tails, is zero.
    fn relations_hold(&self, run: &Run, wanted: &[bool], tails: &[Vec<Lanes>]) -> bool {
        let (size, unknowns) = (self.standard.len(), &self.plan.unknowns);
        let mut places = vec![0; size];
        unknowns.iter().enumerate().for_each(|(place, &standard)| places[standard] = place);
        let vectors: Vec<Lanes> =
            unknowns.iter().flat_map(|&standard| &run.vectors[standard]).copied().collect();
        let vanish = |batch: &[(usize, &Lead)]| {
            let candidates: Vec<Candidate> = batch.iter().map(|entry| entry.1.candidate).collect();
            let mut sums =
                self.operators.vectors(run.field, run.constants, run.parents, &candidates).concat();
            let mut weights = vec![Lanes::ZERO; batch.len() * unknowns.len()];
            for (row, (element, lead)) in batch.iter().enumerate() {
                for (&standard, value) in lead.support.iter().zip(tails[*element].iter().rev()) {
                    weights[row * unknowns.len() + places[standard as usize]] = value.negated();
                }
            }
            run.field.subtract_product(&mut sums, &weights, &vectors, size, 0..size);
            Lanes::any_nonzero(&sums) == 0
        };
        Vec::from_iter(self.wanted(wanted)).chunks(CHECKED_TOGETHER).all(vanish)
    }
}

impl ChangeTrace {
    /// Calls `each` at every level up to the last that has a wanted element.
    fn walk(
        &self,
        field: &LaneField,
        constants: &[Lanes],
        wanted: &[bool],
        mut each: impl FnMut(&Level, &Run),
    ) {
        let mut parents = vec![vec![field.one()]];
        let last = self.levels.iter().rposition(|level| level.wanted(wanted).next().is_some());
        for level in &self.levels[..last.map_or(0, |last| last + 1)] {
            let candidates: Vec<Candidate> =
                level.plan.needed.iter().map(|&standard| level.standard[standard]).collect();
            let mut vectors = vec![Vec::new(); level.standard.len()];
            let computed = level.operators.vectors(field, constants, &parents, &candidates);
            level.plan.needed.iter().zip(computed).for_each(|(&standard, vector)| vectors[standard] = vector);
            each(level, &Run { field, constants, parents: &parents, vectors: &vectors });
            parents = vectors;
        }
    }
}

impl Trace for ChangeTrace {
    fn focus(&mut self, wanted: &[bool]) {
        let mut parents: Vec<usize> = Vec::new();
        for level in self.levels.iter_mut().rev() {
            let mut needed = vec![false; level.standard.len()];
            parents.iter().for_each(|&parent| needed[parent] = true);
            level.plan = level.plan(&self.field, wanted, needed);
            level.learned = Vec::new();
            let standard = level.plan.needed.iter().map(|&standard| &level.standard[standard]);
            parents = level
                .wanted(wanted)
                .map(|(_, lead)| &lead.candidate)
                .chain(standard)
                .map(|candidate| candidate.parent)
                .collect();
        }
    }

    fn replay(&self, field: &LaneField, wanted: &[bool]) -> Image {
        let (constants, dropped) = self.constants.residues(field);
        let mut image = Image { tails: vec![Vec::new(); wanted.len()], dropped };
        self.walk(field, &constants, wanted, |level, run| level.relations(run, wanted, &mut image));
        image
    }

    /// A product takes the place of each level's linear system.
    fn confirms(&self, field: &LaneField, wanted: &[bool], tails: &[Vec<Lanes>]) -> bool {
        let (constants, dropped) = self.constants.residues(field);
        let mut holds = dropped == 0;
        self.walk(field, &constants, wanted, |level, run| {
            holds = holds && level.relations_hold(run, wanted, tails)
        });
        holds
    }
}
