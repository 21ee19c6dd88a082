//! Access to what the threads of the command share.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// No data behind a lock of the command is left half changed by a panic.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
