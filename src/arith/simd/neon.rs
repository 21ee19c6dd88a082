//! The kernels' operations for NEON.
//!
//! A token comes only from `detect`, so each method below runs on a processor with its instructions.

use std::arch::aarch64::*;

use bytemuck::cast;

use super::{Isa, LANES, Lanes, Moduli};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon(());

impl Neon {
    pub(super) fn detect() -> Option<Self> {
        std::arch::is_aarch64_feature_detected!("neon").then_some(Self(()))
    }

    /// Runs `job`, inlined, with NEON enabled.
    #[inline(always)]
    pub(super) fn enable<T>(self, job: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "neon")]
        fn run<T>(job: impl FnOnce() -> T) -> T {
            job()
        }
        // SAFETY: the token shows that the processor has NEON.
        unsafe { run(job) }
    }

    /// The low and the high halves of the sums.
    #[inline(always)]
    fn halves(self, sum: [int64x2_t; 4]) -> ([int32x4_t; 2], [int32x4_t; 2]) {
        let [a, b, c, d]: [int32x4_t; 4] = cast(sum);
        // SAFETY: the token shows that the processor has NEON.
        unsafe { ([vuzp1q_s32(a, b), vuzp1q_s32(c, d)], [vuzp2q_s32(a, b), vuzp2q_s32(c, d)]) }
    }

    /// Subtracts the nearest multiple of each prime. The product may wrap; the difference does not.
    #[inline(always)]
    fn centre(self, rest: int32x4_t, primes: int32x4_t, reciprocals: float32x4_t) -> int32x4_t {
        // SAFETY: the token shows that the processor has NEON.
        unsafe { vmlsq_s32(rest, vcvtnq_s32_f32(vmulq_f32(vcvtq_f32_s32(rest), reciprocals)), primes) }
    }
}

/// The lanes in their order: four factors or two sums a register.
impl Isa for Neon {
    type Factor = [int32x4_t; 2];
    type Sum = [int64x2_t; 4];

    #[inline(always)]
    fn load(self, lanes: &Lanes) -> Self::Factor {
        cast(*lanes)
    }

    /// Stable Rust has no intrinsic for it.
    #[inline(always)]
    fn prefetch<T>(self, _: *const T) {}

    #[inline(always)]
    fn splat(self, value: i32) -> Self::Factor {
        // SAFETY: the token shows that the processor has NEON.
        [unsafe { vdupq_n_s32(value) }; 2]
    }

    #[inline(always)]
    fn product(self, a: Self::Factor, b: Self::Factor) -> Self::Sum {
        // SAFETY: the token shows that the processor has NEON.
        unsafe {
            [
                vmull_s32(vget_low_s32(a[0]), vget_low_s32(b[0])),
                vmull_high_s32(a[0], b[0]),
                vmull_s32(vget_low_s32(a[1]), vget_low_s32(b[1])),
                vmull_high_s32(a[1], b[1]),
            ]
        }
    }

    #[inline(always)]
    fn add(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        // SAFETY: the token shows that the processor has NEON.
        unsafe {
            [vaddq_s64(a[0], b[0]), vaddq_s64(a[1], b[1]), vaddq_s64(a[2], b[2]), vaddq_s64(a[3], b[3])]
        }
    }

    #[inline(always)]
    fn sub(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        // SAFETY: the token shows that the processor has NEON.
        unsafe {
            [vsubq_s64(a[0], b[0]), vsubq_s64(a[1], b[1]), vsubq_s64(a[2], b[2]), vsubq_s64(a[3], b[3])]
        }
    }

    #[cfg(feature = "workloads")]
    #[inline(always)]
    fn low_halves(self, sum: Self::Sum) -> Self::Factor {
        self.halves(sum).0
    }

    #[inline(always)]
    fn store(self, sum: Self::Sum) -> [i64; LANES] {
        cast(sum)
    }

    #[inline(always)]
    fn reduce(self, sum: Self::Sum, moduli: &Moduli) -> Lanes {
        let (low, _) = self.halves(sum);
        if moduli.is_binary() {
            // SAFETY: the token shows that the processor has NEON.
            return cast(unsafe { [vandq_s32(low[0], vdupq_n_s32(1)), vandq_s32(low[1], vdupq_n_s32(1))] });
        }
        let (inverses, primes) = (self.load(&moduli.inverses), self.load(&moduli.primes));
        // SAFETY: the token shows that the processor has NEON.
        let multiple = unsafe { [vmulq_s32(low[0], inverses[0]), vmulq_s32(low[1], inverses[1])] };
        let (_, rest) = self.halves(self.sub(sum, self.product(multiple, primes)));
        let reciprocals: [float32x4_t; 2] = cast(moduli.reciprocals);
        cast([
            self.centre(rest[0], primes[0], reciprocals[0]),
            self.centre(rest[1], primes[1], reciprocals[1]),
        ])
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum, carry: Self::Factor) -> Self::Sum {
        // SAFETY: the token shows that the processor has NEON.
        let low = unsafe {
            let mask = vdupq_n_s64(u32::MAX.into());
            [
                vandq_s64(sum[0], mask),
                vandq_s64(sum[1], mask),
                vandq_s64(sum[2], mask),
                vandq_s64(sum[3], mask),
            ]
        };
        self.add(low, self.product(self.halves(sum).1, carry))
    }
}
