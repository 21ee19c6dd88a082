//! One polynomial over Q, from its residues and a guess at its denominator.

use std::ops::Range;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use super::family::Group;
use crate::arith::{Crt, Gauge, Lanes, Multiplier, clear_denominators, small_denominator};
use crate::groebner::Skeleton;
use crate::poly::{Poly, content};
use crate::proof::Margins;

/// The random combinations of the coefficients that decide whether a guess is worth trying on all of them.
const PROBES: usize = 3;

/// When a reconstruction is accepted.
#[derive(Clone, Copy)]
pub(super) struct Standard<'a> {
    pub(super) skeleton: &'a Skeleton,
    /// Only the leading term as a polynomial in this many variables is reconstructed.
    pub(super) head: usize,
    /// With these, it has to meet the height bound that proves it.
    pub(super) margins: Option<&'a Margins>,
    /// Every coefficient has to be this many bits below the modulus.
    pub(super) slack: usize,
}

impl Standard<'_> {
    /// The bits that the modulus needs beyond those of the element's coefficients.
    pub(super) fn reserve(self, element: usize) -> usize {
        self.slack.max(self.clearance(element).unwrap_or(0))
    }

    fn clearance(self, element: usize) -> Option<usize> {
        Some(
            self.margins?
                .clearance(self.skeleton.lead(element).degree(), self.skeleton.tail_len(element) + 1),
        )
    }
}

/// An element of the basis, modulo the primes so far.
pub(super) struct Residue {
    pub(super) element: usize,
    /// For each lane group, the coefficients after the leading 1.
    pub(super) tails: Vec<Vec<Lanes>>,
}

pub(super) enum Outcome {
    Done(Poly),
    /// It looks right, but its proof needs a modulus of this many bits.
    Short(usize),
    Failed,
}

impl Residue {
    pub(super) fn new(element: usize) -> Self {
        Self { element, tails: Vec::new() }
    }

    /// The weights of `count` random combinations of the coefficients.
    pub(super) fn weights(&self, count: usize, seed: u64) -> Vec<Vec<i32>> {
        let mut rng = fastrand::Rng::with_seed(seed << 32 | self.element as u64);
        (0..count).map(|_| self.tails[0].iter().map(|_| rng.i32(1..64)).collect()).collect()
    }
}

/// A guess at a denominator, and the modulus with which it is tried.
pub(super) struct Trial<'a> {
    pub(super) standard: Standard<'a>,
    pub(super) crt: &'a Crt,
    pub(super) groups: &'a [Group],
    pub(super) denominator: &'a UBig,
    pub(super) multiplier: Multiplier,
    /// The true denominator may divide the guess times a factor of this many bits.
    pub(super) limit: usize,
}

impl Trial<'_> {
    /// The head of an element, with coprime integer coefficients.
    pub(super) fn recover(&self, residue: &Residue) -> Outcome {
        self.try_recover(residue).unwrap_or(Outcome::Failed)
    }

    fn try_recover(&self, residue: &Residue) -> Option<Outcome> {
        let (crt, Standard { skeleton, head, .. }) = (self.crt, self.standard);
        let tails: Vec<&[Lanes]> = residue.tails[..crt.groups()].iter().map(|tail| &tail[..]).collect();
        let (all, count) = (tails[0].len(), skeleton.head_len(residue.element, head));
        let weights = residue.weights(PROBES, u32::MAX.into());
        let probe = |(tail, group): (&&[Lanes], &Group)| {
            let part = |range: Range<usize>| {
                weights.iter().map(move |w| group.field.combination(w, &tail[range.clone()]))
            };
            part(0..count).chain(part(count..all)).collect()
        };
        let probes: Vec<Vec<Lanes>> = tails.iter().zip(self.groups).map(probe).collect();
        let mut probed = vec![IBig::from(self.denominator.clone())];
        probed.extend(crt.lift(
            &self.multiplier,
            &probes.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            0..2 * PROBES,
        ));
        self.clear(&mut probed)?;
        // The head's probes have a least common denominator that divides the head's, and falls short by little.
        let excess = content(&probed[..=PROBES]);
        let denominator = &probed[0] / &excess;

        let multiplier = crt.multiplier(&denominator);
        let piece = (200_000 / crt.groups().pow(2)).max(64).next_multiple_of(32);
        let lift = |start: usize| crt.lift(&multiplier, &tails, start..count.min(start + piece));
        let mut numbers = Vec::with_capacity(count + 1);
        numbers.push(denominator);
        numbers.extend(
            (0..count).into_par_iter().step_by(piece).map(lift).collect::<Vec<_>>().into_iter().flatten(),
        );
        let factor = self.clear(&mut numbers)?;
        if !content([factor.as_ibig()].into_iter().chain(&numbers)).is_one() {
            return None;
        }
        let poly = skeleton.poly(residue.element, numbers);
        let Some(clearance) = self.standard.clearance(residue.element) else {
            return Some(Outcome::Done(poly));
        };
        let height = if count == all {
            poly.height()
        } else {
            self.whole_height(&poly, excess, &tails, count..all, clearance)?
        };
        Some(if height + clearance <= crt.bits() {
            Outcome::Done(poly)
        } else {
            Outcome::Short(height + clearance)
        })
    }

    /// Clears the denominators of a positive leading coefficient and the others, and returns the factor that it took.
    fn clear(&self, numbers: &mut [IBig]) -> Option<UBig> {
        let factor =
            clear_denominators(&mut numbers[1..], self.crt.modulus(), self.limit, self.standard.slack)?;
        numbers[0] *= &factor;
        Some(factor)
    }

    /// A bound for the bits of an integer polynomial that is a multiple of the replayed element in every lane, and whose
    /// head is exactly a multiple of `head`. That multiple is `scale`, or a little more.
    fn whole_height(
        &self,
        head: &Poly,
        mut scale: UBig,
        tails: &[&[Lanes]],
        rest: Range<usize>,
        clearance: usize,
    ) -> Option<usize> {
        let (crt, slack) = (self.crt, self.standard.slack);
        let (gauge, most) = (Gauge::new(crt, clearance.max(slack) + 4), scale.bit_len() + self.limit);
        while scale.bit_len() <= most {
            let multiplier = crt.multiplier(&(head.lead_coefficient() * &scale));
            let (bits, index) = gauge.largest(&multiplier, tails, rest.clone());
            if bits + slack <= crt.bits() {
                return Some(bits.max(head.height() + scale.bit_len()));
            }
            let largest = crt.lift(&multiplier, tails, index..index + 1).pop()?;
            scale *= small_denominator(&largest, crt.modulus(), self.limit, slack)
                .filter(|factor| !factor.is_one())?;
        }
        None
    }
}
