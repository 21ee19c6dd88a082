//! Access to what threads share.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// For data that a panic cannot leave half changed, or that nothing reads after one.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
