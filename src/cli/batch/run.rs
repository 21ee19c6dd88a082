//! Runs the jobs of one shard, and reports on them.

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::{fs, io, thread};

use indicatif::{ProgressBar, ProgressStyle};

use super::crew::{Crew, Overseer};
use super::folder::{Ended, Folder, SUMMARY};
use super::jobs::{self, Job};
use super::record::{Record, Status};
use super::worker::Assignment;
use crate::cli::args::{BatchArgs, Limits, Shard};
use crate::cli::stderr::say;
use crate::cli::{file, world};
use crate::{Error, Result};

/// Without `--verbose`, a shard names no more failures than this. The summary has them all.
const FAILURES_SHOWN: usize = 10;

/// The most jobs that wait for the disk, and that are synced together.
const GROUP: usize = 256;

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
pub(in crate::cli) fn run(arguments: &BatchArgs, limits: Limits) -> Result<bool> {
    let verify = arguments.engine.options()?.verify;
    let (reporting, mut notes) = (!arguments.run.quiet && world::is_root(), Vec::new());
    let (jobs, shard) = (jobs::read(&arguments.jobs, &mut notes)?, Shard::choose(arguments.shard)?);
    if reporting {
        let notes = notes.iter().map(|note| format!("{}: {note}", file::name(&arguments.jobs)));
        let copies = world::note_on_copies().filter(|_| arguments.shard.is_none());
        notes.chain(copies).for_each(|note| say(format_args!("note: {note}")));
    }
    let failure = |error| Error::Io(format!("cannot run the batch in {}: {error}", arguments.out.display()));
    let folder = Folder::open(&arguments.out, shard).map_err(failure)?;
    arguments.spare_inputs(&jobs).map_err(failure)?;
    let history = folder.history().map_err(failure)?;
    let own = jobs.iter().enumerate().filter(|(position, _)| shard.has(*position)).map(|(_, job)| job);
    let (finished, mut queue): (Vec<_>, Vec<_>) =
        own.partition(|job| folder.is_finished(job, &history, verify));
    // A worker keeps its last ideal, so the jobs of one file go together.
    queue.sort_by_key(|job| &job.file);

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
    outcome.and(folder.summarise(&jobs, verify)).map_err(failure)?;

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
        let seconds = jobs.iter().flat_map(|job| &job.second).map(|second| &second.0);
        let inputs: std::collections::HashSet<_> =
            jobs.iter().map(|job| &job.file).chain(seconds).chain([&self.jobs]).collect();
        for input in inputs.into_iter().filter_map(|input| input.canonicalize().ok()) {
            let Some(name) = input.strip_prefix(&out).ok().and_then(|name| name.to_str()) else { continue };
            if name == SUMMARY || jobs.iter().any(|job| name.strip_suffix(".json") == Some(&job.name)) {
                return Err(io::Error::other(format!("that would overwrite its input {name}")));
            }
        }
        Ok(())
    }
}

impl<'a> Batch<'a> {
    fn work(&self) -> io::Result<()> {
        let cores = self.arguments.run.threads();
        let crew = Crew::new(cores);
        let give_up = |_: &io::Error| self.next.store(self.queue.len(), Relaxed);
        thread::scope(|scope| {
            let (sender, ended) = mpsc::sync_channel(GROUP);
            let start = |seat| {
                let (overseer, sender) = (crew.overseer(seat), sender.clone());
                thread::Builder::new()
                    .spawn_scoped(scope, move || self.serve(overseer, &sender).inspect_err(give_up))
            };
            let threads = (0..cores).map(start).collect::<io::Result<Vec<_>>>().inspect_err(give_up);
            drop(sender);
            self.keep(ended).inspect_err(give_up)?;
            threads?
                .into_iter()
                .try_for_each(|thread| thread.join().unwrap_or(Err(io::ErrorKind::Other.into())))
        })
    }

    fn checkpoint(&self, job: &Job) -> Option<PathBuf> {
        self.arguments.checkpoint.as_ref().map(|all| all.join(format!("{}-{}", job.name, &job.key[..16])))
    }

    fn serve(&self, mut overseer: Overseer, sender: &SyncSender<Ended<'a>>) -> io::Result<()> {
        while let Some(&job) = self.queue.get(self.next.fetch_add(1, Relaxed)) {
            let draft = self.folder.draft()?;
            let record = overseer.run(Assignment {
                args: job.args.clone(),
                file: job.file.clone().into(),
                content: job.content.clone(),
                second: job.second.clone().map(|(file, content)| (file.into(), content)),
                answer: self.folder.answer(job).into(),
                draft: draft.path().into(),
                checkpoint: self.checkpoint(job).map(Into::into),
                checkpoint_key: self.arguments.checkpoint_key.clone().map(Into::into),
                engine: self.arguments.engine.clone(),
                limits: self.limits,
            })?;
            let draft = (record.status == Status::Done).then_some(draft);
            if sender.send(Ended { job, record, draft }).is_err() {
                break;
            }
        }
        Ok(())
    }

    /// Commits jobs as they end. Those that end while the disk is busy make the next group, so no worker waits for it.
    fn keep(&self, ended: Receiver<Ended>) -> io::Result<()> {
        while let Ok(first) = ended.recv() {
            let mut group: Vec<Ended> = [first].into_iter().chain(ended.try_iter()).take(GROUP).collect();
            self.folder.commit(&mut group)?;
            for Ended { job, record, .. } in &group {
                if let (Some(spent), Status::Done | Status::Refused) = (self.checkpoint(job), record.status) {
                    let _ = fs::remove_dir_all(spent);
                }
                self.report(record);
            }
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
