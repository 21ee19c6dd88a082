//! Large integers, and their conversions to limbs, residues, mixed radix and decimal.

mod combination;
mod decimal;
mod integer;
pub(super) mod limbs;
mod radix;
mod residues;

pub(crate) use combination::exact_combination;
pub(crate) use decimal::{Census, Decimal};
#[cfg(test)]
pub(crate) use integer::random_integer;
pub(crate) use integer::{from_bigint, to_bigint, to_biguint};
pub(crate) use limbs::bit_length;
pub(crate) use radix::{Base, Places, Radix};
pub(crate) use residues::{Limbed, Residues};
