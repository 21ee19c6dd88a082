//! Files that count only if this program wrote them for this user and for one subject.
//!
//! A *link* is a keyed BLAKE3 digest under the user's secret. A file is named by its link, and holds `HEADER`, which ends in the
//! format version (4 bytes), its content, and the *seal*: the keyed digest of the header, the link and the content.

use std::fs::File;
use std::io::ErrorKind;
use std::os::unix::fs::FileExt;
use std::path::PathBuf;

use rayon::prelude::*;

use super::checkpoint::{Checkpoint, Digest, failure, name_of};
use super::{Runner, Wire, uncached};
use crate::poly::RawPoly;
use crate::{Error, Result};

pub(super) const HEADER: &[u8] = b"conelift steps\n\x01\0\0\0";

/// Threads share the digest of so many bytes.
const SHARED: usize = if cfg!(test) { 1 << 8 } else { 1 << 20 };

/// A digest in the making, of all that some work depends on.
pub(crate) struct Subject {
    hasher: blake3::Hasher,
    pending: Vec<u8>,
}

impl Subject {
    pub(crate) fn add(&mut self, value: &impl Wire) -> &mut Self {
        value.put(&mut self.pending);
        if self.pending.len() >= 1 << 16 {
            self.hasher.update(&self.pending);
            self.pending.clear();
        }
        self
    }

    pub(crate) fn digest(&self) -> Digest {
        self.hasher.clone().update(&self.pending).finalize().into()
    }

    pub(crate) fn list(&mut self, values: &[impl Wire]) -> &mut Self {
        self.add(&values.len());
        values.iter().fold(self, |subject, value| subject.add(value))
    }

    /// The same for polynomials, on all threads if they are long.
    pub(crate) fn forms(&mut self, forms: &[RawPoly]) -> &mut Self {
        if forms.iter().map(RawPoly::len).sum::<usize>() < SHARED / 32 {
            return self.list(forms);
        }
        self.add(&forms.len());
        self.hasher.update(&std::mem::take(&mut self.pending));
        let mut ready = Vec::<Vec<u8>>::new();
        for forms in forms.chunks(4 * rayon::current_num_threads()).chain([&[][..]]) {
            let digest = || ready.iter().for_each(|bytes| _ = self.hasher.update_rayon(bytes));
            ready = rayon::join(digest, || forms.par_iter().map(Wire::to_wire).collect()).1;
        }
        self
    }
}

/// The content of a file, or the rest of it, where it was read to.
#[derive(Default)]
pub(super) struct Content {
    bytes: Vec<u8>,
    start: usize,
}

impl Content {
    pub(super) fn rest(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    /// Takes a value off the front.
    pub(super) fn step<T: Wire>(&mut self) -> Result<T> {
        let mut rest = self.rest();
        let value = T::take(&mut rest)
            .ok_or_else(|| Error::Io("a step in the checkpoint has an unknown layout".into()))?;
        self.start = self.bytes.len() - rest.len();
        Ok(value)
    }
}

impl Wire for Content {
    fn put(&self, out: &mut Vec<u8>) {
        Wire::put_list(self.rest(), out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Some(Self { bytes: Wire::take(bytes)?, start: 0 })
    }
}

/// The place of one file.
#[derive(Clone, Copy)]
pub(super) struct Link<'a> {
    pub(super) checkpoint: &'a Checkpoint,
    secret: [u8; 32],
    pub(super) digest: Digest,
}

impl Runner {
    /// Only the first rank has links, and only with a secret.
    pub(super) fn link(&self, kind: &str, describe: impl FnOnce(&mut Subject)) -> Option<Link<'_>> {
        Some(self.link_with([0; 32])?.about(kind, describe))
    }

    pub(super) fn link_with(&self, digest: Digest) -> Option<Link<'_>> {
        let checkpoint = self.checkpoint.as_deref().filter(|_| self.rank() == 0)?;
        Some(Link { checkpoint, secret: checkpoint.secret?, digest })
    }
}

impl Link<'_> {
    fn about(self, kind: &str, describe: impl FnOnce(&mut Subject)) -> Self {
        let mut subject =
            Subject { hasher: blake3::Hasher::new_keyed(&self.secret), pending: b"subject".to_vec() };
        describe(subject.list(kind.as_bytes()));
        Self { digest: subject.digest(), ..self }
    }

    /// That of a part of the work that this one is about.
    pub(super) fn part(self, describe: impl FnOnce(&mut Subject)) -> Self {
        self.about("part", |subject| describe(subject.add(&self.digest)))
    }

    /// The link that follows a file with this content.
    pub(super) fn seal(self, content: &[u8]) -> Self {
        let mut hasher = blake3::Hasher::new_keyed(&self.secret);
        hasher.update(HEADER).update(&self.digest);
        let hasher =
            if content.len() < SHARED { hasher.update(content) } else { hasher.update_rayon(content) };
        Self { digest: hasher.finalize().into(), ..self }
    }

    pub(super) fn path(self, extension: &str) -> PathBuf {
        self.checkpoint.folder.join(name_of(&self.digest)).with_extension(extension)
    }

    /// The length of its file and what stands in the place of the seal, which is not checked.
    pub(super) fn peek(self, extension: &str) -> Option<(usize, Self)> {
        let (file, mut digest) = (File::open(self.path(extension)).ok()?, Digest::default());
        let length = file.metadata().ok()?.len();
        file.read_exact_at(&mut digest, length.checked_sub(size_of::<Digest>() as u64)?).ok()?;
        Some((length as usize, Self { digest, ..self }))
    }

    /// The content of its file with its seal, if that holds.
    pub(super) fn read(self, extension: &str) -> Result<Option<(Content, Self)>> {
        let path = self.path(extension);
        let (mut bytes, start) = match File::open(&path).and_then(|file| uncached::read(&file)) {
            Ok(file) => file,
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            Err(error) => return Err(failure("read", &path, &error)),
        };
        let parts = bytes[start..].strip_prefix(HEADER).and_then(<[u8]>::split_last_chunk);
        let holds = |(content, &seal): (&[u8], &Digest)| {
            Some(self.seal(content)).filter(|next| blake3::Hash::from(next.digest) == seal)
        };
        let Some(next) = parts.and_then(holds) else {
            self.checkpoint.warn(format!("{} is damaged; its steps are computed again", path.display()));
            return Ok(None);
        };
        bytes.truncate(bytes.len() - size_of::<Digest>());
        Ok(Some((Content { bytes, start: start + HEADER.len() }, next)))
    }

    /// Returns the seal.
    pub(super) fn write(self, extension: &str, content: Vec<u8>) -> Result<Self> {
        let next = self.seal(&content);
        self.checkpoint.save(self.path(extension), [HEADER.into(), content, next.digest.into()], 0)?;
        Ok(next)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::{Field, random};

    #[test]
    fn forms_give_the_digest_of_their_list() {
        let mut rng = fastrand::Rng::with_seed(203);
        for count in 0..70 {
            let forms = Vec::from_iter((0..count).map(|_| random::form(&mut rng, 4, 5, 20, Field::Rational)));
            let [mut a, mut b] =
                [(); 2].map(|()| Subject { hasher: blake3::Hasher::new(), pending: vec![1] });
            assert_eq!(a.forms(&forms).add(&2u8).digest(), b.list(&forms).add(&2u8).digest());
        }
    }
}
