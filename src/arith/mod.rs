//! Arithmetic. Each folder uses only those before it: `word`, `simd`, `dense`, `big`, `lift`, `complex`.

mod big;
mod complex;
mod dense;
mod lift;
mod simd;
pub(crate) mod word;

#[cfg(test)]
pub(crate) use big::random_integer;
pub(crate) use big::{
    Base, Census, Decimal, Limbed, Places, Radix, Residues, bit_length, exact_combination, from_bigint,
    to_bigint, to_biguint,
};
pub(crate) use complex::{Disc, Dyadic, Isolation, Node, Solution, solutions};
pub(crate) use dense::{Echelon, Sweep, solve, solve_from};
pub(crate) use lift::{
    Crt, DenominatorSearch, Gauge, Multiplier, alive_bits, clear_denominators, small_denominator,
};
pub use simd::Simd;
pub(crate) use simd::{
    Aligned, Combinations, Kernel, LANES, LaneField, LaneMask, Lanes, Panel, Place, SparseRow, Subtrahend,
    TILE, TILE_WIDTH, TablePool, Tile, Update, WINDOW, ZERO_TILE, entries, entries_mut,
};
pub(crate) use word::{PRIME_BITS, Primes, TEST_PRIME};
