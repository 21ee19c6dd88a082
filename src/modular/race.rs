//! The modular method and Buchberger's algorithm by turns.
//!
//! Which is faster cannot be told from a problem's looks, and either can win a thousandfold. So the clock decides how the
//! time is shared, as [`Account`] says. The result is the reduced basis whoever wins.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::account::Account;
use crate::groebner::{Buchberger, System};
use crate::mutex::lock;
use crate::poly::{Field, RawPoly};
use crate::run::checkpoint::Digest;
use crate::run::{Bookmarks, Offer, Pause, Rival, Runner, Wire};
use crate::watch::Watch;
use crate::{Error, Options, Progress, Result};

/// Where every replay is saved at once it waits this long, so that the files of a run do not depend on the load of the machine.
const CHECKPOINT_DELAY: Duration = Duration::from_secs(2);

/// The work between two looks at the clock.
const SLICE: isize = 20_000;

/// Its time between two offers to a checkpoint.
const STRIDE: Duration = Duration::from_millis(5);

pub(crate) enum Winner<T> {
    Modular(T),
    /// The reduced basis, by rising leading monomial.
    Exact(Vec<RawPoly>),
}

impl Winner<Vec<RawPoly>> {
    pub(crate) fn basis(self) -> Vec<RawPoly> {
        let (Self::Modular(basis) | Self::Exact(basis)) = self;
        basis
    }
}

/// Runs `modular`, under the options that it is given, against Buchberger's algorithm on `system`.
pub(crate) fn race<T>(
    system: System,
    field: Field,
    options: &Options,
    modular: impl FnOnce(&Options) -> Result<T>,
) -> Result<Winner<T>> {
    let (runner, mut subject) = (&options.runner, Digest::default());
    let mut journal = runner.journal("exact basis", |own| {
        subject = system.describe(own).add(&field.characteristic()).digest();
    });
    if let Some(basis) = journal.recall()? {
        return Ok(Winner::Exact(basis));
    }
    if !options.schedule.races() || !runner.may_race() {
        return modular(options).map(Winner::Modular);
    }
    let rival = Arc::new(Race::new(system, field, subject, options)?);
    let options = Options { runner: runner.clone().against(Arc::clone(&rival) as _), ..options.clone() };
    let outcome = options.runner.poll().and_then(|()| modular(&options));
    let Some(mut entrant) = lock(&rival.entrant).take() else { return outcome.map(Winner::Modular) };
    let has_file = entrant.has_file;
    let winner = if rival.has_won.load(Ordering::Relaxed) {
        let basis = entrant.algorithm.into_basis();
        journal.record(|out| basis.put(out))?;
        if has_file {
            journal.save()?;
        }
        Winner::Exact(basis)
    } else {
        // A run that is being stopped takes a last offer.
        Winner::Modular(outcome.or_else(|error| rival.offer(&mut entrant).and(Err(error)))?)
    };
    if has_file {
        bookmarks(runner, subject).at(|_| ()).remove()?;
    }
    Ok(winner)
}

/// Their one state is a list of bytes: the account, and then the algorithm.
fn bookmarks(runner: &Runner, subject: Digest) -> Bookmarks<'_> {
    runner.bookmarks("race", |own| _ = own.add(&subject))
}

/// The part of the modular method's time that has earned shares. That of a delay is made up for little by little, since the shares
/// fall as soon as the coefficients grow.
fn after_delay(time: Duration, delay: Duration) -> Duration {
    time.min(2 * time.saturating_sub(delay))
}

struct Race {
    clock: Box<dyn Fn() -> Duration + Send + Sync>,
    delay: Duration,
    pause: Pause,
    /// `None` once it has met a limit, or the race is over.
    entrant: Mutex<Option<Entrant>>,
    account: Mutex<Account>,
    has_won: AtomicBool,
    /// Those of its bookmark.
    runner: Runner,
    subject: Digest,
}

struct Entrant {
    algorithm: Buchberger,
    has_file: bool,
    /// Its time at its last save, and at its last offer.
    saved: Duration,
    offered: Duration,
}

impl Race {
    /// It goes on from an earlier run's bookmark, with that run's clock.
    fn new(system: System, field: Field, subject: Digest, options: &Options) -> Result<Self> {
        let (runner, fresh) = (&options.runner, || Account::new(system, field, options.verify));
        let resume = |bytes: Vec<u8>| {
            let (bytes, mut account) = (&mut &bytes[..], fresh());
            Some((account.resume(bytes)?, Buchberger::take(system, field, bytes)?, account))
        };
        let earlier = bookmarks(runner, subject).at(|_| ()).load()?.and_then(resume);
        let has_file = earlier.is_some();
        let (start, algorithm, account) =
            earlier.unwrap_or_else(|| (Duration::ZERO, Buchberger::new(system, field), fresh()));
        let (stopwatch, spent) = (runner.stopwatch(), account.spent);
        let waits = runner.checkpoint.as_ref().is_some_and(|own| own.income.is_none());
        Ok(Self {
            clock: Box::new(move || start + stopwatch()),
            delay: if waits { CHECKPOINT_DELAY } else { Duration::ZERO },
            pause: Pause::default(),
            entrant: Mutex::new(Some(Entrant { algorithm, has_file, saved: spent, offered: spent })),
            account: Mutex::new(account),
            has_won: AtomicBool::new(false),
            runner: runner.quiet(),
            subject,
        })
    }

    fn offer(&self, entrant: &mut Entrant) -> Result<()> {
        entrant.offered = self.spent();
        if entrant.offered == entrant.saved || !self.runner.keeps_steps() {
            return Ok(());
        }
        let bookmarks = bookmarks(&self.runner, self.subject);
        let mut bookmark = bookmarks.at(|_| ()).after(entrant.offered - entrant.saved);
        let is_saved = bookmark.offer(entrant.algorithm.bytes(), Offer::State, |out| {
            let mut state = Vec::new();
            lock(&self.account).put(&mut state);
            entrant.algorithm.put(&mut state);
            state.put(out);
        })?;
        if is_saved {
            (entrant.has_file, entrant.saved) = (true, entrant.offered);
        }
        Ok(())
    }
}

impl Rival for Race {
    fn hear(&self, progress: Progress) {
        let mut account = lock(&self.account);
        let time = (self.clock)().saturating_sub(account.spent);
        account.hear(progress, time);
    }

    fn take_turn(&self, watch: &dyn Watch) -> Result<()> {
        if self.pause.is_over()
            && let Ok(mut entrant) = self.entrant.try_lock()
        {
            let mut now = (self.clock)();
            let other = now.saturating_sub(self.spent());
            let counted = after_delay(other, self.delay);
            while let Some(running) = entrant.as_mut().filter(|_| !self.has_won.load(Ordering::Relaxed)) {
                if now < self.delay
                    || now - other > lock(&self.account).allowance(counted, &running.algorithm)
                {
                    break;
                }
                let outcome = running.algorithm.advance(SLICE, watch);
                now = (self.clock)().max(now);
                lock(&self.account).spent = now - other;
                match outcome {
                    Ok(true) => self.has_won.store(true, Ordering::Relaxed),
                    Ok(false) if now - other > running.offered + STRIDE => self.offer(running)?,
                    Ok(false) | Err(Error::Cancelled) => {}
                    Err(_) => *entrant = None,
                }
                watch.poll()?;
            }
            self.pause.begin();
        }
        if self.has_won.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    fn spent(&self) -> Duration {
        lock(&self.account).spent
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Stage;
    use crate::groebner::plain::buchberger;
    use crate::poly::{TermOrder, random};
    use crate::run::tests::{bookmarks_in, putting_off};

    #[test]
    fn a_delay_is_made_up_for_by_twice_its_length() {
        let counted =
            |time, delay| after_delay(Duration::from_secs(time), Duration::from_secs(delay)).as_secs();
        assert_eq!(
            [1, 2, 3, 4, 9].map(|time| [0, 2].map(|delay| counted(time, delay))),
            [[1, 0], [2, 0], [3, 2], [4, 4], [9, 9]]
        );
    }

    /// The other method never ends, and each run is told to stop at its second poll.
    #[test]
    fn the_algorithm_wins_by_the_turns_of_many_runs() {
        let (mut rng, folder) = (fastrand::Rng::with_seed(216), tempfile::tempdir().unwrap());
        let generators = &[2, 3, 3].map(|degree| random::form(&mut rng, 4, degree, 30, Field::Prime(32003)));
        let system = System { generators, variables: 4, order: TermOrder::GREVLEX, series: None };
        let endless = |options: &Options| loop {
            std::thread::sleep(Duration::from_millis(2));
            options.runner.report(Progress::degree(Stage::Learn, 1))?;
        };
        let run = |_| race(system, Field::Prime(32003), &putting_off(folder.path(), 2, true), endless).ok();
        let basis = (0..10_000).find_map(run).unwrap().basis();
        assert_eq!(basis, buchberger(generators, system.order, Field::Prime(32003)));
        assert_eq!(bookmarks_in(folder.path()), 0);
    }
}
