//! The command `verify`.

use std::path::PathBuf;

use clap::Args;

use super::args::RunArgs;
use super::{Destination, Monitor, input, solve};
use crate::format::Saved;
use crate::{Error, Options, Result};

#[derive(Debug, Args)]
pub(super) struct VerifyArgs {
    /// An answer that --format json wrote; - reads standard input
    #[arg(value_name = "RESULT.json")]
    file: PathBuf,
    #[command(flatten)]
    run: RunArgs,
}

/// A reduced basis is unique, so an answer is right exactly when it equals a proved answer to its problem.
pub(super) fn run(arguments: &VerifyArgs) -> Result<()> {
    let options = Options::default().plain_proofs();
    arguments.run.start_threads()?;
    let monitor = Monitor::start(&arguments.run, &options);
    let bytes = input::contents(&arguments.file, u64::MAX)?;
    // A byte-order mark is heeded, since some shells save what they redirect as UTF-16.
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    let saved = Saved::read(&text)?;

    let ideal = saved.input.with_options(monitor.observe(options));
    let answer = solve(&ideal, &saved.task).map_err(|error| match error {
        Error::Input(cause) => {
            Error::Proof(format!("the answer is wrong, since its problem has none: {cause}"))
        }
        other => other,
    })?;
    monitor.begin_comparing();
    saved.compare(&answer)?;
    monitor.finish();
    let command = answer.task.command();
    std::mem::forget((answer, ideal));
    if arguments.run.quiet {
        return Ok(());
    }
    let name = input::name(&arguments.file);
    Destination::open(None)?
        .write(|out| writeln!(out, "{name}: every claim of this `{command}` answer is proved"))
}
