//! A greatest common divisor over a finite field, from its images in one variable (Zippel).

use fastrand::Rng;

use super::galois::Galois;
use crate::Result;
use crate::arith::word;
use crate::poly::{Monomial, RawPoly};
use crate::watch::Watch;

/// For each power of t, the monomials of its coefficient.
pub(super) type Support = Vec<Vec<Monomial>>;

/// The coefficients that go with a support.
pub(super) type Values = Vec<Vec<u32>>;

/// Two polynomials with t^w·x put for each variable x of weight w, and divided by t as often as it goes.
///
/// The first has a single term of the highest weight. So has each of its factors, and their degrees in t are the same at
/// every point without a zero coordinate. The divisor is scaled to have that term as its highest.
pub(super) struct Images<'a> {
    field: &'a Galois,
    /// Each term, as its monomial, its coefficient and its power of t.
    terms: [Vec<(&'a Monomial, u32, usize)>; 2],
    watch: &'a dyn Watch,
}

impl<'a> Images<'a> {
    pub(super) fn new(
        polys: [&'a RawPoly; 2],
        powers: &[Vec<usize>; 2],
        field: &'a Galois,
        watch: &'a dyn Watch,
    ) -> Self {
        let terms = [0, 1].map(|side| {
            let terms = polys[side].terms().iter().zip(&powers[side]);
            terms
                .map(|((m, c), &t)| (m, field.element(word::residue(c, field.characteristic())), t))
                .collect()
        });
        Self { field, terms, watch }
    }

    pub(super) fn random_point(&self, variables: usize, rng: &mut Rng) -> Vec<u32> {
        (0..variables).map(|_| rng.u32(1..self.field.size())).collect()
    }

    fn value(&self, monomial: &Monomial, point: &[u32]) -> u32 {
        monomial.factors().fold(1, |value, (v, e)| self.field.mul(value, self.field.pow(point[v], e)))
    }

    /// The value of each monomial of the two polynomials.
    fn values(&self, point: &[u32]) -> [Vec<u32>; 2] {
        self.terms.each_ref().map(|terms| terms.iter().map(|term| self.value(term.0, point)).collect())
    }

    /// The scaled divisor where the monomials have these values. It is empty if the highest term vanishes.
    fn divisor(&self, values: &[Vec<u32>; 2]) -> Result<Vec<u32>> {
        let [a, b] = [0, 1].map(|side| {
            let mut dense = Vec::new();
            for (&(_, c, power), &value) in self.terms[side].iter().zip(&values[side]) {
                dense.resize(dense.len().max(power + 1), 0);
                dense[power] = self.field.add(dense[power], self.field.mul(c, value));
            }
            dense
        });
        let Some(&top) = a.last().filter(|&&top| top != 0) else { return Ok(Vec::new()) };
        Ok(self.field.gcd(a, b, self.watch)?.into_iter().map(|c| self.field.mul(c, top)).collect())
    }

    pub(super) fn divisor_at(&self, point: &[u32]) -> Result<Vec<u32>> {
        self.divisor(&self.values(point))
    }

    /// The coefficients of the divisor on a known support, with the other variables at `start`. The images are taken at
    /// `start` times the powers of `ratio`, which gives a transposed Vandermonde system for each power of t.
    pub(super) fn on_support(
        &self,
        support: &Support,
        start: &[u32],
        ratio: &[u32],
    ) -> Result<Option<Values>> {
        let (field, mut values, ratios) = (self.field, self.values(start), self.values(ratio));
        let mut images = Vec::new();
        for _ in 0..support.iter().map(Vec::len).max().unwrap_or(0) {
            let image = self.divisor(&values)?;
            if image.len() != support.len() {
                return Ok(None);
            }
            images.push(image);
            for (values, ratios) in values.iter_mut().zip(&ratios) {
                values.iter_mut().zip(ratios).for_each(|(value, &ratio)| *value = field.mul(*value, ratio));
            }
        }
        let mut solutions = Values::new();
        for (power, monomials) in support.iter().enumerate() {
            let nodes: Vec<u32> = monomials.iter().map(|monomial| self.value(monomial, ratio)).collect();
            let (mut master, mut solution) = (vec![1], Vec::new());
            for &node in &nodes {
                self.watch.poll()?;
                field.add_root(&mut master, node);
            }
            for (&node, monomial) in nodes.iter().zip(monomials) {
                self.watch.poll()?;
                // The master polynomial over x - node vanishes at the other nodes.
                let (mut quotient, mut sum, mut at_node) = (0, 0, 0);
                for (&c, image) in master[1..].iter().zip(&images).rev() {
                    quotient = field.add(field.mul(quotient, node), c);
                    sum = field.add(sum, field.mul(quotient, image[power]));
                    at_node = field.add(field.mul(at_node, node), quotient);
                }
                if at_node == 0 {
                    return Ok(None);
                }
                solution.push(field.mul(sum, field.inverse(field.mul(at_node, self.value(monomial, start)))));
            }
            solutions.push(solution);
        }
        Ok(Some(solutions))
    }

    /// The divisor, from its `image` at `anchor`: the variables are freed one at a time, each up to its given degree.
    /// Unlucky points give `None` or a wrong result.
    pub(super) fn interpolate(
        &self,
        anchor: &[u32],
        image: &[u32],
        degrees: &[u32],
        rng: &mut Rng,
    ) -> Result<Option<(Support, Values)>> {
        let field = self.field;
        let mut support: Support = vec![vec![Monomial::one()]; image.len()];
        let mut values: Values = image.iter().map(|&c| vec![c]).collect();
        for (variable, &degree) in degrees.iter().enumerate().filter(|entry| *entry.1 > 0) {
            // Newton's interpolation, of all coefficients at once, until a point changes none of them.
            let mut polys: Vec<Vec<u32>> = values.iter().flatten().map(|&c| vec![c]).collect();
            let (mut vanishing, mut start, mut failures) = (vec![1], anchor.to_vec(), 0);
            field.add_root(&mut vanishing, anchor[variable]);
            while vanishing.len() <= degree as usize + 1 {
                let mut ratio = self.random_point(anchor.len(), rng);
                start[..=variable].copy_from_slice(&self.random_point(variable + 1, rng));
                ratio[variable..].fill(1);
                let scale = field.inverse(field.value(&vanishing, start[variable]));
                let Some(found) = self.on_support(&support, &start, &ratio)?.filter(|_| scale != 0) else {
                    failures += 1;
                    if failures > 8 + vanishing.len() {
                        return Ok(None);
                    }
                    continue;
                };
                let mut settled = true;
                for (poly, &value) in polys.iter_mut().zip(found.iter().flatten()) {
                    let gap = field.add(value, field.neg(field.value(poly, start[variable])));
                    poly.push(0);
                    field.add_multiple(poly, field.mul(gap, scale), &vanishing);
                    settled &= gap == 0;
                }
                if settled {
                    break;
                }
                field.add_root(&mut vanishing, start[variable]);
            }
            let mut polys = polys.into_iter();
            for (monomials, values) in support.iter_mut().zip(&mut values) {
                values.clear();
                for (monomial, poly) in std::mem::take(monomials).into_iter().zip(&mut polys) {
                    for (c, exponent) in poly.into_iter().zip(0..).filter(|term| term.0 != 0) {
                        monomials.push(monomial.mul(&Monomial::power(variable, exponent)?)?);
                        values.push(c);
                    }
                }
            }
        }
        Ok(Some((support, values)))
    }
}
