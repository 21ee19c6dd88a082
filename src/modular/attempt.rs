//! One try at a basis over Q, from one learning prime.

use std::time::Instant;

use super::fingerprint::Fingerprint;
use crate::arith::{LaneField, Primes};
use crate::poly::{Field, RawPoly, TermOrder};
use crate::proof::Prover;
use crate::{Error, Options, Result};

/// Attempts take independent primes, so even an input that is unlucky at half of all primes never needs this many.
const MAX_ATTEMPTS: u32 = 64;

pub(super) struct Attempt<'a> {
    pub(super) options: &'a Options,
    pub(super) problem: &'a Fingerprint,
    pub(super) primes: Primes,
    /// The number of attempts before it.
    pub(super) number: u32,
    start: Instant,
}

impl<'a> Attempt<'a> {
    pub(super) fn prover(&self) -> Prover<'a> {
        Prover { runner: &self.options.runner, arithmetic: self.options.arithmetic, start: self.start }
    }

    /// A lift is believed once it is this many bits below the modulus.
    pub(super) fn slack(&self) -> usize {
        36 * (self.number as usize + 1)
    }

    /// Another sequence of primes.
    pub(super) fn proof_primes(&mut self) -> Result<Primes> {
        let [seed] = self.primes.take()?;
        Ok(Primes::new(seed.into()))
    }

    pub(super) fn learning_field(&mut self) -> Result<LaneField> {
        let [prime] = self.primes.take()?;
        Ok(LaneField::uniform(prime, self.options.runner.kernel))
    }
}

/// Primes that a digest of these polynomials picks.
pub(crate) fn primes_of(polys: &[RawPoly]) -> Primes {
    let digest = Fingerprint::new(polys, None, TermOrder::GREVLEX).digest();
    Primes::anywhere(u64::from_le_bytes(std::array::from_fn(|at| digest[at])))
}

/// Makes sure that all ranks solve one problem, over one field and by one standard of proof.
pub(super) fn agree(options: &Options, field: Field, problem: impl FnOnce() -> Fingerprint) -> Result<()> {
    let terms =
        [field.characteristic(), options.verify.into(), options.arithmetic as u32].map(u32::to_le_bytes);
    options.runner.agree(|| blake3::keyed_hash(&problem().digest(), terms.as_flattened()).into())
}

/// Runs `attempt` with fresh primes until it gives a result. The primes depend on `problem` alone.
pub(super) fn until_lucky<T>(
    problem: &Fingerprint,
    options: &Options,
    attempt: &mut dyn FnMut(Attempt) -> Result<Option<T>>,
) -> Result<T> {
    let digest = problem.digest();
    for number in 0..MAX_ATTEMPTS {
        let primes = options.schedule.primes(&digest, number);
        if let Some(result) = attempt(Attempt { options, problem, primes, number, start: Instant::now() })? {
            return Ok(result);
        }
    }
    Err(Error::Proof(format!("no candidate passed its proof in {MAX_ATTEMPTS} attempts")))
}
