//! That a map has no higher rank over Q than modulo a prime, because its kernel there comes from one over Q.

mod contraction;
mod expansion;
mod kernel;
mod strand;

pub(crate) use kernel::kernel_lifts;
pub(crate) use strand::{in_doubt, keeps_rank};
