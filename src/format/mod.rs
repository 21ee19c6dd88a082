//! Readers and writers.

pub(crate) mod answer;
mod convenience;
pub(crate) mod read;
mod saved;
mod task;
pub(crate) mod write;

pub(crate) use answer::{Answer, Claims};
pub(crate) use saved::Saved;
pub(crate) use task::{Task, Text};
