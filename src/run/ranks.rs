//! One problem on several processes.
//!
//! Every process runs the whole computation and reaches the same decisions. They differ only in `Runner::share_out`,
//! where each does its part of a list of tasks and receives the other results.

use bytemuck::cast_slice_mut;

use crate::arith::Lanes;

/// The processes that work on one problem. Its methods are called only from the thread that called the library.
pub(crate) trait Cluster: Send + Sync {
    /// This process, from 0.
    fn rank(&self) -> usize;
    /// The number of processes.
    fn size(&self) -> usize;
    /// The threads of all processes together. It is the same number on each.
    fn threads(&self) -> usize;
    /// Overwrites `words` with those of the process `root`. All processes call this with the same length.
    fn broadcast(&self, root: usize, words: &mut [i32]);
}

/// The result of one task.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Parcel {
    pub(crate) parts: Vec<Vec<Lanes>>,
    pub(crate) note: [u32; 2],
}

impl Parcel {
    pub(super) fn broadcast(&mut self, cluster: &dyn Cluster, root: usize) {
        let mut header = [self.note[0], self.note[1], self.parts.len() as u32];
        cluster.broadcast(root, cast_slice_mut(&mut header));
        self.note = [header[0], header[1]];
        self.parts.resize(header[2] as usize, Vec::new());
        let mut lengths: Vec<u64> = self.parts.iter().map(|part| part.len() as u64).collect();
        cluster.broadcast(root, cast_slice_mut(&mut lengths));
        for (part, length) in self.parts.iter_mut().zip(lengths).filter(|entry| entry.1 > 0) {
            part.resize(length as usize, Lanes::ZERO);
            cluster.broadcast(root, cast_slice_mut(part));
        }
    }
}
