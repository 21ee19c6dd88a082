//! Ideals of the target, in the ring that the task asks for.

use std::sync::Arc;

use crate::task::named_ideal::{NamedIdeal, Role, Title};
use crate::{Ideal, Projection, Result};

#[derive(Clone, Copy)]
pub(in crate::task) struct Presenter<'a> {
    /// The projection along which they are extended to the source, if they are.
    pub(in crate::task) extension: Option<&'a Projection>,
}

impl Presenter<'_> {
    pub(super) fn one(self, title: Title, ideal: &Ideal) -> Result<NamedIdeal> {
        match self.extension {
            Some(projection) => NamedIdeal::of_cone(title, &projection.cone(ideal)?, Role::Scheme),
            None => NamedIdeal::new(title, ideal),
        }
    }

    /// An ideal that shares its basis with the one before it still does so afterwards.
    pub(super) fn all(self, title: impl Fn(usize) -> Title, ideals: &[Ideal]) -> Result<Vec<NamedIdeal>> {
        let mut all: Vec<NamedIdeal> = Vec::new();
        for (index, ideal) in ideals.iter().enumerate() {
            let title = title(index);
            all.push(if index > 0 && Arc::ptr_eq(ideal.basis()?, ideals[index - 1].basis()?) {
                NamedIdeal { title, ..all[index - 1].clone() }
            } else {
                self.one(title, ideal)?
            });
        }
        Ok(all)
    }
}
