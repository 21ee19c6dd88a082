//! Partial elimination ideals, secant cones and Gröbner bases over Q, with proof.

mod arith;
mod error;
mod format;
mod poly;

pub use error::{Error, Result};
pub use poly::{Order, Ring};
