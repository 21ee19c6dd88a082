//! The processes that `mpirun` started. Without it, or without the feature `mpi`, this one is alone.

#[cfg(not(feature = "mpi"))]
mod alone;
#[cfg(feature = "mpi")]
mod ranks;

use std::sync::OnceLock;
use std::time::Duration;

#[cfg(not(feature = "mpi"))]
pub(super) use self::alone::{Membership, cluster, report, share, sum};
#[cfg(feature = "mpi")]
pub(super) use self::ranks::{Membership, cluster, report, share, sum};
use super::say;

/// How long another rank leaves the first to report an error that they have in common.
const DEFERENCE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) rank: usize,
    pub(super) size: usize,
    /// The ranks, this one included, that may run on the same processors.
    pub(super) neighbours: usize,
}

static PLACE: OnceLock<Place> = OnceLock::new();

pub(super) fn place() -> Place {
    PLACE.get().copied().unwrap_or(Place { rank: 0, size: 1, neighbours: 1 })
}

/// Whether this process writes and reports.
pub(super) fn is_root() -> bool {
    place().rank == 0
}

/// Reports the error that ends the run. If the first rank has it too, that ends this one before it speaks.
pub(super) fn complain(message: &str) {
    if is_root() {
        say(format_args!("error: {message}"));
    } else {
        std::thread::sleep(DEFERENCE);
        say(format_args!("error: on rank {}: {message}", place().rank));
    }
}
