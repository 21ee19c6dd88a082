//! A piece of a polynomial over Q, from its residues and a guess at its denominator.

use std::ops::Range;

use dashu_base::{BitTest, DivRem};
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use super::pieces::Piece;
use crate::Result;
use crate::arith::{
    Crt, Gauge, LaneField, LaneMask, Lanes, Multiplier, bit_length, clear_denominators, small_denominator,
};
use crate::groebner::Skeleton;
use crate::poly::content;
use crate::proof::Margins;
use crate::run::wire_fields;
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

    pub(super) fn clearance(self, element: usize) -> Option<usize> {
        Some(
            self.margins?
                .clearance(self.skeleton.lead(element).degree(), self.skeleton.tail_len(element) + 1),
        )
    }
}

/// A piece of an element, modulo the primes so far.
pub(super) struct Pending {
    pub(super) piece: Piece,
    /// For each lane group, the coefficients of its head and then the others.
    pub(super) tails: Vec<Vec<Lanes>>,
    /// So many of the first groups are still on the shelf, and empty here.
    pub(super) absent: usize,
}

/// A piece over Q.
pub(super) struct Recovered {
    pub(super) element: usize,
    /// Where its head begins, and the number of all its coefficients.
    pub(super) start: usize,
    pub(super) length: usize,
    /// The leading coefficient, which is positive, and those of its head. They have no common factor.
    pub(super) numbers: Vec<IBig>,
    /// The most bits of one of those.
    pub(super) height: usize,
    /// For a proof: the factor that makes its other coefficients integers too, and a bound for the bits of all of them then.
    pub(super) scale: UBig,
    pub(super) whole_height: usize,
    pub(super) modulus_bits: usize,
}

wire_fields!(Recovered: element, start, length, numbers, height, scale, whole_height, modulus_bits);

impl Recovered {
    /// The same with no numbers but the leading one.
    pub(super) fn summary(&self) -> Self {
        Self { numbers: self.numbers[..1].to_vec(), scale: self.scale.clone(), ..*self }
    }
}

pub(super) enum Recovery {
    Done(Recovered),
    /// It looks right, but its proof needs a modulus of this many bits.
    Short(usize),
    Failed,
}

impl Pending {
    pub(super) fn new(piece: Piece, absent: usize) -> Self {
        Self { piece, tails: vec![Vec::new(); absent], absent }
    }

    /// The weights of `count` random combinations of the coefficients. They do not depend on how the element is cut.
    pub(super) fn weights(&self, count: usize, seed: u64) -> Vec<Vec<i32>> {
        let Piece { element, head, rest, .. } = &self.piece;
        let mut seeds = fastrand::Rng::with_seed(seed << 32 | *element as u64);
        let combination = |_| {
            let mut rng = seeds.fork();
            let all = Vec::from_iter((0..rest.end).map(|_| rng.i32(1..1 << WEIGHT_BITS)));
            [&all[head.clone()], &all[rest.clone()]].concat()
        };
        (0..count).map(combination).collect()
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
    /// The head of a piece, with coprime integer coefficients.
    pub(super) fn recover(&self, pending: &Pending) -> Result<Recovery> {
        let (crt, Piece { element, head, is_whole, .. }) = (self.crt, &pending.piece);
        let tails: Vec<&[Lanes]> = pending.tails[..crt.groups()].iter().map(|tail| &tail[..]).collect();
        let (all, count) = (tails[0].len(), head.len());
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

        let multiplier = self.multiplier_for(&denominator);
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
        let height = height(&numbers);
        let mut recovered = Recovered {
            element: *element,
            start: head.start,
            length: all,
            scale: UBig::ONE,
            height,
            whole_height: height,
            modulus_bits: crt.bits(),
            numbers,
        };
        let Some(clearance) = self.acceptance.clearance(*element) else {
            return Ok(Recovery::Done(recovered));
        };
        // A part of an element is still to be multiplied by the others' factors. A bound that only just met the clearance would
        // then fail under every modulus, so a part is measured down to the size of its denominator.
        let room = if *is_whole { 0 } else { crt.bits().saturating_sub(self.denominator.bit_len()) };
        if count < all && !self.measure(&mut recovered, excess, &tails, count..all, clearance.max(room)) {
            return Ok(Recovery::Failed);
        }
        let needed = recovered.whole_height + clearance;
        Ok(if needed <= crt.bits() { Recovery::Done(recovered) } else { Recovery::Short(needed) })
    }

    /// That of a number that is most often a small multiple of the guess.
    fn multiplier_for(&self, number: &IBig) -> Multiplier {
        match number.div_rem(self.denominator.as_ibig()) {
            (factor, rest) if rest.is_zero() => self.crt.times(&self.multiplier, &factor),
            _ => self.crt.multiplier(number),
        }
    }

    /// Clears the denominators of a positive leading coefficient and the others, and returns the factor that it took.
    fn clear(&self, numbers: &mut [IBig]) -> Option<UBig> {
        let factor =
            clear_denominators(&mut numbers[1..], self.crt.modulus(), self.limit, self.acceptance.slack)?;
        numbers[0] *= &factor;
        Some(factor)
    }

    /// Finds the scale and the whole height of a piece whose head is recovered. The scale is `scale`, or a little more. The
    /// height is known down to `depth` bits below the modulus.
    fn measure(
        &self,
        piece: &mut Recovered,
        mut scale: UBig,
        tails: &[&[Lanes]],
        rest: Range<usize>,
        depth: usize,
    ) -> bool {
        let (crt, slack) = (self.crt, self.acceptance.slack);
        let (gauge, most) = (Gauge::new(crt, depth.max(slack) + 4), scale.bit_len() + self.limit);
        while scale.bit_len() <= most {
            let multiplier = self.multiplier_for(&(&piece.numbers[0] * &scale));
            let (bits, index) = gauge.largest(&multiplier, tails, rest.clone());
            if bits + slack <= crt.bits() {
                (piece.whole_height, piece.scale) = (bits.max(piece.height + scale.bit_len()), scale);
                return true;
            }
            let largest = &crt.lift(&multiplier, tails, index..index + 1)[0];
            match small_denominator(largest, crt.modulus(), self.limit, slack) {
                Some(factor) if !factor.is_one() => scale *= factor,
                _ => break,
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Kernel, Primes, Residues};
    use crate::groebner::{System, f4};
    use crate::modular::lies::product;
    use crate::poly::{Monomial, RawPoly, TermOrder};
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
        let pending = Pending {
            piece: Piece::new(skeleton, 0, 0, 0..2),
            tails: vec![vec![Residues::new(&field).of(&line[0].terms()[1].1)]],
            absent: 0,
        };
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
        assert!(
            matches!(recover(IBig::ONE), Recovery::Done(piece) if line[0].coefficients().eq(&piece.numbers))
        );
        assert!(matches!(recover(e * 2), Recovery::Failed));
    }
}
