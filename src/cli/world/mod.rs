//! The processes that `mpirun` started. Without it, or without the feature `mpi`, this one is alone.

#[cfg(not(feature = "mpi"))]
mod alone;
mod copies;
mod position;
#[cfg(feature = "mpi")]
mod ranks;
#[cfg(feature = "mpi")]
mod traffic;

#[cfg(not(feature = "mpi"))]
pub(super) use self::alone::{World, cluster, report, share, sum};
pub(super) use self::copies::{is_relayed, isolation, note_on_copies};
pub(super) use self::position::{is_root, position};
#[cfg(feature = "mpi")]
pub(super) use self::ranks::{World, cluster, report, share, sum};
