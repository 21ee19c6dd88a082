//! The input file, and the flags that say how to read it.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::cli::file::{contents, name};
use crate::format::read::{self, Input, MAX_FILE_BYTES, ReadOptions, Syntax};
use crate::{Error, Order, Result};

#[derive(Clone, Debug, PartialEq, Eq, Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct InputArgs {
    /// The ring and the ideal I of a scheme Z, or a saved JSON answer; - reads standard input
    #[arg(help_heading = None)]
    file: PathBuf,
    /// The language of FILE [default: told by its extension or content]
    #[arg(long, value_name = "FORMAT", value_parser = syntaxes())]
    input_format: Option<Syntax>,
    /// The ideal to take from a file that has several [default: the last], or its path in a saved JSON answer, such
    /// as `ideals[1]` or `secants[1].locus`
    #[arg(long, value_name = "NAME")]
    ideal: Option<String>,
    /// Compute in characteristic P, 0 or a prime below 2^31, whatever FILE says
    #[arg(long = "char", value_name = "P")]
    characteristic: Option<u64>,
    /// Homogenise each generator with a new last variable
    #[arg(long, alias = "homogenise")]
    homogenize: bool,
}

fn syntaxes() -> impl TypedValueParser<Value = Syntax> {
    let names = [("plain", "msolve"), ("singular", "sing"), ("m2", "macaulay2")];
    PossibleValuesParser::new(names.map(|(name, alias)| PossibleValue::new(name).alias(alias)))
        .try_map(|name| name.parse::<Syntax>())
}

impl InputArgs {
    /// Another file, to be read over the same field and homogenised if this one is.
    pub(super) fn beside(&self, file: &Path, ideal: Option<String>) -> Result<Self> {
        if file == Path::new("-") && self.file == file {
            return Err(Error::Input("only one of the two files can be standard input".into()));
        }
        Ok(Self { file: file.into(), input_format: None, ideal, ..self.clone() })
    }

    pub(crate) fn file(&self) -> &Path {
        &self.file
    }

    pub(crate) fn bytes(&self) -> Result<Vec<u8>> {
        // One byte more than the limit is enough for the reader to refuse the file.
        contents(&self.file, MAX_FILE_BYTES as u64 + 1)
    }

    pub(crate) fn parse(&self, bytes: &[u8]) -> Result<Input> {
        let options = ReadOptions {
            file_name: Some(name(&self.file)),
            syntax: self.input_format,
            ideal: self.ideal.clone(),
            characteristic: self.characteristic,
            homogenize: self.homogenize,
        };
        read::ideal(bytes, &options)
    }
}

/// The value of `--order`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum OrderChoice {
    Given(Order),
    /// The order that the input declares.
    File,
}

impl FromStr for OrderChoice {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text == "file" {
            return Ok(Self::File);
        }
        let unknown = "an order is grevlex, lex, elim:K for a number K of variables, or file";
        text.parse().map(Self::Given).map_err(|_| Error::Input(unknown.into()))
    }
}

impl OrderChoice {
    pub(crate) fn resolve(self, input: &Input) -> Result<Order> {
        match self {
            Self::Given(order) => Ok(order),
            Self::File => input.declared_order(),
        }
    }

    pub(crate) fn note(self, input: &Input) -> Option<String> {
        if let Self::Given(order) = self { input.order_note(order) } else { None }
    }
}
