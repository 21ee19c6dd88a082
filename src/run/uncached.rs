//! Writing past the page cache.
//!
//! A checkpoint may be larger than the memory of its run, and is seldom read. Pages for it cost more than its bytes do, and count against
//! the memory limit of a job.

use std::fs::File;
use std::io::{self, ErrorKind, Write};

/// What disks ask of the address, the length and the offset of such a write.
const ALIGNMENT: usize = 1 << 12;

/// The bytes of one write. A shorter file is not worth the trouble.
const BLOCK: usize = if cfg!(test) { 2 * ALIGNMENT } else { 1 << 20 };

/// Writes some parts to a new file. What the file system does not take directly goes the usual way.
pub(super) fn write(file: &mut File, parts: &mut [&[u8]]) -> io::Result<()> {
    let mut left = parts.iter().map(|part| part.len()).sum::<usize>();
    if left >= BLOCK / 4 && set_direct(file, true).is_ok() {
        let mut buffer = vec![0; BLOCK + ALIGNMENT];
        let start = buffer.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        let mut unwritten = 0..0;
        while unwritten.is_empty() && left >= ALIGNMENT {
            let length = BLOCK.min(left - left % ALIGNMENT);
            let mut room = &mut buffer[start..][..length];
            for part in &mut *parts {
                *part = &part[room.write(part)?..];
            }
            let written = match file.write(&buffer[start..][..length]) {
                Err(error) if matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Interrupted) => 0,
                outcome => outcome?,
            };
            (unwritten, left) = (start + written..start + length, left - length);
        }
        set_direct(file, false)?;
        file.write_all(&buffer[unwritten])?;
    }
    parts.iter().try_for_each(|part| file.write_all(part))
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
            write(&mut File::create(&path).unwrap(), &mut parts.each_ref().map(Vec::as_slice)).unwrap();
            assert!(std::fs::read(&path).unwrap() == parts.concat());
        }
    }
}
