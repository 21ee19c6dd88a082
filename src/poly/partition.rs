//! Disjoint sets of indices.

/// A partition of `0..n`. Each part is named by its least member.
pub(crate) struct Partition(Vec<u32>);

impl Partition {
    pub(crate) fn new(size: usize) -> Self {
        Self((0..size as u32).collect())
    }

    pub(crate) fn part(&mut self, mut index: usize) -> usize {
        while self.0[index] as usize != index {
            self.0[index] = self.0[self.0[index] as usize];
            index = self.0[index] as usize;
        }
        index
    }

    /// Joins two parts, and returns whether they were different.
    pub(crate) fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.part(a), self.part(b));
        self.0[a.max(b)] = a.min(b) as u32;
        a != b
    }
}
