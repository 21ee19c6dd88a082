//! The finished pieces of one loop inside a step, as the parts of a bookmark.
//!
//! They are about as bulky as they are quick to make, so only a run that goes on from another adds any.

use std::time::Instant;

use super::seal::Content;
use super::{Bookmark, Wire};
use crate::Result;

pub(crate) struct Notebook<'a> {
    bookmark: Bookmark<'a>,
    state: State,
}

enum State {
    /// With the rest of a part.
    Reading(Content),
    /// With the pieces that no part has, and the time of the last part.
    Writing(Vec<u8>, Instant),
    Closed,
}

impl<'a> Bookmark<'a> {
    pub(crate) fn notebook(self) -> Notebook<'a> {
        Notebook { bookmark: self, state: State::Reading(Content::default()) }
    }
}

impl Notebook<'_> {
    /// The next stored piece. Once there is none, pieces may be recorded.
    pub(crate) fn recall<T: Wire>(&mut self) -> Result<Option<T>> {
        let State::Reading(part) = &mut self.state else { return Ok(None) };
        if part.rest().is_empty() {
            *part = self.bookmark.next_part()?;
        }
        if !part.rest().is_empty() {
            return part.step().map(Some);
        }
        let has_resumed = self.bookmark.checkpoint().is_some_and(|own| own.has_resumed());
        self.state = if has_resumed { State::Writing(Vec::new(), Instant::now()) } else { State::Closed };
        Ok(None)
    }

    /// Adds the piece that `put` writes.
    pub(crate) fn record(&mut self, put: impl FnOnce(&mut Vec<u8>)) -> Result<()> {
        if let State::Writing(unsaved, _) = &mut self.state {
            put(unsaved);
        }
        self.save_if_due()
    }

    /// The next piece: recalled, or computed and recorded.
    pub(crate) fn piece<T: Wire>(&mut self, compute: impl FnOnce() -> Result<T>) -> Result<T> {
        if let Some(piece) = self.recall()? {
            return Ok(piece);
        }
        let piece = compute()?;
        self.record(|out| piece.put(out)).map(|()| piece)
    }

    fn save_if_due(&mut self) -> Result<()> {
        if let (State::Writing(unsaved, since), Some(checkpoint)) =
            (&mut self.state, self.bookmark.checkpoint())
            && !unsaved.is_empty()
            && (checkpoint.is_closing() || checkpoint.is_worth(since.elapsed(), unsaved.len()))
        {
            self.bookmark.save(std::mem::take(unsaved), true)?;
            *since = Instant::now();
        }
        Ok(())
    }
}

impl Drop for Notebook<'_> {
    fn drop(&mut self) {
        // The work has ended for its own reason, whatever becomes of this file.
        let _ = self.save_if_due();
    }
}

#[cfg(test)]
mod tests {
    use crate::Options;
    use crate::run::tests::{bookmarks_in, rerun, saving};

    #[test]
    fn only_a_rerun_adds_pieces_and_they_come_back_in_order() {
        let folder = tempfile::tempdir().unwrap();
        let pieces = |options: Options, count: u32, fresh: u32| {
            let bookmarks = options.runner.bookmarks("test", |_| ());
            let mut notebook = bookmarks.at(|_| ()).notebook();
            Vec::from_iter((0..count).map(|at| notebook.piece(|| Ok(fresh + at)).unwrap()))
        };
        assert_eq!(pieces(saving(folder.path(), Options::default()), 2, 10), [10, 11]);
        assert_eq!(bookmarks_in(folder.path()), 0);
        assert_eq!(pieces(rerun(folder.path(), Options::default()), 2, 20), [20, 21]);
        assert_eq!(pieces(rerun(folder.path(), Options::default()), 3, 30), [20, 21, 32]);
        assert_eq!(pieces(rerun(folder.path(), Options::default()), 4, 40), [20, 21, 32, 43]);
    }
}
