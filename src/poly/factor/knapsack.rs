//! Which p-adic factors belong to one factor over Q (van Hoeij).
//!
//! For a factor g of f over Q, f·g'/g has small integer coefficients, and it is the sum of f·h'/h over the p-adic factors h
//! of g. So the vector that marks those, followed by the leading digits of such sums, is short in a lattice.

use std::collections::BTreeMap;

use dashu_base::{BitTest, RemEuclid};
use dashu_int::IBig;

use super::integer::norm_bits;
use super::lattice::Lattice;
use super::padic::Padic;
use crate::Result;
use crate::watch::Watch;

/// The bits of a sum that one column of the lattice takes.
const DIGITS: usize = 30;

/// Offers `accept` ever coarser partitions of the factors, until it takes one or the precision is used up. Each factor
/// over Q is a union of classes in every one of them.
pub(super) fn search<T>(
    poly: &[IBig],
    factors: &[Vec<IBig>],
    ring: &Padic,
    watch: &dyn Watch,
    accept: &mut impl FnMut(&[Vec<usize>]) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let (count, degree) = (factors.len(), poly.len() - 1);
    let summand = |factor: &Vec<IBig>| watch.poll().map(|()| ring.logarithmic_derivative(poly, factor));
    let summands: Vec<Vec<IBig>> = factors.iter().map(summand).collect::<Result<_>>()?;
    // The digits of a true sum come to at most 1, and each summand is rounded by at most 1/2. Marks get that weight too.
    let weight = count as i64 / 2 + 2;
    let unit = |at: usize| Vec::from_iter((0..count).map(|other| weight * i64::from(other == at)));
    let (mut lattice, mut offered) = (Lattice((0..count).map(unit).collect()), count);
    for (exponent, skipped) in windows(degree, norm_bits(poly), ring.modulus.bit_len() - 1) {
        watch.poll()?;
        let digits = |summand: &Vec<IBig>| {
            let c = summand.get(exponent).cloned().unwrap_or_default() << skipped;
            let doubled = (c.rem_euclid(ring.modulus.as_ibig()) << (DIGITS + 1)) / &ring.modulus;
            (i64::try_from(doubled).unwrap_or(0) + 1) / 2
        };
        if !add_column(&mut lattice, &Vec::from_iter(summands.iter().map(digits)), weight) {
            continue;
        }
        lattice.shrink(weight.unsigned_abs().pow(2) * lattice.0[0].len() as u64, watch)?;
        let mut classes = BTreeMap::<Vec<i64>, Vec<usize>>::new();
        (0..count).for_each(|at| {
            classes.entry(lattice.0.iter().map(|row| row[at]).collect()).or_default().push(at)
        });
        if classes.len() < offered {
            offered = classes.len();
            if let Some(taken) = accept(&Vec::from_iter(classes.into_values()))? {
                return Ok(Some(taken));
            }
        }
    }
    Ok(None)
}

/// Each exponent and number of leading bits to skip for which the next digits of a true sum over the modulus are zero.
///
/// f·g'/g is a sum of at most n quotients f/(x - a). Each has at most the Mahler measure of f, so its coefficient of x^j is at
/// most that times the binomial coefficient of n - 1 and j.
fn windows(degree: usize, height: usize, precision: usize) -> Vec<(usize, usize)> {
    let log = degree.ilog2() as usize + 1;
    let mut windows = Vec::new();
    for exponent in 0..degree - 1 {
        let from_the_ends = exponent.min(degree - 1 - exponent);
        let spare = precision.saturating_sub(height + log + degree.min(from_the_ends * log));
        windows.extend((0..spare / DIGITS).map(|window| (window, from_the_ends, exponent)));
    }
    windows.sort_unstable();
    windows.into_iter().map(|(window, _, exponent)| (exponent, window * DIGITS)).collect()
}

/// Extends each row by its sum of these digits, modulo their base, unless all those sums are small already.
fn add_column(lattice: &mut Lattice, digits: &[i64], weight: i64) -> bool {
    let base = 1i64 << DIGITS;
    let sum = |row: &Vec<i64>| {
        let terms = row.iter().zip(digits).map(|(mark, digit)| (mark / weight).wrapping_mul(*digit));
        terms.fold(base / 2, i64::wrapping_add).rem_euclid(base) - base / 2
    };
    let sums = Vec::from_iter(lattice.0.iter().map(sum));
    if sums.iter().all(|sum| sum.abs() < weight << 8) {
        return false;
    }
    let mut wrap = vec![0; lattice.0[0].len()];
    wrap.push(base);
    lattice.0.iter_mut().zip(sums).for_each(|(row, sum)| row.push(sum));
    lattice.0.insert(0, wrap);
    true
}
