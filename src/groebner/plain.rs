//! Buchberger's algorithm in exact arithmetic: the plain twin of the whole engine.

use crate::poly::{Dividend, Field, RawPoly, SparseDivisors, TermOrder};
use crate::watch::Unwatched;

/// The reduced basis of any polynomials, homogeneous or not.
pub(crate) fn buchberger(generators: &[RawPoly], order: &TermOrder, field: Field) -> Vec<RawPoly> {
    let mut basis: Vec<RawPoly> = Vec::new();
    let mut queue: Vec<RawPoly> = generators.to_vec();
    while let Some(least) = (0..queue.len()).min_by_key(|&i| queue[i].degree()) {
        let remainder = SparseDivisors::new(&basis, order, field, &Unwatched)
            .divide(Dividend::Whole(&queue.swap_remove(least)), false)
            .unwrap();
        if remainder.is_zero() {
            continue;
        }
        let new = remainder.normalised(field);
        for old in basis.iter().filter(|old| old.lead().colon(new.lead()) != *old.lead()) {
            let multiple = |a: &RawPoly, b: &RawPoly| {
                let term =
                    RawPoly::from_sorted(vec![(b.lead().colon(a.lead()), b.lead_coefficient().clone())]);
                a.mul(&term, field).unwrap()
            };
            queue.push(multiple(old, &new).sub(&multiple(&new, old), field));
        }
        basis.push(new);
    }
    basis.sort_by(|a, b| order.cmp(a.lead(), b.lead()));
    let mut reduced: Vec<RawPoly> = Vec::new();
    for poly in &basis {
        if !reduced.iter().any(|own| own.lead().divides(poly.lead())) {
            let rest =
                SparseDivisors::new(&reduced, order, field, &Unwatched).divide(Dividend::Whole(poly), false);
            reduced.push(rest.unwrap().normalised(field));
        }
    }
    reduced
}
