//! Points of a torus on which no form of one degree of a toric ring vanishes.

use rustc_hash::FxHashSet;

use crate::Result;
use crate::groebner::points::Chart;
use crate::watch::Watch;

/// The exponents of the parameters are packed into one key, with so many bits each.
const BITS: usize = u16::BITS as usize;
const MASK: u128 = u16::MAX as u128;

/// The parameters of at most `most` points, all below `bound`, for the forms of `degree`, which have `dimension`.
///
/// If the monomials of that degree have as many different weights as that dimension, a form is determined by its
/// polynomial on the torus. That is zero if it vanishes at the integer points of a lower set that holds its exponents.
pub(super) fn grid(
    chart: &Chart,
    [degree, dimension]: [u64; 2],
    [most, bound]: [u64; 2],
    watch: &dyn Watch,
) -> Result<Option<Vec<Vec<u32>>>> {
    let rows = Vec::from_iter((0..chart.parameters).map(|parameter| chart.exponents(parameter)));
    let highest = |row: &Vec<u64>| row.iter().max().map_or(0, |exponent| exponent.saturating_mul(degree));
    if rows.len() * BITS > 128
        || dimension > most
        || rows.iter().any(|row| highest(row) >= bound.min(1 << BITS))
    {
        return Ok(None);
    }
    let key = |variable: usize| rows.iter().rev().fold(0, |key, row| key << BITS | u128::from(row[variable]));
    let (variables, mut weights) = (Vec::from_iter((0..rows[0].len()).map(key)), FxHashSet::from_iter([0]));
    for _ in 0..degree {
        watch.poll()?;
        weights = weights.iter().flat_map(|weight| variables.iter().map(move |key| weight + key)).collect();
    }
    if weights.len() as u64 != dimension {
        return Ok(None);
    }
    // A parameter that the others determine stays at 1.
    let mut moving = Vec::from_iter(0..rows.len());
    moving.sort_by_key(|&parameter| std::cmp::Reverse(highest(&rows[parameter])));
    moving.retain(|parameter| {
        let others =
            FxHashSet::from_iter(weights.iter().map(|weight| weight & !(MASK << (parameter * BITS))));
        let is_needed = others.len() < weights.len();
        if !is_needed {
            weights = others;
        }
        is_needed
    });
    let (mut points, mut done) = (Vec::from_iter(weights.iter().copied()), 0);
    while let Some(&point) = points.get(done) {
        let lower = moving.iter().map(|parameter| parameter * BITS).filter(|shift| point >> shift & MASK > 0);
        points.extend(lower.map(|shift| point - (1 << shift)).filter(|&lower| weights.insert(lower)));
        done += 1;
        if points.len() as u64 > most {
            return Ok(None);
        }
    }
    let value =
        |point: u128, at: usize| if moving.contains(&at) { (point >> (at * BITS) & MASK) as u32 } else { 1 };
    Ok(Some(points.into_iter().map(|point| (0..rows.len()).map(|at| value(point, at)).collect()).collect()))
}
