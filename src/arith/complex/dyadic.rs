//! Exact complex numbers with a power of two as their denominator, and the values of polynomials at them.

use dashu_int::IBig;

use super::wide::Wide;
use crate::arith::bit_length;

/// (re + im·i)·2^exponent.
#[derive(Clone, Default)]
pub(crate) struct Dyadic {
    pub(crate) re: IBig,
    pub(crate) im: IBig,
    pub(crate) exponent: i64,
}

/// The value of a polynomial near a point. The bounds are binary logarithms.
pub(super) struct Value {
    pub(super) centre: Dyadic,
    /// A bound on its distance from the value at the point.
    pub(super) error: f64,
    /// A bound on the derivative, within a millionth of the point's size from it.
    pub(super) slope: f64,
}

/// The number times 2^`by`, rounded down.
pub(super) fn shifted(number: &IBig, by: i64) -> IBig {
    if by >= 0 { number << by as usize } else { number >> by.unsigned_abs() as usize }
}

impl Dyadic {
    pub(super) fn from_wide(number: Wide) -> Self {
        let [re, im] = [number.re, number.im].map(|part| IBig::from((part * (1u64 << 52) as f64) as i64));
        Self { re, im, exponent: if number.is_zero() { 0 } else { number.exponent - 52 } }
    }

    fn length(&self) -> i64 {
        bit_length(&self.re).max(bit_length(&self.im)) as i64
    }

    pub(super) fn wide(&self) -> Wide {
        let cut = self.length() - 62;
        let [re, im] =
            [&self.re, &self.im].map(|part| i64::try_from(shifted(part, -cut)).unwrap_or(0) as f64);
        Wide::new(re, im, self.exponent + cut)
    }

    pub(super) fn log(&self) -> f64 {
        self.wide().log()
    }

    /// The number rounded down to multiples of 2^`exponent`.
    pub(super) fn on_grid(&self, exponent: i64) -> Self {
        let by = self.exponent - exponent;
        Self { re: shifted(&self.re, by), im: shifted(&self.im, by), exponent }
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let (a, b) = (self.on_grid(exponent), other.on_grid(exponent));
        Self { re: a.re - b.re, im: a.im - b.im, exponent }
    }

    fn times(&self, other: &Self) -> Self {
        let (re, im) =
            (&self.re * &other.re - &self.im * &other.im, &self.re * &other.im + &self.im * &other.re);
        Self { re, im, exponent: self.exponent + other.exponent }
    }

    /// The quotient, with a relative error below 2^-`bits`. It is zero if the divisor is.
    pub(super) fn over(&self, other: &Self, bits: usize) -> Self {
        let norm = other.re.pow(2) + other.im.pow(2);
        let product = self.times(&Self { re: other.re.clone(), im: -&other.im, exponent: -other.exponent });
        if product.length() == 0 {
            return Self::default();
        }
        let scaled =
            product.on_grid(product.exponent + product.length() - (bit_length(&norm) + bits + 4) as i64);
        Self { re: scaled.re / &norm, im: scaled.im / &norm, ..scaled }
    }

    /// Horner's rule for a nonzero polynomial, with an error of about 2^-`precision` times its largest term.
    ///
    /// Each step is rounded by less than three units. They are chosen so that the powers of the point bring them all to one
    /// size.
    pub(super) fn value_of(&self, poly: &[IBig], precision: usize) -> Value {
        if self.length() == 0 {
            let centre = Self { re: poly[0].clone(), ..Self::default() };
            return Value { centre, error: Wide::ZERO.log(), slope: f64::INFINITY };
        }
        let size = self.log() + 1e-3;
        let terms = poly.iter().enumerate().filter(|term| !term.1.is_zero());
        let largest = terms.map(|(k, c)| bit_length(c) as f64 + k as f64 * size).fold(f64::MIN, f64::max);
        let mut centre = Self::default();
        for (k, c) in poly.iter().enumerate().rev() {
            let unit = (largest - k as f64 * size).floor() as i64 - precision as i64;
            centre = centre.times(self).on_grid(unit);
            centre.re += shifted(c, -unit);
        }
        let terms = (poly.len() as f64).log2();
        Value { centre, error: largest - precision as f64 + terms + 2.0, slope: largest - size + 2.0 * terms }
    }

    /// The value with a relative error below 2^-`bits`, unless it is zero. `precision` rises as far as that takes.
    pub(super) fn accurate_value_of(&self, poly: &[IBig], bits: usize, precision: &mut usize) -> Value {
        // A value that is not zero is a multiple of this.
        let least = (self.exponent.min(0) * poly.len() as i64) as f64;
        *precision = (bits + 32).max(*precision);
        let mut own = *precision;
        loop {
            let value = self.value_of(poly, own);
            let missing = value.error + bits as f64 - value.centre.log();
            if missing < 0.0 {
                *precision = own;
                return value;
            }
            if value.error + (bits + 2) as f64 <= least {
                return value;
            }
            own += if missing + 4.0 < bits as f64 { missing as usize + 32 } else { own };
        }
    }
}
