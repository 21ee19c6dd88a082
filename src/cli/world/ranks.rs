//! The world of a build with MPI. Only the main thread calls MPI.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use mpi::Threading;
use mpi::collective::SystemOperation;
use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Root};

use super::position::{POSITION, Position, is_root, position};
use crate::run::Cluster;
use crate::{Error, Result};

/// One of these is set by each launcher. Without any, the run is spared the start-up time of MPI.
const LAUNCHERS: [&str; 3] = ["OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"];
/// MPI counts in 32 bits, so longer messages go in pieces.
const PIECE: usize = 1 << 30;

static BROADCASTS: AtomicU64 = AtomicU64::new(0);
static BYTES: AtomicU64 = AtomicU64::new(0);
static NANOSECONDS: AtomicU64 = AtomicU64::new(0);

/// Dropping this waits for the other ranks, and leaves MPI.
pub(crate) struct World(Option<Universe>);

impl World {
    pub(crate) fn join() -> Result<Self> {
        if LAUNCHERS.iter().all(|name| std::env::var_os(name).is_none()) {
            return Ok(Self(None));
        }
        let (universe, _) = mpi::initialize_with_threading(Threading::Funneled)
            .filter(|(_, level)| *level >= Threading::Funneled)
            .ok_or_else(|| Error::Io("cannot start MPI with support for threads".into()))?;
        let world = universe.world();
        let (rank, size, site) = (world.rank() as usize, world.size() as usize, site());
        let mut sites = vec![[0; blake3::OUT_LEN]; size];
        world.all_gather_into(&site[..], sites.as_flattened_mut());
        let neighbours = sites.iter().filter(|&&other| other == site).count();
        POSITION.get_or_init(|| Position { rank, size, neighbours });
        Ok(Self(Some(universe)))
    }

    /// Ends all ranks, which may be waiting for this one.
    pub(crate) fn abort(&self, status: u8) {
        if let Some(universe) = self.0.as_ref().filter(|_| position().size > 1) {
            universe.world().abort(status.into());
        }
    }
}

/// A digest of the host, and of the processors that this rank may use.
fn site() -> [u8; blake3::OUT_LEN] {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let processors = status.lines().find(|line| line.starts_with("Cpus_allowed:")).unwrap_or_default();
    let host = mpi::environment::processor_name().unwrap_or_default();
    blake3::hash(format!("{host} {processors}").as_bytes()).into()
}

fn broadcast(root: usize, bytes: &mut [u8]) {
    let (start, world) = (Instant::now(), SimpleCommunicator::world());
    bytes.chunks_mut(PIECE).for_each(|piece| world.process_at_rank(root as i32).broadcast_into(piece));
    BROADCASTS.fetch_add(1, Relaxed);
    BYTES.fetch_add(bytes.len() as u64, Relaxed);
    NANOSECONDS.fetch_add(start.elapsed().as_nanos() as u64, Relaxed);
}

struct Ranks {
    threads: usize,
}

impl Cluster for Ranks {
    fn rank(&self) -> usize {
        position().rank
    }

    fn size(&self) -> usize {
        position().size
    }

    fn threads(&self) -> usize {
        self.threads
    }

    fn broadcast(&self, root: usize, words: &mut [i32]) {
        broadcast(root, bytemuck::cast_slice_mut(words));
    }
}

/// The ranks as the engine sees them, once each has started its threads.
pub(crate) fn cluster() -> Option<Arc<dyn Cluster>> {
    (position().size > 1).then(|| Arc::new(Ranks { threads: sum(rayon::current_num_threads()) }) as _)
}

/// What the first rank reads, on every rank.
pub(crate) fn share(read: impl FnOnce() -> Result<Vec<u8>>) -> Result<Vec<u8>> {
    let mut bytes = if is_root() { read()? } else { Vec::new() };
    if position().size > 1 {
        bytes.resize(sum(bytes.len()), 0);
        broadcast(0, &mut bytes);
    }
    Ok(bytes)
}

/// The sum over all ranks. It waits for each of them.
pub(crate) fn sum(number: usize) -> usize {
    let mut total = number as u64;
    if position().size > 1 {
        SimpleCommunicator::world().all_reduce_into(&(number as u64), &mut total, SystemOperation::sum());
    }
    total as usize
}

/// The line of `--verbose` on the traffic.
pub(crate) fn report() -> Option<String> {
    let (size, count, bytes) = (position().size, BROADCASTS.load(Relaxed), BYTES.load(Relaxed));
    let seconds = NANOSECONDS.load(Relaxed) as f64 / 1e9;
    (size > 1).then(|| format!("ranks {size}, broadcasts {count}, bytes {bytes}, waited {seconds:.3} s"))
}
