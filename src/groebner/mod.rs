//! Gröbner bases of homogeneous ideals modulo one prime, and traces that repeat the computation modulo others. Beside
//! them, Buchberger's algorithm in exact arithmetic.

mod buchberger;
pub(crate) mod change;
pub(crate) mod dense;
pub(crate) mod f4;
mod learned;
#[cfg(test)]
pub(crate) mod plain;
pub(crate) mod points;
mod skeleton;
mod system;
pub(crate) mod syzygies;
#[cfg(test)]
mod tests;

pub(crate) use buchberger::Buchberger;
use learned::take_support;
pub(crate) use learned::{Learned, Replay, Replaying, Trace};
pub(crate) use skeleton::Skeleton;
pub(crate) use system::System;
