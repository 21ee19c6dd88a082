//! All that can be typed, and what it stands for. Nothing here runs a command.

mod batch;
mod centres;
mod command;
mod common;
mod computation;
mod input;
mod limits;
mod make;
mod shard;

pub(super) use self::batch::BatchArgs;
pub(super) use self::command::{Cli, Command, Host, PackageArgs, VerifyArgs};
pub(super) use self::common::{EngineArgs, RunArgs};
pub(super) use self::computation::Computation;
pub(super) use self::input::InputArgs;
pub(super) use self::limits::Limits;
pub(super) use self::make::MakeArgs;
pub(super) use self::shard::Shard;
