//! Sums of long integers with short weights, over a short divisor, without a number for each product.

use dashu_base::Sign;
use dashu_int::{IBig, UBig};

/// The sum of each number times its weight, over a divisor of that sum.
pub(crate) fn exact_combination(terms: &[(&IBig, IBig)], divisor: &UBig) -> IBig {
    by_words(terms, divisor).unwrap_or_else(|| plain(terms, divisor))
}

fn plain(terms: &[(&IBig, IBig)], divisor: &UBig) -> IBig {
    terms.iter().map(|(number, weight)| *number * weight).sum::<IBig>() / divisor
}

/// Returns `None` unless the divisor fits a word, and the weights together 62 bits. The sum is in two's complement, with a last word for its sign.
fn by_words(terms: &[(&IBig, IBig)], divisor: &UBig) -> Option<IBig> {
    let (divisor, longest) =
        (u64::try_from(divisor).ok()?, terms.iter().map(|term| term.0.as_sign_words().1.len()).max()?);
    let (mut sum, mut room) = (vec![0u64; longest + 2], 1u64 << 62);
    for (number, weight) in terms {
        let (sign, words) = number.as_sign_words();
        let weight = i64::try_from(weight).ok()?;
        room = room.checked_sub(weight.unsigned_abs())?;
        let (weight, mut carry) = (i128::from(if sign == Sign::Negative { -weight } else { weight }), 0i128);
        let (low, high) = sum.split_at_mut(words.len());
        let mut add = |word: &mut u64, more: i128| {
            let total = carry + i128::from(*word) + more;
            (*word, carry) = (total as u64, total >> 64);
        };
        low.iter_mut().zip(words).for_each(|(word, &own)| add(word, weight * i128::from(own)));
        high.iter_mut().for_each(|word| add(word, 0));
    }
    let is_negative = sum[longest + 1] >> 63 == 1;
    // Exact division goes from the lowest word up, by the inverse of the odd part (Jebelean).
    let (shift, odd) = (divisor.trailing_zeros(), divisor >> divisor.trailing_zeros());
    let inverse = (0..5).fold(odd, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))));
    let (flip, mut borrow, mut increment) = (if is_negative { u64::MAX } else { 0 }, 0, is_negative);
    for at in 0..=longest {
        let shifted = ((u128::from(sum[at + 1]) << 64 | u128::from(sum[at])) >> shift) as u64;
        let word;
        (word, increment) = (shifted ^ flip).overflowing_add(increment.into());
        let (word, is_short) = word.overflowing_sub(borrow);
        sum[at] = word.wrapping_mul(inverse);
        borrow = ((u128::from(sum[at]) * u128::from(odd)) >> 64) as u64 + u64::from(is_short);
    }
    let length = sum[..=longest].iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
    Some(IBig::from_sign_words(is_negative.into(), &sum[..length]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random_integer;

    #[test]
    fn words_give_what_long_integers_do() {
        let (mut rng, mut short) = (fastrand::Rng::with_seed(195), 0);
        for round in 0..4000 {
            let divisor = (UBig::from(rng.u64(..) >> rng.u8(..64)) + 1u8) << [0, 0, 1, 9][round % 4];
            let mut number = |most: usize| {
                let bits = rng.usize(1..=most);
                let full = (IBig::ONE << bits.next_multiple_of(if most > 64 { 64 } else { 31 })) - 1;
                [random_integer(&mut rng, bits), -&full, full, IBig::ZERO][rng.usize(..7) % 4].clone()
            };
            let (mut numbers, mut weights): (Vec<IBig>, Vec<IBig>) =
                (0..round % 9).map(|_| (number(300), number(64))).unzip();
            let sum: IBig = numbers.iter().zip(&weights).map(|(number, weight)| number * weight).sum();
            numbers.push(sum % &divisor);
            weights.push(IBig::NEG_ONE);
            let terms = Vec::from_iter(numbers.iter().zip(weights));
            assert_eq!(exact_combination(&terms, &divisor), plain(&terms, &divisor), "round {round}");
            short += usize::from(by_words(&terms, &divisor).is_some());
        }
        assert!((1000..3900).contains(&short), "{short}");
    }
}
