//! Stopping a computation from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::watch::Watch;
use crate::{Error, Result};

/// A handle that stops the computations whose [`Options`](crate::Options) hold it. Its clones are the same handle.
///
/// Once it is triggered they return [`Error::Cancelled`], and so does every later one until it
/// is reset. An ideal keeps only what was finished, so it stays usable.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A handle that has not been triggered.
    pub fn new() -> Self {
        Self::default()
    }

    /// Triggers it, from any thread.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets computations run again.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether it is triggered.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

impl Watch for Option<Cancellation> {
    fn poll(&self) -> Result<()> {
        if self.as_ref().is_some_and(Cancellation::is_cancelled) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
