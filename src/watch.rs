//! How a long loop, at any layer, learns that it is to stop.

use crate::Result;

/// Something that a long loop asks every few milliseconds whether to go on.
pub(crate) trait Watch: Sync {
    /// An error ends the computation, and leaves nothing half done in what outlives it.
    fn poll(&self) -> Result<()>;
}

/// For work that nobody can stop.
pub(crate) struct Unwatched;

impl Watch for Unwatched {
    fn poll(&self) -> Result<()> {
        Ok(())
    }
}
