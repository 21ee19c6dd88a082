//! Fixed pieces of the engine's work, for `benches/`. The feature that exposes them is for development alone.

use std::hint::black_box;

use dashu_int::{IBig, UBig};
use fastrand::Rng;

use crate::arith::{
    Census, Combinations, Crt, Decimal, DenominatorSearch, Kernel, LANES, LaneField, LaneMask, Lanes,
    PRIME_BITS, Primes, SparseRow, Subtrahend, TILE, solve, word,
};
use crate::geometry::families;
use crate::groebner::{System, f4};
use crate::poly::{RawPoly, TermOrder};
use crate::proof::{Claim, Goal, Prover};
use crate::run::{Arithmetic, Runner};
use crate::watch::Unwatched;
use crate::{Ideal, Result, Ring};

/// Something to time.
pub struct Workload {
    /// What kind of work it is.
    pub group: &'static str,
    /// Its instruction set or size.
    pub name: String,
    /// The multiply-adds or numbers of one call.
    pub operations: u64,
    /// The work.
    pub run: Box<dyn FnMut()>,
}

fn workload<T>(
    group: &'static str,
    name: impl ToString,
    operations: usize,
    mut run: impl FnMut() -> T + 'static,
) -> Workload {
    Workload {
        group,
        name: name.to_string(),
        operations: operations as u64,
        run: Box::new(move || drop(black_box(run()))),
    }
}

/// All of them.
pub fn all() -> Vec<Workload> {
    let mut all = Vec::new();
    for kernel in Kernel::available() {
        all.extend([dense(kernel), elimination(kernel), sparse(kernel)]);
        all.extend([32003, (1 << 31) - 1].map(|prime| gathered(kernel, prime)));
    }
    for bits in [600, 5000, 30_000] {
        all.extend([remaindering(bits), reconstruction(bits), decimal(bits)]);
    }
    all.extend(one_prime());
    all.push(certificate());
    all
}

/// For each instruction set: its name, the dense kernel, and multiply-adds that stay in registers.
pub fn dense_and_peak() -> Vec<(&'static str, Workload, Workload)> {
    const ROUNDS: usize = 200_000;
    let peak = |kernel: Kernel| {
        workload("peak", kernel.name(), ROUNDS * Kernel::PEAK_PRODUCTS, move || {
            kernel.peak(black_box(ROUNDS))
        })
    };
    Kernel::available().map(|kernel| (kernel.name(), dense(kernel), peak(kernel))).collect()
}

fn fields(kernel: Kernel, count: usize) -> Vec<LaneField> {
    let mut primes = Primes::new(0);
    (0..count).map(|_| LaneField::new(primes.take().expect("there are primes"), kernel)).collect()
}

fn elements(field: &LaneField, count: usize) -> Vec<Lanes> {
    let mut rng = Rng::with_seed(count as u64);
    (0..count).map(|_| field.element([(); LANES].map(|()| rng.u32(..)))).collect()
}

fn integer(rng: &mut Rng, bits: usize) -> IBig {
    UBig::from_words(&Vec::from_iter((0..bits / 64).map(|_| rng.u64(..)))).into()
}

/// One block's update in a replay.
fn dense(kernel: Kernel) -> Workload {
    let (field, [rows, depth, width]) = (fields(kernel, 1).remove(0), [96, 48, 400]);
    let [mut target, left, right] =
        [rows * width, rows * depth, depth * width].map(|count| elements(&field, count));
    let run = move || field.subtract_product(&mut target, &left, &right, width, 0..width);
    workload("dense product", kernel.name(), rows * depth * width * LANES, run)
}

fn elimination(kernel: Kernel) -> Workload {
    let (field, [rows, width]) = (fields(kernel, 1).remove(0), [128, 1024]);
    let system = elements(&field, rows * width);
    let products = rows * rows * (width - rows) + rows.pow(3) / 3;
    workload("dense row reduction", kernel.name(), products * LANES, move || {
        solve(&field, &mut system.clone(), width, &Unwatched)
    })
}

/// 24 rows against a panel of reducers with the density of those of Katsura's system.
fn sparse(kernel: Kernel) -> Workload {
    let (field, mut rng, [panel, height, tiles]) =
        (fields(kernel, 1).remove(0), Rng::with_seed(1), [220, 2000, 6]);
    let targets =
        Vec::from_iter((0..panel).map(|_| Vec::from_iter((panel..height).filter(|_| rng.u8(..) < 32))));
    let source = |index: u32| Subtrahend {
        index,
        targets: targets[index as usize].iter().copied(),
        key: rng.u32(..100_000 - height),
    };
    let reduction = Combinations::new(&Vec::from_iter((0..panel).map(source)), height as usize);
    let (coefficients, mut values) =
        (elements(&field, 100_000), elements(&field, height as usize * tiles as usize * TILE));
    let products = targets.concat().len() * tiles as usize * TILE * LANES;
    let run = move || {
        reduction
            .apply(
                &field,
                |key| coefficients[key as usize..].iter(),
                values.as_chunks_mut::<TILE>().0,
                height as usize,
                &Unwatched,
            )
            .unwrap()
    };
    workload("sparse row reduction", kernel.name(), products, run)
}

/// Reduction by columns modulo one prime. The largest prime folds its sums most often.
fn gathered(kernel: Kernel, prime: u32) -> Workload {
    let (field, [rows, height]) = (LaneField::uniform(prime, kernel), [200, 2000]);
    let (mut rng, values) = (Rng::with_seed(4), elements(&field, height as usize * TILE));
    let (columns, coefficients) =
        (Vec::from_iter(0..height), Vec::from_iter(values.iter().map(|value| value.0[0])));
    let places = Vec::from_iter((0..rows).map(|_| Vec::from_iter((0..height).filter(|_| rng.u8(..) < 64))));
    let products = places.concat().len() * TILE * LANES;
    let run = move || {
        places.iter().fold([Lanes::ZERO; TILE], |sum, places| {
            let row = SparseRow { coefficients: &coefficients, places, columns: &columns };
            field.subtract_gathered(&sum, row, values.as_chunks().0)
        })
    };
    workload("reduction by columns", format!("{}, {prime}", kernel.name()), products, run)
}

/// Whole runs of F4, one for each way to spare the rows that reduce to zero.
fn one_prime() -> [Workload; 4] {
    let run = |name, example: Result<(Ring, Vec<RawPoly>)>, record| {
        let ((ring, generators), field) =
            (example.expect("it is small"), LaneField::uniform(32003, Kernel::best()));
        workload("F4", name, 1, move || {
            let system = System {
                generators: &generators,
                variables: ring.len(),
                order: TermOrder::GREVLEX,
                series: None,
            };
            match generators.iter().all(RawPoly::is_homogeneous) {
                true => f4::learn(system, &field, record, &Runner::default()),
                false => f4::affine_basis(system, &field, &Runner::default()).map(Some),
            }
        })
    };
    [
        run("katsura-9, until the room is full", families::katsura(9, false), false),
        run("katsura-9, recorded", families::katsura(9, false), true),
        run("cyclic-7, every row", families::cyclic(7, false), false),
        run("cyclic-7, affine", families::cyclic(7, true), false),
    ]
}

fn remaindering(bits: usize) -> Workload {
    let fields = fields(Kernel::best(), bits.div_ceil(PRIME_BITS * LANES));
    let residues: Vec<Vec<Lanes>> = fields.iter().map(|field| elements(field, 256)).collect();
    let crt = Crt::new(fields.iter().map(|field| (field, LaneMask::ZERO)), 256, &Unwatched).unwrap();
    let multiplier = crt.multiplier(&IBig::ONE);
    workload("CRT", bits, 256, move || {
        crt.lift(&multiplier, &Vec::from_iter(residues.iter().map(Vec::as_slice)), 0..256)
    })
}

/// The common denominator of three fractions.
fn reconstruction(bits: usize) -> Workload {
    let mut rng = Rng::with_seed(2);
    let [denominator, numerators @ ..] = [(); 4].map(|()| integer(&mut rng, bits));
    let fraction =
        |n: &IBig, p| word::mul(word::residue(n, p), word::inverse(word::residue(&denominator, p), p), p);
    let image =
        |field: LaneField| (numerators.each_ref().map(|n| field.primes().map(|p| fraction(n, p))), field);
    let images = Vec::from_iter(fields(Kernel::best(), 2 + bits / 150).into_iter().map(image));
    workload("reconstruction", bits, 1, move || {
        let mut search = DenominatorSearch::new(3);
        assert!(images.iter().any(|(numbers, field)| search.feed(field, LaneMask::ZERO, numbers)));
    })
}

fn decimal(bits: usize) -> Workload {
    let mut rng = Rng::with_seed(3);
    let (numbers, mut census) =
        (Vec::from_iter((0..256).map(|_| integer(&mut rng, bits))), Census::default());
    numbers.iter().for_each(|number| census.add(number.as_sign_words().1.len(), 1));
    let table = Decimal::new(Kernel::best(), census);
    workload("decimal", bits, 256, move || table.digits(&numbers, |_, digits| _ = black_box(digits)))
}

/// Buchberger's criterion on all pairs.
fn certificate() -> Workload {
    let (ring, generators) = families::katsura(7, false).expect("it is small");
    let ideal = Ideal::from_polys(ring, generators);
    workload("proof", "katsura-7", 1, move || {
        let (basis, variables) = (ideal.basis().expect("it is small"), ideal.ring().len());
        let claim = Claim { basis, generators: ideal.polys(), variables, order: TermOrder::GREVLEX };
        let prover = Prover {
            runner: &Runner::default(),
            arithmetic: Arithmetic::Modular,
            start: std::time::Instant::now(),
        };
        assert!(prover.proves(claim, Goal::Basis, 0).is_ok_and(|holds| holds));
    })
}
