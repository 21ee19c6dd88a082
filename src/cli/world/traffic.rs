//! Messages between the ranks, and what they cost.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, Source};
use rustix::time::{ClockId, clock_gettime};

use super::position::{Position, position};
use crate::mutex::lock;
use crate::run::{Ahead, Meanwhile};
use crate::watch::Watch;
use crate::{Error, Result};

/// MPI counts in 32 bits, so longer messages go in pieces.
const PIECE: usize = 1 << 30;

/// A shorter wait is not worth filling.
const PATIENCE: Duration = Duration::from_micros(50);

/// What the exchanges of this rank have taken.
#[derive(Clone, Copy)]
pub(super) struct Traffic {
    pub(super) exchanges: usize,
    pub(super) bytes_received: usize,
    pub(super) waited: Duration,
    /// The processor time of that, and of the start of MPI. It waits by polling.
    pub(super) polled: Duration,
    /// The processor time of the work that the ranks divide, and of the parts of it that they repeat.
    pub(super) tallies: [Duration; 2],
}

pub(super) static TRAFFIC: Mutex<Traffic> = Mutex::new(Traffic {
    exchanges: 0,
    bytes_received: 0,
    waited: Duration::ZERO,
    polled: Duration::ZERO,
    tallies: [Duration::ZERO; 2],
});

pub(super) fn processor_time(clock: ClockId) -> Duration {
    clock_gettime(clock).try_into().unwrap_or_default()
}

/// That of all threads, without the waiting.
pub(super) fn work_done() -> Duration {
    processor_time(ClockId::ProcessCPUTime).saturating_sub(lock(&TRAFFIC).polled)
}

/// Divided work has the whole process, and what is repeated inside it one thread.
pub(super) fn tally(is_divided: bool, work: &mut dyn FnMut()) {
    let clock = || if is_divided { work_done() } else { processor_time(ClockId::ThreadCPUTime) };
    let start = clock();
    work();
    let time = clock().saturating_sub(start);
    lock(&TRAFFIC).tallies[usize::from(!is_divided)] += time;
}

/// Stops some work once a message has come from every other rank.
struct Arrivals {
    /// Only this thread may ask MPI.
    main: ThreadId,
    /// The first rank that has not been heard from.
    next: AtomicUsize,
}

impl Arrivals {
    fn are_complete(&self) -> bool {
        let (Position { rank, size, .. }, next) = (position(), self.next.load(Ordering::Relaxed));
        if next < size && thread::current().id() == self.main {
            let world = SimpleCommunicator::world();
            let is_late = |&from: &usize| {
                from != rank && world.process_at_rank(from as i32).immediate_probe().is_none()
            };
            self.next.store((next..size).find(is_late).unwrap_or(size), Ordering::Relaxed);
        }
        self.next.load(Ordering::Relaxed) == size
    }
}

impl Watch for Arrivals {
    fn poll(&self) -> Result<()> {
        if self.are_complete() { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// Works `ahead` until all messages have come. Returns what it took of the time, and of this thread's processor time.
fn fill_wait(ahead: &dyn Ahead) -> [Duration; 2] {
    let arrivals = Arrivals { main: thread::current().id(), next: 0.into() };
    let start = Instant::now();
    while !arrivals.are_complete() {
        if start.elapsed() > PATIENCE {
            let (start, used) = (Instant::now(), processor_time(ClockId::ThreadCPUTime));
            tally(true, &mut || ahead.work(&arrivals));
            return [start.elapsed(), processor_time(ClockId::ThreadCPUTime) - used];
        }
    }
    [Duration::ZERO; 2]
}

/// Sends a message to each other rank, and returns the one from each.
pub(super) fn exchange(messages: &[&[u8]], meanwhile: Meanwhile) -> Vec<Vec<u8>> {
    let (start, polled) = (Instant::now(), processor_time(ClockId::ThreadCPUTime));
    let (Position { rank, size, .. }, world) = (position(), SimpleCommunicator::world());
    let mut received = vec![Vec::new(); size];
    let [filled, used] = mpi::request::scope(|scope| {
        let mut requests = Vec::new();
        for to in (1..size).map(|step| (rank + step) % size) {
            // A piece that is not full ends a message.
            let pieces =
                messages[to].chunks(PIECE).chain(messages[to].len().is_multiple_of(PIECE).then_some(&[][..]));
            requests
                .extend(pieces.map(|piece| world.process_at_rank(to as i32).immediate_send(scope, piece)));
        }
        let filled = meanwhile.map(fill_wait).unwrap_or_default();
        for from in (1..size).map(|step| (rank + size - step) % size) {
            let next = || world.process_at_rank(from as i32).receive_vec::<u8>().0;
            received[from] = next();
            let mut length = received[from].len();
            while length == PIECE {
                let piece = next();
                length = piece.len();
                received[from].extend(piece);
            }
        }
        requests.into_iter().for_each(|request| request.wait_without_status());
        filled
    });
    let mut traffic = lock(&TRAFFIC);
    traffic.exchanges += 1;
    traffic.bytes_received += received.iter().map(Vec::len).sum::<usize>();
    traffic.waited += start.elapsed() - filled;
    traffic.polled += processor_time(ClockId::ThreadCPUTime) - polled - used;
    received
}
