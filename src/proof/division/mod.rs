//! The proof of a whole basis by exact division.

mod criterion;
mod sample;

pub(super) use criterion::{all_vanish, dividends};
pub(crate) use criterion::{is_basis_by_division, suits_division};
pub(super) use sample::{Findings, Sample};
