//! What one prime tells of an ideal over Q, long before it is lifted.

use crate::Result;
use crate::poly::{HilbertSeries, Monomial};
use crate::watch::Unwatched;

/// An ideal that is about to be lifted, as the learning prime shows it. Nothing of this is proved yet.
#[derive(Clone, Debug)]
pub struct Forecast {
    name: Option<String>,
    leads: Vec<Monomial>,
    variables: usize,
}

impl Forecast {
    pub(crate) fn new(name: Option<String>, leads: Vec<Monomial>, variables: usize) -> Self {
        Self { name, leads, variables }
    }

    /// What the ideal is, such as `K_1`. A basis that is only known as the one under work has no name.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Computes its Hilbert series, which gives the dimension and degree.
    pub fn hilbert_series(&self) -> Result<HilbertSeries> {
        HilbertSeries::of_monomials(self.leads.clone(), self.variables, &Unwatched)
    }
}
