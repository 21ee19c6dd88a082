//! The finest grading in which some forms are homogeneous.

use num_integer::Integer;

use super::{Monomial, RawPoly};
use crate::Result;
use crate::watch::Watch;

/// Weights past this size are given up.
const LARGEST: i128 = 1 << 40;

/// Independent weights for the variables, each of which makes all of some forms homogeneous.
pub(crate) struct Weights(pub(crate) Vec<Vec<i64>>);

impl Weights {
    /// All such weights, up to rational combinations. If they grow too large, the degree alone.
    pub(crate) fn of<'a>(
        forms: impl IntoIterator<Item = &'a RawPoly>,
        variables: usize,
        watch: &dyn Watch,
    ) -> Result<Self> {
        let unit = |at: usize| Vec::from_iter((0..variables).map(|variable| i128::from(variable == at)));
        let mut rows = Vec::from_iter((0..variables).map(unit));
        let weight =
            |row: &[i128], m: &Monomial| m.factors().map(|(v, e)| row[v] * i128::from(e)).sum::<i128>();
        for (lead, other) in
            forms.into_iter().flat_map(|form| form.monomials().skip(1).map(|m| (form.lead(), m)))
        {
            if rows.len() == 1 {
                break;
            }
            watch.poll()?;
            let mut gaps = Vec::from_iter(rows.iter().map(|row| weight(row, lead) - weight(row, other)));
            let Some(pivot) = (0..rows.len()).filter(|&at| gaps[at] != 0).min_by_key(|&at| gaps[at].abs())
            else {
                continue;
            };
            let (by, step) = (rows.remove(pivot), gaps.remove(pivot));
            for (row, gap) in rows.iter_mut().zip(gaps).filter(|entry| entry.1 != 0) {
                row.iter_mut().zip(&by).for_each(|(entry, by)| *entry = *entry * step - by * gap);
                let content = row.iter().fold(0, |content: i128, entry| content.gcd(entry));
                row.iter_mut().for_each(|entry| *entry /= content);
                if row.iter().any(|entry| entry.abs() > LARGEST) {
                    return Ok(Self(vec![vec![1; variables]]));
                }
            }
        }
        Ok(Self(rows.into_iter().map(|row| row.into_iter().map(|entry| entry as i64).collect()).collect()))
    }

    /// A random combination of the weights of each monomial, modulo 2^64. That is a grading too, and nearly always as fine.
    pub(crate) fn keys<'a>(&self, monomials: impl IntoIterator<Item = &'a Monomial>) -> Vec<u64> {
        let key = |monomial: &Monomial| {
            let mut rng = fastrand::Rng::with_seed(0);
            self.0.iter().fold(0u64, |key, row| {
                let terms = monomial.factors().map(|(v, e)| (row[v] as u64).wrapping_mul(e.into()));
                key.wrapping_add(terms.fold(0, u64::wrapping_add).wrapping_mul(rng.u64(..)))
            })
        };
        monomials.into_iter().map(key).collect()
    }
}
