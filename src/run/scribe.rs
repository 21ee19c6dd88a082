//! The thread that waits for the disk, so that the computation need not.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

use crate::mutex::lock;
use crate::{Error, Result};

/// The most errands that wait. Each may hold the bytes of a file.
const BACKLOG: usize = 8;

type Errand = Box<dyn FnOnce() -> Result<()> + Send>;

/// Runs errands in the order in which they are given.
pub(super) struct Scribe {
    errands: SyncSender<Errand>,
    /// The condition is signalled after each errand.
    tally: Arc<(Mutex<Tally>, Condvar)>,
}

#[derive(Default)]
struct Tally {
    given: usize,
    done: usize,
    failure: Option<Error>,
}

impl Scribe {
    /// Returns `None` if the system has no thread to spare.
    pub(super) fn start() -> Option<Self> {
        let (errands, queue) = sync_channel::<Errand>(BACKLOG);
        let this = Self { errands, tally: Arc::default() };
        let shared = Arc::clone(&this.tally);
        let work = move || {
            for outcome in queue.into_iter().map(|errand| errand()) {
                let mut tally = lock(&shared.0);
                (tally.done, tally.failure) = (tally.done + 1, tally.failure.take().or(outcome.err()));
                shared.1.notify_all();
            }
        };
        std::thread::Builder::new().spawn(work).ok().map(|_| this)
    }

    pub(super) fn give(&self, errand: impl FnOnce() -> Result<()> + Send + 'static) {
        lock(&self.tally.0).given += 1;
        // The thread lives for as long as the sender.
        let _ = self.errands.send(Box::new(errand));
    }

    /// Whether an errand waits behind another.
    pub(super) fn is_busy(&self) -> bool {
        let tally = lock(&self.tally.0);
        tally.given > tally.done + 1
    }

    /// Waits for the errands so far, but no longer than this.
    pub(super) fn catch_up(&self, patience: Duration) {
        let tally = lock(&self.tally.0);
        let given = tally.given;
        drop(self.tally.1.wait_timeout_while(tally, patience, |tally| tally.done < given));
    }

    /// The first failure of an errand that has not been reported.
    pub(super) fn report(&self) -> Result<()> {
        lock(&self.tally.0).failure.take().map_or(Ok(()), Err)
    }

    /// The same, once all are done.
    pub(super) fn finish(&self) -> Result<()> {
        self.catch_up(Duration::MAX);
        self.report()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::channel;

    use super::*;

    #[test]
    fn a_stuck_errand_is_waited_for_only_so_long_and_the_first_failure_is_kept() {
        let (scribe, (release, held)) = (Scribe::start().unwrap(), channel::<()>());
        scribe.give(move || held.recv().or(Ok(())));
        ["first", "second"].into_iter().for_each(|text| scribe.give(move || Err(Error::Io(text.into()))));
        scribe.catch_up(Duration::from_millis(1));
        assert!(scribe.is_busy() && scribe.report().is_ok());
        drop(release);
        assert!(matches!(scribe.finish(), Err(Error::Io(text)) if text == "first"));
        assert!(!scribe.is_busy() && scribe.finish().is_ok());
    }
}
