//! The driver: learn modulo one prime, replay, lift, prove, and start again if the prime was unlucky.

mod account;
mod affine;
mod attempt;
mod betti;
mod comparison;
mod cone;
mod convert;
mod denominator;
mod estimate;
mod fingerprint;
mod first;
mod further;
mod head_start;
mod interpolate;
mod interreduce;
mod join;
mod kernel;
mod last_stage;
mod ledger;
#[cfg(test)]
pub(crate) mod lies;
mod lift;
mod minimal;
mod one_prime;
mod pieces;
mod proved;
mod race;
mod reconstruction;
mod recover;
mod replays;
mod section;
mod shelf;
mod substitute;
mod supply;
#[cfg(test)]
mod tests;
mod transpose;
mod whole;

pub(crate) use affine::affine_basis;
pub(crate) use attempt::primes_of;
pub(crate) use betti::betti_numbers;
pub(crate) use cone::basis_with_cone;
pub(crate) use convert::{Converted, Coordinates, Cutoff, KnownIdeal, convert};
pub(crate) use first::{chosen_elements, first_with_last_variable};
pub(crate) use interpolate::{Learner, interpolate};
pub(crate) use interreduce::interreduce;
pub(crate) use kernel::{Elimination, KernelProof, eliminate};
pub(crate) use minimal::{generating_elements, minimal_elements};
pub(crate) use proved::LeastSize;
pub(crate) use race::{Winner, race};
pub(crate) use substitute::substitute;
pub(crate) use whole::basis;
