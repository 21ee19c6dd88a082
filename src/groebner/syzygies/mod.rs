//! Syzygies modulo one prime: the Koszul homology of R/I, and the pairs that make a basis element redundant.

mod circuit;
mod coefficients;
mod koszul;
mod matching;
mod multiples;
mod rank;
mod redundancy;
mod strand;

pub(crate) use circuit::{Circuit, Evaluator, ZERO_BATCH};
pub(crate) use coefficients::Coefficients;
pub(crate) use koszul::{Koszul, sign};
pub(crate) use matching::{Cell, Counts, MOST_VARIABLES, Matching};
pub(crate) use rank::{Minor, ROWS, Rank, as_rows};
pub(crate) use redundancy::Redundancy;
pub(crate) use strand::{Level, Strand};
