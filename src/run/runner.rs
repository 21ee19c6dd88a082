//! What the layers below the driver get of the options: where their work runs, and who watches it.

use std::sync::Arc;
use std::time::Duration;

use rayon::prelude::*;

use super::{Cancellation, Cluster, Forecast, Parcel, Progress};
use crate::arith::Kernel;
use crate::watch::Watch;
use crate::{Error, Result};

#[derive(Clone)]
pub(crate) struct Runner {
    pub(crate) kernel: Kernel,
    pub(super) observer: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(super) forecaster: Option<Arc<dyn Fn(Forecast) + Send + Sync>>,
    pub(super) cancellation: Option<Cancellation>,
    pub(crate) cluster: Option<Arc<dyn Cluster>>,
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
        self.cluster.as_ref().is_none_or(|cluster| cluster.size() == 1)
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

    /// For work inside a task, which stays in this process.
    pub(crate) fn alone(&self) -> Self {
        Self { cluster: None, ..self.clone() }
    }

    /// For a side computation, of which neither the observer nor the rivals hear.
    pub(crate) fn quiet(&self) -> Self {
        Self { observer: None, forecaster: None, rivals: Vec::new(), ..self.clone() }
    }

    /// The threads that [`Self::share_out`] keeps busy.
    pub(crate) fn workers(&self) -> usize {
        self.cluster.as_ref().map_or_else(rayon::current_num_threads, |cluster| cluster.threads())
    }

    /// Makes sure that all processes are about to solve one problem, before any takes another's results.
    pub(crate) fn agree(&self, problem: impl FnOnce() -> [u8; 32]) -> Result<()> {
        let Some(cluster) = self.cluster.as_ref().filter(|cluster| cluster.size() > 1) else { return Ok(()) };
        let own = problem().map(i32::from);
        let mut all_agree = true;
        for root in 0..cluster.size() {
            let mut words = own;
            cluster.broadcast(root, &mut words);
            all_agree &= words == own;
        }
        if all_agree {
            return Ok(());
        }
        Err(Error::Input("the ranks are not solving the same problem with the same flags".into()))
    }

    /// The results of `count` tasks, spread over the threads of all processes. It is never called from inside a task.
    pub(crate) fn share_out(
        &self,
        count: usize,
        task: &(dyn Fn(usize) -> Result<Parcel> + Sync),
    ) -> Result<Vec<Parcel>> {
        let (rank, size) = self.cluster.as_ref().map_or((0, 1), |cluster| (cluster.rank(), cluster.size()));
        let own = |index: usize| {
            if index % size == rank { self.poll().and_then(|()| task(index)) } else { Ok(Parcel::default()) }
        };
        let mut parcels: Vec<Parcel> =
            (0..count).into_par_iter().with_max_len(1).map(own).collect::<Result<_>>()?;
        if let Some(cluster) = &self.cluster {
            parcels
                .iter_mut()
                .enumerate()
                .for_each(|(index, parcel)| parcel.broadcast(&**cluster, index % size));
        }
        Ok(parcels)
    }
}
