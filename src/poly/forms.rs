//! A list of polynomials that may be too long to hold at once.

use std::borrow::Cow;

use super::{RawPoly, Shear};

/// Some polynomials, or their images under a shear, which are made one at a time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Forms<'a> {
    pub(crate) held: &'a [RawPoly],
    pub(crate) shear: Option<&'a Shear>,
}

impl<'a> From<&'a [RawPoly]> for Forms<'a> {
    fn from(held: &'a [RawPoly]) -> Self {
        Self { held, shear: None }
    }
}

impl<'a> Forms<'a> {
    pub(crate) fn len(self) -> usize {
        self.held.len()
    }

    pub(crate) fn is_empty(self) -> bool {
        self.held.is_empty()
    }

    pub(crate) fn degrees(self) -> impl Iterator<Item = u64> + 'a {
        self.held.iter().map(RawPoly::degree)
    }

    pub(crate) fn get(self, index: usize) -> Cow<'a, RawPoly> {
        let poly = &self.held[index];
        self.shear.map_or(Cow::Borrowed(poly), |shear| Cow::Owned(shear.apply(poly)))
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Cow<'a, RawPoly>> {
        (0..self.len()).map(move |index| self.get(index))
    }

    pub(crate) fn split_at(self, count: usize) -> [Self; 2] {
        <[_; 2]>::from(self.held.split_at(count)).map(|held| Self { held, ..self })
    }
}
