//! The kernel of a graded map from a polynomial ring to a quotient ring, or to a tensor product of such.

mod binomial;
mod candidates;
mod graph;
mod grid;
mod map;
mod members;
mod orbit;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use self::map::GradedMap;
use self::search::{Outcome, Search};
use super::Ideal;
use crate::Result;
use crate::poly::RawPoly;

/// The products of words that interpolation gets before elimination is tried, and the factor by which that grows.
const FIRST_BUDGET: f64 = 3e8;
const GROWTH: f64 = 16.0;

/// Elimination gets one unit of its work for so many of those products.
const PRODUCTS_PER_WORK: f64 = 1000.0;

impl GradedMap<'_> {
    /// The kernel, or the ideal of its elements up to the degree `top`. There are at most two factors.
    pub(crate) fn kernel(&self, top: Option<u64>) -> Result<Ideal> {
        for factor in &self.factors {
            if factor.is_unit()? {
                return Ok(self.by_basis(vec![RawPoly::one()]));
            }
        }
        if let Some(kernel) = self.by_interpolation(top, &|work| self.is_eliminated_within(top, work))? {
            return Ok(kernel);
        }
        let elements = self.by_elimination(top)?;
        if top.is_some() { self.by_generators(elements).by_its_basis() } else { Ok(self.by_basis(elements)) }
    }

    /// The same for any number of factors, unless interpolation fails, or `is_cheap` says that another method needs no
    /// more than some work of F4.
    ///
    /// Interpolation climbs through every degree and F4 does not, so either can win by far. Both are measured in work and
    /// not in time, so that all ranks decide alike.
    pub(crate) fn by_interpolation(
        &self,
        top: Option<u64>,
        is_cheap: &dyn Fn(u64) -> Result<bool>,
    ) -> Result<Option<Ideal>> {
        let Some(mut search) = Search::new(self, top)? else { return Ok(None) };
        let mut budget = FIRST_BUDGET;
        loop {
            match search.advance(budget)? {
                Outcome::Found(kernel) => return Ok(Some(kernel)),
                Outcome::Paused if !is_cheap((budget / PRODUCTS_PER_WORK) as u64)? => budget *= GROWTH,
                _ => return Ok(None),
            }
        }
    }
}
