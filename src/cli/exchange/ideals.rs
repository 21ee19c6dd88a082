//! Ideals as answers have them.

use crate::{Ideal, Point, Projection, Result};

/// Whether all generators are homogeneous.
pub fn is_homogeneous(ideal: &Ideal) -> bool {
    ideal.is_homogeneous()
}

/// The same ideal with its reduced grevlex basis as its generators.
pub fn by_basis(ideal: &Ideal) -> Result<Ideal> {
    let basis = ideal.basis()?;
    let is_so = std::ptr::eq(ideal.polys(), basis.as_slice());
    Ok(if is_so { ideal.clone() } else { ideal.derive_basis(ideal.ring(), basis.to_vec()) })
}

/// The image under a projection or, if `ambient`, the cone over it, by the generators that `project --minimal` gives.
pub fn minimal_image(ideal: &Ideal, centres: &[Point], ambient: bool) -> Result<Ideal> {
    let projection = Projection::new(ideal.ring(), centres)?;
    let (ring, (part, series)) = if ambient {
        let cone = projection.pull_back(&ideal.project(centres)?)?;
        (ideal.ring(), (cone.polys().to_vec(), cone.hilbert_series()?.clone()))
    } else {
        (projection.target(), ideal.project_to_generators(centres)?)
    };
    let minimal = ideal.minimal_among(&part, &series, projection.target().len(), None)?;
    Ok(ideal.derive_with_series(ring, minimal, series))
}
