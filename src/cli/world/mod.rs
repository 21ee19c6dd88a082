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

/// The number of this process, and why it works alone, if it is one of several that a launcher started without MPI.
///
/// They cannot be made to share the work, or all but one to stop, since each may have been given a problem of its own.
fn copy() -> Option<(usize, String)> {
    let number = |name| std::env::var(name).ok()?.parse::<usize>().ok();
    // A batch script has SLURM_NTASKS too, but only the tasks of `srun` have the size of a step.
    let launchers = [
        ("mpirun", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
        ("srun", "SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
    ];
    let found = launchers.into_iter().find_map(|(name, own, all)| Some((name, number(own)?, number(all)?)));
    let (launcher, own, all) = found.filter(|found| found.2 > 1 && place().size == 1)?;
    let cause = match cfg!(feature = "mpi") {
        true => "they were given no MPI, as by `srun --mpi=pmix`",
        false => "this conelift was built without the feature `mpi`",
    };
    let remedy = "start one, or give each its own problem or its own `batch --shard I/N`";
    Some((
        own,
        format!("{launcher} started {all} tasks, but {cause}, so each does all of its work alone; {remedy}"),
    ))
}

/// Why this process works alone though it was started with others.
pub(super) fn isolation() -> Option<String> {
    copy().map(|copy| copy.1)
}

/// The same, for just one of them to say.
pub(super) fn note_on_copies() -> Option<String> {
    copy().filter(|copy| copy.0 == 1).map(|copy| copy.1)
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
