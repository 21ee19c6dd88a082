//! How much work a file of a checkpoint waits for.
//!
//! A run saves what it has when it is told to stop, so it need not save much before. It puts off what is bulky and stays in memory. The
//! exception is one that goes on from another and may be killed in turn: that saves all, and more often while the disk has time.

use std::time::{Duration, Instant};

/// A file of steps waits for this much work, so that short steps cost no files.
pub(crate) const LEAST_WORK: Duration = Duration::from_millis(100);

/// The part of that which is enough for the end of a loop or a later run's bookmark, and for any file where a stop is expected.
const SHORTER: [u32; 2] = [4, 16];

/// The work that a byte waits for: where that keeps the cost near 2%, and where it is only twice the cost.
const WORK_PER_BYTE: [Duration; 2] = [Duration::from_nanos(50), Duration::from_nanos(4)];

/// The bytes that a second of one thread pays for. Copying, digesting and writing them takes about 2% of that.
pub(crate) const INCOME: usize = 10_000_000;

/// The first seconds of a run pay for nothing. SIGKILL can take little from a short run, and bulky files would be much of its checkpoint's cost.
const YOUTH: Duration = Duration::from_secs(10);

/// A loop that goes on is saved no more often than this in the time that the run has taken.
const SAVES: u32 = 32;

/// A bookmark waits so many times as long while other files are waiting for the disk.
const DEFERENCE: u32 = 4;

/// A run that has no more time left takes no further trouble against SIGKILL.
const NEAR: Duration = Duration::from_secs(60);

/// A job that outlives its deadline by this much has been given more time.
const REPRIEVE: Duration = Duration::from_secs(300);

/// The longest that a stop should wait for files. A scheduler allows far more between its warning and its kill.
pub(crate) const GRACE: Duration = Duration::from_secs(1);

/// The state of a run at one moment.
#[derive(Clone, Copy, Default)]
pub(super) struct Thrift {
    /// As [`LEAST_WORK`]. If it is zero, everything is saved.
    pub(super) least_work: Duration,
    pub(super) has_resumed: bool,
    /// Whether files are waiting for the disk.
    pub(super) is_busy: bool,
    pub(super) elapsed: Duration,
    /// The time until its limit, if it has one.
    pub(super) left: Option<Duration>,
    /// The bytes that its time has paid for and that it has not saved, if it may put off others.
    pub(super) balance: Option<usize>,
}

/// What a loop would save.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Offer {
    /// Its state, in place of an earlier one.
    State,
    /// What its state has gained.
    Part,
    /// The state in which it ends.
    Last,
}

impl Thrift {
    pub(super) fn price(is_eager: bool, bytes: usize) -> Duration {
        WORK_PER_BYTE[usize::from(is_eager)].mul_f64(bytes as f64)
    }

    /// The bytes that a run of this age has paid for, with so many a second.
    pub(super) fn earned(income: usize, elapsed: Duration) -> usize {
        (income as f64 * elapsed.saturating_sub(YOUTH).as_secs_f64()) as usize
    }

    /// The time until a deadline, unless that no longer holds.
    pub(super) fn left(deadline: Instant, now: Instant) -> Option<Duration> {
        (now - deadline < REPRIEVE).then(|| deadline - now)
    }

    /// Whether it has resumed, and is not about to reach a time limit that it can meet by saving then.
    pub(super) fn may_be_killed(self) -> bool {
        self.has_resumed && !(self.balance.is_some() && self.left.is_some_and(|left| left < NEAR))
    }

    /// For finished steps. A command may consist of short ones alone, and a run that has been stopped must not repeat them all.
    pub(super) fn for_steps(self, bytes: usize) -> Duration {
        let is_ending = self.left.is_some_and(|left| left < self.least_work);
        if is_ending || (self.has_resumed && !self.is_busy) {
            Self::price(true, bytes).clamp(self.least_work / SHORTER[1], self.least_work)
        } else {
            self.least_work
        }
    }

    /// The bytes that may be saved now by a loop that has put off so many, and that asks about a `stride` apart.
    pub(super) fn credit(self, owed: usize, stride: Duration) -> usize {
        let late = (2 * stride + Self::price(true, owed)).saturating_sub(GRACE / 2);
        let is_ending = self.left.is_some_and(|left| left <= late);
        match self.balance.filter(|_| !self.may_be_killed() && !is_ending) {
            Some(_) if self.is_busy => 0,
            balance => balance.unwrap_or(usize::MAX),
        }
    }

    /// For a bookmark, whose offers come about a `stride` apart.
    pub(super) fn for_bookmark(self, offer: Offer, bytes: usize, stride: Duration) -> Duration {
        if offer == Offer::Part && self.credit(bytes, stride) < bytes {
            return Duration::MAX;
        }
        if self.least_work.is_zero() {
            return Duration::ZERO;
        }
        let eager = Self::price(true, bytes);
        // The next offer may come too late.
        if self.left.is_some_and(|left| left < 2 * stride + eager) {
            return eager.max(self.least_work / SHORTER[1]);
        }
        let price = Self::price(self.has_resumed, bytes);
        // Young's interval, the root of twice the cost times the time between stops, loses least to saving and stopping together.
        let young = Duration::from_secs_f64((eager.as_secs_f64() * self.elapsed.as_secs_f64()).sqrt());
        let least = self.least_work / if self.has_resumed { SHORTER[0] } else { 1 };
        let pause = match offer {
            Offer::Last => return price.max(self.least_work / SHORTER[0]),
            Offer::Part => self.elapsed / SAVES,
            Offer::State => young.max(self.elapsed / SAVES),
        };
        price.max(pause).max(least) * if self.is_busy { DEFERENCE } else { 1 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MS: Duration = Duration::from_millis(1);

    #[test]
    fn short_steps_are_saved_where_a_stop_is_expected() {
        let first = Thrift { least_work: LEAST_WORK, left: Some(900 * MS), ..Thrift::default() };
        let later = Thrift { has_resumed: true, ..first };
        let (busy, ending) = (Thrift { is_busy: true, ..later }, Thrift { left: Some(50 * MS), ..first });
        assert_eq!([first, later, busy, ending].map(|own| own.for_steps(100).as_millis()), [100, 6, 100, 6]);
        assert_eq!([1 << 22, 1 << 30].map(|bytes| later.for_steps(bytes).as_millis()), [16, 100]);
    }

    #[test]
    fn a_run_is_held_to_its_balance_unless_it_may_be_killed_or_would_end_late() {
        let first = Thrift { least_work: LEAST_WORK, balance: Some(700), ..Thrift::default() };
        let (later, all) = (Thrift { has_resumed: true, ..first }, usize::MAX);
        let others = [Thrift { is_busy: true, ..first }, Thrift { balance: None, ..first }, later];
        assert_eq!(others.map(|own| own.credit(9, MS)), [0, all, all]);
        let limited = |left: u32| Thrift { left: Some(left * MS), ..later };
        assert_eq!([0, 1, 59_000, 61_000].map(|left| limited(left).credit(9, MS)), [all, 700, 700, all]);
        let credit = |(owed, stride): (usize, u32)| limited(1000).credit(owed, stride * MS);
        assert_eq!([(0, 700), (0, 800), (100_000_000, 700)].map(credit), [700, all, all]);
        let waits = [700, 701].map(|bytes| first.for_bookmark(Offer::Part, bytes, MS));
        assert_eq!(waits, [LEAST_WORK, Duration::MAX]);
    }

    #[test]
    fn a_young_run_pays_for_nothing() {
        assert_eq!([0, 10_000, 12_500].map(|age| Thrift::earned(1000, age * MS)), [0, 0, 2500]);
    }

    #[test]
    fn a_deadline_that_is_long_past_is_none() {
        let start = Instant::now();
        let left = [0, 8000, 400_000].map(|age| Thrift::left(start + 5000 * MS, start + age * MS));
        assert_eq!(left, [Some(5000 * MS), Some(Duration::ZERO), None]);
    }

    #[test]
    fn a_long_state_is_seldom_saved_until_the_limit_is_near() {
        let first = Thrift { least_work: LEAST_WORK, elapsed: 10_000 * MS, ..Thrift::default() };
        let later = Thrift { has_resumed: true, ..first };
        let waits = |own: Thrift| {
            [Offer::State, Offer::Part, Offer::Last]
                .map(|offer| own.for_bookmark(offer, 100_000_000, 300 * MS).as_millis())
        };
        assert_eq!([first, later].map(waits), [[5000; 3], [2000, 400, 400]]);
        assert_eq!(waits(Thrift { is_busy: true, ..later }), [8000, 1600, 400]);
        let [far, near] = [1100, 900].map(|left| waits(Thrift { left: Some(left * MS), ..first }));
        assert_eq!([far, near], [[5000; 3], [400; 3]]);
    }
}
