//! Ideals as answers have them.

use crate::{Ideal, Result};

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
