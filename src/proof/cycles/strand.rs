//! That a strand has the same homology over Q as modulo the prime.
//!
//! A rank can only rise from the prime to Q, and the homology on both sides of that differential then falls. So a rank is in
//! doubt only where there is homology on both sides. It stays if every cycle lifts, or every cocycle.

use super::contraction::Span;
use super::kernel_lifts;
use crate::Result;
use crate::groebner::syzygies::{Koszul, Level, Minor, Strand};

/// So many vectors are lifted without a search for those that follow from others.
const FEW: usize = 8;

/// A strand of the next degree whose ranks are proved, and the variables that contract it into the one at hand.
type Above<'a> = (&'a Strand<'a>, Vec<usize>);

/// Proves the ranks up to the homological degree `top`. False shows the prime to be unlucky.
pub(crate) fn keeps_homology(koszul: &Koszul, strand: &Strand, top: usize, above: &[Above]) -> Result<bool> {
    for (index, level) in
        strand.levels.iter().enumerate().take((top + 1).saturating_sub(strand.lowest)).skip(1)
    {
        let Level { circuit, rank, free, .. } = level;
        let (cycles, cocycles) = (strand.homology(index), strand.homology(index - 1));
        if cycles == 0 || cocycles == 0 || circuit.sources.is_empty() {
            continue;
        }
        let upper = strand.levels.get(index + 1);
        let mut covered = upper.map_or(Vec::new(), |upper| upper.rank.minor.inputs.clone());
        if cycles.min(cocycles) > FEW {
            let mut span = Span::new(koszul, level);
            upper.map_or(Ok(()), |upper| span.add_boundaries(upper))?;
            for (source, variables) in above {
                match source.level(strand.lowest + index + 1) {
                    Some(source) if !source.free.is_empty() && !span.is_whole() => {
                        span.add_contractions(source, variables)?;
                    }
                    _ => {}
                }
            }
            covered = span.pivots().to_vec();
        }
        let missing = Minor { inputs: covered, outputs: Vec::new() }.other_inputs(free.len());
        let (coefficients, watch) = (koszul.coefficients, koszul.watch);
        let lifts = if missing.is_empty() {
            true
        } else if missing.len() < cocycles {
            let cells = Vec::from_iter(missing.into_iter().map(|place| free[place]));
            kernel_lifts(&circuit.transposed(), &rank.minor.transposed(), &cells, coefficients, watch)?
        } else {
            kernel_lifts(circuit, &rank.minor, &rank.minor.other_inputs(circuit.inputs), coefficients, watch)?
        };
        if !lifts {
            return Ok(false);
        }
    }
    Ok(true)
}
