//! Between an ideal that is not homogeneous and its projective closure, in a ring with a new last variable.

use super::Ideal;
use crate::Result;
use crate::poly::{Poly, TermOrder};

impl Ideal {
    /// The projective closure. Its reduced grevlex basis is the homogenised one.
    pub(super) fn closure(&self) -> Result<Self> {
        let forms = self.basis()?.iter().map(|poly| self.form(poly)).collect::<Result<_>>()?;
        Ok(self.derive_basis(&self.ring.with_length(self.ring.len() + 1), forms))
    }

    /// The ideal of this ring whose closure is `closed`.
    pub(super) fn affine_part(&self, closed: &Self) -> Result<Self> {
        let basis = closed.basis()?.iter().map(|form| self.affine(form)).collect();
        Ok(self.derive_basis(&self.ring, basis).resting_on(closed))
    }

    /// A polynomial of this ring, homogenised.
    pub(super) fn form(&self, poly: &Poly) -> Result<Poly> {
        poly.homogenised(self.ring.len(), TermOrder::GREVLEX, self.field())
    }

    /// A form with the new variable set to 1, which keeps its terms in order.
    pub(super) fn affine(&self, form: &Poly) -> Poly {
        form.dehomogenised(self.ring.len())
    }
}
