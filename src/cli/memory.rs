//! Ends the process in good order when the system refuses it memory, as under `ulimit -v`.
//!
//! A refusal shows in three ways: the standard library aborts, a crate panics, or a system call fails. Nothing here
//! allocates once that has happened.

use std::hint::black_box;
use std::io::{self, ErrorKind, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Barrier, OnceLock};
use std::{panic, thread};

use rustix::io::{Errno, ioctl_fionbio};
use rustix::process::{Resource, getrlimit};
use signal_hook::consts::SIGABRT;
use signal_hook::{flag, low_level};

use super::watchdog::LIMIT_STATUS;
use crate::{Error, Result, durable};

/// The stack of a thread of the pool.
const STACK_BYTES: usize = 2 << 20;

/// How the panics begin with which `dashu` and the start of a thread report a refusal.
const PANICS: [&str; 3] =
    ["out of memory", "failed to allocate an alternative stack", "failed to set up alternative stack"];

/// The last words of a process whose memory the system bounds.
static BOUNDED: OnceLock<String> = OnceLock::new();

/// Prepares for a refusal, before any other thread starts. Without a bound it starts none, and an abort stays an abort.
pub(super) fn guard() -> Result<()> {
    // The preparations need a little memory themselves.
    if !has_room(1 << 14) {
        exit();
    }
    let (panicked, report) = (Arc::new(AtomicBool::new(false)), panic::take_hook());
    let noted = Arc::clone(&panicked);
    panic::set_hook(Box::new(move |panic| {
        let payload = panic.payload();
        let text =
            payload.downcast_ref().copied().or(payload.downcast_ref().map(String::as_str)).unwrap_or("");
        let no_thread = BOUNDED.get().is_some() && text.starts_with("failed to spawn thread");
        if no_thread || PANICS.iter().any(|start| text.starts_with(start)) {
            exit();
        }
        noted.store(true, SeqCst);
        report(panic);
    }));
    let Some(bound) = bound() else { return Ok(()) };
    BOUNDED.get_or_init(|| format!("error: out of memory: {bound}\n"));
    catch_aborts(panicked).map_err(|error| Error::Io(format!("cannot watch the memory: {error}")))
}

/// What makes allocations fail. Where nothing does, the system kills a process instead.
fn bound() -> Option<String> {
    let limits = [(Resource::As, 'v'), (Resource::Data, 'd')];
    let set = limits.into_iter().filter_map(|(resource, flag)| Some((getrlimit(resource).current?, flag)));
    let named =
        |(bytes, flag)| format!("`ulimit -{flag}` allows {:.1} MiB", bytes as f64 / f64::from(1 << 20));
    set.min().map(named).or_else(|| {
        let strict = std::fs::read("/proc/sys/vm/overcommit_memory").is_ok_and(|mode| mode == b"2\n");
        strict.then(|| "the system commits no more".into())
    })
}

/// A handler of SIGABRT can only write to a pipe or exit. So the thread that aborts wakes another through one pipe, and
/// then waits at a second that is full, while the other removes the drafts and exits.
fn catch_aborts(panicked: Arc<AtomicBool>) -> io::Result<()> {
    // An abort after any other panic is a fault of the program, and is left to show as one.
    flag::register_conditional_default(SIGABRT, panicked)?;
    let starting = Arc::new(AtomicBool::new(true));
    flag::register_conditional_shutdown(SIGABRT, LIMIT_STATUS.into(), Arc::clone(&starting))?;
    reserve_stack();

    let ((mut alarm, bell), (never_read, mut full)) = (io::pipe()?, io::pipe()?);
    low_level::pipe::register(SIGABRT, bell)?;
    low_level::pipe::register(SIGABRT, full.try_clone()?)?;
    ioctl_fionbio(&full, true)?;
    while full.write(&[0; 4096]).is_ok() {}
    while full.write(&[0]).is_ok() {}
    ioctl_fionbio(&full, false)?;

    let ready = Arc::new(Barrier::new(2));
    let started = Arc::clone(&ready);
    thread::Builder::new().stack_size(1 << 16).spawn(move || {
        let _open = never_read;
        started.wait();
        let _ = alarm.read_exact(&mut [0]);
        exit()
    })?;
    ready.wait();
    starting.store(false, SeqCst);
    Ok(())
}

/// The first thread's stack grows on demand, and a refusal of that would be a segmentation fault. So it grows now.
fn reserve_stack() {
    #[inline(never)]
    fn grow() {
        black_box(&mut [0u8; STACK_BYTES]);
    }
    if getrlimit(Resource::Stack).current.is_none_or(|bytes| bytes >= 2 * STACK_BYTES as u64) {
        if has_room(STACK_BYTES + STACK_BYTES / 4) { grow() } else { exit() }
    }
}

fn has_room(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    black_box(&mut trial).try_reserve_exact(bytes).is_ok() && black_box(trial).capacity() >= bytes
}

/// Whether an error ends in a refusal of memory. A thread that has no room for its stack is refused with EAGAIN.
pub(super) fn ran_out(error: &Error) -> bool {
    let is = |cause: io::Error| matches!(error, Error::Io(text) if text.ends_with(&cause.to_string()));
    is(ErrorKind::OutOfMemory.into())
        || is(Errno::NOMEM.into())
        || (BOUNDED.get().is_some() && is(Errno::AGAIN.into()))
}

/// Ends a process that has run out of memory. It takes no lock that a thread could hold while it allocates.
pub(super) fn exit() -> ! {
    let _abandoned = durable::abandon_drafts();
    let message = BOUNDED.get().map_or("error: out of memory\n", String::as_str);
    let _ = rustix::io::write(io::stderr(), message.as_bytes());
    low_level::exit(LIMIT_STATUS.into())
}
