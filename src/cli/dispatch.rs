//! From the arguments of the process to its exit status.

use std::process::ExitCode;

use clap::Parser;

use super::args::{Cli, Command};
use super::world::{self, World};
use super::{batch, compute, make, manual, memory, package, stderr, verify, watchdog};
use crate::{Error, Result};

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
        World::join().map(|world| {
            dispatch().unwrap_or_else(|error| {
                let status = fail(&error);
                world.abort(status);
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
        Command::Compute(computation) => compute::run(&computation)?,
        _ if !world::is_root() => {}
        Command::Verify(arguments) => verify::run(&arguments)?,
        Command::Make(arguments) => make::run(&arguments)?,
        Command::Package(arguments) => package::run(&arguments)?,
        Command::Completions { shell } => manual::completions(shell)?,
        Command::Man => manual::man()?,
    }
    watchdog::duties().lift_limits();
    Ok(0)
}

fn fail(error: &Error) -> u8 {
    stderr::complain(&error.to_string());
    if memory::ran_out(error) {
        memory::exit();
    }
    exit_status(error)
}

fn exit_status(error: &Error) -> u8 {
    match error {
        Error::Proof(_) => 1,
        Error::Input(_) | Error::Limit(_) | Error::Io(_) => 2,
        Error::Memory(_) => watchdog::LIMIT_STATUS,
        Error::Cancelled => watchdog::INTERRUPTED_STATUS,
    }
}
