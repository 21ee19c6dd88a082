//! A graded change of coordinates and order (FGLM, degree by degree).
//!
//! Each monomial in the new variables has a vector in R/I, got from a smaller one by the multiplication table. Going
//! up through the new order, a vector that depends on the earlier ones gives an element of the new basis. The
//! matrices have the size of R/I in one degree, however many generators I has.

mod operator;
mod solution;
mod trace;

use self::operator::{Candidate, Constants, Operators};
use self::solution::{Known, Solution};
use self::trace::{ChangeTrace, Degree, Equations, Lead};
use super::{Learned, Skeleton};
use crate::arith::{LaneField, Lanes};
use crate::poly::{
    Field, HilbertSeries, LinearMap, Monomial, MonomialIdeal, NormalForms, RawPoly, TermOrder,
};
use crate::run::Runner;
use crate::watch::Watch;
use crate::{Progress, Result, Stage};

/// The highest degree that is tried. F4 jumps over the degrees in which nothing happens, and this method cannot.
const MAX_DEGREE: u64 = 400;

/// The work that a multiplication table gets in any case.
pub(crate) const TABLE_BUDGET: usize = 200_000;

/// The multiplication table of a grevlex basis, with work in proportion to that basis.
pub(crate) fn table<'a>(
    basis: &'a [RawPoly],
    variables: usize,
    field: Field,
    watch: &'a dyn Watch,
) -> NormalForms<'a> {
    NormalForms::new(basis, variables, field, TABLE_BUDGET + 200 * basis.len(), watch)
}

/// F4 begins with a dense matrix that has a row for each basis element, and the change of order has one with a row for
/// each standard monomial in every degree. With this budget it is tried for as long as its matrices are the cheaper.
pub(crate) fn budget(basis: &[RawPoly]) -> f64 {
    (2.0 * basis.len() as f64).powi(3)
}

pub(crate) enum Outcome {
    Done(Learned),
    /// The prime divides a denominator.
    Unlucky,
    /// R/I is too large for this method.
    TooLarge,
}

/// The reduced basis of the ideal in the variables that `forms` defines, modulo the prime of `field`.
///
/// It gives up once the cubes of the dimensions of R/I add up to `budget`.
pub(crate) fn learn(
    table: &mut NormalForms,
    series: &HilbertSeries,
    forms: &LinearMap,
    order: &TermOrder,
    mut budget: f64,
    field: &LaneField,
    runner: &Runner,
) -> Result<Outcome> {
    let variables: Vec<usize> = (0..forms.images().len()).collect();
    let mut trace =
        ChangeTrace { field: field.clone(), constants: Constants::default(), degrees: Vec::new() };
    let (mut skeleton, mut tails, mut leads) = (Skeleton::default(), Vec::new(), MonomialIdeal::default());
    // The old standard monomials of each degree, and the new ones of the last with their vectors.
    let mut standard = vec![vec![Monomial::one()]];
    let (mut new, mut vectors) = (vec![Monomial::one()], vec![vec![field.one().0[0]]]);
    let mut journal = runner.journal("change of order", |subject| {
        subject.list(table.basis()).add(forms.denominator()).list(forms.images());
        subject.list(order.starts()).add(&field.primes()[0]);
    });
    let shortfall = |leads: &MonomialIdeal| {
        HilbertSeries::of_monomials(leads.generators().to_vec(), variables.len(), runner)
            .map(|own| own.first_difference(series))
    };
    let mut missing = shortfall(&leads)?;
    while let Some((next_gap, _)) = missing {
        let degree = trace.degrees.len() as u64 + 1;
        runner.report(Progress::degree(Stage::Learn, degree))?;
        // The basis is not complete before `next_gap`, so all degrees up to there have to fit the budget.
        while (standard.len() as u64) <= next_gap.max(degree) {
            runner.poll()?;
            let next = table.leads().next_standard(&standard[standard.len() - 1], &variables)?;
            budget -= (next.len() as f64).powi(3);
            if budget < 0.0 || next_gap > MAX_DEGREE {
                return Ok(Outcome::TooLarge);
            }
            standard.push(next.into_iter().map(|entry| entry.0).collect());
        }
        if !table.extend_to(degree)? {
            return Ok(Outcome::TooLarge);
        }
        let (old, next) = (&standard[degree as usize - 1], &standard[degree as usize]);
        let mut monomials = leads.next_standard(&new, &variables)?;
        monomials.sort_unstable_by(|a, b| order.cmp(&a.0, &b.0));
        let candidate = |(monomial, parent): &(Monomial, usize)| Candidate {
            variable: monomial.variables().next_back().unwrap_or(0),
            parent: *parent,
        };
        let candidates: Vec<Candidate> = monomials.iter().map(candidate).collect();
        let operators = Operators::new(table, forms, old, next, &mut trace.constants, runner)?;
        let solve = || {
            let (constants, dropped) = trace.constants.residues(field);
            let parents = Vec::from_iter(
                vectors.iter().map(|own: &Vec<i32>| own.iter().copied().map(Lanes::splat).collect()),
            );
            let known =
                Known { operators: &operators, field, constants: &constants, parents: &parents, runner };
            if dropped.any() { Ok(None) } else { known.solve(&candidates, next.len()) }
        };
        let Some(Solution { columns, relations, is_sparse, vectors: own }) = journal.step(solve)? else {
            return Ok(Outcome::Unlucky);
        };
        let (first_element, first, mut new_leads) = (skeleton.len(), skeleton.monomials.len(), Vec::new());
        for (column, relation) in
            relations.into_iter().enumerate().filter(|entry| columns.binary_search(&entry.0).is_err())
        {
            let terms = relation.iter().rev().map(|term| columns[term.0 as usize]);
            skeleton
                .elements
                .push([column].into_iter().chain(terms).map(|column| (first + column) as u32).collect());
            tails.push(relation.iter().rev().map(|term| term.1).collect());
            new_leads.push(Lead {
                candidate: candidates[column],
                support: relation.iter().map(|term| term.0).collect(),
            });
            leads.push(monomials[column].0.clone());
        }
        if candidates.len() > next.len() {
            missing = shortfall(&leads)?;
        }
        let kept: Vec<Candidate> = columns.iter().map(|&column| candidates[column]).collect();
        vectors = own;
        trace.degrees.push(Degree {
            operators,
            standard: kept,
            learned: vectors.clone(),
            leads: new_leads,
            first_element,
            sparse: is_sparse,
            equations: Equations::default(),
        });
        new = columns.iter().map(|&column| monomials[column].0.clone()).collect();
        skeleton.monomials.extend(monomials.into_iter().map(|entry| entry.0));
    }
    Ok(Outcome::Done(Learned { skeleton, tails, trace: Box::new(trace) }))
}
