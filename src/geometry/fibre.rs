//! The fibres of a projection.

use num_bigint::BigUint;

use super::matrix::Rows;
use super::{Point, Projection};
use crate::poly::LinearMap;
use crate::{Error, Ideal, Result};

/// Both sides of the formula e0(R/(I + qR)) = (k0 + 1)·e0(S/(K_0 + q)), for an ideal q of the target ring S.
///
/// It holds for the ideal of a point, and more generally under the conditions of Kurmann's Theorem 3.4.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Multiplicities {
    /// e0(R/(I + qR)).
    pub length: BigUint,
    /// e0(S/(K_0 + q)).
    pub base_multiplicity: BigUint,
    /// The last k with K_k inside K_0 + q, or `None` if all are.
    pub k0: Option<u32>,
}

impl Ideal {
    /// The length of the scheme's intersection with the span of the centres and one more point.
    ///
    /// It is an error if that intersection is not finite.
    pub fn fibre_length(&self, centres: &[Point], through: &Point) -> Result<BigUint> {
        self.require_homogeneous()?;
        Projection::new(self.ring(), centres)?;
        let mut span = Rows::new(self.field());
        for point in centres.iter().chain([through]) {
            if !span.push(point.in_ring(self.ring(), "the point of the fibre")?) {
                return Err(Error::Input(
                    "the point of the fibre is dependent on the centres, so it has no image".into(),
                ));
            }
        }
        let along =
            |variable: usize| span.rows.iter().map(|(_, row)| row[variable].clone()).enumerate().collect();
        let restriction = LinearMap::new((0..self.ring().len()).map(along).collect());
        let generators = self.substitute(&restriction, self.polys())?;
        let fibre = self.derive(&self.ring().with_length(span.rows.len()), generators);
        let series = fibre.hilbert_series()?;
        match series.dimension() {
            ..=0 => Ok(series.degree()),
            dimension => Err(Error::Input(format!(
                "the fibre has no length: it has dimension {dimension} and degree {}",
                series.degree()
            ))),
        }
    }

    /// The multiplicities over a homogeneous ideal `base` of [`Projection::target`].
    pub fn fibre_multiplicities(&self, centres: &[Point], base: &Self) -> Result<Multiplicities> {
        let fibre = self.sum(&Projection::new(self.ring(), centres)?.pull_back(base)?)?;
        let chain = self.partial_elimination_ideals(centres)?.ideals;
        let image = chain[0].sum(base)?;
        let mut k0 = None;
        for (k, ideal) in (0..).zip(&chain[1..]) {
            if !image.contains_ideal(ideal)? {
                k0 = Some(k);
                break;
            }
        }
        let base_multiplicity = image.hilbert_series()?.multiplicity();
        Ok(Multiplicities { length: fibre.hilbert_series()?.multiplicity(), base_multiplicity, k0 })
    }
}
