//! The choices that affect only the time of a proved run: the primes of each attempt, and whether methods race.

use crate::arith::Primes;

pub(crate) trait Schedule: Send + Sync {
    /// The primes of an attempt, counted from 0, at the problem with this digest.
    fn primes(&self, problem: &[u8; 32], attempt: u32) -> Primes;

    /// Whether Buchberger's algorithm runs by turns with the modular method.
    fn races(&self) -> bool {
        true
    }
}

/// The first attempt's primes are part of the checkpoint format. Each later one has a digest of its own and the whole
/// range, so an input that is built against some attempts is no worse for the others.
pub(crate) struct ByDigest;

impl Schedule for ByDigest {
    fn primes(&self, problem: &[u8; 32], attempt: u32) -> Primes {
        let seed = |digest: &[u8; 32]| u64::from_be_bytes(std::array::from_fn(|at| digest[at]));
        match attempt {
            0 => Primes::new(seed(problem)),
            _ => Primes::anywhere(seed(blake3::keyed_hash(problem, &attempt.to_le_bytes()).as_bytes())),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::Options;

    /// Primes, and the number of attempts that begin with them.
    struct Forced(Vec<u32>, u32);

    impl Schedule for Forced {
        fn primes(&self, problem: &[u8; 32], attempt: u32) -> Primes {
            if attempt < self.1 {
                return Primes::after(self.0.clone(), problem[0].into());
            }
            ByDigest.primes(problem, attempt)
        }

        fn races(&self) -> bool {
            false
        }
    }

    impl Options {
        /// Every first attempt begins with these primes, and nothing races with it.
        pub(crate) fn first_primes(self, primes: Vec<u32>) -> Self {
            self.unlucky_for(1, primes)
        }

        pub(crate) fn unlucky_for(mut self, attempts: u32, primes: Vec<u32>) -> Self {
            self.schedule = Arc::new(Forced(primes, attempts));
            self
        }
    }

    #[test]
    fn problems_that_share_their_first_primes_share_no_later_ones() {
        let first = |problem: [u8; 32], attempt| ByDigest.primes(&problem, attempt).take::<1>().unwrap();
        let (a, b) = ([7; 32], std::array::from_fn(|at| if at < 8 { 7 } else { 8 }));
        assert_eq!(first(a, 0), first(b, 0));
        assert!((1..64).all(|attempt| first(a, attempt) != first(b, attempt)));
    }
}
