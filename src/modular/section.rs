//! A general linear section modulo one prime, which has the Betti numbers of an ideal in as few variables as any can.

use dashu_ratio::RBig;

use super::whole::basis;
use crate::groebner::System;
use crate::poly::{Field, HilbertSeries, LinearMap, Monomial, RawPoly, TermOrder};
use crate::{Options, Result};

/// A basis, and the number of its variables.
pub(super) type Section = (Vec<RawPoly>, usize);

/// The section by the longest regular sequence of random linear forms, unless there is none, or it has more than `most_terms`
/// monomials of degree `top`.
///
/// `series` is that of the generators modulo the prime. The forms are regular exactly if the section has its numerator.
pub(super) fn regular_section(
    generators: &[RawPoly],
    series: &HilbertSeries,
    (top, most_terms): (u64, u64),
    prime: u32,
    options: &Options,
) -> Result<Option<Section>> {
    let (field, order, mut rng) = (Field::Prime(prime), TermOrder::GREVLEX, fastrand::Rng::with_seed(0));
    let all = series.codimension() + (series.dimension() + 1) as usize;
    let affordable = |&variables: &usize| Monomial::count(variables as u64, top) <= most_terms;
    for variables in (series.codimension()..all).take_while(affordable) {
        let image = |variable: usize| match variable {
            kept if kept < variables => vec![(kept, RBig::ONE)],
            _ => (0..variables).map(|kept| (kept, rng.u32(..prime.min(1 << 16)).into())).collect(),
        };
        let mut forms =
            LinearMap::new((0..all).map(image).collect()).apply(generators, order, field, &options.runner)?;
        forms.retain(|form| !form.is_zero());
        let section =
            basis(System { generators: &forms, variables, order, series: None }, None, field, options)?;
        let leads = section.iter().map(|poly| poly.lead().clone()).collect();
        if HilbertSeries::of_monomials(leads, variables, &options.runner)? == series.cut(all - variables) {
            return Ok(Some((section, variables)));
        }
    }
    Ok(None)
}
