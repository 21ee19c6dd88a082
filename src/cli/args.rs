//! The commands, and the flags that several of them share.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use super::Request;
use super::input::InputArgs;
use super::make::MakeArgs;
use super::verify::VerifyArgs;
use crate::format::write::Format;
use crate::{Error, Options, Result, Simd};

const EXAMPLES: &str = "\
Examples:
  conelift make scroll 1 8 -o scroll.ms
  conelift pei scroll.ms --centre 0,0,0,1,0,0,0,0,0,0,0
  conelift secant scroll.ms --centre 0,0,0,1,0,0,0,0,0,0,0 -k 2 --format json -o answer.json
  conelift verify answer.json

Exit status: 0 done, 1 a proof failed or an answer is wrong, 2 bad input or usage.";

/// Partial elimination ideals, secant cones and Gröbner bases over Q, with proof.
#[derive(Debug, Parser)]
#[command(name = "conelift", version, after_help = EXAMPLES, max_term_width = 110)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    #[command(flatten)]
    Compute(Box<Request>),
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

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Running")]
pub(super) struct EngineArgs {
    /// Skip the proof over Q; the answer says so
    #[arg(long)]
    no_verify: bool,
    /// The instruction set; the answer does not depend on it
    #[arg(long, default_value = "auto", value_name = "SET", value_parser = instruction_sets())]
    simd: Simd,
}

fn instruction_sets() -> impl TypedValueParser<Value = Simd> {
    PossibleValuesParser::new(["auto", "avx512", "avx2", "scalar"]).map(|name| match name.as_str() {
        "avx512" => Simd::Avx512,
        "avx2" => Simd::Avx2,
        "scalar" => Simd::Scalar,
        _ => Simd::Auto,
    })
}

impl EngineArgs {
    pub(super) fn options(&self) -> Result<Options> {
        Options::default().verify(!self.no_verify).simd(self.simd)
    }
}

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Running")]
pub(super) struct RunArgs {
    /// The number of threads [default: one for each core]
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
    /// Starts the global pool. This thread is one of it, so a small problem never waits for another to wake.
    pub(super) fn start_threads(&self) -> Result<()> {
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .use_current_thread()
            .build_global()
            .map_err(|error| Error::Io(format!("cannot start the threads: {error}")))
    }
}
