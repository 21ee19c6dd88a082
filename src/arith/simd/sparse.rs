//! The sparse kernel: a fixed sequence of linear combinations, applied in place.

use super::{Coefficient, Isa, LaneField, Lanes};

/// The coefficients of this many terms stay in the second-level cache while the tiles pass.
const CHUNK_TERMS: usize = 6144;

/// Updates `values[target] -= Σ coefficients[c] * values[source]`, in order.
///
/// Each update gathers its terms, so its sums stay in registers and are reduced once.
#[derive(Debug, Default)]
pub(crate) struct Combinations {
    chunks: Vec<Chunk>,
}

#[derive(Debug, Default)]
struct Chunk {
    /// The target of each update and its number of terms.
    updates: Vec<(u32, u32)>,
    /// The `c` and the `source` of the terms of every update, one after another.
    coefficients: Vec<u32>,
    sources: Vec<u32>,
    /// The least and the greatest of `sources`.
    first_source: u32,
    last_source: u32,
}

impl Combinations {
    /// Appends an update with these `(c, source)` terms. No source is the target.
    pub(crate) fn push(&mut self, target: u32, terms: &[(u32, u32)]) {
        let Some(last_source) = terms.iter().map(|term| term.1).max() else { return };
        if self.chunks.last().is_none_or(|chunk| chunk.sources.len() + terms.len() > CHUNK_TERMS) {
            self.chunks.push(Chunk { first_source: last_source, ..Chunk::default() });
        }
        let chunk = self.chunks.last_mut().expect("there is a chunk");
        chunk.first_source = terms.iter().fold(chunk.first_source, |first, term| first.min(term.1));
        chunk.last_source = chunk.last_source.max(last_source);
        chunk.updates.push((target, u32::try_from(terms.len()).expect("indices have 32 bits")));
        chunk.coefficients.extend(terms.iter().map(|term| term.0));
        chunk.sources.extend(terms.iter().map(|term| term.1));
    }

    /// The updates of each part in turn.
    pub(crate) fn concat(parts: impl IntoIterator<Item = Self>) -> Self {
        Self { chunks: parts.into_iter().flat_map(|part| part.chunks).collect() }
    }

    /// The number of products in one application.
    pub(crate) fn len(&self) -> usize {
        self.chunks.iter().map(|chunk| chunk.sources.len()).sum()
    }

    /// Drops the terms that vanish if the values start as zero outside `reached`, and adds to it the targets left.
    pub(crate) fn restrict(&mut self, reached: &mut [bool]) {
        self.chunks.retain_mut(|Chunk { updates, coefficients, sources, .. }| {
            let (mut next, mut kept) = (0, 0);
            updates.retain_mut(|(target, count)| {
                let first = kept;
                for term in next..next + *count as usize {
                    (coefficients[kept], sources[kept]) = (coefficients[term], sources[term]);
                    kept += usize::from(reached[sources[term] as usize]);
                }
                next += *count as usize;
                *count = (kept - first) as u32;
                reached[*target as usize] |= *count > 0;
                *count > 0
            });
            for list in [coefficients, sources] {
                *list = list[..kept].to_vec();
            }
            kept > 0
        });
    }

    /// Applies the updates to each tile: `height` values of `R` vectors each.
    pub(crate) fn apply<C: Coefficient, const R: usize>(
        &self,
        field: &LaneField,
        coefficients: &[C],
        tiles: &mut [[Lanes; R]],
        height: usize,
    ) {
        let (mut zeros, mut packed) = (self.leading_zeros(tiles, height), Vec::new());
        for chunk in &self.chunks {
            if zeros.iter().any(|&zeros| zeros <= chunk.last_source as usize) {
                packed.clear();
                packed.extend(chunk.coefficients.iter().map(|&c| coefficients[c as usize]));
                chunk.apply_to_tiles(field, &packed, tiles, &mut zeros);
            }
        }
    }

    /// For each tile, a number of values at its start that are zero. As long as only those are read, nothing changes.
    fn leading_zeros<const R: usize>(&self, tiles: &[[Lanes; R]], height: usize) -> Vec<usize> {
        let reach = if self.chunks.len() > 1 { height } else { 0 };
        let count = |tile: &[[Lanes; R]]| {
            tile[..reach].iter().take_while(|&value| Lanes::any_nonzero(value) == 0).count()
        };
        tiles.chunks_exact(height).map(count).collect()
    }
}

impl Chunk {
    fn apply_to_tiles<C: Coefficient, const R: usize>(
        &self,
        field: &LaneField,
        packed: &[C],
        tiles: &mut [[Lanes; R]],
        zeros: &mut [usize],
    ) {
        for (tile, zeros) in tiles.chunks_exact_mut(tiles.len() / zeros.len()).zip(zeros) {
            if *zeros <= self.last_source as usize {
                *zeros = 0;
                self.apply(field, packed, tile);
            }
        }
    }

    /// `packed` holds the coefficient of each term.
    fn apply<C: Coefficient, const R: usize>(
        &self,
        field: &LaneField,
        mut packed: &[C],
        values: &mut [[Lanes; R]],
    ) {
        assert!((self.last_source as usize) < values.len());
        let mut sources = &self.sources[..];
        dispatch!(field.kernel, |isa| {
            // Sources that are each read several times arrive faster in order than as they are asked for.
            let range = &values[self.first_source as usize..=self.last_source as usize];
            if 4 * range.len() <= sources.len() {
                range.as_flattened().iter().step_by(2).for_each(|lanes| isa.prefetch(lanes));
            }
            for (index, &(target, count)) in self.updates.iter().enumerate() {
                if let Some(ahead) =
                    self.updates.get(index + 3).and_then(|update| values.get(update.0 as usize))
                {
                    ahead.iter().step_by(2).for_each(|lanes| isa.prefetch(lanes));
                }
                let mut left = count as usize;
                while left > 0 {
                    let run = left.min(field.run);
                    // SAFETY: `push` keeps `last_source` at or above every source, and the assertion above compared it
                    // with the slice.
                    let gathered =
                        sources[..run].iter().map(|&source| unsafe { values.get_unchecked(source as usize) });
                    values[target as usize] =
                        field.subtract_run(isa, &values[target as usize], packed[..run].iter().zip(gathered));
                    (packed, sources, left) = (&packed[run..], &sources[run..], left - run);
                }
            }
        })
    }
}
