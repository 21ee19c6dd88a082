//! What a proof of a whole basis is about.

use std::cmp::Ordering;

use crate::poly::{Monomial, Poly, TermOrder};

/// A claim that `basis` is a Gröbner basis of an ideal that contains `generators`.
#[derive(Clone, Copy)]
pub(crate) struct Claim<'a> {
    /// Normalised and interreduced, with their terms in `order`.
    pub(crate) basis: &'a [Poly],
    pub(crate) generators: &'a [Poly],
    pub(crate) variables: usize,
    pub(crate) order: &'a TermOrder,
}

impl Claim<'_> {
    /// The order of a certificate's columns: by degree, and then by the term order.
    pub(super) fn cmp_columns(self, a: &Monomial, b: &Monomial) -> Ordering {
        a.degree().cmp(&b.degree()).then_with(|| self.order.cmp(a, b))
    }
}
