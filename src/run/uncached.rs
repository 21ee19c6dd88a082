//! Files that stay out of the page cache.
//!
//! A checkpoint may be larger than the memory of its run, and is seldom read. Pages for it cost more than its bytes do, and count against
//! the memory limit of a job.

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::FileExt;

use rayon::prelude::*;

/// What disks ask of the address, the length and the offset of such a read or write.
const ALIGNMENT: usize = 1 << 12;

/// The bytes that are copied to such an address at a time. A file that is much shorter is not worth the trouble.
const BLOCK: usize = if cfg!(test) { 2 * ALIGNMENT } else { 1 << 20 };

/// The bytes that one thread reads at a time.
const SHARE: usize = if cfg!(test) { BLOCK } else { 8 * BLOCK };

/// Some padding, with room for so many bytes after it. Those need no copy if they begin a file.
pub(super) fn padding(room: usize) -> Vec<u8> {
    let mut bytes = Vec::<u8>::with_capacity(room + ALIGNMENT);
    bytes.resize(misalignment(&bytes), 0);
    bytes
}

/// The bytes before the first that a disk can take.
fn misalignment(bytes: &[u8]) -> usize {
    bytes.as_ptr().addr().wrapping_neg() % ALIGNMENT
}

/// Writes some parts to a new file. What the file system does not take directly goes the usual way.
pub(super) fn write(file: &mut File, parts: &mut [&[u8]]) -> io::Result<()> {
    let left = |parts: &[&[u8]]| parts.iter().map(|part| part.len()).sum::<usize>();
    if left(parts) >= BLOCK / 4 && set_direct(file, true).is_ok() {
        if misalignment(parts[0]) == 0 {
            parts[0] = &parts[0][write_directly(file, parts[0])?..];
        }
        let mut buffer = padding(BLOCK.min(left(parts)));
        let (start, mut written) = (buffer.len(), 0);
        while start + written == buffer.len() && left(parts) >= ALIGNMENT {
            buffer.truncate(start);
            for part in &mut *parts {
                let (own, rest) = part.split_at(part.len().min(start + BLOCK - buffer.len()));
                buffer.extend_from_slice(own);
                *part = rest;
            }
            written = write_directly(file, &buffer[start..])?;
        }
        set_direct(file, false)?;
        file.write_all(&buffer[start + written..])?;
    }
    parts.iter().try_for_each(|part| file.write_all(part))
}

/// Returns how many of the bytes the file has taken.
fn write_directly(file: &mut File, bytes: &[u8]) -> io::Result<usize> {
    match file.write(&bytes[..bytes.len() - bytes.len() % ALIGNMENT]) {
        Err(error) if matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Interrupted) => Ok(0),
        outcome => outcome,
    }
}

/// The bytes of a file, after so many of padding. Threads share a long one.
pub(super) fn read(file: &File) -> io::Result<(Vec<u8>, usize)> {
    let length = file.metadata()?.len() as usize;
    let mut bytes = vec![0; length + ALIGNMENT];
    let start = misalignment(&bytes);
    bytes.truncate(start + length);
    let fill = |part: &mut [u8], offset: usize| {
        let read = |(at, part): (usize, &mut [u8])| file.read_exact_at(part, (offset + at * SHARE) as u64);
        part.par_chunks_mut(SHARE).enumerate().try_for_each(read)
    };
    let mut done = 0;
    if length >= BLOCK / 4 && set_direct(file, true).is_ok() {
        let whole = length - length % ALIGNMENT;
        done = fill(&mut bytes[start..][..whole], 0).map_or(0, |()| whole);
        set_direct(file, false)?;
    }
    fill(&mut bytes[start + done..], done).map(|()| (bytes, start))
}

#[cfg(target_os = "linux")]
fn set_direct(file: &File, is_direct: bool) -> io::Result<()> {
    use rustix::fs::{OFlags, fcntl_setfl};
    Ok(fcntl_setfl(file, if is_direct { OFlags::DIRECT } else { OFlags::empty() })?)
}

#[cfg(not(target_os = "linux"))]
fn set_direct(_: &File, _: bool) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_has_its_parts_whatever_their_lengths() {
        let (folder, mut rng) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(192));
        let path = folder.path().join("file");
        for _ in 0..200 {
            let parts = [(); 3].map(|()| {
                let length = ALIGNMENT * rng.usize(..4) + [0, 1, ALIGNMENT - 1, 777][rng.usize(..4)];
                Vec::from_iter((0..length).map(|_| rng.u8(..)))
            });
            let mut padded = padding(parts[0].len());
            let start = padded.len();
            padded.extend(&parts[0]);
            for first in [&parts[0], &padded[start..]] {
                write(&mut File::create(&path).unwrap(), &mut [first, &parts[1], &parts[2]]).unwrap();
                assert!(std::fs::read(&path).unwrap() == parts.concat());
                let (bytes, start) = read(&File::open(&path).unwrap()).unwrap();
                assert!(bytes[start..] == parts.concat());
            }
        }
    }
}
