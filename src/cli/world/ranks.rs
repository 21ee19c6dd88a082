//! The world of a build with MPI. Only the main thread calls MPI.

use std::sync::Arc;

use mpi::Threading;
use mpi::environment::Universe;
use mpi::traits::{Communicator, CommunicatorCollectives};
use rustix::time::ClockId;

use super::position::{POSITION, Position, is_root, position};
use super::traffic::{TRAFFIC, Traffic, exchange, processor_time, tally, work_done};
use crate::mutex::lock;
use crate::run::{Cluster, Meanwhile, Wire};
use crate::{Error, Result};

/// One of these is set by each launcher. Without any, the run is spared the start-up time of MPI.
const LAUNCHERS: [&str; 3] = ["OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"];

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
        lock(&TRAFFIC).polled = processor_time(ClockId::ProcessCPUTime);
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

    fn exchange(&self, messages: &[&[u8]], meanwhile: Meanwhile) -> Vec<Vec<u8>> {
        exchange(messages, meanwhile)
    }

    fn tally(&self, is_divided: bool, work: &mut dyn FnMut()) {
        tally(is_divided, work);
    }
}

/// The ranks as the engine sees them, once each has started its threads.
pub(crate) fn cluster() -> Option<Arc<dyn Cluster>> {
    (position().size > 1).then(|| Arc::new(Ranks { threads: sum(rayon::current_num_threads()) }) as _)
}

/// What the first rank reads, on every rank.
pub(crate) fn share(read: impl FnOnce() -> Result<Vec<u8>>) -> Result<Vec<u8>> {
    let bytes = if is_root() { read()? } else { Vec::new() };
    if position().size == 1 {
        return Ok(bytes);
    }
    let received = exchange(&vec![&bytes[..]; position().size], None).swap_remove(0);
    Ok(if is_root() { bytes } else { received })
}

/// The numbers of all ranks. It waits for each of them.
fn all(number: usize) -> impl Iterator<Item = usize> {
    let others = (position().size > 1).then(|| exchange(&vec![&number.to_wire()[..]; position().size], None));
    others.into_iter().flatten().filter_map(|bytes| usize::from_wire(&bytes)).chain([number])
}

pub(crate) fn sum(number: usize) -> usize {
    all(number).sum()
}

/// The line of `--verbose` on the ranks. All of them ask for it.
pub(crate) fn report() -> Option<String> {
    let (size, work) = (position().size, work_done());
    let Traffic { exchanges, bytes_received, waited, tallies: [divided, within], .. } = *lock(&TRAFFIC);
    (size > 1).then(|| {
        let times = [work, (work + within).saturating_sub(divided) / size as u32, waited / size as u32];
        let [work, repeated, waited] = times.map(|time| sum(time.as_micros() as usize) as f64 / 1e6);
        let bytes = all(bytes_received).fold(0, usize::max);
        format!(
            "ranks {size}, work {work:.3} s, exchanges {exchanges}, most bytes received {bytes}, mean wait {waited:.3} s, \
             repeated {repeated:.3} s"
        )
    })
}
