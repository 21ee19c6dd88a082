//! Many like tasks, divided among the ranks and saved in rounds.

use super::{Journal, Runner, Wire};
use crate::Result;

/// Where steps are kept, a round has about this part of the tasks.
const ROUNDS: usize = 16;

impl Runner {
    /// The tasks that a round should have of so many.
    pub(crate) fn round_of(&self, count: usize) -> usize {
        if self.keeps_steps() { count.div_ceil(ROUNDS).next_multiple_of(self.workers()) } else { count }
    }

    /// Adds the results of the next tasks until there are at least `count`. Each step of the journal is a list of them.
    pub(crate) fn extend_saved<T: Wire + Send>(
        &self,
        journal: &mut Journal,
        results: &mut Vec<T>,
        count: usize,
        task: &(dyn Fn(usize) -> Result<T> + Sync),
    ) -> Result<()> {
        while results.len() < count {
            if let Some(stored) = journal.recall::<Vec<T>>()? {
                results.extend(stored);
                continue;
            }
            let first = results.len();
            let outcome =
                self.share_into(results, self.round_of(count).min(count - first), &|at| task(first + at));
            if results.len() > first {
                journal.record(|out| Wire::put_list(&results[first..], out))?;
            }
            outcome?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use crate::Options;
    use crate::run::tests::{on_three_ranks, saving, stopping};

    #[test]
    fn runs_that_are_stopped_do_each_task_once() {
        let (folder, calls) = (tempfile::tempdir().unwrap(), AtomicUsize::new(0));
        let run = |options| {
            let (Options { runner, .. }, mut results) = (saving(folder.path(), options), Vec::new());
            let task = |index: usize| {
                calls.fetch_add(1, Ordering::Relaxed);
                Ok(index)
            };
            runner
                .extend_saved(&mut runner.journal("test", |_| ()), &mut results, 100, &task)
                .map(|()| results)
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        assert!((1..6).all(|polls| pool.install(|| run(stopping(4 * polls))).is_err()));
        assert!((20..100).contains(&calls.load(Ordering::Relaxed)));
        on_three_ranks(|_, options| assert!(run(options).unwrap().into_iter().eq(0..100)));
        assert_eq!(calls.into_inner(), 100);
    }
}
