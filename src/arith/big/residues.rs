//! Reduction of large integers modulo the primes of a lane group.

use dashu_base::Sign;
use dashu_int::IBig;

use crate::arith::big::limbs;
use crate::arith::{LANES, LaneField, Lanes, TILE, Tile, ZERO_TILE, bit_length, entries_mut};

const BITS: usize = LaneField::PLAIN_BITS;

/// The numbers that are cut at a time, so that their limbs stay in the cache.
const CUT_TOGETHER: usize = 8 * TILE;

/// Integers that are cut into signed limbs once, for many lane groups.
pub(crate) struct Limbed {
    /// The numbers of one tile have as many each, and the last tile is filled with zeros.
    limbs: Vec<i32>,
    counts: Vec<usize>,
    length: usize,
}

impl Limbed {
    pub(crate) fn new(numbers: &[&IBig]) -> Self {
        let count =
            |tile: &[&IBig]| tile.iter().map(|number| bit_length(number)).fold(1, usize::max).div_ceil(BITS);
        let counts = Vec::from_iter(numbers.chunks(TILE).map(count));
        let (mut limbs, mut start) = (vec![0; TILE * counts.iter().sum::<usize>()], 0);
        for (tile, &count) in numbers.chunks(TILE).zip(&counts) {
            for (number, row) in tile.iter().zip(limbs[start..].chunks_mut(count)) {
                limbs::split_signed(number, BITS, &mut row[..bit_length(number).div_ceil(BITS)]);
            }
            start += TILE * count;
        }
        Self { limbs, counts, length: numbers.len() }
    }
}

/// Maps integers into a [`LaneField`], as a sum of their limbs times powers of two.
pub(crate) struct Residues<'a> {
    field: &'a LaneField,
    /// 2^(BITS·i + 32) for each limb i so far. The extra 2^32 makes up for the limbs being plain integers.
    powers: Vec<Lanes>,
    step: Lanes,
    limbs: Vec<i32>,
}

impl<'a> Residues<'a> {
    pub(crate) fn new(field: &'a LaneField) -> Self {
        let primes = field.primes();
        let plain_one = std::array::from_fn(|i| field.one().0[i].rem_euclid(primes[i] as i32) as u32);
        Self {
            field,
            powers: vec![field.element(plain_one)],
            step: field.element([1 << BITS; LANES]),
            limbs: Vec::new(),
        }
    }

    /// The coefficients by which at least `count` limbs sum to a residue.
    pub(crate) fn powers(&mut self, count: usize) -> &[Lanes] {
        while self.powers.len() < count {
            self.powers.push(self.field.mul(self.powers[self.powers.len() - 1], self.step));
        }
        &self.powers
    }

    /// The limbs of some numbers, a tile for each, with each number in the entry that comes with it.
    pub(crate) fn limb_tiles<'n>(numbers: impl Iterator<Item = (usize, &'n IBig)>) -> Vec<Tile> {
        let (mut tiles, mut own) = (Vec::new(), Vec::new());
        for (entry, number) in numbers {
            let (sign, words) = number.as_sign_words();
            own.resize(bit_length(number).div_ceil(BITS), 0);
            limbs::split(words, BITS, &mut own);
            tiles.resize(tiles.len().max(own.len()), ZERO_TILE);
            for (tile, &limb) in tiles.iter_mut().zip(&own) {
                entries_mut(tile)[entry] = if sign == Sign::Negative { -limb } else { limb };
            }
        }
        tiles
    }

    /// For each of `all`, the residues of `numbers`. Each number is cut into limbs once.
    pub(crate) fn of_many(all: &mut [Self], numbers: &[&IBig]) -> Vec<Vec<Lanes>> {
        let mut out = Vec::from_iter(all.iter().map(|_| Vec::with_capacity(numbers.len() + TILE)));
        for limbed in numbers.chunks(CUT_TOGETHER).map(Limbed::new) {
            all.iter_mut().zip(&mut out).for_each(|(residues, out)| residues.extend(out, &limbed));
        }
        out
    }

    pub(crate) fn of_limbed(&mut self, numbers: &Limbed) -> Vec<Lanes> {
        let mut out = Vec::new();
        self.extend(&mut out, numbers);
        out
    }

    /// Appends the residues of some numbers.
    fn extend(&mut self, out: &mut Vec<Lanes>, numbers: &Limbed) {
        let (field, end, mut rest) = (self.field, out.len() + numbers.length, &numbers.limbs[..]);
        out.reserve(TILE * numbers.counts.len());
        for &count in &numbers.counts {
            let rows = std::array::from_fn(|row| &rest[row * count..][..count]);
            out.extend_from_slice(&field.dot_rows(rows, &self.powers(count)[..count]));
            rest = &rest[TILE * count..];
        }
        out.truncate(end);
    }

    /// The limbs of a number, for [`Self::of_limbs`].
    pub(crate) fn limbs(number: &IBig) -> Vec<i32> {
        let mut limbs = vec![0; bit_length(number).div_ceil(BITS)];
        limbs::split_signed(number, BITS, &mut limbs);
        limbs
    }

    /// One long number, by Horner's rule on blocks of its limbs. That needs few powers, each of which costs a reduction.
    pub(crate) fn of_limbs(&mut self, limbs: &[i32]) -> Lanes {
        let (field, block) = (self.field, (2 * limbs.len()).isqrt().max(1));
        let powers = self.powers(block + 1);
        let (step, one) = (field.mul(powers[block], Lanes::splat(1)), field.one());
        limbs
            .chunks(block)
            .rfold(Lanes::ZERO, |sum, limbs| field.dot(&[sum, field.dot(limbs, powers)], &[step, one]))
    }

    pub(crate) fn of(&mut self, value: &IBig) -> Lanes {
        let count = bit_length(value).div_ceil(BITS);
        self.powers(count);
        let (sign, words) = value.as_sign_words();
        self.limbs.resize(count, 0);
        limbs::split(words, BITS, &mut self.limbs);
        let residue = self.field.dot(&self.limbs, &self.powers);
        if sign == Sign::Negative { residue.negated() } else { residue }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Kernel, Primes, random_integer, word};

    #[test]
    fn residues_agree_with_division() {
        let (mut rng, mut primes) = (fastrand::Rng::with_seed(75), Primes::new(75));
        for round in 0..40 {
            let fields = [Kernel::best(), Kernel::PORTABLE]
                .map(|kernel| LaneField::new(primes.take().unwrap(), kernel));
            let mut all = fields.each_ref().map(Residues::new);
            let sizes = Vec::from_iter((0..round * round % 47).map(|_| rng.usize(..=round * 300)));
            let numbers = Vec::from_iter(sizes.into_iter().map(|bits| random_integer(&mut rng, bits)));
            let many = Residues::of_many(&mut all, &Vec::from_iter(&numbers));
            for ((field, residues), many) in fields.iter().zip(&mut all).zip(many) {
                assert_eq!(many.len(), numbers.len());
                for (number, residue) in numbers.iter().zip(many) {
                    let plain = field.primes().map(|p| word::residue(number, p));
                    let long = Residues::new(field).of_limbs(&Residues::limbs(number));
                    assert_eq!([residue, residues.of(number), long].map(|own| field.values(own)), [plain; 3]);
                }
            }
        }
    }
}
