//! One try at a basis over Q, from one learning prime.

use std::time::Instant;

use super::fingerprint::Fingerprint;
use crate::arith::{LaneField, Primes};
use crate::groebner::Skeleton;
use crate::poly::{Field, RawPoly, TermOrder};
use crate::proof::Prover;
use crate::run::Subject;
use crate::run::checkpoint::Digest;
use crate::{Error, Options, Result};

/// Attempts take independent primes, so even an input that is unlucky at half of all primes never needs this many.
const MAX_ATTEMPTS: u32 = 64;

pub(super) struct Attempt<'a> {
    pub(super) options: &'a Options,
    pub(super) problem: &'a Fingerprint,
    primes: Primes,
    /// The prime that it learns from, once it has.
    pub(super) first_prime: u32,
    /// The lane groups after that, and how many of them it has taken. It may go back to take some again.
    fields: Vec<LaneField>,
    pub(super) groups: usize,
    /// The number of attempts before it.
    pub(super) number: u32,
    start: Instant,
}

impl<'a> Attempt<'a> {
    pub(super) fn prover(&self) -> Prover<'a> {
        Prover { runner: &self.options.runner, arithmetic: self.options.arithmetic, start: self.start }
    }

    /// Whether it has taken long enough for a file that spares some of that.
    pub(super) fn is_long(&self) -> bool {
        self.options.runner.checkpoint.as_ref().is_some_and(|own| own.is_worth(self.start.elapsed(), 0))
    }

    /// A lift is believed once it is this many bits below the modulus.
    pub(super) fn slack(&self) -> usize {
        36 * (self.number as usize + 1)
    }

    pub(super) fn learning_field(&mut self) -> Result<LaneField> {
        if self.first_prime == 0 {
            [self.first_prime] = self.primes.take()?;
        }
        Ok(LaneField::uniform(self.first_prime, self.options.runner.kernel))
    }

    /// The next lane groups.
    pub(super) fn fields(&mut self, count: usize) -> Result<Vec<LaneField>> {
        let fields = self.upcoming(count)?.to_vec();
        self.groups += count;
        Ok(fields)
    }

    /// The same, without taking them.
    pub(super) fn upcoming(&mut self, count: usize) -> Result<&[LaneField]> {
        while self.fields.len() < self.groups + count {
            self.fields.push(LaneField::new(self.primes.take()?, self.options.runner.kernel));
        }
        Ok(&self.fields[self.groups..][..count])
    }

    /// Passes over the lane groups that an earlier run has taken.
    pub(super) fn skip_to(&mut self, groups: usize) -> Result<()> {
        self.fields(groups.saturating_sub(self.groups)).map(drop)
    }

    /// The name of the replays of a skeleton in the checkpoint, if there is one.
    pub(super) fn key(&self, skeleton: &Skeleton) -> Option<Digest> {
        self.options.runner.checkpoint.as_ref().map(|_| self.problem.clone().with_skeleton(skeleton).digest())
    }

    /// What the replays under a key depend on. A proved run takes nothing from one without proofs, whose ideal may be another.
    pub(super) fn describe<'s>(&self, key: Option<Digest>, subject: &'s mut Subject) -> &'s mut Subject {
        let Options { verify, arithmetic, .. } = *self.options;
        subject.add(&key.unwrap_or_default());
        subject.add(&(verify, arithmetic as u8)).add(&(self.number, self.first_prime, self.groups))
    }
}

/// Primes that a digest of these polynomials picks.
pub(crate) fn primes_of(polys: &[RawPoly]) -> Primes {
    let digest = Fingerprint::new(polys, None, TermOrder::GREVLEX).digest();
    Primes::anywhere(u64::from_le_bytes(std::array::from_fn(|at| digest[at])))
}

/// Makes sure that all ranks solve one problem, over one field and by one standard of proof.
pub(super) fn agree(options: &Options, field: Field, problem: impl FnOnce() -> Fingerprint) -> Result<()> {
    let terms = [
        field.characteristic(),
        options.verify.into(),
        options.arithmetic as u32,
        options.runner.checkpoint.is_some().into(),
    ]
    .map(u32::to_le_bytes);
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
        if let Some(result) = attempt(Attempt {
            options,
            problem,
            primes,
            first_prime: 0,
            fields: Vec::new(),
            groups: 0,
            number,
            start: Instant::now(),
        })? {
            return Ok(result);
        }
    }
    Err(Error::Proof(format!("no candidate passed its proof in {MAX_ATTEMPTS} attempts")))
}
