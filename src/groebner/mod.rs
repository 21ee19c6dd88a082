//! Gröbner bases of homogeneous ideals modulo one prime, and traces that repeat the computation modulo others.
//!
//! A replay does only ring operations on elements of the ideal, and checks every coefficient that it takes for zero.
//! So in each lane that it does not drop, every result lies in the ideal modulo that lane's prime, even if the prime
//! that recorded the trace was unlucky. The height-bound proof rests on this.

pub(crate) mod change;
pub(crate) mod f4;
#[cfg(test)]
pub(crate) mod plain;
#[cfg(test)]
mod tests;

use dashu_int::IBig;

use crate::arith::{LANES, LaneField, Lanes, word};
use crate::poly::{Monomial, Poly};

/// The monomials of a reduced basis.
#[derive(Default)]
pub(crate) struct Skeleton {
    monomials: Vec<Monomial>,
    /// The indices into `monomials` of each element's terms, largest first.
    elements: Vec<Vec<u32>>,
}

impl Skeleton {
    pub(crate) fn len(&self) -> usize {
        self.elements.len()
    }

    pub(crate) fn lead(&self, element: usize) -> &Monomial {
        &self.monomials[self.elements[element][0] as usize]
    }

    pub(crate) fn leads(&self) -> impl Iterator<Item = &Monomial> {
        (0..self.len()).map(|element| self.lead(element))
    }

    pub(crate) fn monomials(&self, element: usize) -> impl Iterator<Item = &Monomial> {
        self.elements[element].iter().map(|&index| &self.monomials[index as usize])
    }

    /// The number of terms after the leading one.
    pub(crate) fn tail_len(&self, element: usize) -> usize {
        self.elements[element].len() - 1
    }

    /// The number of terms after the leading one that agree with it in the first `count` variables.
    pub(crate) fn head_len(&self, element: usize, count: usize) -> usize {
        let head = |index: &u32| self.monomials[*index as usize].restrict(|variable| variable < count);
        let (terms, lead) = (&self.elements[element][1..], head(&self.elements[element][0]));
        terms.partition_point(|index| head(index) == lead)
    }

    /// One element with these coefficients, the leading one first.
    pub(crate) fn poly(&self, element: usize, coefficients: impl IntoIterator<Item = IBig>) -> Poly {
        let all = self.monomials(element).cloned().zip(coefficients);
        let mut terms = Vec::with_capacity(all.size_hint().0);
        terms.extend(all.filter(|term| !term.1.is_zero()));
        Poly::from_sorted(terms)
    }
}

/// A reduced basis modulo one prime, by rising degree.
pub(crate) struct Learned {
    pub(crate) skeleton: Skeleton,
    /// The coefficients after the leading 1 of each element.
    pub(crate) tails: Vec<Vec<i32>>,
    pub(crate) trace: Box<dyn Trace>,
}

impl Learned {
    /// The basis itself, given the field in which it was learned.
    pub(crate) fn polys(&self, field: &LaneField) -> Vec<Poly> {
        let p = field.primes()[0];
        let plain =
            |chunk: &[i32]| field.values(Lanes(std::array::from_fn(|i| chunk.get(i).copied().unwrap_or(0))));
        let poly = |(element, tail): (usize, &Vec<i32>)| {
            let tail = tail.chunks(LANES).flat_map(plain).map(|value| word::centred(value, p).into());
            self.skeleton.poly(element, [IBig::ONE].into_iter().chain(tail))
        };
        self.tails.iter().enumerate().map(poly).collect()
    }
}

/// Some elements of a basis modulo the primes of one lane group.
pub(crate) struct Image {
    /// The coefficients after the leading 1 of each wanted element, and none for the others.
    pub(crate) tails: Vec<Vec<Lanes>>,
    /// The lanes in which the computation went otherwise than in the trace. They hold nothing of use.
    pub(crate) dropped: u8,
}

/// A recorded computation.
pub(crate) trait Trace: Send + Sync {
    /// Prepares for replays that want no other elements than these. It comes before any of them.
    fn focus(&mut self, _wanted: &[bool]) {}

    /// Repeats as much of it as the `wanted` elements depend on.
    fn replay(&self, field: &LaneField, wanted: &[bool]) -> Image;

    /// Whether the wanted elements with these `tails` lie in the ideal in every lane, where that is cheaper to show than
    /// to replay. False decides nothing.
    fn confirms(&self, _field: &LaneField, _wanted: &[bool], _tails: &[Vec<Lanes>]) -> bool {
        false
    }
}

/// The entries of `row` at the positions `support`, which rise. Any other nonzero entry drops its lane.
fn take_support(row: &[Lanes], support: &[u32], dropped: &mut u8) -> Vec<Lanes> {
    let mut next = 0;
    for &position in support.iter().chain(&[row.len() as u32]) {
        if next < position as usize {
            *dropped |= Lanes::any_nonzero(&row[next..position as usize]);
        }
        next = position as usize + 1;
    }
    support.iter().map(|&position| row[position as usize]).collect()
}
