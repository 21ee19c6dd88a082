//! The thread that waits for the disk, so that the computation need not.

use std::sync::mpsc::{SyncSender, channel, sync_channel};
use std::sync::{Arc, Mutex};

use crate::mutex::lock;
use crate::{Error, Result};

/// The most errands that wait. Each may hold the bytes of a file.
const BACKLOG: usize = 8;

type Errand = Box<dyn FnOnce() -> Result<()> + Send>;

/// Runs errands in the order in which they are given.
pub(super) struct Scribe {
    errands: SyncSender<Errand>,
    failure: Arc<Mutex<Option<Error>>>,
}

impl Scribe {
    /// Returns `None` if the system has no thread to spare.
    pub(super) fn start() -> Option<Self> {
        let ((errands, queue), failure) = (sync_channel::<Errand>(BACKLOG), Arc::new(Mutex::new(None)));
        let first = Arc::clone(&failure);
        let work = move || {
            queue.into_iter().filter_map(|errand| errand().err()).for_each(|error| {
                lock(&first).get_or_insert(error);
            })
        };
        std::thread::Builder::new().spawn(work).ok().map(|_| Self { errands, failure })
    }

    pub(super) fn give(&self, errand: impl FnOnce() -> Result<()> + Send + 'static) {
        // The thread lives for as long as the sender.
        let _ = self.errands.send(Box::new(errand));
    }

    /// The first failure of an errand that has not been reported.
    pub(super) fn report(&self) -> Result<()> {
        lock(&self.failure).take().map_or(Ok(()), Err)
    }

    /// The same, once all are done.
    pub(super) fn finish(&self) -> Result<()> {
        let (done, wait) = channel();
        self.give(move || done.send(()).or(Ok(())));
        let _ = wait.recv();
        self.report()
    }
}
