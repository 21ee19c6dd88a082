//! The command line. `docs/commands.md` is the manual.
//!
//! Arguments are parsed into a [`Request`], which gives a [`crate::format::Task`] once the ring is known. [`solve`]
//! turns an ideal and a task into an answer, and a format writes it to a [`Destination`].

mod args;
mod centres;
mod input;
mod make;
mod manual;
mod monitor;
mod output;
mod request;
mod solve;
mod verify;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use self::args::{Cli, Command};
use self::monitor::Monitor;
use self::output::Destination;
use self::request::Request;
use self::solve::solve;
use crate::format::write::Format;
use crate::{Error, Ideal, Result};

/// Runs the `conelift` command on the arguments of this process.
#[doc(hidden)]
pub fn run_command_line() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Compute(request) => compute(&request),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Make(arguments) => make::run(&arguments),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man(),
    };
    outcome.map_or_else(
        |error| {
            say(format_args!("error: {error}"));
            ExitCode::from(exit_status(&error))
        },
        |()| ExitCode::SUCCESS,
    )
}

fn exit_status(error: &Error) -> u8 {
    match error {
        Error::Proof(_) => 1,
        Error::Input(_) | Error::Limit(_) | Error::Io(_) => 2,
    }
}

/// Writes a line to standard error. If that is closed, there is nobody to tell.
fn say(line: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

fn compute(request: &Request) -> Result<()> {
    let common = request.common();
    let options = common.engine.options()?;
    let destination = Destination::open(common.output.output.as_deref())?;
    common.run.start_threads()?;
    let monitor = Monitor::start(&common.run, &options);

    let input = common.input.read()?;
    input.notes.iter().for_each(|note| monitor.note(note));
    let task = request.task(&input)?;
    let format = common.output.format;
    format.admit(&task)?;
    let ideal =
        Ideal::from_polys(input.ring, input.generators).with_options(monitor.observe(options.clone()));

    let answer = solve(&ideal, &task)?;
    if format == Format::Msolve && !ideal.is_proved() {
        monitor.note("--no-verify skipped the proof, and an msolve file cannot say so");
    }
    monitor.begin_writing(destination.is_file());
    let document = format.answer(&answer, destination.is_terminal())?;
    destination.write(|out| document.write(out, options.kernel))?;
    monitor.finish();
    // The process ends here, and freeing millions of coefficients one by one would only delay that.
    std::mem::forget(document);
    std::mem::forget((answer, ideal));
    Ok(())
}
