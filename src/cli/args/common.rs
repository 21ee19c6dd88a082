//! The flags that several commands share.

use std::path::PathBuf;

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};

use super::input::InputArgs;
use crate::cli::world;
use crate::format::write::Format;
use crate::task::Detail;
use crate::{Error, Options, Result, Simd};

// What every computing command takes.
#[derive(Clone, Debug, Args)]
pub(crate) struct CommonArgs {
    #[command(flatten)]
    pub(crate) input: InputArgs,
    #[command(flatten)]
    pub(crate) output: OutputArgs,
    #[command(flatten)]
    pub(crate) engine: EngineArgs,
    #[command(flatten)]
    pub(crate) run: RunArgs,
    /// Save finished primes in DIR, and resume from those that are there
    #[arg(long, value_name = "DIR", help_heading = "Running")]
    pub(crate) checkpoint: Option<PathBuf>,
    /// Save the steps of learning, lifting and proving too, sealed with the secret in FILE, and take such steps as proved. FILE
    /// is made if it is absent
    #[arg(long, value_name = "FILE", requires = "checkpoint", help_heading = "Running")]
    pub(crate) checkpoint_key: Option<PathBuf>,
}

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Answer")]
pub(crate) struct OutputArgs {
    /// The language of the answer
    #[arg(long, value_enum, default_value = "text")]
    pub(crate) format: Format,
    /// Give only the dimension, degree and Hilbert polynomial of each ideal; over Q, unproved, from two primes that agree
    #[arg(long)]
    pub(crate) invariants: bool,
    /// Give minimal generators of each ideal, and their degrees, in place of its Gröbner basis
    #[arg(long)]
    minimal: bool,
    /// Write to FILE, replacing it only when the answer is complete
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
}

impl OutputArgs {
    pub(crate) fn detail(&self) -> Detail {
        Detail { invariants: self.invariants, minimal: self.minimal }
    }
}

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Text, Self::Json, Self::Singular, Self::M2, Self::Msolve, Self::Latex]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Text => PossibleValue::new("text"),
            Self::Json => PossibleValue::new("json"),
            Self::Singular => PossibleValue::new("singular"),
            Self::M2 => PossibleValue::new("m2").alias("macaulay2"),
            Self::Msolve => PossibleValue::new("msolve").alias("plain"),
            Self::Latex => PossibleValue::new("latex"),
        })
    }
}

#[derive(Clone, Debug, Args, Serialize, Deserialize)]
#[command(next_help_heading = "Running")]
pub(crate) struct EngineArgs {
    /// Skip the proof over Q; the answer says so
    #[arg(long)]
    no_verify: bool,
    /// The instruction set; the answer does not depend on it
    #[arg(long, default_value = "auto", value_name = "SET", value_parser = ["auto", "avx512", "avx2", "neon", "scalar"])]
    simd: String,
}

impl EngineArgs {
    pub(crate) fn options(&self) -> Result<Options> {
        Options::default().verify(!self.no_verify).simd(match self.simd.as_str() {
            "avx512" => Simd::Avx512,
            "avx2" => Simd::Avx2,
            "neon" => Simd::Neon,
            "scalar" => Simd::Scalar,
            _ => Simd::Auto,
        })
    }

    /// These flags, with those of `other` where they were not given.
    pub(crate) fn or(&self, other: &Self) -> Self {
        let simd = if self.simd == "auto" { &other.simd } else { &self.simd };
        Self { no_verify: self.no_verify || other.no_verify, simd: simd.clone() }
    }
}

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Running")]
pub(crate) struct RunArgs {
    /// The number of threads [default: one for each core that the affinity and Slurm allow]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// Report the time of each stage, the instruction set, the threads and the primes
    #[arg(short, long, conflicts_with = "quiet")]
    pub(crate) verbose: bool,
    /// Show no notes and no progress
    #[arg(short, long)]
    pub(crate) quiet: bool,
}

impl RunArgs {
    pub(crate) fn threads(&self) -> usize {
        let allowed = || {
            let slurm = |name| std::env::var(name).ok()?.parse::<usize>().ok().filter(|&count| count > 0);
            // This heeds the affinity mask and the quota of the control group.
            let cores = std::thread::available_parallelism().map_or(1, usize::from);
            let cores =
                cores.min(slurm("SLURM_CPUS_ON_NODE").unwrap_or(cores)) / world::position().neighbours;
            cores.min(slurm("SLURM_CPUS_PER_TASK").unwrap_or(cores)).max(1)
        };
        self.threads.map_or_else(allowed, usize::from)
    }

    /// Starts the global pool. This thread is one of it, so a small problem never waits for another to wake.
    pub(crate) fn start_threads(&self) -> Result<()> {
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads())
            .use_current_thread()
            .build_global()
            .map_err(|error| Error::Io(format!("cannot start the threads: {error}")))
    }
}
