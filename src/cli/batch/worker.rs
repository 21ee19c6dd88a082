//! A process that does one job after another, so that a limit or a crash ends no other job.
//!
//! It reads a [`Message`] from each line of standard input, and answers each assignment with a [`Record`] on standard
//! output. It ends when its input closes, as that does when the batch is killed.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, mpsc};
use std::thread;

use clap::CommandFactory;
use serde::{Deserialize, Serialize};

use super::record::{Record, Status};
use super::{folder, jobs};
use crate::cli::args::{Cli, EngineArgs, InputArgs, Limits};
use crate::cli::resume::Resumption;
use crate::cli::{file, memory, watchdog};
use crate::format::read::{Input, MAX_FILE_BYTES};
use crate::format::write::Format;
use crate::mutex::lock;
use crate::run::{Cluster, Meanwhile};
use crate::task::solve;
use crate::{Error, Ideal, Result, durable};

/// The first argument of a worker. The second is the most threads that it may be granted.
pub(in crate::cli) const FLAG: &str = "--batch-worker";

#[derive(Serialize, Deserialize)]
pub(super) enum Message {
    Assignment(Box<Assignment>),
    /// Start one more thread, at once.
    Thread,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Assignment {
    pub(super) args: Vec<String>,
    pub(super) file: OsString,
    /// The digest that the file had when the batch began.
    pub(super) content: String,
    /// The same two of a second file.
    pub(super) second: Option<(OsString, String)>,
    pub(super) answer: OsString,
    /// The file to write the answer to. The batch syncs it and gives it its name.
    pub(super) draft: OsString,
    pub(super) checkpoint: Option<OsString>,
    pub(super) checkpoint_key: Option<OsString>,
    pub(super) engine: EngineArgs,
    pub(super) limits: Limits,
}

/// Tells the engine how many threads of the pool have been started, so that it plans work for no more.
struct Granted(AtomicUsize);

impl Cluster for Granted {
    fn rank(&self) -> usize {
        0
    }

    fn size(&self) -> usize {
        1
    }

    fn threads(&self) -> usize {
        self.0.load(Relaxed)
    }

    fn exchange(&self, _messages: &[&[u8]], _: Meanwhile) -> Vec<Vec<u8>> {
        vec![Vec::new()]
    }
}

/// The ideal of the last job, with all that is known of it.
struct Loaded {
    source: (InputArgs, bool),
    input: Input,
    ideal: Ideal,
}

struct Worker {
    parser: clap::Command,
    granted: Arc<Granted>,
    loaded: Option<Loaded>,
}

pub(in crate::cli) fn run(threads: usize) -> Result<()> {
    let failure = |error: &dyn std::error::Error| Error::Io(format!("a worker cannot go on: {error}"));
    // The pool has a place for each core, but a thread starts only when the batch has a core to spare.
    let mut waiting = Vec::new();
    let _pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .use_current_thread()
        .spawn_handler(|thread| {
            waiting.push(thread);
            Ok(())
        })
        .build()
        .map_err(|error| failure(&error))?;
    let granted = Arc::new(Granted(AtomicUsize::new(1)));
    let mut worker = Worker { parser: Cli::command(), granted: Arc::clone(&granted), loaded: None };
    let (sender, assignments) = mpsc::channel();
    let listen = move || {
        for message in io::stdin().lines().map_while(|line| serde_json::from_str(&line.ok()?).ok()) {
            if let Message::Assignment(assignment) = message {
                let _ = sender.send(assignment);
            } else if waiting.pop().is_some_and(|next| thread::Builder::new().spawn(|| next.run()).is_ok()) {
                granted.0.fetch_add(1, Relaxed);
            }
        }
        watchdog::duties().stop(watchdog::INTERRUPTED_STATUS, "the batch has ended");
    };
    thread::Builder::new().spawn(listen).map_err(|error| failure(&error))?;
    for assignment in assignments {
        let record = worker.work(&assignment).unwrap_or_else(|error| match error {
            _ if memory::ran_out(&error) => memory::exit(),
            Error::Input(_) | Error::Limit(_) => Record::failure(Status::Refused, error),
            Error::Memory(_) => Record::failure(Status::MemoryLimit, error),
            Error::Proof(_) | Error::Io(_) | Error::Cancelled => Record::failure(Status::Failed, error),
        });
        watchdog::duties().lift_limits();
        let line = serde_json::to_string(&record).map_err(|error| failure(&error))? + "\n";
        io::stdout().write_all(line.as_bytes()).map_err(|error| failure(&error))?;
    }
    Ok(())
}

/// The bytes of an input, which still has the digest that it had when the batch began.
fn unchanged(path: &Path, digest: &str) -> Result<Vec<u8>> {
    if std::fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return Err(Error::Input(format!("{} is not a regular file", path.display())));
    }
    let bytes = file::contents(path, MAX_FILE_BYTES as u64 + 1)?;
    if blake3::hash(&bytes).to_string() != digest {
        return Err(Error::Io(format!("{} changed while the batch ran", path.display())));
    }
    Ok(bytes)
}

impl Worker {
    fn work(&mut self, assignment: &Assignment) -> Result<Record> {
        let (computation, limits) =
            jobs::parse(&mut self.parser, &assignment.args, assignment.file.as_ref())?;
        watchdog::enforce(limits.or(assignment.limits))?;
        let mut options = computation.common().engine.or(&assignment.engine).options()?;
        let source = (computation.common().input.clone(), options.verify);
        let loaded = match self.loaded.take().filter(|loaded| loaded.source == source) {
            Some(loaded) => loaded,
            None => {
                let input = source.0.parse(&unchanged(assignment.file.as_ref(), &assignment.content)?)?;
                let ideal = Ideal::from_polys(input.ring.clone(), input.generators.clone());
                Loaded { source, input, ideal: ideal.with_options(options.clone()) }
            }
        };
        let Loaded { input, ideal, .. } = self.loaded.insert(loaded);
        let second = match computation.second_input()?.zip(assignment.second.as_ref()) {
            Some((second, (file, content))) => Some(second.parse(&unchanged(file.as_ref(), content)?)?),
            None => None,
        };
        let task = computation.task(input, second.as_ref())?;

        let (notes, primes) =
            (Arc::new(Mutex::new(computation.notes(input, second.as_ref()))), Arc::new(AtomicUsize::new(0)));
        let (noted, most) = (Arc::clone(&notes), Arc::clone(&primes));
        let warn = move |note| lock(&noted).push(note);
        let key = assignment.checkpoint_key.as_ref().map(Path::new);
        options.runner.cluster = Some(Arc::clone(&self.granted) as _);
        let resume = |folder| Resumption::open((folder, key), ideal, &task, &mut options, warn);
        let _resumption = assignment.checkpoint.as_ref().map(Path::new).map(resume).transpose()?;
        let options = options.on_progress(move |progress| _ = most.fetch_max(progress.primes, Relaxed));
        let answer =
            solve(&ideal.with_options(options.clone()), &task, computation.common().output.detail())?;

        let (document, path) = (Format::Json.answer(&answer, false)?, Path::new(&assignment.answer));
        let mut record = Record::success(&answer.description);
        let write = || {
            let mut file = File::options().write(true).truncate(true).open(&assignment.draft)?;
            document.write(&mut file, &options.runner)?;
            watchdog::duties().lift_limits();
            let digest = folder::digest(assignment.draft.as_ref())?;
            durable::hasten(&file);
            durable::close(file).map(|()| digest)
        };
        record.answer = write().map_err(|error| folder::unwritten(path, &error))?;
        record.unproved = !answer.is_proved();
        (record.primes, record.notes) = (primes.load(Relaxed), lock(&notes).clone());
        Ok(record)
    }
}
