//! How far the work inside a long step has come.
//!
//! A bookmark is a [sealed](super::seal) file with the state of one loop. Each save replaces the one before, or for a state that only
//! grows, adds a file whose link is the seal of the one before. The files go once the step itself is saved.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::checkpoint::{BOOKMARK, Checkpoint};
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
    files: Arc<Mutex<BTreeSet<PathBuf>>>,
}

pub(crate) struct Bookmark<'a> {
    step: &'a Bookmarks<'a>,
    describe: Box<dyn Fn(&mut Subject) + Send + Sync + 'a>,
    link: Option<Link<'a>>,
    /// Those that it has read or written.
    files: BTreeSet<PathBuf>,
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
        Self { link, runner: runner.keeps_steps().then_some(runner), files: Arc::default() }
    }

    /// Those of one of its tasks, which the other ranks have no part in. Their files go with these.
    pub(crate) fn of_task(&self, describe: impl FnOnce(&mut Subject)) -> Self {
        Self { link: self.link.map(|link| link.part(describe)), runner: None, files: Arc::clone(&self.files) }
    }

    /// That of one loop. `describe` adds what it depends on beside the step, and is called only for a file.
    pub(crate) fn at<'s>(&'s self, describe: impl Fn(&mut Subject) + Send + Sync + 's) -> Bookmark<'s> {
        let now = Instant::now();
        Bookmark {
            step: self,
            describe: Box::new(describe),
            link: None,
            files: BTreeSet::new(),
            since: now,
            offered: now,
        }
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

    /// That of a loop inside its own.
    pub(crate) fn inner<'s>(&'s self, describe: impl Fn(&mut Subject) + Send + Sync + 's) -> Bookmark<'s> {
        let outer = &self.describe;
        self.step.at(move |subject| {
            outer(subject);
            describe(subject.list(b"inner"));
        })
    }

    /// Whether this process can save it.
    pub(crate) fn can_be_saved(&self) -> bool {
        self.step.link.is_some()
    }

    pub(super) fn checkpoint(&self) -> Option<&'a Checkpoint> {
        self.step.link.map(|link| link.checkpoint)
    }

    fn link(&mut self, step: Link<'a>) -> Link<'a> {
        *self.link.get_or_insert_with(|| step.part(&self.describe))
    }

    /// The state that an earlier run has left.
    pub(crate) fn load<T: Wire>(&mut self) -> Result<Option<T>> {
        Ok(T::from_wire(self.read(false)?.rest()))
    }

    /// The next of the parts that earlier runs have left. Once there is none, parts may be added.
    pub(crate) fn load_part<T: Wire>(&mut self) -> Result<Option<T>> {
        Ok(T::from_wire(self.next_part()?.rest()))
    }

    pub(super) fn next_part(&mut self) -> Result<Content> {
        self.read(true)
    }

    fn read(&mut self, moves_on: bool) -> Result<Content> {
        let mut state = Content::default();
        if let Some(step) = self.step.link.filter(|link| link.checkpoint.has_bookmarks) {
            let link = self.link(step);
            if let Some((content, next)) = link.read(BOOKMARK)? {
                link.checkpoint.count_step();
                self.note(link, moves_on.then_some(next));
                state = content;
            }
        }
        if let Some(runner) = self.step.runner {
            state = runner.broadcast(state)?;
        }
        [self.since, self.offered] = [Instant::now(); 2];
        Ok(state)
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
        let mut state = Vec::with_capacity(bytes + bytes / 16);
        put(&mut state);
        self.save(state, offer == Offer::Part).map(|()| true)
    }

    pub(super) fn save(&mut self, content: Vec<u8>, is_part: bool) -> Result<()> {
        let Some(link) = self.step.link.map(|step| self.link(step)) else { return Ok(()) };
        let seal = link.write(BOOKMARK, content)?;
        self.note(link, is_part.then_some(seal));
        self.since = Instant::now();
        Ok(())
    }

    /// Notes a file. After a part it moves on to the `next` link.
    fn note(&mut self, link: Link<'a>, next: Option<Link<'a>>) {
        lock(&self.step.files).insert(link.path(BOOKMARK));
        self.files.insert(link.path(BOOKMARK));
        self.link = next.or(self.link);
    }

    /// Removes its files before those of the whole step go.
    pub(crate) fn remove_files(self) -> Result<()> {
        let Some(checkpoint) = self.checkpoint() else { return Ok(()) };
        self.files.into_iter().try_for_each(|path| checkpoint.remove(path))
    }
}
