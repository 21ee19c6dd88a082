//! What the division of all pairs would cost, from a random sample that is divided a little at a time.

use std::borrow::Cow;
use std::time::{Duration, Instant};

use crate::poly::{Dividend, Division, Divisors, Field, Halt, RawPoly};
use crate::proof::Claim;

/// The work between two looks at the clock.
const SLICE: isize = 20_000;

/// An estimate is made from at least this many dividends, or a quarter of all.
const LEAST_SAMPLE: usize = 8;

/// The dividends that a sample has finished, and their time.
pub(in crate::proof) type Findings = (usize, Duration);

pub(in crate::proof) struct Sample<'a> {
    /// In a random order. The last is under way if `has_begun`.
    left: Vec<Dividend<'a>>,
    done: Findings,
    /// The sizes of all dividends, and of those that are done or under way.
    sizes: [f64; 2],
    has_begun: bool,
    basis: &'a [RawPoly],
    divisors: Divisors<'a>,
    division: Division,
    spent: Duration,
    is_stuck: bool,
}

impl<'a> Sample<'a> {
    pub(in crate::proof) fn new(claim: Claim<'a>, mut dividends: Vec<Dividend<'a>>) -> Self {
        fastrand::Rng::with_seed(0).shuffle(&mut dividends);
        let degree =
            claim.basis.iter().chain(claim.generators).map(|poly| poly.lead().degree()).max().unwrap_or(0);
        let mut divisors = Divisors::new(claim.variables, claim.order, Field::Rational, 2 * degree);
        let is_stuck = claim.basis.iter().any(|poly| divisors.push(Cow::Borrowed(poly)).is_none());
        let division = Division::new(&divisors);
        let sizes = [dividends.iter().map(|&dividend| size(claim.basis, dividend)).sum(), 0.0];
        Self {
            left: dividends,
            done: Findings::default(),
            sizes,
            basis: claim.basis,
            has_begun: false,
            divisors,
            division,
            spent: Duration::ZERO,
            is_stuck,
        }
    }

    pub(in crate::proof) fn findings(&self) -> Findings {
        self.done
    }

    /// Goes on from those of an earlier run.
    pub(in crate::proof) fn after(mut self, findings: Findings) -> Self {
        let done = self.left.drain(self.left.len().saturating_sub(findings.0)..);
        self.sizes[1] = done.map(|dividend| size(self.basis, dividend)).sum();
        Self { done: findings, spent: findings.1, ..self }
    }

    pub(in crate::proof) fn spent(&self) -> Duration {
        self.spent
    }

    /// The time that one thread would take for all, going by the sample so far.
    pub(in crate::proof) fn estimate(&self) -> Duration {
        self.spent.mul_f64((self.sizes[0] / self.sizes[1].max(1.0)).min(1e9))
    }

    pub(in crate::proof) fn is_telling(&self) -> bool {
        self.done.0 >= LEAST_SAMPLE || 3 * self.done.0 >= self.left.len()
    }

    /// Divides a little more. Returns false if there is nothing more that it can do.
    pub(in crate::proof) fn advance(&mut self) -> bool {
        let (start, mut allowance) = (Instant::now(), SLICE);
        while let Some(&dividend) = self.left.last().filter(|_| allowance > 0 && !self.is_stuck) {
            let begun = if self.has_begun { Ok(()) } else { self.division.begin(&self.divisors, dividend) };
            self.sizes[1] += if self.has_begun { 0.0 } else { size(self.basis, dividend) };
            self.has_begun = true;
            match begun.and_then(|()| self.division.proceed(&self.divisors, &mut allowance)) {
                Ok(_) => {
                    self.done = (self.done.0 + 1, self.spent + start.elapsed());
                    (self.has_begun, _) = (false, self.left.pop());
                }
                Err(Halt::Paused) => {}
                Err(Halt::TooNarrow | Halt::Failed(_)) => self.is_stuck = true,
            }
        }
        self.spent += start.elapsed();
        !self.is_stuck && !self.left.is_empty()
    }
}

/// A guess at the relative cost of a division. With long coefficients a few dividends have most of it.
fn size(basis: &[RawPoly], dividend: Dividend) -> f64 {
    let of = |poly: &RawPoly| {
        poly.len() as f64 * (16.0 + (poly.lead_coefficient().as_sign_words().1.len() as f64).powi(2))
    };
    match dividend {
        Dividend::Whole(poly) | Dividend::Rest(poly) => of(poly),
        Dividend::Tail(index) => of(&basis[index]),
        Dividend::Pair(a, b, _) => of(&basis[a]) + of(&basis[b]),
    }
}
