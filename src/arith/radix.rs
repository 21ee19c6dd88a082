//! Integers in a mixed radix of primes, a tile at a time.
//!
//! The place of digit i is P_i = p_0···p_(i-1), and digits are signed. They come from residues by Garner's rule, and give
//! residues by a sum, both without carries. A number that is small beside the modulus has zeros for its last digits.

use std::sync::{Arc, Mutex, PoisonError};

use bytemuck::cast_ref;
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::{Kernel, LANES, LaneField, Lanes, Primes, Residues, TILE, TILE_WIDTH, Tile, word};
use crate::Result;

pub(crate) const ZERO_TILE: Tile = [Lanes::ZERO; TILE];

/// Up to this prime, a digit is small enough to be a plain factor in the field of any other.
const LARGEST_PRIME: u32 = (2 << LaneField::PLAIN_BITS) - 2048;

pub(crate) fn entries(tile: &Tile) -> &[i32; TILE_WIDTH] {
    cast_ref(tile)
}

/// A sequence of primes that grows as it is asked for, from any thread.
pub(crate) struct Radix<'a> {
    kernel: Kernel,
    /// No prime divides one of these.
    units: Vec<&'a IBig>,
    state: Mutex<(Primes, Vec<Arc<Places>>)>,
}

/// Eight places in a row.
pub(crate) struct Places {
    /// Their primes side by side.
    pub(crate) field: LaneField,
    /// P_j·2^32 for each place j up to these, beyond which it is zero. The 2^32 makes up for the digits being plain.
    pub(crate) weights: Vec<Lanes>,
    pub(crate) each: [Place; LANES],
}

pub(crate) struct Place {
    /// Its prime in every lane.
    pub(crate) field: LaneField,
    weights: Vec<i32>,
    /// 1/P_i as a plain number.
    inverse: i32,
    /// P_(i+1).
    modulus: UBig,
}

/// The first places of a radix.
pub(crate) struct Base {
    pub(crate) groups: Vec<Arc<Places>>,
    len: usize,
}

/// The number of digits of a number, and the size of its last. Its order is that of [`Base::bound`].
pub(crate) type Size = (usize, u32);

impl<'a> Radix<'a> {
    pub(crate) fn new(primes: Primes, units: Vec<&'a IBig>, kernel: Kernel) -> Self {
        Self { kernel, units, state: Mutex::new((primes, Vec::new())) }
    }

    /// The fewest places whose modulus is at least 2^bits.
    pub(crate) fn base(&self, bits: usize) -> Result<Base> {
        let (primes, groups) = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let is_short = |place: &Place| place.modulus.bit_len() <= bits;
        while groups.last().is_none_or(|group| is_short(&group.each[LANES - 1])) {
            let mut own = [0; LANES];
            for prime in &mut own {
                while !self.admits(*prime) {
                    [*prime] = primes.take()?;
                }
            }
            groups.push(Arc::new(Places::new(LaneField::new(own, self.kernel), groups)));
        }
        let last = groups.partition_point(|group| is_short(&group.each[LANES - 1]));
        let len = last * LANES + groups[last].each.partition_point(is_short) + 1;
        Ok(Base { groups: groups[..=last].to_vec(), len })
    }

    fn admits(&self, prime: u32) -> bool {
        (3..=LARGEST_PRIME).contains(&prime) && self.units.iter().all(|unit| word::residue(unit, prime) != 0)
    }
}

impl Places {
    fn new(field: LaneField, before: &[Arc<Self>]) -> Self {
        let primes = field.primes();
        let all = before.iter().flat_map(|group| group.field.primes()).chain(primes);
        let (shift, mut value) = (Residues::new(&field).of(&(IBig::ONE << 32)), field.one());
        let (mut values, mut weights) = (Vec::new(), Vec::new());
        for prime in all {
            values.push(value);
            weights.push(field.mul(value, shift));
            value = field.mul(value, field.element([prime; LANES]));
        }
        let mut modulus = before.last().map_or(UBig::ONE, |group| group.each[LANES - 1].modulus.clone());
        let each = std::array::from_fn(|lane| {
            let (index, prime) = (before.len() * LANES + lane, primes[lane]);
            modulus *= prime;
            Place {
                field: LaneField::uniform(prime, field.kernel()),
                weights: weights[..=index].iter().map(|weight| weight.0[lane]).collect(),
                inverse: word::centred(word::inverse(field.values(values[index])[lane], prime), prime),
                modulus: modulus.clone(),
            }
        });
        Self { field, weights, each }
    }
}

impl Place {
    /// The residues of the negatives of the numbers with these digits.
    pub(crate) fn negated_residues(&self, digits: &[Tile]) -> Tile {
        self.field.fold_tiles(0, &ZERO_TILE, &self.weights, digits)
    }
}

impl Base {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    fn place(&self, index: usize) -> &Place {
        &self.groups[index / LANES].each[index % LANES]
    }

    /// M, the product of the primes.
    pub(crate) fn modulus(&self) -> &UBig {
        &self.place(self.len - 1).modulus
    }

    /// The largest b with 2^b ≤ M.
    pub(crate) fn bits(&self) -> usize {
        self.modulus().bit_len() - 1
    }

    /// A factor for [`Self::digits`].
    pub(crate) fn factor(&self, factor: &IBig) -> Vec<i32> {
        self.groups.iter().flat_map(|group| Residues::new(&group.field).of(factor).0).collect()
    }

    /// Sets `digits` to those of integers that are congruent to the factor times the residues of each place, up to the
    /// last that is not zero. An integer below M/8 in size that is so congruent is the one found.
    pub(crate) fn digits<'t>(
        &self,
        factor: &[i32],
        residues: impl Iterator<Item = &'t Tile>,
        digits: &mut Vec<Tile>,
    ) {
        digits.clear();
        for (index, residues) in residues.enumerate() {
            let Place { field, weights, inverse, .. } = self.place(index);
            let rest = field.fold_tiles(factor[index], residues, weights, digits);
            if rest != ZERO_TILE {
                digits.resize(index, ZERO_TILE);
                digits.push(field.fold_tiles(*inverse, &rest, &[], &[]));
            }
        }
    }

    /// One of the numbers with these digits.
    pub(crate) fn number(&self, digits: &[Tile], entry: usize) -> IBig {
        digits.iter().enumerate().rev().fold(IBig::ZERO, |high, (index, tile)| {
            high * self.place(index).field.primes()[0] + entries(tile)[entry]
        })
    }

    /// The size of the largest of the numbers with these digits, and its entry.
    pub(crate) fn largest(digits: &[Tile]) -> (Size, usize) {
        let sizes = digits.last().into_iter().flat_map(entries).map(|digit| digit.unsigned_abs());
        let (top, entry) = sizes.zip(0..).max().unwrap_or_default();
        ((digits.len(), top), entry)
    }

    /// A number b such that a number of this size is below 2^b. The lower digits add up to less than one unit of the last.
    pub(crate) fn bound(&self, (count, top): Size) -> usize {
        count.checked_sub(2).map_or(top.bit_len(), |below| (&self.place(below).modulus * (top + 1)).bit_len())
    }
}

#[cfg(test)]
mod tests {
    use bytemuck::cast;

    use super::*;
    use crate::arith::bit_length;
    use crate::arith::crt::tests::random_integer;

    #[test]
    fn digits_give_the_numbers_their_size_and_their_residues() {
        let mut rng = fastrand::Rng::with_seed(42);
        for kernel in Kernel::available().flat_map(|kernel| [kernel; 40]) {
            let unit = IBig::from(35);
            let radix = Radix::new(Primes::after(vec![3, 5, 7, 11], rng.u64(..)), vec![&unit], kernel);
            let bits = rng.usize(..4000);
            let (base, longer) = (radix.base(bits + 6).unwrap(), radix.base(bits + 300).unwrap());
            assert_eq!(base.groups[0].field.primes()[..2], [3, 11]);
            assert!((bits + 6..bits + 36).contains(&base.bits()));
            let numbers: [IBig; TILE_WIDTH] =
                std::array::from_fn(|entry| random_integer(&mut rng, bits * entry / (TILE_WIDTH - 1)));
            let residues = |index: usize, factor: i32| -> Tile {
                let mut residues = Residues::new(&longer.place(index).field);
                cast(numbers.each_ref().map(|number| residues.of(&(number * factor)).0[0]))
            };
            let (tiles, mut digits) = (Vec::from_iter((0..base.len()).map(|i| residues(i, 1))), Vec::new());
            base.digits(&base.factor(&(-6).into()), tiles.iter(), &mut digits);
            let found = Vec::from_iter((0..TILE_WIDTH).map(|entry| base.number(&digits, entry)));
            assert_eq!(found, numbers.each_ref().map(|number| number * -6));
            let size = found.iter().map(bit_length).max().unwrap();
            assert!((size..size + 3).contains(&base.bound(Base::largest(&digits).0)));
            for index in 0..longer.len() {
                let place = longer.place(index);
                let values = |tile: Tile| tile.map(|lanes| place.field.values(lanes));
                assert_eq!(values(place.negated_residues(&digits)), values(residues(index, 6)));
            }
        }
    }
}
