//! The primes of a multi-modular run.

use super::scalar::is_prime;
use crate::{Error, Result};

/// Primes stay below 2^29, so that a 64-bit sum takes over a hundred products of centred residues.
pub(crate) const PRIME_BITS: usize = 29;

const TOP: u32 = 1 << PRIME_BITS;

/// For shortcuts that work modulo one prime, and that can fail there but not mislead.
pub(crate) const TEST_PRIME: u32 = 530_500_889;

/// Distinct odd primes below 2^29.
pub(crate) struct Primes(Box<dyn Iterator<Item = u32> + Send>);

impl Primes {
    pub(crate) fn of(primes: impl Iterator<Item = u32> + Send + 'static) -> Self {
        Self(Box::new(primes))
    }

    /// Those above 2^28, falling from one of the 2^24 numbers below 2^29, which the seed picks.
    pub(crate) fn new(seed: u64) -> Self {
        Self::below(TOP - (seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as u32)
    }

    /// As [`Self::new`], from anywhere in the upper three quarters of the range: some ten million primes.
    pub(crate) fn anywhere(seed: u64) -> Self {
        Self::below(TOP - (seed % u64::from(TOP / 8 * 3)) as u32)
    }

    fn below(start: u32) -> Self {
        Self::of((TOP / 2 + 1..(start | 1) - 1).step_by(2).rev().filter(|&n| is_prime(n)))
    }

    /// The next `N` primes, or an error once they are spent.
    pub(crate) fn take<const N: usize>(&mut self) -> Result<[u32; N]> {
        let mut primes = [0; N];
        for prime in &mut primes {
            *prime = self
                .0
                .next()
                .ok_or_else(|| Error::Limit("the coefficients are past the limit of the primes".into()))?;
        }
        Ok(primes)
    }
}

const _: () = {
    let mut divisor = 2;
    while divisor * divisor <= TEST_PRIME {
        assert!(!TEST_PRIME.is_multiple_of(divisor));
        divisor += 1;
    }
};

#[cfg(test)]
mod tests {
    use super::*;

    impl Primes {
        /// The odd primes `forced`, each below 2^28, and then those of the seed.
        pub(crate) fn after(forced: Vec<u32>, seed: u64) -> Self {
            Self::of(forced.into_iter().chain(Self::new(seed).0))
        }
    }

    #[test]
    fn primes_fall_from_the_top_or_from_anywhere_in_the_range() {
        assert_eq!(Primes::new(0).take().unwrap(), [TOP - 3, TOP - 33]);
        let mut rng = fastrand::Rng::with_seed(50);
        let firsts = Vec::from_iter((0..200).map(|_| Primes::anywhere(rng.u64(..)).take::<1>().unwrap()[0]));
        assert!(firsts.iter().all(|&p| is_prime(p) && p > TOP / 2 && p < TOP));
        assert!(firsts.iter().any(|&p| p < TOP / 3 * 2));
    }
}
