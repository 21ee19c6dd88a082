//! The points of a component of dimension 0, as an answer has them.

use crate::{Component, ConjugatePoints, Point, Result};

/// A quadratic field goes by its name if the number under the root has at most this many bits.
const LONGEST_NAME: u64 = 128;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Points {
    Rational { point: Point, is_affine: bool },
    Conjugate { points: ConjugatePoints, is_affine: bool, characteristic: u32 },
}

impl Points {
    pub(super) fn of(component: &Component) -> Result<Option<Self>> {
        let (is_affine, characteristic) = (component.is_affine(), component.ideal.ring().characteristic());
        if let Some(point) = component.point()? {
            return Ok(Some(Self::Rational { point, is_affine }));
        }
        Ok(component.conjugate_points()?.map(|points| Self::Conjugate { points, is_affine, characteristic }))
    }

    /// As in `Q(sqrt 5)`.
    pub(crate) fn quadratic_field(&self) -> Option<String> {
        let Self::Conjugate { points, characteristic: 0, .. } = self else { return None };
        let [constant, _, _] = &points.minimal_polynomial[..] else { return None };
        (constant.bits() <= LONGEST_NAME).then(|| format!("Q(sqrt {})", -constant))
    }
}
