//! Saved replays, one file a lane group.
//!
//! A file is named by its key and its first prime, and holds, little-endian: `MAGIC`, the format version (4 bytes), the
//! key (32), the eight primes (4 each), the mask of dropped lanes (4), the number of elements (4), for each element its
//! number of coefficients (4) and their eight residues each (4, signed, times 2^32), and the BLAKE3 digest of all that.
//! The key is a digest of the problem and of the monomials that the residues belong to.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::arith::{LANES, Lanes};
use crate::cluster::Parcel;
use crate::{Error, Result};

const MAGIC: &[u8] = b"conelift residues\n";
pub(crate) const VERSION: u32 = 1;

/// The prefix of a file that is still being written. One that a killed run leaves behind is never read.
pub(crate) const PARTIAL_PREFIX: &str = ".partial-";

static CREATING: Mutex<()> = Mutex::new(());

/// While this is held, this process begins no new file.
pub(crate) fn pause() -> MutexGuard<'static, ()> {
    CREATING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Frees the space of files that were never finished. One that cannot be removed does no harm.
pub(crate) fn remove_partial_files(folder: &Path) {
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(PARTIAL_PREFIX.as_bytes()) {
            let _ = std::fs::remove_file(entry.path());
        }
    }
}

/// A folder of saved replays.
pub(crate) struct Checkpoint {
    folder: PathBuf,
    warn: Box<dyn Fn(String) + Send + Sync>,
    resumed: AtomicUsize,
}

impl Checkpoint {
    /// Uses an existing folder. `warn` is told of each damaged file; its primes are computed again.
    pub(crate) fn new(folder: &Path, warn: impl Fn(String) + Send + Sync + 'static) -> Self {
        Self { folder: folder.into(), warn: Box::new(warn), resumed: AtomicUsize::new(0) }
    }

    /// The number of primes that were read instead of computed.
    pub(crate) fn resumed_primes(&self) -> usize {
        self.resumed.load(Ordering::Relaxed)
    }

    /// The saved replay if it has at least `lengths` coefficients for each element, or else `replay`, which is saved.
    pub(crate) fn load_or(
        &self,
        key: &[u8; 32],
        primes: [u32; LANES],
        lengths: &[usize],
        replay: impl FnOnce() -> Parcel,
    ) -> Result<Parcel> {
        let name: String = key[..12].iter().map(|byte| format!("{byte:02x}")).collect();
        let path = self.folder.join(format!("{name}-{}.residues", primes[0]));
        let header =
            [MAGIC, &VERSION.to_le_bytes(), key, primes.map(u32::to_le_bytes).as_flattened()].concat();
        let failure = |action: &str, error| {
            Error::Io(format!("cannot {action} the checkpoint file {}: {error}", path.display()))
        };
        match std::fs::read(&path) {
            Ok(bytes) => match decode(&bytes, &header).filter(|saved| saved.parts.len() == lengths.len()) {
                Some(saved)
                    if saved.parts.iter().zip(lengths).all(|(part, &length)| part.len() >= length) =>
                {
                    self.resumed.fetch_add(LANES, Ordering::Relaxed);
                    return Ok(saved);
                }
                Some(_) => {}
                None => (self.warn)(format!(
                    "{} is damaged or belongs elsewhere; its primes are computed again",
                    path.display()
                )),
            },
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(failure("read", error)),
        }
        let parcel = replay();
        self.save(&path, header, &parcel).map_err(|error| failure("write", error))?;
        Ok(parcel)
    }

    /// The file gets its name only when it is whole. If the machine itself fails before it reaches the disk, the digest
    /// shows that.
    fn save(&self, path: &Path, mut bytes: Vec<u8>, parcel: &Parcel) -> std::io::Result<()> {
        let mut file = {
            let _turn = pause();
            let create = |path: &Path| std::fs::File::create_new(path);
            tempfile::Builder::new().prefix(PARTIAL_PREFIX).make_in(&self.folder, create)?
        };
        let mut hasher = blake3::Hasher::new();
        bytes.extend([parcel.note[0], parcel.parts.len() as u32].map(u32::to_le_bytes).as_flattened());
        for part in &parcel.parts {
            bytes.extend((part.len() as u32).to_le_bytes());
            part.iter()
                .for_each(|lanes| bytes.extend_from_slice(lanes.0.map(i32::to_le_bytes).as_flattened()));
            if bytes.len() >= 1 << 18 {
                hasher.update(&bytes);
                file.as_file_mut().write_all(&bytes)?;
                bytes.clear();
            }
        }
        let digest = hasher.update(&bytes).finalize();
        bytes.extend(digest.as_bytes());
        file.as_file_mut().write_all(&bytes)?;
        file.persist(path).map(drop).map_err(|error| error.error)
    }
}

fn decode(bytes: &[u8], header: &[u8]) -> Option<Parcel> {
    let (content, digest) = bytes.split_last_chunk::<32>()?;
    let (mut words, _) =
        content.strip_prefix(header).filter(|_| blake3::hash(content) == *digest)?.as_chunks::<4>();
    let number = |words: &mut &[[u8; 4]]| words.split_off_first().map(|word| u32::from_le_bytes(*word));
    let mut parcel = Parcel { note: [number(&mut words)?, 0], parts: Vec::new() };
    for _ in 0..number(&mut words)? {
        let length = number(&mut words)? as usize;
        let (entries, _) = words.split_off(..length * LANES)?.as_chunks::<LANES>();
        parcel.parts.push(entries.iter().map(|entry| Lanes(entry.map(i32::from_le_bytes))).collect());
    }
    words.is_empty().then_some(parcel)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    #[test]
    fn only_an_intact_file_with_the_same_key_and_enough_elements_is_used() {
        let (folder, warnings) = (tempfile::tempdir().unwrap(), Arc::new(AtomicUsize::new(0)));
        let counter = Arc::clone(&warnings);
        let checkpoint = Checkpoint::new(folder.path(), move |_| _ = counter.fetch_add(1, Ordering::Relaxed));
        let parcel = |value| Parcel { parts: vec![vec![Lanes::splat(value); 2], Vec::new()], note: [5, 0] };
        let get = |key: [u8; 32], lengths: [usize; 2], value| {
            checkpoint.load_or(&key, [7; LANES], &lengths, || parcel(value)).unwrap()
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
            (warnings.load(Ordering::Relaxed), checkpoint.resumed_primes()),
            (2 * intact.len() + 1, LANES)
        );
    }
}
