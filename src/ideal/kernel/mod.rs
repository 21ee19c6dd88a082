//! The kernel of a graded map from a polynomial ring to a quotient ring, or to a tensor product of such.

mod graph;
mod members;

use super::Ideal;
use crate::Result;
use crate::poly::{RawPoly, Ring};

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
    /// The kernel, or the ideal of its elements up to the degree `top`. There are at most two factors.
    pub(crate) fn kernel(&self, top: Option<u64>) -> Result<Ideal> {
        for factor in &self.factors {
            if factor.is_unit()? {
                return Ok(self.by_basis(vec![RawPoly::one()]));
            }
        }
        let elements = self.by_elimination(top)?;
        if top.is_some() { self.by_generators(elements).by_its_basis() } else { Ok(self.by_basis(elements)) }
    }

    fn first(&self) -> &Ideal {
        self.factors[0]
    }

    /// The degree of the forms.
    fn step(&self) -> u64 {
        self.forms.iter().map(RawPoly::degree).max().unwrap_or(1)
    }

    fn by_generators(&self, generators: Vec<RawPoly>) -> Ideal {
        self.resting(self.first().derive(self.target, generators))
    }

    fn by_basis(&self, basis: Vec<RawPoly>) -> Ideal {
        self.resting(self.first().derive_basis(self.target, basis))
    }

    fn resting(&self, ideal: Ideal) -> Ideal {
        self.factors.iter().fold(ideal, |ideal, factor| ideal.resting_on(factor))
    }
}
