//! An answer that is written inside a checkpoint, so that a later run can go on with it.
//!
//! A sealed bookmark has the place in the document, and the length and the digest of the text before it. So the text itself needs no sync
//! until it is whole and takes the answer's name.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rustix::fs::{Mode, OFlags};

use super::watchdog;
use crate::durable::{self, Hastened, folder_of};
use crate::format::write::{Document, Place};
use crate::run::checkpoint::Digest;
use crate::run::{Offer, Runner, Wire};

type Mark = (Place, u64, Digest);

/// Gives `path` the text of a document, or leaves it as it was. Returns false if it is better written directly.
pub(super) fn write(document: &Document, path: &Path, prefix: &str, runner: &Runner) -> io::Result<bool> {
    let bookmarks = runner
        .bookmarks("text", |subject| document.describe(subject.list(env!("CARGO_PKG_VERSION").as_bytes())));
    let Some((spool, checkpoint)) = bookmarks.companion("text").zip(runner.checkpoint.as_ref()) else {
        return Ok(false);
    };
    // Another file system needs a copy, which only a run that has been stopped before pays for.
    let device = |path: &Path| fs::metadata(folder_of(path)).map(|folder| folder.dev());
    if device(&spool)? != device(path)? && !checkpoint.has_resumed() {
        return Ok(false);
    }
    let (mut file, mut bookmark) = (open(&spool)?, bookmarks.at(|_| ()));
    durable::inherit_permissions(&file, path)?;
    let (start, mut hasher) = resume(&mut file, bookmark.load().map_err(io::Error::other)?)?;
    let mut out = Hastened::new(&file);
    let mut append = |texts: &[Vec<u8>], place: Place| {
        for text in texts {
            hasher.update(text);
            out.write_all(text)?;
        }
        let mark = |out: &mut Vec<u8>| (place, hasher.count(), Digest::from(hasher.finalize())).put(out);
        bookmark.offer(size_of::<Mark>(), Offer::State, mark).map(drop).map_err(io::Error::other)
    };
    document.write_from(start, &mut append, runner)?;
    watchdog::duties().lift_limits();
    durable::finish(file)?;
    match fs::rename(&spool, path) {
        Err(error) if error.kind() == ErrorKind::CrossesDevices => {
            durable::replace(path, folder_of(path), prefix, |copy| {
                io::copy(&mut File::open(&spool)?, copy).map(drop)
            })?;
            fs::remove_file(&spool)?;
        }
        outcome => outcome.and_then(|()| durable::sync_folder(folder_of(path)))?,
    }
    drop(bookmark);
    bookmarks.clear().map_err(io::Error::other)?;
    Ok(true)
}

/// It becomes the answer, so whatever has its name and is not this user's alone gives way to a new file.
fn open(spool: &Path) -> io::Result<File> {
    let is_ours = |found: &fs::Metadata| {
        found.is_file() && found.nlink() == 1 && found.uid() == rustix::process::geteuid().as_raw()
    };
    let open = |flags| {
        let flags = OFlags::RDWR | OFlags::NOFOLLOW | OFlags::CLOEXEC | flags;
        rustix::fs::open(spool, flags, Mode::from_raw_mode(0o666)).map(File::from)
    };
    if let Some(file) =
        open(OFlags::empty()).ok().filter(|file| file.metadata().is_ok_and(|found| is_ours(&found)))
    {
        return Ok(file);
    }
    let _ = fs::remove_file(spool);
    Ok(open(OFlags::CREATE | OFlags::EXCL)?)
}

/// Cuts the file down to the text that the mark vouches for, or to nothing. Returns the place after that, and its digest so far.
fn resume(file: &mut File, mark: Option<Mark>) -> io::Result<(Place, blake3::Hasher)> {
    let mut kept = ((0, 0), blake3::Hasher::new());
    if let Some((place, length, digest)) = mark {
        let mut hasher = blake3::Hasher::new();
        if hasher.update_reader(Hastened::new(file).take(length))?.finalize() == digest {
            kept = (place, hasher);
        }
    }
    file.set_len(kept.1.count())?;
    file.seek(SeekFrom::End(0))?;
    Ok(kept)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::write::Format;
    use crate::run::tests::{bookmarks_in, saving};
    use crate::{Ideal, Options};

    /// A folder in the place of the answer makes the first run fail at its very end.
    #[test]
    fn a_later_run_keeps_just_the_text_that_its_bookmark_vouches_for() {
        let ideals = ["x,y\n0\n(3*x+7*y)^40", "x,y\n0\n(3*x+8*y)^40"].map(|text| Ideal::parse(text).unwrap());
        let documents = ideals.each_ref().map(|ideal| Format::Msolve.input_file(ideal).unwrap());
        let changes: [fn(&Path); 5] = [
            |_| (),
            |spool| fs::write(spool, [fs::read(spool).unwrap(), b"more".to_vec()].concat()).unwrap(),
            |spool| fs::write(spool, fs::read_to_string(spool).unwrap().replace('7', "8")).unwrap(),
            |spool| fs::write(spool, "x,y").unwrap(),
            |spool| fs::remove_file(spool).and_then(|()| std::os::unix::fs::symlink("other", spool)).unwrap(),
        ];
        for (change, second) in changes.into_iter().flat_map(|change| [(change, 0), (change, 1)]) {
            let (folder, mut right) = (tempfile::tempdir().unwrap(), Vec::new());
            let (folder, answer) = (folder.path(), &folder.path().join("answer"));
            fs::create_dir_all(answer.join("inner")).unwrap();
            assert!(
                write(&documents[0], answer, "draft", &saving(folder, Options::default()).runner).is_err()
            );
            let mut paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
            change(&paths.find(|path| path.extension().is_some_and(|own| own == "text")).unwrap());
            fs::remove_dir_all(answer).unwrap();
            let runner = saving(folder, Options::default()).runner;
            assert!(write(&documents[second], answer, "draft", &runner).unwrap());
            documents[second].write(&mut right, &Runner::default()).unwrap();
            assert!(fs::read(answer).unwrap() == right && !folder.join("other").exists());
            assert_eq!([runner.checkpoint.unwrap().resumed()[1], bookmarks_in(folder)], [1 - second, second]);
        }
    }
}
