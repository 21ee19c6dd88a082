//! How the monomials of an image are held while it is summed.

use std::hash::Hash;

use crate::Result;
use crate::poly::Monomial;

pub(super) trait Keys {
    /// The default is the monomial 1.
    type Key: Default + Ord + Hash;

    fn power(&self, variable: usize, exponent: u32) -> Result<Self::Key>;
    fn product(a: &Self::Key, b: &Self::Key) -> Result<Self::Key>;
    fn monomial(&self, key: Self::Key) -> Result<Monomial>;
}

/// As they are.
pub(super) struct Unpacked;

impl Keys for Unpacked {
    type Key = Monomial;

    fn power(&self, variable: usize, exponent: u32) -> Result<Monomial> {
        Monomial::power(variable, exponent.into())
    }

    fn product(a: &Monomial, b: &Monomial) -> Result<Monomial> {
        a.mul(b)
    }

    fn monomial(&self, key: Monomial) -> Result<Monomial> {
        Ok(key)
    }
}

/// As one number, with this many bits for each exponent. Within a degree, the numbers rise as grevlex falls.
pub(super) struct Packed(u32);

impl Packed {
    /// For monomials of this degree in so many variables, if they fit.
    pub(super) fn new(variables: usize, degree: u64) -> Option<Self> {
        let width = degree.max(1).ilog2() + 1;
        (variables * width as usize <= u128::BITS as usize).then_some(Self(width))
    }
}

impl Keys for Packed {
    type Key = u128;

    fn power(&self, variable: usize, exponent: u32) -> Result<u128> {
        Ok(u128::from(exponent) << (variable as u32 * self.0))
    }

    fn product(a: &u128, b: &u128) -> Result<u128> {
        Ok(a + b)
    }

    fn monomial(&self, mut key: u128) -> Result<Monomial> {
        Monomial::from_factors(std::iter::from_fn(|| {
            let variable = (key != 0).then(|| key.trailing_zeros() / self.0)?;
            let exponent = key >> (variable * self.0) & ((1 << self.0) - 1);
            key -= exponent << (variable * self.0);
            Some((variable as usize, exponent as u64))
        }))
    }
}
