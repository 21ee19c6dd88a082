//! The input of a Gröbner basis computation.

use crate::poly::{HilbertSeries, RawPoly, TermOrder};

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
