//! An element over Q, from the pieces that the ranks have recovered modulo one modulus.
//!
//! Each piece is an integer vector that is a multiple of its replay. Brought to their least common leading coefficient, they are
//! one such vector, and its head has no common factor if theirs have none.

use std::sync::Arc;

use dashu_base::BitTest;
use dashu_int::IBig;
use num_integer::Integer;

use super::recover::{Acceptance, Recovered};
use crate::groebner::Skeleton;
use crate::poly::RawPoly;
use crate::run::{Outline, Runner, Slices, Subject, Wire};

/// An element over Q.
pub(super) struct Lifted {
    pub(super) poly: RawPoly,
    /// It is a multiple of its replays modulo primes whose product has this many bits after its first.
    pub(super) modulus_bits: usize,
    /// Whether some of those may be hints.
    pub(super) is_hinted: bool,
    /// With this, `poly` is only this rank's slice.
    pub(super) outline: Option<Outline>,
}

/// Only a whole element is sent or stored.
impl Wire for Lifted {
    fn put(&self, out: &mut Vec<u8>) {
        debug_assert!(self.outline.is_none());
        self.poly.put(out);
        (self.modulus_bits, self.is_hinted).put(out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let (poly, modulus_bits, is_hinted) = Wire::take(bytes)?;
        Some(Self { poly, modulus_bits, is_hinted, outline: None })
    }
}

/// What each rank keeps of the elements.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holding {
    Whole,
    Slices,
}

impl Lifted {
    pub(super) fn held(self, holding: Holding, runner: &Runner) -> Self {
        if holding == Holding::Whole {
            return self;
        }
        let outline = Some(runner.outline(&self.poly));
        Self { poly: if runner.ranks() == 1 { self.poly } else { runner.slice(&self.poly) }, outline, ..self }
    }

    pub(super) fn height(&self) -> usize {
        self.outline.map_or_else(|| self.poly.height(), |outline| outline.height)
    }

    /// All that a proof of some elements is about.
    pub(super) fn describe<'s>(elements: &[Self], subject: &'s mut Subject) -> &'s mut Subject {
        if elements.iter().all(|own| own.outline.is_none()) {
            return subject.list(elements);
        }
        let brief = |own: &Self| (own.outline.map(|outline| outline.digest), own.modulus_bits, own.is_hinted);
        subject.add(&usize::MAX).add(&Vec::from_iter(elements.iter().map(brief)))
    }

    pub(super) fn basis(elements: Vec<Self>, runner: &Runner) -> Slices {
        let outlines = Vec::from_iter(elements.iter().filter_map(|own| own.outline));
        let polys = Vec::from_iter(elements.into_iter().map(|own| own.poly));
        if outlines.is_empty() { Arc::new(polys).into() } else { Slices::new(polys, outlines, runner) }
    }
}

fn least_multiple<'a>(numbers: impl Iterator<Item = &'a IBig>) -> IBig {
    numbers.cloned().reduce(|common, number| common.lcm(&number)).unwrap_or(IBig::ONE)
}

/// Whether some pieces make their element, which needs only their leading coefficients. If not, but if they look right, the error
/// is the bits of modulus that its proof needs.
pub(super) fn check(pieces: &[Recovered], acceptance: Acceptance) -> Result<(), Option<usize>> {
    let Recovered { element, modulus_bits, .. } = pieces[0];
    if pieces.iter().map(|piece| piece.length).sum::<usize>() < acceptance.skeleton.tail_len(element) {
        return Err(None);
    }
    let Some(clearance) = acceptance.clearance(element).filter(|_| pieces.len() > 1) else { return Ok(()) };
    let leads = Vec::from_iter(pieces.iter().map(|piece| &piece.numbers[0] * &piece.scale));
    let lead = least_multiple(leads.iter());
    let height = |(piece, own): (&Recovered, &IBig)| piece.whole_height + (&lead / own - 1u8).bit_len();
    let needed = pieces.iter().zip(&leads).map(height).fold(0, usize::max) + clearance;
    if needed <= modulus_bits { Ok(()) } else { Err(Some(needed)) }
}

/// The element of pieces that have passed that check, and are in order.
pub(super) fn join(pieces: &mut [Recovered], skeleton: &Skeleton, is_hinted: bool) -> Lifted {
    let (&Recovered { element, modulus_bits, .. }, mut numbers) = (&pieces[0], Vec::new());
    let lifted =
        |numbers| Lifted { poly: skeleton.poly(element, numbers), modulus_bits, is_hinted, outline: None };
    if let [whole] = pieces {
        return lifted(std::mem::take(&mut whole.numbers));
    }
    numbers.push(least_multiple(pieces.iter().map(|piece| &piece.numbers[0])));
    for own in pieces.iter_mut().map(|piece| std::mem::take(&mut piece.numbers)) {
        let factor = &numbers[0] / &own[0];
        numbers.extend(own.into_iter().skip(1).map(|c| if factor.is_one() { c } else { c * &factor }));
    }
    lifted(numbers)
}
