//! What the engine asks of the processes that it runs on.

use std::time::Duration;

use crate::watch::Watch;

/// A process's work on tasks of later rounds.
pub(crate) trait Ahead {
    /// Goes on with them until `watch` stops it.
    #[cfg_attr(not(feature = "mpi"), allow(dead_code, reason = "only MPI makes a process wait"))]
    fn work(&self, watch: &dyn Watch);
    /// The time that has gone into those that no round has taken.
    fn banked(&self) -> Duration;
}

/// What a process does in the time in which it would wait for the others.
pub(crate) type Meanwhile<'a> = Option<&'a dyn Ahead>;

/// The processes that work on one problem. Messages are sent only from the thread that called the library.
pub(crate) trait Cluster: Send + Sync {
    /// This process, from 0.
    fn rank(&self) -> usize;
    /// The number of processes.
    fn size(&self) -> usize;
    /// The threads of all processes together. It is the same number on each.
    fn threads(&self) -> usize;
    /// Sends a message to each other process, and returns the one from each. Those in its own place do not count.
    fn exchange(&self, messages: &[&[u8]], meanwhile: Meanwhile) -> Vec<Vec<u8>>;

    /// Does some work, and notes for a report whether the ranks divide it. All other work counts as repeated, so that need be said only
    /// inside divided work.
    fn tally(&self, _is_divided: bool, work: &mut dyn FnMut()) {
        work();
    }
}
