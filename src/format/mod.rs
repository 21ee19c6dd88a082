//! Readers and writers.

pub(crate) mod answer;
mod convenience;
mod grammar;
pub(crate) mod read;
mod saved;
mod task;
pub(crate) mod write;

pub(crate) use answer::{Answer, Claims};
pub(crate) use grammar::Grammar;
pub(crate) use saved::Saved;
pub(crate) use task::{Task, Text};
