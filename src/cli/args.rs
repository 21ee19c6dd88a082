//! The commands, and the flags that several of them share.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use serde::{Deserialize, Serialize};

use super::batch::BatchArgs;
use super::input::InputArgs;
use super::limits::Limits;
use super::make::MakeArgs;
use super::verify::VerifyArgs;
use super::{Request, world};
use crate::format::write::Format;
use crate::{Error, Options, Result, Simd};

const EXAMPLES: &str = "\
Examples:
  conelift make scroll 1 8 -o scroll.ms
  conelift pei scroll.ms --centre 0,0,0,1,0,0,0,0,0,0,0
  conelift secant scroll.ms --centre 0,0,0,1,0,0,0,0,0,0,0 -k 2 --format json -o answer.json
  conelift verify answer.json

Exit status: 0 done, 1 a proof or a batch job failed, 2 bad input or usage, 3 time or memory limit,
130 interrupted.";

/// Partial elimination ideals, secant cones and Gröbner bases over Q, with proof.
#[derive(Debug, Parser)]
#[command(name = "conelift", version, after_help = EXAMPLES, max_term_width = 110)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub(super) command: Command,
    #[command(flatten)]
    pub(super) limits: Limits,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    #[command(flatten)]
    Compute(Box<Request>),
    /// Run a list of jobs on all cores, each to its own JSON answer
    Batch(BatchArgs),
    /// Prove a saved JSON answer again
    #[command(
        after_help = "Example:\n  conelift pei curve.ms --centre 1,2,3,4 --format json -o answer.json\n  \
                            conelift verify answer.json"
    )]
    Verify(VerifyArgs),
    /// Write the input file of a well-known variety or system
    Make(MakeArgs),
    /// Write the completions for a shell
    #[command(after_help = "Example:\n  source <(conelift completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write the manual page
    #[command(after_help = "Example:\n  conelift man | man -l -")]
    Man,
}

// What every computing command takes.
#[derive(Clone, Debug, Args)]
pub(super) struct Common {
    #[command(flatten)]
    pub(super) input: InputArgs,
    #[command(flatten)]
    pub(super) output: OutputArgs,
    #[command(flatten)]
    pub(super) engine: EngineArgs,
    #[command(flatten)]
    pub(super) run: RunArgs,
    /// Save finished primes in DIR, and resume from those that are there
    #[arg(long, value_name = "DIR", help_heading = "Running")]
    pub(super) checkpoint: Option<PathBuf>,
}

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Answer")]
pub(super) struct OutputArgs {
    /// The language of the answer
    #[arg(long, value_enum, default_value = "text")]
    pub(super) format: Format,
    /// Write to FILE, replacing it only when the answer is complete
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
}

#[derive(Clone, Debug, Args, Serialize, Deserialize)]
#[command(next_help_heading = "Running")]
pub(super) struct EngineArgs {
    /// Skip the proof over Q; the answer says so
    #[arg(long)]
    no_verify: bool,
    /// The instruction set; the answer does not depend on it
    #[arg(long, default_value = "auto", value_name = "SET", value_parser = ["auto", "avx512", "avx2", "scalar"])]
    simd: String,
}

impl EngineArgs {
    pub(super) fn options(&self) -> Result<Options> {
        Options::default().verify(!self.no_verify).simd(match self.simd.as_str() {
            "avx512" => Simd::Avx512,
            "avx2" => Simd::Avx2,
            "scalar" => Simd::Scalar,
            _ => Simd::Auto,
        })
    }

    /// These flags, with those of `other` where they were not given.
    pub(super) fn or(&self, other: &Self) -> Self {
        let simd = if self.simd == "auto" { &other.simd } else { &self.simd };
        Self { no_verify: self.no_verify || other.no_verify, simd: simd.clone() }
    }
}

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Running")]
pub(super) struct RunArgs {
    /// The number of threads [default: one for each core that the affinity and Slurm allow]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// Report the time of each stage, the instruction set, the threads and the primes
    #[arg(short, long, conflicts_with = "quiet")]
    pub(super) verbose: bool,
    /// Show no notes and no progress
    #[arg(short, long)]
    pub(super) quiet: bool,
}

impl RunArgs {
    pub(super) fn threads(&self) -> usize {
        let allowed = || {
            let slurm = |name| std::env::var(name).ok()?.parse::<usize>().ok().filter(|&count| count > 0);
            // This heeds the affinity mask and the quota of the control group.
            let cores = std::thread::available_parallelism().map_or(1, usize::from);
            let cores = cores.min(slurm("SLURM_CPUS_ON_NODE").unwrap_or(cores)) / world::place().neighbours;
            cores.min(slurm("SLURM_CPUS_PER_TASK").unwrap_or(cores)).max(1)
        };
        self.threads.map_or_else(allowed, usize::from)
    }

    /// Starts the global pool. This thread is one of it, so a small problem never waits for another to wake.
    pub(super) fn start_threads(&self) -> Result<()> {
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads())
            .use_current_thread()
            .build_global()
            .map_err(|error| Error::Io(format!("cannot start the threads: {error}")))
    }
}
