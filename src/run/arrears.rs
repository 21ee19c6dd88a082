//! Bulky work that a run keeps in memory, and saves only as its time pays for that, or when it is stopped.
//!
//! Most of it is used up before either happens. What SIGKILL can take is then the run's youth and the time that would have paid for its memory.
//! Several ranks are not stopped together, so they have to save it all before their time limit.

use std::time::{Duration, Instant};

use super::Runner;
use super::checkpoint::Checkpoint;
use super::closing::Promise;
use super::thrift::GRACE;
use crate::Result;

/// Those of one loop. All ranks use them alike.
pub(crate) struct Arrears<'a> {
    runner: &'a Runner,
    account: Option<(&'a Checkpoint, Promise<'a>)>,
    asked: Instant,
    /// The most time between two questions so far.
    longest: Duration,
}

impl Runner {
    pub(crate) fn arrears(&self) -> Arrears<'_> {
        let checkpoint = self.checkpoint.as_deref().filter(|own| own.keeps_steps);
        let account = checkpoint.map(|own| (own, own.closing.promise()));
        Arrears { runner: self, account, asked: Instant::now(), longest: Duration::ZERO }
    }
}

impl Arrears<'_> {
    /// The bytes that the first rank may save now, where so many are waiting.
    pub(crate) fn credit(&mut self, owed: usize) -> Result<usize> {
        self.own_credit(owed).map_or(Ok(usize::MAX), |own| self.runner.broadcast(own))
    }

    /// The same for bytes of which each rank saves its share.
    pub(crate) fn joint_credit(&mut self, owed: usize) -> Result<usize> {
        let Some(own) = self.own_credit(owed.div_ceil(self.runner.ranks())) else { return Ok(usize::MAX) };
        Ok(self.runner.gather(own)?.into_iter().fold(0, usize::saturating_add))
    }

    fn own_credit(&mut self, owed: usize) -> Option<usize> {
        let (checkpoint, promise) = self.account.as_mut()?;
        promise.set(owed);
        let stride = std::mem::replace(&mut self.asked, Instant::now()).elapsed();
        self.longest = self.longest.max(stride);
        let stride = if self.runner.ranks() == 1 { stride } else { self.longest + GRACE / 4 };
        Some(checkpoint.thrift().credit(owed, stride))
    }

    /// Whether a single process is being stopped, so that a loop whose work has failed should save what it has.
    pub(crate) fn are_due(&self) -> bool {
        self.runner.ranks() == 1 && self.account.as_ref().is_some_and(|own| own.0.is_closing())
    }
}
