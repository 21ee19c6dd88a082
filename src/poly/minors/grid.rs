//! Interpolation of a form from its values on a simplex of integer points.

use rustc_hash::FxHashMap;

use crate::Result;
use crate::arith::word;
use crate::poly::{Monomial, MonomialIdeal};
use crate::watch::Watch;

/// A point for each monomial of one degree: its exponents, with 1 in place of the last.
pub(super) struct Grid {
    pub(super) monomials: Vec<Monomial>,
    /// The lines along the first axis, then those along the second, and so on.
    lines: Vec<Vec<usize>>,
    degree: u32,
}

impl Grid {
    pub(super) fn new(variables: usize, degree: u64, watch: &dyn Watch) -> Result<Self> {
        let (all, last) = (Vec::from_iter(0..variables), variables - 1);
        let mut monomials = vec![Monomial::one()];
        for _ in 0..degree {
            watch.poll()?;
            let next = MonomialIdeal::default().next_standard(&monomials, &all)?;
            monomials = next.into_iter().map(|entry| entry.0).collect();
        }
        let mut lines = Vec::new();
        for axis in 0..last {
            watch.poll()?;
            let mut along = FxHashMap::<Monomial, Vec<usize>>::default();
            for (point, monomial) in monomials.iter().enumerate() {
                let length = (monomial.exponent(axis) + monomial.exponent(last)) as usize + 1;
                if length > 1 {
                    let line = along.entry(monomial.restrict(|v| v != axis && v != last));
                    line.or_insert_with(|| vec![0; length])[monomial.exponent(axis) as usize] = point;
                }
            }
            lines.extend(along.into_values());
        }
        Ok(Self { monomials, lines, degree: degree as u32 })
    }

    /// Replaces the values of a form by its coefficients, modulo a prime above the degree.
    ///
    /// A divided difference depends only on the points below its own, so Newton's method goes axis by axis.
    pub(super) fn interpolate(&self, values: &mut [u32], p: u32) {
        let inverses = Vec::from_iter((0..=self.degree).map(|step| word::inverse(step, p)));
        for line in &self.lines {
            for (step, &inverse) in inverses[..line.len()].iter().enumerate().skip(1) {
                for at in (step..line.len()).rev() {
                    values[line[at]] = word::mul(values[line[at]] + p - values[line[at - 1]], inverse, p);
                }
            }
        }
        for line in &self.lines {
            for node in (1..line.len() - 1).rev() {
                for at in node..line.len() - 1 {
                    values[line[at]] =
                        (values[line[at]] + word::mul(p - node as u32, values[line[at + 1]], p)) % p;
                }
            }
        }
    }
}
