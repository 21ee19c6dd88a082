//! Readers and writers.

pub(crate) mod read;
