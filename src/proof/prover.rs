//! The choice of an argument for a whole basis.
//!
//! A certificate holds a normal form for every monomial that it reaches. On dense input that is a thousand times cheaper
//! than division, and on sparse input it can be a thousand times dearer. So a small share of the certificate's time goes
//! to dividing a sample, and division takes over once it promises to cost no more than the run has so far.

use std::borrow::Cow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::Claim;
use super::certificate::Certificate;
use super::division::{Sample, all_vanish, dividends, suits_division};
use crate::arith::{LaneField, Primes};
use crate::poly::{Critical, Field, Poly};
use crate::run::{Arithmetic, Runner};
use crate::watch::Watch;
use crate::{Error, Result};

/// The share of the time that goes to the sample while it promises nothing.
const SAMPLE_SHARE: f64 = 0.02;

/// Division takes over at this multiple of the time so far. A sample overstates it, since it reuses little.
const PATIENCE: f64 = 3.0;

#[derive(Clone, Copy)]
pub(crate) struct Prover<'a> {
    pub(crate) runner: &'a Runner,
    pub(crate) arithmetic: Arithmetic,
    /// When the work on the basis began.
    pub(crate) start: Instant,
}

/// What a proof has to show of a claim about homogeneous polynomials, whose leading monomials were learned modulo a prime.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    /// The degree up to which the basis is claimed.
    pub(crate) top: u64,
    /// Whether it is enough that the basis lies in the ideal of the generators. A few S-pairs show that.
    pub(crate) is_membership: bool,
}

impl Prover<'_> {
    /// Shows Buchberger's criterion or, if that is enough, membership.
    pub(crate) fn proves(self, claim: Claim, goal: Goal, primes: Primes) -> Result<bool> {
        let is_due = |poly: &&Poly| poly.lead().degree() <= goal.top;
        let generators: Cow<[Poly]> = match goal.top {
            u64::MAX => claim.generators.into(),
            _ => claim.generators.iter().filter(is_due).cloned().collect(),
        };
        let claim = Claim { generators: &generators, ..claim };
        let pairs = claim.pairs(goal.top, self.runner)?;
        let dividends = dividends(claim, &pairs);
        if !suits_division(claim.basis) {
            let sample = self.runner.may_race().then(|| Sample::new(claim, dividends.clone()));
            let referee =
                Referee { prover: self, sample: Mutex::new(sample), has_switched: AtomicBool::new(false) };
            let outcome = self.by_certificate(claim, &pairs, goal, primes, &referee);
            match outcome {
                Ok(Some(verdict)) => return Ok(verdict),
                Err(error) if !referee.has_switched.into_inner() => return Err(error),
                _ => {}
            }
        }
        all_vanish(claim, &dividends, Field::Rational, self.runner)
    }

    /// Returns `None` if no certificate is in proportion.
    fn by_certificate(
        self,
        claim: Claim,
        pairs: &[Critical],
        goal: Goal,
        mut primes: Primes,
        watch: &dyn Watch,
    ) -> Result<Option<bool>> {
        let mut certificate = None;
        if goal.is_membership {
            let [prime] = primes.take()?;
            certificate = Certificate::of_fewest_checks(
                claim,
                pairs,
                &LaneField::uniform(prime, self.runner.kernel),
                watch,
            )?;
        }
        if certificate.is_none() {
            certificate = Certificate::of_all_pairs(claim, pairs, watch)?;
        }
        certificate
            .map(|certificate| certificate.holds(self.arithmetic, primes, self.runner, watch))
            .transpose()
    }
}

/// Watches a certificate, and stops it when division has become the better bet.
struct Referee<'a> {
    prover: Prover<'a>,
    sample: Mutex<Option<Sample<'a>>>,
    has_switched: AtomicBool,
}

impl Watch for Referee<'_> {
    fn poll(&self) -> Result<()> {
        self.prover.runner.poll()?;
        if let Ok(mut sample) = self.sample.try_lock()
            && let Some(sample) = &mut *sample
        {
            let time = self.prover.start.elapsed().saturating_sub(sample.spent());
            let (limit, most): (Duration, Duration) =
                (time.mul_f64(PATIENCE * self.prover.runner.workers() as f64), time / 4);
            let is_promising = |sample: &Sample| sample.estimate() < limit;
            while !(is_promising(sample) && sample.is_telling())
                && sample.spent() < if is_promising(sample) { most } else { time.mul_f64(SAMPLE_SHARE) }
                && sample.advance()
            {
                self.prover.runner.poll()?;
            }
            self.has_switched.fetch_or(is_promising(sample) && sample.is_telling(), Ordering::Relaxed);
        }
        if self.has_switched.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
