//! What the layers below the driver get of the options: where their work runs, and who watches it.

use std::sync::Arc;
use std::time::Duration;

use super::checkpoint::Checkpoint;
use super::{Cancellation, Cluster, Forecast, Progress};
use crate::Result;
use crate::arith::Kernel;
use crate::watch::Watch;

#[derive(Clone)]
pub(crate) struct Runner {
    pub(crate) kernel: Kernel,
    pub(super) observer: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(super) forecaster: Option<Arc<dyn Fn(Forecast) + Send + Sync>>,
    pub(super) cancellation: Option<Cancellation>,
    pub(crate) cluster: Option<Arc<dyn Cluster>>,
    pub(crate) checkpoint: Option<Arc<Checkpoint>>,
    rivals: Vec<Arc<dyn Rival>>,
}

/// Another way to the result under work. It gets its turns whenever that work polls.
pub(crate) trait Rival: Send + Sync {
    fn hear(&self, progress: Progress);
    /// An error ends the work: the rival has won, or `watch` has stopped it.
    fn take_turn(&self, watch: &dyn Watch) -> Result<()>;
    /// The time that its turns have taken.
    fn spent(&self) -> Duration;
}

impl Default for Runner {
    fn default() -> Self {
        Self {
            kernel: Kernel::best(),
            observer: None,
            forecaster: None,
            cancellation: None,
            cluster: None,
            checkpoint: None,
            rivals: Vec::new(),
        }
    }
}

impl Watch for Runner {
    fn poll(&self) -> Result<()> {
        self.cancellation.poll()?;
        self.rivals.iter().try_for_each(|rival| rival.take_turn(&self.cancellation))
    }
}

impl Runner {
    /// Tells the observer, and polls.
    pub(crate) fn report(&self, progress: Progress) -> Result<()> {
        if let Some(observer) = &self.observer {
            observer(progress);
        }
        self.rivals.iter().for_each(|rival| rival.hear(progress));
        self.poll()
    }

    /// Makes forecasts, if anyone listens to them.
    pub(crate) fn foresee<F: IntoIterator<Item = Forecast>>(&self, forecasts: impl FnOnce() -> F) {
        if let Some(forecaster) = &self.forecaster {
            forecasts().into_iter().for_each(|forecast| forecaster(forecast));
        }
    }

    /// Whether the clock may decide between methods. Ranks have to decide alike.
    pub(crate) fn may_race(&self) -> bool {
        self.ranks() == 1
    }

    /// Closing it cancels the work, so it takes the place of any other cancellation.
    pub(crate) fn use_checkpoint(&mut self, checkpoint: Arc<Checkpoint>) {
        (self.cancellation, self.checkpoint) = (Some(checkpoint.closing.signal.clone()), Some(checkpoint));
    }

    /// Whether work is saved in steps, and so has to be cut into them. All ranks say the same.
    pub(crate) fn keeps_steps(&self) -> bool {
        self.checkpoint.as_ref().is_some_and(|checkpoint| checkpoint.keeps_steps)
    }

    /// Whether a cone's base may stand for it in a basis. A checkpoint of the first edition names its residues by the cone itself.
    pub(crate) fn spares_cones(&self) -> bool {
        self.checkpoint.as_ref().is_none_or(|checkpoint| checkpoint.edition > 1)
    }

    /// Whether it is enough to take some generators of that base, and to keep slices. The second edition names its steps by all of both.
    pub(crate) fn slices_cones(&self) -> bool {
        self.checkpoint.as_ref().is_none_or(|checkpoint| checkpoint.edition > 2)
    }

    /// A clock that stands still during the turns of the present rivals.
    pub(crate) fn stopwatch(&self) -> impl Fn() -> Duration + Send + Sync + use<> {
        let (start, rivals) = (std::time::Instant::now(), self.rivals.clone());
        let spent = move || rivals.iter().map(|rival| rival.spent()).sum::<Duration>();
        let before = spent();
        move || (start.elapsed() + before).saturating_sub(spent())
    }

    pub(crate) fn against(mut self, rival: Arc<dyn Rival>) -> Self {
        self.rivals.push(rival);
        self
    }

    /// For work inside a task, which stays in this process and is not saved.
    pub(crate) fn alone(&self) -> Self {
        Self { cluster: None, checkpoint: None, ..self.clone() }
    }

    /// For a side computation, of which neither the observer nor the rivals hear.
    pub(crate) fn quiet(&self) -> Self {
        Self { observer: None, forecaster: None, rivals: Vec::new(), ..self.clone() }
    }
}
