//! The driver: learn modulo one prime, replay, lift, prove, and start again if the prime was unlucky.

mod attempt;
mod basis;
mod convert;
mod family;
mod fingerprint;
mod first;
mod images;
#[cfg(test)]
pub(crate) mod lies;
mod lift;
mod recover;
#[cfg(test)]
mod tests;

pub(crate) use basis::basis;
pub(crate) use convert::{Choice, Converted, Coordinates, Source, convert};
pub(crate) use first::first_with_last_variable;
