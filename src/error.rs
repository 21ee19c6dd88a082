//! The crate's error type.

/// Why a computation gave no answer.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The problem is malformed, or the operation is not defined for it.
    #[error("{0}")]
    Input(String),
    /// The problem is past a limit on exponents, variables or size.
    #[error("{0}")]
    Limit(String),
    /// The computation would need more memory than a machine can be expected to have.
    #[error("{0}")]
    Memory(String),
    /// A claim could not be proved.
    #[error("{0}")]
    Proof(String),
    /// A file could not be read or written.
    #[error("{0}")]
    Io(String),
    /// The computation's [`Cancellation`](crate::Cancellation) was triggered.
    #[error("the computation was cancelled")]
    Cancelled,
}

impl Error {
    /// For a state that right steps cannot reach.
    pub(crate) fn contradiction() -> Self {
        Self::Proof("an unproved step was wrong; run it again with proofs".into())
    }
}

/// The result of an operation of this crate.
pub type Result<T> = std::result::Result<T, Error>;
