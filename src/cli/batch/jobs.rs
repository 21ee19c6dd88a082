//! The job list.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::cli::{input, world};
use crate::format::read::MAX_FILE_BYTES;
use crate::{Error, Result};

/// This leaves room for suffixes in a file name of 255 bytes.
const MAX_NAME_BYTES: usize = 200;
const MAX_LIST_BYTES: u64 = 1 << 30;

#[derive(Deserialize)]
pub(super) struct Job {
    pub(super) name: String,
    pub(super) file: PathBuf,
    pub(super) args: Vec<String>,
    /// The digest of the file, or nothing if it cannot be read. The job itself then says why.
    #[serde(skip)]
    pub(super) content: String,
    /// A digest of all that the answer depends on.
    #[serde(skip)]
    pub(super) key: String,
}

/// Reads JSON lines or a JSON array, and refuses a list with any name that is unsafe or taken.
pub(super) fn read(list: &Path) -> Result<Vec<Job>> {
    let bytes = world::share(|| input::contents(list, MAX_LIST_BYTES + 1))?;
    let refusal = |reason: String| Error::Input(format!("{}: {reason}", input::name(list)));
    if bytes.len() as u64 > MAX_LIST_BYTES {
        return Err(refusal("a job list has at most 1 GiB".into()));
    }
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    let parsed: serde_json::Result<Vec<Job>> = if text.trim_start().starts_with('[') {
        serde_json::from_str(&text)
    } else {
        serde_json::Deserializer::from_str(&text).into_iter().collect()
    };
    let mut jobs = parsed.map_err(|error| refusal(error.to_string()))?;
    // With "." before it, no relative path looks like a flag or like standard input.
    let base = Path::new(".").join(list.parent().unwrap_or(Path::new("")));
    let (mut names, mut contents) = (HashSet::new(), HashMap::new());
    for (index, job) in jobs.iter_mut().enumerate() {
        let fault = fault(&job.name).or((!names.insert(job.name.clone())).then_some("is used twice"));
        if let Some(fault) = fault {
            return Err(refusal(format!("the name {:?} of job {} {fault}", job.name, index + 1)));
        }
        job.file = base.join(&job.file);
        job.content.clone_from(contents.entry(job.file.clone()).or_insert_with(|| digest(&job.file)));
        // The extension tells the syntax.
        let extension = job.file.extension().unwrap_or_default().to_string_lossy();
        let key = serde_json::json!([job.content, extension, job.args]).to_string();
        job.key = blake3::hash(key.as_bytes()).to_string();
    }
    Ok(jobs)
}

fn digest(file: &Path) -> String {
    let bytes = file.is_file().then(|| input::contents(file, MAX_FILE_BYTES as u64 + 1).ok()).flatten();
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
