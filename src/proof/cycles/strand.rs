//! That a strand has the same homology over Q as modulo the prime.
//!
//! A rank can only rise from the prime to Q, and the homology on both sides of that differential then falls. So a rank is in
//! doubt only where there is homology on both sides. It stays if every cycle lifts, or every cocycle.

use super::contraction::Span;
use super::kernel_lifts;
use crate::Result;
use crate::groebner::syzygies::{Koszul, Level, Minor, Strand};
use crate::run::Bookmarks;

/// So many vectors are lifted without a search for those that follow from others.
const FEW: usize = 8;

/// A strand of the next degree whose ranks are proved, and the variables that contract it into the one at hand.
type Above<'a> = (&'a Strand<'a>, Vec<usize>);

/// The places among its levels of the ranks that are in doubt, up to the homological degree `top`.
pub(crate) fn in_doubt(strand: &Strand, top: usize) -> Vec<usize> {
    let is_open = |&index: &usize| {
        strand.homology(index) > 0
            && strand.homology(index - 1) > 0
            && !strand.levels[index].circuit.sources.is_empty()
    };
    (1..strand.levels.len().min((top + 1).saturating_sub(strand.lowest))).filter(is_open).collect()
}

/// Proves one of those. False shows the prime to be unlucky.
pub(crate) fn keeps_rank(
    koszul: &Koszul,
    strand: &Strand,
    index: usize,
    above: &[Above],
    bookmarks: &Bookmarks,
) -> Result<bool> {
    let Level { circuit, rank, free, .. } = &strand.levels[index];
    let covered =
        bookmarks.at(|_| ()).notebook().piece(|| covered(koszul, strand, index, above, bookmarks))?;
    let missing = Minor { inputs: covered, outputs: Vec::new() }.other_inputs(free.len());
    let (coefficients, watch) = (koszul.coefficients, koszul.watch);
    if missing.is_empty() {
        Ok(true)
    } else if missing.len() < strand.homology(index - 1) {
        let cells = Vec::from_iter(missing.into_iter().map(|place| free[place]));
        kernel_lifts(&circuit.transposed(), &rank.minor.transposed(), &cells, coefficients, bookmarks, watch)
    } else {
        kernel_lifts(
            circuit,
            &rank.minor,
            &rank.minor.other_inputs(circuit.inputs),
            coefficients,
            bookmarks,
            watch,
        )
    }
}

/// The places among a level's free cells of cycles that are known to lift.
fn covered(
    koszul: &Koszul,
    strand: &Strand,
    index: usize,
    above: &[Above],
    bookmarks: &Bookmarks,
) -> Result<Vec<usize>> {
    let upper = strand.levels.get(index + 1);
    if strand.homology(index).min(strand.homology(index - 1)) <= FEW {
        return Ok(upper.map_or(Vec::new(), |upper| upper.rank.minor.inputs.clone()));
    }
    let mut span = Span::new(koszul, &strand.levels[index]);
    let [boundaries, mut contractions] = [0u8, 1].map(|part| bookmarks.at(move |own| _ = own.add(&part)));
    let done = span.resume(&mut contractions)?;
    upper.filter(|_| done.is_none()).map_or(Ok(()), |upper| span.add_boundaries(upper, boundaries))?;
    for (before, (source, variables)) in above.iter().enumerate().skip(done.unwrap_or(0)) {
        match source.level(strand.lowest + index + 1) {
            Some(source) if !source.free.is_empty() && !span.is_whole() => {
                span.add_contractions(source, variables, before, &mut contractions)?;
            }
            _ => {}
        }
    }
    Ok(span.pivots().to_vec())
}
