//! Which of the ranks this process is.

use std::sync::OnceLock;

#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub(crate) rank: usize,
    pub(crate) size: usize,
    /// The ranks, this one included, that may run on the same processors.
    pub(crate) neighbours: usize,
}

pub(super) static POSITION: OnceLock<Position> = OnceLock::new();

pub(crate) fn position() -> Position {
    POSITION.get().copied().unwrap_or(Position { rank: 0, size: 1, neighbours: 1 })
}

/// Whether this process writes and reports.
pub(crate) fn is_root() -> bool {
    position().rank == 0
}
