//! Centres, projections, partial elimination ideals, secants, fibres and families of varieties.

mod chain;
mod clever;
mod components;
mod cone;
pub(crate) mod families;
mod fibre;
#[cfg(test)]
mod fixtures;
mod forecast;
mod image;
mod inner;
mod join;
mod lines;
#[cfg(test)]
mod map_tests;
mod matrix;
mod multiple;
mod point;
mod projection;
mod random_centres;
mod rational_point;
#[cfg(test)]
mod resumption;
mod roots;
mod secant;
mod shape;
#[cfg(test)]
mod soundness;
#[cfg(test)]
mod tests;
mod two_primes;

pub use chain::Chain;
pub(crate) use chain::Step;
pub use components::{Component, ConjugatePoints};
pub(crate) use cone::Cone;
pub use fibre::Multiplicities;
pub use image::RationalMap;
pub use multiple::MultipleLocus;
pub use point::Point;
pub use projection::Projection;
pub use random_centres::RandomCentres;
pub(crate) use secant::LeanSecant;
pub use secant::Secant;
pub use shape::Shape;
