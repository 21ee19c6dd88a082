//! The command `batch`. `docs/hpc.md` is the manual.

mod crew;
mod folder;
mod jobs;
mod record;
mod run;
pub(super) mod worker;

pub(super) use self::run::run;
