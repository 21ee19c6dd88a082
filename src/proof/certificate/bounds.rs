//! The bounds on a strip that are known before it is computed.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::IBig;

use super::exact_tails::Height;
use super::identities::Row;
use super::strip_residues::StripResidues;
use super::working_table::Start;
use crate::arith::bit_length;

/// The height of the tails that are exact before any is computed: basis elements, and nodes of lower levels.
pub(super) fn known_height(residues: &StripResidues) -> Height {
    let working = residues.working;
    let (mut heights, mut borrowed) = (Vec::new(), vec![false; working.classes.len()]);
    for slot in working.slots.iter().filter(|slot| residues.reaches(slot)) {
        if let (None, Start::Tail { class, .. }) = (slot.row, &slot.start) {
            borrowed[*class] = true;
        }
        let numerators = || residues.own_terms(slot).map(|term| term.1);
        heights
            .extend(residues.denominator(slot).map(|denominator| in_lowest_terms(numerators(), denominator)));
    }
    let levels = working.classes.iter().zip(borrowed).filter(|entry| entry.1).map(|entry| entry.0.level);
    heights.extend(levels.map(|level| working.tails.levels[level][residues.strip].height.clone()));
    Height::common(heights.iter())
}

/// The bits of the first factors of the identities, and of their number of terms. It is at least 3, so that a number
/// which meets its bound is the one that its digits give.
pub(super) fn factor_bits(residues: &StripResidues) -> usize {
    let working = residues.working;
    let (mut bits, mut shifted) = (Height::EMPTY.bits, vec![false; working.classes.len()]);
    for slot in working.slots.iter().filter(|slot| residues.reaches(slot)) {
        match (slot.row, &slot.start) {
            (Some(_), Start::Tail { class, .. }) => shifted[*class] = true,
            (Some(Row::Generator(index, _)), _) => {
                bits = bits.max(working.tails.layout.claim.generators[*index].height())
            }
            _ => {}
        }
    }
    for (class, _) in working.classes.iter().zip(shifted).filter(|entry| entry.1) {
        // A parent's entries below the first whose product reaches into the strip are in none of its identities.
        let products = class.products.expect("a shift has products");
        let column = products.columns.iter().find(|pair| pair.1 as usize >= residues.ranks().start);
        let node = products.nodes.iter().find(|pair| {
            working.node_slots.get(&pair.1).is_some_and(|&at| residues.reaches(&working.slots[at as usize]))
        });
        let first = column.into_iter().chain(node).map(|pair| pair.0 as usize).min();
        let height = first.and_then(|rank| working.tails.height_from(class.level, rank));
        bits = bits.max(height.map_or(0, |height| height.bits));
    }
    bits + (working.most_terms + 2).bit_len()
}

fn in_lowest_terms<'a>(numerators: impl Iterator<Item = &'a IBig>, denominator: &IBig) -> Height {
    let (mut divisor, mut bits) = (denominator.unsigned_abs(), bit_length(denominator));
    for numerator in numerators {
        bits = bits.max(bit_length(numerator));
        if !divisor.is_one() && !(numerator % divisor.as_ibig()).is_zero() {
            divisor = (&divisor).gcd(numerator);
        }
    }
    Height { denominator: denominator.unsigned_abs() / &divisor, bits: bits + 1 - divisor.bit_len() }
}
