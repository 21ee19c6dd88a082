//! The threads that do the work.
//!
//! A call has a pool to itself. On a shared one a waiting thread could take up another call's job, and the first call could
//! then not be stopped.

use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::PyOSError;
use pyo3::{PyResult, Python};
use rayon::{ThreadPool, ThreadPoolBuilder};

/// That of a program's first thread, on which the command computes.
const STACK_BYTES: usize = 8 << 20;

/// The pools that are kept for later calls.
const MOST_IDLE: usize = 4;

pub(crate) struct Pool {
    pub(crate) threads: ThreadPool,
    /// The number of threads that was asked for, if any.
    wanted: Option<usize>,
    /// A fork copies the pool, but not its threads.
    process: u32,
}

/// It is locked only under the interpreter's lock, so never during a fork.
fn idle(_: Python<'_>) -> MutexGuard<'static, Vec<Pool>> {
    static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One thread for each core that the affinity, the control group and Slurm allow.
fn allowed_threads() -> usize {
    let slurm = ["SLURM_CPUS_ON_NODE", "SLURM_CPUS_PER_TASK"];
    let granted = slurm.into_iter().filter_map(|name| std::env::var(name).ok()?.parse().ok());
    granted
        .filter(|&count| count > 0)
        .fold(std::thread::available_parallelism().map_or(1, usize::from), usize::min)
}

impl Pool {
    pub(crate) fn take(py: Python<'_>, wanted: Option<usize>) -> PyResult<Self> {
        let (mut idle, process) = (idle(py), std::process::id());
        // Dropping a parent's pool would signal threads that are not there, under locks that they may have held.
        idle.extract_if(.., |pool| pool.process != process).for_each(std::mem::forget);
        if let Some(place) = idle.iter().rposition(|pool| pool.wanted == wanted) {
            return Ok(idle.remove(place));
        }
        let threads = ThreadPoolBuilder::new()
            .num_threads(wanted.unwrap_or_else(allowed_threads))
            .stack_size(STACK_BYTES)
            .thread_name(|_| "conelift".into())
            .build()
            .map_err(|error| PyOSError::new_err(format!("cannot start the threads: {error}")))?;
        Ok(Self { threads, wanted, process })
    }

    /// Keeps a pool whose job has ended.
    pub(crate) fn give_back(self, py: Python<'_>) {
        let mut idle = idle(py);
        if idle.len() == MOST_IDLE {
            idle.remove(0);
        }
        idle.push(self);
    }
}
