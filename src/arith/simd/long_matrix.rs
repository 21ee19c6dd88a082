//! Many linear combinations of the same large constants, where the factors are long too.
//!
//! Four limbs are one coefficient of a polynomial, and each constant is cut into blocks of a factor's length. Every factor and
//! every block of a sum takes one transform. Between them lie products of single values, a hundredth of those of [`LimbMatrix`].
//!
//! [`LimbMatrix`]: super::LimbMatrix

use std::array::from_fn;

use dashu_int::UBig;
use rayon::prelude::*;

use super::transform::{Point, Transform, add, times};
use super::{Aligned, Isa, Kernel, LANES, Lanes, TILE};
use crate::arith::word;

/// The limbs in one coefficient. With a base up to 10^8 a coefficient of a sum is then below 2^213·512·64, which is less than an
/// eighth of the primes' product.
const LIMBS: usize = 4;

/// A coefficient is Σ y·P/p - q·P, over the primes p with product P. This bounds the size of q.
const MOST_MULTIPLES: usize = LANES + 1;

/// Large constants, each cut into limbs.
pub(crate) struct LongMatrix {
    transform: Transform,
    /// The weight of each limb in a coefficient.
    places: [Lanes; LIMBS],
    /// For each block: the first constant that reaches it, and for each point the values of that one and all later ones.
    blocks: Vec<(usize, Vec<Lanes>)>,
    /// The limbs of each P/p.
    cofactors: [Lanes; LANES],
    /// Those of each multiple of P, from the most negative, with all that is left in the last.
    multiples: Vec<[i64; LANES]>,
}

impl LongMatrix {
    pub(crate) const MOST_CONSTANTS: usize = 64;

    /// The limbs that a factor may have.
    pub(crate) const FACTOR_LIMBS: [usize; 2] = [256, 1024];

    /// Takes the limbs of each constant, least first, in a base from 2^26 to 10^8.
    pub(crate) fn new(kernel: Kernel, base: u32, factor_limbs: usize, constants: &[Vec<i32>]) -> Self {
        assert!(constants.len() <= Self::MOST_CONSTANTS && Self::FACTOR_LIMBS.contains(&factor_limbs));
        let transform = Transform::new(kernel, 2 * factor_limbs / LIMBS);
        let (field, primes) = (&transform.field, transform.field.primes());
        let product: UBig = primes.into_iter().map(UBig::from).product();
        let limbs = |number: &UBig| -> [i64; LANES] {
            from_fn(|at| {
                let rest = number / UBig::from(base).pow(at);
                i64::try_from(if at + 1 < LANES { (rest % base).into() } else { rest })
                    .expect("it is below 2^50")
            })
        };
        let (whole, most) = (limbs(&product), MOST_MULTIPLES as i64);
        // This takes a plain value to the Montgomery form of itself over P/p and the length.
        let scale = field.element(primes.map(|p| {
            let divisor = (&product / p * transform.len()) % p;
            word::mul(word::inverse(divisor, p), word::pow(2, 32, p), p)
        }));
        let mut matrix = Self {
            places: from_fn(|at| field.element(primes.map(|p| word::pow(base, at as u32, p)))),
            blocks: Vec::new(),
            cofactors: primes.map(|p| Lanes(limbs(&(&product / p)).map(|limb| limb as i32))),
            multiples: (-most..=most).map(|q| whole.map(|limb| q * limb)).collect(),
            transform,
        };
        let count = constants.iter().map(|limbs| limbs.len().div_ceil(factor_limbs)).max().unwrap_or(0);
        matrix.blocks = (0..count).into_par_iter().map(|at| matrix.block(constants, at, scale)).collect();
        matrix
    }

    pub(crate) fn factor_limbs(&self) -> usize {
        self.transform.len() / 2 * LIMBS
    }

    fn block(&self, constants: &[Vec<i32>], index: usize, scale: Lanes) -> (usize, Vec<Lanes>) {
        let (size, length) = (self.factor_limbs(), self.transform.len());
        let first = constants.iter().position(|limbs| limbs.len() > index * size).unwrap_or(0);
        let (constants, mut points) = (&constants[first..], vec![[Lanes::ZERO; TILE]; length]);
        let mut values = vec![Lanes::ZERO; length * constants.len()];
        for (start, tile) in (0..).step_by(TILE).zip(constants.chunks(TILE)) {
            let mut limbs = vec![0; TILE * size];
            for (own, constant) in limbs.chunks_mut(size).zip(tile) {
                own.iter_mut().zip(constant.iter().skip(index * size)).for_each(|(own, &limb)| *own = limb);
            }
            self.evaluate(&limbs, &mut points);
            for (row, point) in values.chunks_mut(constants.len()).zip(&points) {
                row[start..][..tile.len()].copy_from_slice(&point[..tile.len()]);
            }
        }
        self.transform.field.scale(&mut values, scale);
        (first, values)
    }

    /// The plain values of a tile of factors.
    fn evaluate(&self, limbs: &[i32], points: &mut [Point]) {
        dispatch!(self.transform.field.kernel, |isa| {
            for (r, limbs) in limbs.chunks(self.factor_limbs()).enumerate() {
                for (point, limbs) in points.iter_mut().zip(limbs.as_chunks::<LIMBS>().0) {
                    let mut sum = isa.product(isa.splat(limbs[0]), isa.load(&self.places[0]));
                    for (&limb, place) in limbs.iter().zip(&self.places).skip(1) {
                        sum = isa.add(sum, isa.product(isa.splat(limb), isa.load(place)));
                    }
                    point[r] = isa.reduce(sum, &self.transform.field.moduli);
                }
            }
        });
        self.transform.forward(points);
    }

    /// Makes [`TILE`] combinations of the first constants, without carries. For each constant in turn, `factors` has the limbs of
    /// its factor in each combination. They are below the base in size.
    ///
    /// Returns the number of limbs that each combination has in `out`.
    pub(crate) fn combine(&self, factors: &[i32], out: &mut Vec<i64>) -> usize {
        let (size, length) = (self.factor_limbs(), self.transform.len());
        let count = factors.len() / (TILE * size);
        let blocks = &self.blocks[..self.blocks.partition_point(|block| block.0 < count)];
        // One point more keeps the values of one point in different sets of the cache.
        let stride = length + 1;
        let mut points = Aligned::zeros(count.max(blocks.len()) * stride * TILE);
        let points = points.tiles::<TILE>();
        for (limbs, points) in factors.chunks(TILE * size).zip(points.chunks_mut(stride)) {
            self.evaluate(limbs, &mut points[..length]);
        }
        self.multiply(blocks, count, points);
        let width = (blocks.len() + 1) * size + LANES;
        out.clear();
        out.resize(TILE * width, 0);
        for (index, points) in points.chunks_mut(stride).take(blocks.len()).enumerate() {
            self.transform.inverse(&mut points[..length]);
            self.accumulate(&points[..length], index * size, out);
        }
        width
    }

    /// Replaces the values of `count` factors by those of the blocks of the sums.
    fn multiply(&self, blocks: &[(usize, Vec<Lanes>)], count: usize, points: &mut [Point]) {
        let (field, length) = (&self.transform.field, self.transform.len());
        let mut factors = Aligned::zeros(count * TILE);
        let factors = factors.tiles::<TILE>();
        dispatch!(field.kernel, |isa| {
            for at in 0..length {
                for (own, point) in factors.iter_mut().zip(points[at..].iter().step_by(length + 1)) {
                    *own = *point;
                }
                for ((first, values), out) in blocks.iter().zip(points[at..].iter_mut().step_by(length + 1)) {
                    let mut sums = [[isa.product(isa.splat(0), isa.splat(0)); 2]; TILE / 2];
                    for (value, point) in
                        values[at * (values.len() / length)..].iter().zip(&factors[*first..])
                    {
                        let value = isa.load_twice(value);
                        for (sum, pair) in sums.iter_mut().zip(point.as_chunks().0) {
                            *sum = add(isa, *sum, times(isa, pair, value));
                        }
                    }
                    for (pair, sum) in out.as_chunks_mut().0.iter_mut().zip(sums) {
                        *pair = isa.reduce_pair(sum, &field.moduli);
                    }
                }
            }
        })
    }

    /// Adds the coefficients of one block to each sum, from the limb `start` on.
    fn accumulate(&self, points: &[Point], start: usize, out: &mut [i64]) {
        let width = out.len() / TILE;
        // The limbs below the last are less than 2^-10 of P.
        let reciprocal = 1.0 / self.multiples[MOST_MULTIPLES + 1][LANES - 1] as f64;
        dispatch!(self.transform.field.kernel, |isa| {
            for (r, out) in out.chunks_mut(width).enumerate() {
                let mut high = [0; LIMBS];
                for (point, out) in points.iter().zip(out[start..].as_chunks_mut::<LIMBS>().0) {
                    let mut sum = isa.product(isa.splat(0), isa.splat(0));
                    for (&y, cofactor) in point[r].0.iter().zip(&self.cofactors) {
                        sum = isa.add(sum, isa.product(isa.splat(y), isa.load(cofactor)));
                    }
                    let limbs = isa.store(sum);
                    let index = limbs[LANES - 1] as f64 * reciprocal + (MOST_MULTIPLES as f64 + 0.5);
                    let multiple = &self.multiples[index as u32 as usize];
                    for at in 0..LIMBS {
                        out[at] += high[at] + limbs[at] - multiple[at];
                        high[at] = limbs[LIMBS + at] - multiple[LIMBS + at];
                    }
                }
                out[start + LIMBS * points.len()..].iter_mut().zip(high).for_each(|(out, high)| *out += high);
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;

    use super::*;

    #[test]
    fn sums_agree_with_plain_products() {
        let mut rng = fastrand::Rng::with_seed(170);
        let shapes = [(1 << 26, 256, 5, 700), (100_000_000, 256, 64, 300), (100_000_000, 1024, 64, 1030)];
        for (kernel, (base, size, count, longest)) in Kernel::available().flat_map(|k| shapes.map(|s| (k, s)))
        {
            let value = |limbs: &mut dyn DoubleEndedIterator<Item = i64>| {
                limbs.rfold(IBig::ZERO, |sum, limb| sum * base + limb)
            };
            let of = |limbs: &[i32]| value(&mut limbs.iter().map(|&limb| limb.into()));
            // The first combinations have the largest limbs, with either sign.
            let top = base - 1;
            let constants =
                Vec::from_iter((0..count).map(|_| vec![top - rng.i32(0..9); rng.usize(size..longest)]));
            let used = count - rng.usize(..2);
            let limb = |at: usize| [top, -top, rng.i32(-top..base), rng.i32(0..3)][at / size % TILE];
            let (factors, mut out) = (Vec::from_iter((0..used * TILE * size).map(limb)), Vec::new());
            let width = LongMatrix::new(kernel, base as u32, size, &constants).combine(&factors, &mut out);
            for (r, sums) in out.chunks(width).enumerate() {
                let terms = factors.chunks(size).skip(r).step_by(TILE).zip(&constants);
                let plain: IBig = terms.map(|(factor, constant)| of(factor) * of(constant)).sum();
                assert!(value(&mut sums.iter().copied()) == plain);
            }
        }
    }
}
