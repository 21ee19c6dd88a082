//! Dense linear algebra on the SIMD kernels.

mod echelon;
mod solve;

pub(crate) use echelon::Echelon;
pub(crate) use solve::{Sweep, solve, solve_from};
