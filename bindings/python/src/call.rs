//! Runs a job on other threads, while the caller's waits without the interpreter's lock and listens for signals.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use conelift::{Cancellation, Error, Options, Result, Simd};
use pyo3::prelude::*;

use crate::errors::{self, Raise};
use crate::pool::Pool;
use crate::reports::Reports;

/// The time between two looks at signals and progress.
const TICK: Duration = Duration::from_millis(50);

/// How long a cancelled job is waited for. Reading a large text cannot be cancelled, and is then left to end by itself.
const GRACE: Duration = Duration::from_millis(400);

/// The package's `Call`: how one job is to run.
#[derive(FromPyObject)]
pub(crate) struct Call<'py> {
    threads: Option<usize>,
    simd: String,
    /// Whether `tick` wants reports.
    watching: bool,
    /// Gets the latest report at each tick. An exception from it stops the job.
    tick: Bound<'py, PyAny>,
}

impl Call<'_> {
    /// The result of a job, which has to compute under the options that it is given.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce(Options) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (py, cancellation, reports) = (self.tick.py(), Cancellation::new(), Reports::default());
        let options = self.options().or_raise()?.cancel_on(&cancellation);
        let options = if self.watching { reports.observe(options) } else { options };
        let (pool, (sender, mut receiver)) = (Pool::take(py, self.threads)?, mpsc::channel());
        pool.threads.spawn(move || _ = sender.send(catch_unwind(AssertUnwindSafe(|| job(options)))));
        loop {
            if let Ok(outcome) = wait(py, &mut receiver, TICK) {
                pool.give_back(py);
                return outcome.map_err(|panic| errors::of_panic(&*panic))?.or_raise();
            }
            if let Err(stop) = py.check_signals().and_then(|()| self.tick.call1((reports.latest(),))) {
                cancellation.cancel();
                if wait(py, &mut receiver, GRACE).is_ok() {
                    pool.give_back(py);
                }
                return Err(stop);
            }
        }
    }

    fn options(&self) -> Result<Options> {
        Options::default().simd(match self.simd.as_str() {
            "auto" => Simd::Auto,
            "avx512" => Simd::Avx512,
            "avx2" => Simd::Avx2,
            "neon" => Simd::Neon,
            "scalar" => Simd::Scalar,
            other => {
                return Err(Error::Input(format!(
                    "simd is auto, avx512, avx2, neon or scalar, not {other:?}"
                )));
            }
        })
    }
}

fn wait<T: Send>(
    py: Python<'_>,
    receiver: &mut Receiver<T>,
    time: Duration,
) -> std::result::Result<T, RecvTimeoutError> {
    py.detach(move || receiver.recv_timeout(time))
}
