//! The choice of an argument for a whole basis.
//!
//! A certificate holds a normal form for every monomial that it reaches. On dense input that is a thousand times cheaper
//! than division, and on sparse input it can be a thousand times dearer. So a [referee](super::referee) may stop it.

use std::borrow::Cow;
use std::time::Instant;

use super::Claim;
use super::certificate::Certificate;
use super::division::{Sample, all_vanish, dividends, suits_division};
use super::referee::Referee;
use crate::Result;
use crate::arith::{LaneField, Primes};
use crate::poly::{Critical, RawPoly, TermOrder};
use crate::run::checkpoint::Digest;
use crate::run::{Arithmetic, Bookmarks, Journal, Runner};
use crate::watch::Watch;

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
        journal.long_step(|bookmarks| self.decide(claim, goal, Primes::new(seed), (&digest, bookmarks)))
    }

    /// The journals of its parts are about `digest`, which stands for all the other arguments.
    fn decide(
        self,
        claim: Claim,
        goal: Goal,
        primes: Primes,
        (digest, bookmarks): (&Digest, &Bookmarks),
    ) -> Result<bool> {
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
        let [choice, divisions] = [0u8, 1].map(|part| bookmarks.of_task(|own| _ = own.add(&part)));
        if !suits_division(claim.basis) {
            let sample = self.runner.may_race().then(|| Sample::new(divided, dividends.clone()));
            let referee = Referee::new(sample, self.start, choice.at(|_| ()), self.runner)?;
            if let Some(verdict) =
                referee.over(|watch| self.by_certificate(claim, &pairs, goal, primes, digest, watch))?
            {
                return Ok(verdict);
            }
        }
        all_vanish(divided, &dividends, self.journal("division", digest), &divisions, self.runner)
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
                let bookmarks = self.runner.bookmarks("table", |own| _ = own.add(digest)).among(self.runner);
                let kept = (self.journal("checks", digest), bookmarks);
                Certificate::of_fewest_checks(claim, pairs, &field, kept, watch)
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
