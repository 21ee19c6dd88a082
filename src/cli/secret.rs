//! The secret of `--checkpoint-key`, which seals the steps in checkpoints.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use crate::{Error, Result, durable};

type Secret = [u8; 32];

/// The secret in a file, which is made if it is absent.
pub(super) fn secret(path: &Path) -> Result<Secret> {
    let found = match read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => create(path).and_then(|()| read(path)),
        found => found,
    };
    found.map_err(|error| Error::Io(format!("cannot use the checkpoint key {}: {error}", path.display())))
}

fn read(path: &Path) -> io::Result<Secret> {
    let (file, mut bytes) = (File::open(path)?, Vec::new());
    if file.metadata()?.permissions().mode() & 0o066 != 0 {
        return Err(io::Error::other("others may read or write it, which `chmod 600` ends"));
    }
    file.take(size_of::<Secret>() as u64 + 1).read_to_end(&mut bytes)?;
    bytes.try_into().map_err(|_| io::Error::other("it is not 32 bytes long"))
}

/// Of several runs that do this at once, the first decides.
fn create(path: &Path) -> io::Result<()> {
    let (folder, mut secret) = (durable::folder_of(path), Secret::default());
    File::open("/dev/urandom")?.read_exact(&mut secret)?;
    // Only its owner may read a temporary file.
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(&secret)?;
    durable::sync(file.as_file())?;
    match file.persist_noclobber(path) {
        Err(failed) if failed.error.kind() != ErrorKind::AlreadyExists => Err(failed.error),
        _ => durable::sync_folder(folder),
    }
}
