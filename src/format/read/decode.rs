//! From the bytes of a file to text with `\n` line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::limits::MAX_FILE_BYTES;
use crate::{Error, Result};

/// Decodes `bytes`. A byte that is invalid in a marked encoding becomes U+FFFD, which no token contains,
/// so it is reported with its line unless it stands in a comment.
pub(crate) fn decode<'a>(bytes: &'a [u8], name: &str, notes: &mut Vec<String>) -> Result<Cow<'a, str>> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Error::Limit(format!("{name}: the file is past the limit of 1 GiB")));
    }
    let text = if let Some((encoding, mark)) = Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes)) {
        encoding.decode_without_bom_handling(&bytes[mark..]).0
    } else if let Some(text) = UTF_8.decode_without_bom_handling_and_without_replacement(bytes) {
        text
    } else {
        notes.push("the file is not UTF-8; read it as Windows-1252".into());
        WINDOWS_1252.decode_without_bom_handling(bytes).0
    };
    if text.contains('\0') {
        return Err(Error::Input(format!(
            "{name}: the file is binary, compressed or in an unknown encoding; save it as UTF-8 text"
        )));
    }
    if !text.contains('\r') {
        return Ok(text);
    }
    // For Singular, a backslash before a carriage return continues no line.
    Ok(text.replace("\\\r", "\\ \r").replace("\r\n", "\n").replace('\r', "\n").into())
}

/// Singular drops a backslash at the end of a line with that line end, even in a name or a comment. The line ends
/// are put back after the joined line, so that later lines keep their numbers.
pub(super) fn join_continued_lines<'a>(text: Cow<'a, str>, notes: &mut Vec<String>) -> Cow<'a, str> {
    let Some(first) = text.find("\\\n") else { return text };
    let line = text[..first].matches('\n').count() + 1;
    notes.push(format!(
        "line {line}: as in Singular, a backslash at the end of a line joins the next line to it"
    ));
    let (mut joined, mut owed) = (String::with_capacity(text.len()), 0);
    for line in text.split_inclusive('\n') {
        if let Some(start) = line.strip_suffix("\\\n") {
            joined.push_str(start);
            owed += 1;
        } else {
            joined.push_str(line);
            joined.extend(std::iter::repeat_n('\n', std::mem::take(&mut owed)));
        }
    }
    joined.into()
}

/// Input is mostly ASCII, so in UTF-16 most code units have a zero byte, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    let head = &bytes[..bytes.len().min(4096)];
    let mostly_zero = |side: usize| {
        4 * head.chunks_exact(2).filter(|unit| unit[side] == 0 && unit[1 - side] != 0).count() > head.len()
    };
    [(UTF_16LE, 1), (UTF_16BE, 0)].into_iter().find(|&(_, side)| mostly_zero(side)).map(|found| (found.0, 0))
}
