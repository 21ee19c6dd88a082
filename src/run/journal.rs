//! The finished steps of a long computation, sealed so that a later run can go on from them.
//!
//! A journal belongs to a *subject*: all that its steps depend on. It is a chain of [sealed](super::seal) files. The first link is the
//! digest of the subject, and each file's seal is the next link. So a step is taken only if this program wrote it for this user, for
//! this very subject, after the very steps before it.
//!
//! A file holds steps as [`Wire`] writes them. What a kind of journal records, and in which order, is part of the format too.

use std::time::Instant;

use rayon::prelude::*;

use super::checkpoint::{Checkpoint, Digest};
use super::closing::Promise;
use super::seal::{Content, Link};
use super::{Bookmarks, Runner, Subject, Wire};
use crate::Result;
use crate::watch::Watch;

const EXTENSION: &str = "steps";

/// The most bytes of unsaved steps that are digested again for the bookmarks of each further one.
const SHORT: usize = 1 << 16;

/// So many bytes of steps do not wait for more, since every rank of a later run holds a file at once.
const LONG: usize = 1 << 22;

/// The long files for each thread that are read together: by a single process, and for several, which all hold their bytes.
const TOGETHER: [usize; 2] = [16, 4];

/// The most files that are.
const MOST_FILES: usize = if cfg!(test) { 3 } else { 256 };

/// Without a sealed checkpoint it recalls nothing and records nothing. All ranks use it alike, and the first has the files.
pub(crate) struct Journal<'a> {
    runner: &'a Runner,
    chain: Option<Chain<'a>>,
    /// Whether all stored steps have been read.
    is_spent: bool,
    /// The steps of the last file that are not recalled.
    stored: Content,
}

struct Chain<'a> {
    link: Link<'a>,
    /// The links of its files so far.
    files: Vec<Link<'a>>,
    unsaved: Vec<u8>,
    since: Instant,
    _promise: Promise<'a>,
}

impl Runner {
    pub(crate) fn journal(&self, kind: &str, describe: impl FnOnce(&mut Subject)) -> Journal<'_> {
        self.journal_from(self.link(kind, describe))
    }

    /// That of the subject with this digest, which a sealed step has named.
    pub(crate) fn journal_of(&self, subject: Digest) -> Journal<'_> {
        self.journal_from(self.link_with(subject))
    }

    fn journal_from<'a>(&'a self, link: Option<Link<'a>>) -> Journal<'a> {
        let chain = link.map(Chain::new);
        Journal { runner: self, chain, is_spent: !self.keeps_steps(), stored: Default::default() }
    }

    /// Whether this run goes on from an earlier one. All ranks ask together.
    pub(crate) fn has_resumed(&self) -> Result<bool> {
        self.first_finds(Checkpoint::has_resumed)
    }

    /// The same, unless it will be stopped soon and with warning.
    pub(crate) fn may_be_killed(&self) -> Result<bool> {
        self.first_finds(|checkpoint| checkpoint.thrift().may_be_killed())
    }

    fn first_finds(&self, is_so: impl FnOnce(&Checkpoint) -> bool) -> Result<bool> {
        Ok(self.keeps_steps() && self.broadcast(self.checkpoint.as_deref().is_some_and(is_so))?)
    }

    /// What `compute` gives, which depends on the subject alone.
    pub(crate) fn remembered<T: Wire>(
        &self,
        kind: &str,
        describe: impl FnOnce(&mut Subject),
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        self.journal(kind, describe).step(compute)
    }
}

impl<'a> Journal<'a> {
    /// The next stored step. Once there is none, steps may be recorded.
    pub(crate) fn recall<T: Wire>(&mut self) -> Result<Option<T>> {
        if !self.is_spent && self.stored.rest().is_empty() {
            let own = self.chain.as_mut().map_or(Ok(Content::default()), Chain::read)?;
            self.stored = self.runner.broadcast(own)?;
            self.is_spent = self.stored.rest().is_empty();
        }
        if self.is_spent {
            return Ok(None);
        }
        self.runner.poll()?;
        let step = self.stored.step()?;
        self.chain.iter().for_each(|chain| chain.link.checkpoint.count_step());
        Ok(Some(step))
    }

    /// Hands over all stored steps of a journal that has not been read. Each thread checks a file and takes it apart.
    pub(crate) fn recall_each<T: Wire + Send>(&mut self, mut each: impl FnMut(T)) -> Result<()> {
        let steps = |mut file: Content| {
            std::iter::from_fn(|| (!file.rest().is_empty()).then(|| file.step())).collect::<Result<Vec<T>>>()
        };
        while !self.is_spent {
            self.runner.poll()?;
            let bytes = LONG * rayon::current_num_threads();
            let files = match &mut self.chain {
                Some(chain) if self.runner.ranks() == 1 => chain.read_several(TOGETHER[0] * bytes, steps)?,
                chain => {
                    let own = chain
                        .as_mut()
                        .map(|chain| chain.read_several(TOGETHER[1] * bytes, |file| file))
                        .transpose()?;
                    let files = self.runner.broadcast(own.unwrap_or_default())?;
                    files.into_par_iter().with_max_len(1).map(|file| file.map(steps)).collect()
                }
            };
            self.is_spent = files.last().is_none_or(Option::is_none);
            for steps in files.into_iter().flatten() {
                for step in steps? {
                    self.chain.iter().for_each(|chain| chain.link.checkpoint.count_step());
                    each(step);
                }
            }
        }
        Ok(())
    }

    /// Adds the step that `put` writes.
    pub(crate) fn record(&mut self, put: impl FnOnce(&mut Vec<u8>)) -> Result<()> {
        self.record_after(put, || Ok(()))
    }

    /// The same, with something that has to come before any file.
    pub(crate) fn record_after(
        &mut self,
        put: impl FnOnce(&mut Vec<u8>),
        first: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        debug_assert!(self.is_spent);
        let Some(chain) = &mut self.chain else { return Ok(()) };
        put(&mut chain.unsaved);
        let bytes = chain.unsaved.len();
        if bytes < LONG && !chain.link.checkpoint.is_worth(chain.since.elapsed(), bytes) {
            return Ok(());
        }
        first().and_then(|()| chain.write())
    }

    /// Saves the last steps, however short they were.
    pub(crate) fn save(&mut self) -> Result<()> {
        self.chain.as_mut().filter(|chain| !chain.unsaved.is_empty()).map_or(Ok(()), Chain::write)
    }

    /// Moves it out, and leaves one that keeps nothing.
    pub(crate) fn take(&mut self) -> Self {
        std::mem::replace(self, self.runner.journal_from(None))
    }

    /// A journal that has not been read. Its steps will take the place of the stored ones.
    pub(crate) fn afresh(self) -> Self {
        Self { is_spent: true, ..self }
    }

    /// Another one about the same subject, for each `number`. This one has not been read.
    pub(crate) fn sibling(&self, number: usize) -> Self {
        self.runner
            .journal_from(self.chain.as_ref().map(|own| own.link.part(|subject| _ = subject.add(&number))))
    }

    /// Removes its files, after all that was saved before.
    pub(crate) fn discard(self) -> Result<()> {
        let Some(mut chain) = self.chain else { return Ok(()) };
        chain.unsaved.clear();
        chain.files.iter().try_for_each(|link| link.checkpoint.remove(link.path(EXTENSION)))
    }

    /// Those of the next step. The steps before it are saved first if they are long.
    fn bookmarks(&mut self) -> Result<Bookmarks<'a>> {
        if let Some(chain) = self.chain.as_mut().filter(|chain| chain.unsaved.len() > SHORT) {
            chain.write()?;
        }
        let after = |chain: &Chain<'a>| {
            if chain.unsaved.is_empty() { chain.link } else { chain.link.seal(&chain.unsaved) }
        };
        let link = self.chain.as_ref().map(after);
        Ok(Bookmarks::shared(link, self.runner))
    }

    /// Computes something, and lets `record` add it in steps, which take the place of its bookmarks.
    pub(crate) fn record_long<T>(
        &mut self,
        compute: impl FnOnce(&Bookmarks) -> Result<T>,
        record: impl FnOnce(&mut Self, &T) -> Result<()>,
    ) -> Result<T> {
        let bookmarks = self.bookmarks()?;
        let step = compute(&bookmarks)?;
        record(self, &step)?;
        self.supersede(bookmarks).map(|()| step)
    }

    /// The next step: recalled, or computed and recorded.
    pub(crate) fn step<T: Wire>(&mut self, compute: impl FnOnce() -> Result<T>) -> Result<T> {
        if let Some(step) = self.recall()? {
            return Ok(step);
        }
        let step = compute()?;
        self.record(|out| step.put(out)).map(|()| step)
    }

    /// The same, for a step that has bookmarks.
    pub(crate) fn long_step<T: Wire>(&mut self, compute: impl FnOnce(&Bookmarks) -> Result<T>) -> Result<T> {
        let record = |journal: &mut Self, step: &T| journal.record(|out| step.put(out));
        self.recall()?.map_or_else(|| self.record_long(compute, record), Ok)
    }

    /// Removes bookmarks whose work its steps have taken.
    pub(crate) fn supersede(&mut self, bookmarks: Bookmarks) -> Result<()> {
        if bookmarks.has_files() {
            self.save()?;
        }
        bookmarks.clear()
    }

    /// Saves the last steps, unless all so far were short.
    pub(crate) fn save_unless_short(&mut self) -> Result<()> {
        if self.chain.as_ref().is_some_and(|chain| !chain.files.is_empty()) { self.save() } else { Ok(()) }
    }

    /// The same after the last of all.
    pub(crate) fn close(mut self) -> Result<()> {
        self.save_unless_short()
    }
}

impl<'a> Chain<'a> {
    fn new(link: Link<'a>) -> Self {
        let promise = link.checkpoint.closing.promise();
        Self { link, files: Vec::new(), unsaved: Vec::new(), since: Instant::now(), _promise: promise }
    }

    /// The steps of the next file, or none.
    fn read(&mut self) -> Result<Content> {
        let Some((steps, next)) = self.link.read(EXTENSION)? else { return Ok(Content::default()) };
        self.pass_to(next);
        Ok(steps)
    }

    /// What `take` makes of the next files, of about so many bytes together. The end of the chain is a last `None`.
    fn read_several<U: Send>(
        &mut self,
        bytes: usize,
        take: impl Fn(Content) -> U + Sync,
    ) -> Result<Vec<Option<U>>> {
        let (mut links, mut total) = (vec![self.link], 0);
        while let Some((length, next)) = links[links.len() - 1].peek(EXTENSION) {
            total += length;
            if total >= bytes || links.len() == MOST_FILES {
                break;
            }
            links.push(next);
        }
        let read = |link: &Link<'a>| Ok(link.read(EXTENSION)?.map(|(steps, next)| (take(steps), next)));
        let (files, mut taken): (Vec<Result<_>>, _) =
            (links.par_iter().with_max_len(1).map(read).collect(), Vec::new());
        for (link, file) in links.iter().zip(files) {
            // Only the seal of the file before, once it has held, makes a link part of the chain.
            let file = if link.digest == self.link.digest { file? } else { None };
            let Some((steps, next)) = file else { break };
            taken.push(Some(steps));
            self.pass_to(next);
        }
        taken.extend((taken.len() < links.len()).then_some(None));
        Ok(taken)
    }

    fn write(&mut self) -> Result<()> {
        let next = self.link.write(EXTENSION, std::mem::take(&mut self.unsaved))?;
        self.pass_to(next);
        self.since = Instant::now();
        Ok(())
    }

    fn pass_to(&mut self, next: Link<'a>) {
        self.files.push(std::mem::replace(&mut self.link, next));
    }
}

impl Drop for Chain<'_> {
    fn drop(&mut self) {
        if self.link.checkpoint.is_closing() && !self.unsaved.is_empty() {
            // The run ends for its own reason, whatever becomes of this file.
            let _ = self.write();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::sync::Arc;
    use std::time::Duration;

    use super::*;
    use crate::run::checkpoint::Checkpoint;
    use crate::run::seal::HEADER;
    use crate::run::tests::saving;

    /// Three steps, each the stored one or else `fresh`.
    fn steps(folder: &Path, secret: u8, subject: u32, fresh: u64) -> [u64; 3] {
        let mut runner = Runner::default();
        runner.checkpoint =
            Some(Arc::new(Checkpoint::new(folder, drop).sealed([secret; 32], Duration::ZERO)));
        let mut journal = runner.journal("test", |own| _ = own.add(&subject));
        [0, 1, 2].map(|step| journal.step(|| Ok(fresh + step)).unwrap())
    }

    #[test]
    fn a_step_counts_only_with_its_secret_its_subject_and_the_steps_before_it() {
        let folder = tempfile::tempdir().unwrap();
        let (folder, all) = (folder.path(), [10, 11, 12]);
        assert_eq!([steps(folder, 1, 1, 10), steps(folder, 1, 1, 20)], [all; 2]);
        let paths = Vec::from_iter(std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
        let files = Vec::from_iter(paths.iter().map(|path| std::fs::read(path).unwrap()));
        assert_eq!([steps(folder, 2, 1, 30), steps(folder, 1, 2, 30)], [[30, 31, 32]; 2]);
        for (path, intact) in paths.iter().zip(&files) {
            let flipped = |at: usize| [&intact[..at], &[intact[at] ^ 1], &intact[at + 1..]].concat();
            let others = files.iter().filter(|other| *other != intact).cloned();
            let first = u64::from(intact[HEADER.len()]) - 10;
            for damaged in
                (0..intact.len()).step_by(3).flat_map(|at| [flipped(at), intact[..at].to_vec()]).chain(others)
            {
                std::fs::write(path, damaged).unwrap();
                assert_eq!(
                    steps(folder, 1, 1, 40),
                    [0, 1, 2].map(|step| step + if step < first { 10 } else { 40 })
                );
            }
            std::fs::write(path, intact).unwrap();
        }
    }

    /// A file of another subject ends in a true seal, which leads on through that subject's files.
    #[test]
    fn files_that_are_read_together_count_only_as_far_as_their_chain_holds() {
        let folder = tempfile::tempdir().unwrap();
        let runner = saving(folder.path(), Default::default()).runner;
        let journal = |subject: u64| runner.journal("test", |own| _ = own.add(&subject));
        let [ours, theirs] = [0, 100].map(|subject| {
            let mut journal = journal(subject).afresh();
            Vec::from_iter((0..11).map(|step| {
                let path = journal.chain.as_ref().unwrap().link.path(EXTENSION);
                journal.record(|out| (subject + step).put(out)).unwrap();
                (std::fs::read(&path).unwrap(), path)
            }))
        });
        for (count, ((intact, path), (other, _))) in (0..).zip(ours.iter().zip(&theirs)) {
            let (end, mut looped) = (intact.len() - 32, intact.clone());
            looped[end..].copy_from_slice(&journal(0).chain.unwrap().link.digest);
            for (bytes, count) in [(&other[..], count), (&looped, count), (&intact[..9], count), (intact, 11)]
            {
                std::fs::write(path, bytes).unwrap();
                let mut steps = Vec::new();
                journal(0).recall_each(|step: u64| steps.push(step)).unwrap();
                assert_eq!(steps, Vec::from_iter(0..count));
            }
        }
    }
}
