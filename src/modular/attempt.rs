//! One try at a basis over Q, from one learning prime.

use super::fingerprint::Fingerprint;
use crate::arith::{LaneField, Primes};
use crate::{Error, Options, Result};

/// Only finitely many primes are unlucky, and each try doubles its caution, so this many are never reached.
const MAX_ATTEMPTS: u32 = 24;

pub(super) struct Attempt<'a> {
    pub(super) options: &'a Options,
    pub(super) problem: &'a Fingerprint,
    pub(super) primes: Primes,
    /// A lift is believed once it is this many bits below the modulus.
    pub(super) slack: usize,
}

impl Attempt<'_> {
    pub(super) fn learning_field(&mut self) -> Result<LaneField> {
        let [prime] = self.primes.take()?;
        Ok(LaneField::uniform(prime, self.options.kernel))
    }
}

/// Runs `attempt` with fresh primes until it gives a result. The primes depend on `problem` alone.
pub(super) fn until_lucky<T>(
    problem: &Fingerprint,
    options: &Options,
    attempt: &mut dyn FnMut(Attempt) -> Result<Option<T>>,
) -> Result<T> {
    let seed = problem.digest()[..8].iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte));
    for number in 0..MAX_ATTEMPTS {
        let forced = if number == 0 { options.first_primes.clone() } else { Vec::new() };
        let primes = Primes::after(forced, seed.wrapping_add(number.into()));
        if let Some(result) = attempt(Attempt { options, problem, primes, slack: 36 << number })? {
            return Ok(result);
        }
    }
    Err(Error::Proof(format!("no candidate passed its proof in {MAX_ATTEMPTS} attempts")))
}
