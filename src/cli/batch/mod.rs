//! The command `batch`. `docs/hpc.md` is the manual.

mod crew;
mod folder;
mod jobs;
mod record;
mod shard;
pub(super) mod worker;

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{fs, io, thread};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use self::crew::{Crew, Member};
use self::folder::{Folder, SUMMARY};
use self::jobs::Job;
use self::record::{Record, Status};
use self::shard::Shard;
use self::worker::Order;
use super::args::{EngineArgs, RunArgs};
use super::limits::Limits;
use super::{say, world};
use crate::{Error, Result};

/// Without `--verbose`, a shard names no more failures than this. The summary has them all.
const FAILURES_SHOWN: usize = 10;

const EXAMPLE: &str = "\
The limits on time and memory hold for each job.

Example:
  echo '{\"name\": \"first\", \"file\": \"curve.ms\", \"args\": [\"pei\", \"--centre=1,0,0,1\"]}' > jobs.jsonl
  conelift batch jobs.jsonl --out answers --time-limit 10m";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLE)]
pub(super) struct BatchArgs {
    /// A job {"name", "file", "args"} on each line, or an array of them; files are relative to this list
    #[arg(value_name = "JOBS.jsonl")]
    jobs: PathBuf,
    /// The folder for each NAME.json and summary.csv; jobs that are finished there are skipped
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Take every Nth job, from the Ith on, counting from 0 [default: the task of a Slurm array, or 0/1]
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Save the finished primes of each running job in a folder under DIR, and resume from them
    #[arg(long, value_name = "DIR")]
    checkpoint: Option<PathBuf>,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    run: RunArgs,
}

struct Batch<'a> {
    arguments: &'a BatchArgs,
    limits: Limits,
    folder: &'a Folder,
    queue: Vec<&'a Job>,
    next: AtomicUsize,
    failed: AtomicUsize,
    bar: ProgressBar,
}

/// Returns whether every job is done.
pub(super) fn run(arguments: &BatchArgs, limits: Limits) -> Result<bool> {
    let verify = arguments.engine.options()?.verify;
    let (jobs, shard) = (jobs::read(&arguments.jobs)?, Shard::choose(arguments.shard)?);
    let failure = |error| Error::Io(format!("cannot run the batch in {}: {error}", arguments.out.display()));
    let folder = Folder::open(&arguments.out, shard).map_err(failure)?;
    arguments.spare_inputs(&jobs).map_err(failure)?;
    let history = folder.history().map_err(failure)?;
    let own = jobs.iter().enumerate().filter(|(position, _)| shard.has(*position)).map(|(_, job)| job);
    let (finished, mut queue): (Vec<_>, Vec<_>) =
        own.partition(|job| folder.is_finished(job, &history, verify));
    // A worker keeps its last ideal, so the jobs of one file go together.
    queue.sort_by_key(|job| &job.file);

    let reporting = !arguments.run.quiet && world::is_root();
    let bar = if reporting { ProgressBar::new(queue.len() as u64) } else { ProgressBar::hidden() };
    if let Ok(style) = ProgressStyle::with_template("{elapsed_precise} {wide_bar} {pos}/{len} jobs") {
        bar.set_style(style);
    }
    if !bar.is_hidden() {
        bar.enable_steady_tick(std::time::Duration::from_millis(500));
    }
    let batch = Batch { arguments, limits, folder: &folder, queue, next: 0.into(), failed: 0.into(), bar };
    let outcome = batch.work();
    batch.bar.finish_and_clear();
    outcome.and(folder.summarise(&jobs)).map_err(failure)?;

    let [ran, failed, skipped] =
        [batch.queue.len(), batch.failed.load(Relaxed), finished.len()].map(world::sum);
    if reporting || (failed > 0 && world::is_root()) {
        let (done, summary) = (ran - failed, arguments.out.join(SUMMARY));
        say(format_args!("{done} done, {skipped} skipped, {failed} failed; see {}", summary.display()));
    }
    Ok(failed == 0)
}

impl BatchArgs {
    /// Fails if the batch would write over its list or one of its inputs.
    fn spare_inputs(&self, jobs: &[Job]) -> io::Result<()> {
        let out = self.out.canonicalize()?;
        let inputs: std::collections::HashSet<_> =
            jobs.iter().map(|job| &job.file).chain([&self.jobs]).collect();
        for input in inputs.into_iter().filter_map(|input| input.canonicalize().ok()) {
            let Some(name) = input.strip_prefix(&out).ok().and_then(|name| name.to_str()) else { continue };
            if name == SUMMARY || jobs.iter().any(|job| name.strip_suffix(".json") == Some(&job.name)) {
                return Err(io::Error::other(format!("that would overwrite its input {name}")));
            }
        }
        Ok(())
    }
}

impl Batch<'_> {
    fn work(&self) -> io::Result<()> {
        let cores = self.arguments.run.threads();
        let crew = Crew::new(cores);
        thread::scope(|scope| {
            let start = |seat| {
                let member = crew.member(seat);
                thread::Builder::new().spawn_scoped(scope, move || {
                    self.serve(member).inspect_err(|_| self.next.store(self.queue.len(), Relaxed))
                })
            };
            let threads = (0..cores).map(start).collect::<io::Result<Vec<_>>>()?;
            threads
                .into_iter()
                .try_for_each(|thread| thread.join().unwrap_or(Err(io::ErrorKind::Other.into())))
        })
    }

    fn serve(&self, mut member: Member) -> io::Result<()> {
        while let Some(job) = self.queue.get(self.next.fetch_add(1, Relaxed)) {
            let saved = self.arguments.checkpoint.as_ref();
            let checkpoint = saved.map(|all| all.join(format!("{}-{}", job.name, &job.key[..16])));
            let mut record = member.run(Order {
                args: job.args.clone(),
                file: job.file.clone().into(),
                content: job.content.clone(),
                answer: self.folder.answer(job).into(),
                scratch: self.folder.scratch.clone().into(),
                checkpoint: checkpoint.clone().map(Into::into),
                engine: self.arguments.engine.clone(),
                limits: self.limits,
            })?;
            self.folder.record(job, &mut record)?;
            if let Some(spent) =
                checkpoint.filter(|_| matches!(record.status, Status::Done | Status::Refused))
            {
                let _ = fs::remove_dir_all(spent);
            }
            self.report(&record);
        }
        Ok(())
    }

    fn report(&self, record: &Record) {
        let Record { name, status, seconds, reason, notes, .. } = record;
        let shown = *status != Status::Done && self.failed.fetch_add(1, Relaxed) < FAILURES_SHOWN;
        self.bar.inc(1);
        let (run, count, total) = (&self.arguments.run, self.bar.position(), self.queue.len());
        // A log has no progress bar, so it hears of every slow job and every thousandth.
        let milestone = self.bar.is_hidden() && (*seconds >= 10.0 || count.is_multiple_of(1000));
        if !run.quiet && world::is_root() && (run.verbose || shown || milestone) {
            self.bar.suspend(|| {
                let cause = if reason.is_empty() { String::new() } else { format!(": {reason}") };
                say(format_args!("[{count}/{total}] {name}: {} after {seconds:.3} s{cause}", status.name()));
                notes.iter().for_each(|note| say(format_args!("note: {name}: {note}")));
            });
        }
    }
}
