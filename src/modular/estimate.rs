//! The size as text of a basis that is being lifted. Nothing but a message depends on it.
//!
//! An element of degree d solves a linear system with n unknowns, its terms, and r independent solutions. Its coefficients
//! are minors of order n, and also of order r in the solutions. Their height is taken to grow like d·nr/(n + r), which
//! measured bases of dense forms bear out within a factor of about three, and the finished elements give the constant.

use std::f64::consts::LOG10_2;

use rayon::prelude::*;

use crate::groebner::Skeleton;
use crate::poly::Monomial;

pub(super) struct Estimate {
    /// Of each element that is wanted and not finished.
    pending: Vec<Option<Element>>,
    /// The bytes, the heights and the weights of the finished elements, each added up.
    known: [f64; 3],
}

struct Element {
    /// What its height is proportional to.
    weight: f64,
    /// The terms that are lifted.
    terms: f64,
    /// The bytes of a term beside its digits.
    monomial: f64,
}

impl Element {
    fn new(skeleton: &Skeleton, element: usize, head: usize) -> Self {
        let (lead, unknowns) = (skeleton.lead(element), skeleton.tail_len(element) as f64 + 1.0);
        // The solutions lead with the monomials that it lacks, among those in its variables that have no higher power of the
        // first, which an elimination keeps low.
        let firsts = skeleton.monomials(element).filter_map(|monomial| monomial.factors().next());
        let (first, power) = firsts.max_by_key(|&(variable, e)| (usize::MAX - variable, e)).unwrap_or((0, 0));
        let last = skeleton.monomials(element).filter_map(|monomial| monomial.variables().next_back()).max();
        let count = |degree: u64| Monomial::count((last.unwrap_or(0) + 1 - first) as u64, degree);
        let all = match count(lead.degree()) {
            u64::MAX => u64::MAX,
            all => all - lead.degree().checked_sub(u64::from(power) + 1).map_or(0, count),
        };
        let solutions = (all as f64 - unknowns).max(0.0) + 1.0;
        Self {
            weight: lead.degree().max(1) as f64 * unknowns * solutions / (unknowns + solutions),
            terms: skeleton.head_len(element, head) as f64 + 1.0,
            monomial: 5.0 * lead.factors().len() as f64 + 1.0,
        }
    }

    fn bytes(&self, height: f64) -> f64 {
        self.terms * (height * LOG10_2 + self.monomial)
    }
}

impl Estimate {
    /// For the `wanted` elements, cut down to their leading terms in the first `head` variables.
    pub(super) fn new(skeleton: &Skeleton, wanted: &[bool], head: usize) -> Self {
        let element =
            |(element, &wanted): (usize, &bool)| wanted.then(|| Element::new(skeleton, element, head));
        Self {
            pending: wanted.par_iter().enumerate().with_min_len(64).map(element).collect(),
            known: [0.0; 3],
        }
    }

    /// The bytes of all, given those that are `done` with their heights, and that a modulus of this many bits was too small for the others.
    pub(super) fn bytes(&mut self, done: &[(usize, usize)], modulus_bits: usize) -> u64 {
        let [bytes, heights, weights] = &mut self.known;
        for &(element, height) in done {
            if let Some(element) = self.pending[element].take() {
                let height = height as f64;
                *bytes += element.bytes(height);
                *heights += height;
                *weights += element.weight;
            }
        }
        // The search for a denominator and the proof both take more bits than the height.
        let (least, pending) = (modulus_bits as f64 / 2.0, self.pending.iter().flatten());
        let lightest = pending.clone().map(|element| element.weight).fold(f64::INFINITY, f64::min);
        let rate = if *weights > 0.0 { *heights / *weights } else { least / lightest };
        (*bytes + pending.map(|element| element.bytes(least.max(rate * element.weight))).sum::<f64>()) as u64
    }
}
