//! Grassmannians in their Plücker embedding.

use rustc_hash::FxHashMap;

use super::subsets::{complement, sign, subsets};
use super::{MAX_TERMS, check_size, monomial_count, polynomial, product, require, ring};
use crate::poly::RawPoly;
use crate::{Result, Ring};

/// The subspaces of dimension `k` in a vector space of dimension `n`. The variables are the minors of a `k` by `n`
/// matrix, by their columns in lexicographic order.
///
/// There is one straightening relation for each product of two that is no standard tableau, so they are minimal generators.
pub(crate) fn grassmannian(k: usize, n: usize) -> Result<(Ring, Vec<RawPoly>)> {
    require(0 < k && k < n, "a Grassmannian of K-spaces in N-space needs 0 < K < N")?;
    let ring = ring(monomial_count(k, n - k))?;
    // The complements satisfy the same relations, which are shorter to write for small subsets.
    let small = |subset: Vec<usize>| if 2 * k > n { complement(&subset, n) } else { subset };
    let brackets = Vec::from_iter(subsets(n, k).map(small));
    let variables: FxHashMap<&[usize], usize> = brackets.iter().map(Vec::as_slice).zip(0..).collect();
    let (mut relations, mut terms) = (Vec::new(), 0);
    for (at, first) in brackets.iter().enumerate() {
        for second in &brackets[at + 1..] {
            let (a, b) = (first.min(second), first.max(second));
            if let Some(violation) = a.iter().zip(b).position(|(a, b)| a > b) {
                let relation = straightening(a, b, violation, &variables)?;
                terms += relation.len();
                check_size(terms, MAX_TERMS, "terms")?;
                relations.push(relation);
            }
        }
    }
    Ok((ring, relations))
}

/// The alternating sum over the entries of `b` up to `at` and those of `a` from there. They are one more than a minor has
/// columns, so it vanishes.
fn straightening(
    a: &[usize],
    b: &[usize],
    at: usize,
    variables: &FxHashMap<&[usize], usize>,
) -> Result<RawPoly> {
    let shuffled = [&b[..=at], &a[at..]].concat();
    let term = |chosen: Vec<usize>| {
        let rest = complement(&chosen, shuffled.len());
        let entries = |places: &[usize]| Vec::from_iter(places.iter().map(|&place| shuffled[place]));
        let mut pair = [[&a[..at], &entries(&rest)].concat(), [&entries(&chosen), &b[at + 1..]].concat()];
        let coefficient = sign(&[chosen, rest].concat()) * sign(&pair[0]) * sign(&pair[1]);
        pair.iter_mut().for_each(|bracket| bracket.sort_unstable());
        (coefficient != 0)
            .then(|| Ok((product(pair.iter().map(|bracket| variables[&bracket[..]]))?, coefficient)))
    };
    polynomial(subsets(shuffled.len(), at + 1).filter_map(term))
}
