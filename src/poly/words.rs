//! A short list of words that is cheap to clone.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

/// As many as fit beside a length in the room of a shared slice and its tag.
pub(super) const INLINE: usize = 5;

/// Long lists are shared, since the elements of a large basis repeat a few monomials many times.
#[derive(Clone, Debug)]
pub(super) enum Words {
    Inline(u8, [u32; INLINE]),
    Shared(Arc<[u32]>),
}

impl Words {
    /// The first `length` words that `fill` writes, where it returns `length` and has room for `most`.
    #[inline(always)]
    pub(super) fn build(most: usize, fill: impl FnOnce(&mut [u32]) -> usize) -> Self {
        let (mut short, mut long) = ([0; 24], Vec::new());
        let buffer = if most <= short.len() {
            &mut short[..]
        } else {
            long.resize(most, 0);
            &mut long[..]
        };
        match (fill(buffer), buffer.first_chunk()) {
            (length @ ..=INLINE, Some(&words)) => Self::Inline(length as u8, words),
            (length, _) => Self::Shared(buffer[..length].into()),
        }
    }

    /// At most `most` words.
    #[inline(always)]
    pub(super) fn collect(most: usize, words: impl Iterator<Item = u32>) -> Self {
        Self::build(most, |buffer| words.zip(buffer).map(|(word, slot)| *slot = word).count())
    }
}

impl Default for Words {
    fn default() -> Self {
        Self::Inline(0, [0; INLINE])
    }
}

impl Deref for Words {
    type Target = [u32];

    #[inline(always)]
    fn deref(&self) -> &[u32] {
        match self {
            Self::Inline(length, words) => &words[..usize::from(*length).min(INLINE)],
            Self::Shared(words) => words,
        }
    }
}

impl PartialEq for Words {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(&**self, &**other) || **self == **other
    }
}

impl Eq for Words {}

impl PartialOrd for Words {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Words {
    fn cmp(&self, other: &Self) -> Ordering {
        (**self).cmp(&**other)
    }
}

impl Hash for Words {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}
