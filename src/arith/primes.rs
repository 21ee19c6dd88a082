//! The primes of a multi-modular run.

use super::word::is_prime;

/// Primes stay below 2^29, so that a 64-bit sum takes over a hundred products of centred residues.
pub(crate) const PRIME_BITS: usize = 29;

const TOP: u32 = 1 << PRIME_BITS;

/// For shortcuts that work modulo one prime, and that can fail there but not mislead.
pub(crate) const TEST_PRIME: u32 = 530_500_889;

/// Distinct primes, falling from a point just below 2^29.
#[derive(Clone, Debug)]
pub(crate) struct Primes {
    forced: std::vec::IntoIter<u32>,
    last: u32,
}

impl Primes {
    #[cfg(any(test, feature = "workloads"))]
    pub(crate) fn new(seed: u64) -> Self {
        Self::after(Vec::new(), seed)
    }

    /// The odd primes `forced`, each below 2^28, and then the others. The seed picks their starting
    /// point, so no fixed input is unlucky for every seed.
    pub(crate) fn after(forced: Vec<u32>, seed: u64) -> Self {
        let offset = (seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as u32;
        Self { forced: forced.into_iter(), last: (TOP - offset) | 1 }
    }

    /// The next `N` primes, or an error once all of those above 2^28, some 13 million, are spent.
    pub(crate) fn take<const N: usize>(&mut self) -> crate::Result<[u32; N]> {
        let mut primes = [0; N];
        for prime in &mut primes {
            *prime = self
                .forced
                .next()
                .or_else(|| {
                    self.last = (TOP / 2 + 1..self.last - 1).step_by(2).rev().find(|&n| is_prime(n))?;
                    Some(self.last)
                })
                .ok_or_else(|| {
                    crate::Error::Limit("the coefficients are past the limit of the primes".into())
                })?;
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
