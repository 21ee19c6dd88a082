//! Settings of the engine.

use std::fmt;
use std::sync::Arc;

use crate::arith::Kernel;
use crate::checkpoint::Checkpoint;
use crate::cluster::Cluster;
use crate::schedule::{ByDigest, Schedule};
use crate::{Progress, Result, Simd};

/// How the engine runs. Threads are those of the current `rayon` pool.
#[derive(Clone)]
pub struct Options {
    pub(crate) verify: bool,
    /// Whether the identities of a proof are checked in exact arithmetic, instead of by primes and bounds.
    pub(crate) plain: bool,
    pub(crate) kernel: Kernel,
    observer: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(crate) checkpoint: Option<Arc<Checkpoint>>,
    pub(crate) cluster: Option<Arc<dyn Cluster>>,
    pub(crate) schedule: Arc<dyn Schedule>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            verify: true,
            plain: false,
            kernel: Kernel::best(),
            observer: None,
            checkpoint: None,
            cluster: None,
            schedule: Arc::new(ByDigest),
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("verify", &self.verify)
            .field("simd", &self.kernel.name())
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
    pub fn simd(self, simd: Simd) -> Result<Self> {
        Ok(Self { kernel: Kernel::new(simd)?, ..self })
    }

    /// Calls `observer` whenever the computation moves on.
    #[must_use]
    pub fn on_progress(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// Proves everything the slow way, for a referee: no SIMD kernels, and every identity over Q in exact arithmetic.
    pub(crate) fn plain_proofs(self) -> Self {
        Self { verify: true, plain: true, kernel: Kernel::PORTABLE, ..self }
    }

    pub(crate) fn report(&self, progress: Progress) {
        if let Some(observer) = &self.observer {
            observer(progress);
        }
    }
}
