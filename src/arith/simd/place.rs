//! The kernels between residues and the digits of a mixed radix, a tile at a time.

use super::{Isa, LaneField, Lanes, TILE, Tile, ZERO_TILE};

/// The prime p_i of one digit, whose place is P_i = p_0···p_(i-1).
pub(crate) struct Place {
    /// That prime in every lane.
    pub(crate) field: LaneField,
    /// P_j·2^32 for each j up to i, beyond which it is zero. The 2^32 makes up for the digits being plain.
    pub(crate) weights: Vec<i32>,
    /// P_j/P_i for each j below i.
    pub(crate) ratios: Vec<i32>,
}

impl Place {
    /// For each place, scale and tile, writes there the residues of the numbers with these digits, times minus the scale.
    pub(crate) fn residues<'a>(
        places: &[Self],
        digits: &[Tile],
        scales: &[Tile],
        out: impl Iterator<Item = &'a mut Tile>,
    ) {
        let Some(first) = places.first() else { return };
        dispatch!(first.field.kernel, |isa| {
            for ((Self { field, weights, .. }, scale), out) in places.iter().zip(scales).zip(out) {
                let negated = field.fold(isa, 0, &ZERO_TILE, weights, digits);
                for r in 0..TILE {
                    out[r] =
                        isa.reduce(isa.product(isa.load(&negated[r]), isa.load(&scale[r])), &field.moduli);
                }
            }
        })
    }

    /// Garner's rule, for the tile `index` of the residues that each step has. Its factor is a plain number, over P_i.
    /// Sets `digits` to those up to the last that is not zero.
    pub(crate) fn digits(steps: &[(&Self, i32, &[Tile])], index: usize, digits: &mut Vec<Tile>) {
        digits.clear();
        let Some(first) = steps.first() else { return };
        dispatch!(first.0.field.kernel, |isa| {
            for (place, &(Self { field, ratios, .. }, factor, residues)) in steps.iter().enumerate() {
                residues
                    .get(index + 1)
                    .into_iter()
                    .flatten()
                    .step_by(2)
                    .for_each(|lanes| isa.prefetch(lanes));
                let digit = field.fold(isa, factor, &residues[index], ratios, digits);
                if Lanes::union(&digit) != Lanes::ZERO {
                    digits.resize(place, ZERO_TILE);
                    digits.push(digit);
                }
            }
        })
    }
}
