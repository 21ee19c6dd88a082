//! Files that are whole and on the disk before they count as written.
//!
//! A file is written as a [`Draft`], synced, closed and renamed, and then its folder is synced. So after a failure of
//! the program or the machine, its name has either the old content or the new.

use std::collections::LinkedList;
use std::ffi::CString;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustix::fs::{Mode, OFlags};
use tempfile::TempPath;

/// The paths of this process's drafts. Nothing allocates under this lock, so it can be had when memory has run out.
static DRAFTS: Mutex<LinkedList<CString>> = Mutex::new(LinkedList::new());

fn drafts() -> MutexGuard<'static, LinkedList<CString>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes all drafts of a process that is about to exit, without allocating. None is begun while the result is held.
#[must_use]
pub(crate) fn abandon_drafts() -> impl Sized {
    let drafts = drafts();
    for path in drafts.iter() {
        let _ = rustix::fs::unlink(path.as_c_str());
    }
    drafts
}

/// Gives `path` the content that `fill` writes, or leaves it as it was.
///
/// Until it is whole, the new file is in `scratch`, on the same file system, under a name that begins with `prefix`.
pub(crate) fn replace(
    path: &Path,
    scratch: &Path,
    prefix: &str,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let (draft, mut file) = Draft::create(scratch, prefix)?;
    inherit_permissions(&file, path)?;
    fill(&mut file)?;
    finish(file)?;
    draft.rename(path)?;
    sync_folder(folder_of(path))
}

/// A file that has no name of its own yet. It is removed unless it is renamed.
pub(crate) struct Draft {
    path: TempPath,
    _listing: Listing,
}

/// A path in [`DRAFTS`].
struct Listing(CString);

impl Drop for Listing {
    fn drop(&mut self) {
        drafts().extract_if(|path| *path == self.0).next();
    }
}

impl Draft {
    /// An empty file in `folder`, with the permissions that any new file would have.
    pub(crate) fn create(folder: &Path, prefix: &str) -> io::Result<(Self, File)> {
        let create = |path: &Path| {
            let path = CString::new(path.as_os_str().as_bytes())?;
            let mut link = LinkedList::from([path.clone()]);
            let flags = OFlags::WRONLY | OFlags::CREATE | OFlags::EXCL | OFlags::CLOEXEC;
            let mut drafts = drafts();
            let file = rustix::fs::open(path.as_c_str(), flags, Mode::from_raw_mode(0o666))?;
            drafts.append(&mut link);
            Ok((File::from(file), Listing(path)))
        };
        let made = tempfile::Builder::new().prefix(prefix).suffix(".tmp").make_in(folder, create)?;
        let ((file, listing), path) = made.into_parts();
        Ok((Self { path, _listing: listing }, file))
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Gives a synced draft its name, which lasts once its folder is synced.
    pub(crate) fn rename(self, path: &Path) -> io::Result<()> {
        self.path.persist(path).map_err(|failed| failed.error)
    }
}

/// Gives `file` the permissions of the one at `path`, if there is one.
pub(crate) fn inherit_permissions(file: &File, path: &Path) -> io::Result<()> {
    fs::metadata(path).map_or(Ok(()), |old| file.set_permissions(old.permissions()))
}

/// Sends a file on its way to the disk without waiting, and frees its pages that are there. Files that were all sent are then synced at
/// about the cost of one.
pub(crate) fn hasten(file: &File) {
    #[cfg(target_os = "linux")]
    let _ = rustix::fs::fadvise(file, 0, None, rustix::fs::Advice::DontNeed);
    #[cfg(not(target_os = "linux"))]
    let _ = file;
}

/// A long file of which few pages stay in memory while it is written or read. So its sync has little to wait for.
pub(crate) struct Hastened<'a> {
    file: &'a File,
    /// The bytes since it was last sent.
    unsent: usize,
}

impl<'a> Hastened<'a> {
    const BYTES: usize = 1 << 23;

    pub(crate) fn new(file: &'a File) -> Self {
        Self { file, unsent: 0 }
    }

    fn pass(&mut self, bytes: usize) {
        self.unsent += bytes;
        if self.unsent >= Self::BYTES {
            hasten(self.file);
            self.unsent = 0;
        }
    }
}

impl io::Read for Hastened<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.file.read(bytes).inspect(|&read| self.pass(read))
    }
}

impl io::Write for Hastened<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).inspect(|&written| self.pass(written))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// Syncs and closes a file.
pub(crate) fn finish(file: File) -> io::Result<()> {
    sync(&file)?;
    close(file)
}

/// Waits until a file is on the disk. Pipes, terminals and the folders of some file systems have nothing to sync.
pub(crate) fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported) => Ok(()),
        outcome => outcome,
    }
}

/// Dropping a file would hide the error of closing it, which is where a network file system reports a full quota.
pub(crate) fn close(file: File) -> io::Result<()> {
    Ok(nix::unistd::close(file)?)
}

/// Waits until the names in a folder are on the disk. One that may be written but not read cannot be synced.
pub(crate) fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(()),
        opened => sync(&opened?),
    }
}

/// Creates a folder and those above it, and syncs their names.
pub(crate) fn create_folder(folder: &Path) -> io::Result<()> {
    let missing: Vec<&Path> =
        folder.ancestors().take_while(|path| !path.as_os_str().is_empty() && !path.exists()).collect();
    fs::create_dir_all(folder)?;
    missing.into_iter().try_for_each(|path| sync_folder(folder_of(path)))
}

/// The folder that has `path` in it.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_draft() {
        let root = tempfile::tempdir().unwrap();
        let folder = root.path().join("a/b");
        create_folder(&folder).unwrap();
        let path = folder.join("file");
        replace(&path, &folder, "draft", |file| file.write_all(b"old")).unwrap();
        let failing = |file: &mut File| file.write_all(b"new").and(Err(ErrorKind::StorageFull.into()));
        assert_eq!(replace(&path, &folder, "draft", failing).unwrap_err().kind(), ErrorKind::StorageFull);
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        assert!(!drafts().iter().any(|path| path.as_bytes().starts_with(folder.as_os_str().as_bytes())));
    }
}
