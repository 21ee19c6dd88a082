//! Keys, numbered in the order in which they come.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

/// What a key has in place of a number before it is added.
pub(super) const UNSEEN: u32 = u32::MAX;

/// A table with open addressing that holds only the numbers, so that it stays in the cache far longer than a map would.
pub(super) struct Numbering<K> {
    /// A power of two of them, at most a quarter in use.
    slots: Vec<u32>,
    keys: Vec<K>,
}

impl<K: Eq + Hash> Numbering<K> {
    pub(super) fn new() -> Self {
        Self { slots: vec![UNSEEN; 256], keys: Vec::new() }
    }

    pub(super) fn keys(&self) -> &[K] {
        &self.keys
    }

    /// The slot that holds the key's number, or else the one that would, with what it holds.
    #[inline(always)]
    fn slot(&self, key: &K) -> (usize, u32) {
        // Packed keys are far from random, and only the high bits of a product depend on all of theirs.
        let hash = FxBuildHasher.hash_one(key).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut slot = (hash >> (u64::BITS - self.slots.len().trailing_zeros())) as usize;
        while self.keys.get(self.slots[slot] as usize).is_some_and(|other| other != key) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        (slot, self.slots[slot])
    }

    #[inline(always)]
    pub(super) fn get(&self, key: &K) -> u32 {
        self.slot(key).1
    }

    /// The number of a key, which is added if it is new.
    pub(super) fn add(&mut self, key: K) -> u32 {
        let (slot, number) = self.slot(&key);
        if number != UNSEEN {
            return number;
        }
        self.slots[slot] = self.keys.len() as u32;
        self.keys.push(key);
        if 4 * self.keys.len() > self.slots.len() {
            self.slots = vec![UNSEEN; 2 * self.slots.len()];
            for (number, key) in self.keys.iter().enumerate() {
                let slot = self.slot(key).0;
                self.slots[slot] = number as u32;
            }
        }
        self.keys.len() as u32 - 1
    }
}
