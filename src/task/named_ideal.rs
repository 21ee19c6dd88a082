//! An ideal as an answer has it.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};

use super::{Points, Shown};
use crate::geometry::Cone;
use crate::ideal::LeanIdeal;
use crate::poly::{RawPoly, Shear};
use crate::run::{Listing, Runner, Slices};
use crate::{HilbertSeries, Ideal, Order, Result, Shape};

/// A polynomial in t over Q: integer coefficients, constant term first, and their denominator.
pub(crate) type Univariate = (Vec<BigInt>, BigUint);

/// An ideal of the answer's ring, by its reduced basis, with what a person calls it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NamedIdeal {
    pub(crate) title: Title,
    pub(super) basis: Basis,
    /// The Hilbert polynomial, where it stands in place of the basis. Then that is empty.
    pub(crate) polynomial: Option<Univariate>,
    /// The degrees of the minimal generators, where those stand in place of the basis.
    pub(crate) generator_degrees: Option<Vec<u64>>,
    /// This and the size are known for a homogeneous ideal. An affine component has a size too.
    pub(super) series: Option<HilbertSeries>,
    pub(crate) size: Option<Size>,
    pub(crate) shape: Option<Shape>,
    /// Those of a component of dimension 0.
    pub(crate) points: Option<Points>,
    pub(crate) role: Role,
    pub(crate) shown: Shown,
    /// The title of an earlier ideal that this equals. Text refers to that, and does not repeat the basis.
    pub(crate) same_as: Option<String>,
}

/// Polynomials, or what makes them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Basis {
    held: Slices,
    shear: Option<Arc<Shear>>,
}

impl From<Arc<Vec<RawPoly>>> for Basis {
    fn from(held: Arc<Vec<RawPoly>>) -> Self {
        Self { held: held.into(), shear: None }
    }
}

impl Basis {
    /// Whether one is a clone of the other.
    pub(super) fn is_shared_with(&self, other: &Self) -> bool {
        self.held.is_shared_with(&other.held) && self.shear == other.shear
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Title {
    pub(crate) text: String,
    /// The subject of a sentence.
    pub(crate) latex: String,
}

impl Title {
    pub(super) fn new(text: impl Into<String>, latex: impl Into<String>) -> Self {
        Self { text: text.into(), latex: latex.into() }
    }
}

/// What is known of an ideal from the way that it came about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Scheme,
    /// A reduced union of lines through the centre, or the centre alone.
    Cone,
    /// The part of the scheme in such a cone.
    Locus,
    /// A minimal prime, with what a person calls it.
    Component(Option<String>),
}

/// The dimension and degree of a projective scheme.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Size {
    pub(crate) dimension: i64,
    pub(crate) degree: BigUint,
}

impl Size {
    pub(super) fn of(series: &HilbertSeries) -> Self {
        Self { dimension: series.dimension(), degree: series.degree() }
    }
}

impl NamedIdeal {
    /// A homogeneous ideal, in grevlex.
    pub(super) fn new(title: Title, ideal: &Ideal) -> Result<Self> {
        Ok(Self::of_basis(title, Arc::clone(ideal.basis()?), Some(ideal.hilbert_series()?.clone())))
    }

    /// A locus or a component, with its shape.
    pub(super) fn in_role(title: Title, ideal: &LeanIdeal, role: Role) -> Result<Self> {
        let basis = Basis { held: ideal.basis()?, shear: None };
        Ok(Self {
            basis,
            shape: ideal.shape_with_vertex(0)?,
            role,
            ..Self::of_series(title, ideal.series()?.clone())
        })
    }

    /// The same for a cone, which has a shape only in [`Role::Cone`].
    pub(super) fn of_cone(title: Title, cone: &Cone, role: Role) -> Result<Self> {
        let named = match &cone.shear {
            None => Self::new(title, cone.ideal()?)?,
            Some(shear) => {
                let basis = Basis { held: cone.base.basis()?, shear: Some(Arc::clone(shear)) };
                Self { basis, ..Self::of_series(title, cone.series()?) }
            }
        };
        Ok(Self { shape: if role == Role::Cone { cone.shape()? } else { None }, role, ..named })
    }

    fn of_series(title: Title, series: HilbertSeries) -> Self {
        Self::of_basis(title, Arc::default(), Some(series))
    }

    /// Any ideal. It is homogeneous exactly when its reduced basis is, whatever its generators were.
    pub(super) fn in_order(title: Title, ideal: &Ideal, order: Order) -> Result<Self> {
        let polys = ideal.basis_in(order)?;
        let series = if ideal.is_homogeneous() {
            Some(ideal.hilbert_series()?.clone())
        } else {
            let leads = || polys.iter().map(|poly| poly.lead().clone()).collect();
            let series = || ideal.series_of(leads(), ideal.ring().len());
            polys.iter().all(RawPoly::is_homogeneous).then(series).transpose()?
        };
        Ok(Self::of_basis(title, polys, series))
    }

    pub(super) fn of_basis(title: Title, polys: Arc<Vec<RawPoly>>, series: Option<HilbertSeries>) -> Self {
        let size = series.as_ref().map(Size::of);
        Self {
            title,
            basis: polys.into(),
            polynomial: None,
            generator_degrees: None,
            series,
            size,
            shape: None,
            points: None,
            role: Role::Scheme,
            shown: Shown::InBoth,
            same_as: None,
        }
    }

    pub(crate) fn forms(&self) -> Listing<'_> {
        self.basis.held.listing(self.basis.shear.as_deref())
    }

    /// Gives every rank all of its forms.
    pub(super) fn assemble(&mut self, runner: &Runner) -> Result<()> {
        if self.forms().at_hand().is_none() {
            self.basis.held = self.basis.held.assemble(runner)?.into();
        }
        Ok(())
    }

    pub(crate) fn is_unit(&self) -> bool {
        self.series.as_ref().is_some_and(|series| series.multiplicity() == BigUint::ZERO)
    }

    pub(super) fn minimise(&mut self, input: &Ideal, variables: usize) -> Result<()> {
        if let Some(series) = &self.series {
            // The minimal generators of a cone are the images of its base's.
            let (held, more) =
                (self.basis.held.assemble(input.runner())?, usize::from(self.basis.shear.is_some()));
            self.basis.held =
                Arc::new(input.minimal_among(&held, &series.cut(more), variables - more, None)?).into();
            self.generator_degrees = Some(self.forms().degrees().collect());
        }
        Ok(())
    }

    pub(super) fn drop_generators(&mut self) {
        self.basis = Basis::default();
        self.polynomial = self.series.as_ref().map(HilbertSeries::polynomial);
    }
}
