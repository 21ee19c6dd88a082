//! What the engine asks of the processes that it runs on.

/// The processes that work on one problem. Its methods are called only from the thread that called the library.
pub(crate) trait Cluster: Send + Sync {
    /// This process, from 0.
    fn rank(&self) -> usize;
    /// The number of processes.
    fn size(&self) -> usize;
    /// The threads of all processes together. It is the same number on each.
    fn threads(&self) -> usize;
    /// Sends a message to each other process, and returns the one from each. Those in its own place do not count.
    fn exchange(&self, messages: &[&[u8]]) -> Vec<Vec<u8>>;
}
