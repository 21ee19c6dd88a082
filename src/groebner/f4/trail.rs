//! The bookmark of a replay. Each part holds the elements and the remainders that have come since the part before.

use std::cell::OnceCell;
use std::ops::Range;

use crate::Result;
use crate::arith::{LaneMask, Lanes};
use crate::run::checkpoint::Digest;
use crate::run::{Bookmark, Offer, Trailing, Wire};

/// Which elements are done, the dropped lanes and the new tails. Then the digest of a step, its new remainders, and the length of those
/// before them.
type Part = ((Vec<bool>, u8, Vec<Vec<Lanes>>), Trailing<(Digest, Vec<Lanes>, Trailing<usize>)>);

/// How far a replay has come.
pub(super) struct Headway {
    /// For each element.
    pub(super) is_done: Vec<bool>,
    pub(super) dropped: LaneMask,
}

pub(super) struct Trail<'a, 'b> {
    bookmark: Bookmark<'a>,
    pub(super) headway: &'b mut Headway,
    /// For each element, whether a part has it.
    is_saved: Vec<bool>,
    /// The bytes of the finished ones that no part has.
    unsaved: usize,
    /// The digest of the step that an earlier run had begun, and its remainders. Unlike the elements, those depend on the trace.
    begun: Option<(Digest, Vec<Lanes>)>,
    /// The digest of the step under way, and the length of its remainders in the parts.
    step: (OnceCell<Digest>, usize),
}

impl<'a, 'b> Trail<'a, 'b> {
    /// Adds the `tails` of the elements that earlier runs have finished.
    pub(super) fn open(
        mut bookmark: Bookmark<'a>,
        headway: &'b mut Headway,
        tails: &mut [Vec<Lanes>],
    ) -> Result<Self> {
        let (mut is_saved, mut begun) = (vec![false; tails.len()], None::<(Digest, Vec<Lanes>)>);
        while let Some(((done, lanes, new), Trailing(step))) = bookmark.load_part::<Part>()? {
            is_saved = done;
            headway.dropped |= LaneMask::new(lanes);
            tails.iter_mut().zip(new).filter(|both| !both.1.is_empty()).for_each(|(tail, new)| *tail = new);
            begun = step.map(|(digest, new, Trailing(before))| {
                let mut rows = begun.take().map_or(Vec::new(), |own| own.1);
                rows.truncate(before.unwrap_or(0));
                rows.extend(new);
                (digest, rows)
            });
        }
        headway.is_done.iter_mut().zip(&is_saved).for_each(|(is_done, &is_saved)| *is_done |= is_saved);
        let unsaved =
            tails.iter().zip(&is_saved).filter(|own| !own.1).map(|own| size_of_val(&own.0[..])).sum();
        Ok(Self { bookmark, headway, is_saved, unsaved, begun, step: Default::default() })
    }

    /// Begins a step, and returns the remainders that it has already.
    pub(super) fn begin(&mut self, digest: impl FnOnce() -> Digest) -> Vec<Lanes> {
        let own = OnceCell::new();
        let rows = self.begun.take().filter(|begun| begun.0 == *own.get_or_init(digest));
        let rows = rows.map_or(Vec::new(), |begun| begun.1);
        self.step = (own, rows.len());
        rows
    }

    pub(super) fn has(&self, elements: Range<usize>) -> bool {
        !self.headway.is_done[elements].contains(&false)
    }

    pub(super) fn finish(&mut self, element: usize, tail: &[Lanes]) {
        self.headway.is_done[element] = true;
        self.unsaved += size_of_val(tail);
    }

    /// `rows` are the remainders of the step under way, or none if those are lost.
    pub(super) fn offer(
        &mut self,
        tails: &[Vec<Lanes>],
        rows: &[Lanes],
        digest: impl FnOnce() -> Digest,
    ) -> Result<()> {
        let (
            Self {
                bookmark,
                headway: Headway { is_done, dropped },
                is_saved,
                unsaved,
                step: (own, before),
                ..
            },
            all,
        ) = (self, rows.len());
        *before = all.min(*before);
        let rows = &rows[*before..];
        let put = |out: &mut Vec<u8>| {
            is_done.put(out);
            (dropped.data, tails.len()).put(out);
            for (tail, &is_saved) in tails.iter().zip(&*is_saved) {
                Wire::put_list(if is_saved { &[] } else { &tail[..] }, out);
            }
            own.get_or_init(digest).put(out);
            Wire::put_list(rows, out);
            before.put(out);
        };
        if bookmark.offer(*unsaved + size_of_val(rows) + 9 * is_saved.len(), Offer::Part, put)? {
            is_saved.copy_from_slice(is_done);
            (*unsaved, *before) = (0, all);
        }
        Ok(())
    }
}
