//! The output folder. Each shard appends to its own journal, so shards need no lock to share it.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::jobs::Job;
use super::record::{HEADER, Record, Status};
use super::shard::Shard;
use crate::cli::resume;
use crate::durable;

const VERSION: &str = "1";
const STATE: &str = ".batch";
pub(super) const SUMMARY: &str = "summary.csv";

pub(super) struct Folder {
    path: PathBuf,
    /// Where this shard's files are until they are whole.
    pub(super) scratch: PathBuf,
    journal: File,
}

/// The latest record of each name and key.
pub(super) struct History(HashMap<(String, String), Record>);

impl History {
    pub(super) fn of(&self, job: &Job) -> Option<&Record> {
        self.0.get(&(job.name.clone(), job.key.clone()))
    }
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
        fs::create_dir_all(&state)?;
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
        Ok(folder)
    }

    pub(super) fn answer(&self, job: &Job) -> PathBuf {
        self.path.join(format!("{}.json", job.name))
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
        let wants_proof = verify && job.args.iter().all(|word| word != "--no-verify");
        history.of(job).is_some_and(|record| {
            record.status == Status::Done
                && !(wants_proof && record.unproved)
                && digest(&self.answer(job)).is_ok_and(|found| found == record.answer)
        })
    }

    pub(super) fn record(&self, job: &Job, record: &mut Record) -> io::Result<()> {
        let answer = self.answer(job);
        // The answer to an earlier input must not pass for this one's, but it may have taken days.
        if record.status != Status::Done && answer.is_file() {
            fs::rename(&answer, answer.with_extension("json.stale"))?;
        }
        (record.name, record.key) = (job.name.clone(), job.key.clone());
        record.ended = SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_micros() as u64);
        (&self.journal).write_all((serde_json::to_string(record)? + "\n").as_bytes())
    }

    /// Writes the table of the whole list. Shards take turns at this, so the last one sees every record.
    pub(super) fn summarise(&self, jobs: &[Job]) -> io::Result<()> {
        // Another node sees a journal on a network file system only when it is flushed.
        self.journal.sync_data()?;
        let turn = File::options().create(true).append(true).open(self.path.join(STATE).join("lock"))?;
        let _ = turn.lock();
        let (history, mut table) = (self.history()?, String::from(HEADER));
        for job in jobs {
            let mut record = history.of(job).cloned().unwrap_or_default();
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
