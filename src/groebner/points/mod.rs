//! The kernel of a graded map by interpolation: one degree at a time, from the values of its monomials at points.
//!
//! Monomials whose values are independent modulo a prime are independent over Q. A relation between the values is only a
//! candidate, which the caller has to prove.

mod blocks;
mod chart;
mod cut;
mod equations;
mod horner;
mod pencil;
mod products;
mod source;
mod tangent;

pub(crate) use self::blocks::learn_degree;
pub(crate) use self::chart::Chart;
pub(crate) use self::horner::Horner;
pub(crate) use self::pencil::Pencil;
pub(crate) use self::products::Products;
pub(crate) use self::source::Source;
