//! A certificate's identities in plain exact arithmetic: the twin of the proof by primes and bounds.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use super::Claim;
use super::border::{Border, Row, Target};
use crate::arith::lcm;
use crate::poly::content;

/// Numerators by column, as far as they can be nonzero.
struct Tail {
    numerators: Vec<IBig>,
    denominator: UBig,
}

pub(super) fn holds(claim: Claim, border: &Border) -> bool {
    let mut tails: Vec<Tail> = Vec::new();
    for node in &border.nodes {
        let Tail { mut numerators, denominator } = evaluate(claim, border, &tails, &node.row);
        let divisor = content([denominator.as_ibig()].into_iter().chain(&numerators));
        numerators.par_iter_mut().for_each(|numerator| *numerator /= &divisor);
        tails.push(Tail { numerators, denominator: denominator / divisor });
    }
    border
        .checks
        .par_iter()
        .all(|(_, row)| evaluate(claim, border, &tails, row).numerators.iter().all(IBig::is_zero))
}

/// The row with each node replaced by minus its tail.
fn evaluate(claim: Claim, border: &Border, tails: &[Tail], row: &Row) -> Tail {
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
            let mut terms: Vec<_> = border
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
    let common = nodes.iter().fold(UBig::ONE, |common, node| lcm(&common, &node.1.denominator));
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
