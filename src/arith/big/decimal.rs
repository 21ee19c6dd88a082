//! Conversion of many large integers to decimal, as a matrix product with the powers of two in base 10^8.
//!
//! A long number is cut into pieces, each of which is converted so. A product with the powers of two between them joins those.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use crate::arith::big::limbs;
use crate::arith::simd::{LimbMatrix, LongMatrix};
use crate::arith::{Kernel, TILE};

const BITS: usize = 24;
const BASE: u64 = 100_000_000;

/// Up to this many words plain division is as fast.
const SMALL: usize = 2;

/// The words of a piece, which fit the limbs of a factor of [`LongMatrix`]. No number up to the last is cut.
const PIECES: [usize; 2] = [106, 424];

/// The numbers that pass over the table together.
const BATCH: usize = 8 * TILE;

/// How much there is to convert.
#[derive(Clone, Copy, Default)]
pub(crate) struct Census {
    /// The numbers that are not small.
    count: usize,
    /// The most words of one, among those that are not too long to be cut.
    longest: usize,
    /// The words of all that would be cut.
    long_words: usize,
}

impl Census {
    /// Counts so many numbers of this many words.
    pub(crate) fn add(&mut self, words: usize, count: usize) {
        if (SMALL + 1..=LongMatrix::MOST_CONSTANTS * PIECES[1]).contains(&words) {
            self.count += count;
            self.longest = self.longest.max(words);
            self.long_words += if words > PIECES[1] { count * words } else { 0 };
        }
    }
}

/// Tables that convert numbers up to some size. Those that would not pay stay empty.
pub(crate) struct Decimal {
    kernel: Kernel,
    powers: LimbMatrix,
    /// The most words that `powers` reaches.
    words: usize,
    joints: Option<Joints>,
}

/// The powers of two between the pieces of numbers up to the `longest`.
struct Joints {
    powers: LongMatrix,
    piece: usize,
    longest: usize,
}

impl Joints {
    fn new(kernel: Kernel, Census { longest, long_words, .. }: Census) -> Option<Self> {
        let size = usize::from(longest > LongMatrix::MOST_CONSTANTS * PIECES[0]);
        let (piece, count) = (PIECES[size], longest.div_ceil(PIECES[size]));
        let power = |index: usize| {
            let digits = (UBig::ONE << (64 * piece * index)).to_string();
            let limb =
                |digits: &[u8]| digits.iter().fold(0, |limb, digit| 10 * limb + i32::from(digit - b'0'));
            digits.as_bytes().rchunks(8).map(limb).collect()
        };
        // The powers themselves take plain division.
        (long_words > count * longest).then(|| {
            let powers: Vec<Vec<i32>> = (0..count).into_par_iter().map(power).collect();
            let powers = LongMatrix::new(kernel, BASE as u32, LongMatrix::FACTOR_LIMBS[size], &powers);
            Self { powers, piece, longest }
        })
    }
}

/// Room for the steps of a conversion.
#[derive(Default)]
struct Scratch {
    weights: Vec<i32>,
    sums: Vec<i64>,
}

impl Decimal {
    pub(crate) fn new(kernel: Kernel, census: Census) -> Self {
        let joints = Joints::new(kernel, census);
        let words = if census.count < BATCH && joints.is_none() { 0 } else { census.longest.min(PIECES[1]) };
        let (mut powers, mut power) = (LimbMatrix::new(), vec![1]);
        for _ in 0..(64 * words).div_ceil(BITS) {
            powers.push(&power);
            let mut carry = 0;
            for limb in &mut power {
                let shifted = (*limb as u64) << BITS;
                // The carry is below 2^24, so a limb stays below 1.17·10^8 and the carries need no chain.
                (*limb, carry) = ((shifted % BASE + carry) as i32, shifted / BASE);
            }
            power.extend((carry > 0).then_some(carry as i32));
        }
        Self { kernel, powers, words, joints }
    }

    /// Calls `each` with the index and the decimal digits of the absolute value of each number, in order.
    pub(crate) fn digits<'a>(
        &self,
        numbers: impl IntoIterator<Item = &'a IBig>,
        mut each: impl FnMut(usize, &[u8]),
    ) {
        let numbers: Vec<&IBig> = numbers.into_iter().collect();
        let (mut short, mut long, mut text) = (Scratch::default(), Scratch::default(), Vec::new());
        let longest = self.joints.as_ref().map_or(0, |joints| joints.longest);
        let (by_table, by_pieces) = (SMALL + 1..=self.words, self.words + 1..=longest);
        for (batch, numbers) in numbers.chunks(BATCH).enumerate() {
            let words = || numbers.iter().map(|number| number.as_sign_words().1);
            let tabled = Vec::from_iter(words().filter(|words| by_table.contains(&words.len())));
            let cut = Vec::from_iter(words().filter(|words| by_pieces.contains(&words.len())));
            let width = self.by_table(&tabled, &mut short);
            let (mut rows, mut tiles) = (short.sums.chunks(width), cut.chunks(TILE));
            let (mut width, mut taken) = (0, 0);
            for (index, number) in numbers.iter().enumerate() {
                let length = number.as_sign_words().1.len();
                let row = match &self.joints {
                    Some(joints) if by_pieces.contains(&length) => {
                        if taken % TILE == 0 {
                            width = self.by_pieces(joints, tiles.next().unwrap_or_default(), &mut long);
                        }
                        taken += 1;
                        long.sums.chunks(width).nth((taken - 1) % TILE)
                    }
                    _ => by_table.contains(&length).then(|| rows.next()).flatten(),
                };
                match row {
                    Some(row) => each(batch * BATCH + index, carry_out(row, &mut text)),
                    None => each(batch * BATCH + index, number.unsigned_abs().to_string().as_bytes()),
                }
            }
        }
    }

    /// Leaves the limbs of each number in the sums, without carries, and returns how many each has.
    fn by_table(&self, numbers: &[&[u64]], Scratch { weights, sums }: &mut Scratch) -> usize {
        let bits =
            |words: &&[u64]| 64 * words.len() - words.last().map_or(0, |top| top.leading_zeros() as usize);
        let Some(count) = numbers.iter().map(|words| bits(words).div_ceil(BITS).max(1)).max() else {
            return 1;
        };
        weights.resize(numbers.len().next_multiple_of(TILE) * count, 0);
        for (words, row) in numbers.iter().zip(weights.chunks_mut(count)) {
            limbs::split(words, BITS, row);
        }
        self.powers.combine(self.kernel, weights, count, count, sums)
    }

    /// The same for at most a tile of long numbers.
    fn by_pieces(&self, joints: &Joints, numbers: &[&[u64]], scratch: &mut Scratch) -> usize {
        let (size, longest) = (joints.powers.factor_limbs(), numbers.iter().map(|words| words.len()).max());
        let piece =
            |at: usize| numbers.get(at % TILE).and_then(|words| words.chunks(joints.piece).nth(at / TILE));
        let count = longest.unwrap_or(0).div_ceil(joints.piece) * TILE;
        let pieces = Vec::from_iter((0..count).map(|at| piece(at).unwrap_or_default()));
        let mut factors = vec![0; count * size];
        for (pieces, factors) in pieces.chunks(BATCH).zip(factors.chunks_mut(BATCH * size)) {
            let width = self.by_table(pieces, scratch);
            for (sums, factor) in scratch.sums.chunks(width).zip(factors.chunks_mut(size)) {
                factor.iter_mut().zip(carried(sums)).for_each(|(own, limb)| *own = limb as i32);
            }
        }
        joints.powers.combine(&factors, &mut scratch.sums)
    }
}

/// The limbs of Σ sums[i]·10^(8i), which is not negative, with two more than there are sums.
fn carried(sums: &[i64]) -> impl Iterator<Item = u64> {
    // With this added to each carry, no total is negative.
    const BIAS: u64 = 1 << 36;
    sums.iter().chain(&[0, 0]).scan(BIAS, |carry, &sum| {
        let total = (*carry + BIAS * (BASE - 1)).wrapping_add_signed(sum);
        *carry = total / BASE;
        Some(total % BASE)
    })
}

/// The digits of that number, if it is positive.
fn carry_out<'a>(sums: &[i64], text: &'a mut Vec<u8>) -> &'a [u8] {
    text.resize(8 * (sums.len() + 2), 0);
    for (limb, out) in carried(sums).zip(text.as_chunks_mut::<8>().0.iter_mut().rev()) {
        *out = eight_digits(limb);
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
        numbers.extend((0..9).map(|i| random_integer(&mut rng, 25_000 + 2000 * i * i)));
        for i in 0..3 {
            numbers.extend([400, 20_000].map(|digits| IBig::from(10).pow(digits) - i));
            numbers.extend([1, 5].map(|pieces| (IBig::ONE << (64 * pieces * PIECES[1])) - i));
        }
        rng.shuffle(&mut numbers);
        let plain = numbers.iter().map(|number| number.unsigned_abs().to_string().into_bytes());
        let plain = Vec::from_iter(plain.enumerate());
        for (kernel, longest) in (0..5).flat_map(|_| Kernel::available()).zip([2200, 7000, 50, 2120, 424]) {
            let census =
                Census { count: 1000, longest, long_words: if longest > PIECES[1] { 1 << 30 } else { 0 } };
            let mut texts = Vec::new();
            Decimal::new(kernel, census).digits(&numbers, |i, digits| texts.push((i, digits.to_vec())));
            assert!(texts == plain, "{longest}");
        }
    }
}
