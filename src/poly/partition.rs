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

    pub(crate) fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.part(a), self.part(b));
        self.0[a.max(b)] = a.min(b) as u32;
    }

    pub(crate) fn join_all(&mut self, indices: &[u32]) {
        let mut part = self.part(indices[0] as usize);
        for &index in indices {
            if self.0[index as usize] as usize != part {
                self.join(part, index as usize);
                part = self.part(part);
                self.0[index as usize] = part as u32;
            }
        }
    }
}
