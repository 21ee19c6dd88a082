//! Names for the schemes that can be recognised exactly from their ideals.

use std::fmt;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::matrix::Rows;
use crate::ideal::LeanIdeal;
use crate::poly::{Field, RawPoly};
use crate::{Ideal, Result};

/// What a projective scheme is, over the algebraic closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Shape {
    /// The empty scheme.
    Empty,
    /// A linear space.
    #[non_exhaustive]
    Linear {
        /// Its dimension.
        dimension: usize,
    },
    /// A quadric hypersurface in a linear space.
    #[non_exhaustive]
    Quadric {
        /// The dimension of that space.
        span: usize,
        /// The fewest variables in which its equation can be written.
        rank: usize,
    },
    /// A hypersurface of degree at least 3 in a linear space.
    #[non_exhaustive]
    Hypersurface {
        /// The dimension of that space.
        span: usize,
        /// Its degree.
        degree: u64,
    },
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match *self {
            Self::Empty => "empty".into(),
            Self::Linear { dimension: 0 } => "a point".into(),
            Self::Linear { dimension: 1 } => "a line P^1".into(),
            Self::Linear { dimension: 2 } => "a plane P^2".into(),
            Self::Linear { dimension } => format!("a linear space P^{dimension}"),
            Self::Quadric { span: 1, rank: 1 } => "a double point".into(),
            Self::Quadric { span: 1, .. } => "two points".into(),
            Self::Quadric { span: 2, rank: 1 } => "a double line".into(),
            Self::Quadric { span: 2, rank: 2 } => "two lines".into(),
            Self::Quadric { span: 2, .. } => "a smooth conic".into(),
            Self::Quadric { span: 3, rank: 4 } => "a smooth quadric surface (rank 4)".into(),
            Self::Quadric { span, rank } => format!("a quadric of rank {rank} in P^{span}"),
            Self::Hypersurface { span: 1, degree } => format!("a scheme of length {degree} on a line"),
            Self::Hypersurface { span: 2, degree } => format!("a plane curve of degree {degree}"),
            Self::Hypersurface { span, degree } => format!("a hypersurface of degree {degree} in P^{span}"),
        })
    }
}

impl Ideal {
    /// What the scheme of a homogeneous ideal is, if it is empty or the ideal has linear generators and at most one other.
    pub fn shape(&self) -> Result<Option<Shape>> {
        self.shape_with_vertex(0)
    }

    /// That of the cone over it with so many more variables.
    fn shape_with_vertex(&self, more: usize) -> Result<Option<Shape>> {
        if self.hilbert_series()?.dimension() < 0 && (more == 0 || self.is_unit()?) {
            return Ok(Some(Shape::Empty));
        }
        let basis = self.basis()?;
        let linear = basis.partition_point(|poly| poly.lead().degree() == 1);
        let span = self.ring().len() + more - 1 - linear;
        Ok(match &basis[linear..] {
            [] => Some(Shape::Linear { dimension: span }),
            [form] if form.degree() == 2 => {
                Some(Shape::Quadric { span, rank: rank(form, self.ring().len(), self.field()) })
            }
            [form] => Some(Shape::Hypersurface { span, degree: form.degree() }),
            _ => None,
        })
    }
}

impl LeanIdeal {
    /// That of the cone over it with so many more variables.
    pub(crate) fn shape_with_vertex(&self, more: usize) -> Result<Option<Shape>> {
        match self {
            Self::Whole(ideal) => ideal.shape_with_vertex(more),
            Self::Sliced(..) => Ok(None),
        }
    }
}

/// The rank of the polar form, and in characteristic 2 one more if the quadric does not vanish on its kernel.
fn rank(quadric: &RawPoly, count: usize, field: Field) -> usize {
    let mut rows = Rows::new(field);
    for variable in 0..count {
        let mut row = vec![RBig::ZERO; count];
        for (monomial, coefficient) in quadric.derivative(variable, field).into_terms() {
            monomial.variables().for_each(|other| row[other] = coefficient.clone().into());
        }
        rows.push(row);
    }
    // Over F_2 the value at a vector counts the terms whose variables are all 1 there.
    let odd = |vector: &Vec<(usize, RBig)>| {
        let is_one = |variable: usize| vector.iter().any(|term| term.0 == variable);
        let value: IBig =
            quadric.terms().iter().filter(|term| term.0.variables().all(is_one)).map(|term| &term.1).sum();
        !field.integer(value).is_zero()
    };
    rows.rows.len() + usize::from(field == Field::Prime(2) && rows.kernel(count).iter().any(odd))
}
