//! What a run tells on standard error: notes, progress, and the time of each stage.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex, Once};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::args::RunArgs;
use super::outlook::{self, Outlook};
use super::stderr::say;
use super::world;
use crate::mutex::lock;
use crate::{Options, Progress, Stage};

/// A run that ends sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// These are always reported, although a run may not need them all.
const STAGES: [Stage; 5] = [Stage::Prepare, Stage::Learn, Stage::Replay, Stage::Lift, Stage::Prove];

/// Follows one run. Dropping it clears the progress line.
pub(super) struct Monitor {
    timeline: Arc<Mutex<Timeline>>,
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

struct Timeline {
    phase: Phase,
    since: Instant,
    /// The time of each phase so far, in order of first appearance.
    times: Vec<(Phase, Duration)>,
    latest: Option<Progress>,
    most_primes: usize,
    /// Whether progress may still be shown.
    showing: bool,
    bar: Option<ProgressBar>,
    /// What is still to be told of the answer, until the computation ends.
    outlook: Option<Outlook>,
}

impl Timeline {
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
        if let Some(Progress { degree, primes, share, bytes, .. }) = self.latest {
            parts.extend(degree.map(|degree| format!("degree {degree}")));
            parts.extend(
                (primes > 0).then(|| format!("{primes} primes, {:.0}% reconstructed", 100.0 * share)),
            );
            parts.extend(bytes.map(|bytes| format!("about {} in all", outlook::size(bytes))));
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
fn draw(timeline: &Mutex<Timeline>) {
    thread::sleep(PATIENCE);
    let style = ProgressStyle::with_template("{spinner} {elapsed_precise} {wide_msg}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    loop {
        let mut timeline = lock(timeline);
        if !timeline.showing {
            return;
        }
        // Reading may wait for someone who is typing on this terminal.
        if timeline.phase != Phase::Read {
            let message = timeline.message();
            let elapsed =
                timeline.times.iter().map(|entry| entry.1).sum::<Duration>() + timeline.since.elapsed();
            let new = || ProgressBar::new_spinner().with_style(style.clone()).with_elapsed(elapsed);
            let bar = timeline.bar.get_or_insert_with(new);
            bar.set_message(message);
            bar.tick();
        }
        drop(timeline);
        thread::sleep(TICK);
    }
}

/// Tells what is known of the answer as that falls due, until the computation ends.
fn foretell(timeline: &Mutex<Timeline>) {
    let mut told = Vec::new();
    loop {
        thread::sleep(TICK);
        let due = |outlook: &mut Outlook| (outlook.due_forecasts(), outlook.due_estimate());
        let Some((forecasts, estimate)) = lock(timeline).outlook.as_mut().map(due) else { return };
        for sentence in forecasts.iter().filter_map(outlook::sentence).chain(estimate) {
            if !told.contains(&sentence) && lock(timeline).outlook.is_some() {
                note(timeline, &sentence);
                told.push(sentence);
            }
        }
    }
}

fn note(timeline: &Mutex<Timeline>, text: &str) {
    let write = || say(format_args!("note: {text}"));
    lock(timeline).bar.as_ref().map_or_else(write, |bar| bar.suspend(write));
}

impl Monitor {
    /// Begins with the stage of reading.
    pub(super) fn start(run: &RunArgs, options: &Options) -> Self {
        let (verbose, quiet) = (run.verbose && world::is_root(), run.quiet || !world::is_root());
        let showing = !quiet && std::io::stderr().is_terminal();
        let timeline = Arc::new(Mutex::new(Timeline {
            phase: Phase::Read,
            since: Instant::now(),
            times: [Phase::Read]
                .into_iter()
                .chain(STAGES.map(Phase::Compute))
                .map(|phase| (phase, Duration::ZERO))
                .collect(),
            latest: None,
            most_primes: 0,
            showing,
            bar: None,
            outlook: Some(Outlook::default()),
        }));
        if showing {
            let timeline = Arc::clone(&timeline);
            // Without this thread the run only lacks its progress line.
            let _ = thread::Builder::new().spawn(move || draw(&timeline));
        }
        Self { timeline, verbose, quiet, instructions: options.runner.kernel.name() }
    }

    pub(super) fn note(&self, text: &str) {
        if !self.quiet {
            note(&self.timeline, text);
        }
    }

    /// Writes the warnings of a checkpoint, from any thread of any rank.
    pub(super) fn warner(&self, run: &RunArgs) -> impl Fn(String) + Send + Sync + 'static {
        let (timeline, quiet) = (Arc::clone(&self.timeline), run.quiet);
        move |warning| {
            if !quiet {
                note(&timeline, &warning);
            }
        }
    }

    /// Ends the stage of reading, and returns options that report here.
    pub(super) fn observe(&self, options: Options) -> Options {
        let mut timeline = lock(&self.timeline);
        timeline.enter(Phase::Compute(Stage::Prepare));
        if self.quiet {
            return options;
        }
        let (shared, teller) = (Arc::clone(&self.timeline), Arc::new(Once::new()));
        // Without this thread the run only lacks its notes on the answer.
        let start_telling = move || {
            let shared = Arc::clone(&shared);
            teller.call_once(|| _ = thread::Builder::new().spawn(move || foretell(&shared)));
        };
        let (shared, start) = (Arc::clone(&self.timeline), start_telling.clone());
        let options = options.on_forecast(move |forecast| {
            start();
            if let Some(outlook) = &mut lock(&shared).outlook {
                outlook.foresee(forecast);
            }
        });
        let shared = Arc::clone(&self.timeline);
        options.on_progress(move |progress| {
            if progress.bytes.is_some() {
                start_telling();
            }
            let mut timeline = lock(&shared);
            timeline.enter(Phase::Compute(progress.stage));
            timeline.latest = Some(progress);
            timeline.most_primes = timeline.most_primes.max(progress.primes);
            if let Some(outlook) = &mut timeline.outlook {
                outlook.hear(progress);
            }
        })
    }

    /// Progress goes on only beside an answer `to_file`, since any other may reach the same terminal.
    pub(super) fn begin_writing(&self, to_file: bool) {
        let mut timeline = lock(&self.timeline);
        timeline.enter(Phase::Write);
        timeline.outlook = None;
        if !to_file {
            timeline.hide();
        }
    }

    pub(super) fn begin_comparing(&self) {
        let mut timeline = lock(&self.timeline);
        timeline.enter(Phase::Compare);
        timeline.outlook = None;
    }

    /// Ends the run, with the report of `--verbose`.
    pub(super) fn finish(self) {
        let mut timeline = lock(&self.timeline);
        timeline.hide();
        if self.verbose {
            timeline.enter(Phase::Read);
            let total = ("total".into(), timeline.times.iter().map(|entry| entry.1).sum());
            for (name, time) in
                timeline.times.iter().map(|&(phase, time)| (phase.name(), time)).chain([total])
            {
                say(format_args!("{name:<8}{:>10.3} s", time.as_secs_f64()));
            }
            let (threads, primes) = (rayon::current_num_threads(), timeline.most_primes);
            say(format_args!(
                "instruction set {}, threads {threads}, most primes {primes}",
                self.instructions
            ));
        }
    }
}

impl Drop for Monitor {
    fn drop(&mut self) {
        let mut timeline = lock(&self.timeline);
        timeline.hide();
        timeline.outlook = None;
    }
}
