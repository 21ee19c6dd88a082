//! The SIMD layer: eight residues at a time, with the instruction set chosen at run time.
//!
//! Each kernel is written once, over [`Isa`]. All of the crate's unsafe code is in this folder.

#![allow(unsafe_code)]

/// Runs `$body` with `$isa` bound to the kernel's instruction set, compiled for that set.
macro_rules! dispatch {
    ($kernel:expr, |$isa:ident| $body:expr) => {
        match $kernel {
            #[cfg(target_arch = "x86_64")]
            $crate::arith::simd::Kernel::Avx512($isa) => $isa.enable(
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::arith::simd::Kernel::Avx2($isa) => $isa.enable(
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "aarch64")]
            $crate::arith::simd::Kernel::Neon($isa) => $isa.enable(
                #[inline(always)]
                || $body,
            ),
            $crate::arith::simd::Kernel::Portable($isa) => $body,
        }
    };
}

mod dense;
mod field;
mod gather;
mod isa;
mod kernel;
mod lanes;
mod limb_matrix;
mod long_matrix;
#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(feature = "workloads")]
mod peak;
mod place;
mod portable;
mod sparse;
mod sums;
#[cfg(test)]
mod tests;
mod tiles;
mod transform;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use field::LaneField;
pub(crate) use gather::SparseRow;
use isa::{Coefficient, Isa, Moduli};
pub(crate) use kernel::Kernel;
pub use kernel::Simd;
pub(crate) use lanes::{Aligned, LANES, LaneMask, Lanes, TILE, TablePool};
pub(crate) use limb_matrix::LimbMatrix;
pub(crate) use long_matrix::LongMatrix;
pub(crate) use place::Place;
pub(crate) use sparse::{Combinations, Panel, Subtrahend};
pub(crate) use tiles::{TILE_WIDTH, Tile, Update, WINDOW, ZERO_TILE, entries, entries_mut};
