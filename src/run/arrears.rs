//! Bulky work that a run keeps in memory, and saves only as its time pays for that, or when it is stopped.
//!
//! Most of it is used up before either happens. What SIGKILL can take is then at most the time that would have paid for the run's memory.

use std::time::Instant;

use super::Runner;
use super::checkpoint::Checkpoint;
use super::closing::Promise;

/// Those of one loop. With several ranks nothing is put off, since they are not stopped together.
pub(crate) struct Arrears<'a> {
    account: Option<(&'a Checkpoint, Promise<'a>)>,
    asked: Instant,
}

impl Runner {
    pub(crate) fn arrears(&self) -> Arrears<'_> {
        let checkpoint = self.checkpoint.as_deref().filter(|own| own.keeps_steps && self.ranks() == 1);
        Arrears { account: checkpoint.map(|own| (own, own.closing.promise())), asked: Instant::now() }
    }
}

impl Arrears<'_> {
    /// The bytes that may be saved now, where so many are waiting.
    pub(crate) fn credit(&mut self, owed: usize) -> usize {
        let Some((checkpoint, promise)) = &mut self.account else { return usize::MAX };
        promise.set(owed);
        checkpoint.thrift().credit(owed, std::mem::replace(&mut self.asked, Instant::now()).elapsed())
    }

    /// Whether the run is being stopped, so that a loop whose work has failed should save what it has.
    pub(crate) fn are_due(&self) -> bool {
        self.account.as_ref().is_some_and(|own| own.0.is_closing())
    }
}
