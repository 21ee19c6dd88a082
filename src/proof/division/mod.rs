//! The proof of a whole basis by exact division.

mod criterion;

pub(crate) use criterion::{is_basis_by_division, suits_division};
