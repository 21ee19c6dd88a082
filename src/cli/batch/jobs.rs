//! The job list.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{CommandFactory, FromArgMatches};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::cli::args::{Cli, Command, Computation, Limits};
use crate::cli::file;
use crate::cli::world;
use crate::format::read::{MAX_FILE_BYTES, decode};
use crate::format::write::Format;
use crate::{Error, Result};

/// This leaves room for suffixes in a file name of 255 bytes.
const MAX_NAME_BYTES: usize = 200;
const MAX_LIST_BYTES: u64 = 1 << 30;
const UNKNOWN_KEYS_SHOWN: usize = 10;

#[derive(Deserialize)]
pub(super) struct Job {
    pub(super) name: String,
    pub(super) file: PathBuf,
    pub(super) args: Vec<String>,
    /// The digest of the file, or nothing if it cannot be read. The job itself then says why.
    #[serde(skip)]
    pub(super) content: String,
    /// The path and the digest of the second file, if its `args` name one.
    #[serde(skip)]
    pub(super) second: Option<(PathBuf, String)>,
    /// A digest of all that the answer depends on.
    #[serde(skip)]
    pub(super) key: String,
    /// Whether its own `args` skip the proof.
    #[serde(skip)]
    pub(super) waives_proof: bool,
    #[serde(flatten)]
    unknown: BTreeMap<String, IgnoredAny>,
}

/// Reads JSON lines or a JSON array, and refuses a list with any name that is unsafe or taken.
pub(super) fn read(list: &Path, notes: &mut Vec<String>) -> Result<Vec<Job>> {
    let bytes = world::share(|| file::contents(list, MAX_LIST_BYTES + 1))?;
    let refusal = |reason: String| Error::Input(format!("{}: {reason}", file::name(list)));
    if bytes.len() as u64 > MAX_LIST_BYTES {
        return Err(refusal("a job list has at most 1 GiB".into()));
    }
    let text = decode(&bytes, &file::name(list), notes)?;
    let parsed: serde_json::Result<Vec<Job>> = if text.trim_start().starts_with('[') {
        serde_json::from_str(&text)
    } else {
        serde_json::Deserializer::from_str(&text).into_iter().collect()
    };
    let mut jobs = parsed.map_err(|error| refusal(error.to_string()))?;
    note_unknown_keys(&jobs, notes);
    let mut parser = Cli::command();
    // With "." before it, no relative path looks like a flag or like standard input.
    let base = Path::new(".").join(list.parent().unwrap_or(Path::new("")));
    let (mut names, mut contents) = (HashSet::new(), HashMap::new());
    for (index, job) in jobs.iter_mut().enumerate() {
        let fault = fault(&job.name).or((!names.insert(job.name.clone())).then_some("is used twice"));
        if let Some(fault) = fault {
            return Err(refusal(format!("the name {:?} of job {} {fault}", job.name, index + 1)));
        }
        job.file = base.join(&job.file);
        let mut content =
            |file: &Path| contents.entry(file.to_owned()).or_insert_with(|| digest(file)).clone();
        job.content = content(&job.file);
        // Each of these words may also be the value of another flag.
        let matters = |word: &String| {
            ["--no-verify", "--invariants", "--with"].iter().any(|flag| word.starts_with(flag))
        };
        if job.args.iter().any(matters)
            && let Ok((computation, _)) = parse(&mut parser, &job.args, &job.file)
        {
            let common = computation.common();
            job.waives_proof =
                common.output.invariants || common.engine.options().is_ok_and(|options| !options.verify);
            let second = computation.second_input().ok().flatten().map(|second| base.join(second.file()));
            job.second = second.map(|file| (file.clone(), content(&file)));
        }
        // The extension tells the syntax.
        let extension = job.file.extension().unwrap_or_default().to_string_lossy();
        let mut key = serde_json::json!([job.content, extension, job.args]).to_string();
        key.extend(job.second.iter().map(|second| second.1.as_str()));
        job.key = blake3::hash(key.as_bytes()).to_string();
    }
    Ok(jobs)
}

fn note_unknown_keys(jobs: &[Job], notes: &mut Vec<String>) {
    let mut seen = HashSet::new();
    for (number, job) in (1..).zip(jobs) {
        for key in job.unknown.keys() {
            if seen.insert(key) && seen.len() <= UNKNOWN_KEYS_SHOWN {
                notes.push(format!(
                    "the key {key:?}, first in job {number}, is unknown and has no effect; a job has \"name\", \
                     \"file\" and \"args\""
                ));
            }
        }
    }
    if seen.len() > UNKNOWN_KEYS_SHOWN {
        notes.push(format!("{} keys in all are unknown", seen.len()));
    }
}

/// The command that the `args` of a job give for `file`, and its own limits.
pub(super) fn parse(
    parser: &mut clap::Command,
    args: &[String],
    file: &Path,
) -> Result<(Box<Computation>, Limits)> {
    let mut words: Vec<OsString> = args.iter().map(Into::into).collect();
    words.insert(words.len().min(1), file.into());
    words.insert(0, "conelift".into());
    let parsed = parser.try_get_matches_from_mut(words).and_then(|found| Cli::from_arg_matches(&found));
    let Cli { command, limits } = parsed.map_err(|error| {
        let text = error.to_string();
        let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        Error::Input(format!("in args: {}", cause.split_whitespace().collect::<Vec<_>>().join(" ")))
    })?;
    let Command::Compute(computation) = command else {
        return Err(Error::Input("a job is a computing command, such as `pei` or `gb`".into()));
    };
    let common = computation.common();
    let json = matches!(common.output.format, Format::Text | Format::Json);
    if !json || common.output.output.is_some() || common.checkpoint.is_some() {
        return Err(Error::Input("the batch sets --format, -o and --checkpoint, so a job cannot".into()));
    }
    Ok((computation, limits))
}

fn digest(file: &Path) -> String {
    let bytes = file.is_file().then(|| file::contents(file, MAX_FILE_BYTES as u64 + 1).ok()).flatten();
    bytes.map(|bytes| blake3::hash(&bytes).to_string()).unwrap_or_default()
}

fn fault(name: &str) -> Option<&'static str> {
    if !name.starts_with(|first: char| first.is_alphanumeric() || first == '_') {
        Some("must begin with a letter, a digit or _")
    } else if name.contains(|letter: char| letter.is_control() || "/\\;\"".contains(letter)) {
        Some("may not have a slash, backslash, semicolon, double quote or control character")
    } else {
        (name.len() > MAX_NAME_BYTES).then_some("is longer than 200 bytes")
    }
}
