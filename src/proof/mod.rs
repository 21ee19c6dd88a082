//! The checks over Q, with a folder for each argument of `docs/proofs.md`. No folder uses another.

mod certificate;
mod claim;
mod cycles;
mod division;
mod membership;
mod prover;
mod referee;
#[cfg(test)]
mod resumption;
#[cfg(test)]
mod tests;

pub(crate) use claim::Claim;
pub(crate) use cycles::{in_doubt, keeps_rank, kernel_lifts};
pub(crate) use division::{is_basis_by_division, suits_division};
pub(crate) use membership::{Margins, Membership, MinorBound};
pub(crate) use prover::{Goal, Prover};
