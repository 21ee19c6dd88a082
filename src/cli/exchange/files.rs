//! Input files, as the command reads, writes and makes them.

use clap::{Parser, ValueEnum};

use crate::cli::args::MakeArgs;
use crate::format::read::{self, ReadOptions};
use crate::format::write::Format;
use crate::{Error, Ideal, Options, Result};

/// The flags that say how to read a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// The name to show in errors. Its extension tells the syntax.
    pub file_name: Option<String>,
    /// `--input-format`.
    pub format: Option<String>,
    /// `--ideal`.
    pub ideal: Option<String>,
    /// `--char`.
    pub characteristic: Option<u64>,
    /// `--homogenize`.
    pub homogenize: bool,
}

/// The ideal of a file, and the notes on how it was read.
pub fn read_file(bytes: &[u8], reading: Reading) -> Result<(Ideal, Vec<String>)> {
    let Reading { file_name, format, ideal, characteristic, homogenize } = reading;
    let syntax = format.map(|name| name.parse()).transpose()?;
    let input = read::ideal(bytes, &ReadOptions { file_name, syntax, ideal, characteristic, homogenize })?;
    Ok((Ideal::from_polys(input.ring, input.generators), input.notes))
}

/// The ring and the generators as an input file, in a format of `make`.
pub fn input_file(ideal: &Ideal, format: &str) -> Result<Vec<u8>> {
    let unknown = |_| Error::Input(format!("unknown format `{format}`: use plain, singular or m2"));
    let document = Format::from_str(format, true).map_err(unknown)?.input_file(ideal)?;
    let mut bytes = Vec::new();
    document.write(&mut bytes, &Options::default().runner).map_err(|error| Error::Io(error.to_string()))?;
    Ok(bytes)
}

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Make {
    #[command(flatten)]
    arguments: MakeArgs,
}

/// The ideal that `conelift make` writes for these words.
pub fn make(words: &[String]) -> Result<Ideal> {
    let make = Make::try_parse_from(words).map_err(|usage| Error::Input(usage.to_string()))?;
    let (ring, generators) = make.arguments.family.generators()?;
    Ok(Ideal::from_polys(ring, generators))
}
