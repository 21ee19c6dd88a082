//! The folder of `--checkpoint`: whose it is, and who is using it.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use serde::{Deserialize, Serialize};

use super::secret::secret;
use super::{watchdog, world};
use crate::format::{Notation, task_text};
use crate::run::checkpoint::{self, Checkpoint, EDITION, PARTIAL_PREFIX, VERSION};
use crate::run::thrift::{INCOME, LEAST_WORK};
use crate::task::Task;
use crate::{Error, Ideal, Options, Result, durable};

const MANIFEST: &str = "checkpoint.json";
const LOCK: &str = "checkpoint.lock";

/// A run has its work saved this long before a scheduler ends its job, since their clocks may differ.
const LEEWAY: Duration = Duration::from_secs(10);

#[derive(Serialize, Deserialize)]
struct Manifest {
    format: u32,
    #[serde(default = "first_edition")]
    edition: u32,
    #[serde(default)]
    command: String,
    /// A digest of the ring, the generators and the task.
    #[serde(default)]
    problem: String,
}

fn first_edition() -> u32 {
    1
}

impl Manifest {
    fn new(ideal: &Ideal, task: &Task) -> io::Result<Self> {
        let (ring, mut hasher) = (ideal.ring(), blake3::Hasher::new());
        serde_json::to_writer(
            &mut hasher,
            &(ring.characteristic(), ring.variables(), task_text::spell(task)),
        )?;
        let notation = Notation::plain(ring.variables());
        for poly in ideal.polys() {
            hasher.update(b",").update(notation.polynomial(poly).as_bytes());
        }
        Ok(Self {
            format: VERSION,
            edition: EDITION,
            command: task.command().into(),
            problem: hasher.finalize().to_string(),
        })
    }
}

/// A checkpoint folder that is this run's until this is dropped.
pub(super) struct Resumption {
    checkpoint: Arc<Checkpoint>,
    _lock: Option<File>,
}

impl Resumption {
    /// Gives it to `options`, which have their cluster.
    pub(super) fn open(
        (folder, key): (&Path, Option<&Path>),
        ideal: &Ideal,
        task: &Task,
        options: &mut Options,
        warn: impl Fn(String) + Send + Sync + 'static,
    ) -> Result<Self> {
        let failure = |error| Error::Io(format!("cannot use the checkpoint {}: {error}", folder.display()));
        // Only the first rank reads and writes journals, so the secret stays with it.
        let secret = key.filter(|_| world::is_root()).map(secret).transpose()?;
        durable::create_folder(folder).map_err(failure)?;
        let claim = || claim(folder, &Manifest::new(ideal, task)?, &warn);
        let (lock, found) = world::is_root().then(claim).transpose().map_err(failure)?.unzip();
        // No rank saves before the first has accepted the folder.
        let keeps_steps = world::sum(secret.is_some().into()) > 0;
        let mut checkpoint = Checkpoint::new(folder, warn).in_background();
        let found = world::sum(found.flatten().unwrap_or(0) as usize) as u32;
        (checkpoint.keeps_steps, checkpoint.is_begun) = (keeps_steps, found > 0);
        checkpoint.edition = if checkpoint.is_begun { found } else { EDITION };
        let job =
            std::env::var("SLURM_JOB_END_TIME").ok().and_then(|end| time_until(&end, SystemTime::now()));
        let job = job.and_then(|left| Instant::now().checked_add(left));
        checkpoint.deadline = job.into_iter().chain(watchdog::duties().deadline()).min();
        if let Some(secret) = secret {
            checkpoint = checkpoint.sealed(secret, LEAST_WORK);
        }
        // Ranks may miss their moment to save, which a rerun must not do again.
        let puts_off = keeps_steps && (options.runner.ranks() == 1 || !checkpoint.is_begun);
        checkpoint.income = puts_off.then(|| INCOME * options.runner.workers() / options.runner.ranks());
        let checkpoint = Arc::new(checkpoint);
        options.runner.use_checkpoint(Arc::clone(&checkpoint));
        watchdog::duties().checkpoint = Some(Arc::clone(&checkpoint));
        Ok(Self { checkpoint, _lock: lock })
    }
}

impl Drop for Resumption {
    fn drop(&mut self) {
        // A failure no longer matters: the run has failed already, or has its answer. One that is being stopped waits here for its end.
        let _ = self.checkpoint.settle();
        watchdog::duties().checkpoint = None;
    }
}

/// What a run has left in a job that ends at this Unix time.
fn time_until(end: &str, now: SystemTime) -> Option<Duration> {
    let end = Duration::from_secs(end.parse().ok().filter(|&end| end > 0)?);
    Some(end.saturating_sub(now.duration_since(SystemTime::UNIX_EPOCH).ok()? + LEEWAY))
}

/// Returns its lock, and its edition if an earlier run has begun it.
fn claim(folder: &Path, ours: &Manifest, warn: &dyn Fn(String)) -> io::Result<(File, Option<u32>)> {
    let lock = File::options().create(true).append(true).open(folder.join(LOCK))?;
    reserve(&lock)?;
    let path = folder.join(MANIFEST);
    let refusal = |reason: String| Err(io::Error::other(format!("{reason}; name another folder")));
    let edition = match fs::read(&path).map(|bytes| serde_json::from_slice::<Manifest>(&bytes)) {
        Ok(Ok(found)) if found.format != VERSION => {
            return refusal(format!(
                "it has format {}, and this conelift reads format {VERSION}",
                found.format
            ));
        }
        Ok(Ok(found)) if found.edition > EDITION => {
            return refusal(format!("it has edition {}, of a later conelift", found.edition));
        }
        Ok(Ok(found)) if found.problem != ours.problem => {
            let command = found.command.escape_debug();
            return refusal(format!("it belongs to another problem, of the command `{command}`"));
        }
        Ok(Ok(found)) => Some(found.edition.max(first_edition())),
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        missing_or_damaged => {
            // Each file of residues names its own problem, so none can be taken for another's.
            if missing_or_damaged.is_ok() {
                warn(format!("{} is damaged, and is written again", path.display()));
            }
            let text = serde_json::to_string(ours)? + "\n";
            durable::replace(&path, folder, PARTIAL_PREFIX, |file| {
                io::Write::write_all(file, text.as_bytes())
            })?;
            missing_or_damaged.is_ok().then_some(EDITION)
        }
    };
    checkpoint::remove_partial_files(folder);
    Ok((lock, edition))
}

/// Locks a file, waiting a moment for a run that is just ending. A file system without locks is used unguarded.
pub(super) fn reserve(file: &File) -> io::Result<()> {
    for _ in 0..200 {
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(10)),
            Ok(()) | Err(TryLockError::Error(_)) => return Ok(()),
        }
    }
    let cause = world::isolation().map(|cause| format!(": {cause}")).unwrap_or_default();
    Err(io::Error::other(format!("another run is using it{cause}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_is_taken_to_end_a_little_early() {
        let now = SystemTime::UNIX_EPOCH + Duration::from_secs(1000);
        let left = ["4600", "1004", "7", "0", "-1", "", "soon"].map(|end| time_until(end, now));
        assert_eq!(
            left.map(|own| own.map(|own| own.as_secs())),
            [Some(3590), Some(0), Some(0), None, None, None, None]
        );
    }
}
