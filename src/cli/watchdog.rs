//! Ends the process on a signal or at a limit, whatever its other threads are doing.
//!
//! Stopping lets a checkpoint take what is finished, waits a moment for that, and removes the files that are still being written.

use std::io::IsTerminal;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};
use std::{fs, thread};

use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

use super::args::Limits;
use super::{stderr, world};
use crate::mutex::lock;
use crate::run::checkpoint::Checkpoint;
use crate::run::thrift::GRACE;
use crate::{Error, Result, durable};

pub(super) const LIMIT_STATUS: u8 = 3;
pub(super) const INTERRUPTED_STATUS: u8 = 130;
const TICK: Duration = Duration::from_millis(10);

pub(super) struct Duties {
    limits: Option<(Limits, Instant)>,
    /// The checkpoint in use.
    pub(super) checkpoint: Option<Arc<Checkpoint>>,
}

static DUTIES: Mutex<Duties> = Mutex::new(Duties { limits: None, checkpoint: None });

/// The process is not stopped while this is held.
pub(super) fn duties() -> MutexGuard<'static, Duties> {
    lock(&DUTIES)
}

pub(super) fn start() -> Result<()> {
    let failure = |error| Error::Io(format!("cannot watch for signals and limits: {error}"));
    let signalled = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&signalled)).map_err(failure)?;
    }
    // With a handler, a write past the limit on file size fails as on a full disk, instead of killing the process.
    signal_hook::flag::register(SIGXFSZ, Arc::default()).map_err(failure)?;
    let watch = move || {
        loop {
            thread::sleep(TICK);
            if signalled.load(Ordering::Relaxed) {
                duties().stop(INTERRUPTED_STATUS, "interrupted");
            }
            duties().check();
        }
    };
    thread::Builder::new().spawn(watch).map(drop).map_err(failure)
}

/// Enforces `limits` in place of any earlier ones, counting time from now.
pub(super) fn enforce(limits: Limits) -> Result<()> {
    if limits.memory.is_some() && resident_bytes().is_none() {
        return Err(Error::Input(
            "--memory-limit needs /proc/self/statm or `ps`, and this system has neither".into(),
        ));
    }
    let mut duties = duties();
    duties.limits = Some((limits, Instant::now()));
    duties.check();
    Ok(())
}

fn resident_bytes() -> Option<u64> {
    let Ok(statm) = fs::read_to_string("/proc/self/statm") else { return resident_by_ps() };
    Some(statm.split(' ').nth(1)?.parse::<u64>().ok()? * rustix::param::page_size() as u64)
}

/// For systems without Linux's `/proc`, such as macOS. Starting a program is slow, so a reading serves for some ticks.
fn resident_by_ps() -> Option<u64> {
    static LAST: Mutex<Option<(Instant, u64)>> = Mutex::new(None);
    let mut last = lock(&LAST);
    if last.is_none_or(|(time, _)| time.elapsed() > 20 * TICK) {
        let listing =
            Command::new("ps").args(["-o", "rss=", "-p", &std::process::id().to_string()]).output().ok()?;
        let kilobytes: u64 = str::from_utf8(&listing.stdout).ok()?.trim().parse().ok()?;
        *last = Some((Instant::now(), 1024 * kilobytes));
    }
    last.map(|reading| reading.1)
}

impl Duties {
    /// Stops the process if it is past a limit.
    pub(super) fn check(&self) {
        let Some((limits, since)) = self.limits else { return };
        if let Some(time) = limits.time.filter(|&time| since.elapsed() > time) {
            self.stop(LIMIT_STATUS, &format!("the time limit of {} s was reached", time.as_secs_f64()));
        }
        if let Some(bytes) = limits.memory.filter(|&bytes| resident_bytes() > Some(bytes)) {
            let mebibytes = bytes as f64 / f64::from(1 << 20);
            self.stop_at_once(LIMIT_STATUS, &format!("the memory limit of {mebibytes:.1} MiB was reached"));
        }
    }

    pub(super) fn lift_limits(&mut self) {
        self.limits = None;
    }

    /// When the time limit will be reached.
    pub(super) fn deadline(&self) -> Option<Instant> {
        self.limits.and_then(|(limits, since)| since.checked_add(limits.time?))
    }

    pub(super) fn stop(&self, status: u8, reason: &str) -> ! {
        self.checkpoint.iter().for_each(|checkpoint| checkpoint.close(GRACE));
        self.stop_at_once(status, reason)
    }

    fn stop_at_once(&self, status: u8, reason: &str) -> ! {
        if std::io::stderr().is_terminal() {
            // This clears the progress line.
            let _ = std::io::Write::write_all(&mut std::io::stderr(), b"\r\x1b[K");
        }
        let hint = self.checkpoint.as_ref().map(|own| {
            let more = if own.keeps_steps { "" } else { ", which has only replays without --checkpoint-key" };
            // Other ranks may have saved something.
            let is_stuck = status == LIMIT_STATUS && !own.has_saved() && world::position().size == 1;
            let advice =
                if is_stuck { "; this run has saved nothing, so give the next a higher limit" } else { "" };
            format!("; a rerun resumes from {}{more}{advice}", own.folder.display())
        });
        stderr::complain(&format!("{reason}{}", hint.unwrap_or_default()));
        let _abandoned = durable::abandon_drafts();
        signal_hook::low_level::exit(status.into())
    }
}
