//! The world of a build without MPI.

use std::sync::Arc;

use crate::Result;
use crate::run::Cluster;

pub(crate) struct World;

impl World {
    pub(crate) fn join() -> Result<Self> {
        Ok(Self)
    }

    pub(crate) fn abort(&self, _status: u8) {}
}

pub(crate) fn cluster() -> Option<Arc<dyn Cluster>> {
    None
}

pub(crate) fn share(read: impl FnOnce() -> Result<Vec<u8>>) -> Result<Vec<u8>> {
    read()
}

pub(crate) fn sum(number: usize) -> usize {
    number
}

pub(crate) fn report() -> Option<String> {
    None
}
