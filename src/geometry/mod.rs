//! Centres, projections, partial elimination ideals, secants, fibres and families of varieties.

mod chain;
mod clever;
pub(crate) mod families;
mod fibre;
mod image;
mod join;
#[cfg(test)]
mod map_tests;
mod matrix;
mod multiple;
mod point;
mod projection;
mod secant;
mod shape;
#[cfg(test)]
mod soundness;
#[cfg(test)]
mod tests;

pub use chain::Chain;
pub(crate) use chain::Step;
pub use fibre::Multiplicities;
pub use image::RationalMap;
pub use multiple::MultipleLocus;
pub use point::Point;
pub use projection::Projection;
pub use secant::Secant;
pub use shape::Shape;
