//! Chinese remaindering of many numbers by the same primes.
//!
//! With y_i = r_i·(M/p_i)^-1 modulo p_i, the number is Σ y_i·M/p_i - q·M, where q is the integer nearest to
//! Σ y_i/p_i. The sum is a matrix product with limbs that all numbers share. Past `LEAF_GROUPS` lane groups its
//! quadratic cost loses to fast multiplication. A tree then joins such products, up to 64 at a node.

use std::ops::Range;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use crate::Result;
use crate::arith::big::limbs;
use crate::arith::simd::{LimbMatrix, LongMatrix};
use crate::arith::{Kernel, LANES, LaneField, LaneMask, Lanes, PRIME_BITS, Residues, TILE, word};
use crate::watch::Watch;

const LEAF_GROUPS: usize = 80;

/// The bits of a limb of [`LongMatrix`], and the lane groups whose sum fits each length of its factors.
const LIMB_BITS: usize = 26;
const FACTOR_GROUPS: [usize; 2] = [28, 112];

/// The limbs of a large leaf cost as much as lifting this many numbers without them. Fewer get leaves of `SMALL_LEAF`.
const FEW_NUMBERS: usize = 100;
const SMALL_LEAF: usize = 6;

/// The numbers that pass over the limbs together.
const BATCH: usize = 8 * TILE;

/// The shared precomputation for a list of lane groups. Their primes are distinct and below 2^29.
pub(crate) struct Crt {
    fields: Vec<LaneField>,
    /// (M/p)^-1 modulo p as a plain number, and zero for a dropped lane.
    weights: Multiplier,
    reciprocals: Vec<f64>,
    root: Subtree,
}

struct Subtree {
    modulus: UBig,
    part: Part,
}

enum Part {
    Leaf {
        groups: Range<usize>,
        bits: usize,
        cofactors: LimbMatrix,
        modulus: Vec<i32>,
    },
    /// With the product of all other children for each.
    Wide {
        children: Vec<Subtree>,
        cofactors: Box<LongMatrix>,
    },
    Branch(Box<[Subtree; 2]>),
}

/// The factor by which [`Crt::lift`] multiplies each number, ready for use.
pub(crate) struct Multiplier(Vec<Lanes>);

impl Crt {
    /// Takes each lane group with the mask of its dropped lanes, and about how many numbers it is to lift.
    pub(crate) fn new<'a>(
        groups: impl IntoIterator<Item = (&'a LaneField, LaneMask)>,
        numbers: usize,
        watch: &dyn Watch,
    ) -> Result<Self> {
        let (fields, dropped): (Vec<LaneField>, Vec<LaneMask>) =
            groups.into_iter().map(|(f, mask)| (f.clone(), mask)).unzip();
        let primes: Vec<[u32; LANES]> = (fields.iter().zip(dropped))
            .map(|(field, mask)| std::array::from_fn(|i| if mask[i] { 1 } else { field.primes()[i] }))
            .collect();
        assert!(primes.as_flattened().iter().all(|&p| p < 1 << PRIME_BITS));
        let mut weights = vec![Lanes::ZERO; fields.len()];
        cofactor_inverses(&fields, &primes, &UBig::ONE, &mut weights, watch)?;
        let reciprocals = primes.as_flattened().iter().map(|&p| 1.0 / f64::from(p)).collect();
        let kernel = fields.first().filter(|_| numbers >= FEW_NUMBERS).map(LaneField::kernel);
        Ok(Self {
            root: Subtree::new(&primes, 0..primes.len(), kernel),
            fields,
            weights: Multiplier(weights),
            reciprocals,
        })
    }

    /// M, the product of the primes.
    pub(crate) fn modulus(&self) -> &UBig {
        &self.root.modulus
    }

    /// The largest b with 2^b ≤ M.
    pub(crate) fn bits(&self) -> usize {
        self.modulus().bit_len() - 1
    }

    pub(crate) fn groups(&self) -> usize {
        self.fields.len()
    }

    pub(crate) fn multiplier(&self, factor: &IBig) -> Multiplier {
        self.times(&self.weights, factor)
    }

    pub(crate) fn times(&self, multiplier: &Multiplier, factor: &IBig) -> Multiplier {
        if factor.is_one() {
            return Multiplier(multiplier.0.clone());
        }
        let limbs = &Residues::limbs(factor);
        let each = |(field, &own): (&LaneField, &Lanes)| field.mul(Residues::new(field).of_limbs(limbs), own);
        Multiplier(self.fields.iter().zip(&multiplier.0).map(each).collect())
    }

    /// For each index in `range`, an integer congruent to the multiplier times `residues[group][index]` in every
    /// lane. It is the least in size, unless that is within a billionth of M/2.
    pub(crate) fn lift(
        &self,
        multiplier: &Multiplier,
        residues: &[&[Lanes]],
        range: Range<usize>,
    ) -> Vec<IBig> {
        let (mut numbers, mut scratch) = (Vec::with_capacity(range.len()), Scratch::default());
        self.weights(multiplier, residues, range, |batch, weights| {
            let rows = weights.chunks(self.groups() * LANES).take(batch.len());
            let quotients: Vec<i64> = rows.map(|y| self.quotient(y)).collect();
            numbers.extend(self.root.combine(self, weights, &quotients, &mut scratch));
        });
        numbers
    }

    /// Calls `each` with batches of `range` and the y_i of their numbers, padded to whole tiles.
    pub(super) fn weights(
        &self,
        multiplier: &Multiplier,
        residues: &[&[Lanes]],
        range: Range<usize>,
        mut each: impl FnMut(Range<usize>, &[i32]),
    ) {
        let (groups, mut scaled) = (self.groups(), Vec::new());
        for start in range.clone().step_by(BATCH) {
            let batch = start..range.end.min(start + BATCH);
            scaled.resize(batch.len().next_multiple_of(TILE) * groups, Lanes::ZERO);
            for (group, field) in self.fields.iter().enumerate() {
                field.scale_into(
                    &residues[group][batch.clone()],
                    multiplier.0[group],
                    &mut scaled[group..],
                    groups,
                );
            }
            each(batch, bytemuck::cast_slice(&scaled));
        }
    }

    /// The prime of every lane, dropped or not.
    pub(super) fn primes(&self) -> impl Iterator<Item = u32> + '_ {
        self.fields.iter().flat_map(LaneField::primes)
    }

    pub(super) fn kernel(&self) -> Kernel {
        self.fields[0].kernel()
    }

    fn quotient(&self, scaled: &[i32]) -> i64 {
        let mut sums = [0.0; LANES];
        for (y, reciprocal) in
            scaled.as_chunks::<LANES>().0.iter().zip(self.reciprocals.as_chunks::<LANES>().0)
        {
            for lane in 0..LANES {
                sums[lane] += f64::from(y[lane]) * reciprocal[lane];
            }
        }
        sums.iter().sum::<f64>().round() as i64
    }
}

/// A lower bound for the bits that a lane group adds to a modulus.
pub(crate) fn alive_bits(field: &LaneField, dropped: LaneMask) -> usize {
    let alive = dropped.iter_zeros();
    (alive.map(|lane| f64::from(field.primes()[lane])).product::<f64>().log2() - 1e-9) as usize
}

fn product(primes: &[[u32; LANES]]) -> UBig {
    match primes.split_at(primes.len() / 2) {
        ([], groups) => groups.as_flattened().iter().fold(UBig::ONE, |product, &p| product * p),
        (left, right) => product(left) * product(right),
    }
}

/// Writes (M/p)^-1 for these groups, by a remainder tree. `rest` is congruent to the product of all other primes.
fn cofactor_inverses(
    fields: &[LaneField],
    primes: &[[u32; LANES]],
    rest: &UBig,
    out: &mut [Lanes],
    watch: &dyn Watch,
) -> Result<()> {
    if let ([field], [group]) = (fields, primes) {
        out[0] = Lanes(std::array::from_fn(|lane| {
            let (p, others) = (field.primes()[lane], (0..LANES).filter(|&other| other != lane));
            let cofactor = others.fold(word::residue(rest.as_ibig(), p), |cofactor, other| {
                word::mul(cofactor, group[other], p)
            });
            if group[lane] == 1 { 0 } else { word::centred(word::inverse(cofactor, p), p) }
        }));
    } else if fields.len() > 1 {
        watch.poll()?;
        let middle = fields.len() / 2;
        let (left, right) = (product(&primes[..middle]), product(&primes[middle..]));
        cofactor_inverses(
            &fields[..middle],
            &primes[..middle],
            &(rest * &right % &left),
            &mut out[..middle],
            watch,
        )?;
        cofactor_inverses(
            &fields[middle..],
            &primes[middle..],
            &(rest * left % right),
            &mut out[middle..],
            watch,
        )?;
    }
    Ok(())
}

/// The limbs that hold `length` bits of a number.
fn limbs_of(number: &UBig, bits: usize, length: usize) -> Vec<i32> {
    let mut out = vec![0; length.div_ceil(bits)];
    limbs::split(number.as_words(), bits, &mut out);
    out
}

#[derive(Default)]
struct Scratch {
    sums: Vec<i64>,
    words: Vec<u64>,
}

impl Subtree {
    /// It is for many numbers if there is a `kernel`.
    fn new(primes: &[[u32; LANES]], groups: Range<usize>, kernel: Option<Kernel>) -> Self {
        if groups.len() <= kernel.map_or(SMALL_LEAF, |_| LEAF_GROUPS) {
            return Self::leaf(primes, groups);
        }
        let size = FACTOR_GROUPS.iter().position(|each| groups.len() <= each * LongMatrix::MOST_CONSTANTS);
        if let Some((kernel, size)) = kernel.zip(size) {
            let starts = groups.clone().into_par_iter().step_by(FACTOR_GROUPS[size]);
            let child =
                |start| Self::new(primes, start..groups.end.min(start + FACTOR_GROUPS[size]), Some(kernel));
            let children: Vec<Self> = starts.map(child).collect();
            let modulus = product(&primes[groups]);
            let cofactor = |child: &Self| {
                let cofactor = &modulus / &child.modulus;
                limbs_of(&cofactor, LIMB_BITS, cofactor.bit_len())
            };
            let cofactors: Vec<Vec<i32>> = children.par_iter().map(cofactor).collect();
            let cofactors =
                LongMatrix::new(kernel, 1 << LIMB_BITS, LongMatrix::FACTOR_LIMBS[size], &cofactors);
            return Self { modulus, part: Part::Wide { children, cofactors: cofactors.into() } };
        }
        let middle = groups.start + groups.len() / 2;
        let (left, right) = rayon::join(
            || Self::new(primes, groups.start..middle, kernel),
            || Self::new(primes, middle..groups.end, kernel),
        );
        Self { modulus: &left.modulus * &right.modulus, part: Part::Branch(Box::new([left, right])) }
    }

    fn leaf(primes: &[[u32; LANES]], groups: Range<usize>) -> Self {
        let own = primes[groups.clone()].as_flattened();
        let modulus = product(&primes[groups.clone()]);
        // Weights reach 2^28 and a little, so these limbs keep a sum, less q·M, below 2^63.
        let bits = 34 - own.len().next_power_of_two().ilog2().max(4) as usize;
        let split = |number: &UBig| limbs_of(number, bits, modulus.bit_len());
        let mut cofactors = LimbMatrix::new();
        for row in own.par_iter().with_min_len(128).map(|&p| split(&(&modulus / p))).collect::<Vec<_>>() {
            cofactors.push(&row);
        }
        Self { part: Part::Leaf { groups, bits, cofactors, modulus: split(&modulus) }, modulus }
    }

    /// Σ y_i·M/p_i - q·M over this node's primes, for each q.
    fn combine(&self, crt: &Crt, scaled: &[i32], quotients: &[i64], scratch: &mut Scratch) -> Vec<IBig> {
        match &self.part {
            Part::Leaf { groups, bits, cofactors, modulus } => {
                let (stride, count) = (crt.groups() * LANES, groups.len() * LANES);
                let own: Vec<i32>;
                let weights = if count == stride {
                    scaled
                } else {
                    own = scaled
                        .chunks(stride)
                        .flat_map(|y| &y[groups.start * LANES..][..count])
                        .copied()
                        .collect();
                    &own
                };
                let width = cofactors.combine(crt.kernel(), weights, count, count, &mut scratch.sums);
                let each = |(sums, &q): (&[i64], &i64)| {
                    let reduced = sums.iter().zip(modulus).map(|(&sum, &limb)| sum - q * i64::from(limb));
                    limbs::join(reduced, *bits, &mut scratch.words)
                };
                scratch.sums.chunks(width).zip(quotients).map(each).collect()
            }
            Part::Wide { children, cofactors } => {
                let (zeros, size) = (vec![0; quotients.len()], cofactors.factor_limbs());
                let part = |(at, child): (usize, &Self)| {
                    child.combine(crt, scaled, if at == 0 { quotients } else { &zeros }, scratch)
                };
                let parts = Vec::from_iter(children.iter().enumerate().map(part));
                let (mut factors, mut numbers) = (vec![0; children.len() * TILE * size], Vec::new());
                for start in (0..quotients.len()).step_by(TILE) {
                    for (part, factors) in parts.iter().zip(factors.chunks_mut(TILE * size)) {
                        for (number, factor) in part[start..].iter().zip(factors.chunks_mut(size)) {
                            limbs::split_signed(number, LIMB_BITS, factor);
                        }
                    }
                    let width = cofactors.combine(&factors, &mut scratch.sums);
                    let rows = scratch.sums.chunks(width).take(quotients.len() - start);
                    numbers.extend(
                        rows.map(|sums| limbs::join(sums.iter().copied(), LIMB_BITS, &mut scratch.words)),
                    );
                }
                numbers
            }
            Part::Branch(halves) => {
                let [left, right] = &**halves;
                let low = left.combine(crt, scaled, quotients, scratch);
                let high = right.combine(crt, scaled, &vec![0; quotients.len()], scratch);
                low.into_iter().zip(high).map(|(a, b)| a * &right.modulus + b * &left.modulus).collect()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Primes, random_integer};
    use crate::watch::Unwatched;

    #[test]
    fn numbers_come_back_from_their_residues() {
        let mut rng = fastrand::Rng::with_seed(7);
        for (kernel, groups) in Kernel::available()
            .flat_map(|kernel| [1, 2, 5, 27, 27, 27, 85, 85, 150].map(|groups| (kernel, groups)))
            .chain([(Kernel::best(), 1900)])
        {
            let mut primes = Primes::new(rng.u64(..));
            let fields: Vec<_> =
                (0..groups).map(|_| LaneField::new(primes.take().unwrap(), kernel)).collect();
            let dropped: Vec<u8> = (0..groups).map(|_| rng.u8(..) & rng.u8(..) & 0xf7).collect();
            let crt = Crt::new(
                fields.iter().zip(dropped.iter().copied().map(LaneMask::new)),
                if groups < 100 && rng.bool() { 45 } else { 1000 },
                &Unwatched,
            )
            .unwrap();
            let last = if groups < 1000 { 44 } else { 1 };
            let numbers: Vec<_> =
                (0..=last).map(|i| random_integer(&mut rng, (crt.bits() - 5) * i / last)).collect();
            let mut residues = Vec::new();
            for (field, mask) in fields.iter().zip(dropped) {
                let mut row: Vec<Lanes> = numbers.iter().map(|n| Residues::new(field).of(n)).collect();
                for (lanes, number) in row.iter_mut().zip(&numbers) {
                    assert_eq!(field.values(*lanes), field.primes().map(|p| word::residue(number, p)));
                    (0..LANES).filter(|lane| mask >> lane & 1 == 1).for_each(|lane| lanes.0[lane] = 12345);
                }
                residues.push(row);
            }
            let residues: Vec<&[Lanes]> = residues.iter().map(Vec::as_slice).collect();
            let lifted = crt.lift(&crt.multiplier(&(-3).into()), &residues, 0..numbers.len());
            assert_eq!(lifted, numbers.iter().map(|n| n * -3).collect::<Vec<_>>());
        }
    }
}
