//! Integers that gather products in place, without allocating.
//!
//! All have one number of limbs, in two's complement. That grows before a sum could outgrow it.

use dashu_base::{BitTest, Sign};
use dashu_int::{IBig, UBig};

use crate::arith::bit_length;

/// From this many limbs in both factors, the library's fast multiplication is worth its allocation.
const LONG: usize = 24;

pub(super) struct Sums {
    limbs: Vec<u64>,
    stride: usize,
    /// Each sum has at most `rounds` terms, and each term is below 2^`term_bits`.
    term_bits: usize,
    rounds: usize,
    free: Vec<u32>,
    scratch: Vec<u64>,
}

impl Default for Sums {
    fn default() -> Self {
        Self { limbs: Vec::new(), stride: 2, term_bits: 0, rounds: 0, free: Vec::new(), scratch: Vec::new() }
    }
}

impl Sums {
    pub(super) fn clear(&mut self) {
        self.limbs.clear();
        self.free.clear();
        (self.stride, self.term_bits, self.rounds) = (2, 0, 0);
    }

    /// The limbs of all sums.
    pub(super) fn size(&self) -> usize {
        self.limbs.len()
    }

    /// The slot of a new sum, which is zero.
    #[inline]
    pub(super) fn open(&mut self) -> u32 {
        self.free.pop().unwrap_or_else(|| {
            let slot = self.limbs.len() / self.stride;
            self.limbs.resize(self.limbs.len() + self.stride, 0);
            slot as u32
        })
    }

    /// The value of a sum. Its slot is free again.
    pub(super) fn close(&mut self, slot: u32) -> IBig {
        self.free.push(slot);
        let sum = &mut self.limbs[slot as usize * self.stride..][..self.stride];
        let value = if let [low, high] = *sum {
            (i128::from(high as i64) << 64 | i128::from(low)).into()
        } else {
            let is_negative = (sum[sum.len() - 1] as i64) < 0;
            if is_negative {
                sum.iter_mut().for_each(|limb| *limb = !*limb);
                add_row::<false>(sum, 1, &[1]);
            }
            IBig::from_parts(is_negative.into(), UBig::from_words(sum))
        };
        sum.fill(0);
        value
    }

    /// Makes room for one more term below 2^`bits` in each sum.
    fn admit(&mut self, bits: usize) {
        (self.term_bits, self.rounds) = (self.term_bits.max(bits), self.rounds + 1);
        let needed = (self.term_bits + self.rounds.bit_len()) / 64 + 1;
        if needed > self.stride {
            let stride = needed + needed / 8;
            let mut limbs = Vec::with_capacity(self.limbs.len() / self.stride * stride);
            for sum in self.limbs.chunks_exact(self.stride) {
                limbs.extend_from_slice(sum);
                limbs.resize(limbs.len() + stride - self.stride, ((sum[sum.len() - 1] as i64) >> 63) as u64);
            }
            (self.limbs, self.stride) = (limbs, stride);
        }
    }

    /// Multiplies every sum by a positive factor.
    pub(super) fn scale(&mut self, factor: &IBig) {
        self.admit(self.term_bits + bit_length(factor));
        let (factor, stride) = (factor.as_sign_words().1, self.stride);
        for sum in self.limbs.chunks_exact_mut(stride) {
            if let [factor] = *factor {
                let mut carry = 0;
                for limb in sum {
                    let product = u128::from(*limb) * u128::from(factor) + carry;
                    (*limb, carry) = (product as u64, product >> 64);
                }
            } else if sum.iter().any(|&limb| limb != 0) {
                self.scratch.clear();
                self.scratch.extend_from_slice(sum);
                sum.fill(0);
                for (at, &word) in factor.iter().enumerate() {
                    add_row::<false>(&mut sum[at..], word, &self.scratch[..stride - at]);
                }
            }
        }
    }

    /// Subtracts `scalar` times each of `values`, which are below 2^`bits`, from the sum in its slot. The slots differ.
    pub(super) fn subtract_small(&mut self, slots: &[u32], scalar: &IBig, values: &[i64], bits: usize) {
        self.admit(bit_length(scalar) + bits);
        if let (2, Ok(scalar)) = (self.stride, i64::try_from(scalar)) {
            let sums = self.limbs.as_chunks_mut::<2>().0;
            for (&slot, &value) in slots.iter().zip(values) {
                let [low, high] = &mut sums[slot as usize];
                let sum = (i128::from(*high as i64) << 64 | i128::from(*low))
                    - i128::from(scalar) * i128::from(value);
                (*low, *high) = (sum as u64, (sum >> 64) as u64);
            }
            return;
        }
        let (sign, scalar) = scalar.as_sign_words();
        for (&slot, &value) in slots.iter().zip(values) {
            let sum = &mut self.limbs[slot as usize * self.stride..][..self.stride];
            add_product(sum, (sign == Sign::Negative) == (value < 0), &[value.unsigned_abs()], scalar);
        }
    }

    /// The same for values of any size.
    pub(super) fn subtract<'a>(
        &mut self,
        slots: &[u32],
        scalar: &IBig,
        values: impl Iterator<Item = &'a IBig>,
        bits: usize,
    ) {
        self.admit(bit_length(scalar) + bits);
        let (sign, words) = scalar.as_sign_words();
        for (&slot, value) in slots.iter().zip(values) {
            let sum = &mut self.limbs[slot as usize * self.stride..][..self.stride];
            let (other_sign, other) = value.as_sign_words();
            let (short, long) = if words.len() < other.len() { (words, other) } else { (other, words) };
            if short.len() < LONG {
                add_product(sum, sign == other_sign, short, long);
            } else {
                add_product(sum, sign == other_sign, &[1], (scalar * value).as_sign_words().1);
            }
        }
    }
}

#[inline(always)]
fn add_product(sum: &mut [u64], is_negative: bool, short: &[u64], long: &[u64]) {
    for (at, &word) in short.iter().enumerate() {
        if is_negative {
            add_row::<true>(&mut sum[at..], word, long)
        } else {
            add_row::<false>(&mut sum[at..], word, long)
        }
    }
}

/// Adds or subtracts `word` times `limbs`, modulo the length of `sum`.
#[inline(always)]
fn add_row<const NEGATIVE: bool>(sum: &mut [u64], word: u64, limbs: &[u64]) {
    let step = |limb: &mut u64, amount: u128| {
        let overflow;
        (*limb, overflow) =
            if NEGATIVE { limb.overflowing_sub(amount as u64) } else { limb.overflowing_add(amount as u64) };
        (amount >> 64) as u64 + u64::from(overflow)
    };
    let ((head, rest), mut carry) = (sum.split_at_mut(limbs.len()), 0);
    for (limb, &other) in head.iter_mut().zip(limbs) {
        carry = step(limb, u128::from(word) * u128::from(other) + u128::from(carry));
    }
    for limb in rest {
        if carry == 0 {
            break;
        }
        carry = step(limb, carry.into());
    }
}
