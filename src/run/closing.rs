//! The end of a run that is told to stop. Its work is cancelled, and each loop saves what it has on its way out.

use std::sync::{Condvar, Mutex};
use std::time::Duration;

use super::Cancellation;
use super::thrift::Thrift;
use crate::mutex::lock;

#[derive(Default)]
pub(crate) struct Closing {
    /// The run's options have to hold it.
    pub(crate) signal: Cancellation,
    promises: Mutex<Promises>,
    /// Signalled when one ends.
    ended: Condvar,
}

#[derive(Default)]
struct Promises {
    count: usize,
    bytes: usize,
}

/// A stop waits until this is dropped.
pub(super) struct Promise<'a> {
    closing: &'a Closing,
    /// About what its holder would save then.
    bytes: usize,
}

impl Closing {
    pub(super) fn promise(&self) -> Promise<'_> {
        lock(&self.promises).count += 1;
        Promise { closing: self, bytes: 0 }
    }

    /// Cancels the work and waits for all promises, but no longer than `grace` beyond what their bytes should take. Returns that limit.
    pub(super) fn close(&self, grace: Duration) -> Duration {
        let promises = lock(&self.promises);
        self.signal.cancel();
        let patience = grace + Thrift::price(true, promises.bytes);
        drop(self.ended.wait_timeout_while(promises, patience, |promises| promises.count > 0));
        patience
    }
}

impl Promise<'_> {
    pub(super) fn set(&mut self, bytes: usize) {
        let mut promises = lock(&self.closing.promises);
        promises.bytes = promises.bytes - self.bytes + bytes;
        self.bytes = bytes;
    }
}

impl Drop for Promise<'_> {
    fn drop(&mut self) {
        self.set(0);
        lock(&self.closing.promises).count -= 1;
        self.closing.ended.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering};

    use super::*;

    #[test]
    fn a_stop_waits_for_a_promise_but_not_for_ever() {
        let (closing, is_kept) = (Closing::default(), AtomicBool::new(false));
        let mut promise = closing.promise();
        promise.set(1_000_000);
        assert_eq!(closing.close(Duration::from_millis(1)), Duration::from_millis(5));
        closing.signal.reset();
        std::thread::scope(|scope| {
            scope.spawn(|| {
                while !closing.signal.is_cancelled() {
                    std::thread::yield_now();
                }
                is_kept.store(true, Ordering::Relaxed);
                drop(promise);
            });
            closing.close(Duration::from_secs(3600));
            assert!(is_kept.load(Ordering::Relaxed));
        });
    }
}
