//! Sparse monomials.

use smallvec::SmallVec;

use super::words::{INLINE, Words};
use crate::{Error, Result};

const EXPONENT_BITS: u32 = 20;

/// A power product. Each factor is one word, the variable above the exponent, by rising variable.
///
/// The derived `Ord` is for use as a key; it is no term order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Monomial(Words);

pub(super) fn variable_of(factor: u32) -> usize {
    (factor >> EXPONENT_BITS) as usize
}

pub(super) fn exponent_of(factor: u32) -> u32 {
    factor & Monomial::MAX_EXPONENT
}

fn pack(variable: usize, exponent: u64) -> Result<u32> {
    if exponent > u64::from(Monomial::MAX_EXPONENT) {
        return Err(Error::Limit(format!(
            "the computation needs the exponent {exponent}, past the limit of {}",
            Monomial::MAX_EXPONENT
        )));
    }
    if variable >= Monomial::MAX_VARIABLES {
        return Err(Error::Limit(format!(
            "the computation needs more variables than the limit of {}",
            Monomial::MAX_VARIABLES
        )));
    }
    Ok((variable as u32) << EXPONENT_BITS | exponent as u32)
}

impl Monomial {
    /// The largest exponent inside a computation.
    pub(crate) const MAX_EXPONENT: u32 = (1 << EXPONENT_BITS) - 1;
    /// The most variables inside a computation, auxiliary ones included.
    pub(crate) const MAX_VARIABLES: usize = 1 << (32 - EXPONENT_BITS);

    /// With no more variables than this, one has no memory to share with its clones.
    pub(crate) const UNSHARED: usize = INLINE;

    pub(crate) fn one() -> Self {
        Self::default()
    }

    /// One variable of a ring.
    pub(crate) fn variable(index: usize) -> Self {
        assert!(index < Self::MAX_VARIABLES);
        Self(Words::collect(1, [(index as u32) << EXPONENT_BITS | 1].into_iter()))
    }

    pub(crate) fn power(variable: usize, exponent: u64) -> Result<Self> {
        Self::from_factors([(variable, exponent)])
    }

    /// The product of `(variable, exponent)` pairs, in any order and with repeats.
    pub(crate) fn from_factors(factors: impl IntoIterator<Item = (usize, u64)>) -> Result<Self> {
        let mut packed = SmallVec::<[u32; 16]>::new();
        for (variable, exponent) in factors.into_iter().filter(|factor| factor.1 > 0) {
            packed.push(pack(variable, exponent)?);
        }
        packed.sort_unstable();
        let mut kept = 0;
        for i in 0..packed.len() {
            if kept > 0 && variable_of(packed[kept - 1]) == variable_of(packed[i]) {
                let sum = exponent_of(packed[kept - 1]) + exponent_of(packed[i]);
                packed[kept - 1] = pack(variable_of(packed[i]), sum.into())?;
            } else {
                packed[kept] = packed[i];
                kept += 1;
            }
        }
        Ok(Self(Words::collect(kept, packed[..kept].iter().copied())))
    }

    /// The same, if the variables rise and the exponents are positive, all within the limits.
    pub(crate) fn from_rising(factors: impl ExactSizeIterator<Item = (usize, u64)>) -> Option<Self> {
        let (count, mut least, mut is_sound) = (factors.len(), 0, true);
        let word = |(variable, exponent): (usize, u64)| {
            is_sound &= (least..Self::MAX_VARIABLES).contains(&variable)
                & (1..=Self::MAX_EXPONENT.into()).contains(&exponent);
            least = variable + 1;
            (variable as u32) << EXPONENT_BITS | exponent as u32
        };
        let words = Words::collect(count, factors.map(word));
        is_sound.then_some(Self(words))
    }

    /// The number of monomials of a degree in one or more variables, or `u64::MAX` if it is anywhere near that.
    pub(crate) fn count(variables: u64, degree: u64) -> u64 {
        let (fewer, more) = (degree.min(variables - 1), degree.max(variables - 1));
        (1..=fewer).try_fold(1u64, |count, k| Some(count.checked_mul(more + k)? / k)).unwrap_or(u64::MAX)
    }

    pub(super) fn packed(&self) -> &[u32] {
        &self.0
    }

    /// The `(variable, exponent)` pairs with a positive exponent, by rising variable.
    pub(crate) fn factors(&self) -> impl DoubleEndedIterator<Item = (usize, u32)> + ExactSizeIterator + '_ {
        self.0.iter().map(|&factor| (variable_of(factor), exponent_of(factor)))
    }

    pub(crate) fn variables(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + '_ {
        self.0.iter().map(|&factor| variable_of(factor))
    }

    pub(crate) fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn degree(&self) -> u64 {
        self.0.iter().map(|&factor| u64::from(exponent_of(factor))).sum()
    }

    pub(crate) fn exponent(&self, variable: usize) -> u32 {
        self.factors().find(|factor| factor.0 == variable).map_or(0, |factor| factor.1)
    }

    /// Joins two factor lists; `both` gives the factor of a variable that they share.
    fn merge(&self, other: &Self, mut both: impl FnMut(u32, u32) -> u32) -> Self {
        let (mut a, mut b) = (self.packed(), other.packed());
        Self(Words::build(a.len() + b.len(), |out| {
            let mut length = 0;
            while let (Some(&x), Some(&y)) = (a.first(), b.first()) {
                if variable_of(x) == variable_of(y) {
                    (out[length], a, b) = (both(x, y), &a[1..], &b[1..]);
                } else if x < y {
                    (out[length], a) = (x, &a[1..]);
                } else {
                    (out[length], b) = (y, &b[1..]);
                }
                length += 1;
            }
            for &factor in if a.is_empty() { b } else { a } {
                out[length] = factor;
                length += 1;
            }
            length
        }))
    }

    pub(crate) fn mul(&self, other: &Self) -> Result<Self> {
        let mut largest = 0;
        let product = self.merge(other, |x, y| {
            largest = largest.max(exponent_of(x) + exponent_of(y));
            x.wrapping_add(exponent_of(y))
        });
        if largest > Self::MAX_EXPONENT {
            pack(0, largest.into())?;
        }
        Ok(product)
    }

    pub(crate) fn lcm(&self, other: &Self) -> Self {
        self.merge(other, u32::max)
    }

    /// `self / gcd(self, other)`: the quotient, where `other` divides.
    pub(crate) fn colon(&self, other: &Self) -> Self {
        let mut rest = other.packed();
        let lowered = |&x: &u32| {
            while rest.first().is_some_and(|&y| variable_of(y) < variable_of(x)) {
                rest = &rest[1..];
            }
            match rest.first() {
                Some(&y) if variable_of(y) == variable_of(x) => (x > y).then(|| x - exponent_of(y)),
                _ => Some(x),
            }
        };
        self.map(lowered)
    }

    #[inline(always)]
    fn map(&self, each: impl FnMut(&u32) -> Option<u32>) -> Self {
        Self(Words::collect(self.0.len(), self.0.iter().filter_map(each)))
    }

    pub(crate) fn divides(&self, other: &Self) -> bool {
        let mut rest = other.packed().iter();
        self.packed()
            .iter()
            .all(|&x| rest.find(|&&y| y >= x).is_some_and(|&y| variable_of(y) == variable_of(x)))
    }

    /// The part in the variables that `keep` accepts.
    pub(crate) fn restrict(&self, keep: impl Fn(usize) -> bool) -> Self {
        self.map(|&factor| keep(variable_of(factor)).then_some(factor))
    }

    /// The monomial with each variable renamed. `rename` is one-to-one, into the variables of a ring.
    pub(crate) fn rename(&self, rename: impl Fn(usize) -> usize) -> Self {
        let mut out: SmallVec<[u32; 16]> = self
            .factors()
            .map(|(variable, exponent)| {
                let renamed = rename(variable);
                assert!(renamed < Self::MAX_VARIABLES);
                (renamed as u32) << EXPONENT_BITS | exponent
            })
            .collect();
        out.sort_unstable();
        Self(Words::collect(out.len(), out.iter().copied()))
    }

    /// Renumbers the variables after the first `count`, which do not occur, from 0.
    pub(crate) fn lower_variables(&mut self, count: usize) {
        *self = self.map(|factor| Some(factor - ((count as u32) << EXPONENT_BITS)));
    }

    /// The product of the variables that occur.
    pub(crate) fn support(&self) -> Self {
        self.map(|factor| Some(factor & !Self::MAX_EXPONENT | 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn from_dense(exponents: &[u64]) -> Monomial {
        Monomial::from_factors(exponents.iter().copied().enumerate()).unwrap()
    }

    #[test]
    fn operations_agree_with_exponent_vectors() {
        let mut rng = fastrand::Rng::with_seed(2);
        for round in 0..2000 {
            let [a, b] =
                [(); 2].map(|()| (0..[3, 6, 9, 40][round % 4]).map(|_| rng.u64(0..3)).collect::<Vec<_>>());
            let each = |f: fn(u64, u64) -> u64| {
                from_dense(&a.iter().zip(&b).map(|(&x, &y)| f(x, y)).collect::<Vec<_>>())
            };
            let (x, y) = (from_dense(&a), from_dense(&b));
            assert_eq!(x.mul(&y).unwrap(), each(|x, y| x + y));
            assert_eq!(x.lcm(&y), each(u64::max));
            assert_eq!(x.colon(&y), each(u64::saturating_sub));
            assert_eq!(x.divides(&y), a.iter().zip(&b).all(|(x, y)| x <= y));
        }
    }

    #[test]
    fn an_exponent_past_the_limit_is_an_error() {
        let top = Monomial::power(4095, Monomial::MAX_EXPONENT.into()).unwrap();
        assert!(matches!(top.mul(&Monomial::variable(4095)), Err(Error::Limit(_))));
        assert!(Monomial::power(0, 1 << 40).is_err());
        assert!(Monomial::power(4096, 1).is_err());
    }
}
