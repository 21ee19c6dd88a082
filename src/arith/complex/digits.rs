//! A complex number, rounded to decimals.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::dyadic::{Dyadic, shifted};

/// The significant digits of the larger part. The other part is rounded at the same place.
const DIGITS: u32 = 15;

/// The real and the imaginary part, in units of 10^`place`.
pub(super) struct Digits {
    parts: [i64; 2],
    place: i64,
}

impl Digits {
    /// A part that is within 2^-40 units of a tie is rounded away from zero. The number is known far better than that, so a
    /// true tie always goes that way.
    pub(super) fn new(number: &Dyadic) -> Self {
        if number.wide().is_zero() {
            return Self { parts: [0, 0], place: 0 };
        }
        let mut place = (number.log() * std::f64::consts::LOG10_2).floor() as i64 - i64::from(DIGITS) - 1;
        loop {
            let power = |exponent: i64| IBig::from(10).pow(exponent.max(0) as usize);
            let rounded = |part: &IBig| {
                let scaled =
                    shifted(&(part.signum() * part * power(-place)), number.exponent + 64) / power(place);
                let units = (scaled + (1u64 << 63) + (1u64 << 24)) >> 64;
                i64::try_from(units * part.signum()).unwrap_or(i64::MAX)
            };
            let parts = [&number.re, &number.im].map(rounded);
            if parts.iter().all(|part| part.abs() < 10i64.pow(DIGITS)) {
                return Self { parts, place };
            }
            place += 1;
        }
    }

    /// The two parts as they are written, for sorting.
    pub(super) fn key(&self) -> [RBig; 2] {
        let power = |exponent: i64| IBig::from(10).pow(exponent.max(0) as usize);
        self.parts.map(|part| RBig::from_parts(part * power(self.place), power(-self.place).unsigned_abs()))
    }

    pub(super) fn text(&self) -> [String; 2] {
        self.parts.map(|part| {
            let (sign, digits) = (if part < 0 { "-" } else { "" }, part.unsigned_abs().to_string());
            if part == 0 {
                return digits;
            }
            if (-20..0).contains(&self.place) {
                let decimals = self.place.unsigned_abs() as usize;
                let padded = format!("{digits:0>width$}", width = decimals + 1);
                let (whole, fraction) = padded.split_at(padded.len() - decimals);
                return format!("{sign}{whole}.{fraction}");
            }
            let (first, rest) = digits.split_at(1);
            let point = if rest.is_empty() { "" } else { "." };
            format!("{sign}{first}{point}{rest}e{}", self.place + rest.len() as i64)
        })
    }
}
