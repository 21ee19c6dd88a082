//! Tells the syntaxes apart.

use std::path::Path;

use super::fault::Result;
use super::lexer::{Kind, Lexer};
use super::source::Source;
use super::syntax::Syntax;

/// The syntax that the extension names, or else the one that the text looks like.
pub(super) fn detect(source: Source) -> Syntax {
    let extension = Path::new(source.name).extension().and_then(|extension| extension.to_str());
    extension.and_then(|extension| extension.parse().ok()).unwrap_or_else(|| {
        let shows = |syntax| Lexer::new(source, syntax).and_then(is_recognised).unwrap_or(false);
        [Syntax::Plain, Syntax::Singular, Syntax::M2].into_iter().find(|&s| shows(s)).unwrap_or(Syntax::Plain)
    })
}

/// Whether the file is meant as a saved answer. No other input begins with a brace and a quote.
pub(super) fn is_json(source: Source) -> bool {
    source.text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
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
