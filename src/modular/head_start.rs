//! Replays of later rounds, which a rank begins while it waits for the others.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::Result;
use crate::arith::LaneField;
use crate::groebner::{Replay, Replaying, Trace};
use crate::mutex::lock;
use crate::run::{Ahead, Bookmark};
use crate::watch::Watch;

pub(super) struct HeadStart<'a> {
    trace: &'a dyn Trace,
    /// The elements that a later round may want.
    wanted: Vec<bool>,
    /// In the order of their lane groups.
    tasks: Mutex<Vec<Task<'a>>>,
}

struct Task<'a> {
    field: LaneField,
    state: State<'a>,
    spent: Duration,
}

enum State<'a> {
    Waiting,
    Begun(Box<dyn Replaying + 'a>),
    Done(Replay),
}

impl<'a> HeadStart<'a> {
    pub(super) fn new(trace: &'a dyn Trace) -> Self {
        Self { trace, wanted: Vec::new(), tasks: Mutex::default() }
    }

    /// Adds those of `fields` that it lacks. No element is `wanted` that was not before.
    pub(super) fn plan(&mut self, fields: Vec<LaneField>, wanted: &[bool]) {
        let mut tasks = lock(&self.tasks);
        for field in fields {
            if !tasks.iter().any(|task| task.field.primes() == field.primes()) {
                tasks.push(Task { field, state: State::Waiting, spent: Duration::ZERO });
            }
        }
        self.wanted = wanted.into();
    }

    /// As [`Trace::resume`], with whatever has been done of it.
    pub(super) fn finish(
        &self,
        field: &LaneField,
        wanted: &[bool],
        bookmark: Bookmark,
        watch: &dyn Watch,
    ) -> Result<Replay> {
        let task = lock(&self.tasks).extract_if(.., |task| task.field.primes() == field.primes()).next();
        match task.map_or(State::Waiting, |task| task.state) {
            State::Waiting => self.trace.resume(field, wanted, bookmark, watch),
            State::Begun(mut replay) => replay.finish(wanted, bookmark, watch),
            State::Done(mut replay) => {
                replay.tails.iter_mut().zip(wanted).filter(|own| !own.1).for_each(|own| *own.0 = Vec::new());
                Ok(replay)
            }
        }
    }

    /// Returns whether it is done. An error other than that of `watch` comes again in its round.
    fn advance(&self, task: &mut Task<'a>, watch: &dyn Watch) -> bool {
        let start = Instant::now();
        if matches!(task.state, State::Waiting) {
            task.state = self.trace.begin(&task.field).map_or(State::Waiting, State::Begun);
        }
        if let State::Begun(replay) = &mut task.state
            && let Ok(replay) = replay.advance(&self.wanted, watch)
        {
            task.state = State::Done(replay);
        }
        task.spent += start.elapsed();
        task.is_done()
    }
}

impl Task<'_> {
    fn is_done(&self) -> bool {
        matches!(self.state, State::Done(_))
    }
}

impl Ahead for HeadStart<'_> {
    fn work(&self, watch: &dyn Watch) {
        let mut tasks = lock(&self.tasks);
        let left = Mutex::new(tasks.iter_mut().filter(|task| !task.is_done()));
        let next = || lock(&left).next();
        let work = || while next().is_some_and(|task| self.advance(task, watch)) {};
        let helpers = Arc::new(());
        rayon::in_place_scope(|scope| {
            for helper in (1..rayon::current_num_threads()).map(|_| Arc::clone(&helpers)) {
                scope.spawn(move |_| {
                    work();
                    drop(helper);
                });
            }
            work();
            // The watch learns of the other ranks only on this thread.
            while Arc::strong_count(&helpers) > 1 && watch.poll().is_ok() {
                rayon::yield_local();
                std::thread::yield_now();
            }
        });
    }

    fn banked(&self) -> Duration {
        lock(&self.tasks).iter().map(|task| task.spent).sum::<Duration>()
            / rayon::current_num_threads() as u32
    }
}
