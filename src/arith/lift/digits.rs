//! A small square matrix of long integers, which is multiplied again and again by matrices of words.

use std::array::from_fn;

use dashu_int::IBig;

use crate::arith::big::limbs;
use crate::arith::{bit_length, word};

/// The most rows.
pub(super) const SIZE: usize = 6;

/// Entries are held in balanced digits of this many bits.
pub(super) const DIGIT: u32 = 56;

pub(super) type Square<T> = [[T; SIZE]; SIZE];

pub(super) struct Digits {
    rank: usize,
    /// One matrix a digit, least first.
    pub(super) digits: Vec<Square<i64>>,
}

impl Digits {
    pub(super) fn identity(rank: usize) -> Self {
        Self { rank, digits: vec![from_fn(|i| from_fn(|j| i64::from(i == j && i < rank)))] }
    }

    pub(super) fn new(entries: &Square<IBig>, rank: usize) -> Self {
        let count =
            entries.as_flattened().iter().map(bit_length).fold(1, usize::max).div_ceil(DIGIT as usize);
        let (mut matrix, mut halves) =
            (Self { rank, digits: vec![[[0; SIZE]; SIZE]; count] }, vec![0; 2 * count]);
        for (at, entry) in entries.as_flattened().iter().enumerate() {
            limbs::split_signed(entry, DIGIT as usize / 2, &mut halves);
            for (digit, &[low, high]) in matrix.digits.iter_mut().zip(halves.as_chunks().0) {
                digit.as_flattened_mut()[at] = i64::from(low) + (i64::from(high) << (DIGIT / 2));
            }
        }
        // That balances the digits.
        matrix.apply(&Self::identity(rank).digits[0]);
        matrix
    }

    pub(super) fn entry(&self, i: usize, j: usize) -> IBig {
        limbs::join(self.digits.iter().map(|digit| digit[i][j]), DIGIT as usize, &mut Vec::new())
    }

    pub(super) fn residues(&self, prime: u32) -> Square<u32> {
        let (mut sums, mut power) = ([[0i128; SIZE]; SIZE], 1);
        let base = ((1u64 << DIGIT) % u64::from(prime)) as u32;
        for digit in &self.digits {
            for (sums, row) in sums.iter_mut().zip(digit).take(self.rank) {
                for (sum, &entry) in sums.iter_mut().zip(row).take(self.rank) {
                    *sum += i128::from(entry) * i128::from(power);
                }
            }
            power = word::mul(power, base, prime);
        }
        sums.map(|row| row.map(|sum| if sum == 0 { 0 } else { sum.rem_euclid(prime.into()) as u32 }))
    }

    /// Multiplies it from the left.
    pub(super) fn apply(&mut self, transform: &Square<i64>) {
        match self.rank {
            2 => self.apply_at::<2>(transform),
            3 => self.apply_at::<3>(transform),
            4 => self.apply_at::<4>(transform),
            5 => self.apply_at::<5>(transform),
            _ => self.apply_at::<SIZE>(transform),
        }
        while self.digits.len() > 1 && self.digits.last() == Some(&[[0; SIZE]; SIZE]) {
            self.digits.pop();
        }
    }

    fn apply_at<const RANK: usize>(&mut self, transform: &Square<i64>) {
        self.digits.extend([[[0; SIZE]; SIZE]; 2]);
        let mut carries = [[0i128; RANK]; RANK];
        for digit in &mut self.digits {
            let old = *digit;
            for i in 0..RANK {
                for j in 0..RANK {
                    let mut sum = carries[i][j];
                    for (&factor, row) in transform[i][..RANK].iter().zip(&old) {
                        sum += i128::from(factor) * i128::from(row[j]);
                    }
                    digit[i][j] = (sum as i64) << (64 - DIGIT) >> (64 - DIGIT);
                    carries[i][j] = (sum - i128::from(digit[i][j])) >> DIGIT;
                }
            }
        }
    }
}
