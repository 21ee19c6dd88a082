//! A basis modulo one prime, and the trace that repeats its computation modulo others.
//!
//! A replay does only ring operations on elements of the ideal, and checks every coefficient that it takes for zero.
//! So in each lane that it does not drop, every result lies in the ideal modulo that lane's prime, even if the prime
//! that recorded the trace was unlucky. The height-bound proof rests on this.

use dashu_int::IBig;
use rayon::prelude::*;

use super::Skeleton;
use crate::Result;
use crate::arith::{LANES, LaneField, LaneMask, Lanes, word};
use crate::poly::RawPoly;
use crate::run::{Bookmark, Bookmarks};
use crate::watch::Watch;

/// A reduced basis modulo one prime, by rising degree.
pub(crate) struct Learned {
    pub(crate) skeleton: Skeleton,
    /// The coefficients after the leading 1 of each element.
    pub(crate) tails: Vec<Vec<i32>>,
    pub(crate) trace: Box<dyn Trace>,
}

impl Learned {
    /// The basis itself, given the field in which it was learned.
    pub(crate) fn polys(self, field: &LaneField) -> Vec<RawPoly> {
        let p = field.primes()[0];
        let plain =
            |chunk: &[i32]| field.values(Lanes(std::array::from_fn(|i| chunk.get(i).copied().unwrap_or(0))));
        let Self { skeleton: Skeleton { monomials, elements }, tails, .. } = self;
        let poly = |(element, tail): (Vec<u32>, Vec<i32>)| {
            let mut terms = Vec::with_capacity(element.len());
            terms.push((monomials[element[0] as usize].clone(), IBig::ONE));
            for (indices, chunk) in element[1..].chunks(LANES).zip(tail.chunks(LANES)) {
                let nonzero = indices.iter().zip(plain(chunk)).filter(|term| term.1 != 0);
                terms
                    .extend(nonzero.map(|(&at, value)| {
                        (monomials[at as usize].clone(), word::centred(value, p).into())
                    }));
            }
            RawPoly::from_sorted(terms)
        };
        elements.into_par_iter().zip(tails).with_min_len(64).map(poly).collect()
    }
}

/// Some elements of a basis modulo the primes of one lane group.
pub(crate) struct Replay {
    /// The coefficients after the leading 1 of each wanted element, and none for the others.
    pub(crate) tails: Vec<Vec<Lanes>>,
    /// The lanes in which the computation went otherwise than in the trace. They hold nothing of use.
    pub(crate) dropped: LaneMask,
}

/// A recorded computation.
pub(crate) trait Trace: Send + Sync {
    /// Prepares for replays that want no other elements than these. It comes before any of them.
    fn focus(&mut self, _wanted: &[bool], _watch: &dyn Watch) -> Result<()> {
        Ok(())
    }

    /// Repeats as much of it as the `wanted` elements depend on.
    fn replay(&self, field: &LaneField, wanted: &[bool], watch: &dyn Watch) -> Result<Replay> {
        self.resume(field, wanted, Bookmarks::default().at(|_| ()), watch)
    }

    /// The same, from where a bookmark of this skeleton and these primes says. Another trace of that skeleton may have left it.
    fn resume(
        &self,
        field: &LaneField,
        wanted: &[bool],
        bookmark: Bookmark,
        watch: &dyn Watch,
    ) -> Result<Replay>;

    /// Whether [`Self::begin`] gives anything.
    fn can_pause(&self) -> bool {
        false
    }

    /// A replay that is done a bit at a time.
    fn begin(&self, _field: &LaneField) -> Option<Box<dyn Replaying + '_>> {
        None
    }

    /// Whether the wanted elements with these `tails` lie in the ideal in every lane, where that is cheaper to show than
    /// to replay. False decides nothing.
    fn confirms(
        &self,
        _field: &LaneField,
        _wanted: &[bool],
        _tails: &[Vec<Lanes>],
        _watch: &dyn Watch,
    ) -> Result<bool> {
        Ok(false)
    }
}

/// A replay under way. No call wants an element that an earlier one did not, and none follows the one that gives the replay.
pub(crate) trait Replaying: Send {
    /// Goes on until `watch` stops it, and keeps nearly all that it has done by then.
    fn advance(&mut self, wanted: &[bool], watch: &dyn Watch) -> Result<Replay>;

    /// Does the rest, as [`Trace::resume`] does.
    fn finish(&mut self, wanted: &[bool], bookmark: Bookmark, watch: &dyn Watch) -> Result<Replay>;
}

/// The entries of `row` at the positions `support`, which rise. Any other nonzero entry drops its lane.
pub(super) fn take_support(row: &[Lanes], support: &[u32], dropped: &mut LaneMask) -> Vec<Lanes> {
    let mut next = 0;
    for &position in support.iter().chain(&[row.len() as u32]) {
        if next < position as usize {
            *dropped |= Lanes::any_nonzero(&row[next..position as usize]);
        }
        next = position as usize + 1;
    }
    support.iter().map(|&position| row[position as usize]).collect()
}
