//! Settings of the engine.

use std::fmt;
use std::sync::Arc;

use super::schedule::{ByDigest, Schedule};
use super::{Cancellation, Forecast, Progress, Runner};
use crate::Result;
use crate::arith::{Kernel, Simd};

/// How the engine runs. Threads are those of the current `rayon` pool.
#[derive(Clone)]
pub struct Options {
    pub(crate) verify: bool,
    pub(crate) arithmetic: Arithmetic,
    pub(crate) runner: Runner,
    pub(crate) schedule: Arc<dyn Schedule>,
}

/// How the identities of a proof are checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    /// Modulo primes, with a bound.
    Modular,
    /// Over Q, as they stand.
    Exact,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            verify: true,
            arithmetic: Arithmetic::Modular,
            runner: Runner::default(),
            schedule: Arc::new(ByDigest),
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("verify", &self.verify)
            .field("simd", &self.runner.kernel.name())
            .finish_non_exhaustive()
    }
}

impl Options {
    /// Whether to prove each result over Q. This is on by default.
    #[must_use]
    pub fn verify(self, verify: bool) -> Self {
        Self { verify, ..self }
    }

    /// Chooses the instruction set. It is an error if this processor lacks it.
    pub fn simd(mut self, simd: Simd) -> Result<Self> {
        self.runner.kernel = Kernel::new(simd)?;
        Ok(self)
    }

    /// Calls `observer` whenever the computation moves on.
    #[must_use]
    pub fn on_progress(mut self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.runner.observer = Some(Arc::new(observer));
        self
    }

    /// Calls `observer` when one prime has shown what an ideal over Q will be like. It may hear of an ideal more than once.
    #[must_use]
    pub fn on_forecast(mut self, observer: impl Fn(Forecast) + Send + Sync + 'static) -> Self {
        self.runner.forecaster = Some(Arc::new(observer));
        self
    }

    /// Lets `handle` stop the computation, in any stage.
    #[must_use]
    pub fn cancel_on(mut self, handle: &Cancellation) -> Self {
        self.runner.cancellation = Some(handle.clone());
        self
    }

    /// Proves everything the slow way, for a referee: no SIMD kernels, and every identity over Q in exact arithmetic.
    pub(crate) fn plain_proofs(mut self) -> Self {
        self.runner.kernel = Kernel::PORTABLE;
        Self { verify: true, arithmetic: Arithmetic::Exact, ..self }
    }
}
