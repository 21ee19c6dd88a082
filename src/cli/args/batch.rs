//! The arguments of `batch`.

use std::path::PathBuf;

use clap::Args;

use super::{EngineArgs, RunArgs, Shard};

const EXAMPLE: &str = "\
The limits on time and memory hold for each job.

Example:
  echo '{\"name\": \"first\", \"file\": \"curve.ms\", \"args\": [\"pei\", \"--centre=1,0,0,1\"]}' > jobs.jsonl
  conelift batch jobs.jsonl --out answers --time-limit 10m";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLE)]
pub(crate) struct BatchArgs {
    /// A job {"name", "file", "args"} on each line, or an array of them; files are relative to this list
    #[arg(value_name = "JOBS.jsonl")]
    pub(crate) jobs: PathBuf,
    /// The folder for each NAME.json and summary.csv; jobs that are finished there are skipped
    #[arg(long, value_name = "DIR")]
    pub(crate) out: PathBuf,
    /// Take every Nth job, from the Ith on, counting from 0 [default: the task of a Slurm array, or 0/1]
    #[arg(long, value_name = "I/N")]
    pub(crate) shard: Option<Shard>,
    /// Save the finished primes of each running job in a folder under DIR, and resume from them
    #[arg(long, value_name = "DIR")]
    pub(crate) checkpoint: Option<PathBuf>,
    /// Save the steps of learning, lifting and proving too, sealed with the secret in FILE, and take such steps as proved. FILE
    /// is made if it is absent
    #[arg(long, value_name = "FILE", requires = "checkpoint")]
    pub(crate) checkpoint_key: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) engine: EngineArgs,
    #[command(flatten)]
    pub(crate) run: RunArgs,
}
