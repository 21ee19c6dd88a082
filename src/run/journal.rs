//! The finished steps of a long computation, sealed so that a later run can go on from them.
//!
//! A journal belongs to a *subject*: all that its steps depend on. It is a chain of files. The first *link* is the keyed BLAKE3
//! digest of the subject under the user's secret, and a file's *seal* is the same of its link and its steps. That is also the next
//! link. So a step is taken only if this program wrote it for this user, for this very subject, after the very steps before it.
//!
//! A file is named by its link, and holds `MAGIC`, the format version (4 bytes), the steps as [`Wire`] writes them, and the seal.
//! What a kind of journal records, and in which order, is part of the format too.

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::checkpoint::{Checkpoint, PARTIAL_PREFIX, failure, name_of};
use super::{Runner, Wire};
use crate::watch::Watch;
use crate::{Error, Result, durable};

const HEADER: &[u8] = b"conelift steps\n\x01\0\0\0";

/// A file waits for this much work, so that short steps cost no files.
pub(crate) const LEAST_WORK: Duration = Duration::from_millis(100);

type Link = [u8; 32];

/// Without a checkpoint it recalls nothing and records nothing. All ranks use it alike, and the first has the files.
pub(crate) struct Journal<'a> {
    runner: &'a Runner,
    chain: Option<Chain<'a>>,
    /// Whether all stored steps have been read.
    is_spent: bool,
    /// The steps of the last file, and how many of their bytes are recalled.
    stored: (Vec<u8>, usize),
}

struct Chain<'a> {
    checkpoint: &'a Checkpoint,
    secret: [u8; 32],
    link: Link,
    has_files: bool,
    unsaved: Vec<u8>,
    since: Instant,
}

/// A digest in the making.
pub(crate) struct Subject {
    hasher: blake3::Hasher,
    pending: Vec<u8>,
}

impl Subject {
    pub(crate) fn add(&mut self, value: &impl Wire) -> &mut Self {
        value.put(&mut self.pending);
        if self.pending.len() >= 1 << 16 {
            self.hasher.update(&self.pending);
            self.pending.clear();
        }
        self
    }

    pub(crate) fn digest(&self) -> Link {
        self.hasher.clone().update(&self.pending).finalize().into()
    }

    pub(crate) fn list(&mut self, values: &[impl Wire]) -> &mut Self {
        self.add(&values.len());
        values.iter().fold(self, |subject, value| subject.add(value))
    }
}

impl Runner {
    pub(crate) fn journal(&self, kind: &str, describe: impl FnOnce(&mut Subject)) -> Journal<'_> {
        let sealed = self.checkpoint.as_deref().filter(|_| self.rank() == 0);
        let chain = sealed.and_then(|checkpoint| Some((checkpoint, checkpoint.secret?))).map(
            |(checkpoint, secret)| {
                let mut subject =
                    Subject { hasher: blake3::Hasher::new_keyed(&secret), pending: b"subject".to_vec() };
                describe(subject.list(kind.as_bytes()));
                let link = subject.digest();
                Chain {
                    checkpoint,
                    secret,
                    link,
                    has_files: false,
                    unsaved: Vec::new(),
                    since: Instant::now(),
                }
            },
        );
        Journal { runner: self, chain, is_spent: self.checkpoint.is_none(), stored: Default::default() }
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

impl Journal<'_> {
    /// The next stored step. Once there is none, steps may be recorded.
    pub(crate) fn recall<T: Wire>(&mut self) -> Result<Option<T>> {
        if !self.is_spent && self.stored.1 == self.stored.0.len() {
            let own = self.chain.as_mut().map_or(Ok(Vec::new()), Chain::read)?;
            self.stored = (self.runner.gather(own)?.swap_remove(0), 0);
            self.is_spent = self.stored.0.is_empty();
        }
        if self.is_spent {
            return Ok(None);
        }
        self.runner.poll()?;
        let mut rest = &self.stored.0[self.stored.1..];
        let step = T::take(&mut rest)
            .ok_or_else(|| Error::Io("a step in the checkpoint has an unknown layout".into()))?;
        self.stored.1 = self.stored.0.len() - rest.len();
        self.chain.iter().for_each(|chain| chain.checkpoint.count_step());
        Ok(Some(step))
    }

    /// Adds the step that `put` writes.
    pub(crate) fn record(&mut self, put: impl FnOnce(&mut Vec<u8>)) -> Result<()> {
        debug_assert!(self.is_spent);
        let Some(chain) = &mut self.chain else { return Ok(()) };
        put(&mut chain.unsaved);
        if chain.since.elapsed() >= chain.checkpoint.least_work { chain.write() } else { Ok(()) }
    }

    /// The next step: recalled, or computed and recorded.
    pub(crate) fn step<T: Wire>(&mut self, compute: impl FnOnce() -> Result<T>) -> Result<T> {
        if let Some(step) = self.recall()? {
            return Ok(step);
        }
        let step = compute()?;
        self.record(|out| step.put(out)).map(|()| step)
    }

    /// Saves the last steps however short they were, unless all of them were.
    pub(crate) fn close(self) -> Result<()> {
        self.chain
            .filter(|chain| chain.has_files && !chain.unsaved.is_empty())
            .map_or(Ok(()), |mut chain| chain.write())
    }
}

impl Chain<'_> {
    fn path(&self) -> PathBuf {
        self.checkpoint.folder.join(name_of(&self.link) + ".steps")
    }

    fn seal(&self, steps: &[u8]) -> blake3::Hash {
        blake3::Hasher::new_keyed(&self.secret).update(HEADER).update(&self.link).update(steps).finalize()
    }

    /// The steps of the next file, or none.
    fn read(&mut self) -> Result<Vec<u8>> {
        let mut bytes = match std::fs::read(self.path()) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
            Err(error) => return Err(failure("read", &self.path(), &error)),
        };
        let parts = bytes.strip_prefix(HEADER).and_then(|rest| rest.split_last_chunk::<32>());
        let Some((steps, &seal)) = parts.filter(|(steps, seal)| self.seal(steps) == **seal) else {
            self.checkpoint
                .warn(format!("{} is damaged; its steps are computed again", self.path().display()));
            return Ok(Vec::new());
        };
        bytes.truncate(HEADER.len() + steps.len());
        bytes.drain(..HEADER.len());
        (self.link, self.has_files) = (seal, true);
        Ok(bytes)
    }

    fn write(&mut self) -> Result<()> {
        let (steps, path) = (std::mem::take(&mut self.unsaved), self.path());
        let seal = self.seal(&steps);
        let fill = |file: &mut std::fs::File| {
            [HEADER, &steps, seal.as_bytes()].into_iter().try_for_each(|part| file.write_all(part))
        };
        durable::replace(&path, &self.checkpoint.folder, PARTIAL_PREFIX, fill)
            .map_err(|error| failure("write", &path, &error))?;
        (self.link, self.has_files, self.since) = (seal.into(), true, Instant::now());
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::sync::Arc;

    use super::*;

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
}
