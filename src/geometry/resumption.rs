//! Every operation, stopped and resumed, and on several ranks.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;

use super::components::approximations;
use super::multiple::determinants;
use super::soundness::{OPERATIONS, answer, problem};
use super::{Point, RationalMap, families};
use crate::arith::random_integer;
use crate::modular::lies::corrupt;
use crate::modular::minimal_elements;
use crate::poly::{Field, GradedMatrix, Minor, RawPoly, Ring, TermOrder, random};
use crate::run::tests::{
    bookmarks_in, by_short_runs, on_one_thread, on_three_ranks, polls_of, putting_off, rerun, saving,
    saving_late, stop_anywhere, stopping,
};
use crate::{Cancellation, Error, Ideal, Options, Progress, Result};

pub(super) fn files_in(folder: &Path) -> BTreeSet<PathBuf> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
}

pub(super) fn steps_resumed(options: &Options) -> usize {
    options.runner.checkpoint.as_ref().unwrap().resumed()[1]
}

/// Dense forms in four variables, with coefficients of about this many bits.
fn dense(rng: &mut Rng, degrees: &[u64], bits: usize, field: Field) -> Ideal {
    let form = |&degree: &u64| {
        let terms = random::form(rng, 4, degree, 60, field).into_terms();
        let terms = terms.into_iter().map(|(monomial, c)| (monomial, c * random_integer(rng, bits) + 1));
        RawPoly::new(terms.collect(), TermOrder::GREVLEX, field).normalised(field)
    };
    Ideal::from_polys(Ring::unnamed(4, field), degrees.iter().map(form).collect())
}

/// An ideal and an operation: sparse and reducible, or dense over Q or a prime field.
fn task(rng: &mut Rng, round: usize) -> (Ideal, usize) {
    let (operation, dense_operation) = (round % OPERATIONS, [0, 1, 2, 7][round % 4]);
    match round % 5 {
        0 => (dense(rng, &[2, 2], 40, Field::Rational), dense_operation),
        1 => (dense(rng, &[2, 3], 2, Field::Rational), dense_operation),
        2 => (dense(rng, &[2, 3], 9, Field::Prime(32003)), dense_operation),
        _ => (problem(rng, 3, |_, form| form), operation),
    }
}

#[test]
fn a_run_that_is_stopped_again_and_again_gets_the_right_answer() {
    let (mut rng, mut resumed) = (Rng::with_seed(172), 0);
    for round in 0..5 * OPERATIONS {
        let ((ideal, operation), folder) = (task(&mut rng, round), tempfile::tempdir().unwrap());
        let right = answer(&ideal, operation, Options::default()).unwrap();
        for turn in 1.. {
            let (handle, left) = (Cancellation::new(), AtomicUsize::new(rng.usize(..3 << turn)));
            let options = saving(folder.path(), Options::default().cancel_on(&handle));
            let options = options.on_progress(move |_| {
                _ = (left.fetch_sub(1, Ordering::Relaxed) == 0).then(|| handle.cancel())
            });
            let pool = rayon::ThreadPoolBuilder::new().num_threads(rng.usize(1..4)).build().unwrap();
            let is_proved = rng.u8(..4) > 0;
            let outcome = pool.install(|| answer(&ideal, operation, options.clone().verify(is_proved)));
            resumed += steps_resumed(&options);
            match outcome {
                Err(Error::Cancelled) if rng.bool() => corrupt(folder.path(), rng.u64(..)),
                Err(Error::Cancelled) => {}
                _ if !is_proved => {}
                outcome => {
                    assert_eq!(outcome.unwrap(), right, "round {round}");
                    break;
                }
            }
        }
    }
    assert!(resumed > 400, "{resumed}");
}

#[test]
fn a_run_that_is_stopped_inside_its_steps_gets_the_right_answer() {
    let (mut rng, mut left) = (Rng::with_seed(174), 0);
    for round in 0..12 {
        let (ideal, operation) =
            (dense(&mut rng, &[2, 2, 3][round % 2..], 9, Field::Rational), [0, 1, 2][round / 4]);
        let folder = tempfile::tempdir().unwrap();
        let right = &answer(&ideal, operation, Options::default()).unwrap();
        let run = |options| answer(&ideal, operation, saving(folder.path(), options));
        let ends_on_ranks = || round % 3 == 0 && bookmarks_in(folder.path()) > 0;
        for turn in 1.. {
            match run(stopping(2 * turn + turn * turn / 40)) {
                Err(Error::Cancelled) if !ends_on_ranks() => {
                    left += bookmarks_in(folder.path());
                    continue;
                }
                Err(Error::Cancelled) => {
                    on_three_ranks(|_, options| assert_eq!(&run(options).unwrap(), right))
                }
                outcome => assert_eq!(&outcome.unwrap(), right, "round {round}"),
            }
            break;
        }
    }
    assert!(left > 10, "{left}");
}

/// Some runs are told to stop and others are killed, and some files are lost in between.
#[test]
fn a_run_that_puts_off_its_saving_gets_the_right_answer() {
    let (mut rng, mut primes) = (Rng::with_seed(212), 0);
    for round in 0..30 {
        let degrees = &[2, 2, 3][round % 2..];
        let (ideal, operation) = (dense(&mut rng, degrees, 30, Field::Rational), [0, 1, 2][round % 3]);
        let (right, folder) =
            (answer(&ideal, operation, Options::default()).unwrap(), tempfile::tempdir().unwrap());
        for turn in 1.. {
            let options = putting_off(folder.path(), rng.usize(..20 * turn * turn), rng.u8(..4) > 0);
            let pool = rayon::ThreadPoolBuilder::new().num_threads(rng.usize(1..4)).build().unwrap();
            let outcome =
                pool.install(|| answer(&ideal, operation, options.clone().first_primes(Vec::new())));
            primes += options.runner.checkpoint.unwrap().resumed()[0];
            if !matches!(outcome, Err(Error::Cancelled)) {
                assert_eq!(outcome.unwrap(), right, "round {round}");
                break;
            }
            let lost = rng.choice(files_in(folder.path())).filter(|_| rng.u8(..4) == 0);
            lost.into_iter().for_each(|path| std::fs::remove_file(path).unwrap());
        }
    }
    assert!(primes > 1000, "{primes}");
}

/// The chain of a dense curve, which takes some hundred primes.
fn chain(options: Options) -> Result<Vec<Vec<RawPoly>>> {
    let chain = dense(&mut Rng::with_seed(178), &[3, 3], 60, Field::Rational)
        .with_options(options.first_primes(Vec::new()))
        .partial_elimination_ideals(&[Point::new([3, -1, 4, 5])])?;
    Ok(chain.ideals.iter().map(|ideal| ideal.polys().to_vec()).collect())
}

fn residues_in(folder: &Path) -> Vec<PathBuf> {
    files_in(folder)
        .into_iter()
        .filter(|path| path.extension().is_some_and(|own| own == "residues"))
        .collect()
}

#[test]
fn ranks_save_the_residues_that_they_have_put_off() {
    let right = chain(Options::default()).unwrap();
    for late in [20, 80, 140, usize::MAX] {
        let folder = tempfile::tempdir().unwrap();
        on_three_ranks(|_, options| {
            assert!(matches!(chain(saving_late(folder.path(), [late, 200], options)), Err(Error::Cancelled)));
        });
        let (primes, options) =
            (8 * residues_in(folder.path()).len(), saving(folder.path(), Options::default()));
        assert!(if late < 200 { primes >= 200 } else { primes == 0 }, "{late} {primes}");
        assert_eq!(chain(options.clone()).unwrap(), right);
        assert_eq!(options.runner.checkpoint.unwrap().resumed()[0], primes);
    }
}

#[test]
fn residues_that_are_put_off_are_saved_at_a_stop_and_only_then() {
    let (folder, right) = (tempfile::tempdir().unwrap(), chain(Options::default()).unwrap());
    assert_eq!(chain(putting_off(folder.path(), usize::MAX, true)).unwrap(), right);
    assert!(residues_in(folder.path()).is_empty());

    let (folder, reached) = (tempfile::tempdir().unwrap(), Arc::new(AtomicUsize::new(0)));
    let (options, seen) = (putting_off(folder.path(), usize::MAX, true), Arc::clone(&reached));
    let signal = options.runner.checkpoint.as_ref().unwrap().closing.signal.clone();
    let stop = move |progress: Progress| {
        seen.store(progress.primes, Ordering::Relaxed);
        _ = (progress.primes >= 200).then(|| signal.cancel());
    };
    assert!(matches!(chain(options.on_progress(stop)), Err::<_, Error>(Error::Cancelled)));
    let options = saving(folder.path(), Options::default());
    assert_eq!(chain(options.clone()).unwrap(), right);
    assert_eq!(options.runner.checkpoint.unwrap().resumed()[0], reached.load(Ordering::Relaxed));
}

/// Stops the chain of a dense curve once it has so many primes, and returns those that a rerun resumes.
fn stop_and_resume(primes: usize, between: impl Fn(&Path), ranks: bool) -> usize {
    let folder = tempfile::tempdir().unwrap();
    let (right, handle) = (&chain(Options::default()).unwrap(), Cancellation::new());
    let options = saving(folder.path(), Options::default().cancel_on(&handle));
    let stop = move |progress: Progress| _ = (progress.primes >= primes).then(|| handle.cancel());
    assert!(matches!(chain(options.on_progress(stop)), Err::<_, Error>(Error::Cancelled)));
    between(folder.path());
    let resumed = AtomicUsize::new(0);
    let rerun = |_, options: Options| {
        let options = saving(folder.path(), options);
        assert_eq!(&chain(options.clone()).unwrap(), right);
        resumed.fetch_add(options.runner.checkpoint.unwrap().resumed()[0], Ordering::Relaxed);
    };
    if ranks {
        on_three_ranks(rerun)
    } else {
        rerun(0, Options::default())
    }
    resumed.into_inner()
}

/// A shelf that fails is counted, and then its files are read whole and counted again.
#[test]
fn residues_stay_on_the_shelf_unless_they_are_lost_or_changed() {
    let damage = |folder: &Path| {
        for path in residues_in(folder).iter().step_by(4) {
            let bytes = std::fs::read(path).unwrap();
            std::fs::write(path, Vec::from_iter(bytes.iter().map(|byte| byte ^ 1))).unwrap();
        }
    };
    let lose = |folder: &Path| {
        residues_in(folder).iter().step_by(4).for_each(|path| std::fs::remove_file(path).unwrap())
    };
    for ranks in [false, true] {
        let intact = stop_and_resume(200, |_| (), ranks);
        assert!(intact >= 200, "{intact}");
        assert!((1..intact).contains(&stop_and_resume(200, lose, ranks)));
        assert!((intact + 1..2 * intact).contains(&stop_and_resume(200, damage, ranks)));
    }
}

#[test]
fn ranks_get_the_answer_of_one_process_and_leave_it_their_steps() {
    let mut rng = Rng::with_seed(173);
    for round in 0..5 * OPERATIONS {
        let ((ideal, operation), folder) = (task(&mut rng, round), tempfile::tempdir().unwrap());
        let right = &answer(&ideal, operation, Options::default()).unwrap();
        on_three_ranks(|_, options| assert_eq!(&answer(&ideal, operation, options).unwrap(), right));
        for _ in 0..usize::from(round % 3 == 0) * 2 {
            on_three_ranks(|_, options| {
                assert_eq!(&answer(&ideal, operation, saving(folder.path(), options)).unwrap(), right)
            });
            assert_eq!(&answer(&ideal, operation, saving(folder.path(), Options::default())).unwrap(), right);
        }
    }
}

/// The tasks whose steps are no Gröbner bases: a hypersurface by a pencil, an image by blocks, and a Betti table.
pub(super) fn by_linear_algebra(which: usize, field: Field, options: Options) -> Result<String> {
    let p = field.characteristic();
    let image = |source: &str, forms: &str| {
        let source = Ideal::parse(&format!("{source}\n{p}\n0"))?.with_options(options.clone());
        let forms = Ideal::parse(&format!("{}\n{p}\n{forms}", source.ring().variables().join(",")))?;
        let image =
            source.image(&RationalMap::from_polys(source.ring(), forms.polys().to_vec(), 1u8.into())?)?;
        Ok(format!("{:?}", image.basis()?))
    };
    match which {
        0 => image("a,b,c", "a^2+3*b*c+7*c^2, b^2-5*a*c+a*b, c^2+2*a*b+9*b*c, a*c-b*c+4*a^2"),
        1 => image("a,b,c,d", "a*c+2*b*c, a*d+3*b*d, a*c-b*c, a*d-5*b*d, a^2+3*b^2, a*b, b^2"),
        _ => {
            let (ring, minors) = families::scroll(&[2, 4])?;
            let scroll = Ideal::from_polys(ring, minors).over(field)?;
            let image = scroll.project(&[Point::new([3, -1, 4, 1, 5, 9, 2, 6])])?;
            Ok(format!("{:?}", image.with_options(options).betti_table()?))
        }
    }
}

#[test]
fn images_and_betti_tables_go_on_from_their_steps() {
    for (which, field) in (0..3).flat_map(|which| [(which, Field::Rational), (which, Field::Prime(32003))]) {
        let (right, folder) =
            (&by_linear_algebra(which, field, Options::default()).unwrap(), tempfile::tempdir().unwrap());
        let run = |options: Options| {
            let options = saving(folder.path(), options);
            (by_linear_algebra(which, field, options.clone()), steps_resumed(&options))
        };
        let mut counts = BTreeSet::new();
        for turn in 1.. {
            let (outcome, steps) = run(stopping(2 * turn + turn * turn / 10));
            counts.insert(steps);
            if !matches!(outcome, Err(Error::Cancelled)) {
                assert_eq!(&outcome.unwrap(), right);
                break;
            }
        }
        counts.insert(run(Options::default()).1);
        assert!(counts.len() > if which < 2 { 3 } else { 1 }, "{which} {counts:?}");
        on_three_ranks(|_, options| assert_eq!(&run(options).0.unwrap(), right));
    }
}

/// Points in two orbits with their coordinates, a multiple locus, and an affine basis that takes several stages.
pub(super) fn beside_bases(which: usize, options: Options) -> Result<String> {
    let options = options.first_primes(Vec::new());
    if which == 0 {
        let text =
            "a,b,c\n0\n(3^20*a^2+5^14*b*c-7^11*c^2+a*b)*(a+11^9*b-13^8*c), 17^7*a^2*b-b^3+19^7*a*c^2+c^3";
        let components = Ideal::parse(text)?.with_options(options).components()?;
        let points = components.iter().map(|own| Ok((own.ideal.basis()?.to_vec(), own.conjugate_points()?)));
        return Ok(format!("{:?}", points.collect::<Result<Vec<_>>>()?));
    }
    let ideal = if which == 1 {
        let ((ring, minors), mut rng) = (families::scroll(&[6])?, Rng::with_seed(218));
        let centres = [(); 4].map(|()| Point::new([(); 7].map(|()| rng.i8(-9..9))));
        Ideal::from_polys(ring, minors).with_options(options).multiple_locus(&centres, 2)?.unwrap().ideal
    } else {
        let text = "a,b,c,d,e\n0\n2*a^2-2*b^2+2*c^2-2*d^2+2*e^2-1, 2*a^3-2*b^3+2*c^3-2*d^3+2*e^3-1, \
                    2*a^4-2*b^4+2*c^4-2*d^4+2*e^4-1, 2*a^5-2*b^5+2*c^5-2*d^5+2*e^5-1, 2*a^6-2*b^6+2*c^6-2*d^6+2*e^6-1";
        Ideal::parse(text)?.with_options(options)
    };
    Ok(format!("{:?}", ideal.basis()?))
}

#[test]
fn components_multiple_loci_and_stages_go_on_from_their_steps() {
    for which in 0..3 {
        let (right, folder) =
            (&beside_bases(which, Options::default()).unwrap(), tempfile::tempdir().unwrap());
        let mut counts = BTreeSet::new();
        let answer = (1..).find_map(|turn| {
            let options = saving(folder.path(), stopping(2 * turn + turn * turn * turn / 4));
            let outcome = beside_bases(which, options.clone());
            counts.insert(steps_resumed(&options));
            (!matches!(outcome, Err(Error::Cancelled))).then_some(outcome)
        });
        assert!(&answer.unwrap().unwrap() == right && counts.len() > 3, "{which} {counts:?}");
        let other = tempfile::tempdir().unwrap();
        for folder in [&folder, &other, &other] {
            on_three_ranks(|_, options| {
                assert_eq!(&beside_bases(which, saving(folder.path(), options)).unwrap(), right)
            });
        }
    }
}

/// A Betti table, minimal generators, the coordinates of points and some minors, with all bases computed beforehand.
pub(super) fn from_a_basis(which: usize) -> Box<dyn Fn(Options) -> Result<String> + Sync> {
    let mut rng = Rng::with_seed(234);
    let ideal = if which == 0 {
        let (ring, minors) = families::scroll(&[7]).unwrap();
        let centres = [(); 2].map(|()| Point::new([(); 8].map(|()| rng.i16(..))));
        Ideal::from_polys(ring, minors).project(&centres).unwrap()
    } else {
        dense(&mut rng, &[2, 2, 4], 30, Field::Rational)
    };
    let basis = ideal.basis().unwrap().to_vec();
    let entries = [(); 4].map(|()| dense(&mut rng, &[1; 4], 600, Field::Rational).polys().to_vec());
    Box::new(move |options| {
        let ideal = ideal.derive(ideal.ring(), Vec::new()).with_options(options.clone());
        let ideal = ideal.derive_basis(ideal.ring(), basis.clone());
        Ok(match which {
            0 => format!("{:?}", ideal.betti_table()?),
            1 => format!("{:?}", minimal_elements(&basis, Field::Rational, &options, &|_, _, _| false)?),
            2 => {
                let poly = Vec::from_iter(basis[0].coefficients().cloned());
                let roots = approximations(&poly, (&[poly[..5].to_vec()], &poly[3..]), &options.runner)?;
                format!("{:?}", Vec::from_iter(roots.into_iter().map(|root| root.values)))
            }
            _ => {
                let (row_degrees, column_degrees, columns) = (vec![0; 4], vec![1; 4], entries.to_vec());
                let matrix = GradedMatrix {
                    variables: 4,
                    field: Field::Rational,
                    row_degrees,
                    column_degrees,
                    columns,
                };
                let whole = Minor { rows: (0..4).collect(), columns: (0..4).collect() };
                format!("{:?}", determinants(&matrix, &[whole], &options.runner)?)
            }
        })
    })
}

#[test]
fn syzygies_roots_and_minors_go_on_from_inside_their_pieces() {
    for which in 0..4 {
        let (compute, folder) = (from_a_basis(which), tempfile::tempdir().unwrap());
        let right = &compute(Options::default()).unwrap();
        assert!(stop_anywhere(right, &compute) >= [4, 3, 1, 0][which], "{which}");
        assert!(which < 2 || by_short_runs([2, 10][which - 2], &compute).as_ref() == Some(right));
        assert!(
            on_one_thread(|| compute(rerun(folder.path(), stopping(polls_of(&compute) * 3 / 4)))).is_err()
        );
        on_three_ranks(|_, options| assert_eq!(&compute(rerun(folder.path(), options)).unwrap(), right));
    }
}
