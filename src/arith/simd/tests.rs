//! Every kernel that this processor runs, against one-value arithmetic.

use std::array::from_fn;

use super::*;
use crate::arith::word;

fn fields() -> impl Iterator<Item = LaneField> {
    let prime_from = |start: u32| (start..).find(|&n| word::is_prime(n)).unwrap();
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
        // Those with the largest 2^32 mod p, which leave the least room between two folds.
        [1_717_986_800, 1_717_986_919, 1_227_133_400, 1_227_133_513, 954_437_100, 2_147_483_600, 3, 7]
            .map(prime_from),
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

/// The lanes share a coefficient, and every length around the bounds on a run comes up.
#[test]
fn gathered_rows_and_sparse_products_match() {
    let mut rng = fastrand::Rng::with_seed(78);
    let fields = fields().flat_map(|field| field.primes().map(|p| LaneField::uniform(p, field.kernel)));
    for (field, extreme) in fields.flat_map(|field| [(field.clone(), false), (field, true)]) {
        for count in (1..14).chain([126, 127, 128, 300]) {
            let right = elements(&field, &mut rng, 6 * count, extreme);
            let mut left =
                Vec::from_iter(elements(&field, &mut rng, count, extreme).iter().map(|lanes| lanes.0[0]));
            left[count / 2] *= i32::from(extreme);
            let before = elements(&field, &mut rng, 6, extreme);
            let plain = Vec::from_iter((0..6).map(|at| {
                let terms = (0..count).map(|k| (Lanes::splat(left[k]), right[6 * k + at]));
                plain_subtract(&field, before[at], terms)
            }));
            let mut after = before.clone();
            field.subtract_sparse_product(&mut after, &left, &right, 6, 0..6);
            assert_eq!(Vec::from_iter(after.into_iter().map(|value| field.values(value))), plain);

            let tiles = Vec::from_iter(right.chunks(6).map(|row| from_fn(|at| row[at])));
            let reversed = Vec::from_iter((0..count as u32).rev());
            let row = SparseRow { coefficients: &left, places: &reversed, columns: &reversed };
            let gathered = field.subtract_gathered(&from_fn(|at| before[at]), row, &tiles);
            assert_eq!(gathered.map(|value| field.values(value)), plain[..TILE]);

            let mut system = [&tiles[..], &[[Lanes::ZERO; TILE]]].concat();
            system[count / 3] = [Lanes::ZERO; TILE];
            let ends = [vec![0; count], vec![count as u32]].concat();
            field.substitute_forwards(&mut system, &ends, &reversed, &left);
            let row = SparseRow {
                coefficients: &left,
                places: &Vec::from_iter(0..count as u32),
                columns: &reversed,
            };
            let expected = field.subtract_gathered(&[Lanes::ZERO; TILE], row, &system);
            assert_eq!(
                system[count].map(|value| field.values(value)),
                expected.map(|value| field.values(value))
            );
        }
    }
}

#[test]
fn chosen_rows_and_pointwise_products_match() {
    let mut rng = fastrand::Rng::with_seed(79);
    for (field, extreme) in fields().flat_map(|field| [(field.clone(), false), (field, true)]) {
        for count in [1, 2, 7, 126, 127, 300] {
            let [a, b] = [(); 2].map(|()| elements(&field, &mut rng, 6 * count, extreme));
            let before = elements(&field, &mut rng, 6, extreme);
            let (mut less, mut more) = (before.clone(), before.clone());
            field.subtract_rows_at(
                &mut less,
                &(a[..count].to_vec(), (0..count).rev().map(|k| 6 * k).collect()),
                &b,
            );
            field.add_pointwise(&mut more, &a, &b, 6);
            for at in 0..6 {
                let terms = (0..count).map(|k| (a[k], b[6 * (count - 1 - k) + at]));
                assert_eq!(field.values(less[at]), plain_subtract(&field, before[at], terms));
                let terms = (0..count).map(|k| (a[6 * k + at].negated(), b[6 * k + at]));
                assert_eq!(field.values(more[at]), plain_subtract(&field, before[at], terms));
            }
        }
    }
}

#[test]
fn sparse_combinations_match() {
    let mut rng = fastrand::Rng::with_seed(6);
    // Sources far apart take several panels, and many repeated targets several chunks and runs.
    for (field, (count, gap, most)) in fields()
        .flat_map(|field| [(40, 1, 900), (500, 1, 30), (30, 5000, 9)].map(|shape| (field.clone(), shape)))
    {
        let (coefficients, height) = (elements(&field, &mut rng, 1000, false), count * gap + 1);
        let mut plain = elements(&field, &mut rng, height as usize, false);
        // Zeros at the start let the kernel skip whole panels.
        plain[..rng.usize(..height as usize)].fill(Lanes::ZERO);
        let mut fast: Vec<[Lanes; 1]> = plain.iter().map(|&value| [value]).collect();
        let mut targets = Vec::from_iter(
            (0..count)
                .map(|at| Vec::from_iter((0..rng.usize(..most)).map(|_| gap * rng.u32(at + 1..=count)))),
        );
        targets.iter_mut().for_each(|targets| targets.sort_unstable());
        let source = |at: u32| Subtrahend {
            index: at * gap,
            targets: targets[at as usize].iter().copied(),
            key: rng.u32(..100),
        };
        let sources: Vec<Subtrahend<_>> = (0..count).map(source).collect();
        for Subtrahend { index, targets, key } in sources.clone() {
            for (target, &coefficient) in targets.zip(&coefficients[key as usize..]) {
                let product = [(coefficient, plain[index as usize])].into_iter();
                plain[target as usize] =
                    field.element(plain_subtract(&field, plain[target as usize], product));
            }
        }
        Combinations::new(&sources, height as usize)
            .apply(
                &field,
                |key| coefficients[key as usize..].iter(),
                &mut fast,
                height as usize,
                &crate::watch::Unwatched,
            )
            .unwrap();
        for (fast, plain) in fast.iter().zip(plain).step_by(gap as usize) {
            assert_eq!(field.values(fast[0]), field.values(plain));
        }
    }
}

#[test]
fn updates_and_rows_of_tiles_match() {
    let mut rng = fastrand::Rng::with_seed(43);
    for (kernel, prime) in
        Kernel::available().flat_map(|kernel| [3, 536_870_909].map(|prime| (kernel, prime)))
    {
        let field = LaneField::uniform(prime, kernel);
        for extreme in [false, true] {
            let mut element = |_| word::centred(if extreme { prime / 2 } else { rng.u32(..prime) }, prime);
            let before: Vec<Tile> =
                (0..300).map(|_| [(); TILE].map(|()| Lanes(from_fn(&mut element)))).collect();
            let (coefficients, sources): (Vec<i32>, Vec<u8>) = (0..250).map(|at| (element(0), at)).unzip();
            let (mut updated, mut subtracted) = (before.clone(), before[298..].to_vec());
            field.update_tiles(
                &[Update { target: 299, panel: 7, start: 3, count: 240 }],
                &sources,
                &coefficients,
                &mut updated,
            );
            // Only the rows from the fourth to the 243rd reach the second tile.
            let length = |at: usize| if (3..243).contains(&at) { 2 } else { at % 2 };
            let mut rows =
                Vec::from_iter((0..250).map(|at| (coefficients[at], &before[6 + at..][..length(at)])));
            field.subtract_rows(&mut subtracted, &mut rows);
            for r in 0..TILE {
                let terms = (3..243).map(|at| (Lanes::splat(coefficients[at]), before[7 + at][r]));
                let plain = plain_subtract(&field, before[299][r], terms);
                assert_eq!([field.values(updated[299][r]), field.values(subtracted[1][r])], [plain; 2]);
            }
        }
    }
}
