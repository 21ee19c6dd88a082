//! One polynomial over Q, from its residues and a guess at its denominator.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use super::family::Group;
use crate::arith::{Crt, Lanes, Multiplier, bit_length, small_denominator};
use crate::groebner::Skeleton;
use crate::poly::{Poly, content};
use crate::proof::Margins;

/// The random combinations of the coefficients that decide whether a guess is worth trying on all of them.
const PROBES: usize = 3;

/// When a reconstruction is accepted.
#[derive(Clone, Copy)]
pub(super) struct Standard<'a> {
    pub(super) skeleton: &'a Skeleton,
    /// With these, it has to meet the height bound that proves it.
    pub(super) margins: Option<&'a Margins>,
    /// Every coefficient has to be this many bits below the modulus.
    pub(super) slack: usize,
}

impl Standard<'_> {
    /// The bits that the modulus needs beyond those of the element's coefficients.
    pub(super) fn reserve(self, element: usize) -> usize {
        self.slack
            .max(self.margins.map_or(0, |margins| margins.of_degree(self.skeleton.lead(element).degree())))
    }
}

/// An element of the basis, modulo the primes so far.
pub(super) struct Residue {
    pub(super) element: usize,
    /// For each lane group, the coefficients after the leading 1.
    pub(super) tails: Vec<Box<[Lanes]>>,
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

    /// The element with coprime integer coefficients, if its denominator divides the guess times a factor of at most
    /// `limit` bits. In every lane of `crt` it is a multiple of what was replayed.
    pub(super) fn recover(
        &self,
        crt: &Crt,
        groups: &[Group],
        guess: (&UBig, &Multiplier),
        limit: usize,
        standard: Standard,
    ) -> Outcome {
        let tails: Vec<&[Lanes]> = self.tails[..crt.groups()].iter().map(|tail| &tail[..]).collect();
        let weights = self.weights(PROBES, u32::MAX.into());
        let probe = |(tail, group): (&&[Lanes], &Group)| {
            weights.iter().map(|w| group.field.combination(w, tail)).collect()
        };
        let probes: Vec<Vec<Lanes>> = tails.iter().zip(groups).map(probe).collect();
        let probes: Vec<&[Lanes]> = probes.iter().map(Vec::as_slice).collect();
        let mut numbers = vec![IBig::from(guess.0.clone())];
        numbers.extend(crt.lift(guess.1, &probes, 0..PROBES));
        if clear_denominators(&mut numbers, crt, limit, standard.slack).is_none() {
            return Outcome::Failed;
        }
        // The probes' least common denominator divides the polynomial's, and falls short by a small factor at most.
        let denominator = &numbers[0] / content(&numbers);

        let (multiplier, count) = (crt.multiplier(&denominator), tails[0].len());
        let piece = (200_000 / crt.groups().pow(2)).max(64).next_multiple_of(32);
        let lift = |start: usize| crt.lift(&multiplier, &tails, start..count.min(start + piece));
        let mut numbers = Vec::with_capacity(count + 1);
        numbers.push(denominator);
        numbers.extend(
            (0..count).into_par_iter().step_by(piece).map(lift).collect::<Vec<_>>().into_iter().flatten(),
        );
        let Some(factor) = clear_denominators(&mut numbers, crt, limit, standard.slack) else {
            return Outcome::Failed;
        };
        if !content([factor.as_ibig()].into_iter().chain(&numbers)).is_one() {
            return Outcome::Failed;
        }
        let poly = standard.skeleton.poly(self.element, numbers);
        match standard.margins.map(|margins| margins.bits_to_prove(&poly)) {
            Some(bits) if bits > crt.bits() => Outcome::Short(bits),
            _ => Outcome::Done(poly),
        }
    }
}

/// Multiplies all numbers, modulo M, by the least factor that makes them small, and returns it. The first is positive
/// and is not reduced.
fn clear_denominators(numbers: &mut [IBig], crt: &Crt, limit: usize, slack: usize) -> Option<UBig> {
    let is_small = |number: &IBig| bit_length(number) + slack <= crt.bits();
    let (modulus, mut total) = (crt.modulus().as_ibig(), UBig::ONE);
    while let Some(large) = numbers.iter().find(|number| !is_small(number)) {
        let factor =
            small_denominator(large, crt.modulus(), limit, slack).filter(|factor| !factor.is_one())?;
        total *= &factor;
        numbers[0] *= &factor;
        if !is_small(&numbers[0]) || bit_length(total.as_ibig()) > limit {
            return None;
        }
        for number in &mut numbers[1..] {
            *number *= &factor;
            if !is_small(number) {
                *number %= modulus;
                if (&*number).unsigned_abs() << 1 > *crt.modulus() {
                    *number -= number.signum() * modulus;
                }
            }
        }
    }
    Some(total)
}
