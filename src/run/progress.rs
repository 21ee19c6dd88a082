//! Reports from a running computation.

use std::fmt;

/// A stage of the pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Exact work on the input or on a basis: changes of coordinates, Hilbert series, interreduction.
    Prepare,
    /// The Gröbner basis modulo one prime.
    Learn,
    /// The same computation modulo further primes.
    Replay,
    /// Chinese remaindering and rational reconstruction.
    Lift,
    /// The proof over Q.
    Prove,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Prepare => "prepare",
            Self::Learn => "learn",
            Self::Replay => "replay",
            Self::Lift => "lift",
            Self::Prove => "prove",
        })
    }
}

/// Where a computation stands. A stage lasts until the next report names another.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The stage.
    pub stage: Stage,
    /// The degree under work, where the stage goes degree by degree.
    pub degree: Option<u64>,
    /// The primes that the current basis has taken so far.
    pub primes: usize,
    /// The share of the current basis's coefficients that is reconstructed, from 0 to 1.
    pub share: f64,
    /// An estimate of the bytes that the current basis will take as text, while it is lifted.
    pub bytes: Option<u64>,
}

impl Progress {
    pub(crate) fn stage(stage: Stage) -> Self {
        Self { stage, degree: None, primes: 0, share: 0.0, bytes: None }
    }

    pub(crate) fn degree(stage: Stage, degree: u64) -> Self {
        Self { degree: Some(degree), ..Self::stage(stage) }
    }
}
