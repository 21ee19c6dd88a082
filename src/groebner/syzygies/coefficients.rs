//! The coefficients of a basis, each under a number by which a circuit refers to it.

use dashu_int::IBig;

use crate::arith::{LANES, LaneField, word};
use crate::poly::RawPoly;
use crate::{Error, Result};

/// The labels of the coefficients, and their values modulo one prime.
pub(crate) struct Coefficients<'a> {
    pub(crate) basis: &'a [RawPoly],
    pub(crate) field: &'a LaneField,
    /// The label of each leading coefficient. Those of the other terms follow it.
    leads: Vec<u32>,
    /// Each coefficient over the leading one of its element.
    monic: Vec<i32>,
}

impl<'a> Coefficients<'a> {
    pub(crate) const ONE: u32 = 0;
    pub(crate) const MINUS_ONE: u32 = 1;

    /// Returns `None` if the prime divides a leading coefficient. Otherwise the basis is one modulo the prime too.
    pub(crate) fn new(basis: &'a [RawPoly], field: &'a LaneField) -> Result<Option<Self>> {
        let p = field.primes()[0];
        let (mut leads, mut plain) = (Vec::new(), vec![1, p - 1]);
        for poly in basis {
            let inverse = word::inverse(word::residue(poly.lead_coefficient(), p), p);
            if inverse == 0 {
                return Ok(None);
            }
            leads.push(plain.len() as u32);
            plain.extend(poly.coefficients().map(|c| word::mul(word::residue(c, p), inverse, p)));
        }
        if u32::try_from(plain.len()).is_err() {
            return Err(Error::Memory("the basis has more than 2^32 terms".into()));
        }
        plain.resize(plain.len().next_multiple_of(LANES), 0);
        let monic = plain.as_chunks().0.iter().flat_map(|&chunk| field.element(chunk).0).collect();
        Ok(Some(Self { basis, field, leads, monic }))
    }

    pub(super) fn lead(&self, element: usize) -> u32 {
        self.leads[element]
    }

    pub(crate) fn monic(&self, label: u32) -> i32 {
        self.monic[label as usize]
    }

    pub(crate) fn integer(&self, label: u32) -> IBig {
        match self.leads.partition_point(|&lead| lead <= label).checked_sub(1) {
            Some(element) => self.basis[element].terms()[(label - self.leads[element]) as usize].1.clone(),
            None if label == Self::ONE => IBig::ONE,
            None => IBig::NEG_ONE,
        }
    }
}
