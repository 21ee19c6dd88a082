//! The input of a Gröbner basis computation.

use crate::poly::{HilbertSeries, RawPoly, TermOrder};
use crate::run::Subject;

/// Homogeneous generators whose basis is wanted.
#[derive(Clone, Copy)]
pub(crate) struct System<'a> {
    /// Nonzero, with their terms in `order`.
    pub(crate) generators: &'a [RawPoly],
    pub(crate) variables: usize,
    pub(crate) order: &'a TermOrder,
    /// The Hilbert series of the ideal, if it is known.
    pub(crate) series: Option<&'a HilbertSeries>,
}

impl System<'_> {
    pub(crate) fn describe(self, subject: &mut Subject) -> &mut Subject {
        subject.forms(self.generators).add(&self.variables).list(self.order.starts());
        subject.add(&self.series.map(|series| series.terms().to_vec()))
    }
}
