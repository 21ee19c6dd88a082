//! From residues to Q: Chinese remaindering and rational reconstruction.

mod crt;
mod digits;
mod gauge;
mod lattice;
mod reconstruct;

pub(crate) use crt::{Crt, Multiplier, alive_bits};
pub(crate) use gauge::Gauge;
pub(crate) use lattice::DenominatorSearch;
pub(crate) use reconstruct::{clear_denominators, small_denominator};
