//! Integers in a mixed radix of primes, a tile at a time.
//!
//! The place of digit i is P_i = p_0···p_(i-1), and digits are signed. They come from residues by Garner's rule, and give
//! residues by a sum, both without carries. A number that is small beside the modulus has zeros for its last digits.

use std::sync::{Arc, Mutex, PoisonError};

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use crate::Result;
use crate::arith::{Kernel, LANES, LaneField, Lanes, Place, Primes, Residues, Tile, entries};

/// Up to this prime, a digit is small enough to be a plain factor in the field of any other.
const LARGEST_PRIME: u32 = (2 << LaneField::PLAIN_BITS) - 2048;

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
    /// The weights of the last of them, for all of their primes.
    pub(crate) weights: Vec<Lanes>,
    pub(crate) each: [Place; LANES],
    /// 1/P_i.
    inverses: Lanes,
    /// P_(i+1).
    moduli: [UBig; LANES],
}

/// The first places of a radix.
pub(crate) struct Base {
    pub(crate) groups: Vec<Arc<Places>>,
    len: usize,
}

/// The number of digits of a number, and the size of its last. Its order is that of [`Base::bound`].
type Magnitude = (usize, u32);

impl<'a> Radix<'a> {
    pub(crate) fn new(primes: Primes, mut units: Vec<&'a IBig>, kernel: Kernel) -> Self {
        units.dedup();
        Self { kernel, units, state: Mutex::new((primes, Vec::new())) }
    }

    /// The fewest places whose modulus is at least 2^bits.
    pub(crate) fn base(&self, bits: usize) -> Result<Base> {
        let (primes, groups) = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let is_short = |modulus: &UBig| modulus.bit_len() <= bits;
        while groups.last().is_none_or(|group| is_short(&group.moduli[LANES - 1])) {
            groups.push(Arc::new(Places::new(self.next_field(primes)?, groups)));
        }
        let last = groups.partition_point(|group| is_short(&group.moduli[LANES - 1]));
        let len = last * LANES + groups[last].moduli.partition_point(is_short) + 1;
        Ok(Base { groups: groups[..=last].to_vec(), len })
    }

    /// That of the next primes that are small enough and divide no unit.
    fn next_field(&self, primes: &mut Primes) -> Result<LaneField> {
        let mut own = Vec::new();
        loop {
            while own.len() < LANES {
                own.extend(
                    primes.take::<1>()?.into_iter().filter(|prime| (3..=LARGEST_PRIME).contains(prime)),
                );
            }
            let field = LaneField::new(std::array::from_fn(|lane| own[lane]), self.kernel);
            let mut residues = Residues::new(&field);
            let product =
                self.units.iter().fold(field.one(), |product, unit| field.mul(product, residues.of(unit)));
            let mut values = field.values(product).into_iter();
            own.retain(|_| values.next() != Some(0));
            if own.len() == LANES {
                return Ok(field);
            }
        }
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
        let mut modulus = before.last().map_or(UBig::ONE, |group| group.moduli[LANES - 1].clone());
        let moduli = primes.map(|prime| {
            modulus *= prime;
            modulus.clone()
        });
        let first = before.len() * LANES;
        let inverses = field.invert(Lanes(std::array::from_fn(|lane| values[first + lane].0[lane])));
        field.scale(&mut values, inverses);
        let each = std::array::from_fn(|lane| {
            let own = |all: &[Lanes]| all.iter().map(|lanes| lanes.0[lane]).collect();
            let (weights, ratios) = (own(&weights[..=first + lane]), own(&values[..first + lane]));
            Place { field: LaneField::uniform(primes[lane], field.kernel()), weights, ratios }
        });
        Self { field, weights, each, inverses, moduli }
    }
}

impl Base {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    fn place(&self, index: usize) -> &Place {
        &self.groups[index / LANES].each[index % LANES]
    }

    fn modulus_up_to(&self, index: usize) -> &UBig {
        &self.groups[index / LANES].moduli[index % LANES]
    }

    /// M, the product of the primes.
    pub(crate) fn modulus(&self) -> &UBig {
        self.modulus_up_to(self.len - 1)
    }

    /// The largest b with 2^b ≤ M.
    pub(crate) fn bits(&self) -> usize {
        self.modulus().bit_len() - 1
    }

    /// Takes the same number of tiles of residues for each place. The result, given the index of a tile, sets a list to
    /// the digits of integers that are congruent to `factor` times them, up to the last digit that is not zero. An
    /// integer below M/8 in size that is so congruent is the one found.
    pub(crate) fn lifter<'a>(
        &'a self,
        factor: &IBig,
        residues: impl Iterator<Item = &'a [Tile]>,
    ) -> impl Fn(usize, &mut Vec<Tile>) + Sync + 'a {
        let plain = |Places { field, inverses, .. }: &Places| {
            field.mul(field.mul(Residues::new(field).of(factor), *inverses), Lanes::splat(1)).0
        };
        let places = self.groups.iter().flat_map(|group| group.each.iter().zip(plain(group)));
        let steps: Vec<_> =
            places.zip(residues).map(|((place, factor), tiles)| (place, factor, tiles)).collect();
        assert_eq!(steps.len(), self.len, "each place has its residues");
        move |index, digits| Place::digits(&steps, index, digits)
    }

    /// One of the numbers with these digits.
    pub(crate) fn number(&self, digits: &[Tile], entry: usize) -> IBig {
        digits.iter().enumerate().rev().fold(IBig::ZERO, |high, (index, tile)| {
            high * self.place(index).field.primes()[0] + entries(tile)[entry]
        })
    }

    /// The size of the largest of the numbers with these digits, and its entry.
    pub(crate) fn largest(digits: &[Tile]) -> (Magnitude, usize) {
        let sizes = digits.last().into_iter().flat_map(entries).map(|digit| digit.unsigned_abs());
        let (top, entry) = sizes.zip(0..).max().unwrap_or_default();
        ((digits.len(), top), entry)
    }

    /// A number b such that a number of this size is below 2^b. The lower digits add up to less than one unit of the last.
    pub(crate) fn bound(&self, (count, top): Magnitude) -> usize {
        count.checked_sub(2).map_or(top.bit_len(), |below| (self.modulus_up_to(below) * (top + 1)).bit_len())
    }
}

#[cfg(test)]
mod tests {
    use bytemuck::cast;

    use super::*;
    use crate::arith::random_integer;
    use crate::arith::{TILE, TILE_WIDTH, ZERO_TILE, bit_length};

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
            base.lifter(&(-6).into(), tiles.chunks(1))(0, &mut digits);
            let found = Vec::from_iter((0..TILE_WIDTH).map(|entry| base.number(&digits, entry)));
            assert_eq!(found, numbers.each_ref().map(|number| number * -6));
            let size = found.iter().map(bit_length).max().unwrap();
            assert!((size..size + 3).contains(&base.bound(Base::largest(&digits).0)));
            for index in 0..longer.len() {
                let place = longer.place(index);
                let values = |tile: Tile| tile.map(|lanes| place.field.values(lanes));
                let (scale, mut tile) = ([place.field.element([2; LANES]); TILE], ZERO_TILE);
                Place::residues(std::slice::from_ref(place), &digits, &[scale], [&mut tile].into_iter());
                assert_eq!(values(tile), values(residues(index, 12)));
            }
        }
    }
}
