//! Partial elimination ideals, secant cones and Gröbner bases over Q, with proof.

mod arith;
mod cli;
mod error;
mod format;
mod geometry;
mod groebner;
mod ideal;
mod modular;
mod options;
mod poly;
mod progress;
mod proof;

pub use arith::Simd;
#[doc(hidden)]
pub use cli::run_command_line;
pub use error::{Error, Result};
pub use geometry::{Chain, Multiplicities, Point, Projection, Secant, Shape};
pub use ideal::{Ideal, Polynomial, Saturation};
pub use options::Options;
pub use poly::{HilbertSeries, Order, Ring};
pub use progress::{Progress, Stage};
