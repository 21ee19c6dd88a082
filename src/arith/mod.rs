//! Arithmetic: primes, word fields, SIMD kernels, Chinese remaindering and rational reconstruction.

mod crt;
mod decimal;
mod echelon;
mod gauge;
mod integer;
mod lattice;
mod limbs;
mod primes;
mod radix;
mod reconstruct;
mod residues;
mod simd;
mod solve;
pub(crate) mod word;

pub(crate) use crt::{Crt, Multiplier, alive_bits};
pub(crate) use decimal::Decimal;
pub(crate) use echelon::Echelon;
pub(crate) use gauge::Gauge;
pub(crate) use integer::{from_bigint, lcm, to_bigint, to_biguint};
pub(crate) use lattice::DenominatorSearch;
pub(crate) use limbs::bit_length;
pub(crate) use primes::{PRIME_BITS, Primes, TEST_PRIME};
pub(crate) use radix::{Base, Places, Radix};
pub(crate) use reconstruct::{clear_denominators, small_denominator};
pub(crate) use residues::Residues;
pub use simd::Simd;
pub(crate) use simd::{
    Combinations, Kernel, LANES, LaneField, Lanes, Place, Source, TILE, TILE_WIDTH, Tile, Update, WINDOW,
    ZERO_TILE, entries, entries_mut,
};
pub(crate) use solve::solve;
