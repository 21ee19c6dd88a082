//! What a computation has told of itself. The engine only stores its reports, and never waits for Python.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use conelift::{Forecast, Options, Progress};

use crate::numbers::Integer;

/// A forecast costs a Hilbert series, so it is worked out only once it has been waited for this long.
const PATIENCE: Duration = Duration::from_secs(2);

/// The stage, the degree, the primes, the share, the bytes, and the name, dimension and degree of each ideal foreseen.
type Report = (String, Option<u64>, usize, f64, Option<u64>, Vec<(String, i64, Integer)>);

#[derive(Clone, Default)]
pub(crate) struct Reports(Arc<Mutex<Heard>>);

#[derive(Default)]
struct Heard {
    latest: Option<Progress>,
    /// Each with the time at which it came.
    waiting: Vec<(Instant, Forecast)>,
    foreseen: Vec<(String, i64, Integer)>,
}

impl Reports {
    fn heard(&self) -> MutexGuard<'_, Heard> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Options that report here.
    pub(crate) fn observe(&self, options: Options) -> Options {
        let (first, second) = (self.clone(), self.clone());
        options.on_progress(move |progress| first.heard().latest = Some(progress)).on_forecast(
            move |forecast| {
                if forecast.name().is_some() {
                    let waiting = &mut second.heard().waiting;
                    waiting.retain(|known| known.1.name() != forecast.name());
                    waiting.push((Instant::now(), forecast));
                }
            },
        )
    }

    pub(crate) fn latest(&self) -> Option<Report> {
        let mut heard = self.heard();
        let due = heard.waiting.partition_point(|known| known.0.elapsed() >= PATIENCE);
        if due > 0 {
            let (reports, due) = (self.clone(), Vec::from_iter(heard.waiting.drain(..due)));
            // Without this thread the run only lacks its forecasts.
            let _ =
                thread::Builder::new().spawn(move || due.iter().for_each(|known| reports.foresee(&known.1)));
        }
        let Progress { stage, degree, primes, share, bytes, .. } = heard.latest?;
        Some((stage.to_string(), degree, primes, share, bytes, heard.foreseen.clone()))
    }

    fn foresee(&self, forecast: &Forecast) {
        if let (Some(name), Ok(series)) = (forecast.name(), forecast.hilbert_series()) {
            let foreseen = &mut self.heard().foreseen;
            foreseen.retain(|known| known.0 != name);
            foreseen.push((name.into(), series.dimension(), series.degree().into()));
        }
    }
}
