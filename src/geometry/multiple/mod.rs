//! Where the fibres of a projection are long.
//!
//! If the centre misses the scheme, R/I is a finite module over the target ring, and a fibre's length is the dimension
//! of that module at the point.

mod minimal;
mod presentation;
mod ranks;
#[cfg(test)]
mod tests;

#[cfg(test)]
pub(super) use self::ranks::determinants;
use std::ops::RangeInclusive;

use self::ranks::Ranks;
use super::{Point, Projection};
use crate::{Error, Ideal, Result};

/// The points whose fibre under a projection has length at least k.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MultipleLocus {
    /// The least length of the fibres.
    pub k: u32,
    /// The radical ideal of those points, in [`Projection::target`].
    pub ideal: Ideal,
}

impl Ideal {
    /// The multiple loci of the projection from the span of some points, for k = 1, 2, ... while they are not empty.
    ///
    /// The ideal is homogeneous, and the span misses its scheme.
    ///
    /// ```
    /// // A plane projection of the rational normal quartic has three nodes.
    /// let quartic = conelift::Ideal::parse("a,b,c,d,e\n0\na*c-b^2, a*d-b*c, a*e-b*d, b*d-c^2, b*e-c*d, c*e-d^2")?;
    /// let loci = quartic.multiple_loci(&["1,2,0,5,1".parse()?, "3,0,1,1,7".parse()?])?;
    /// assert_eq!(loci.len(), 2);
    /// assert_eq!(loci[1].ideal.hilbert_series()?.degree(), 3u32.into());
    /// # Ok::<(), conelift::Error>(())
    /// ```
    pub fn multiple_loci(&self, centres: &[Point]) -> Result<Vec<MultipleLocus>> {
        self.consistently(|ideal| ideal.multiple_loci_in(centres, 1..=u32::MAX))
    }

    /// The multiple locus for one k from 1 on, or `None` if it is empty.
    pub fn multiple_locus(&self, centres: &[Point], k: u32) -> Result<Option<MultipleLocus>> {
        if k == 0 {
            return Err(Error::Input("k is the least length of a fibre, so it is at least 1".into()));
        }
        Ok(self.consistently(|ideal| ideal.multiple_loci_in(centres, k..=k))?.pop())
    }

    fn multiple_loci_in(&self, centres: &[Point], wanted: RangeInclusive<u32>) -> Result<Vec<MultipleLocus>> {
        let projection = Projection::new(self.ring(), centres)?;
        self.require_homogeneous()?;
        if self.is_unit()? {
            return Ok(Vec::new());
        }
        if let [centre] = centres {
            let length = self.chain_length(centre)?.ok_or_else(|| meeting("the centre"))?;
            let chain = self.chain_until_empty(
                &projection,
                *wanted.start()..=length.min((*wanted.end()).into()) as u32,
            )?;
            return self.radicals(wanted, &mut |k| Ok(chain.get(k as usize - 1).cloned()), true);
        }
        let relations = self.presentation(&projection)?.ok_or_else(|| meeting("the span of the centres"))?;
        let matrix = relations.minimal(self.runner())?;
        let (generators, target) = (matrix.height(), self.derive(projection.target(), Vec::new()));
        // With no more relations than generators the image is a determinant, or everything.
        let whole = (matrix.width() <= generators).then(|| matrix.clone());
        // The generator 1 is part of a basis of every fibre.
        let mut ranks = Ranks::new(&target, presentation::without_first_row(matrix));
        let is_elimination = whole.is_none();
        let mut locus = |k: u32| match (k, &whole) {
            (1, None) => self.project(centres).map(Some),
            (1, Some(whole)) => Ranks::new(&target, whole.clone()).below(generators),
            _ => ranks.below((generators + 1).saturating_sub(k as usize)),
        };
        self.radicals(wanted, &mut locus, is_elimination)
    }

    /// The loci, from an ideal for each that has its zeros, or `None` if it has none. With `is_elimination`, the first
    /// is the intersection of this ideal with the target ring.
    fn radicals(
        &self,
        wanted: RangeInclusive<u32>,
        locus: &mut dyn FnMut(u32) -> Result<Option<Self>>,
        is_elimination: bool,
    ) -> Result<Vec<MultipleLocus>> {
        let mut loci = Vec::new();
        for k in wanted {
            let Some(ideal) = locus(k)? else { break };
            if ideal.hilbert_series()?.dimension() < 0 {
                break;
            }
            let is_radical = k == 1 && is_elimination && self.is_plainly_radical()?;
            let radical = if is_radical { ideal } else { ideal.radical()? };
            loci.push(MultipleLocus { k, ideal: radical.by_its_basis()? });
        }
        Ok(loci)
    }
}

fn meeting(centre: &str) -> Error {
    Error::Input(format!("{centre} meets the scheme, so the projection is not defined on all of it"))
}
