//! One polynomial over Q, from its residues and a guess at its denominator.

use std::ops::Range;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use crate::Result;
use crate::arith::{
    Crt, Gauge, LaneField, LaneMask, Lanes, Multiplier, bit_length, clear_denominators, small_denominator,
};
use crate::groebner::Skeleton;
use crate::poly::{RawPoly, content};
use crate::proof::Margins;
use crate::watch::Watch;

/// The random combinations of the coefficients that decide whether a guess is worth trying on all of them.
const PROBES: usize = 3;

/// Their weights are below this power of two.
const WEIGHT_BITS: usize = 6;

/// A lane group that has been replayed.
pub(super) struct LaneGroup {
    pub(super) field: LaneField,
    pub(super) dropped: LaneMask,
}

/// When a reconstruction is accepted.
#[derive(Clone, Copy)]
pub(super) struct Acceptance<'a> {
    pub(super) skeleton: &'a Skeleton,
    /// Only the leading term as a polynomial in this many variables is reconstructed.
    pub(super) head: usize,
    /// With these, it has to meet the height bound that proves it.
    pub(super) margins: Option<&'a Margins>,
    /// Every coefficient has to be this many bits below the modulus.
    pub(super) slack: usize,
}

impl Acceptance<'_> {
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
pub(super) struct Pending {
    pub(super) element: usize,
    /// For each lane group, the coefficients after the leading 1.
    pub(super) tails: Vec<Vec<Lanes>>,
}

/// An element over Q.
pub(super) struct Lifted {
    pub(super) poly: RawPoly,
    /// It is a multiple of its replays modulo primes whose product has this many bits after its first.
    pub(super) modulus_bits: usize,
}

pub(super) enum Recovery {
    Done(RawPoly),
    /// It looks right, but its proof needs a modulus of this many bits.
    Short(usize),
    Failed,
}

impl Pending {
    pub(super) fn new(element: usize) -> Self {
        Self { element, tails: Vec::new() }
    }

    /// The weights of `count` random combinations of the coefficients.
    pub(super) fn weights(&self, count: usize, seed: u64) -> Vec<Vec<i32>> {
        let mut rng = fastrand::Rng::with_seed(seed << 32 | self.element as u64);
        (0..count).map(|_| self.tails[0].iter().map(|_| rng.i32(1..1 << WEIGHT_BITS)).collect()).collect()
    }
}

/// A guess at a denominator, and the modulus with which it is tried.
pub(super) struct Trial<'a> {
    pub(super) acceptance: Acceptance<'a>,
    pub(super) crt: &'a Crt,
    pub(super) groups: &'a [LaneGroup],
    pub(super) denominator: &'a UBig,
    pub(super) multiplier: Multiplier,
    /// The true denominator may divide the guess times a factor of this many bits.
    pub(super) limit: usize,
    pub(super) watch: &'a dyn Watch,
}

impl Trial<'_> {
    /// The head of an element, with coprime integer coefficients.
    pub(super) fn recover(&self, pending: &Pending) -> Result<Recovery> {
        let (crt, Acceptance { skeleton, head, .. }) = (self.crt, self.acceptance);
        let tails: Vec<&[Lanes]> = pending.tails[..crt.groups()].iter().map(|tail| &tail[..]).collect();
        let (all, count) = (tails[0].len(), skeleton.head_len(pending.element, head));
        let weights = pending.weights(PROBES, u32::MAX.into());
        let probe = |(tail, group): (&&[Lanes], &LaneGroup)| {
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
        if self.clear(&mut probed).is_none() {
            return Ok(Recovery::Failed);
        }
        // The head's probes have a least common denominator that divides the head's, and falls short by little.
        let excess = content(&probed[..=PROBES]);
        let denominator = &probed[0] / &excess;

        let multiplier = crt.multiplier(&denominator);
        let piece = (200_000 / crt.groups().pow(2)).max(64).next_multiple_of(32);
        let lift = |start: usize| {
            self.watch.poll().map(|()| crt.lift(&multiplier, &tails, start..count.min(start + piece)))
        };
        let mut numbers = Vec::with_capacity(count + 1);
        numbers.push(denominator);
        numbers.extend(
            (0..count)
                .into_par_iter()
                .step_by(piece)
                .map(lift)
                .collect::<Result<Vec<_>>>()?
                .into_iter()
                .flatten(),
        );
        let Some(factor) = self.clear(&mut numbers) else { return Ok(Recovery::Failed) };
        // `excess` times a probe of the numbers is congruent to `factor` times that of `probed`. Where both are below
        // M/2 they are equal, and then the content divides `factor`, which spares a long gcd.
        let height = |values: &[IBig]| values.iter().map(bit_length).max().unwrap_or(0);
        let sides = [
            excess.bit_len() + height(&numbers) + WEIGHT_BITS + count.bit_len(),
            factor.bit_len() + height(&probed[..=PROBES]),
        ];
        let multiple = sides.iter().all(|&bits| bits < crt.bits()).then_some(factor.as_ibig());
        if !content(multiple.into_iter().chain(&numbers)).is_one() {
            return Ok(Recovery::Failed);
        }
        let poly = skeleton.poly(pending.element, numbers);
        let Some(clearance) = self.acceptance.clearance(pending.element) else {
            return Ok(Recovery::Done(poly));
        };
        let height = if count == all {
            Some(poly.height())
        } else {
            self.whole_height(&poly, excess, &tails, count..all, clearance)
        };
        Ok(match height {
            Some(height) if height + clearance <= crt.bits() => Recovery::Done(poly),
            Some(height) => Recovery::Short(height + clearance),
            None => Recovery::Failed,
        })
    }

    /// Clears the denominators of a positive leading coefficient and the others, and returns the factor that it took.
    fn clear(&self, numbers: &mut [IBig]) -> Option<UBig> {
        let factor =
            clear_denominators(&mut numbers[1..], self.crt.modulus(), self.limit, self.acceptance.slack)?;
        numbers[0] *= &factor;
        Some(factor)
    }

    /// A bound for the bits of an integer polynomial that is a multiple of the replayed element in every lane, and whose
    /// head is exactly a multiple of `head`. That multiple is `scale`, or a little more.
    fn whole_height(
        &self,
        head: &RawPoly,
        mut scale: UBig,
        tails: &[&[Lanes]],
        rest: Range<usize>,
        clearance: usize,
    ) -> Option<usize> {
        let (crt, slack) = (self.crt, self.acceptance.slack);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Kernel, Primes, Residues};
    use crate::groebner::{System, f4};
    use crate::modular::lies::product;
    use crate::poly::{Monomial, TermOrder};
    use crate::run::Runner;

    /// With M = e·q, the guess 2e at the denominator of x + (q + 1)/2·y gives probes that look like those of 2x + y.
    #[test]
    fn a_guess_that_shares_primes_with_the_modulus_gives_no_common_factor() {
        let primes: [u32; 8] = Primes::new(3).take().unwrap();
        let (e, q) = (product(&primes[..6]), product(&primes[6..]));
        let terms = vec![(Monomial::variable(0), IBig::ONE), (Monomial::variable(1), (q + 1) / 2)];
        let (line, field) = ([RawPoly::from_sorted(terms)], LaneField::new(primes, Kernel::best()));
        let system = System { generators: &line, variables: 2, order: TermOrder::GREVLEX, series: None };
        let watch = &Runner::default();
        let first = LaneField::uniform(primes[0], Kernel::best());
        let skeleton = &f4::learn(system, &first, false, watch).unwrap().unwrap().skeleton;
        let pending =
            Pending { element: 0, tails: vec![vec![Residues::new(&field).of(&line[0].terms()[1].1)]] };
        let (crt, groups) = (
            &Crt::new([(&field, LaneMask::ZERO)], 1, watch).unwrap(),
            &[LaneGroup { field, dropped: LaneMask::ZERO }],
        );
        let recover = |guess: IBig| {
            let acceptance = Acceptance { skeleton, head: 0, margins: None, slack: 36 };
            let (multiplier, denominator) = (crt.multiplier(&guess), &guess.into_parts().1);
            Trial { acceptance, crt, groups, denominator, multiplier, limit: 96, watch }
                .recover(&pending)
                .unwrap()
        };
        assert!(matches!(recover(IBig::ONE), Recovery::Done(poly) if poly == line[0]));
        assert!(matches!(recover(e * 2), Recovery::Failed));
    }
}
