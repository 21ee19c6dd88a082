//! The sparse kernel: a fixed sequence of linear combinations, applied in place.

use rayon::prelude::*;

use super::{Coefficient, Isa, LaneField, Lanes};
use crate::Result;
use crate::watch::Watch;

/// This many sources stay in the first-level cache while they are applied.
const PANEL: usize = 220;

/// In a sparse matrix a panel takes more, until it has this many terms for each later value: an update costs as much as
/// several terms.
const DEPTH: usize = 4;

/// The coefficients of this many terms stay in the second-level cache while the tiles pass.
const CHUNK_TERMS: usize = 6144;

/// A list of coefficients is asked for this many bytes before it is read.
const AHEAD: usize = 128;

/// A value whose multiples are subtracted from later ones.
#[derive(Clone, Copy)]
pub(crate) struct Subtrahend<T> {
    pub(crate) index: u32,
    /// Those later values, in an order that never falls.
    pub(crate) targets: T,
    /// Names the list of coefficients for its targets.
    pub(crate) key: u32,
}

/// Subtracts the multiples of each source in turn.
///
/// The work goes by target, so that its sums stay in registers and are reduced once. A term takes two bytes, since a
/// source's coefficients are met in order.
#[derive(Debug, Default)]
pub(crate) struct Combinations {
    pub(crate) panels: Vec<Panel>,
}

/// Some consecutive sources, which are counted from `first`. Checkpoints hold them as they are.
#[derive(Debug)]
pub(crate) struct Panel {
    pub(crate) first: usize,
    /// For each value up to the last source, its key. One that is no source has that of the first.
    pub(crate) keys: Vec<u32>,
    /// The target of each update and its number of terms.
    pub(crate) updates: Vec<(u32, u32)>,
    /// The source of each term of every update, one after another.
    pub(crate) sources: Vec<u16>,
}

impl Combinations {
    /// The sources rise, and there are `height` values.
    pub(crate) fn new<T>(sources: &[Subtrahend<T>], height: usize) -> Self
    where
        T: Iterator<Item = u32> + Clone + Sync,
    {
        let (mut panels, mut start, mut terms) = (Vec::new(), 0, 0);
        for (at, source) in sources.iter().enumerate() {
            terms += source.targets.size_hint().0;
            let fits = |next: &Subtrahend<T>| {
                u16::try_from(next.index - sources[start].index).is_ok()
                    && u32::try_from(terms + next.targets.size_hint().0).is_ok()
            };
            if !sources.get(at + 1).is_some_and(fits)
                || (at - start >= PANEL && terms >= DEPTH * (height - sources[start].index as usize))
            {
                panels.push(&sources[start..=at]);
                (start, terms) = (at + 1, 0);
            }
        }
        Self { panels: panels.into_par_iter().map(|sources| Panel::new(sources, height)).collect() }
    }

    /// Drops the terms that vanish if the values start as zero outside `reached`, and adds to it the targets left.
    pub(crate) fn restrict(&mut self, reached: &mut [bool]) {
        for Panel { first, updates, sources, .. } in &self.panels {
            let mut rest = &sources[..];
            for &(target, count) in updates {
                let own;
                (own, rest) = rest.split_at(count as usize);
                reached[target as usize] |= own.iter().any(|&source| reached[first + usize::from(source)]);
            }
        }
        // A source comes before its targets, so it is not reached after it has been read.
        self.panels.par_iter_mut().with_min_len(2).for_each(|panel| panel.retain(&reached[panel.first..]));
        self.panels.retain(|panel| !panel.sources.is_empty());
    }

    /// Applies the updates to each tile: `height` values of `R` vectors each. `coefficients` gives the list for a key.
    pub(crate) fn apply<'a, C: Coefficient + 'a, L: Iterator<Item = &'a C>, const R: usize>(
        &self,
        field: &LaneField,
        coefficients: impl Fn(u32) -> L,
        tiles: &mut [[Lanes; R]],
        height: usize,
        watch: &dyn Watch,
    ) -> Result<()> {
        // For each tile, a number of values at its start that are zero. As long as only those are read, nothing changes.
        let reach = if self.panels.len() > 1 { height } else { 0 };
        let count = |tile: &[[Lanes; R]]| {
            tile[..reach].iter().take_while(|&value| Lanes::union(value) == Lanes::ZERO).count()
        };
        let mut zeros: Vec<usize> = tiles.chunks_exact(height).map(count).collect();
        let (mut lists, mut packed) = (Vec::new(), Vec::new());
        for panel in &self.panels {
            zeros.iter_mut().filter(|zeros| **zeros < panel.end()).for_each(|zeros| *zeros = 0);
            if !zeros.contains(&0) {
                continue;
            }
            watch.poll()?;
            lists.clear();
            lists.extend(panel.keys.iter().map(|&key| coefficients(key)));
            for (updates, sources) in panel.chunks() {
                packed.resize(packed.len().max(sources.len()), C::default());
                pack(field, &mut lists, sources, &mut packed);
                for (tile, _) in tiles.chunks_exact_mut(height).zip(&zeros).filter(|entry| *entry.1 == 0) {
                    panel.apply(field, updates, sources, &packed, tile);
                }
            }
        }
        Ok(())
    }
}

/// Takes the next coefficient of each source in turn. The lists are too many for the processor to see that each is read in order.
fn pack<'a, C: Coefficient + 'a>(
    field: &LaneField,
    lists: &mut [impl Iterator<Item = &'a C>],
    sources: &[u16],
    out: &mut [C],
) {
    dispatch!(field.kernel, |isa| {
        for (&source, out) in sources.iter().zip(out) {
            let next = lists[usize::from(source)].next().expect("each target has a coefficient");
            isa.prefetch(std::ptr::from_ref(next).wrapping_byte_add(AHEAD));
            *out = *next;
        }
    })
}

impl Panel {
    fn new(all: &[Subtrahend<impl Iterator<Item = u32> + Clone>], height: usize) -> Self {
        let first = all[0].index as usize;
        let mut keys = vec![all[0].key; all[all.len() - 1].index as usize + 1 - first];
        // For each later value, the number of its terms, and then where its next one goes.
        let mut cursors = vec![0u32; height - first];
        for source in all {
            keys[source.index as usize - first] = source.key;
            let counts = &mut cursors[..];
            source.targets.clone().for_each(move |target| counts[target as usize - first] += 1);
        }
        let (mut updates, mut total) = (Vec::new(), 0u32);
        for (target, cursor) in (all[0].index..).zip(&mut cursors).filter(|entry| *entry.1 > 0) {
            updates.push((target, *cursor));
            (*cursor, total) = (total, total + *cursor);
        }
        updates.shrink_to_fit();
        let mut sources = vec![0; total as usize];
        for source in all {
            let (own, cursors, sources) =
                ((source.index as usize - first) as u16, &mut cursors[..], &mut sources[..]);
            source.targets.clone().for_each(move |target| {
                let cursor = &mut cursors[target as usize - first];
                sources[*cursor as usize] = own;
                *cursor += 1;
            });
        }
        Self { first, keys, updates, sources }
    }

    /// Drops the terms of the sources that are not `kept`, and the updates that have no others.
    fn retain(&mut self, kept: &[bool]) {
        let (sources, mut next, mut length) = (&mut self.sources, 0, 0);
        self.updates.retain_mut(|(_, count)| {
            let start = length;
            for term in next..next + *count as usize {
                let source = sources[term];
                sources[length] = source;
                length += usize::from(kept[usize::from(source)]);
            }
            next += *count as usize;
            *count = (length - start) as u32;
            *count > 0
        });
        (self.sources, self.updates) = (self.sources[..length].to_vec(), self.updates.to_vec());
    }

    /// One past its last source.
    fn end(&self) -> usize {
        self.first + self.keys.len()
    }

    fn chunks(&self) -> impl Iterator<Item = (&[(u32, u32)], &[u16])> {
        let (mut updates, mut sources) = (&self.updates[..], &self.sources[..]);
        std::iter::from_fn(move || {
            let (mut count, mut terms) = (0, 0);
            while count < updates.len() && terms < CHUNK_TERMS {
                terms += updates[count].1 as usize;
                count += 1;
            }
            (count > 0).then_some((updates.split_off(..count)?, sources.split_off(..terms)?))
        })
    }

    /// Applies one chunk, where `packed` holds the coefficient of each term.
    fn apply<C: Coefficient, const R: usize>(
        &self,
        field: &LaneField,
        updates: &[(u32, u32)],
        mut sources: &[u16],
        mut packed: &[C],
        values: &mut [[Lanes; R]],
    ) {
        dispatch!(field.kernel, |isa| {
            // Sources that are each read several times arrive faster in order than as they are asked for.
            if 4 * self.keys.len() <= sources.len() {
                values[self.first..self.end()]
                    .as_flattened()
                    .iter()
                    .step_by(2)
                    .for_each(|lanes| isa.prefetch(lanes));
            }
            for (index, &(target, count)) in updates.iter().enumerate() {
                if let Some(ahead) = updates.get(index + 3).and_then(|update| values.get(update.0 as usize)) {
                    ahead.iter().step_by(2).for_each(|lanes| isa.prefetch(lanes));
                }
                let (own, count) = (&values[self.first..self.end()], count as usize);
                // SAFETY: `own` is as long as `keys`, which `new` has indexed with every source.
                let gather = |&source: &u16| unsafe { own.get_unchecked(usize::from(source)) };
                values[target as usize] =
                    field.subtract_terms(isa, &values[target as usize], packed, &sources[..count], gather);
                (packed, sources) = (&packed[count..], &sources[count..]);
            }
        })
    }
}
