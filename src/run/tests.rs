//! Whole computations on several ranks, and cancelled, and the options that other tests need for that.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Barrier, Mutex};
use std::time::{Duration, Instant};

use super::checkpoint::Checkpoint;
use super::*;
use crate::poly::{Field, RawPoly, Ring, random};
use crate::watch::Watch;
use crate::{Error, Ideal, Point, Result};

/// Threads that stand in for processes.
struct Member(usize, Arc<(Barrier, Mutex<[Messages; 3]>)>, Mutex<fastrand::Rng>);

type Messages = Vec<Vec<u8>>;

impl Cluster for Member {
    fn rank(&self) -> usize {
        self.0
    }

    fn size(&self) -> usize {
        3
    }

    fn threads(&self) -> usize {
        3
    }

    fn exchange(&self, messages: &[&[u8]], meanwhile: Meanwhile) -> Vec<Vec<u8>> {
        let (barrier, board) = &*self.1;
        // Waits of all lengths, from none to several replays.
        let polls = self.2.lock().unwrap().usize(..8).pow(3);
        meanwhile.into_iter().for_each(|ahead| ahead.work(&stopping(polls).runner));
        board.lock().unwrap()[self.0] = messages.iter().map(|message| message.to_vec()).collect();
        barrier.wait();
        let received =
            board.lock().unwrap().iter_mut().map(|sent| std::mem::take(&mut sent[self.0])).collect();
        barrier.wait();
        received
    }
}

pub(crate) fn on_three_ranks(each: impl Fn(usize, Options) + Sync) {
    let shared = Arc::new((Barrier::new(3), Mutex::default()));
    std::thread::scope(|scope| {
        for rank in 0..3 {
            let (mut options, each) = (Options::default(), &each);
            options.runner.cluster = Some(Arc::new(Member(
                rank,
                Arc::clone(&shared),
                fastrand::Rng::with_seed(rank as u64).into(),
            )));
            scope.spawn(move || each(rank, options));
        }
    });
}

/// Options that save every step and bookmark, however short.
pub(crate) fn saving(folder: &Path, options: Options) -> Options {
    saving_in(checkpoint::EDITION, folder, options)
}

pub(crate) fn saving_in(edition: u32, folder: &Path, mut options: Options) -> Options {
    let mut checkpoint = Checkpoint::new(folder, drop).sealed([7; 32], Duration::ZERO);
    checkpoint.edition = edition;
    options.runner.checkpoint = Some(Arc::new(checkpoint));
    options
}

/// The same, for a run that goes on from another.
pub(crate) fn rerun(folder: &Path, options: Options) -> Options {
    let options = saving(folder, options);
    options.runner.checkpoint.iter().for_each(|checkpoint| checkpoint.count_step());
    options
}

/// Options that put off all that may be put off, and are told to stop after some polls, or else only ended then.
pub(crate) fn putting_off(folder: &Path, polls: usize, is_told: bool) -> Options {
    let mut checkpoint = Checkpoint::new(folder, drop).sealed([7; 32], Duration::ZERO);
    // Near a time limit a rerun puts off too.
    (checkpoint.income, checkpoint.deadline) = (Some(0), Some(Instant::now() + Duration::from_secs(59)));
    let fuse = Fuse(polls.into(), is_told.then(|| checkpoint.closing.signal.clone()));
    let mut options = Options::default();
    options.runner.use_checkpoint(Arc::new(checkpoint));
    Options { runner: options.runner.clone().against(Arc::new(fuse)), ..options }
}

/// Options that put off all saving until the first number of primes, and stop at the second.
pub(crate) fn saving_late(folder: &Path, [late, last]: [usize; 2], mut options: Options) -> Options {
    let mut checkpoint = Checkpoint::new(folder, drop).sealed([7; 32], Duration::ZERO);
    checkpoint.income = Some(0);
    let (checkpoint, handle) = (Arc::new(checkpoint), Cancellation::new());
    options.runner.checkpoint = Some(Arc::clone(&checkpoint));
    options.cancel_on(&handle).on_progress(move |progress| {
        // A run that has resumed puts nothing off.
        _ = (progress.primes >= late).then(|| checkpoint.count_step());
        _ = (progress.primes >= last).then(|| handle.cancel());
    })
}

/// Ends the work after some polls, and then triggers its handle.
struct Fuse(AtomicUsize, Option<Cancellation>);

impl Rival for Fuse {
    fn hear(&self, _: Progress) {}

    fn take_turn(&self, _: &dyn Watch) -> Result<()> {
        let left = self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1));
        self.1.iter().filter(|_| left.is_err()).for_each(Cancellation::cancel);
        left.map(drop).map_err(|_| Error::Cancelled)
    }

    fn spent(&self) -> Duration {
        Duration::ZERO
    }
}

pub(crate) fn stopping(polls: usize) -> Options {
    let options = Options::default();
    Options { runner: options.runner.clone().against(Arc::new(Fuse(polls.into(), None))), ..options }
}

pub(crate) fn bookmarks_in(folder: &Path) -> usize {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|own| own == checkpoint::BOOKMARK)).count()
}

/// The files of a fixture that have at least so many bytes.
pub(crate) fn copy_of(fixture: &str, least: u64) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let files =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(fixture).read_dir().unwrap();
    for file in files.map(|entry| entry.unwrap()).filter(|file| file.metadata().unwrap().len() >= least) {
        std::fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    folder
}

pub(crate) fn on_one_thread<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(work)
}

/// The polls of a run that is not stopped.
pub(crate) fn polls_of<T: Send>(compute: impl Fn(Options) -> Result<T> + Sync) -> usize {
    let (fuse, folder) = (Arc::new(Fuse(usize::MAX.into(), None)), tempfile::tempdir().unwrap());
    let options = Options { runner: Runner::default().against(Arc::clone(&fuse) as _), ..Options::default() };
    assert!(on_one_thread(|| compute(rerun(folder.path(), options))).is_ok());
    usize::MAX - fuse.0.load(Ordering::Relaxed)
}

/// The result of reruns that are each stopped after this part of those polls, unless they make no headway.
pub(crate) fn by_short_runs<T: Send>(
    part: usize,
    compute: impl Fn(Options) -> Result<T> + Sync,
) -> Option<T> {
    let (polls, folder) = (polls_of(&compute) / part, tempfile::tempdir().unwrap());
    (0..5 * part).find_map(|_| match on_one_thread(|| compute(rerun(folder.path(), stopping(polls)))) {
        Err(Error::Cancelled) => None,
        outcome => Some(outcome.unwrap()),
    })
}

/// Stops reruns twice at each of some polls, and checks the result of a third. Returns the most bookmarks that a stop has left.
pub(crate) fn stop_anywhere<T: Send + PartialEq>(
    right: &T,
    compute: impl Fn(Options) -> Result<T> + Sync,
) -> usize {
    let total = polls_of(&compute);
    let stop = |polls: usize| {
        let folder = tempfile::tempdir().unwrap();
        let run = |polls| on_one_thread(|| compute(rerun(folder.path(), stopping(polls))));
        let marks =
            [polls, polls].map(|polls| run(polls).map_or_else(|_| bookmarks_in(folder.path()), |_| 0));
        assert!(&run(usize::MAX).unwrap() == right, "after {polls} polls");
        marks[0]
    };
    (0..total).step_by(total.div_ceil(24)).map(stop).max().unwrap_or(0)
}

fn chain(seed: u64, options: Options) -> Result<Vec<Vec<RawPoly>>> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let forms = [3, 3, 3].map(|degree| random::form(&mut rng, 5, degree, 60, Field::Rational));
    let ideal = Ideal::from_polys(Ring::unnamed(5, Field::Rational), forms.into()).with_options(options);
    let chain = ideal.partial_elimination_ideals(&[Point::new([3, -1, 4, 1, 5])])?;
    Ok(chain.ideals.iter().map(|ideal| ideal.polys().to_vec()).collect())
}

#[test]
fn every_process_gets_the_answer_of_a_single_one() {
    let alone = &chain(41, Options::default()).unwrap();
    on_three_ranks(|_, options| assert_eq!(&chain(41, options).unwrap(), alone));
}

/// Each rank holds a third of the one element, and finds only the denominators in that.
#[test]
fn parts_of_an_element_with_unrelated_denominators_are_joined() {
    let names = Vec::from_iter((0..13).map(|at| format!("x{at}")));
    let term = |at: usize| format!("x{at}/{}", ["2^70", "3^45", "5^30"][(at - 1) / 4]);
    let text = format!("{}\n0\nx0+{}", names.join(","), Vec::from_iter((1..13).map(term)).join("+"));
    on_three_ranks(|_, options| {
        let centre = Point::new((0..13).map(|at| u8::from(at == 0)));
        let chain = Ideal::parse(&text).unwrap().with_options(options).partial_elimination_ideals(&[centre]);
        let ideals = Vec::from_iter(chain.unwrap().ideals.iter().map(|ideal| ideal.polys().to_vec()));
        assert_eq!(ideals, [vec![], vec![RawPoly::one()]]);
    });
}

#[test]
fn no_process_works_with_one_that_has_another_problem_or_no_proofs() {
    on_three_ranks(|rank, options| assert!(chain(41, options.verify(rank != 2)).is_err()));
    on_three_ranks(|rank, options| assert!(chain(41 + u64::from(rank == 1), options).is_err()));
}

/// The handle is triggered at each report in turn, so in every stage.
#[test]
fn a_cancelled_computation_ends_at_once_and_leaves_its_ideal_usable() {
    let mut rng = fastrand::Rng::with_seed(55);
    let forms = [3, 3].map(|degree| random::form(&mut rng, 4, degree, 60, Field::Rational));
    let curve = || Ideal::from_polys(Ring::unnamed(4, Field::Rational), forms.to_vec());
    let locus =
        |ideal: &Ideal| Ok(ideal.secant(&Point::new([3, -1, 4, 5]), 2)?.unwrap().locus.basis()?.to_vec());
    let (right, stages) = (locus(&curve()).unwrap(), Arc::new(Mutex::new(std::collections::HashSet::new())));
    for moment in 0.. {
        let (handle, reports) = (Cancellation::new(), Arc::new(AtomicUsize::new(0)));
        let (trigger, counter, stages) = (handle.clone(), Arc::clone(&reports), Arc::clone(&stages));
        let observer = move |progress: Progress| {
            if counter.fetch_add(1, Ordering::Relaxed) == moment {
                stages.lock().unwrap().insert(progress.stage);
                trigger.cancel();
            }
        };
        let ideal = curve().with_options(
            Options::default().first_primes(Vec::new()).on_progress(observer).cancel_on(&handle),
        );
        let outcome = locus(&ideal);
        if !handle.is_cancelled() {
            break;
        }
        assert!(matches!(outcome, Err(Error::Cancelled)) && reports.load(Ordering::Relaxed) == moment + 1);
        handle.reset();
        assert_eq!(locus(&ideal).unwrap(), right);
    }
    assert_eq!(stages.lock().unwrap().len(), 5);
}
