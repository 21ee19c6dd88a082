//! Conversion of many large integers to decimal, as a matrix product with the powers of two in base 10^8.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use crate::arith::big::limbs;
use crate::arith::simd::LimbMatrix;
use crate::arith::{Kernel, TILE, bit_length};

const BITS: usize = 24;
const BASE: u64 = 100_000_000;

/// Below this size plain division is as fast. Above the other, 2^12 limbs, a sum could pass 2^63.
const SIZES: std::ops::RangeInclusive<usize> = 129..=BITS << 12;

/// The numbers that pass over the table together.
const BATCH: usize = 8 * TILE;

/// A table that converts numbers up to a given size.
pub(crate) struct Decimal {
    kernel: Kernel,
    powers: LimbMatrix,
    bits: usize,
}

impl Decimal {
    /// A table for `count` numbers of up to `bits` bits. For a few numbers it would not pay, and stays empty.
    pub(crate) fn new(kernel: Kernel, bits: usize, count: usize) -> Self {
        let bits = if count < BATCH { 0 } else { bits.min(*SIZES.end()) };
        let (mut powers, mut power) = (LimbMatrix::new(), vec![1]);
        for _ in 0..bits.div_ceil(BITS) {
            powers.push(&power);
            let mut carry = 0;
            for limb in &mut power {
                let shifted = (*limb as u64) << BITS;
                // The carry is below 2^24, so a limb stays below 1.17·10^8 and the carries need no chain.
                (*limb, carry) = ((shifted % BASE + carry) as i32, shifted / BASE);
            }
            power.extend((carry > 0).then_some(carry as i32));
        }
        Self { kernel, powers, bits }
    }

    /// Calls `each` with the index and the decimal digits of the absolute value of each number, in order.
    pub(crate) fn digits<'a>(
        &self,
        numbers: impl IntoIterator<Item = &'a IBig>,
        mut each: impl FnMut(usize, &[u8]),
    ) {
        let numbers: Vec<&IBig> = numbers.into_iter().collect();
        let (mut weights, mut sums, mut text) = (Vec::new(), Vec::new(), Vec::new());
        let by_table = |number: &IBig| (*SIZES.start()..=self.bits).contains(&bit_length(number));
        for (batch, numbers) in numbers.chunks(BATCH).enumerate() {
            let large: Vec<&IBig> = numbers.iter().copied().filter(|number| by_table(number)).collect();
            let count = large.iter().map(|number| bit_length(number).div_ceil(BITS)).max().unwrap_or(1);
            weights.resize(large.len().next_multiple_of(TILE) * count, 0);
            for (number, row) in large.iter().zip(weights.chunks_mut(count)) {
                limbs::split(number.as_sign_words().1, BITS, row);
            }
            let width = if large.is_empty() {
                1
            } else {
                self.powers.combine(self.kernel, &weights, count, count, &mut sums)
            };
            let mut rows = sums.chunks(width);
            for (index, number) in numbers.iter().enumerate() {
                match by_table(number).then(|| rows.next()).flatten() {
                    Some(row) => each(batch * BATCH + index, carry_out(row, &mut text)),
                    None => each(batch * BATCH + index, number.unsigned_abs().to_string().as_bytes()),
                }
            }
        }
    }
}

/// The digits of the positive number Σ sums[i]·10^(8i).
fn carry_out<'a>(sums: &[i64], text: &'a mut Vec<u8>) -> &'a [u8] {
    text.resize(8 * (sums.len() + 2), 0);
    let mut carry = 0;
    for (sum, out) in sums.iter().chain(&[0, 0]).zip(text.as_chunks_mut::<8>().0.iter_mut().rev()) {
        let total = *sum as u64 + carry;
        carry = total / BASE;
        *out = eight_digits(total % BASE);
    }
    &text[text.iter().position(|&digit| digit != b'0').unwrap_or(0)..]
}

/// Halves the number three times, with all parts side by side in one word.
fn eight_digits(number: u64) -> [u8; 8] {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 5243) >> 19) & 0x0000_007f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | ((twos - 10 * tens) << 8) | u64::from_le_bytes([b'0'; 8])).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random_integer;

    #[test]
    fn digits_agree_with_plain_division() {
        let mut rng = fastrand::Rng::with_seed(8);
        let mut numbers: Vec<IBig> = (0..150).map(|i| random_integer(&mut rng, i * i / 4)).collect();
        numbers.extend((0..3).flat_map(|i| [IBig::from(10).pow(400) - i, (IBig::ONE << *SIZES.end()) - i]));
        rng.shuffle(&mut numbers);
        for (kernel, bits) in Kernel::available().zip([*SIZES.end(), 3000, 5000]) {
            let mut texts = Vec::new();
            Decimal::new(kernel, bits, 1000).digits(&numbers, |i, digits| texts.push((i, digits.to_vec())));
            let plain = numbers.iter().map(|number| number.unsigned_abs().to_string().into_bytes());
            assert_eq!(texts, plain.enumerate().collect::<Vec<_>>());
        }
    }
}
