//! How far the work inside a long step has come.
//!
//! A bookmark is a [sealed](super::seal) file with the state of one loop. Each save replaces the one before, or for a state that only
//! grows, adds a file whose link is the seal of the one before. The files go once the step itself is saved.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::checkpoint::BOOKMARK;
use super::seal::{Content, Link};
use super::thrift::Offer;
use super::{Runner, Subject, Wire};
use crate::Result;
use crate::mutex::lock;

/// The bookmarks of one step. By default there are none.
#[derive(Default)]
pub(crate) struct Bookmarks<'a> {
    link: Option<Link<'a>>,
    /// The ranks that do the step together, if they keep steps.
    runner: Option<&'a Runner>,
    files: Mutex<BTreeSet<PathBuf>>,
}

pub(crate) struct Bookmark<'a> {
    step: &'a Bookmarks<'a>,
    describe: Box<dyn Fn(&mut Subject) + Send + 'a>,
    link: Option<Link<'a>>,
    /// The times of its last save and of its last offer.
    since: Instant,
    offered: Instant,
}

impl Runner {
    /// Those of a task, which the other ranks have no part in.
    pub(crate) fn bookmarks(&self, kind: &str, describe: impl FnOnce(&mut Subject)) -> Bookmarks<'_> {
        Bookmarks { link: self.link(kind, describe), ..Bookmarks::default() }
    }
}

impl<'a> Bookmarks<'a> {
    /// The same, for work that all ranks do together.
    pub(crate) fn among(self, runner: &'a Runner) -> Self {
        Self::shared(self.link, runner)
    }

    /// The name for a file that they tell of, if there are any.
    pub(crate) fn companion(&self, extension: &str) -> Option<PathBuf> {
        self.link.map(|link| link.path(extension))
    }

    pub(super) fn shared(link: Option<Link<'a>>, runner: &'a Runner) -> Self {
        Self { link, runner: runner.keeps_steps().then_some(runner), files: Mutex::default() }
    }

    /// That of one loop. `describe` adds what it depends on beside the step, and is called only for a file.
    pub(crate) fn at<'s>(&'s self, describe: impl Fn(&mut Subject) + Send + 's) -> Bookmark<'s> {
        let now = Instant::now();
        Bookmark { step: self, describe: Box::new(describe), link: None, since: now, offered: now }
    }

    pub(crate) fn has_files(&self) -> bool {
        !lock(&self.files).is_empty()
    }

    /// Removes their files, after all that was saved before.
    pub(crate) fn clear(self) -> Result<()> {
        let Some(link) = self.link else { return Ok(()) };
        lock(&self.files).iter().cloned().try_for_each(|path| link.checkpoint.remove(path))
    }
}

impl<'a> Bookmark<'a> {
    /// Whether a loop that the ranks share should pause now and then for it. All of them say the same.
    pub(crate) fn is_kept(&self) -> bool {
        self.step.runner.is_some()
    }

    /// Whether this process can save it.
    pub(crate) fn can_be_saved(&self) -> bool {
        self.step.link.is_some()
    }

    fn link(&mut self, step: Link<'a>) -> Link<'a> {
        *self.link.get_or_insert_with(|| step.part(&self.describe))
    }

    /// The state that an earlier run has left.
    pub(crate) fn load<T: Wire>(&mut self) -> Result<Option<T>> {
        self.read(false)
    }

    /// The next of the parts that earlier runs have left. Once there is none, parts may be added.
    pub(crate) fn load_part<T: Wire>(&mut self) -> Result<Option<T>> {
        self.read(true)
    }

    fn read<T: Wire>(&mut self, moves_on: bool) -> Result<Option<T>> {
        let mut state = Content::default();
        if let Some(step) = self.step.link.filter(|link| link.checkpoint.has_bookmarks) {
            let link = self.link(step);
            if let Some((content, next)) = link.read(BOOKMARK)? {
                lock(&self.step.files).insert(link.path(BOOKMARK));
                link.checkpoint.count_step();
                (state, self.link) = (content, Some(if moves_on { next } else { link }));
            }
        }
        if let Some(runner) = self.step.runner {
            state = runner.broadcast(state)?;
        }
        [self.since, self.offered] = [Instant::now(); 2];
        Ok(T::from_wire(state.rest()))
    }

    /// Counts only so much work since its last save, where the loop has had just a part of the time.
    pub(crate) fn after(self, work: Duration) -> Self {
        Self { since: Instant::now().checked_sub(work).unwrap_or(self.since), ..self }
    }

    /// Removes the file of a state, after all that was saved before.
    pub(crate) fn remove(mut self) -> Result<()> {
        self.step.link.map_or(Ok(()), |step| step.checkpoint.remove(self.link(step).path(BOOKMARK)))
    }

    /// Saves what `put` writes, of about this many bytes, if the work since the last save is worth that. Returns whether it has.
    pub(crate) fn offer(
        &mut self,
        bytes: usize,
        offer: Offer,
        put: impl FnOnce(&mut Vec<u8>),
    ) -> Result<bool> {
        let Some(step) = self.step.link else { return Ok(false) };
        let stride = std::mem::replace(&mut self.offered, Instant::now()).elapsed();
        if self.since.elapsed() < step.checkpoint.thrift().for_bookmark(offer, bytes, stride) {
            return Ok(false);
        }
        let (link, mut state) = (self.link(step), Vec::with_capacity(bytes + bytes / 16));
        put(&mut state);
        let seal = link.write(BOOKMARK, state)?;
        lock(&self.step.files).insert(link.path(BOOKMARK));
        (self.link, self.since) = (Some(if offer == Offer::Part { seal } else { link }), Instant::now());
        Ok(true)
    }
}
