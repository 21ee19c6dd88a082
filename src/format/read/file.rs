//! From the bytes of a file to its ideal.

use super::decode::{decode, join_continued_lines};
use super::detect::detect;
use super::fault::{self, refuse};
use super::input::{Input, Parsed};
use super::lexer::{Kind, Lexer};
use super::options::ReadOptions;
use super::source::Source;
use super::syntax::Syntax;
use super::{plain, script};
use crate::Result;
use crate::poly::Field;

/// Reads the contents of an input file.
pub(crate) fn ideal(bytes: &[u8], options: &ReadOptions) -> Result<Input> {
    options.characteristic.map(Field::new).transpose()?;
    let name = options.file_name.as_deref().unwrap_or("input");
    let mut notes = Vec::new();
    let mut text = decode(bytes, name, &mut notes)?;
    #[cfg(feature = "cli")]
    if options.syntax.is_none() && super::detect::is_json(Source { name, text: &text }) {
        let source = Source { name, text: &text };
        return finish(source.report(super::answer::read(&text, options))?, source, notes, options);
    }
    let syntax = options.syntax.unwrap_or_else(|| detect(Source { name, text: &text }));
    if syntax == Syntax::Singular {
        text = join_continued_lines(text, &mut notes);
    }
    let source = Source { name, text: &text };
    finish(source.report(parse(source, syntax, options))?, source, notes, options)
}

fn finish(parsed: Parsed, source: Source, notes: Vec<String>, options: &ReadOptions) -> Result<Input> {
    let mut input = Input::new(parsed, source, notes);
    if options.homogenize {
        input.homogenise()?;
    }
    Ok(input)
}

fn parse(source: Source, syntax: Syntax, options: &ReadOptions) -> fault::Result<Parsed> {
    let lexer = Lexer::new(source, syntax)?;
    match syntax {
        _ if lexer.token.kind == Kind::End => refuse("the file is empty, or holds only comments"),
        Syntax::Plain => plain::read(lexer, options),
        Syntax::Singular | Syntax::M2 => script::read(&lexer, options),
    }
}
