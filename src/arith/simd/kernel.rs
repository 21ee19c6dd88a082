//! The choice of an instruction set.

#[cfg(target_arch = "aarch64")]
use super::neon;
use super::portable;
#[cfg(target_arch = "x86_64")]
use super::x86;
use crate::{Error, Result};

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
    /// NEON, on 64-bit Arm.
    Neon,
}

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kernel {
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(neon::Neon),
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
            Simd::Neon => Self::neon().ok_or_else(|| missing("NEON")),
            Simd::Scalar => Ok(Self::PORTABLE),
        }
    }

    pub(crate) fn best() -> Self {
        Self::avx512().or_else(Self::avx2).or_else(Self::neon).unwrap_or(Self::PORTABLE)
    }

    /// Every kernel that runs here.
    #[cfg(any(test, feature = "workloads"))]
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        [Self::avx512(), Self::avx2(), Self::neon(), Some(Self::PORTABLE)].into_iter().flatten()
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "neon",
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

    fn neon() -> Option<Self> {
        #[cfg(target_arch = "aarch64")]
        return neon::Neon::detect().map(Self::Neon);
        #[cfg(not(target_arch = "aarch64"))]
        None
    }
}
