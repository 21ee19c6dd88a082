//! Readers and writers.

mod convenience;
#[cfg(feature = "cli")]
mod grammar;
mod notation;
#[cfg(feature = "cli")]
mod object;
pub(crate) mod read;
#[cfg(feature = "cli")]
pub(crate) mod saved;
#[cfg(feature = "cli")]
pub(crate) mod task_text;
#[cfg(feature = "cli")]
pub(crate) mod write;

pub(crate) use notation::Notation;
