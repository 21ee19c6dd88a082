//! Every kernel that this processor runs, against one-value arithmetic.

use std::array::from_fn;

use super::*;
use crate::arith::word;

fn fields() -> impl Iterator<Item = LaneField> {
    let sets = [
        [
            536_870_909,
            536_870_879,
            536_870_869,
            536_870_849,
            536_870_839,
            536_870_837,
            536_870_819,
            536_870_813,
        ],
        [3, 5, 7, 101, 32003, 65521, 1_073_741_827, 2_147_483_647],
        [2; LANES],
    ];
    Kernel::available().flat_map(move |kernel| sets.map(|primes| LaneField::new(primes, kernel)))
}

/// Random elements, or with `extreme` the largest representatives, which test the bound on a run.
fn elements(field: &LaneField, rng: &mut fastrand::Rng, count: usize, extreme: bool) -> Vec<Lanes> {
    let mut one = |p: u32| word::centred(if extreme { p / 2 } else { rng.u32(..p) }, p);
    (0..count).map(|_| Lanes(field.primes().map(&mut one))).collect()
}

fn plain_subtract(
    field: &LaneField,
    target: Lanes,
    terms: impl Iterator<Item = (Lanes, Lanes)>,
) -> [u32; LANES] {
    terms.fold(field.values(target), |sum, (a, b)| {
        let (a, b, p) = (field.values(a), field.values(b), field.primes());
        from_fn(|i| (sum[i] + (p[i] - word::mul(a[i], b[i], p[i]))) % p[i])
    })
}

#[test]
fn products_and_inverses_match() {
    let mut rng = fastrand::Rng::with_seed(4);
    for field in fields() {
        let p = field.primes();
        for _ in 0..500 {
            let [a, b] = [(); 2].map(|()| p.map(|p| rng.u32(..p)));
            let (x, y) = (field.element(a), field.element(b));
            assert_eq!(field.values(field.mul(x, y)), from_fn(|i| word::mul(a[i], b[i], p[i])));
            assert_eq!(field.values(field.invert(x)), from_fn(|i| word::inverse(a[i], p[i])));
        }
    }
}

#[test]
fn dense_products_match() {
    let mut rng = fastrand::Rng::with_seed(5);
    for field in fields() {
        for (rows, depth, stride, extreme) in
            [(1, 1, 2, false), (70, 9, 11, false), (3, 333, 6, true), (2, 250, 7, false)]
        {
            let [before, left, right] =
                [rows * stride, rows * depth, depth * stride].map(|n| elements(&field, &mut rng, n, extreme));
            let mut after = before.clone();
            field.subtract_product(&mut after, &left, &right, stride, 1..stride);
            for (at, &value) in after.iter().enumerate() {
                let (i, j) = (at / stride, at % stride);
                let terms =
                    (0..if j == 0 { 0 } else { depth }).map(|k| (left[i * depth + k], right[k * stride + j]));
                assert_eq!(field.values(value), plain_subtract(&field, before[at], terms));
            }
        }
    }
}

#[test]
fn sparse_combinations_match() {
    let mut rng = fastrand::Rng::with_seed(6);
    for field in fields() {
        let coefficients = elements(&field, &mut rng, 50, false);
        let mut plain = elements(&field, &mut rng, 40, false);
        // Zeros at the start let the kernel skip whole chunks.
        plain[..rng.usize(..38)].fill(Lanes::ZERO);
        let mut fast: Vec<[Lanes; 1]> = plain.iter().map(|&value| [value]).collect();
        let mut combinations = Combinations::default();
        for target in 1..40 {
            let terms: Vec<_> = (0..rng.usize(..900)).map(|_| (rng.u32(..50), rng.u32(..target))).collect();
            combinations.push(target, &terms);
            let products =
                terms.iter().map(|&(c, source)| (coefficients[c as usize], plain[source as usize]));
            plain[target as usize] = field.element(plain_subtract(&field, plain[target as usize], products));
        }
        combinations.apply(&field, &coefficients, &mut fast, 40);
        for (fast, plain) in fast.iter().zip(plain) {
            assert_eq!(field.values(fast[0]), field.values(plain));
        }
    }
}
