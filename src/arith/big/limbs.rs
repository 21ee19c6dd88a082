//! Large integers as limbs of a chosen width.

use dashu_base::Sign;
use dashu_int::IBig;

/// The length in bits of the absolute value.
pub(crate) fn bit_length(value: &IBig) -> usize {
    let words = value.as_sign_words().1;
    words.last().map_or(0, |top| 64 * words.len() - top.leading_zeros() as usize)
}

/// Fills `out` with the lowest limbs of `bits` bits each, at most 31.
pub(in crate::arith) fn split(words: &[u64], bits: usize, out: &mut [i32]) {
    // Seven words are sixteen limbs of the commonest width, and there every shift is a constant.
    let blocks = if bits == 28 { (words.len() / 7).min(out.len() / 16) } else { 0 };
    for (words, out) in words.as_chunks::<7>().0.iter().zip(out.as_chunks_mut::<16>().0).take(blocks) {
        for (pair, out) in out.as_chunks_mut::<2>().0.iter_mut().enumerate() {
            let both = match pair {
                0 => words[0],
                7 => words[6] >> 8,
                _ => words[pair - 1] >> (64 - 8 * pair) | words[pair] << (8 * pair),
            };
            *out = [both, both >> 28].map(|limb| limb as i32 & 0xfff_ffff);
        }
    }
    let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
    for (i, limb) in out.iter_mut().enumerate().skip(16 * blocks) {
        let (index, shift) = (i * bits / 64, i * bits % 64);
        *limb = ((word(index) | word(index + 1) << 64) >> shift) as i32 & (i32::MAX >> (31 - bits));
    }
}

/// The same, with the sign of the number on each limb.
pub(in crate::arith) fn split_signed(number: &IBig, bits: usize, out: &mut [i32]) {
    let (sign, words) = number.as_sign_words();
    split(words, bits, out);
    if sign == Sign::Negative {
        out.iter_mut().for_each(|limb| *limb = -*limb);
    }
}

/// The sum of `limbs[i] * 2^(bits * i)`. Each limb leaves room for a carry; `words` is scratch space.
pub(in crate::arith) fn join(limbs: impl Iterator<Item = i64>, bits: usize, words: &mut Vec<u64>) -> IBig {
    words.clear();
    let (mut carry, mut pending, mut filled) = (0i64, 0u64, 0);
    for limb in limbs {
        let sum = limb + carry;
        let digit = sum as u64 & ((1 << bits) - 1);
        carry = sum >> bits;
        pending |= digit << filled;
        filled += bits;
        if filled >= 64 {
            words.push(pending);
            filled -= 64;
            pending = digit >> (bits - filled);
        }
    }
    let top = i128::from(carry) << filled | i128::from(pending);
    words.extend([top as u64, (top >> 64) as u64]);
    if carry < 0 {
        let mut increment = true;
        for word in words.iter_mut() {
            (*word, increment) = (!*word).overflowing_add(increment.into());
        }
    }
    let length = words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
    IBig::from_sign_words((carry < 0).into(), &words[..length])
}
