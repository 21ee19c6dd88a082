//! The commands.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::{BatchArgs, Computation, Limits, MakeArgs, RunArgs};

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
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) limits: Limits,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    #[command(flatten)]
    Compute(Box<Computation>),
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
    /// Write the package that runs conelift from inside Singular or Macaulay2
    #[command(after_help = "Examples:\n  conelift package singular -o conelift.lib\n  \
                            conelift package m2 -o Conelift.m2")]
    Package(PackageArgs),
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

#[derive(Debug, Args)]
pub(crate) struct VerifyArgs {
    /// An answer that --format json wrote; - reads standard input
    #[arg(value_name = "RESULT.json")]
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) run: RunArgs,
}

#[derive(Debug, Args)]
pub(crate) struct PackageArgs {
    /// The computer algebra system
    #[arg(value_name = "SYSTEM")]
    pub(crate) host: Host,
    /// Write to FILE
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
}

// A program that has a package.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Host {
    Singular,
    #[value(alias = "macaulay2")]
    M2,
}
