//! What a long run tells of its answer before it has it.

use std::time::{Duration, Instant};

use crate::{Forecast, Progress, Stage};

/// Only what has been waited for this long is told.
const PATIENCE: Duration = Duration::from_secs(2);

/// The forecasts and the estimate that have not been told yet.
#[derive(Default)]
pub(super) struct Outlook {
    /// Each with the time at which it came.
    forecasts: Vec<(Instant, Forecast)>,
    /// When the present lift gave its first estimate, and its latest.
    estimate: Option<(Instant, u64)>,
    /// The estimate that was told last.
    told: u64,
}

impl Outlook {
    pub(super) fn foresee(&mut self, forecast: Forecast) {
        match self.forecasts.iter_mut().find(|known| known.1.name() == forecast.name()) {
            Some(known) => known.1 = forecast,
            None => self.forecasts.push((Instant::now(), forecast)),
        }
    }

    pub(super) fn hear(&mut self, progress: Progress) {
        if matches!(progress.stage, Stage::Prepare | Stage::Learn) {
            // The basis that was under work is finished.
            self.forecasts.retain(|known| known.1.name().is_some());
            (self.estimate, self.told) = (None, 0);
        } else if let Some(bytes) = progress.bytes {
            self.estimate = Some((self.estimate.map_or_else(Instant::now, |known| known.0), bytes));
        }
    }

    pub(super) fn due_forecasts(&mut self) -> Vec<Forecast> {
        let due = self.forecasts.partition_point(|known| known.0.elapsed() >= PATIENCE);
        self.forecasts.drain(..due).map(|known| known.1).collect()
    }

    /// The estimate is told again whenever it has doubled or halved.
    pub(super) fn due_estimate(&mut self) -> Option<String> {
        let (_, bytes) = self.estimate.filter(|known| known.0.elapsed() >= PATIENCE)?;
        (bytes / 2 > self.told || bytes < self.told / 2).then(|| {
            self.told = bytes;
            format!("what is being lifted may take about {} as text", size(bytes))
        })
    }
}

pub(super) fn sentence(forecast: &Forecast) -> Option<String> {
    let (name, series) = (forecast.name().unwrap_or("the ideal under work"), forecast.hilbert_series().ok()?);
    Some(match series.dimension() {
        ..0 => format!("modulo a prime, {name} is empty"),
        dimension => format!("modulo a prime, {name} has dimension {dimension}, degree {}", series.degree()),
    })
}

/// A number of bytes, to about two digits.
pub(super) fn size(bytes: u64) -> String {
    let units = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB")];
    let (unit, name) = units.into_iter().find(|unit| bytes as f64 >= unit.0).unwrap_or((1e3, "kB"));
    let count = bytes as f64 / unit;
    format!("{count:.*} {name}", usize::from(count < 10.0))
}
