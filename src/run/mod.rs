//! How a computation runs: options, progress, cancellation, checkpoints and ranks.

mod cancellation;
pub(crate) mod checkpoint;
mod forecast;
mod options;
mod pause;
mod progress;
mod ranks;
mod runner;
mod schedule;
#[cfg(test)]
mod tests;

pub use cancellation::Cancellation;
pub use forecast::Forecast;
pub(crate) use options::Arithmetic;
pub use options::Options;
pub(crate) use pause::Pause;
pub use progress::{Progress, Stage};
pub(crate) use ranks::{Cluster, Parcel};
pub(crate) use runner::{Rival, Runner};
