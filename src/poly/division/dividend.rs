//! What is divided.

use crate::poly::{Monomial, RawPoly};

#[derive(Clone, Copy)]
pub(crate) enum Dividend<'a> {
    /// A polynomial, whose terms may be in any order.
    Whole(&'a RawPoly),
    /// One of the divisors, whose leading term stays.
    Tail(usize),
    /// Another polynomial, whose leading term stays.
    Rest(&'a RawPoly),
    /// The S-polynomial of two divisors, with their leading terms cancelled at this monomial.
    Pair(usize, usize, &'a Monomial),
}
