//! The change from a certificate to division.
//!
//! A small share of the certificate's time goes to dividing a sample, and division takes over once it promises to cost no more than
//! the work on the basis has so far. A bookmark has that time and the sample's findings, so that short runs come to the same choice.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::division::{Findings, Sample};
use crate::run::{Bookmark, Offer, Pause, Runner, Wire};
use crate::watch::Watch;
use crate::{Error, Result};

/// The share of the time that goes to the sample while it promises nothing.
const SAMPLE_SHARE: f64 = 0.01;

/// Its share while it promises a gain, and is too small to be believed.
const TRIAL_SHARE: f64 = 0.15;

pub(super) struct Referee<'a> {
    runner: &'a Runner,
    trial: Option<Mutex<Trial<'a>>>,
    pause: Pause,
    /// As the trial has it, for the threads that do not hold that.
    has_switched: AtomicBool,
}

struct Trial<'a> {
    sample: Sample<'a>,
    /// When this run began its work on the basis, and the time of those before it.
    start: Instant,
    earlier: Duration,
    bookmark: Bookmark<'a>,
    has_switched: bool,
}

impl<'a> Referee<'a> {
    /// Without a sample it stops nothing.
    pub(super) fn new(
        sample: Option<Sample<'a>>,
        start: Instant,
        mut bookmark: Bookmark<'a>,
        runner: &'a Runner,
    ) -> Result<Self> {
        let stored = sample.as_ref().map(|_| bookmark.load::<(_, Findings, _)>()).transpose()?;
        let (earlier, findings, has_switched) = stored.flatten().unwrap_or_default();
        let trial = sample.map(|sample| Trial {
            sample: sample.after(findings),
            start,
            earlier,
            bookmark,
            has_switched,
        });
        Ok(Self {
            runner,
            trial: trial.map(Mutex::new),
            pause: Pause::default(),
            has_switched: has_switched.into(),
        })
    }

    /// The verdict of a certificate, unless it has none or division has become the better bet.
    pub(super) fn over(self, prove: impl FnOnce(&dyn Watch) -> Result<Option<bool>>) -> Result<Option<bool>> {
        if self.has_switched.load(Ordering::Relaxed) {
            return Ok(None);
        }
        let outcome = prove(&self);
        let (Err(_), Some(Ok(mut trial))) = (&outcome, self.trial.map(Mutex::into_inner)) else {
            return outcome;
        };
        if !trial.has_switched {
            return trial.offer(Offer::State).and(outcome);
        }
        // All the time so far has gone into this choice.
        trial.bookmark = trial.bookmark.after(trial.earlier + trial.start.elapsed());
        trial.offer(Offer::Last).map(|()| None)
    }
}

impl Trial<'_> {
    fn offer(&mut self, offer: Offer) -> Result<()> {
        let state = (self.earlier + self.start.elapsed(), self.sample.findings(), self.has_switched);
        self.bookmark.offer(size_of_val(&state), offer, |out| state.put(out)).map(drop)
    }

    /// Gives the sample its share.
    fn take_turn(&mut self, runner: &Runner) -> Result<()> {
        let Self { sample, .. } = self;
        let time = (self.earlier + self.start.elapsed()).saturating_sub(sample.spent());
        let is_promising = |sample: &Sample| sample.estimate() < time * runner.workers() as u32;
        while !(is_promising(sample) && sample.is_telling())
            && sample.spent() < time.mul_f64(if is_promising(sample) { TRIAL_SHARE } else { SAMPLE_SHARE })
            && sample.advance()
        {
            runner.poll()?;
        }
        self.has_switched |= is_promising(sample) && sample.is_telling();
        self.offer(Offer::State)
    }
}

impl Watch for Referee<'_> {
    fn poll(&self) -> Result<()> {
        self.runner.poll()?;
        if self.pause.is_over()
            && let Some(Ok(mut trial)) = self.trial.as_ref().map(Mutex::try_lock)
        {
            trial.take_turn(self.runner)?;
            self.has_switched.store(trial.has_switched, Ordering::Relaxed);
            self.pause.begin();
        }
        if self.has_switched.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
