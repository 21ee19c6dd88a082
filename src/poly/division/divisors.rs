//! A list of divisors with packed monomials.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::packing::Packing;
use crate::poly::{Field, RawPoly, TermOrder};

const RUN: usize = u32::BITS as usize;

/// Normalised polynomials, with their terms in one order. A tail is packed when it is first used.
pub(crate) struct Divisors<'a> {
    pub(super) packing: Packing,
    pub(super) field: Field,
    list: Vec<Divisor<'a>>,
    leads: Vec<u64>,
    signatures: Vec<u64>,
    weights: Vec<usize>,
}

struct Divisor<'a> {
    poly: Cow<'a, RawPoly>,
    tail: OnceLock<Option<PackedTail>>,
}

pub(super) struct PackedTail {
    pub(super) monomials: Vec<u64>,
    /// The coefficients, if each fits a word.
    pub(super) small: Option<Vec<i64>>,
    pub(super) height: usize,
}

/// The cost of subtracting a multiple.
fn weight(poly: &RawPoly) -> usize {
    let words = |term: usize| poly.terms()[term].1.as_sign_words().1.len();
    poly.len() * (words(0) + words(poly.len() - 1))
}

impl<'a> Divisors<'a> {
    /// An empty list, for monomials up to at least `degree`.
    pub(crate) fn new(variables: usize, order: &TermOrder, field: Field, degree: u64) -> Self {
        let packing = Packing::new(variables, order, degree);
        Self {
            packing,
            field,
            list: Vec::new(),
            leads: Vec::new(),
            signatures: Vec::new(),
            weights: Vec::new(),
        }
    }

    /// Whether there is no point in asking for a higher degree.
    pub(crate) fn is_widest(&self) -> bool {
        self.packing.is_widest()
    }

    pub(crate) fn len(&self) -> usize {
        self.list.len()
    }

    /// About those of its polynomials.
    pub(crate) fn bytes(&self) -> usize {
        self.list.iter().zip(&self.weights).map(|(own, weight)| 32 * own.poly.len() + 4 * weight).sum()
    }

    pub(crate) fn poly(&self, index: usize) -> &RawPoly {
        &self.list[index].poly
    }

    pub(crate) fn into_polys(self) -> impl Iterator<Item = RawPoly> {
        self.list.into_iter().map(|divisor| divisor.poly.into_owned())
    }

    /// Adds a divisor, unless its leading monomial does not fit.
    pub(crate) fn push(&mut self, poly: Cow<'a, RawPoly>) -> Option<()> {
        let first = self.leads.len();
        self.packing.pack(poly.lead(), &mut self.leads)?;
        self.signatures.push(self.packing.signature(&self.leads[first..]));
        self.weights.push(weight(&poly));
        self.list.push(Divisor { poly, tail: OnceLock::new() });
        Some(())
    }

    /// Gives a divisor another tail. A `Division` that has used it has to forget its multiples.
    pub(crate) fn replace(&mut self, index: usize, poly: RawPoly) {
        debug_assert_eq!(poly.lead(), self.poly(index).lead());
        self.weights[index] = weight(&poly);
        self.list[index] = Divisor { poly: Cow::Owned(poly), tail: OnceLock::new() };
    }

    /// Whether no later divisor reduces the tail of this one.
    pub(crate) fn is_reduced(&self, index: usize) -> bool {
        let is_standard = |monomial: &[u64]| self.find(monomial, index + 1).is_none();
        self.tail(index).is_some_and(|tail| tail.monomials.chunks(self.packing.words()).all(is_standard))
    }

    pub(super) fn lead(&self, index: usize) -> &[u64] {
        &self.leads[index * self.packing.words()..][..self.packing.words()]
    }

    /// Returns `None` if a monomial does not fit.
    pub(super) fn tail(&self, index: usize) -> Option<&PackedTail> {
        let Divisor { poly, tail, .. } = &self.list[index];
        let pack = || {
            let mut monomials = Vec::with_capacity((poly.len() - 1) * self.packing.words());
            poly.monomials().skip(1).try_for_each(|monomial| self.packing.pack(monomial, &mut monomials))?;
            let small = poly.coefficients().skip(1).map(|c| i64::try_from(c).ok()).collect();
            Some(PackedTail { monomials, small, height: poly.height() })
        };
        tail.get_or_init(pack).as_ref()
    }

    /// Of the divisors from `first` on whose leading monomial divides this one, the cheapest.
    pub(super) fn find(&self, monomial: &[u64], first: usize) -> Option<usize> {
        let lacking = !self.packing.signature(monomial);
        let (mut best, mut least) = (None, usize::MAX);
        // A run of signatures is tested without branches.
        for (run, start) in self.signatures[first..].chunks(RUN).zip((first..).step_by(RUN)) {
            let mut likely = run
                .iter()
                .rev()
                .fold(0u32, |bits, signature| bits << 1 | u32::from(signature & lacking == 0));
            while likely != 0 {
                let index = start + likely.trailing_zeros() as usize;
                likely &= likely - 1;
                if self.weights[index] < least && self.packing.divides(self.lead(index), monomial) {
                    (best, least) = (Some(index), self.weights[index]);
                }
            }
        }
        best
    }
}
