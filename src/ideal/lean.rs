//! A homogeneous ideal whose basis may be divided among the ranks.

use std::sync::Arc;

use super::Ideal;
use crate::Result;
use crate::modular::{self, LeastSize};
use crate::poly::{HilbertSeries, RawPoly, Shear};
use crate::run::Slices;

#[derive(Clone, Debug)]
pub(crate) enum LeanIdeal {
    Whole(Ideal),
    /// The ideal of the leading monomials, and a long reduced basis. Its scheme is not empty, and is no hypersurface in a linear space.
    Sliced(Ideal, Slices),
}

impl Ideal {
    /// The same, of which this rank keeps only its part if it is long.
    pub(crate) fn lean(&self) -> Result<LeanIdeal> {
        let initial = self.initial_if_long(&Arc::clone(self.basis()?).into())?;
        Ok(match initial.filter(|_| self.runner().slices_cones()) {
            Some(initial) => LeanIdeal::Sliced(initial, Slices::cut(self.basis()?, self.runner())),
            None => LeanIdeal::Whole(self.clone()),
        })
    }

    /// The sum of this ideal over Q and that of the images of some forms.
    pub(crate) fn plus_cone(&self, cone: (&[RawPoly], &Arc<Shear>), least: &LeastSize) -> Result<LeanIdeal> {
        let basis = modular::basis_with_cone(self.polys(), cone, self.ring.len(), least, &self.options)?;
        Ok(match self.initial_if_long(&basis)? {
            Some(initial) => LeanIdeal::Sliced(initial, basis),
            None => LeanIdeal::Whole(self.derive_shared_basis(&self.ring, basis.assemble(self.runner())?)),
        })
    }

    /// The ideal of the leading monomials of a basis in this ring, if that may stay in slices.
    fn initial_if_long(&self, basis: &Slices) -> Result<Option<Self>> {
        if basis.leads().filter(|lead| lead.degree() > 1).count() < 2 || !basis.listing(None).is_long() {
            return Ok(None);
        }
        let initial =
            self.derive_basis(&self.ring, Vec::from_iter(basis.leads().cloned().map(RawPoly::monomial)));
        Ok((initial.hilbert_series()?.dimension() >= 0).then_some(initial))
    }
}

impl LeanIdeal {
    /// An ideal with the same ring, options and leading monomials.
    pub(crate) fn likeness(&self) -> &Ideal {
        let (Self::Whole(ideal) | Self::Sliced(ideal, _)) = self;
        ideal
    }

    pub(crate) fn series(&self) -> Result<&HilbertSeries> {
        self.likeness().hilbert_series()
    }

    pub(crate) fn basis(&self) -> Result<Slices> {
        Ok(match self {
            Self::Whole(ideal) => Arc::clone(ideal.basis()?).into(),
            Self::Sliced(_, basis) => basis.clone(),
        })
    }

    /// All ranks ask together.
    pub(crate) fn whole(&self) -> Result<Ideal> {
        Ok(match self {
            Self::Whole(ideal) => ideal.clone(),
            Self::Sliced(initial, basis) => {
                initial.derive_shared_basis(&initial.ring, basis.assemble(initial.runner())?)
            }
        })
    }

    pub(crate) fn saturated(self) -> Result<Self> {
        match &self {
            Self::Whole(ideal) => ideal.saturated().map(Self::Whole),
            Self::Sliced(initial, _) if initial.is_saturated_by_its_leads()? => Ok(self),
            Self::Sliced(..) => self.whole()?.saturated()?.lean(),
        }
    }
}
