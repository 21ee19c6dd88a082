//! How a computation runs: options, progress, cancellation, checkpoints and ranks.

mod arrears;
mod bookmark;
mod cancellation;
pub(crate) mod checkpoint;
mod closing;
mod cluster;
mod dealer;
mod forecast;
pub(crate) mod journal;
mod notebook;
mod options;
mod pause;
mod progress;
mod ranks;
mod rota;
mod rounds;
mod runner;
pub(crate) mod saved_replay;
mod schedule;
mod scribe;
mod seal;
mod slices;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod thrift;
mod uncached;
mod wire;

pub(crate) use arrears::Arrears;
pub(crate) use bookmark::{Bookmark, Bookmarks};
pub use cancellation::Cancellation;
pub(crate) use cluster::{Ahead, Cluster, Meanwhile};
pub(crate) use dealer::{Deal, Dealer};
pub use forecast::Forecast;
pub(crate) use journal::Journal;
pub(crate) use notebook::Notebook;
pub(crate) use options::Arithmetic;
pub use options::Options;
pub(crate) use pause::Pause;
pub use progress::{Progress, Stage};
pub(crate) use runner::{Rival, Runner};
pub(crate) use seal::Subject;
pub(crate) use slices::{Listing, Outline, Slices};
pub(crate) use thrift::Offer;
pub(crate) use wire::{Trailing, Wire, wire_bytes, wire_fields};
