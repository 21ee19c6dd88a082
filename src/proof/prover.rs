//! The choice of an argument for a whole basis.
//!
//! A certificate holds a normal form for every monomial that it reaches. On dense input that is a thousand times cheaper
//! than division, and on sparse input it can be a thousand times dearer. So a small share of the certificate's time goes
//! to dividing a sample, and division takes over once it promises to cost no more than the run has so far.

use std::borrow::Cow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::Claim;
use super::certificate::Certificate;
use super::division::{Sample, all_vanish, dividends, suits_division};
use crate::arith::{LaneField, Primes};
use crate::poly::{Critical, RawPoly, TermOrder};
use crate::run::checkpoint::Digest;
use crate::run::{Arithmetic, Journal, Pause, Runner};
use crate::watch::Watch;
use crate::{Error, Result};

/// The share of the time that goes to the sample while it promises nothing.
const SAMPLE_SHARE: f64 = 0.01;

/// Its share while it promises a gain, and is too small to be believed.
const TRIAL_SHARE: f64 = 0.15;

#[derive(Clone, Copy)]
pub(crate) struct Prover<'a> {
    pub(crate) runner: &'a Runner,
    pub(crate) arithmetic: Arithmetic,
    /// When the work on the basis began.
    pub(crate) start: Instant,
}

/// What a proof has to show of a claim about homogeneous polynomials, whose leading monomials were learned modulo a prime.
#[derive(Clone, Copy)]
pub(crate) enum Goal<'a> {
    /// Buchberger's criterion.
    Basis,
    /// That the basis, which goes up to this degree, lies in the ideal of the generators. A few S-pairs show that, and
    /// so does the criterion up to there.
    Membership(u64),
    /// The same for a whole basis, where division by this proved grevlex basis of the ideal shows it too.
    MembershipIn(&'a [RawPoly]),
}

impl<'a> Prover<'a> {
    /// The seed picks the primes of a certificate.
    pub(crate) fn proves(self, claim: Claim, goal: Goal, seed: u64) -> Result<bool> {
        let mut digest = [0; 32];
        let mut journal = self.runner.journal("proof", |subject| {
            claim.describe(subject).add(&(seed, self.arithmetic as u8));
            match goal {
                Goal::Basis => subject.add(&0u8),
                Goal::Membership(top) => subject.add(&(1u8, top)),
                Goal::MembershipIn(basis) => subject.add(&2u8).list(basis),
            };
            digest = subject.digest();
        });
        journal.step(|| self.decide(claim, goal, Primes::new(seed), &digest))
    }

    /// The journals of its parts are about `digest`, which stands for all the other arguments.
    fn decide(self, claim: Claim, goal: Goal, primes: Primes, digest: &Digest) -> Result<bool> {
        let top = if let Goal::Membership(top) = goal { top } else { u64::MAX };
        let generators: Cow<[RawPoly]> = match top {
            u64::MAX => claim.generators.into(),
            _ => claim.generators.iter().filter(|poly| poly.lead().degree() <= top).cloned().collect(),
        };
        let claim = Claim { generators: &generators, ..claim };
        let pairs = claim.pairs(top, self.runner)?;
        let (divided, dividends) = match goal {
            Goal::MembershipIn(basis) => {
                let converse = Claim { basis, generators: claim.basis, order: TermOrder::GREVLEX, ..claim };
                (converse, dividends(converse, &[]))
            }
            _ => (claim, dividends(claim, &pairs)),
        };
        if !suits_division(claim.basis) {
            let sample = self.runner.may_race().then(|| Sample::new(divided, dividends.clone()));
            let referee = Referee {
                prover: self,
                sample: Mutex::new(sample),
                pause: Pause::default(),
                has_switched: AtomicBool::new(false),
            };
            let outcome = self.by_certificate(claim, &pairs, goal, primes, digest, &referee);
            match outcome {
                Ok(Some(verdict)) => return Ok(verdict),
                Err(error) if !referee.has_switched.into_inner() => return Err(error),
                _ => {}
            }
        }
        all_vanish(divided, &dividends, self.journal("division", digest), self.runner)
    }

    fn journal(self, kind: &str, digest: &Digest) -> Journal<'a> {
        self.runner.journal(kind, |subject| _ = subject.add(digest))
    }

    /// Returns `None` if no certificate is in proportion.
    fn by_certificate(
        self,
        claim: Claim,
        pairs: &[Critical],
        goal: Goal,
        mut primes: Primes,
        digest: &Digest,
        watch: &dyn Watch,
    ) -> Result<Option<bool>> {
        let prime = (!matches!(goal, Goal::Basis)).then(|| primes.take::<1>()).transpose()?;
        let make = || {
            let fewest = |[prime]: [u32; 1]| {
                let field = LaneField::uniform(prime, self.runner.kernel);
                Certificate::of_fewest_checks(claim, pairs, &field, self.journal("checks", digest), watch)
            };
            match prime.map(fewest).transpose()?.flatten() {
                None => Certificate::of_all_pairs(claim, pairs, watch),
                fewest => Ok(fewest),
            }
        };
        let certificate = match self.arithmetic {
            Arithmetic::Modular => Certificate::remembered(claim, self.journal("plan", digest), make)?,
            Arithmetic::Exact => make()?,
        };
        certificate
            .map(|certificate| {
                certificate.holds(
                    self.arithmetic,
                    primes,
                    self.journal("certificate", digest),
                    self.runner,
                    watch,
                )
            })
            .transpose()
    }
}

/// Watches a certificate, and stops it when division has become the better bet.
struct Referee<'a> {
    prover: Prover<'a>,
    sample: Mutex<Option<Sample<'a>>>,
    pause: Pause,
    has_switched: AtomicBool,
}

impl Watch for Referee<'_> {
    fn poll(&self) -> Result<()> {
        self.prover.runner.poll()?;
        if self.pause.is_over()
            && let Ok(mut sample) = self.sample.try_lock()
            && let Some(sample) = &mut *sample
        {
            let time = self.prover.start.elapsed().saturating_sub(sample.spent());
            let limit = time * self.prover.runner.workers() as u32;
            let is_promising = |sample: &Sample| sample.estimate() < limit;
            while !(is_promising(sample) && sample.is_telling())
                && sample.spent()
                    < time.mul_f64(if is_promising(sample) { TRIAL_SHARE } else { SAMPLE_SHARE })
                && sample.advance()
            {
                self.prover.runner.poll()?;
            }
            self.has_switched.fetch_or(is_promising(sample) && sample.is_telling(), Ordering::Relaxed);
            self.pause.begin();
        }
        if self.has_switched.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
