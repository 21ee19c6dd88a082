//! The folder of a checkpoint, and its saved replays: one file a lane group.
//!
//! A file is named by its key and its first prime, and holds, little-endian: `MAGIC`, the format version (4 bytes), the
//! key (32), the eight primes (4 each), the mask of dropped lanes (4), the number of elements (4), for each element its
//! number of coefficients (4) and their eight residues each (4, signed, times 2^32), and the BLAKE3 digest of all that.
//! The key is a digest of the problem and of the monomials that the residues belong to.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::Wire;
use super::scribe::Scribe;
use crate::arith::{LANES, Lanes};
use crate::{Error, Result, durable};

const MAGIC: &[u8] = b"conelift residues\n";
pub(crate) const VERSION: u32 = 1;

/// The extension of a bookmark's file.
pub(super) const BOOKMARK: &str = "mark";

/// The prefix of a file that is still being written. One that a killed run leaves behind is never read.
pub(crate) const PARTIAL_PREFIX: &str = ".partial-";

/// Frees the space of files that were never finished. One that cannot be removed does no harm.
pub(crate) fn remove_partial_files(folder: &Path) {
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(PARTIAL_PREFIX.as_bytes()) {
            let _ = std::fs::remove_file(entry.path());
        }
    }
}

/// A folder of saved work. Anyone may have written it, so a replay is a hint unless a sealed journal names its digest.
pub(crate) struct Checkpoint {
    pub(super) folder: PathBuf,
    /// Without it this process keeps no journal.
    pub(super) secret: Option<[u8; 32]>,
    /// Whether the first rank has one. It is the same on all.
    pub(crate) keeps_steps: bool,
    /// The work that a file of a journal waits for.
    pub(super) least_work: Duration,
    /// Whether an earlier run has left any.
    pub(super) has_bookmarks: bool,
    pub(super) opened: Instant,
    scribe: Option<Scribe>,
    warn: Box<dyn Fn(String) + Send + Sync>,
    primes: AtomicUsize,
    steps: AtomicUsize,
}

pub(crate) type Digest = [u8; 32];

pub(super) fn name_of(key: &Digest) -> String {
    key[..12].iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(super) fn failure(action: &str, path: &Path, error: &std::io::Error) -> Error {
    Error::Io(format!("cannot {action} the checkpoint file {}: {error}", path.display()))
}

/// What a file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Parcel {
    /// The coefficients of each element.
    pub(crate) parts: Vec<Vec<Lanes>>,
    /// The mask of the dropped lanes.
    pub(crate) dropped: u32,
}

/// The place of one lane group in a checkpoint.
pub(crate) struct SavedReplay<'a> {
    checkpoint: &'a Checkpoint,
    path: PathBuf,
    header: Vec<u8>,
    primes: [u32; LANES],
}

impl Checkpoint {
    /// Uses an existing folder. `warn` is told of each damaged file; its primes are computed again.
    pub(crate) fn new(folder: &Path, warn: impl Fn(String) + Send + Sync + 'static) -> Self {
        let (secret, keeps_steps, least_work, has_bookmarks, scribe, primes, steps) = Default::default();
        let (folder, warn, opened) = (folder.into(), Box::new(warn), Instant::now());
        Self { folder, secret, keeps_steps, least_work, has_bookmarks, opened, scribe, warn, primes, steps }
    }

    /// The same with journals.
    pub(crate) fn sealed(self, secret: [u8; 32], least_work: Duration) -> Self {
        let mut entries = std::fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let has_bookmarks = entries.any(|entry| entry.path().extension().is_some_and(|own| own == BOOKMARK));
        Self { secret: Some(secret), keeps_steps: true, least_work, has_bookmarks, ..self }
    }

    /// The same, where another thread syncs and names the files. It has to be [settled](Self::settle).
    pub(crate) fn in_background(self) -> Self {
        Self { scribe: Scribe::start(), ..self }
    }

    /// Waits until all files are on the disk.
    pub(crate) fn settle(&self) -> Result<()> {
        self.scribe.as_ref().map_or(Ok(()), Scribe::finish)
    }

    fn in_turn(&self, errand: impl FnOnce() -> Result<()> + Send + 'static) -> Result<()> {
        match &self.scribe {
            Some(scribe) => scribe.report().map(|()| scribe.give(errand)),
            None => errand(),
        }
    }

    /// Gives a file the content that `fill` writes, or leaves it as it was.
    fn save(&self, path: PathBuf, fill: impl FnOnce(&mut File) -> std::io::Result<()>) -> Result<()> {
        let finish = durable::prepare(&path, &self.folder, PARTIAL_PREFIX, fill)
            .map_err(|error| failure("write", &path, &error))?;
        self.in_turn(move || finish().map_err(|error| failure("write", &path, &error)))
    }

    /// The same, where the writing too may be left to the other thread.
    pub(super) fn save_later(
        &self,
        path: PathBuf,
        fill: impl FnOnce(&mut File) -> std::io::Result<()> + Send + 'static,
    ) -> Result<()> {
        let folder = self.folder.clone();
        self.in_turn(move || {
            durable::replace(&path, &folder, PARTIAL_PREFIX, fill)
                .map_err(|error| failure("write", &path, &error))
        })
    }

    /// A file that cannot be removed does no harm.
    pub(super) fn remove(&self, path: PathBuf) -> Result<()> {
        self.in_turn(|| std::fs::remove_file(path).or(Ok(())))
    }

    /// The numbers of primes whose saved residues were taken, and of steps.
    pub(crate) fn resumed(&self) -> [usize; 2] {
        [&self.primes, &self.steps].map(|count| count.load(Ordering::Relaxed))
    }

    pub(super) fn count_step(&self) {
        self.steps.fetch_add(1, Ordering::Relaxed);
    }

    pub(super) fn warn(&self, warning: String) {
        (self.warn)(warning);
    }

    pub(crate) fn entry(&self, key: &[u8; 32], primes: [u32; LANES]) -> SavedReplay<'_> {
        let name = name_of(key);
        SavedReplay {
            checkpoint: self,
            path: self.folder.join(format!("{name}-{}.residues", primes[0])),
            header: [MAGIC, &VERSION.to_le_bytes(), key, primes.map(u32::to_le_bytes).as_flattened()]
                .concat(),
            primes,
        }
    }
}

impl SavedReplay<'_> {
    /// The saved replay with the digest of its file, if it has `lengths` coefficients for each element where that is not zero.
    pub(crate) fn load(&self, lengths: &[usize]) -> Result<Option<(Parcel, Digest)>> {
        let bytes = match std::fs::read(&self.path) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            Err(error) => return Err(failure("read", &self.path, &error)),
        };
        let is_sound = |saved: &Parcel| {
            saved.parts.len() == lengths.len()
                && saved.dropped <= u8::MAX.into()
                && saved.parts.iter().flatten().all(|lanes| lanes.is_reduced(self.primes))
        };
        let Some(saved) = decode(&bytes, &self.header).filter(is_sound) else {
            self.reject("is damaged or belongs elsewhere");
            return Ok(None);
        };
        let is_whole =
            saved.parts.iter().zip(lengths).all(|(part, &length)| length == 0 || part.len() == length);
        Ok(bytes.last_chunk().filter(|_| is_whole).map(|&digest| (saved, digest)))
    }

    /// Counts its primes as resumed.
    pub(crate) fn accept(&self) {
        self.checkpoint.primes.fetch_add(LANES, Ordering::Relaxed);
    }

    /// Says why the file is not used.
    pub(crate) fn reject(&self, reason: &str) {
        self.checkpoint.warn(format!("{} {reason}; its primes are computed again", self.path.display()));
    }

    /// Returns the digest of the file.
    pub(crate) fn save(&self, parcel: &Parcel) -> Result<Digest> {
        let mut digest = Digest::default();
        let fill = |file: &mut File| self.write(file, parcel).map(|own| digest = own);
        self.checkpoint.save(self.path.clone(), fill)?;
        Ok(digest)
    }

    fn write(&self, file: &mut File, parcel: &Parcel) -> std::io::Result<Digest> {
        let mut bytes = self.header.clone();
        let mut hasher = blake3::Hasher::new();
        bytes.extend([parcel.dropped, parcel.parts.len() as u32].map(u32::to_le_bytes).as_flattened());
        for part in &parcel.parts {
            (part.len() as u32).put(&mut bytes);
            Lanes::put_all(part, &mut bytes);
            if bytes.len() >= 1 << 18 {
                hasher.update(&bytes);
                file.write_all(&bytes)?;
                bytes.clear();
            }
        }
        let digest = hasher.update(&bytes).finalize();
        bytes.extend(digest.as_bytes());
        file.write_all(&bytes).map(|()| digest.into())
    }
}

fn decode(bytes: &[u8], header: &[u8]) -> Option<Parcel> {
    let (content, digest) = bytes.split_last_chunk::<32>()?;
    let rest = &mut content.strip_prefix(header).filter(|_| blake3::hash(content) == *digest)?;
    let (dropped, count) = <(u32, u32)>::take(rest)?;
    let parts =
        (0..count).map(|_| Lanes::take_all(u32::take(rest)? as usize, rest)).collect::<Option<_>>()?;
    rest.is_empty().then_some(Parcel { parts, dropped })
}

#[cfg(test)]
pub(crate) mod tests {
    use std::sync::Arc;

    use super::*;

    /// Rewrites every file of a folder, with a digest that fits. `lie` gets the key and the primes.
    pub(crate) fn forge(folder: &Path, mut lie: impl FnMut([u8; 32], [u32; LANES], &mut Parcel)) {
        let checkpoint = Checkpoint::new(folder, drop);
        let mut paths = Vec::from_iter(std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
        paths.retain(|path| path.extension().is_some_and(|kind| kind == "residues"));
        paths.sort();
        for path in paths {
            let bytes = std::fs::read(path).unwrap();
            let (key, rest) = bytes[MAGIC.len() + 4..].split_first_chunk().unwrap();
            let primes = std::array::from_fn(|lane| u32::from_le_bytes(rest.as_chunks().0[lane]));
            let entry = checkpoint.entry(key, primes);
            let mut parcel = decode(&bytes, &entry.header).unwrap();
            lie(*key, primes, &mut parcel);
            entry.save(&parcel).unwrap();
        }
    }

    #[test]
    fn only_an_intact_file_with_the_same_key_and_enough_elements_is_used() {
        let (folder, warnings) = (tempfile::tempdir().unwrap(), Arc::new(AtomicUsize::new(0)));
        let counter = Arc::clone(&warnings);
        let checkpoint = Checkpoint::new(folder.path(), move |_| _ = counter.fetch_add(1, Ordering::Relaxed));
        let parcel = |value| Parcel { parts: vec![vec![Lanes::splat(value); 2], Vec::new()], dropped: 5 };
        let get = |key: [u8; 32], lengths: [usize; 2], value| {
            let entry = checkpoint.entry(&key, [17; LANES]);
            entry.load(&lengths).unwrap().map(|saved| saved.0).inspect(|_| entry.accept()).unwrap_or_else(
                || {
                    entry.save(&parcel(value)).unwrap();
                    parcel(value)
                },
            )
        };
        assert_eq!(get([0; 32], [2, 0], 1), parcel(1));
        assert_eq!(get([0; 32], [2, 0], 2), parcel(1));
        assert_eq!(get([0; 32], [2, 1], -3), parcel(-3));
        let path = std::fs::read_dir(folder.path()).unwrap().next().unwrap().unwrap().path();
        let intact = std::fs::read(&path).unwrap();
        for at in 0..intact.len() {
            let mut flipped = intact.clone();
            flipped[at] ^= 1;
            for damaged in [&flipped[..], &intact[..at]] {
                std::fs::write(&path, damaged).unwrap();
                assert_eq!(get([0; 32], [2, 0], 4), parcel(4));
            }
        }
        assert_eq!(get(std::array::from_fn(|at| u8::from(at == 31)), [2, 0], 6), parcel(6));
        assert_eq!(
            (warnings.load(Ordering::Relaxed), checkpoint.resumed()[0]),
            (2 * intact.len() + 1, LANES)
        );
    }
}
