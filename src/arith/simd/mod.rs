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
            $crate::arith::simd::Kernel::Portable($isa) => $body,
        }
    };
}

mod dense;
mod field;
mod limb_matrix;
#[cfg(feature = "workloads")]
mod peak;
mod place;
mod portable;
mod sparse;
#[cfg(test)]
mod tests;
mod tiles;
#[cfg(target_arch = "x86_64")]
mod x86;

use bytemuck::{Pod, Zeroable};
pub(crate) use field::LaneField;
pub(crate) use limb_matrix::LimbMatrix;
pub(crate) use place::Place;
pub(crate) use sparse::{Combinations, Source};
pub(crate) use tiles::{TILE_WIDTH, Tile, Update, WINDOW, ZERO_TILE, entries, entries_mut};

use crate::{Error, Result};

/// The primes in one lane group. It is the same for every instruction set, and so is every stored residue.
pub(crate) const LANES: usize = 8;

/// The vectors that a kernel accumulates at once: on AVX2 they fill half of the registers.
pub(crate) const TILE: usize = 4;

/// One signed residue a lane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, align(32))]
pub(crate) struct Lanes(pub(crate) [i32; LANES]);

impl Lanes {
    pub(crate) const ZERO: Self = Self([0; LANES]);

    pub(crate) fn splat(value: i32) -> Self {
        Self([value; LANES])
    }

    pub(crate) fn negated(self) -> Self {
        Self(self.0.map(|value| -value))
    }

    /// Whether each lane is within the bound that [`LaneField`] states, on which the kernels rely.
    pub(crate) fn is_reduced(self, primes: [u32; LANES]) -> bool {
        (0..LANES).all(|lane| self.0[lane].unsigned_abs() <= primes[lane] / 2 + (primes[lane] / 4).min(1024))
    }

    /// One bit for each lane that is not zero.
    pub(crate) fn nonzero(self) -> u8 {
        (0..LANES).fold(0, |mask, lane| mask | u8::from(self.0[lane] != 0) << lane)
    }

    /// One bit for each lane in which some of `values` is not zero.
    pub(crate) fn any_nonzero<'a>(values: impl IntoIterator<Item = &'a Self>) -> u8 {
        Self::union(values).nonzero()
    }

    #[inline(always)]
    fn union<'a>(values: impl IntoIterator<Item = &'a Self>) -> Self {
        let join = |sum: Self, value: &Self| Self(std::array::from_fn(|lane| sum.0[lane] | value.0[lane]));
        values.into_iter().fold(Self::ZERO, join)
    }
}

/// The instruction set for the arithmetic kernels. The answer does not depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Simd {
    /// The widest that this processor has.
    #[default]
    Auto,
    /// AVX-512F.
    Avx512,
    /// AVX2.
    Avx2,
    /// Portable code.
    Scalar,
}

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kernel {
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    Portable(portable::Portable),
}

impl Kernel {
    pub(crate) const PORTABLE: Self = Self::Portable(portable::Portable);

    pub(crate) fn new(simd: Simd) -> Result<Self> {
        let missing = |name| Error::Input(format!("this processor has no {name} instructions"));
        match simd {
            Simd::Auto => Ok(Self::best()),
            Simd::Avx512 => Self::avx512().ok_or_else(|| missing("AVX-512")),
            Simd::Avx2 => Self::avx2().ok_or_else(|| missing("AVX2")),
            Simd::Scalar => Ok(Self::PORTABLE),
        }
    }

    pub(crate) fn best() -> Self {
        Self::avx512().or_else(Self::avx2).unwrap_or(Self::PORTABLE)
    }

    /// Every kernel that runs here.
    #[cfg(any(test, feature = "workloads"))]
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        [Self::avx512(), Self::avx2(), Some(Self::PORTABLE)].into_iter().flatten()
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            Self::Portable(_) => "scalar",
        }
    }

    fn avx512() -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        return x86::Avx512::detect().map(Self::Avx512);
        #[cfg(not(target_arch = "x86_64"))]
        None
    }

    fn avx2() -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        return x86::Avx2::detect().map(Self::Avx2);
        #[cfg(not(target_arch = "x86_64"))]
        None
    }
}

/// What the kernels need of an instruction set. A value of the type shows that the processor has it.
pub(crate) trait Isa: Copy {
    /// Eight 32-bit factors.
    type Factor: Copy;
    /// Eight 64-bit sums.
    type Sum: Copy;

    fn load(self, lanes: &Lanes) -> Self::Factor;
    /// Asks for `lanes` to be brought into the cache.
    fn prefetch(self, lanes: &Lanes);
    fn splat(self, value: i32) -> Self::Factor;
    fn product(self, a: Self::Factor, b: Self::Factor) -> Self::Sum;
    fn add(self, a: Self::Sum, b: Self::Sum) -> Self::Sum;
    fn sub(self, a: Self::Sum, b: Self::Sum) -> Self::Sum;
    #[cfg(feature = "workloads")]
    fn low_halves(self, sum: Self::Sum) -> Self::Factor;
    fn store(self, sum: Self::Sum) -> [i64; LANES];
    /// `sum / 2^32` modulo each lane's prime, within the bound that [`LaneField`] states.
    fn reduce(self, sum: Self::Sum, field: &LaneField) -> Lanes;
}

/// A multiplier: [`Lanes`] when each lane has its own prime, `i32` when all lanes share one.
pub(crate) trait Coefficient: Copy + Default + Send + Sync {
    fn factor<I: Isa>(&self, isa: I) -> I::Factor;
}

impl Coefficient for Lanes {
    #[inline(always)]
    fn factor<I: Isa>(&self, isa: I) -> I::Factor {
        isa.load(self)
    }
}

impl Coefficient for i32 {
    #[inline(always)]
    fn factor<I: Isa>(&self, isa: I) -> I::Factor {
        isa.splat(*self)
    }
}
