//! The command line. `docs/commands.md` is the manual.
//!
//! Arguments are parsed into a [`Request`], which gives a [`crate::format::Task`] once the ring is known. [`solve`]
//! turns an ideal and a task into an answer, and a format writes it to a [`Destination`].

mod args;
mod batch;
mod centres;
mod input;
mod limits;
mod make;
mod manual;
mod memory;
mod monitor;
mod output;
mod request;
mod resume;
mod solve;
mod verify;
mod watchdog;
mod world;

use std::io::Write;
use std::process::ExitCode;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use clap::Parser;

use self::args::{Cli, Command};
use self::monitor::Monitor;
use self::output::Destination;
use self::request::Request;
use self::resume::Resumption;
use self::solve::solve;
use self::world::Membership;
use crate::format::write::Format;
use crate::{Error, Ideal, Result};

/// Runs the `conelift` command on the arguments of this process.
#[doc(hidden)]
pub fn run_command_line() -> ExitCode {
    if let Err(error) = memory::guard() {
        return fail(&error).into();
    }
    let mut words = std::env::args_os().skip(1);
    let outcome = if words.next().is_some_and(|word| word == batch::worker::FLAG) {
        let threads = words.next().and_then(|word| word.to_str()?.parse().ok()).unwrap_or(1);
        watchdog::start().and_then(|()| batch::worker::run(threads)).map(|()| 0)
    } else {
        Membership::join().map(|membership| {
            dispatch().unwrap_or_else(|error| {
                let status = fail(&error);
                membership.abort(status);
                status
            })
        })
    };
    outcome.unwrap_or_else(|error| fail(&error)).into()
}

/// Returns an exit status that all ranks agree on, or an error that may be this rank's alone.
fn dispatch() -> Result<u8> {
    let Cli { command, limits } = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(usage) => {
            if world::is_root() {
                let _ = usage.print();
            }
            return Ok(if usage.use_stderr() { 2 } else { 0 });
        }
    };
    watchdog::start()?;
    if !matches!(command, Command::Batch(_)) {
        watchdog::enforce(limits)?;
    }
    match command {
        Command::Batch(arguments) => return batch::run(&arguments, limits).map(|done| u8::from(!done)),
        Command::Compute(request) => compute(&request)?,
        _ if !world::is_root() => {}
        Command::Verify(arguments) => verify::run(&arguments)?,
        Command::Make(arguments) => make::run(&arguments)?,
        Command::Completions { shell } => manual::completions(shell)?,
        Command::Man => manual::man()?,
    }
    watchdog::watched().lift_limits();
    Ok(0)
}

fn fail(error: &Error) -> u8 {
    world::complain(&error.to_string());
    if memory::ran_out(error) {
        memory::exit();
    }
    exit_status(error)
}

/// No data behind a lock of this module is left half changed by a panic.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn exit_status(error: &Error) -> u8 {
    match error {
        Error::Proof(_) => 1,
        Error::Input(_) | Error::Limit(_) | Error::Io(_) => 2,
        Error::Cancelled => watchdog::INTERRUPTED_STATUS,
    }
}

/// Writes a line to standard error. If that is closed, there is nobody to tell.
fn say(line: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

fn compute(request: &Request) -> Result<()> {
    let common = request.common();
    let mut options = common.engine.options()?;
    let destination =
        world::is_root().then(|| Destination::open(common.output.output.as_deref())).transpose()?;
    common.run.start_threads()?;
    let monitor = Monitor::start(&common.run, &options);
    world::note_on_copies().iter().for_each(|note| monitor.note(note));

    let input = common.input.parse(&world::share(|| common.input.bytes())?)?;
    request.notes(&input).iter().for_each(|note| monitor.note(note));
    let task = request.task(&input)?;
    let format = common.output.format;
    format.admit(&task)?;
    let ideal = Ideal::from_polys(input.ring, input.generators);
    let resume = |folder| Resumption::open(folder, &ideal, &task, monitor.warner(&common.run));
    let resumption = common.checkpoint.as_deref().map(resume).transpose()?;
    options.checkpoint = resumption.as_ref().map(|resumption| Arc::clone(&resumption.checkpoint));
    options.runner.cluster = world::cluster();
    let ideal = ideal.with_options(monitor.observe(options.clone()));

    let answer = solve(&ideal, &task)?;
    let resumed = options.checkpoint.as_ref().map(|checkpoint| world::sum(checkpoint.resumed_primes()));
    let Some(destination) = destination else { return Ok(()) };
    if format == Format::Msolve && !ideal.is_proved() {
        monitor.note("--no-verify skipped the proof, and an msolve file cannot say so");
    }
    format.caveat(&answer).into_iter().for_each(|note| monitor.note(note));
    monitor.begin_writing(destination.is_file());
    let document = format.answer(&answer, destination.is_terminal())?;
    destination.write(|out| document.write(out, options.runner.kernel))?;
    monitor.finish();
    if let Some(primes) = resumed.filter(|_| common.run.verbose) {
        say(format_args!("resumed {primes} primes from the checkpoint"));
    }
    // The process ends here, and freeing millions of coefficients one by one would only delay that.
    std::mem::forget(document);
    std::mem::forget((answer, ideal));
    Ok(())
}
