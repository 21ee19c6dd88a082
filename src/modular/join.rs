//! An element over Q, from the pieces that the ranks have recovered modulo one modulus.
//!
//! Each piece is an integer vector that is a multiple of its replay. Brought to their least common leading coefficient, they are
//! one such vector, and its head has no common factor if theirs have none.

use dashu_base::BitTest;
use dashu_int::IBig;
use num_integer::Integer;

use super::recover::{Acceptance, Recovered};
use crate::groebner::Skeleton;
use crate::poly::RawPoly;
use crate::run::wire_fields;

/// An element over Q.
pub(super) struct Lifted {
    pub(super) poly: RawPoly,
    /// It is a multiple of its replays modulo primes whose product has this many bits after its first.
    pub(super) modulus_bits: usize,
    /// Whether some of those may be hints.
    pub(super) is_hinted: bool,
}

wire_fields!(Lifted: poly, modulus_bits, is_hinted);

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
    let (Recovered { element, modulus_bits, .. }, mut numbers) = (&pieces[0], Vec::new());
    let (element, modulus_bits) = (*element, *modulus_bits);
    if let [whole] = pieces {
        return Lifted {
            poly: skeleton.poly(element, std::mem::take(&mut whole.numbers)),
            modulus_bits,
            is_hinted,
        };
    }
    numbers.push(least_multiple(pieces.iter().map(|piece| &piece.numbers[0])));
    for own in pieces.iter_mut().map(|piece| std::mem::take(&mut piece.numbers)) {
        let factor = &numbers[0] / &own[0];
        numbers.extend(own.into_iter().skip(1).map(|c| if factor.is_one() { c } else { c * &factor }));
    }
    Lifted { poly: skeleton.poly(element, numbers), modulus_bits, is_hinted }
}
