//! The field of coefficients.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::arith::word;
use crate::{Error, Result};

/// Q, or a prime field whose elements are held as integers in `(-p/2, p/2]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Field {
    Rational,
    Prime(u32),
}

impl Field {
    pub(crate) fn new(characteristic: u64) -> Result<Self> {
        match u32::try_from(characteristic) {
            Ok(0) => Ok(Self::Rational),
            Ok(p) if p < 1 << 31 && word::is_prime(p) => Ok(Self::Prime(p)),
            Ok(p) if p < 1 << 31 => {
                Err(Error::Input(format!("the characteristic must be 0 or a prime, and {p} is not prime")))
            }
            _ => Err(Error::Input(format!(
                "the characteristic must be 0 or a prime below 2^31, and {characteristic} is past that limit"
            ))),
        }
    }

    pub(crate) fn characteristic(self) -> u32 {
        match self {
            Self::Rational => 0,
            Self::Prime(p) => p,
        }
    }

    /// The image of an integer.
    pub(crate) fn integer(self, value: IBig) -> IBig {
        match self {
            Self::Rational => value,
            Self::Prime(p) => word::centred(word::residue(&value, p), p).into(),
        }
    }

    /// The image of a fraction whose denominator is not zero in the field.
    pub(crate) fn element(self, value: RBig) -> RBig {
        self.fraction(value).expect("the denominator is a unit")
    }

    /// The image of a fraction, or `None` if its denominator is zero in the field.
    pub(crate) fn fraction(self, value: RBig) -> Option<RBig> {
        let Self::Prime(p) = self else { return Some(value) };
        let denominator = word::residue(value.denominator().as_ibig(), p);
        let image = word::mul(word::residue(value.numerator(), p), word::inverse(denominator, p), p);
        (denominator != 0).then(|| word::centred(image, p).into())
    }
}
