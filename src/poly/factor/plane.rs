//! The factors of a polynomial in x and s over a finite field, from those at s = 0.
//!
//! For a factor g of f, f·g'/g has at most the degree of f in s. It is the sum of f·h'/h over the factors h of g as a power
//! series, so the higher coefficients of those give linear equations for the vector that marks them. With enough of these,
//! all solutions are combinations of such vectors (Belabas, van Hoeij, Klüners and Steel).

use std::collections::BTreeMap;

use super::series::Series;
use super::span::Span;
use crate::poly::Galois;
use crate::watch::Watch;
use crate::{Error, Result};

/// An irreducible factor.
pub(super) struct PlaneFactor {
    /// The indices of its factors at s = 0.
    pub(super) local: Vec<usize>,
    /// Its multiple that has the leading coefficient of the whole.
    pub(super) poly: Series,
}

/// Takes a polynomial that keeps its degree in x and is squarefree at s = 0, with its monic irreducible factors there.
pub(super) fn factors(
    poly: &Series,
    local: &[Vec<u32>],
    field: &Galois,
    watch: &dyn Watch,
) -> Result<Vec<PlaneFactor>> {
    let (length, lead, mut spare) = (poly.0.len(), poly.lead(), 2);
    let times = |a: &Series, b: &Series, precision: usize| a.times(b, precision, field, watch);
    'precision: loop {
        let precision = length + spare;
        spare *= 4;
        let (mut lifted, mut rest) = (Vec::new(), poly.monic(precision, field));
        for start in local {
            let [factor, cofactor] = rest.split(start, field, watch)?.ok_or_else(Error::contradiction)?;
            lifted.push(factor);
            rest = cofactor;
        }
        let classes = classes(&lifted, &lead, length, field, watch)?;
        let product = |members: &mut dyn Iterator<Item = usize>| {
            let mut members = members;
            Iterator::try_fold(&mut members, lead.clone(), |all, at| times(&all, &lifted[at], length))
        };
        let (whole, mut factors) = (times(&lead, poly, 2 * length)?, Vec::new());
        for class in classes {
            let own = product(&mut class.iter().copied())?;
            let others = product(&mut (0..local.len()).filter(|at| !class.contains(at)))?;
            if times(&own, &others, 2 * length)?.0 != whole.0 {
                continue 'precision;
            }
            factors.push(PlaneFactor { local: class, poly: own });
        }
        return Ok(factors);
    }
}

/// A partition of the factors as series, such that each polynomial factor is a union of classes.
fn classes(
    lifted: &[Series],
    lead: &Series,
    length: usize,
    field: &Galois,
    watch: &dyn Watch,
) -> Result<Vec<Vec<usize>>> {
    let (count, precision) = (lifted.len(), lifted[0].0.len());
    let degree: usize = lifted.iter().map(|factor| factor.0[0].len() - 1).sum();
    let times = |a: &Series, b: &Series| a.times(b, precision, field, watch);
    let mut later = vec![lead.clone()];
    for factor in lifted[1..].iter().rev() {
        later.push(times(&later[later.len() - 1], factor)?);
    }
    let (mut earlier, mut span) = (Series(vec![vec![1]]), Span::new(field, (precision - length) * degree));
    let mut solutions = Vec::new();
    for (at, (factor, later)) in lifted.iter().zip(later.iter().rev()).enumerate() {
        let derivative = Series(factor.0.iter().map(|c| field.derivative(c)).collect());
        let mut summand = times(&times(&earlier, &derivative)?, later)?.0.split_off(length);
        summand.iter_mut().for_each(|c| c.resize(degree, 0));
        summand.push((0..count).map(|other| u32::from(other == at)).collect());
        solutions.extend(span.push(summand.concat()));
        earlier = times(&earlier, factor)?;
    }
    let mut classes = BTreeMap::<Vec<u32>, Vec<usize>>::new();
    (0..count)
        .for_each(|at| classes.entry(solutions.iter().map(|row| row[at]).collect()).or_default().push(at));
    Ok(classes.into_values().collect())
}
