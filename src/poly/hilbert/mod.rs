//! Hilbert series of monomial ideals.

mod numerator;
mod series;

pub use series::HilbertSeries;
