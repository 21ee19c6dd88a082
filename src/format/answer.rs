//! An answer with nothing left to compute: all that the writers need.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};

use super::Task;
use crate::geometry::Step;
use crate::poly::Poly;
use crate::{Ideal, Multiplicities, Projection, Ring, Shape};

/// A problem and what was found for it.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    /// The ideal of the problem. It says whether the answer is proved.
    pub(crate) input: Ideal,
    pub(crate) task: Task,
    /// The target coordinates, where the answer or the task refers to them.
    pub(crate) projection: Option<Projection>,
    pub(crate) claims: Claims,
}

impl Answer {
    /// The ring of the answer's ideals.
    pub(crate) fn ring(&self) -> &Ring {
        match &self.projection {
            Some(projection) if !self.task.is_ambient() => projection.target(),
            _ => self.input.ring(),
        }
    }
}

/// What a command finds.
#[derive(Clone, Debug)]
pub(crate) enum Claims {
    /// From `project`, `gb` and `radical`.
    Ideal(Basis),
    Saturation {
        ideal: Basis,
        index: u64,
    },
    Chain {
        ideals: Vec<Basis>,
        /// The projection from each centre but the last.
        steps: Vec<Step>,
    },
    Secants(Vec<SecantBases>),
    Length(BigUint),
    Multiplicities(Multiplicities),
    /// The table of sums, if the decomposition is clever.
    Clever(Option<Vec<Vec<Basis>>>),
    /// The Hilbert polynomial comes as integer coefficients, constant term first, and their denominator.
    Hilbert {
        size: Size,
        numerator: Vec<BigInt>,
        polynomial: (Vec<BigInt>, BigUint),
    },
}

/// An ideal of [`Answer::ring`], by its reduced basis.
#[derive(Clone, Debug)]
pub(crate) struct Basis {
    pub(crate) polys: Arc<Vec<Poly>>,
    /// Known for a homogeneous ideal.
    pub(crate) size: Option<Size>,
    pub(crate) shape: Option<Shape>,
}

impl Basis {
    pub(crate) fn is_unit(&self) -> bool {
        self.polys.first().is_some_and(|poly| poly.lead().is_one())
    }
}

/// The dimension and degree of a projective scheme.
#[derive(Clone, Debug)]
pub(crate) struct Size {
    pub(crate) dimension: i64,
    pub(crate) degree: BigUint,
}

/// The secant cone and locus for one k.
#[derive(Clone, Debug)]
pub(crate) struct SecantBases {
    pub(crate) k: u32,
    pub(crate) cone: Basis,
    pub(crate) locus: Basis,
}

/// The right side of the multiplicity formula, (k0 + 1)·e0(S/(K_0 + q)).
pub(crate) fn predicted_length(sides: &Multiplicities) -> Option<BigUint> {
    sides.k0.map(|k0| &sides.base_multiplicity * (u64::from(k0) + 1))
}
