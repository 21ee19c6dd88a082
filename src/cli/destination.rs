//! Where an answer goes.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};

use super::{spool, watchdog, world};
use crate::durable::{self, Draft, Hastened, folder_of};
use crate::format::write::Document;
use crate::run::Runner;
use crate::{Error, Result};

/// The most symbolic links that are followed, as in Linux.
const MAX_LINKS: usize = 40;
const PREFIX: &str = ".conelift-";

/// A place that was found writable before the computation began.
pub(super) struct Destination {
    name: String,
    outlet: Outlet,
}

enum Outlet {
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
            return Ok(Self { name: "standard output".into(), outlet: Outlet::Stdout });
        };
        let name = path.display().to_string();
        Ok(Self { outlet: Outlet::of(path).map_err(|error| failure(&name, &error))?, name })
    }

    pub(super) fn is_terminal(&self) -> bool {
        matches!(self.outlet, Outlet::Stdout) && io::stdout().is_terminal() && !world::is_relayed()
    }

    pub(super) fn is_file(&self) -> bool {
        matches!(self.outlet, Outlet::Replace(_))
    }

    /// Writes an answer. A checkpoint with a key keeps its beginning for a later run.
    pub(super) fn write_answer(self, document: &Document, runner: &Runner) -> Result<()> {
        let Outlet::Replace(path) = &self.outlet else {
            return self.write(|out| document.write(out, runner));
        };
        watchdog::duties().check();
        if spool::write(document, path, PREFIX, runner).map_err(|error| failure(&self.name, &error))? {
            return Ok(());
        }
        self.write(|out| document.write(out, runner))
    }

    /// Writes what `fill` gives. A reader that closes its pipe has all that it wants, so that is no error.
    pub(super) fn write(self, fill: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>) -> Result<()> {
        watchdog::duties().check();
        // An answer that is whole is not given up for the time that the disk takes.
        let fill = |file: &mut File| {
            let outcome = fill(&mut Hastened::new(file));
            watchdog::duties().lift_limits();
            outcome
        };
        let outcome = match self.outlet {
            // Closing a copy of the descriptor reports what closing the last one would.
            Outlet::Stdout => {
                io::stdout().as_fd().try_clone_to_owned().and_then(|copy| stream(copy.into(), fill))
            }
            Outlet::Stream(file) => stream(file, fill),
            Outlet::Replace(path) => durable::replace(&path, folder_of(&path), PREFIX, fill),
        };
        match outcome {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(failure(&self.name, &error)),
            _ => Ok(()),
        }
    }
}

fn stream(mut file: File, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    fill(&mut file)?;
    durable::finish(file)
}

fn failure(name: &str, error: &io::Error) -> Error {
    Error::Io(format!("cannot write {name}: {error}"))
}

impl Outlet {
    fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_path_buf();
        let mut descriptor = false;
        for _ in 0..MAX_LINKS {
            // What the links in these folders name is open already, perhaps for appending.
            let real = folder_of(&path).canonicalize()?;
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
        Draft::create(folder_of(&path), PREFIX)?;
        Ok(Self::Replace(path))
    }
}

/// Whether the path ends in a name, and not in a separator or dots.
fn names_a_file(path: &Path) -> bool {
    path.file_name()
        .is_some_and(|name| path.as_os_str().as_encoded_bytes().ends_with(name.as_encoded_bytes()))
}
