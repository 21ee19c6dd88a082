//! Sequences that share their storage, so that adding to either end copies only what is added.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use crate::Result;
use crate::format::read::limits::{Budget, check_entries};

/// A stretch of a buffer that grows at both ends. Growth changes nothing that another stretch covers.
#[derive(Clone)]
pub(in crate::format::read::script) struct Run<T> {
    buffer: Rc<RefCell<Buffer<T>>>,
    /// The position of the first item, counted from the item that the buffer began with.
    start: isize,
    len: usize,
}

struct Buffer<T> {
    items: VecDeque<T>,
    /// The position of the first of `items`.
    start: isize,
}

impl<T> From<Vec<T>> for Run<T> {
    fn from(items: Vec<T>) -> Self {
        Self {
            len: items.len(),
            start: 0,
            buffer: Rc::new(RefCell::new(Buffer { items: items.into(), start: 0 })),
        }
    }
}

impl<T: Clone> Run<T> {
    pub fn len(&self) -> usize {
        self.len
    }

    /// Where the first item is in the buffer.
    fn offset(&self) -> usize {
        self.start.abs_diff(self.buffer.borrow().start)
    }

    /// The item with this index, which is below the length.
    pub fn get(&self, index: usize) -> T {
        self.buffer.borrow().items[self.offset() + index].clone()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator {
        (0..self.len).map(|index| self.get(index))
    }

    /// The same items in a buffer of their own.
    pub fn copy(&self, budget: &mut Budget) -> Result<Self> {
        budget.memory(self.len * size_of::<T>())?;
        Ok(Vec::from_iter(self.iter()).into())
    }

    pub fn join(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        let len = self.len + other.len;
        check_entries(len)?;
        if other.len > self.len && other.offset() == 0 {
            budget.memory(self.len * size_of::<T>())?;
            for item in self.iter().rev() {
                let mut buffer = other.buffer.borrow_mut();
                buffer.items.push_front(item);
                buffer.start -= 1;
            }
            return Ok(Self { buffer: Rc::clone(&other.buffer), start: other.buffer.borrow().start, len });
        }
        let is_last = self.offset() + self.len == self.buffer.borrow().items.len();
        let joined = if is_last { self.clone() } else { self.copy(budget)? };
        budget.memory(other.len * size_of::<T>())?;
        other.iter().for_each(|item| joined.buffer.borrow_mut().items.push_back(item));
        Ok(Self { len, ..joined })
    }

    /// Replaces the item with this index, which is below the length, and gives the old one.
    pub fn replace(&mut self, index: usize, item: T, budget: &mut Budget) -> Result<T> {
        if Rc::strong_count(&self.buffer) > 1 {
            *self = self.copy(budget)?;
        }
        let position = self.offset() + index;
        Ok(std::mem::replace(&mut self.buffer.borrow_mut().items[position], item))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_that_share_a_buffer_keep_their_own_items() {
        let (mut rng, mut budget) = (fastrand::Rng::with_seed(5), Budget::for_text(0));
        let mut runs = vec![(Run::from(vec![0]), vec![0])];
        for step in 1..3000 {
            let [(a, left), (b, right)] = [(); 2].map(|()| runs[rng.usize(..runs.len())].clone());
            let mut next = match rng.u8(..3) {
                0 if left.len() + right.len() < 40 => {
                    (a.join(&b, &mut budget).unwrap(), [left, right].concat())
                }
                1 => (a, left),
                _ => (vec![step].into(), vec![step]),
            };
            if rng.u8(..4) == 0 {
                let index = rng.usize(..next.1.len());
                let old = next.0.replace(index, step, &mut budget).unwrap();
                assert_eq!(old, std::mem::replace(&mut next.1[index], step));
            }
            runs.push(next);
        }
        assert!(runs.iter().all(|(run, items)| run.iter().eq(items.iter().copied())));
    }
}
