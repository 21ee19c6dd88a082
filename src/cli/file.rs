//! A file that the user names, where `-` is standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::{Error, Result};

/// What messages call a file.
pub(super) fn name(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() }
}

/// The first `limit` bytes of a file, or of standard input for `-`.
pub(super) fn contents(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = if path == Path::new("-") {
        io::stdin().lock().take(limit).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| {
            bytes.try_reserve_exact(usize::try_from(file.metadata()?.len().min(limit)).unwrap_or(0))?;
            file.take(limit).read_to_end(&mut bytes)
        })
    };
    outcome.map(|_| bytes).map_err(|error| Error::Io(format!("cannot read {}: {error}", name(path))))
}
