//! What a proof of a whole basis is about.

use std::cmp::Ordering;

use crate::Result;
use crate::poly::{Critical, CriticalPairs, Monomial, RawPoly, TermOrder};
use crate::run::Subject;
use crate::watch::Watch;

/// A claim that `basis` is a Gröbner basis of an ideal that contains `generators`.
#[derive(Clone, Copy)]
pub(crate) struct Claim<'a> {
    /// Normalised and interreduced, with their terms in `order`.
    pub(crate) basis: &'a [RawPoly],
    pub(crate) generators: &'a [RawPoly],
    pub(crate) variables: usize,
    pub(crate) order: &'a TermOrder,
}

impl Claim<'_> {
    pub(super) fn describe(self, subject: &mut Subject) -> &mut Subject {
        subject.forms(self.basis).forms(self.generators).add(&self.variables).list(self.order.starts())
    }

    /// The S-pairs of Buchberger's criterion up to the degree `top`, by rising degree.
    pub(super) fn pairs(self, top: u64, watch: &dyn Watch) -> Result<Vec<Critical>> {
        let (mut pairs, mut all) = (CriticalPairs::default(), Vec::new());
        pairs.extend(self.basis.iter().map(|poly| poly.lead().clone()), watch)?;
        while let Some(degree) = pairs.next_degree().filter(|&degree| degree <= top) {
            all.extend(pairs.take(degree, self.order, watch)?);
        }
        Ok(all)
    }

    /// The order of a certificate's columns: by degree, and then by the term order.
    pub(super) fn cmp_columns(self, a: &Monomial, b: &Monomial) -> Ordering {
        a.degree().cmp(&b.degree()).then_with(|| self.order.cmp(a, b))
    }
}
