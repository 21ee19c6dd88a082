//! The workers of a batch, and the sharing of cores between them.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::Mutex;
use std::time::Instant;

use signal_hook::consts::{SIGABRT, SIGHUP, SIGINT, SIGTERM};

use super::record::{Record, Status};
use super::worker::{Assignment, FLAG, Message};
use crate::cli::watchdog::{INTERRUPTED_STATUS, LIMIT_STATUS};
use crate::mutex::lock;

/// One seat for each core. While jobs wait, each seat runs a worker with one thread. Then the cores of the seats that
/// fall empty go to the jobs that are still running.
pub(super) struct Crew {
    seats: Vec<Mutex<Seat>>,
}

#[derive(Default)]
struct Seat {
    /// Zero once the seat is empty.
    cores: usize,
    input: Option<ChildStdin>,
}

impl Seat {
    /// A worker that has died is noticed when its answer is read.
    fn send(&mut self, message: &Message) {
        if let (Some(input), Ok(line)) = (&mut self.input, serde_json::to_string(message)) {
            let _ = input.write_all((line + "\n").as_bytes());
        }
    }
}

impl Crew {
    pub(super) fn new(cores: usize) -> Self {
        Self { seats: (0..cores).map(|_| Mutex::new(Seat { cores: 1, input: None })).collect() }
    }

    pub(super) fn overseer(&self, seat: usize) -> Overseer<'_> {
        Overseer { crew: self, seat: &self.seats[seat], process: None }
    }

    /// Gives a core to the seat that has fewest.
    fn pass_on_core(&self) {
        let seats = self.seats.iter().map(lock).collect::<Vec<_>>();
        if let Some(mut seat) = seats.into_iter().filter(|seat| seat.cores > 0).min_by_key(|seat| seat.cores)
        {
            seat.cores += 1;
            seat.send(&Message::Thread);
        }
    }
}

/// Whoever fills a seat. Dropping it ends its worker and frees its cores.
pub(super) struct Overseer<'a> {
    crew: &'a Crew,
    seat: &'a Mutex<Seat>,
    process: Option<(Child, BufReader<ChildStdout>)>,
}

impl Overseer<'_> {
    /// Fails only if no worker can be started.
    pub(super) fn run(&mut self, assignment: Assignment) -> io::Result<Record> {
        let message = Message::Assignment(Box::new(assignment));
        loop {
            let fresh = self.process.is_none();
            let (child, mut output) = self.process.take().map_or_else(|| self.spawn(), Ok)?;
            let (start, mut line) = (Instant::now(), String::new());
            lock(self.seat).send(&message);
            let mut record = match output.read_line(&mut line).map(|_| serde_json::from_str(&line)) {
                Ok(Ok(record)) => {
                    self.process = Some((child, output));
                    record
                }
                _ => self.dismiss(child)?,
            };
            record.seconds = start.elapsed().as_secs_f64();
            // Memory that earlier jobs left in the worker is not held against this one.
            if fresh || record.status != Status::MemoryLimit {
                return Ok(record);
            }
        }
    }

    fn spawn(&self) -> io::Result<(Child, BufReader<ChildStdout>)> {
        // This link holds even if the binary is replaced while the batch runs.
        let own = std::path::Path::new("/proc/self/exe");
        let mut child = Command::new(if own.exists() { own.into() } else { std::env::current_exe()? })
            .arg0("conelift")
            .args([FLAG, &self.crew.seats.len().to_string()])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let output = child.stdout.take().ok_or_else(|| io::Error::other("a worker has no output"))?;
        let mut seat = lock(self.seat);
        seat.input = child.stdin.take();
        (1..seat.cores).for_each(|_| seat.send(&Message::Thread));
        Ok((child, BufReader::new(output)))
    }

    /// Waits for a worker to end, and says why it did.
    fn dismiss(&self, mut child: Child) -> io::Result<Record> {
        lock(self.seat).input = None;
        let mut bytes = Vec::new();
        child.stderr.take().map(|mut errors| errors.read_to_end(&mut bytes)).transpose()?;
        let (status, text) = (child.wait()?, String::from_utf8_lossy(&bytes));
        // The standard library may have spoken before the worker's own last line.
        let reason = text.lines().rev().find_map(|line| line.strip_prefix("error: ")).unwrap_or(text.trim());
        let ended =
            |kind| Record::failure(kind, format!("the worker ended with {status}. {}", text.trim()).trim());
        Ok(match (status.code().and_then(|code| code.try_into().ok()), status.signal()) {
            (Some(LIMIT_STATUS), _) if reason.starts_with("the time limit") => {
                Record::failure(Status::TimeLimit, reason)
            }
            (Some(LIMIT_STATUS), _) => Record::failure(Status::MemoryLimit, reason),
            (_, Some(SIGABRT)) if text.starts_with("memory allocation of") => ended(Status::MemoryLimit),
            (Some(INTERRUPTED_STATUS), _) | (_, Some(SIGINT | SIGTERM | SIGHUP)) => {
                Record::failure(Status::Interrupted, "a signal asked the worker to stop")
            }
            _ => ended(Status::Crashed),
        })
    }
}

impl Drop for Overseer<'_> {
    fn drop(&mut self) {
        if let Some((child, _)) = self.process.take() {
            let _ = self.dismiss(child);
        }
        let cores = std::mem::take(&mut lock(self.seat).cores);
        (0..cores).for_each(|_| self.crew.pass_on_core());
    }
}
