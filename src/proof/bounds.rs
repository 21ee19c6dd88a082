//! The bounds on a strip that are known before it is computed.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::IBig;

use super::border::Row;
use super::plan::Start;
use super::sheet::Sheet;
use super::tails::Height;
use crate::arith::bit_length;

/// The height of the tails that are exact before any is computed: basis elements, and nodes of lower levels.
pub(super) fn known_height(sheet: &Sheet) -> Height {
    let plan = sheet.plan;
    let (mut heights, mut borrowed) = (Vec::new(), vec![false; plan.classes.len()]);
    for slot in plan.slots.iter().filter(|slot| sheet.reaches(slot)) {
        if let (None, Start::Tail { class, .. }) = (slot.row, &slot.start) {
            borrowed[*class] = true;
        }
        let numerators = || sheet.own_terms(slot).map(|term| term.1);
        heights.extend(sheet.denominator(slot).map(|denominator| in_lowest_terms(numerators(), denominator)));
    }
    let levels = plan.classes.iter().zip(borrowed).filter(|entry| entry.1).map(|entry| entry.0.level);
    heights.extend(levels.map(|level| plan.tails.levels[level][sheet.strip].height.clone()));
    Height::common(heights.iter())
}

/// The bits of the first factors of the identities, and of their number of terms. It is at least 3, so that a number
/// which meets its bound is the one that its digits give.
pub(super) fn factor_bits(sheet: &Sheet) -> usize {
    let plan = sheet.plan;
    let (mut bits, mut shifted) = (Height::EMPTY.bits, vec![false; plan.classes.len()]);
    for slot in plan.slots.iter().filter(|slot| sheet.reaches(slot)) {
        match (slot.row, &slot.start) {
            (Some(_), Start::Tail { class, .. }) => shifted[*class] = true,
            (Some(Row::Generator(index, _)), _) => {
                bits = bits.max(plan.tails.layout.claim.generators[*index].height())
            }
            _ => {}
        }
    }
    for (class, _) in plan.classes.iter().zip(shifted).filter(|entry| entry.1) {
        // A parent's entries below the first whose product reaches into the strip are in none of its identities.
        let products = class.products.expect("a shift has products");
        let column = products.columns.iter().find(|pair| pair.1 as usize >= sheet.ranks().start);
        let node = products.nodes.iter().find(|pair| {
            plan.node_slots.get(&pair.1).is_some_and(|&at| sheet.reaches(&plan.slots[at as usize]))
        });
        let first = column.into_iter().chain(node).map(|pair| pair.0 as usize).min();
        let height = first.and_then(|rank| plan.tails.height_from(class.level, rank));
        bits = bits.max(height.map_or(0, |height| height.bits));
    }
    bits + (plan.most_terms + 2).bit_len()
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
