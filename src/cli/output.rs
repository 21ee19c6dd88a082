//! Where an answer goes.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::watchdog;
use crate::{Error, Result};

/// The most symbolic links that are followed, as in Linux.
const MAX_LINKS: usize = 40;
const PREFIX: &str = ".conelift-";

/// A place that was found writable before the computation began.
pub(super) struct Destination {
    name: String,
    kind: Kind,
}

enum Kind {
    Stdout,
    /// A device, a pipe or an open descriptor, which cannot be replaced.
    Stream(File),
    /// A regular file, after all links. A finished temporary file is renamed to it.
    Replace(PathBuf),
}

impl Destination {
    /// No path, or `-`, is standard output.
    pub(super) fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-") && path != Path::new("/dev/stdout"))
        else {
            return Ok(Self { name: "standard output".into(), kind: Kind::Stdout });
        };
        let name = path.display().to_string();
        Ok(Self { kind: Kind::of(path).map_err(|error| failure(&name, &error))?, name })
    }

    pub(super) fn is_terminal(&self) -> bool {
        matches!(self.kind, Kind::Stdout) && io::stdout().is_terminal()
    }

    pub(super) fn is_file(&self) -> bool {
        matches!(self.kind, Kind::Replace(_))
    }

    /// Writes what `fill` gives. A reader that closes its pipe has all that it wants, so that is no error.
    pub(super) fn write(self, fill: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>) -> Result<()> {
        watchdog::watched().check();
        let outcome = match self.kind {
            Kind::Stdout => fill(&mut io::stdout()).and_then(|()| io::stdout().flush()),
            Kind::Stream(mut file) => fill(&mut file),
            Kind::Replace(path) => replace(&path, folder(&path), PREFIX, |file| fill(file)),
        };
        watchdog::watched().lift_limits();
        match outcome {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(failure(&self.name, &error)),
            _ => Ok(()),
        }
    }
}

fn failure(name: &str, error: &io::Error) -> Error {
    Error::Io(format!("cannot write {name}: {error}"))
}

impl Kind {
    fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_path_buf();
        let mut descriptor = false;
        for _ in 0..MAX_LINKS {
            // What the links in these folders name is open already, perhaps for appending.
            let real = folder(&path).canonicalize()?;
            descriptor = real.starts_with("/proc") || real == Path::new("/dev/fd");
            match fs::read_link(&path) {
                Ok(target) if !descriptor => path = real.join(target),
                _ => break,
            }
        }
        match OpenOptions::new().append(true).open(&path) {
            Ok(file) if descriptor || !file.metadata()?.is_file() => return Ok(Self::Stream(file)),
            Err(error) if error.kind() != ErrorKind::NotFound || !names_a_file(&path) => return Err(error),
            _ => {}
        }
        // This one is only a trial, so that a run that is killed while it computes leaves nothing behind.
        let _watched = watchdog::watched();
        temporary(folder(&path), PREFIX)?;
        Ok(Self::Replace(path))
    }
}

/// Whether the path ends in a name, and not in a separator or dots.
fn names_a_file(path: &Path) -> bool {
    path.file_name()
        .is_some_and(|name| path.as_os_str().as_encoded_bytes().ends_with(name.as_encoded_bytes()))
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Gives `path` the content that `fill` writes, or leaves it as it was. Until it is whole, the new file is in
/// `scratch` under a name with `prefix`, and the watchdog removes it if it stops the process.
pub(super) fn replace(
    path: &Path,
    scratch: &Path,
    prefix: &str,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let mut watched = watchdog::watched();
    let mut file = temporary(scratch, prefix)?;
    watched.unfinished = Some(file.path().into());
    drop(watched);
    if let Ok(old) = fs::metadata(path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    fill(file.as_file_mut())?;
    let mut watched = watchdog::watched();
    watched.unfinished = None;
    file.persist(path).map(drop).map_err(|failed| failed.error)
}

/// A new file with the permissions that any new file would have. It is removed unless it is persisted.
fn temporary(folder: &Path, prefix: &str) -> io::Result<NamedTempFile> {
    let create = |path: &Path| File::create_new(path);
    tempfile::Builder::new().prefix(prefix).suffix(".tmp").make_in(folder, create)
}
