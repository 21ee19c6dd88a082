//! How the coefficients of an image are held while it is summed.

use dashu_base::Sign;
use dashu_int::IBig;
use smallvec::SmallVec;

use crate::arith::word;
use crate::poly::Field;

/// Arithmetic on the coefficients that some forms have at one monomial.
pub(super) trait Numbers {
    /// The default is zero in every form.
    type Row: Default;

    /// Adds `scalar` times `row` to `sum`.
    fn add_multiple(&self, sum: &mut Self::Row, row: &Self::Row, scalar: &IBig);
    /// Gives a form its coefficient, which was zero.
    fn set(&self, row: &mut Self::Row, form: usize, value: &IBig);
    fn get(&self, row: &Self::Row, form: usize) -> IBig;
}

/// The elements of the field, for a single form.
impl Numbers for Field {
    type Row = IBig;

    fn add_multiple(&self, sum: &mut IBig, row: &IBig, scalar: &IBig) {
        *sum = self.integer(row * scalar + &*sum);
    }

    fn set(&self, row: &mut IBig, _: usize, value: &IBig) {
        row.clone_from(value);
    }

    fn get(&self, row: &IBig, _: usize) -> IBig {
        row.clone()
    }
}

/// Residues modulo a prime, for several forms side by side.
pub(super) struct Modular {
    pub(super) forms: usize,
    pub(super) prime: u32,
}

impl Numbers for Modular {
    type Row = SmallVec<[u32; 8]>;

    /// With the scalar's share of the prime known to 32 bits, a product is reduced without a division (Shoup).
    fn add_multiple(&self, sum: &mut Self::Row, row: &Self::Row, scalar: &IBig) {
        let (p, factor) = (self.prime, word::residue(scalar, self.prime));
        let (share, reduced) =
            ((u64::from(factor) << 32) / u64::from(p), |value: u32| value.min(value.wrapping_sub(p)));
        sum.resize(self.forms, 0);
        for (sum, &value) in sum.iter_mut().zip(row) {
            let quotient = ((u64::from(value) * share) >> 32) as u32;
            *sum = reduced(*sum + reduced(value.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(p))));
        }
    }

    fn set(&self, row: &mut Self::Row, form: usize, value: &IBig) {
        row.resize(self.forms, 0);
        row[form] = word::residue(value, self.prime);
    }

    fn get(&self, row: &Self::Row, form: usize) -> IBig {
        row.get(form).map_or(IBig::ZERO, |&value| value.into())
    }
}

/// Integers in two's complement, for several forms side by side. The words have room for each final coefficient and its
/// sign, so what overflows on the way does no harm.
pub(super) struct FixedWidth {
    pub(super) forms: usize,
    pub(super) words: usize,
}

impl Numbers for FixedWidth {
    type Row = SmallVec<[u64; 4]>;

    fn add_multiple(&self, sum: &mut Self::Row, row: &Self::Row, scalar: &IBig) {
        if sum.is_empty() {
            *sum = SmallVec::from_elem(0, row.len());
        }
        let (sign, factors) = scalar.as_sign_words();
        // Complementing a sum before and after an addition makes that a subtraction.
        let flip = if sign == Sign::Negative { u64::MAX } else { 0 };
        for (shift, &factor) in factors.iter().enumerate().take(self.words) {
            for (sum, number) in sum.chunks_exact_mut(self.words).zip(row.chunks_exact(self.words)) {
                let mut carry = 0;
                for (sum, &word) in sum[shift..].iter_mut().zip(number) {
                    let total = u128::from(word) * u128::from(factor) + u128::from(*sum ^ flip) + carry;
                    (*sum, carry) = (total as u64 ^ flip, total >> 64);
                }
            }
        }
    }

    fn set(&self, row: &mut Self::Row, form: usize, value: &IBig) {
        if row.is_empty() {
            *row = SmallVec::from_elem(0, self.forms * self.words);
        }
        let (number, (sign, words)) = (&mut row[form * self.words..][..self.words], value.as_sign_words());
        number[..words.len()].copy_from_slice(words);
        if sign == Sign::Negative {
            negate(number);
        }
    }

    fn get(&self, row: &Self::Row, form: usize) -> IBig {
        let Some(number) = row.chunks_exact(self.words).nth(form) else { return IBig::ZERO };
        let (is_negative, mut size) =
            (number[self.words - 1] >> 63 == 1, SmallVec::<[u64; 8]>::from_slice(number));
        if is_negative {
            negate(&mut size);
        }
        let length = size.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
        IBig::from_sign_words(is_negative.into(), &size[..length])
    }
}

fn negate(number: &mut [u64]) {
    let mut carry = true;
    for word in number {
        (*word, carry) = (!*word).overflowing_add(carry.into());
    }
}
