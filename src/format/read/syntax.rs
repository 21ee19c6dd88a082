//! The syntaxes of input files, and how to tell them apart.

use std::path::Path;
use std::str::FromStr;

use super::lexer::{Kind, Lexer};
use super::source::{Source, excerpt};
use crate::{Error, Result};

/// The language of an input file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    /// Variables, characteristic and polynomials, as msolve reads them.
    Plain,
    /// The declarative part of Singular.
    Singular,
    /// The declarative part of Macaulay2.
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

impl Syntax {
    /// The syntax that the extension names, or else the one that the text looks like.
    pub(super) fn detect(source: Source) -> Self {
        let extension = Path::new(source.name).extension().and_then(|extension| extension.to_str());
        extension.and_then(|extension| extension.parse().ok()).unwrap_or_else(|| {
            let shows = |syntax| Lexer::new(source, syntax).and_then(is_recognised).unwrap_or(false);
            [Self::Plain, Self::Singular, Self::M2].into_iter().find(|&s| shows(s)).unwrap_or(Self::Plain)
        })
    }
}

/// Looks for the declaration of a ring in the lexer's syntax, outside that syntax's comments and strings.
fn is_recognised(mut lexer: Lexer) -> Result<bool> {
    if lexer.syntax == Syntax::Plain {
        let names = lexer.token.kind == Kind::Name;
        while lexer.token.kind == Kind::Name || lexer.sees(',') {
            lexer.advance()?;
        }
        return Ok(names && lexer.token.kind == Kind::Number && lexer.token.starts_line);
    }
    let mut statement_starts = true;
    while lexer.token.kind != Kind::End {
        let token = lexer.advance()?;
        let found = match lexer.syntax {
            Syntax::Singular => {
                (statement_starts || token.starts_line)
                    && token.text == "ring"
                    && lexer.token.kind == Kind::Name
                    && matches!(lexer.second()?.kind, Kind::Sign('=' | ';'))
            }
            _ => matches!(token.text, "QQ" | "ZZ" | "RR" | "CC" | "GF"),
        };
        if found {
            return Ok(true);
        }
        statement_starts = token.kind == Kind::Sign(';');
    }
    Ok(false)
}
