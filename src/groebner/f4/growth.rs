//! The bookmark of a loop that extends an echelon form of one block.

use super::by_rows::Context;
use crate::Result;
use crate::arith::Echelon;
use crate::run::{Bookmark, Offer, Subject, Wire};

/// The rows or tiles that it has taken, and those rows that were independent.
pub(super) type Taken = (usize, Vec<usize>);

pub(super) struct Growth<'a>(Bookmark<'a>);

impl<'a> Context<'a> {
    /// That of a loop of this `kind` over the block.
    pub(super) fn bookmark<'s>(
        self,
        kind: &'s str,
        describe: impl Fn(&mut Subject) + Send + Sync + 's,
    ) -> Bookmark<'s>
    where
        'a: 's,
    {
        self.bookmarks.at(move |subject| {
            let Self { block, monomials, .. } = self;
            subject.list(kind.as_bytes()).add(&(block.columns.len(), block.rows.len()));
            for (&column, reducer) in block.columns.iter().zip(&block.reducers) {
                subject.add(&monomials[column as usize]).add(&reducer.map(|row| row.poly));
            }
            describe(block.rows.iter().fold(subject, |subject, row| subject.add(&(row.poly, row.lead))));
        })
    }
}

impl<'a> Growth<'a> {
    /// Gives `echelon` the rows that it had in an earlier run, unless it has more.
    pub(super) fn resume(mut bookmark: Bookmark<'a>, echelon: &mut Echelon) -> Result<(Self, Taken)> {
        let state = bookmark.load::<(Taken, Vec<usize>, _)>()?;
        let taken =
            state.filter(|state| state.1.len() >= echelon.pivots().len()).map(|(taken, pivots, rows)| {
                echelon.restore(pivots, rows);
                taken
            });
        Ok((Self(bookmark), taken.unwrap_or_default()))
    }

    pub(super) fn offer(&mut self, echelon: &Echelon, taken: &Taken, is_last: bool) -> Result<()> {
        self.0
            .offer(size_of_val(echelon.rows()), if is_last { Offer::Last } else { Offer::State }, |out| {
                taken.put(out);
                Wire::put_list(echelon.pivots(), out);
                Wire::put_list(echelon.rows(), out);
            })
            .map(drop)
    }
}
