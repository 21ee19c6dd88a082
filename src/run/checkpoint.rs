//! The folder of a checkpoint.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::closing::Closing;
use super::scribe::Scribe;
use super::thrift::Thrift;
use super::uncached;
use crate::{Error, Result, durable};

pub(crate) const VERSION: u32 = 1;

/// Counts the changes in which bases a command computes. A folder goes on in the edition in which it was begun.
pub(crate) const EDITION: u32 = 3;

/// The extension of a bookmark's file.
pub(super) const BOOKMARK: &str = "mark";

/// The prefix of a file that is still being written. One that a killed run leaves behind is never read.
pub(crate) const PARTIAL_PREFIX: &str = ".partial-";

/// Frees the space of files that were never finished. One that cannot be removed does no harm.
pub(crate) fn remove_partial_files(folder: &Path) {
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(PARTIAL_PREFIX.as_bytes()) {
            let _ = std::fs::remove_file(entry.path());
        }
    }
}

/// A folder of saved work. Anyone may have written it, so a replay is a hint unless a sealed journal names its digest.
pub(crate) struct Checkpoint {
    pub(crate) folder: PathBuf,
    pub(crate) edition: u32,
    /// Whether an earlier run has begun it, though that may have saved nothing.
    pub(crate) is_begun: bool,
    /// When this run will be stopped, if that is known.
    pub(crate) deadline: Option<Instant>,
    /// The bytes that each second pays for, if the run may put off the others.
    pub(crate) income: Option<usize>,
    pub(crate) closing: Closing,
    /// Without it this process keeps no journal.
    pub(super) secret: Option<[u8; 32]>,
    /// Whether the first rank has one. It is the same on all.
    pub(crate) keeps_steps: bool,
    /// The work that a file of a journal waits for.
    least_work: Duration,
    /// Whether an earlier run has left any.
    pub(super) has_bookmarks: bool,
    opened: Instant,
    scribe: Option<Scribe>,
    warn: Box<dyn Fn(String) + Send + Sync>,
    primes: AtomicUsize,
    steps: AtomicUsize,
    /// The bytes that it has been given to save.
    spent: AtomicUsize,
}

pub(crate) type Digest = [u8; 32];

pub(super) fn name_of(key: &Digest) -> String {
    key[..12].iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(super) fn failure(action: &str, path: &Path, error: &std::io::Error) -> Error {
    Error::Io(format!("cannot {action} the checkpoint file {}: {error}", path.display()))
}

impl Checkpoint {
    /// Uses an existing folder. `warn` is told of each damaged file; its primes are computed again.
    pub(crate) fn new(folder: &Path, warn: impl Fn(String) + Send + Sync + 'static) -> Self {
        let (secret, keeps_steps, least_work, has_bookmarks, scribe, primes, steps) = Default::default();
        let (folder, warn, opened) = (folder.into(), Box::new(warn), Instant::now());
        Self {
            folder,
            edition: EDITION,
            is_begun: false,
            deadline: None,
            income: None,
            closing: Closing::default(),
            spent: AtomicUsize::new(0),
            secret,
            keeps_steps,
            least_work,
            has_bookmarks,
            opened,
            scribe,
            warn,
            primes,
            steps,
        }
    }

    /// The same with journals.
    pub(crate) fn sealed(self, secret: [u8; 32], least_work: Duration) -> Self {
        let mut entries = std::fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let has_bookmarks = entries.any(|entry| entry.path().extension().is_some_and(|own| own == BOOKMARK));
        Self { secret: Some(secret), keeps_steps: true, least_work, has_bookmarks, ..self }
    }

    /// The same, where another thread writes, syncs and names the files. It has to be [settled](Self::settle).
    pub(crate) fn in_background(self) -> Self {
        Self { scribe: Scribe::start(), ..self }
    }

    /// Waits until all files are on the disk.
    pub(crate) fn settle(&self) -> Result<()> {
        self.scribe.as_ref().map_or(Ok(()), Scribe::finish)
    }

    /// Stops the work from another thread, and waits for its files: for `grace`, and for as long as what it has put off should take.
    pub(crate) fn close(&self, grace: Duration) {
        let start = Instant::now();
        let patience = self.closing.close(grace);
        self.scribe.iter().for_each(|scribe| scribe.catch_up(patience.saturating_sub(start.elapsed())));
    }

    pub(super) fn is_closing(&self) -> bool {
        self.closing.signal.is_cancelled()
    }

    fn in_turn(&self, errand: impl FnOnce() -> Result<()> + Send + 'static) -> Result<()> {
        match &self.scribe {
            Some(scribe) => scribe.report().map(|()| scribe.give(errand)),
            None => errand(),
        }
    }

    /// Gives a file these parts for its content, without so many bytes of padding before the first, or leaves it as it was.
    pub(super) fn save<const N: usize>(
        &self,
        path: PathBuf,
        parts: [Vec<u8>; N],
        padding: usize,
    ) -> Result<()> {
        let folder = self.folder.clone();
        self.spent.fetch_add(parts.iter().map(Vec::len).sum(), Ordering::Relaxed);
        self.in_turn(move || {
            let mut parts = parts.each_ref().map(Vec::as_slice);
            parts[0] = &parts[0][padding..];
            let fill = |file: &mut File| uncached::write(file, &mut parts);
            durable::replace(&path, &folder, PARTIAL_PREFIX, fill)
                .map_err(|error| failure("write", &path, &error))
        })
    }

    /// A file that cannot be removed does no harm.
    pub(super) fn remove(&self, path: PathBuf) -> Result<()> {
        self.in_turn(|| std::fs::remove_file(path).or(Ok(())))
    }

    /// The numbers of primes whose saved residues were taken, and of steps.
    pub(crate) fn resumed(&self) -> [usize; 2] {
        [&self.primes, &self.steps].map(|count| count.load(Ordering::Relaxed))
    }

    /// Whether this process has saved anything.
    pub(crate) fn has_saved(&self) -> bool {
        self.spent.load(Ordering::Relaxed) > 0
    }

    /// Whether this process goes on from an earlier run.
    pub(crate) fn has_resumed(&self) -> bool {
        self.is_begun || self.steps.load(Ordering::Relaxed) > 0
    }

    pub(super) fn thrift(&self) -> Thrift {
        let now = Instant::now();
        let earned = |income: usize| Thrift::earned(income, now - self.opened);
        let left = self.deadline.and_then(|deadline| Thrift::left(deadline, now));
        Thrift {
            least_work: self.least_work,
            has_resumed: self.has_resumed(),
            is_busy: self.scribe.as_ref().is_some_and(Scribe::is_busy),
            elapsed: now - self.opened,
            left: if self.is_closing() { Some(Duration::ZERO) } else { left },
            balance: self.income.map(|own| earned(own).saturating_sub(self.spent.load(Ordering::Relaxed))),
        }
    }

    /// Whether this much work is worth a file of steps with so many bytes.
    pub(crate) fn is_worth(&self, work: Duration, bytes: usize) -> bool {
        work >= self.thrift().for_steps(bytes)
    }

    pub(super) fn count_step(&self) {
        self.steps.fetch_add(1, Ordering::Relaxed);
    }

    pub(super) fn warn(&self, warning: String) {
        (self.warn)(warning);
    }

    pub(crate) fn count_primes(&self, count: usize) {
        self.primes.fetch_add(count, Ordering::Relaxed);
    }
}
