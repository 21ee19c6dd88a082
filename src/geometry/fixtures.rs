//! Checkpoints that released versions have written.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::resumption::{beside_bases, by_linear_algebra, files_in, from_a_basis, steps_resumed};
use super::{Point, families};
use crate::poly::{Field, RawPoly};
use crate::run::tests::{
    bookmarks_in, copy_of, on_one_thread, on_three_ranks, putting_off, saving, saving_in,
};
use crate::{Ideal, Options, Order, Result};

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
    // Nothing is computed again. The only new files say that a lift needs its trace no more and what its replays proved, or hold the
    // three batches in which the curve's minors are interreduced.
    let (steps, files, new) = steps_read(0);
    assert!(
        steps > 20 && new.iter().all(|length| [92, 52, 215, 371, 379].contains(length)),
        "{steps} {new:?}"
    );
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
        assert_eq!(resumed_on_ranks(2, folder.path(), |options| stopped_computation(which, options)), saved);
    }
    assert_eq!(bookmarks_in(folder.path()), 0);
}

/// A secant that was stopped in its further replays and another in its lift, and then each task by linear algebra.
fn later_computation(which: usize, options: Options) -> Result<String> {
    let options = options.first_primes(Vec::new());
    if which > 1 {
        return by_linear_algebra(which - 2, Field::Rational, options);
    }
    let (ring, forms) = families::ci(3, &[2, 3], which as u64)?;
    let secant = Ideal::from_polys(ring, forms)
        .with_options(options)
        .secant(&Point::new([31_415, -27_182, 16_180, 14_142]), 2)?;
    Ok(format!("{:?}", secant.unwrap().locus.basis()?))
}

#[test]
fn slices_and_systems_of_the_third_edition_are_read() {
    let folder = copy_of("slices-1", 0);
    let resumed = [0, 1, 2, 3, 4].map(|which| {
        let options = saving_in(3, folder.path(), Options::default());
        let answer = on_one_thread(|| later_computation(which, options.clone())).unwrap();
        assert_eq!(answer, later_computation(which, Options::default()).unwrap());
        options.runner.checkpoint.unwrap().resumed()
    });
    assert_eq!((resumed, bookmarks_in(folder.path())), ([[0, 45], [40, 36], [0, 9], [0, 8], [0, 2]], 0));
}

/// The first was stopped inside a replay, and the second between the strips of a certificate's level.
fn computation_in_parts(which: usize, options: Options) -> Result<Vec<RawPoly>> {
    let (ring, forms) = families::ci([4, 6][which], &[2, 2, 2, 2], 1)?;
    Ok(Ideal::from_polys(ring, forms).with_options(options.first_primes(Vec::new())).basis()?.to_vec())
}

#[test]
fn bookmarks_and_levels_in_parts_are_read() {
    let folder = copy_of("parts-1", 0);
    let resumed = [0, 1]
        .map(|which| resumed_on_ranks(3, folder.path(), |options| computation_in_parts(which, options)));
    assert_eq!((resumed, bookmarks_in(folder.path())), ([[0, 14], [0, 18]], 0));
}

/// They were stopped in a certificate whose levels were put off, inside a division, in the coordinates of points, after some minors,
/// in a late stage, in the proof of a Betti table, and in Buchberger's algorithm.
fn late_computation(which: usize, options: Options) -> Result<String> {
    let basis = |text: &str, order, options| Ideal::parse(text)?.with_options(options).basis_in(order);
    let quadrics = "a,b,c\n0\n(a+2*b+3*c+1)^2+7*b*c, (5*a-b+c-2)^2+3*a*c, (a-7*b+2*c+3)^2+a*b";
    let polys = match which {
        0 => computation_in_parts(1, options)?.into(),
        1 => basis(quadrics, Order::Lex, options.first_primes(Vec::new()))?,
        2..5 => return beside_bases(which - 2, options),
        5 => return by_linear_algebra(2, Field::Rational, options.first_primes(Vec::new())),
        _ => basis(
            "a,b,c,d\n101\n(a+2*b+3*c+d)^3+7*b*c*d, (5*a-b+c-2*d)^3+a*c^2, (a-7*b+2*c)^4+d^4",
            Order::Grevlex,
            options,
        )?,
    };
    Ok(format!("{polys:?}"))
}

/// The bookmark of the stages stays. That of a race goes only if it has been understood.
#[test]
fn late_levels_and_the_steps_beside_bases_are_read() {
    let folder = copy_of("late-1", 0);
    let resumed = [0, 1, 2, 3, 4, 5]
        .map(|which| resumed_on_ranks(3, folder.path(), |options| late_computation(which, options))[1]);
    assert_eq!((resumed, bookmarks_in(folder.path())), ([16, 21, 10, 17, 35, 3], 2));
    let before = files_in(folder.path());
    let raced = late_computation(6, putting_off(folder.path(), usize::MAX, true)).unwrap();
    let gone = before.difference(&files_in(folder.path())).count();
    assert_eq!((raced, gone), (late_computation(6, Options::default()).unwrap(), 1));
}

/// The numbers of steps are those that the version which wrote the fixture resumes from it.
#[test]
fn bookmarks_of_syzygies_roots_and_minors_are_read() {
    let folder = copy_of("inner-1", 0);
    let resumed = [0, 1, 2, 3].map(|which| {
        let (compute, options) = (from_a_basis(which), saving(folder.path(), Options::default()));
        assert_eq!(on_one_thread(|| compute(options.clone())).unwrap(), compute(Options::default()).unwrap());
        steps_resumed(&options)
    });
    assert_eq!((resumed, bookmarks_in(folder.path())), ([6, 5, 1, 7], 0));
}

/// The primes and the steps that the first of three ranks takes from a folder, on its way to the right answer.
fn resumed_on_ranks<T: PartialEq + std::fmt::Debug + Sync>(
    edition: u32,
    folder: &Path,
    compute: impl Fn(Options) -> Result<T> + Sync,
) -> [usize; 2] {
    let (right, resumed) = (&compute(Options::default()).unwrap(), std::sync::Mutex::new([0; 2]));
    on_three_ranks(|rank, options| {
        let options = saving_in(edition, folder, options);
        assert_eq!(&compute(options.clone()).unwrap(), right);
        if rank == 0 {
            *resumed.lock().unwrap() = options.runner.checkpoint.unwrap().resumed();
        }
    });
    resumed.into_inner().unwrap()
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
