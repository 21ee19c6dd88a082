//! What a launcher means for a process, even one that cannot reach the others.

use super::position::position;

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
    let (launcher, own, all) = found.filter(|found| found.2 > 1 && position().size == 1)?;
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

/// Whether `mpirun` relays standard output. It gives each process a terminal, wherever its own output goes.
pub(crate) fn is_relayed() -> bool {
    std::env::var_os("OMPI_COMM_WORLD_SIZE").is_some()
}

/// Why this process works alone though it was started with others.
pub(crate) fn isolation() -> Option<String> {
    copy().map(|copy| copy.1)
}

/// The same, for just one of them to say.
pub(crate) fn note_on_copies() -> Option<String> {
    copy().filter(|copy| copy.0 == 1).map(|copy| copy.1)
}
