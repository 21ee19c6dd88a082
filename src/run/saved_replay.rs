//! The saved replays of a checkpoint: one file a lane group.
//!
//! A file is named by its key and its first prime, and holds, little-endian: `MAGIC`, its version (4 bytes), the key (32), the eight
//! primes (4 each), the mask of dropped lanes (4), the number of elements (4), for each element its number of coefficients (4) and
//! their eight residues each (4, signed, times 2^32), and a BLAKE3 digest. In version 1 that is the digest of all before it. In
//! version 2 it is the same with each [`Stretch`] replaced by its own digest, so that no byte is digested twice.
//!
//! The key is a digest of the problem and of the monomials that the residues belong to.

use std::fs::File;
use std::io::ErrorKind;
use std::os::unix::fs::FileExt;
use std::path::PathBuf;

use super::checkpoint::{Checkpoint, Digest, failure, name_of};
use super::{Wire, uncached, wire_fields};
use crate::Result;
use crate::arith::{LANES, Lanes};

const MAGIC: &[u8] = b"conelift residues\n";

const VERSION: u32 = 2;

/// Where the first element is.
const START: usize = MAGIC.len() + 4 + size_of::<Digest>() + 4 * LANES + 8;

/// The least bytes of a stretch, unless it is the last. It is part of the format.
const STRETCH: usize = if cfg!(test) { 1 << 8 } else { 1 << 16 };

/// Some elements of a file, which can be read and checked without the others. It begins where the one before it ends.
#[derive(Clone)]
pub(crate) struct Stretch {
    /// The elements up to its end, and its bytes.
    end: u32,
    length: usize,
    digest: Digest,
}

wire_fields!(Stretch: end, length, digest);

impl Stretch {
    fn new(end: usize, bytes: &[u8]) -> Self {
        Self { end: end as u32, length: bytes.len(), digest: blake3::hash(bytes).into() }
    }
}

/// What is known of a file that has been read or written.
pub(crate) struct Receipt {
    pub(crate) digest: Digest,
    /// These are kept only where steps are kept.
    pub(crate) stretches: Vec<Stretch>,
}

wire_fields!(Receipt: digest, stretches);

/// What a file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Parcel<Part = Vec<Lanes>> {
    /// The coefficients of each element.
    pub(crate) parts: Vec<Part>,
    /// The mask of the dropped lanes.
    pub(crate) dropped: u32,
}

/// The place of one lane group in a checkpoint.
pub(crate) struct SavedReplay<'a> {
    checkpoint: &'a Checkpoint,
    path: PathBuf,
    key: Digest,
    primes: [u32; LANES],
}

impl Checkpoint {
    pub(crate) fn entry(&self, key: &[u8; 32], primes: [u32; LANES]) -> SavedReplay<'_> {
        let name = name_of(key);
        SavedReplay {
            checkpoint: self,
            path: self.folder.join(format!("{name}-{}.residues", primes[0])),
            key: *key,
            primes,
        }
    }
}

impl SavedReplay<'_> {
    /// The saved replay, if it has `lengths` coefficients for each element where that is not zero.
    pub(crate) fn load(&self, lengths: &[usize]) -> Result<Option<(Parcel, Receipt)>> {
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
        let Some((saved, receipt)) = self.decode(&bytes).filter(|both| is_sound(&both.0)) else {
            self.reject("is damaged or belongs elsewhere");
            return Ok(None);
        };
        let is_whole =
            saved.parts.iter().zip(lengths).all(|(part, &length)| length == 0 || part.len() == length);
        Ok(is_whole.then_some((saved, receipt)))
    }

    fn header(&self, version: u32) -> Vec<u8> {
        [MAGIC, &version.to_le_bytes(), &self.key, self.primes.map(u32::to_le_bytes).as_flattened()].concat()
    }

    fn decode(&self, bytes: &[u8]) -> Option<(Parcel, Receipt)> {
        let (content, &digest) = bytes.split_last_chunk::<32>()?;
        let after_header = |version: u32| Some((version, content.strip_prefix(&self.header(version)[..])?));
        let (version, mut rest) = (1..=VERSION).find_map(after_header)?;
        let (dropped, count) = <(u32, u32)>::take(&mut rest)?;
        let part = |_| Lanes::take_all(u32::take(&mut rest)? as usize, &mut rest);
        let parcel = Parcel { parts: (0..count).map(part).collect::<Option<_>>()?, dropped };
        let (mut stretches, mut body) = (Vec::new(), &content[START..]);
        for (end, length) in cuts(&parcel.parts) {
            stretches.push(Stretch::new(end, body.split_off(..length)?));
        }
        let mut receipt = self.receipt(&content[..START], stretches);
        if version == 1 {
            receipt.digest = blake3::hash(content).into();
        }
        (rest.is_empty() && receipt.digest == digest).then_some((parcel, receipt))
    }

    fn receipt(&self, start: &[u8], stretches: Vec<Stretch>) -> Receipt {
        let mut hasher = blake3::Hasher::new();
        stretches.iter().fold(hasher.update(start), |hasher, stretch| hasher.update(&stretch.digest));
        let stretches = if self.checkpoint.keeps_steps { stretches } else { Vec::new() };
        Receipt { digest: hasher.finalize().into(), stretches }
    }

    pub(crate) fn exists(&self) -> bool {
        self.path.exists()
    }

    /// The coefficients of some elements, which rise, if the file still has the stretches that hold them.
    pub(crate) fn parts(&self, stretches: &[Stretch], mut elements: &[usize]) -> Option<Vec<Vec<Lanes>>> {
        let (file, mut parts, mut bytes) = (File::open(&self.path).ok()?, Vec::new(), Vec::new());
        let (mut first, mut offset) = (0, START);
        for &Stretch { end, length, digest } in stretches {
            let wanted = elements.split_off(..elements.partition_point(|&element| element < end as usize))?;
            if !wanted.is_empty() {
                bytes.resize(length, 0);
                file.read_exact_at(&mut bytes, offset as u64).ok()?;
                let rest = &mut Some(&bytes[..]).filter(|bytes| blake3::hash(bytes) == digest)?;
                for element in first..end as usize {
                    let count = u32::take(rest)? as usize;
                    let mut own = rest.split_off(..count * size_of::<Lanes>())?;
                    if wanted.binary_search(&element).is_ok() {
                        parts.push(Lanes::take_all(count, &mut own)?);
                    }
                }
            }
            (first, offset) = (end as usize, offset + length);
        }
        elements.is_empty().then_some(parts)
    }

    /// Counts its primes as resumed.
    pub(crate) fn accept(&self) {
        self.checkpoint.count_primes(LANES);
    }

    /// Says why the file is not used.
    pub(crate) fn reject(&self, reason: &str) {
        self.checkpoint.warn(format!("{} {reason}; its primes are computed again", self.path.display()));
    }

    pub(crate) fn save(&self, parcel: &Parcel<impl AsRef<[Lanes]>>) -> Result<Receipt> {
        let mut bytes = uncached::padding(START + cuts(&parcel.parts).map(|cut| cut.1).sum::<usize>());
        let (padding, mut stretches, mut first) = (bytes.len(), Vec::new(), 0);
        bytes.extend(self.header(VERSION));
        (parcel.dropped, parcel.parts.len() as u32).put(&mut bytes);
        for (end, length) in cuts(&parcel.parts) {
            for part in parcel.parts[std::mem::replace(&mut first, end)..end].iter().map(AsRef::as_ref) {
                (part.len() as u32).put(&mut bytes);
                Lanes::put_all(part, &mut bytes);
            }
            stretches.push(Stretch::new(end, &bytes[bytes.len() - length..]));
        }
        let receipt = self.receipt(&bytes[padding..][..START], stretches);
        self.checkpoint.save(self.path.clone(), [bytes, receipt.digest.into()], padding).map(|()| receipt)
    }
}

/// The elements up to the end of each stretch, and its bytes.
fn cuts(parts: &[impl AsRef<[Lanes]>]) -> impl Iterator<Item = (usize, usize)> {
    let mut length = 0;
    (1..).zip(parts).filter_map(move |(end, part)| {
        length += 4 + size_of_val(part.as_ref());
        (length >= STRETCH || end == parts.len()).then(|| (end, std::mem::take(&mut length)))
    })
}

#[cfg(test)]
pub(crate) mod tests {
    use std::path::Path;
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering};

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
            let mut parcel = entry.decode(&bytes).unwrap().0;
            lie(*key, primes, &mut parcel);
            entry.save(&parcel).unwrap();
        }
    }

    #[test]
    fn some_elements_are_read_alone_unless_their_stretch_has_changed() {
        let (folder, mut rng) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(177));
        let checkpoint = Checkpoint::new(folder.path(), drop).sealed([7; 32], Default::default());
        let (entry, mut refused) = (checkpoint.entry(&[0; 32], [17; LANES]), 0);
        for _ in 0..100 {
            let part = |_| Vec::from_iter((0..rng.usize(..7)).map(|_| Lanes::splat(rng.i32(-8..8))));
            let parcel = Parcel { parts: (0..30).map(part).collect(), dropped: 0 };
            let written = entry.save(&parcel).unwrap();
            assert_eq!(entry.load(&[0; 30]).unwrap().unwrap().1.to_wire(), written.to_wire());
            let elements = Vec::from_iter((0..30).filter(|_| rng.u8(..8) == 0));
            let right = Some(Vec::from_iter(elements.iter().map(|&element| parcel.parts[element].clone())));
            assert_eq!(entry.parts(&written.stretches, &elements), right);
            let mut bytes = std::fs::read(&entry.path).unwrap();
            *rng.choice(&mut bytes).unwrap() ^= 1;
            std::fs::write(&entry.path, bytes).unwrap();
            let parts = entry.parts(&written.stretches, &elements);
            assert!(parts.is_none() || parts == right);
            refused += usize::from(parts.is_none());
        }
        assert!((10..90).contains(&refused), "{refused}");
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
