//! The computing commands.

use super::args::{Computation, InputArgs};
use super::destination::Destination;
use super::monitor::Monitor;
use super::resume::Resumption;
use super::stderr::say;
use super::{watchdog, world};
use crate::format::write::Format;
use crate::task::solve;
use crate::{Ideal, Result};

pub(super) fn run(computation: &Computation) -> Result<()> {
    let common = computation.common();
    let mut options = common.engine.options()?;
    let destination =
        world::is_root().then(|| Destination::open(common.output.output.as_deref())).transpose()?;
    common.run.start_threads()?;
    let monitor = Monitor::start(&common.run, &options);
    world::note_on_copies().iter().for_each(|note| monitor.note(note));

    let read = |file: &InputArgs| file.parse(&world::share(|| file.bytes())?);
    let second = computation.second_input()?;
    let (input, second) = (read(&common.input)?, second.as_ref().map(read).transpose()?);
    computation.notes(&input, second.as_ref()).iter().for_each(|note| monitor.note(note));
    let task = computation.task(&input, second.as_ref())?;
    let (format, detail) = (common.output.format, common.output.detail());
    format.admit(&task, detail.invariants)?;
    let ideal = Ideal::from_polys(input.ring, input.generators);
    options.runner.cluster = world::cluster();
    let resume = |folder| {
        let paths = (folder, common.checkpoint_key.as_deref());
        Resumption::open(paths, &ideal, &task, &mut options, monitor.warner(&common.run))
    };
    let _resumption = common.checkpoint.as_deref().map(resume).transpose()?;
    let ideal = ideal.with_options(monitor.observe(options.clone()));

    let mut answer = solve(&ideal, &task, detail)?;
    options.runner.checkpoint.iter().try_for_each(|checkpoint| checkpoint.settle())?;
    let resumed = options.runner.checkpoint.as_ref().map(|checkpoint| checkpoint.resumed().map(world::sum));
    if format == Format::Msolve && !ideal.is_proved() {
        monitor.note("--no-verify skipped the proof, and an msolve file cannot say so");
    }
    format.caveats(&answer).for_each(|note| monitor.note(note));
    monitor.begin_writing(destination.as_ref().is_some_and(Destination::is_file));
    let is_terminal = world::sum(destination.as_ref().is_some_and(Destination::is_terminal).into()) > 0;
    if is_terminal {
        answer.assemble()?;
    }
    let document = format.answer(&answer, is_terminal)?;
    match destination {
        Some(destination) => destination.write_answer(&document, &options.runner)?,
        None => document.assist(&options.runner),
    }
    // No other rank gives up an answer for the time that the first one's disk takes.
    watchdog::duties().lift_limits();
    monitor.finish();
    let resumed = resumed.map(|[primes, steps]| match common.checkpoint_key {
        Some(_) => format!("resumed {primes} primes and {steps} steps from the checkpoint"),
        None => format!("resumed {primes} primes from the checkpoint"),
    });
    let lines = world::report().into_iter().chain(resumed);
    lines.filter(|_| common.run.verbose && world::is_root()).for_each(say);
    // The process ends here, and freeing millions of coefficients one by one would only delay that.
    std::mem::forget(document);
    std::mem::forget((answer, ideal));
    Ok(())
}
