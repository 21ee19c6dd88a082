//! Hilbert series of monomial ideals.

mod numerator;
mod packed;
mod series;

pub use series::HilbertSeries;
