//! Every operation, stopped and resumed, and on several ranks.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;

use super::soundness::{OPERATIONS, answer, problem};
use super::{Point, families};
use crate::arith::random_integer;
use crate::modular::lies::corrupt;
use crate::poly::{Field, RawPoly, Ring, TermOrder, random};
use crate::run::tests::{bookmarks_in, on_three_ranks, saving, saving_in, stopping};
use crate::{Cancellation, Error, Ideal, Options, Progress, Result};

fn steps_resumed(options: &Options) -> usize {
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

/// Stops the chain of a dense curve once it has so many primes, and returns those that a rerun resumes.
fn stop_and_resume(primes: usize, between: impl Fn(&Path), ranks: bool) -> usize {
    let (ideal, folder) =
        (dense(&mut Rng::with_seed(178), &[3, 3], 60, Field::Rational), tempfile::tempdir().unwrap());
    let chain = |options| {
        let chain = Ideal::from_polys(ideal.ring().clone(), ideal.polys().to_vec())
            .with_options(options)
            .partial_elimination_ideals(&[Point::new([3, -1, 4, 5])])?;
        Ok(Vec::from_iter(chain.ideals.iter().map(|ideal| ideal.polys().to_vec())))
    };
    let (right, handle) = (&chain(Options::default()).unwrap(), Cancellation::new());
    let options = saving(folder.path(), Options::default().first_primes(Vec::new()).cancel_on(&handle));
    let stop = move |progress: Progress| _ = (progress.primes >= primes).then(|| handle.cancel());
    assert!(matches!(chain(options.on_progress(stop)), Err::<_, Error>(Error::Cancelled)));
    between(folder.path());
    let resumed = AtomicUsize::new(0);
    let rerun = |_, options: Options| {
        let options = saving(folder.path(), options.first_primes(Vec::new()));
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
    let residues = |folder: &Path| {
        Vec::from_iter(
            files_in(folder).into_iter().filter(|path| path.extension().is_some_and(|own| own == "residues")),
        )
    };
    let damage = |folder: &Path| {
        for path in residues(folder).iter().step_by(4) {
            let bytes = std::fs::read(path).unwrap();
            std::fs::write(path, Vec::from_iter(bytes.iter().map(|byte| byte ^ 1))).unwrap();
        }
    };
    let lose = |folder: &Path| {
        residues(folder).iter().step_by(4).for_each(|path| std::fs::remove_file(path).unwrap())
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

/// Between them they have a journal of each kind of learning and lifting, of a certificate and of further replays.
fn computations_of_the_fixture(options: &Options) -> Result<Vec<Vec<RawPoly>>> {
    let ideal = |text: &str| Ok(Ideal::parse(text)?.with_options(options.clone()));
    let (ring, minors) = families::scroll(&[7])?;
    let curve = Ideal::from_polys(ring, minors).with_options(options.clone());
    let long = "(3^90*a+5^60*b+7^50*c+d)";
    let ideals: [Ideal; 4] = [
        ideal("a,b,c\n32003\na+b+c+1, a*b+b*c+c*a^2, a*b*c-1")?,
        ideal(
            "a,b,c,d\n0\n(a+2*b+3*c+4*d)^2+7*b*c, (5*a-b+c+9*d)^2+3*a*c, (a-7*b+2*c-d)^3+a*b*c, (a+b+c+d)^4-b^4",
        )?,
        ideal(&format!("a,b,c,d\n0\n{long}*a+b*c+c*d, {long}*b+a*d-c^2, {long}*c+a^2+d^2"))?,
        curve.project(&[Point::new([3, -1, 4, 1, 5, 9, 2, 6])])?,
    ];
    ideals.iter().map(|ideal| Ok(ideal.basis()?.to_vec())).collect()
}

/// If this fails, the steps that users hold are no longer read. `tests/fixtures/README.md` says what to do.
#[test]
fn steps_of_format_1_are_read() {
    let right = computations_of_the_fixture(&Options::default()).unwrap();
    let length = |path: &PathBuf| path.metadata().unwrap().len();
    let steps_read = |least: u64| {
        let (folder, steps) = (copy_of("steps-1", least), AtomicUsize::new(0));
        let before = files_in(folder.path());
        // Ranks do not let the clock choose between proofs.
        on_three_ranks(|_, options| {
            let options = saving(folder.path(), options);
            assert_eq!(computations_of_the_fixture(&options).unwrap(), right);
            steps.fetch_add(steps_resumed(&options), Ordering::Relaxed);
        });
        let new = Vec::from_iter(files_in(folder.path()).difference(&before).map(length));
        (steps.into_inner(), before.len(), new)
    };
    // Nothing is computed again. The only new files say that a lift needs its trace no more, and what its replays proved.
    let (steps, files, new) = steps_read(0);
    assert!(steps > 20 && new.iter().all(|length| [92, 52].contains(length)), "{steps} {new:?}");
    // Without the files of a single byte, which are verdicts, the steps of the proofs are read in their place.
    let (more, fewer, _) = steps_read(53);
    assert!(fewer < files && more > steps - (files - fewer), "{more} {steps} {files} {fewer}");
}

/// The first was stopped in the lift of its locus, and the second before the last level of its certificate.
fn stopped_computation(which: usize, options: Options) -> Result<Vec<RawPoly>> {
    let (ring, forms) = families::ci([3, 5][which], [&[2, 3][..], &[2, 2, 2, 2]][which], 1)?;
    let ideal = Ideal::from_polys(ring, forms).with_options(options.first_primes(Vec::new()));
    let secant = || ideal.secant(&Point::new([314_159, -271_828, 161_803, 141_421]), 2);
    Ok(if which == 0 { secant()?.unwrap().locus } else { ideal }.basis()?.to_vec())
}

/// The numbers of primes and of steps are those that the version which wrote the fixture resumes from it.
#[test]
fn shelves_and_milestones_of_format_1_are_read() {
    let folder = copy_of("shelves-1", 0);
    for (which, saved) in [[40, 37], [0, 9]].into_iter().enumerate() {
        let right = &stopped_computation(which, Options::default()).unwrap();
        let resumed = std::sync::Mutex::new([0; 2]);
        on_three_ranks(|rank, options| {
            let options = saving_in(2, folder.path(), options);
            assert_eq!(&stopped_computation(which, options.clone()).unwrap(), right);
            if rank == 0 {
                *resumed.lock().unwrap() = options.runner.checkpoint.unwrap().resumed();
            }
        });
        assert_eq!(resumed.into_inner().unwrap(), saved);
    }
    assert_eq!(bookmarks_in(folder.path()), 0);
}

fn files_in(folder: &Path) -> BTreeSet<PathBuf> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// The files of a fixture that have at least so many bytes.
fn copy_of(fixture: &str, least: u64) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for path in files_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(fixture)) {
        if path.metadata().unwrap().len() >= least {
            std::fs::copy(&path, folder.path().join(path.file_name().unwrap())).unwrap();
        }
    }
    folder
}

/// A bookmark that has been read goes when its step is saved.
#[test]
fn bookmarks_of_format_1_are_read() {
    let folder = copy_of("marks-1", 0);
    let basis = |options: Options| {
        let ideal = Ideal::parse("a,b,c\n0\n(a+2*b+3*c)^2+7*b*c, (5*a-b+c)^2+3*a*c, (a-7*b+2*c)^3+a*b*c");
        ideal.unwrap().with_options(options).basis().unwrap().to_vec()
    };
    assert!(bookmarks_in(folder.path()) > 2);
    assert_eq!(basis(saving(folder.path(), Options::default())), basis(Options::default()));
    assert_eq!(bookmarks_in(folder.path()), 0);
}
