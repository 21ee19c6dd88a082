//! A graded change of coordinates and order (FGLM, degree by degree).
//!
//! Each monomial in the new variables has a vector in R/I, got from a smaller one by the multiplication table. Going
//! up through the new order, a vector that depends on the earlier ones gives an element of the new basis. The
//! matrices have the size of R/I in one degree, however many generators I has.

mod operator;
mod trace;

use bytemuck::cast_slice_mut;

use self::operator::{Constants, Operators};
use self::trace::{Candidate, ChangeTrace, Level};
use super::{Learned, Skeleton};
use crate::arith::{Echelon, LANES, LaneField, Lanes};
use crate::poly::{HilbertSeries, LinearMap, Monomial, MonomialIdeal, NormalForms, TermOrder};
use crate::{Options, Progress, Result, Stage};

/// The largest dimension of R/I in one degree for which dense linear algebra is tried.
const MAX_DIMENSION: usize = 2500;

/// The highest degree that is tried. F4 jumps over the degrees in which nothing happens, and this method cannot.
const MAX_DEGREE: u64 = 400;

pub(crate) enum Outcome {
    Done(Learned),
    /// The prime divides a denominator.
    Unlucky,
    /// R/I is too large for this method.
    TooLarge,
}

/// The reduced basis of the ideal in the variables that `forms` defines, modulo the prime of `field`.
pub(crate) fn learn(
    table: &mut NormalForms,
    series: &HilbertSeries,
    forms: &LinearMap,
    order: &TermOrder,
    field: &LaneField,
    options: &Options,
) -> Result<Outcome> {
    let variables: Vec<usize> = (0..forms.images().len()).collect();
    let mut trace = ChangeTrace { constants: Constants::default(), levels: Vec::new() };
    let (mut skeleton, mut tails, mut leads) = (Skeleton::default(), Vec::new(), MonomialIdeal::default());
    let (mut old, mut new, mut vectors) =
        (vec![Monomial::one()], vec![Monomial::one()], vec![vec![field.one()]]);
    let shortfall = |leads: &MonomialIdeal| {
        HilbertSeries::of_monomials(leads.generators().to_vec(), variables.len()).first_difference(series)
    };
    let mut missing = shortfall(&leads);
    while let Some((next_gap, _)) = missing {
        let degree = trace.levels.len() as u64 + 1;
        options.report(Progress::degree(Stage::Learn, degree));
        let next: Vec<Monomial> =
            table.leads().next_standard(&old, &variables)?.into_iter().map(|entry| entry.0).collect();
        if next.len() > MAX_DIMENSION || next_gap > MAX_DEGREE || !table.extend_to(degree)? {
            return Ok(Outcome::TooLarge);
        }
        let mut monomials = leads.next_standard(&new, &variables)?;
        monomials.sort_unstable_by(|a, b| order.cmp(&a.0, &b.0));
        let candidate = |(monomial, parent): &(Monomial, usize)| Candidate {
            variable: monomial.variables().next_back().unwrap_or(0),
            parent: *parent,
        };
        let candidates: Vec<Candidate> = monomials.iter().map(candidate).collect();
        let operators = Operators::new(table, forms, &old, &next, &mut trace.constants)?;
        let (constants, dropped) = trace.constants.residues(field);

        // One equation for each old standard monomial, and one column for each candidate.
        let mut echelon = Echelon::new(field, candidates.len());
        let width = echelon.stride() * LANES;
        let mut equations = vec![Lanes::ZERO; next.len() * echelon.stride()];
        let entries: &mut [i32] = cast_slice_mut(&mut equations);
        operators.apply(field, &constants, &vectors, &candidates, |column, vector| {
            vector.enumerate().for_each(|(row, value)| entries[row * width + column] = value.0[0]);
        });
        if dropped != 0 || echelon.extend(equations).len() < next.len() {
            return Ok(Outcome::Unlucky);
        }

        let mut rows: Vec<usize> = (0..next.len()).collect();
        rows.sort_unstable_by_key(|&row| echelon.pivots()[row]);
        let columns: Vec<usize> = rows.iter().map(|&row| echelon.pivots()[row]).collect();
        let mut level = Level::new(
            operators,
            columns.iter().map(|&column| candidates[column]).collect(),
            &rows,
            skeleton.len(),
        );
        let first = skeleton.monomials.len();
        for column in (0..candidates.len()).filter(|column| columns.binary_search(column).is_err()) {
            let below = columns.partition_point(|&standard| standard < column);
            let entry = |standard: usize| echelon.row(rows[standard])[column];
            let support: Vec<u32> =
                (0..below).filter(|&standard| entry(standard) != 0).map(|s| s as u32).collect();
            let terms = support.iter().rev().map(|&standard| columns[standard as usize]);
            skeleton
                .elements
                .push([column].into_iter().chain(terms).map(|column| (first + column) as u32).collect());
            tails.push(support.iter().rev().map(|&standard| -entry(standard as usize)).collect());
            level.push_lead(candidates[column], below, support);
            leads.push(monomials[column].0.clone());
        }
        if candidates.len() > next.len() {
            missing = shortfall(&leads);
        }
        vectors = level.standard_vectors(field, &constants, &vectors, next.len());
        (old, new) = (next, columns.iter().map(|&column| monomials[column].0.clone()).collect());
        skeleton.monomials.extend(monomials.into_iter().map(|entry| entry.0));
        trace.levels.push(level);
    }
    Ok(Outcome::Done(Learned { skeleton, tails, trace: Box::new(trace) }))
}
