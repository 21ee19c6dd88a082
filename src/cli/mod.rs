//! The command line. `docs/commands.md` is the manual.
//!
//! The arguments of a computing command give a [`crate::task::Task`] once the ring is known. [`crate::task::solve()`]
//! turns an ideal and a task into an answer, and a format writes it to a [`destination::Destination`].

mod args;
mod batch;
mod compute;
mod destination;
mod dispatch;
pub mod exchange;
mod file;
mod make;
mod manual;
mod memory;
mod monitor;
mod outlook;
mod package;
mod resume;
mod secret;
mod spool;
mod stderr;
mod verify;
mod watchdog;
mod world;

pub use self::dispatch::run_command_line;
