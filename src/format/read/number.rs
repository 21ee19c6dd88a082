//! Written numbers, read exactly.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::limits::{MAX_DIGITS, exponent_error};
use super::source::excerpt;
use crate::poly::Field;
use crate::{Error, Result};

/// The largest power of ten in `1e-3`, and the most digits after a decimal point.
const MAX_SCALE: u32 = 10_000;

pub(super) fn is_integer(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A run of decimal digits.
pub(super) fn integer(digits: &str) -> Result<IBig> {
    if digits.len() > MAX_DIGITS {
        return Err(Error::Limit(format!("this number is past the limit of {MAX_DIGITS} digits")));
    }
    if let Ok(small) = digits.parse::<u64>() {
        return Ok(small.into());
    }
    digits.parse().map_err(|_| Error::Input("this is not a whole number".into()))
}

/// A run of decimal digits that is at most `limit`.
pub(super) fn exponent(digits: &str, limit: u32) -> Result<u32> {
    digits.parse().ok().filter(|&value| value <= limit).ok_or_else(|| exponent_error(limit))
}

/// A number such as `12`, `0.25` or `1.5e-3`, in lowest terms.
pub(super) fn decimal(text: &str) -> Result<RBig> {
    let (mantissa, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if places.len() > MAX_SCALE as usize {
        return Err(Error::Limit(format!("this number is past the limit of {MAX_SCALE} decimal places")));
    }
    let size = exponent(power.trim_start_matches(['+', '-']), MAX_SCALE)? as usize;
    let (up, down) = if power.starts_with('-') { (0, size) } else { (size, 0) };
    let ten = UBig::from(10u8);
    Ok(RBig::from_parts(integer(&[whole, places].concat())? * ten.pow(up), ten.pow(down + places.len())))
}

/// The characteristic that `digits` give, if it is that of a field.
pub(super) fn field_of(digits: &str) -> Result<u64> {
    let characteristic = digits.parse().map_err(|_| {
        Error::Input(format!("the characteristic must be 0 or a prime below 2^31, not {}", excerpt(digits)))
    })?;
    Field::new(characteristic).map(|_| characteristic)
}
