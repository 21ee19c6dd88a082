//! Which rank holds and lifts which coefficients.
//!
//! The elements that share a denominator are laid end to end, and each rank takes an equal stretch. So it has whole elements and at
//! most two parts of others, whose fixed costs are all that two ranks repeat.

use std::borrow::Cow;
use std::ops::Range;

use crate::arith::Lanes;
use crate::groebner::Skeleton;

/// An element with fewer terms than this is not cut.
const LEAST_CUT: usize = if cfg!(test) { 4 } else { 64 };

/// Some of the coefficients after an element's leading one.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) element: usize,
    /// Those that are lifted.
    pub(super) head: Range<usize>,
    /// Those that are only measured.
    pub(super) rest: Range<usize>,
    pub(super) is_whole: bool,
}

impl Piece {
    /// From one number of terms in all of its element to another. Its head has the terms that agree with the leading one in this
    /// many variables.
    pub(super) fn new(skeleton: &Skeleton, element: usize, head: usize, terms: Range<usize>) -> Self {
        let (all, count) = (skeleton.tail_len(element), skeleton.head_len(element, head));
        let part = |offset: usize, length: usize| {
            offset + terms.start * length / (all + 1)..offset + terms.end * length / (all + 1)
        };
        Self {
            element,
            head: part(0, count),
            rest: part(count, all - count),
            is_whole: terms.len() == all + 1,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.head.len() + self.rest.len()
    }

    /// Its part of the element's `tail`, which it takes if that is all.
    pub(super) fn cut(&self, tail: &mut Vec<Lanes>) -> Vec<Lanes> {
        if self.is_whole {
            return std::mem::take(tail);
        }
        [&tail[self.head.clone()], &tail[self.rest.clone()]].concat()
    }

    /// Puts such a part back.
    pub(super) fn paste<'a>(&self, part: Cow<'a, [Lanes]>, tail: &mut Cow<'a, [Lanes]>, skeleton: &Skeleton) {
        if self.is_whole {
            *tail = part;
            return;
        }
        let (tail, (head, rest)) = (tail.to_mut(), part.split_at(self.head.len()));
        tail.resize(skeleton.tail_len(self.element), Lanes::ZERO);
        tail[self.head.clone()].copy_from_slice(head);
        tail[self.rest.clone()].copy_from_slice(rest);
    }
}

/// The pieces of some elements for each of so many ranks. The first go to the rank `first`.
pub(super) fn divide(
    skeleton: &Skeleton,
    elements: &[usize],
    head: usize,
    ranks: usize,
    first: usize,
) -> Vec<Vec<Piece>> {
    let total: usize = elements.iter().map(|&element| skeleton.tail_len(element) + 1).sum();
    let (stretch, mut pieces, mut start) = (total.div_ceil(ranks), vec![Vec::new(); ranks], 0);
    for &element in elements {
        let (length, mut done) = (skeleton.tail_len(element) + 1, 0);
        while done < length {
            let turn = (start + if length < LEAST_CUT { length / 2 } else { done }) / stretch;
            let end = if length < LEAST_CUT { length } else { length.min((turn + 1) * stretch - start) };
            pieces[(first + turn) % ranks].push(Piece::new(skeleton, element, head, done..end));
            done = end;
        }
        start += length;
    }
    pieces
}
