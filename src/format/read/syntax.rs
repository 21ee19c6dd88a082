//! The syntaxes of input files.

use std::str::FromStr;

use super::source::excerpt;
use crate::{Error, Result};

/// The language of an input file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    /// Variables, characteristic and polynomials, as msolve reads them.
    Plain,
    /// A script of Singular.
    Singular,
    /// A script of Macaulay2.
    M2,
}

impl FromStr for Syntax {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.to_ascii_lowercase().as_str() {
            "plain" | "msolve" | "ms" => Ok(Self::Plain),
            "singular" | "sing" => Ok(Self::Singular),
            "m2" | "macaulay2" => Ok(Self::M2),
            _ => Err(Error::Input(format!("unknown syntax `{}`: use plain, singular or m2", excerpt(name)))),
        }
    }
}
