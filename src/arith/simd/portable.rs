//! The kernels' operations in plain Rust.

use std::array::from_fn;

use super::{Isa, LANES, Lanes, Moduli};

/// Adding and subtracting this rounds a double of moderate size to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

impl Isa for Portable {
    type Factor = [i32; LANES];
    type Sum = [i64; LANES];

    #[inline(always)]
    fn load(self, lanes: &Lanes) -> Self::Factor {
        lanes.0
    }

    #[inline(always)]
    fn prefetch<T>(self, _: *const T) {}

    #[inline(always)]
    fn splat(self, value: i32) -> Self::Factor {
        [value; LANES]
    }

    #[inline(always)]
    fn product(self, a: Self::Factor, b: Self::Factor) -> Self::Sum {
        from_fn(|lane| i64::from(a[lane]) * i64::from(b[lane]))
    }

    #[inline(always)]
    fn add(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        from_fn(|lane| a[lane] + b[lane])
    }

    #[inline(always)]
    fn sub(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        from_fn(|lane| a[lane] - b[lane])
    }

    #[cfg(feature = "workloads")]
    #[inline(always)]
    fn low_halves(self, sum: Self::Sum) -> Self::Factor {
        sum.map(|value| value as i32)
    }

    #[inline(always)]
    fn store(self, sum: Self::Sum) -> [i64; LANES] {
        sum
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum, carry: Self::Factor) -> Self::Sum {
        from_fn(|lane| (sum[lane] >> 32) * i64::from(carry[lane]) + i64::from(sum[lane] as u32))
    }

    #[inline(always)]
    fn reduce(self, sum: Self::Sum, moduli: &Moduli) -> Lanes {
        if moduli.is_binary() {
            return Lanes(sum.map(|value| value as i32 & 1));
        }
        Lanes(from_fn(|lane| {
            let p = i64::from(moduli.primes.0[lane]);
            let multiple = (sum[lane] as i32).wrapping_mul(moduli.inverses.0[lane]);
            let rest = (sum[lane] - i64::from(multiple) * p) >> 32;
            // The same rounding as in the vector kernels, so that all give the same representatives.
            let quotient = (f64::from(rest as f32 * moduli.reciprocals[lane]) + ROUNDER) - ROUNDER;
            (rest - quotient as i64 * p) as i32
        }))
    }
}
