//! The proved strips of a certificate, as steps of its journal.

use super::exact_tails::{ExactTails, Strip};
use crate::Result;
use crate::run::{Journal, Wire};

/// A level is saved in steps of about this many bytes, whose buffers are used again.
const STEP_BYTES: usize = if cfg!(test) { 1 << 11 } else { 1 << 23 };

/// What a step says of its level. Checkpoints hold its number, and then the strips unless it is refuted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Refuted = 0,
    Proved = 1,
    Continued = 2,
}

/// That, and the next strips of the level.
struct Step(Verdict, Vec<Strip>);

fn put_step(verdict: Verdict, strips: &[Strip], out: &mut Vec<u8>) {
    (verdict as u8).put(out);
    if verdict != Verdict::Refuted {
        Wire::put_list(strips, out);
    }
}

impl Wire for Step {
    fn put(&self, out: &mut Vec<u8>) {
        put_step(self.0, &self.1, out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let verdict =
            *[Verdict::Refuted, Verdict::Proved, Verdict::Continued].get(usize::from(u8::take(bytes)?))?;
        Some(Self(verdict, if verdict == Verdict::Refuted { Vec::new() } else { Wire::take(bytes)? }))
    }
}

/// Gives `tails` the levels that are proved. Returns the first strips of the next, or `None` if that is refuted.
pub(super) fn recall(journal: &mut Journal, tails: &mut ExactTails) -> Result<Option<Vec<Strip>>> {
    let (mut begun, mut is_refuted) = (Vec::new(), false);
    journal.recall_each(|Step(verdict, strips)| {
        begun.extend(strips);
        match verdict {
            Verdict::Refuted => is_refuted = true,
            Verdict::Proved => tails.push(std::mem::take(&mut begun)),
            Verdict::Continued => {}
        }
    })?;
    Ok((!is_refuted).then_some(begun))
}

/// Adds the last strips of a level, or that it is refuted.
pub(super) fn record(journal: &mut Journal, strips: Option<&[Strip]>) -> Result<()> {
    let Some(mut rest) = strips else { return journal.record(|out| put_step(Verdict::Refuted, &[], out)) };
    loop {
        let mut bytes = 0;
        let last = rest.iter().position(|strip| {
            bytes += strip.bytes();
            bytes >= STEP_BYTES
        });
        let own;
        (own, rest) = rest.split_at(last.map_or(rest.len(), |last| last + 1));
        if rest.is_empty() {
            return journal.record(|out| put_step(Verdict::Proved, own, out));
        }
        journal.record(|out| put_step(Verdict::Continued, own, out))?;
    }
}
