//! Complex numbers with the precision of `f64` and no limit on their size. Nothing is proved with them but sizes.

use std::ops::{Add, Mul, Neg, Sub};

/// (re + im·i)·2^exponent, where the larger part is between 1 and 2 in size unless both are zero.
#[derive(Clone, Copy)]
pub(super) struct Wide {
    pub(super) re: f64,
    pub(super) im: f64,
    pub(super) exponent: i64,
}

/// 2^exponent, or zero if that is too small.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023).max(0) as u64) << 52)
}

impl Wide {
    pub(super) const ZERO: Self = Self { re: 0.0, im: 0.0, exponent: -1 << 50 };
    pub(super) const ONE: Self = Self { re: 1.0, im: 0.0, exponent: 0 };

    #[inline]
    pub(super) fn new(re: f64, im: f64, exponent: i64) -> Self {
        let excess = (re.abs().to_bits().max(im.abs().to_bits()) >> 52) as i64 - 1023;
        if excess == -1023 || exponent < Self::ZERO.exponent / 2 {
            return Self::ZERO;
        }
        let scale = power_of_two(-excess);
        Self { re: re * scale, im: im * scale, exponent: exponent + excess }
    }

    pub(super) fn is_zero(self) -> bool {
        self.exponent == Self::ZERO.exponent
    }

    /// Zero for zero.
    #[inline]
    pub(super) fn inverse(self) -> Self {
        let scale = 1.0 / (self.re * self.re + self.im * self.im).max(1.0);
        if self.is_zero() { self } else { Self::new(self.re * scale, -self.im * scale, -self.exponent) }
    }

    /// The binary logarithm of the absolute value. For zero it is finite, and below any other.
    pub(super) fn log(self) -> f64 {
        self.exponent as f64 + (self.re * self.re + self.im * self.im).max(1.0).log2() / 2.0
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let (a, b) = (power_of_two(self.exponent - exponent), power_of_two(other.exponent - exponent));
        Self::new(a * self.re + b * other.re, a * self.im + b * other.im, exponent)
    }
}

impl Neg for Wide {
    type Output = Self;

    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im, ..self }
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (re, im) = (self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re);
        Self::new(re, im, self.exponent + other.exponent)
    }
}
