//! The command `verify`.

use super::args::VerifyArgs;
use super::destination::Destination;
use super::file;
use super::monitor::Monitor;
use crate::format::saved::Saved;
use crate::task::verify;
use crate::{Options, Result};

pub(super) fn run(arguments: &VerifyArgs) -> Result<()> {
    let options = Options::default().plain_proofs();
    arguments.run.start_threads()?;
    let monitor = Monitor::start(&arguments.run, &options);
    let bytes = file::contents(&arguments.file, u64::MAX)?;
    // A byte-order mark is heeded, since some shells save what they redirect as UTF-16.
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    let saved = Saved::read(&text)?;
    if saved.detail.invariants && saved.input.ring().characteristic() == 0 {
        monitor.note(
            "this answer has only invariants, from two primes; to prove them, its ideals are now computed over Q, which \
             can take far longer",
        );
    }

    let answer = verify(&saved.input, &saved.task, saved.detail, monitor.observe(options), |answer| {
        monitor.begin_comparing();
        saved.compare(answer)
    })?;
    monitor.finish();
    let command = answer.task.command();
    std::mem::forget(answer);
    if arguments.run.quiet {
        return Ok(());
    }
    let name = file::name(&arguments.file);
    Destination::open(None)?
        .write(|out| writeln!(out, "{name}: every claim of this `{command}` answer is proved"))
}
