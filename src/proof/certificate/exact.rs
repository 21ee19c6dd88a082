//! A certificate's identities in plain exact arithmetic: the twin of the proof by primes and bounds.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use num_integer::Integer;
use rayon::prelude::*;

use super::identities::{Identities, Row, Target};
use crate::Result;
use crate::poly::content;
use crate::proof::Claim;
use crate::watch::Watch;

/// Numerators by column, as far as they can be nonzero.
struct Tail {
    numerators: Vec<IBig>,
    denominator: UBig,
}

pub(super) fn holds(claim: Claim, identities: &Identities, watch: &dyn Watch) -> Result<bool> {
    let mut tails: Vec<Tail> = Vec::new();
    for node in &identities.nodes {
        watch.poll()?;
        let Tail { mut numerators, denominator } = evaluate(claim, identities, &tails, &node.row);
        let divisor = content([denominator.as_ibig()].into_iter().chain(&numerators));
        numerators.par_iter_mut().for_each(|numerator| *numerator /= &divisor);
        tails.push(Tail { numerators, denominator: denominator / divisor });
    }
    let vanishes = |(_, row): &(u64, Row)| {
        watch.poll().map(|()| evaluate(claim, identities, &tails, row).numerators.iter().all(IBig::is_zero))
    };
    identities
        .checks
        .par_iter()
        .map(vanishes)
        .find_any(|outcome| !matches!(outcome, Ok(true)))
        .unwrap_or(Ok(true))
}

/// The row with each node replaced by minus its tail.
fn evaluate(claim: Claim, identities: &Identities, tails: &[Tail], row: &Row) -> Tail {
    let (terms, denominator): (Vec<(&IBig, Target)>, UBig) = match row {
        Row::Lead(element, targets) => {
            let poly = &claim.basis[*element];
            (
                poly.coefficients().skip(1).zip(targets.iter().copied()).collect(),
                poly.lead_coefficient().unsigned_abs(),
            )
        }
        Row::Generator(index, targets) => {
            (claim.generators[*index].coefficients().zip(targets.iter().copied()).collect(), UBig::ONE)
        }
        Row::Shift(shift) | Row::Pair(shift, _) => {
            let parent = &tails[shift.parent as usize];
            let mut terms: Vec<_> = identities
                .shifted(*shift)
                .map(|(column, to)| (&parent.numerators[column as usize], to))
                .collect();
            if let Row::Pair(_, node) = row {
                terms.push((parent.denominator.as_ibig(), Target::Node(*node)));
            }
            (terms, parent.denominator.clone())
        }
    };
    let (mut columns, mut nodes) = (Vec::new(), Vec::new());
    for (coefficient, target) in terms {
        match target {
            Target::Column(column) => columns.push((coefficient, column as usize)),
            Target::Node(node) => nodes.push((coefficient, &tails[node as usize])),
        }
    }
    let common = nodes.iter().fold(UBig::ONE, |common, node| common.lcm(&node.1.denominator));
    let nodes: Vec<(IBig, &[IBig])> = nodes
        .into_iter()
        .map(|(c, tail)| (-c * (&common / &tail.denominator), &tail.numerators[..]))
        .collect();
    let width =
        nodes.iter().map(|node| node.1.len()).chain(columns.iter().map(|term| term.1 + 1)).max().unwrap_or(0);
    let sum = |column: usize| {
        nodes.iter().filter_map(|(scalar, tail)| Some(scalar * tail.get(column)?)).sum::<IBig>()
    };
    let mut numerators: Vec<IBig> = (0..width).into_par_iter().with_min_len(32).map(sum).collect();
    columns.into_iter().for_each(|(coefficient, column)| numerators[column] += coefficient * &common);
    Tail { numerators, denominator: denominator * common }
}
