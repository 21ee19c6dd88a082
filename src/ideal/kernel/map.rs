//! A graded map, and the ideals of its target.

use crate::poly::{Monomial, RawPoly, Ring};
use crate::{Ideal, Result};

/// The map that sends each variable of `target` to the sum of the copies of its form, one in each factor.
///
/// With one factor its kernel is the ideal of an image. With the variables as forms, it is that of a join.
pub(crate) struct GradedMap<'a> {
    /// Homogeneous ideals of one ring, under the same options. Where there are several, the forms are the variables.
    pub(crate) factors: Vec<&'a Ideal>,
    /// Of one positive degree, and not all zero. They are not normalised.
    pub(crate) forms: &'a [RawPoly],
    pub(crate) target: &'a Ring,
}

impl GradedMap<'_> {
    pub(super) fn first(&self) -> &Ideal {
        self.factors[0]
    }

    /// The degree of the forms.
    pub(super) fn step(&self) -> u64 {
        self.forms.iter().map(RawPoly::degree).max().unwrap_or(1)
    }

    pub(super) fn by_generators(&self, generators: Vec<RawPoly>) -> Ideal {
        self.resting(self.first().derive(self.target, generators))
    }

    pub(super) fn by_basis(&self, basis: Vec<RawPoly>) -> Ideal {
        self.resting(self.first().derive_basis(self.target, basis))
    }

    fn resting(&self, ideal: Ideal) -> Ideal {
        self.factors.iter().fold(ideal, |ideal, factor| ideal.resting_on(factor))
    }
}

/// The dimension of R/I in one degree, unless that of R is past a word.
pub(super) fn quotient_dimension(ideal: &Ideal, degree: u64) -> Result<Option<u64>> {
    let count = ideal.ring.len();
    Ok(ideal
        .hilbert_series()?
        .forms_in_ideal(degree, count)
        .map(|inside| Monomial::count(count as u64, degree) - inside))
}
