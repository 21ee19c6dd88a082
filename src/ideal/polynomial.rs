//! Polynomials, as the library's users see them.

use std::sync::Arc;

use num_bigint::BigInt;

use crate::arith::{from_bigint, to_bigint};
use crate::poly::{Monomial, RawPoly, Ring, TermOrder};
use crate::{Error, Result};

/// A generator of an ideal, so a polynomial up to a nonzero scalar. Cloning is cheap.
///
/// It is held as its canonical multiple: with coprime integer coefficients and a positive leading one over Q, and monic
/// with coefficients in `(-p/2, p/2]` over a prime field.
#[derive(Clone)]
pub struct Polynomial {
    ring: Ring,
    list: Arc<Vec<RawPoly>>,
    index: usize,
}

impl Polynomial {
    /// The sum of terms, each a coefficient and one exponent for every variable.
    pub fn new<C: Into<BigInt>, E: AsRef<[u32]>>(
        ring: &Ring,
        terms: impl IntoIterator<Item = (C, E)>,
    ) -> Result<Self> {
        let poly = raw_sum(ring, terms)?;
        Ok(Self { ring: ring.clone(), list: Arc::new(vec![poly.normalised(ring.field())]), index: 0 })
    }

    pub(crate) fn share(ring: &Ring, list: &Arc<Vec<RawPoly>>) -> Vec<Self> {
        (0..list.len()).map(|index| Self { ring: ring.clone(), list: Arc::clone(list), index }).collect()
    }

    /// The ring.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The coefficient and the exponents of each term, the leading term first.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (BigInt, Vec<u32>)> + '_ {
        self.poly().terms().iter().map(|(monomial, coefficient)| {
            let mut exponents = vec![0; self.ring.len()];
            monomial.factors().for_each(|(variable, exponent)| exponents[variable] = exponent);
            (to_bigint(coefficient), exponents)
        })
    }

    /// The total degree; 0 for the zero polynomial.
    pub fn degree(&self) -> u64 {
        self.poly().degree()
    }

    /// The terms, in the order of the basis that it came from.
    pub(crate) fn poly(&self) -> &RawPoly {
        &self.list[self.index]
    }

    pub(super) fn grevlex(&self) -> RawPoly {
        self.poly().clone().sorted(TermOrder::GREVLEX).normalised(self.ring.field())
    }
}

/// The sum of terms as [`Polynomial::new`] takes them, with its scalar.
pub(crate) fn raw_sum<C: Into<BigInt>, E: AsRef<[u32]>>(
    ring: &Ring,
    terms: impl IntoIterator<Item = (C, E)>,
) -> Result<RawPoly> {
    let term = |(coefficient, exponents): (C, E)| {
        let exponents = exponents.as_ref();
        if exponents.len() != ring.len() {
            return Err(Error::Input(format!(
                "a term has {} exponents for {} variables",
                exponents.len(),
                ring.len()
            )));
        }
        Ok((
            Monomial::from_factors(exponents.iter().map(|&e| e.into()).enumerate())?,
            from_bigint(&coefficient.into()),
        ))
    };
    Ok(RawPoly::new(terms.into_iter().map(term).collect::<Result<_>>()?, TermOrder::GREVLEX, ring.field()))
}

impl std::fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.terms()).finish()
    }
}
