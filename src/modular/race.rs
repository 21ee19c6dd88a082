//! The modular method and Buchberger's algorithm by turns.
//!
//! Which is faster cannot be told from a problem's looks, and either can win a thousandfold. So the clock decides how the
//! time is shared, as `Account` says. The result is the reduced basis whoever wins.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::groebner::{Buchberger, System};
use crate::mutex::lock;
use crate::poly::{Field, RawPoly};
use crate::run::{Pause, Rival, Wire};
use crate::watch::Watch;
use crate::{Error, Options, Progress, Result, Stage};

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

/// With a checkpoint it waits this long, so that the files of a run do not depend on the load of the machine.
const CHECKPOINT_DELAY: Duration = Duration::from_secs(2);

/// The work between two looks at the clock.
const SLICE: isize = 20_000;

pub(crate) enum Winner<T> {
    Modular(T),
    /// The reduced basis, by rising leading monomial.
    Exact(Vec<RawPoly>),
}

impl Winner<Vec<RawPoly>> {
    pub(crate) fn basis(self) -> Vec<RawPoly> {
        let (Self::Modular(basis) | Self::Exact(basis)) = self;
        basis
    }
}

/// Runs `modular`, under the options that it is given, against Buchberger's algorithm on `system`.
pub(crate) fn race<T>(
    system: System,
    field: Field,
    options: &Options,
    modular: impl FnOnce(&Options) -> Result<T>,
) -> Result<Winner<T>> {
    let mut journal = options
        .runner
        .journal("exact basis", |subject| _ = system.describe(subject).add(&field.characteristic()));
    if let Some(basis) = journal.recall()? {
        return Ok(Winner::Exact(basis));
    }
    if !options.schedule.races() || !options.runner.may_race() {
        return modular(options).map(Winner::Modular);
    }
    let delay = if options.runner.checkpoint.is_some() { CHECKPOINT_DELAY } else { Duration::ZERO };
    let is_homogeneous = system.generators.iter().all(RawPoly::is_homogeneous);
    let is_comparable = is_homogeneous || system.order.is_grevlex();
    let is_proved = options.verify && field == Field::Rational;
    let part = if field != Field::Rational && is_comparable { PRIME_FIELD_PART } else { 1.0 };
    let leads =
        [LEAD[usize::from(!is_proved)], LEAD_JUST_AHEAD, LEAD_FAR_AHEAD[usize::from(!is_homogeneous)]]
            .map(|lead| part * lead);
    let rival = Arc::new(Race {
        clock: Box::new(options.runner.stopwatch()),
        delay,
        pause: Pause::default(),
        algorithm: Mutex::new(Some(Buchberger::new(system, field))),
        account: Mutex::new(Account {
            is_comparable,
            leads,
            even_share: part * EVEN_SHARE,
            ..Account::default()
        }),
        has_won: AtomicBool::new(false),
    });
    let options =
        Options { runner: options.runner.clone().against(Arc::clone(&rival) as _), ..options.clone() };
    let outcome = options.runner.poll().and_then(|()| modular(&options));
    let winner = lock(&rival.algorithm).take().filter(|_| rival.has_won.load(Ordering::Relaxed));
    let Some(basis) = winner.map(Buchberger::into_basis) else { return outcome.map(Winner::Modular) };
    journal.record(|out| basis.put(out)).map(|()| Winner::Exact(basis))
}

/// The time that Buchberger's algorithm has taken, and what it may take.
#[derive(Default)]
struct Account {
    spent: Duration,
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
}

impl Account {
    /// Given the modular method's time so far.
    fn hear(&mut self, progress: Progress, time: Duration) {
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
    fn allowance(&mut self, other: Duration, algorithm: &Buchberger) -> Duration {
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

/// The part of the modular method's time that has earned shares. That of a delay is made up for little by little, since the shares
/// fall as soon as the coefficients grow.
fn after_delay(time: Duration, delay: Duration) -> Duration {
    time.min(2 * time.saturating_sub(delay))
}

struct Race {
    clock: Box<dyn Fn() -> Duration + Send + Sync>,
    delay: Duration,
    pause: Pause,
    /// `None` once it has met a limit, or the race is over.
    algorithm: Mutex<Option<Buchberger>>,
    account: Mutex<Account>,
    has_won: AtomicBool,
}

impl Rival for Race {
    fn hear(&self, progress: Progress) {
        let mut account = lock(&self.account);
        let time = (self.clock)().saturating_sub(account.spent);
        account.hear(progress, time);
    }

    fn take_turn(&self, watch: &dyn Watch) -> Result<()> {
        if self.pause.is_over()
            && let Ok(mut algorithm) = self.algorithm.try_lock()
        {
            let mut now = (self.clock)();
            let other = now.saturating_sub(self.spent());
            let counted = after_delay(other, self.delay);
            while let Some(running) = algorithm.as_mut().filter(|_| !self.has_won.load(Ordering::Relaxed)) {
                if now < self.delay || now - other > lock(&self.account).allowance(counted, running) {
                    break;
                }
                match running.advance(SLICE, watch) {
                    Ok(is_complete) => self.has_won.store(is_complete, Ordering::Relaxed),
                    Err(_) => *algorithm = None,
                }
                watch.poll()?;
                now = (self.clock)().max(now);
                lock(&self.account).spent = now - other;
            }
            self.pause.begin();
        }
        if self.has_won.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    fn spent(&self) -> Duration {
        lock(&self.account).spent
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::TermOrder;

    #[test]
    fn a_delay_is_made_up_for_by_twice_its_length() {
        let counted =
            |time, delay| after_delay(Duration::from_secs(time), Duration::from_secs(delay)).as_secs();
        assert_eq!(
            [1, 2, 3, 4, 9].map(|time| [0, 2].map(|delay| counted(time, delay))),
            [[1, 0], [2, 0], [3, 2], [4, 4], [9, 9]]
        );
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
