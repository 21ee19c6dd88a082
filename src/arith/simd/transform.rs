//! The number-theoretic transform modulo eight fixed primes, one a lane, of a tile of polynomials at once.

use std::array::from_fn;

use super::{Isa, Kernel, LANES, LaneField, Lanes, TILE};
use crate::arith::word;

/// The primes have roots of unity of this order, and their product is above 2^231.
const LONGEST: usize = 1 << 11;

/// One coefficient or value of each polynomial.
pub(super) type Point = [Lanes; TILE];

/// A transform of length 2·4^m. It splits the remainder by x^4n - r^4 into those by x^n - ρ, for ρ = r, -r, ir and -ir.
pub(super) struct Transform {
    pub(super) field: LaneField,
    /// The powers of a root of unity ω whose order is the length.
    powers: Vec<Lanes>,
    /// Each split before those of its parts.
    splits: Vec<Split>,
}

#[derive(Clone, Copy)]
struct Split {
    start: usize,
    quarter: usize,
    /// r is this power of ω.
    exponent: usize,
}

impl Transform {
    pub(super) fn new(kernel: Kernel, length: usize) -> Self {
        assert!(length <= LONGEST && length.is_power_of_two() && length.ilog2() % 2 == 1);
        let candidates = (1..1 << word::PRIME_BITS).step_by(LONGEST).rev();
        let primes = Vec::from_iter(candidates.filter(|&n| word::is_prime(n)).take(LANES));
        let root = |p: u32| {
            let roots = (2..p).map(|base| word::pow(base, (p - 1) / length as u32, p));
            roots.into_iter().find(|&root| word::pow(root, length as u32 / 2, p) != 1).unwrap_or(1)
        };
        let field = LaneField::new(from_fn(|lane| primes[lane]), kernel);
        let root = field.element(field.primes().map(root));
        let powers = std::iter::successors(Some(field.one()), |&power| Some(field.mul(power, root)));
        let powers = powers.take(length).collect();
        let halves = [1, 0].map(|half| half * length / 2);
        let mut open =
            Vec::from(halves.map(|start| Split { start, quarter: length / 8, exponent: start / 4 }));
        let mut splits = Vec::new();
        while let Some(split @ Split { start, quarter, exponent }) = open.pop() {
            splits.push(split);
            for (part, turns) in [(3, 3), (2, 1), (1, 2), (0, 0)].into_iter().filter(|_| quarter > 1) {
                let exponent = (exponent + turns * length / 4) / 4;
                open.push(Split { start: start + part * quarter, quarter: quarter / 4, exponent });
            }
        }
        Self { field, powers, splits }
    }

    pub(super) fn len(&self) -> usize {
        self.powers.len()
    }

    /// r, r^2, r^3, ir and ir^3, or their inverses.
    #[inline(always)]
    fn twiddles<I: Isa>(&self, isa: I, split: Split, inverted: bool) -> [[I::Factor; 2]; 5] {
        let (e, length) = (split.exponent, self.len());
        let exponents = [e, 2 * e, 3 * e, e + length / 4, 3 * e + length / 4];
        let mut twiddles = [isa.load_twice(&self.field.one); 5];
        for (twiddle, e) in twiddles.iter_mut().zip(exponents) {
            *twiddle =
                isa.load_twice(&self.powers[if inverted { e.wrapping_neg() } else { e } & (length - 1)]);
        }
        twiddles
    }

    /// Replaces the coefficients in the first half of `points` by the values at all powers of ω, in an order of its own.
    pub(super) fn forward(&self, points: &mut [Point]) {
        points.copy_within(..self.len() / 2, self.len() / 2);
        dispatch!(self.field.kernel, |isa| {
            let one = isa.load_twice(&self.field.one);
            for &split in &self.splits {
                let [r, r2, r3, ir, ir3] = self.twiddles(isa, split, false);
                let [a, b, c, d] = split.quarters(points);
                for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
                    let (first, second) = (times(isa, a, one), times(isa, c, r2));
                    let (even, odd) = (add(isa, first, second), sub(isa, first, second));
                    let real = add(isa, times(isa, b, r), times(isa, d, r3));
                    let imaginary = sub(isa, times(isa, b, ir), times(isa, d, ir3));
                    *a = isa.reduce_pair(add(isa, even, real), &self.field.moduli);
                    *b = isa.reduce_pair(sub(isa, even, real), &self.field.moduli);
                    *c = isa.reduce_pair(add(isa, odd, imaginary), &self.field.moduli);
                    *d = isa.reduce_pair(sub(isa, odd, imaginary), &self.field.moduli);
                }
            }
        })
    }

    /// Replaces those values by the length times the coefficients. Each is a sum of two residues.
    pub(super) fn inverse(&self, points: &mut [Point]) {
        dispatch!(self.field.kernel, |isa| {
            let one = isa.load_twice(&self.field.one);
            for &split in self.splits.iter().rev() {
                let [r, r2, r3, ir, ir3] = self.twiddles(isa, split, true);
                let [a, b, c, d] = split.quarters(points);
                for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
                    let ([even, real], [odd, imaginary]) = (butterfly(a, b), butterfly(c, d));
                    let ([sum, difference], moduli) = (butterfly(&even, &odd), &self.field.moduli);
                    *a = isa.reduce_pair(times(isa, &sum, one), moduli);
                    *b = isa.reduce_pair(add(isa, times(isa, &real, r), times(isa, &imaginary, ir)), moduli);
                    *c = isa.reduce_pair(times(isa, &difference, r2), moduli);
                    *d =
                        isa.reduce_pair(sub(isa, times(isa, &real, r3), times(isa, &imaginary, ir3)), moduli);
                }
            }
            let (low, high) = pairs(points).split_at_mut(self.len() * TILE / 4);
            for (low, high) in low.iter_mut().zip(high) {
                [*low, *high] = butterfly(low, high);
            }
        })
    }
}

type Pair = [Lanes; 2];

fn pairs(points: &mut [Point]) -> &mut [Pair] {
    points.as_flattened_mut().as_chunks_mut().0
}

impl Split {
    #[inline(always)]
    fn quarters(self, points: &mut [Point]) -> [&mut [Pair]; 4] {
        let size = self.quarter * TILE / 2;
        let (low, high) = pairs(&mut points[self.start..][..4 * self.quarter]).split_at_mut(2 * size);
        let ((a, b), (c, d)) = (low.split_at_mut(size), high.split_at_mut(size));
        [a, b, c, d]
    }
}

/// The sum and the difference, without a reduction.
#[inline(always)]
fn butterfly(a: &Pair, b: &Pair) -> [Pair; 2] {
    let (a, b): ([i32; 2 * LANES], [i32; 2 * LANES]) = (bytemuck::cast(*a), bytemuck::cast(*b));
    let (mut sum, mut difference) = (a, a);
    for lane in 0..2 * LANES {
        sum[lane] = a[lane].wrapping_add(b[lane]);
        difference[lane] = a[lane].wrapping_sub(b[lane]);
    }
    [bytemuck::cast(sum), bytemuck::cast(difference)]
}

#[inline(always)]
pub(super) fn times<I: Isa>(isa: I, pair: &Pair, factors: [I::Factor; 2]) -> [I::Sum; 2] {
    let values = isa.load_pair(pair);
    [isa.product(values[0], factors[0]), isa.product(values[1], factors[1])]
}

#[inline(always)]
pub(super) fn add<I: Isa>(isa: I, a: [I::Sum; 2], b: [I::Sum; 2]) -> [I::Sum; 2] {
    [isa.add(a[0], b[0]), isa.add(a[1], b[1])]
}

#[inline(always)]
fn sub<I: Isa>(isa: I, a: [I::Sum; 2], b: [I::Sum; 2]) -> [I::Sum; 2] {
    [isa.sub(a[0], b[0]), isa.sub(a[1], b[1])]
}
