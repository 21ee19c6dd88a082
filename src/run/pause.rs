//! A rest between two turns, so that the polls meanwhile cost one look at the clock and no lock.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

const MICROSECONDS: u64 = 100;

pub(crate) struct Pause {
    origin: Instant,
    /// In microseconds from the origin.
    end: AtomicU64,
}

impl Default for Pause {
    fn default() -> Self {
        Self { origin: Instant::now(), end: AtomicU64::new(0) }
    }
}

impl Pause {
    fn now(&self) -> u64 {
        self.origin.elapsed().as_micros() as u64
    }

    pub(crate) fn begin(&self) {
        self.end.store(self.now() + MICROSECONDS, Ordering::Relaxed);
    }

    pub(crate) fn is_over(&self) -> bool {
        self.now() >= self.end.load(Ordering::Relaxed)
    }
}
