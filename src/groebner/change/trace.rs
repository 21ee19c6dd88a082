//! The record of a change of order, and its replay on just the monomials below the wanted ones.

use super::operator::{Constants, Operators};
use crate::arith::{LaneField, Lanes, solve};
use crate::groebner::{Image, Trace, take_support};

/// A monomial in the new variables: a variable times a standard monomial of the degree before.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) variable: usize,
    pub(super) parent: usize,
}

struct Lead {
    candidate: Candidate,
    /// The number of standard monomials below it.
    below: usize,
    /// Those among them that are in its tail, rising.
    support: Vec<u32>,
}

/// One degree.
pub(super) struct Level {
    operators: Operators,
    /// The new standard monomials, rising.
    standard: Vec<Candidate>,
    /// For each equation, the standard monomial that is its pivot.
    pivots: Vec<usize>,
    leads: Vec<Lead>,
    first_element: usize,
}

pub(super) struct ChangeTrace {
    pub(super) constants: Constants,
    pub(super) levels: Vec<Level>,
}

impl Level {
    /// `equations` gives, for each standard monomial, the equation whose pivot it is.
    pub(super) fn new(
        operators: Operators,
        standard: Vec<Candidate>,
        equations: &[usize],
        first_element: usize,
    ) -> Self {
        let mut pivots = vec![0; equations.len()];
        equations.iter().enumerate().for_each(|(standard, &equation)| pivots[equation] = standard);
        Self { operators, standard, pivots, leads: Vec::new(), first_element }
    }

    pub(super) fn push_lead(&mut self, candidate: Candidate, below: usize, support: Vec<u32>) {
        self.leads.push(Lead { candidate, below, support });
    }

    /// The vectors of the first `count` standard monomials.
    pub(super) fn standard_vectors(
        &self,
        field: &LaneField,
        constants: &[Lanes],
        parents: &[Vec<Lanes>],
        count: usize,
    ) -> Vec<Vec<Lanes>> {
        let mut vectors = vec![Vec::new(); count];
        self.operators.apply(field, constants, parents, &self.standard[..count], |index, vector| {
            vectors[index] = vector.collect()
        });
        vectors
    }

    fn wanted<'a>(&'a self, wanted: &'a [bool]) -> impl Iterator<Item = (usize, &'a Lead)> {
        (self.first_element..).zip(&self.leads).filter(|entry| wanted[entry.0])
    }

    /// Writes each wanted lead in terms of the standard monomials, whose vectors are given.
    fn relations(&self, run: &Run, parents: &[Vec<Lanes>], vectors: &[Vec<Lanes>], image: &mut Image) {
        let (elements, leads): (Vec<usize>, Vec<&Lead>) = self.wanted(run.wanted).unzip();
        let Some(rank) = leads.last().map(|lead| lead.below) else { return };
        // The equations with a pivot among the unknowns come first. They keep their order, in which every leading
        // minor was nonzero. The others are only checked.
        let (mut equations, spare): (Vec<usize>, Vec<usize>) =
            (0..self.pivots.len()).partition(|&e| self.pivots[e] < rank);
        let unknowns: Vec<usize> = equations.iter().map(|&equation| self.pivots[equation]).collect();
        equations.extend(spare);
        let width = rank + leads.len();
        let mut system = vec![Lanes::ZERO; equations.len() * width];
        let mut starts = vec![0; self.operators.dimension()];
        equations.iter().enumerate().for_each(|(row, &equation)| starts[equation] = row * width);
        for (column, &unknown) in unknowns.iter().enumerate() {
            starts.iter().zip(&vectors[unknown]).for_each(|(start, &value)| system[start + column] = value);
        }
        let candidates: Vec<Candidate> = leads.iter().map(|lead| lead.candidate).collect();
        self.operators.apply(run.field, run.constants, parents, &candidates, |index, vector| {
            starts.iter().zip(vector).for_each(|(start, value)| system[start + rank + index] = value);
        });

        let (square, spare) = system.split_at_mut(rank * width);
        image.dropped |= solve(run.field, square, width);
        let left: Vec<Lanes> = spare.chunks(width).flat_map(|row| &row[..rank]).copied().collect();
        run.field.subtract_product(spare, &left, square, width, rank..width);
        image.dropped |= Lanes::any_nonzero(spare.chunks(width).flat_map(|row| &row[rank..]));

        let mut tail = vec![Lanes::ZERO; rank];
        for (index, (element, lead)) in elements.into_iter().zip(leads).enumerate() {
            unknowns
                .iter()
                .zip(square.chunks(width))
                .for_each(|(&unknown, row)| tail[unknown] = row[rank + index].negated());
            image.tails[element] = take_support(&tail, &lead.support, &mut image.dropped);
            image.tails[element].reverse();
        }
    }
}

struct Run<'a> {
    field: &'a LaneField,
    constants: &'a [Lanes],
    wanted: &'a [bool],
}

impl Trace for ChangeTrace {
    fn replay(&self, field: &LaneField, wanted: &[bool]) -> Image {
        // How many standard monomials of each degree are needed: as unknowns, or as parents for the next degree.
        let (mut counts, mut as_parents) = (vec![0; self.levels.len()], 0);
        for (level, count) in self.levels.iter().zip(&mut counts).rev() {
            *count = level.wanted(wanted).map(|(_, lead)| lead.below).fold(as_parents, usize::max);
            let candidates =
                level.wanted(wanted).map(|(_, lead)| &lead.candidate).chain(&level.standard[..*count]);
            as_parents = candidates.map(|candidate| candidate.parent + 1).max().unwrap_or(0);
        }
        let (constants, dropped) = self.constants.residues(field);
        let run = Run { field, constants: &constants, wanted };
        let mut image = Image { tails: vec![Box::default(); wanted.len()], dropped };
        let mut parents = vec![vec![field.one()]];
        for (level, count) in self.levels.iter().zip(counts) {
            let vectors = level.standard_vectors(field, &constants, &parents, count);
            level.relations(&run, &parents, &vectors, &mut image);
            parents = vectors;
        }
        image
    }
}
