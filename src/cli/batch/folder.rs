//! The output folder. Each shard appends to its own journal, so shards need no lock to share it.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::jobs::Job;
use super::record::{HEADER, Record, Status};
use crate::Error;
use crate::cli::args::Shard;
use crate::cli::resume;
use crate::durable::{self, Draft};

const VERSION: &str = "1";
const STATE: &str = ".batch";
pub(super) const SUMMARY: &str = "summary.csv";

pub(super) struct Folder {
    path: PathBuf,
    /// Where this shard's files are until they are whole.
    scratch: PathBuf,
    journal: File,
}

/// The latest record of each name and key.
pub(super) struct History(HashMap<(String, String), Record>);

impl History {
    pub(super) fn of(&self, job: &Job) -> Option<&Record> {
        self.0.get(&(job.name.clone(), job.key.clone()))
    }
}

/// A job that has ended, but is not yet in the journal.
pub(super) struct Ended<'a> {
    pub(super) job: &'a Job,
    pub(super) record: Record,
    /// The answer of a job that is done.
    pub(super) draft: Option<Draft>,
}

pub(super) fn unwritten(answer: &Path, error: &io::Error) -> Error {
    Error::Io(format!("cannot write {}: {error}", answer.display()))
}

/// Whether an answer says that it is proved, as it does among its first keys. Not every record tells.
fn is_proved(answer: &Path) -> bool {
    let mut head = Vec::new();
    let read = File::open(answer).and_then(|file| file.take(256).read_to_end(&mut head));
    read.is_ok() && String::from_utf8_lossy(&head).contains("\"proved\": true")
}

pub(super) fn digest(path: &Path) -> io::Result<String> {
    Ok(blake3::Hasher::new().update_reader(File::open(path)?)?.finalize().to_string())
}

impl Folder {
    pub(super) fn open(path: &Path, shard: Shard) -> io::Result<Self> {
        let (state, name) = (path.join(STATE), format!("shard-{}-of-{}", shard.index, shard.count));
        let versioned = match fs::read_to_string(state.join("format")) {
            Ok(found) if found.trim() != VERSION => {
                let found = found.trim().escape_debug();
                let reason = format!("it has format {found}, and this conelift reads format {VERSION}");
                return Err(io::Error::other(reason));
            }
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            found => found.is_ok(),
        };
        durable::create_folder(&state)?;
        let mut journal =
            File::options().create(true).append(true).open(state.join(format!("{name}.jsonl")))?;
        resume::reserve(&journal)?;
        // A killed run may have left half a line, and files that it was writing.
        if journal.metadata()?.len() > 0 {
            journal.write_all(b"\n")?;
        }
        let folder = Self { path: path.into(), scratch: state.join(format!("{name}.partial")), journal };
        let _ = fs::remove_dir_all(&folder.scratch);
        fs::create_dir_all(&folder.scratch)?;
        if !versioned {
            durable::replace(&state.join("format"), &folder.scratch, "", |file| writeln!(file, "{VERSION}"))?;
        }
        durable::sync_folder(&state)?;
        Ok(folder)
    }

    pub(super) fn answer(&self, job: &Job) -> PathBuf {
        self.path.join(format!("{}.json", job.name))
    }

    /// An empty file for a worker to write an answer to.
    pub(super) fn draft(&self) -> io::Result<Draft> {
        Draft::create(&self.scratch, "").map(|(draft, _)| draft)
    }

    /// Reads the journals of all shards. A line that is damaged counts as never written.
    pub(super) fn history(&self) -> io::Result<History> {
        let mut records: Vec<Record> = Vec::new();
        for entry in fs::read_dir(self.path.join(STATE))? {
            let path = entry?.path();
            if path.extension().is_some_and(|extension| extension == "jsonl") {
                let bytes = fs::read(path)?;
                let lines = bytes.split(|&byte| byte == b'\n');
                records.extend(lines.filter_map(|line| serde_json::from_slice::<Record>(line).ok()));
            }
        }
        records.sort_by_key(|record| record.ended);
        let keyed = |record: Record| ((record.name.clone(), record.key.clone()), record);
        Ok(History(records.into_iter().map(keyed).collect()))
    }

    /// Whether the answer to this very input is there, as it was written, and proved if that is asked.
    pub(super) fn is_finished(&self, job: &Job, history: &History, verify: bool) -> bool {
        let answer = self.answer(job);
        history.of(job).is_some_and(|record| {
            record.status == Status::Done
                && (!verify || job.waives_proof || is_proved(&answer))
                && digest(&answer).is_ok_and(|found| found == record.answer)
        })
    }

    /// Puts the answers of some jobs on the disk, and only then their records. The jobs share the syncs of the folder
    /// and the journal. One whose answer cannot be kept has failed.
    pub(super) fn commit(&self, group: &mut [Ended]) -> io::Result<()> {
        // A rename between two syncs would give the second more to wait for.
        for ended in group.iter_mut() {
            self.attempt(ended, |draft, answer| {
                let file = File::options().write(true).open(draft.path())?;
                durable::inherit_permissions(&file, answer)?;
                durable::finish(file).map(|()| Some(draft))
            });
        }
        let mut lines = String::new();
        for ended in group {
            self.attempt(ended, |draft, answer| draft.rename(answer).map(|()| None));
            let (answer, Ended { job, record, .. }) = (self.answer(ended.job), ended);
            // The answer to an earlier input must not pass for this one's, but it may have taken days.
            if record.status != Status::Done && answer.is_file() {
                fs::rename(&answer, answer.with_extension("json.stale"))?;
            }
            (record.name, record.key) = (job.name.clone(), job.key.clone());
            record.ended = SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_micros() as u64);
            lines += &(serde_json::to_string(record)? + "\n");
        }
        durable::sync_folder(&self.path)?;
        let mut journal = self.journal.try_clone()?;
        journal.write_all(lines.as_bytes())?;
        durable::finish(journal)
    }

    /// Takes a step with the draft of a job, if it has one, and with the path of its answer.
    fn attempt(&self, ended: &mut Ended, step: impl FnOnce(Draft, &Path) -> io::Result<Option<Draft>>) {
        let answer = self.answer(ended.job);
        match ended.draft.take().map_or(Ok(None), |draft| step(draft, &answer)) {
            Ok(draft) => ended.draft = draft,
            Err(error) => ended.record = Record::failure(Status::Failed, unwritten(&answer, &error)),
        }
    }

    /// Writes the table of the whole list. Shards take turns at this, so the last one sees every record.
    pub(super) fn summarise(&self, jobs: &[Job], verify: bool) -> io::Result<()> {
        let turn = File::options().create(true).append(true).open(self.path.join(STATE).join("lock"))?;
        let _ = turn.lock();
        let (history, mut table) = (self.history()?, String::from(HEADER));
        for job in jobs {
            // An unproved answer in another shard is still to be proved.
            let serves = |record: &&Record| !record.unproved || !verify || job.waives_proof;
            let mut record = history.of(job).filter(serves).cloned().unwrap_or_default();
            record.name.clone_from(&job.name);
            table += &record.row();
        }
        durable::replace(&self.path.join(SUMMARY), &self.scratch, "", |file| file.write_all(table.as_bytes()))
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.scratch);
    }
}
