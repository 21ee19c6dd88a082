//! The size of a number from its residues, without the number.
//!
//! With the y_i of Chinese remaindering, x/M is Σ y_i/p_i modulo 1. Its first t binary places show whether x is t bits
//! below M, and they cost t/log M of a whole lift.

use std::ops::Range;

use dashu_base::BitTest;
use dashu_int::UBig;
use rayon::prelude::*;

use crate::arith::big::limbs;
use crate::arith::simd::LimbMatrix;
use crate::arith::{Crt, LANES, Lanes, Multiplier};

/// The entries that one task measures.
const PIECE: usize = 1024;

pub(crate) struct Gauge<'a> {
    crt: &'a Crt,
    /// For each prime, the integer part of 2^(bits·limbs)/p.
    fractions: LimbMatrix,
    bits: usize,
    limbs: usize,
    /// The truncation of the fractions changes a sum by less than 2^error.
    error: usize,
}

impl<'a> Gauge<'a> {
    /// A gauge that tells sizes down to `depth` bits below the modulus.
    pub(crate) fn new(crt: &'a Crt, depth: usize) -> Self {
        let count = (crt.groups() * LANES).next_power_of_two().ilog2() as usize;
        let (bits, error) = (34 - count.max(4), 29 + count);
        let limbs = (depth + error + 4).div_ceil(bits);
        let (unit, mut fractions, mut row) = (UBig::ONE << (bits * limbs), LimbMatrix::new(), vec![0; limbs]);
        for prime in crt.primes() {
            limbs::split((&unit / prime).as_words(), bits, &mut row);
            fractions.push(&row);
        }
        Self { crt, fractions, bits, limbs, error }
    }

    /// A number b such that each entry in `range`, times the multiplier, is congruent to an integer below 2^b in size,
    /// and the index of an entry that needs it.
    pub(crate) fn largest(
        &self,
        multiplier: &Multiplier,
        residues: &[&[Lanes]],
        range: Range<usize>,
    ) -> (usize, usize) {
        let piece = |start: usize| {
            let (mut sums, mut largest) = (Vec::new(), (0, start));
            self.crt.weights(multiplier, residues, start..range.end.min(start + PIECE), |batch, weights| {
                let count = self.crt.groups() * LANES;
                let width = self.fractions.combine(self.crt.kernel(), weights, count, count, &mut sums);
                largest = sums.chunks(width).map(|sums| self.size(sums)).zip(batch).fold(largest, Ord::max);
            });
            largest
        };
        let (size, index) =
            range.clone().into_par_iter().step_by(PIECE).map(piece).max().unwrap_or((0, range.start));
        // |x| < M·(2^size + 2^error)/2^(bits·limbs).
        (
            (self.crt.modulus().bit_len() + size.max(self.error) + 1).saturating_sub(self.bits * self.limbs),
            index,
        )
    }

    /// The length in bits of a small representative of the sum modulo 2^(bits·limbs), or a little more.
    fn size(&self, sums: &[i64]) -> usize {
        let (mut carry, mut top) = (0, (0, 0));
        for (place, sum) in sums[..self.limbs].iter().enumerate() {
            let total = sum + carry;
            carry = (total + (1 << (self.bits - 1))) >> self.bits;
            let digit = total - (carry << self.bits);
            top = if digit == 0 { top } else { (place, digit) };
        }
        // The balanced digits below the top one add up to less than one unit of it.
        top.0 * self.bits + top.1.unsigned_abs().bit_len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random_integer;
    use crate::arith::{Kernel, LaneField, LaneMask, Primes, Residues, bit_length};
    use crate::watch::Unwatched;

    #[test]
    fn sizes_are_bounds_and_close_ones() {
        let mut rng = fastrand::Rng::with_seed(39);
        for kernel in Kernel::available().flat_map(|kernel| [kernel; 150]) {
            let mut primes = Primes::after(vec![3, 5], rng.u64(..));
            let fields: Vec<_> =
                (0..rng.usize(1..20)).map(|_| LaneField::new(primes.take().unwrap(), kernel)).collect();
            let crt = Crt::new(
                fields.iter().map(|field| (field, LaneMask::new(rng.u8(..) & 0b101))),
                40,
                &Unwatched,
            )
            .unwrap();
            let (depth, bits) = (rng.usize(..crt.bits()), rng.usize(..crt.bits()));
            let numbers: Vec<_> = (0..40).map(|_| random_integer(&mut rng, bits)).collect();
            let residues: Vec<Vec<Lanes>> =
                fields.iter().map(|f| numbers.iter().map(|n| Residues::new(f).of(n)).collect()).collect();
            let residues: Vec<&[Lanes]> = residues.iter().map(Vec::as_slice).collect();
            let (found, _) = Gauge::new(&crt, depth).largest(&crt.multiplier(&1.into()), &residues, 0..40);
            let size = numbers.iter().map(bit_length).max().unwrap();
            assert!((size..=(size + 4).max(crt.bits() - depth)).contains(&found), "{found} for {size}");
        }
    }
}
