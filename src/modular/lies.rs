//! Two ways to make the unproved steps of a run lie: inputs that are built against its primes, and forged checkpoints.

use std::path::Path;

use dashu_int::IBig;
use fastrand::Rng;

use crate::arith::{Kernel, LANES, LaneField, Lanes, word};
use crate::poly::{Field, RawPoly, TermOrder};
use crate::run::saved_replay::tests::forge;

/// Primes that no schedule picks by itself.
pub(crate) fn forced_primes(count: usize) -> Vec<u32> {
    (1 << 27..).filter(|&n| word::is_prime(n)).take(count).collect()
}

pub(crate) fn product(primes: &[u32]) -> IBig {
    primes.iter().map(|&p| IBig::from(p)).product()
}

/// The polynomial with a multiple of `modulus` added to one coefficient, or put in its place.
pub(crate) fn disguised(rng: &mut Rng, poly: &RawPoly, modulus: &IBig) -> RawPoly {
    let mut terms = poly.terms().to_vec();
    let coefficient = &mut terms[rng.usize(..poly.len())].1;
    *coefficient = modulus * rng.u8(1..4) * coefficient.signum() + &*coefficient * u8::from(rng.u8(..4) > 0);
    RawPoly::new(terms, TermOrder::GREVLEX, Field::Rational).normalised(Field::Rational)
}

/// Changes what a checkpoint holds for about half of its bases, each in one way, and mends the digests.
pub(crate) fn corrupt(folder: &Path, seed: u64) {
    forge(folder, |key, primes, parcel| {
        // The same choices for every lane group of a basis, so that a lift settles on the lie.
        let mut rng = Rng::with_seed(seed ^ u64::from_le_bytes(*key.first_chunk().unwrap()));
        let (field, kind) = (LaneField::new(primes, Kernel::best()), rng.u8(..14));
        let mut values: Vec<&mut Lanes> = parcel.parts.iter_mut().flatten().collect();
        if values.is_empty() {
            return;
        }
        let (one, noise) = (rng.usize(..values.len()), primes.map(|p| p.wrapping_mul(0x9e37_79b9) >> 3));
        match kind {
            0 => *values[one] = field.element(field.values(*values[one]).map(|value| value + 1)),
            1 => *values[one] = Lanes::ZERO,
            2 => values.iter_mut().for_each(|value| **value = field.element([rng.u32(..3); LANES])),
            3 => *values[one] = field.element(noise),
            4 => *values[one] = Lanes::splat(i32::MIN),
            5 => parcel.dropped = 0xff,
            6 => parcel.parts.iter_mut().for_each(|part| part.push(Lanes::ZERO)),
            _ => {}
        }
    });
}
