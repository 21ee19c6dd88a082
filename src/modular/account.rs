//! How a race shares its time between the modular method and Buchberger's algorithm.

use std::time::Duration;

use crate::groebner::{Buchberger, System};
use crate::poly::{Field, RawPoly};
use crate::run::Wire;
use crate::{Progress, Stage};

/// While its coefficients are short, Buchberger's algorithm may take this many times as long as the learning run took for
/// the same degrees: where a proof is to follow that run, and where none is.
const LEAD: [f64; 2] = [1.0, 0.4];

/// The same while it is one degree ahead of the learning run.
const LEAD_JUST_AHEAD: f64 = 2.0;

/// The same while it is further ahead: for homogeneous generators, and for others, whose degrees say less.
const LEAD_FAR_AHEAD: [f64; 2] = [12.0, 5.0];

/// The share of the other's time that it keeps when it is behind.
const LEAST_SHARE: f64 = 0.01;

/// Its share where degrees cannot be compared, while its coefficients are short.
const EVEN_SHARE: f64 = 0.2;

/// Over a prime field F4 is the whole of the modular method, and seldom far behind on the same degrees. There the leads and
/// the even share are this part of the above.
const PRIME_FIELD_PART: f64 = 0.15;

/// Past this length its lead and its share fall, since the longer coefficients are, the faster they grow.
const SHORT_BITS: f64 = 100.0;

/// What Buchberger's algorithm gets before the other begins: about the fixed costs of a modular run.
const HEAD_START: Duration = Duration::from_micros(150);

/// The time that Buchberger's algorithm has taken, and what it may take.
#[derive(Default)]
pub(super) struct Account {
    pub(super) spent: Duration,
    /// Each degree that the first learning run has begun, with the time that the modular method had taken by then.
    degrees: Vec<(u64, Duration)>,
    /// Whether the two climb through the same degrees. That ends with a second learning run.
    is_comparable: bool,
    /// Whether a checkpoint has left the modular method only a proof, with no learning run to compare with.
    is_only_proving: bool,
    /// By the number of degrees that it is ahead.
    leads: [f64; 3],
    even_share: f64,
    /// What its shares of the modular method's time come to, up to `counted`.
    earned: Duration,
    counted: Duration,
    /// The reports of learning that this run has heard, and those that earlier runs had.
    heard: [usize; 2],
}

impl Account {
    pub(super) fn new(system: System, field: Field, verify: bool) -> Self {
        let is_homogeneous = system.generators.iter().all(RawPoly::is_homogeneous);
        let is_comparable = is_homogeneous || system.order.is_grevlex();
        let is_proved = verify && field == Field::Rational;
        let part = if field != Field::Rational && is_comparable { PRIME_FIELD_PART } else { 1.0 };
        let leads =
            [LEAD[usize::from(!is_proved)], LEAD_JUST_AHEAD, LEAD_FAR_AHEAD[usize::from(!is_homogeneous)]];
        Self {
            is_comparable,
            leads: leads.map(|lead| part * lead),
            even_share: part * EVEN_SHARE,
            ..Self::default()
        }
    }

    /// Writes what a later run needs to go on with the same shares.
    pub(super) fn put(&self, out: &mut Vec<u8>) {
        self.degrees.put(out);
        (self.spent, self.earned, self.counted).put(out);
        (self.is_comparable, self.is_only_proving, self.heard[0].max(self.heard[1])).put(out);
    }

    /// Takes that. Returns the time of both methods so far.
    pub(super) fn resume(&mut self, bytes: &mut &[u8]) -> Option<Duration> {
        self.degrees = Wire::take(bytes)?;
        (self.spent, self.earned, self.counted) = Wire::take(bytes)?;
        (self.is_comparable, self.is_only_proving, self.heard[1]) = Wire::take(bytes)?;
        Some(self.spent + self.counted)
    }

    /// Given the modular method's time so far.
    pub(super) fn hear(&mut self, progress: Progress, time: Duration) {
        let is_repeated = self.heard[0] < self.heard[1];
        self.heard[0] += usize::from(progress.stage == Stage::Learn);
        if is_repeated {
            return;
        }
        let last = self.degrees.last().map(|begun| begun.0);
        let degree = match progress {
            Progress { stage: Stage::Learn, degree: Some(degree), .. } if Some(degree) > last => degree,
            Progress { stage: Stage::Learn | Stage::Replay, .. } => u64::MAX,
            Progress { stage: Stage::Lift, .. } if self.is_comparable && last.is_none() => {
                (self.is_comparable, self.is_only_proving) = (false, true);
                return;
            }
            _ => return,
        };
        if self.is_comparable && last != Some(u64::MAX) {
            self.degrees.push((degree, time));
        }
        self.is_comparable &= progress.stage != Stage::Learn || degree != u64::MAX;
        self.is_only_proving = false;
    }

    /// Given the modular method's time so far.
    pub(super) fn allowance(&mut self, other: Duration, algorithm: &Buchberger) -> Duration {
        let shortness = (SHORT_BITS / algorithm.height() as f64).min(1.0);
        let even = self.even_share * shortness * shortness;
        let share = LEAST_SHARE + if self.is_comparable || self.is_only_proving { 0.0 } else { even };
        self.earned += other.saturating_sub(self.counted).mul_f64(share);
        self.counted = other;
        let finished = self.degrees.iter().find(|begun| begun.0 > algorithm.sugar()).map(|begun| begun.1);
        let same_degrees = finished.unwrap_or(if self.is_comparable { other } else { Duration::ZERO });
        let ahead = self.degrees.last().map_or(0, |begun| algorithm.sugar().saturating_sub(begun.0));
        let lead = self.leads[ahead.min(2) as usize];
        // Where lift and proof take many times the learning run, it is worth going on with a climb that is nearly done.
        let learning =
            self.degrees.last().filter(|last| last.0 == u64::MAX && self.is_comparable && !last.1.is_zero());
        let climbed = learning.map_or(0.0, |last| same_degrees.div_duration_f64(last.1));
        HEAD_START
            + same_degrees.mul_f64(lead * shortness.max(0.2)).max(other.mul_f64(climbed.powi(4) / 2.0))
            + self.earned
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::TermOrder;

    #[test]
    fn a_later_run_keeps_the_times_of_the_degrees_that_it_passes_again() {
        let system = System { generators: &[], variables: 1, order: TermOrder::GREVLEX, series: None };
        let climb = |account: &mut Account, top: u64, later: u64| {
            for degree in 1..=top {
                account.hear(Progress::degree(Stage::Learn, degree), Duration::from_secs(later + degree));
            }
        };
        let ([mut first, mut later], mut bytes) =
            ([(); 2].map(|()| Account::new(system, Field::Rational, true)), Vec::new());
        climb(&mut first, 2, 0);
        first.put(&mut bytes);
        later.resume(&mut &bytes[..]).unwrap();
        climb(&mut later, 3, 10);
        let times = Vec::from_iter(later.degrees.iter().map(|own| (own.0, own.1.as_secs())));
        assert_eq!((times, later.is_comparable), (vec![(1, 1), (2, 2), (3, 13)], true));
    }

    #[test]
    fn a_run_that_has_only_its_proof_left_gives_the_least_share() {
        let system = System { generators: &[], variables: 1, order: TermOrder::GREVLEX, series: None };
        let algorithm = &Buchberger::new(system, Field::Rational);
        let mut account =
            Account { is_comparable: true, leads: [1.0; 3], even_share: EVEN_SHARE, ..Account::default() };
        account.hear(Progress::stage(Stage::Lift), Duration::ZERO);
        assert_eq!(account.allowance(Duration::from_secs(100), algorithm).as_secs(), 1);
        account.hear(Progress::degree(Stage::Learn, 2), Duration::from_secs(100));
        assert_eq!(account.allowance(Duration::from_secs(200), algorithm).as_secs(), 22);
    }
}
