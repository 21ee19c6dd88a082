//! What the engine asks of the processes that it runs on.

/// The processes that work on one problem. Messages are sent only from the thread that called the library.
pub(crate) trait Cluster: Send + Sync {
    /// This process, from 0.
    fn rank(&self) -> usize;
    /// The number of processes.
    fn size(&self) -> usize;
    /// The threads of all processes together. It is the same number on each.
    fn threads(&self) -> usize;
    /// Sends a message to each other process, and returns the one from each. Those in its own place do not count.
    fn exchange(&self, messages: &[&[u8]]) -> Vec<Vec<u8>>;

    /// Does some work, and notes for a report whether the ranks divide it. All other work counts as repeated, so that need be said only
    /// inside divided work.
    fn tally(&self, _is_divided: bool, work: &mut dyn FnMut()) {
        work();
    }
}
