//! Monomials as a few words, which add when monomials multiply and compare as the term order does.
//!
//! Each block of the order has a field for its degree, and then one for each exponent from the last. The top bit of a
//! field stays clear, so a sum of two monomials is exact and shows when it has outgrown the fields.

use crate::Result;
use crate::poly::{Monomial, TermOrder};

/// The width of a field that holds any degree.
const WIDEST: usize = 32;

/// A word, and the lowest bit of a field in it.
type Spot = (usize, usize);

#[derive(Clone)]
pub(super) struct Packing {
    bits: usize,
    /// The fields of each variable's exponent and of its block's degree. A block of one variable has just one.
    spots: Vec<(Spot, Spot)>,
    /// For each word, the fields in which less is larger.
    flips: Vec<u64>,
    /// The lowest bit of every field of a word.
    ones: u64,
}

impl Packing {
    /// In the fewest words that hold `degree`.
    pub(super) fn new(variables: usize, order: &TermOrder, degree: u64) -> Self {
        let starts = || order.starts().iter().copied().filter(|&start| start < variables);
        let blocks: Vec<_> = [0].into_iter().chain(starts()).zip(starts().chain([variables])).collect();
        let fields: usize =
            blocks.iter().map(|(start, end)| end - start + usize::from(end - start != 1)).sum();
        let needed = ((degree | 1).ilog2() as usize + 2).min(WIDEST);
        let words = fields.div_ceil(64 / needed);
        let across = fields.div_ceil(words).max(64 / WIDEST);
        let bits = 64 / across;
        let mut free = (0..).map(|field| (field / across, bits * (across - 1 - field % across)));
        let (mut spots, mut flips) = (vec![((0, 0), (0, 0)); variables], vec![0; words]);
        for (start, end) in blocks {
            let total = free.next().expect("the range has no end");
            if end - start == 1 {
                spots[start] = (total, total);
                continue;
            }
            for (variable, own) in (start..end).rev().zip(&mut free) {
                spots[variable] = (own, total);
                flips[own.0] |= ((1 << bits) - 1) << own.1;
            }
        }
        Self { bits, spots, flips, ones: (0..across).fold(0, |ones, field| ones | 1 << (bits * field)) }
    }

    pub(super) fn words(&self) -> usize {
        self.flips.len()
    }

    pub(super) fn is_widest(&self) -> bool {
        self.bits == WIDEST
    }

    fn guards(&self) -> u64 {
        self.ones << (self.bits - 1)
    }

    /// Appends a monomial to `out`, unless it does not fit.
    pub(super) fn pack(&self, monomial: &Monomial, out: &mut Vec<u64>) -> Option<()> {
        (monomial.degree() >> (self.bits - 1) == 0).then_some(())?;
        let first = out.len();
        out.resize(first + self.words(), 0);
        for (variable, exponent) in monomial.factors() {
            let (own, total) = *self.spots.get(variable)?;
            out[first + own.0] += u64::from(exponent) << own.1;
            if total != own {
                out[first + total.0] += u64::from(exponent) << total.1;
            }
        }
        Some(())
    }

    pub(super) fn unpack(&self, words: &[u64]) -> Result<Monomial> {
        let exponent = |((word, shift), _): &(Spot, Spot)| words[*word] >> shift & ((1 << self.bits) - 1);
        Monomial::from_factors(self.spots.iter().map(exponent).enumerate())
    }

    /// Whether a sum of two monomials is one.
    #[inline]
    pub(super) fn holds(&self, words: &[u64]) -> bool {
        words.iter().all(|word| word & self.guards() == 0)
    }

    #[inline]
    pub(super) fn divides(&self, a: &[u64], b: &[u64]) -> bool {
        let guards = self.guards();
        a.iter().zip(b).all(|(a, b)| ((b | guards) - a) & guards == guards)
    }

    /// Bits that a monomial shares with all of its multiples: which fields are at least 1, 2, 3, ...
    #[inline]
    pub(super) fn signature(&self, words: &[u64]) -> u64 {
        let (guards, mut signature, mut shift) = (self.guards(), 0, 0);
        for least in 1..=(self.bits / words.len()).clamp(1, 8) as u64 {
            for word in words {
                signature |= (((word | guards) - self.ones * least) & guards) >> shift;
                shift = if shift + 1 == self.bits { 0 } else { shift + 1 };
            }
        }
        signature
    }

    /// The words in the form in which they compare as the monomials do.
    #[inline]
    pub(super) fn ordered<'a>(&'a self, words: &'a [u64]) -> impl Iterator<Item = u64> + 'a {
        words.iter().zip(&self.flips).map(|(word, flip)| word ^ flip)
    }
}
