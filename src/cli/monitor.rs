//! What a run tells on standard error: notes, progress, and the time of each stage.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::args::RunArgs;
use super::{lock, say, world};
use crate::{Options, Progress, Stage};

/// A run that ends sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// Follows one run. Dropping it clears the progress line.
pub(super) struct Monitor {
    state: Arc<Mutex<State>>,
    verbose: bool,
    quiet: bool,
    instructions: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Read,
    Compute(Stage),
    Write,
    Compare,
}

impl Phase {
    fn name(self) -> String {
        match self {
            Self::Read => "read".into(),
            Self::Compute(stage) => stage.to_string(),
            Self::Write => "write".into(),
            Self::Compare => "compare".into(),
        }
    }
}

struct State {
    phase: Phase,
    since: Instant,
    /// The time of each phase so far, in order of first appearance.
    times: Vec<(Phase, Duration)>,
    latest: Option<Progress>,
    most_primes: usize,
    /// Whether progress may still be shown.
    showing: bool,
    bar: Option<ProgressBar>,
}

impl State {
    fn enter(&mut self, phase: Phase) {
        let now = Instant::now();
        match self.times.iter_mut().find(|entry| entry.0 == self.phase) {
            Some(entry) => entry.1 += now - self.since,
            None => self.times.push((self.phase, now - self.since)),
        }
        (self.phase, self.since, self.latest) = (phase, now, None);
    }

    fn message(&self) -> String {
        let mut parts = vec![self.phase.name()];
        if let Some(Progress { degree, primes, share, .. }) = self.latest {
            parts.extend(degree.map(|degree| format!("degree {degree}")));
            parts.extend(
                (primes > 0).then(|| format!("{primes} primes, {:.0}% reconstructed", 100.0 * share)),
            );
        }
        parts.join(", ")
    }

    fn hide(&mut self) {
        self.showing = false;
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}

/// Redraws the progress line until it is hidden. The engine only stores its reports, and never waits for a terminal
/// for longer than one line takes.
fn draw(state: &Mutex<State>) {
    thread::sleep(PATIENCE);
    let style = ProgressStyle::with_template("{spinner} {elapsed_precise} {wide_msg}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    loop {
        let mut state = lock(state);
        if !state.showing {
            return;
        }
        // Reading may wait for someone who is typing on this terminal.
        if state.phase != Phase::Read {
            let message = state.message();
            let elapsed = state.times.iter().map(|entry| entry.1).sum::<Duration>() + state.since.elapsed();
            let new = || ProgressBar::new_spinner().with_style(style.clone()).with_elapsed(elapsed);
            let bar = state.bar.get_or_insert_with(new);
            bar.set_message(message);
            bar.tick();
        }
        drop(state);
        thread::sleep(TICK);
    }
}

fn note(state: &Mutex<State>, text: &str) {
    let write = || say(format_args!("note: {text}"));
    lock(state).bar.as_ref().map_or_else(write, |bar| bar.suspend(write));
}

impl Monitor {
    /// Begins with the stage of reading.
    pub(super) fn start(run: &RunArgs, options: &Options) -> Self {
        let (verbose, quiet) = (run.verbose && world::is_root(), run.quiet || !world::is_root());
        let showing = !quiet && std::io::stderr().is_terminal();
        let state = Arc::new(Mutex::new(State {
            phase: Phase::Read,
            since: Instant::now(),
            times: Vec::new(),
            latest: None,
            most_primes: 0,
            showing,
            bar: None,
        }));
        if showing {
            let state = Arc::clone(&state);
            // Without this thread the run only lacks its progress line.
            let _ = thread::Builder::new().spawn(move || draw(&state));
        }
        Self { state, verbose, quiet, instructions: options.runner.kernel.name() }
    }

    pub(super) fn note(&self, text: &str) {
        if !self.quiet {
            note(&self.state, text);
        }
    }

    /// Writes the warnings of a checkpoint, from any thread of any rank.
    pub(super) fn warner(&self, run: &RunArgs) -> impl Fn(String) + Send + Sync + 'static {
        let (state, quiet) = (Arc::clone(&self.state), run.quiet);
        move |warning| {
            if !quiet {
                note(&state, &warning);
            }
        }
    }

    /// Ends the stage of reading, and returns options that report here.
    pub(super) fn observe(&self, options: Options) -> Options {
        let mut state = lock(&self.state);
        state.enter(Phase::Compute(Stage::Prepare));
        if !self.verbose && !state.showing {
            return options;
        }
        let shared = Arc::clone(&self.state);
        options.on_progress(move |progress| {
            let mut state = lock(&shared);
            state.enter(Phase::Compute(progress.stage));
            state.latest = Some(progress);
            state.most_primes = state.most_primes.max(progress.primes);
        })
    }

    /// Progress goes on only beside an answer `to_file`, since any other may reach the same terminal.
    pub(super) fn begin_writing(&self, to_file: bool) {
        let mut state = lock(&self.state);
        state.enter(Phase::Write);
        if !to_file {
            state.hide();
        }
    }

    pub(super) fn begin_comparing(&self) {
        lock(&self.state).enter(Phase::Compare);
    }

    /// Ends the run, with the report of `--verbose`.
    pub(super) fn finish(self) {
        let mut state = lock(&self.state);
        state.hide();
        if self.verbose {
            state.enter(Phase::Read);
            let total = ("total".into(), state.times.iter().map(|entry| entry.1).sum());
            for (name, time) in state.times.iter().map(|&(phase, time)| (phase.name(), time)).chain([total]) {
                say(format_args!("{name:<8}{:>10.3} s", time.as_secs_f64()));
            }
            let (threads, primes) = (rayon::current_num_threads(), state.most_primes);
            say(format_args!(
                "instruction set {}, threads {threads}, most primes {primes}",
                self.instructions
            ));
            world::report().into_iter().for_each(say);
        }
    }
}

impl Drop for Monitor {
    fn drop(&mut self) {
        lock(&self.state).hide();
    }
}
