//! The declarative part of Singular and Macaulay2: one small interpreter with two front ends.
//!
//! Each statement is carried out as the system would, or shown to change nothing, or refused.

mod expression;
mod functions;
mod m2;
mod matrix;
mod operators;
mod scope;
mod singular;
mod skim;
mod value;

use std::rc::Rc;

use self::scope::Scope;
use super::expand::Expander;
use super::lexer::{Kind, Lexer};
use super::limits::MAX_EXPONENT;
use super::source::Source;
use super::{Parsed, ReadOptions, Syntax};
use crate::poly::Field;
use crate::{Error, Result};

struct Interpreter<'a> {
    lexer: Lexer<'a>,
    expander: Expander,
    scope: Scope,
    /// The characteristic that replaces that of every ring.
    characteristic: Option<u64>,
    /// Whether names stand for themselves, as in the list of a ring's variables.
    declaring: bool,
    /// The open brackets. Inside them, the end of a line ends no statement of Macaulay2.
    brackets: usize,
    /// Each thing to tell the user, with the offset where it first came up.
    notes: Vec<(usize, &'static str)>,
}

pub(super) fn read(source: Source, syntax: Syntax, options: &ReadOptions) -> Result<Parsed> {
    let mut interpreter = Interpreter {
        lexer: Lexer::new(source, syntax)?,
        expander: Expander::new(Field::Rational, source.text.len(), MAX_EXPONENT),
        scope: Scope::default(),
        characteristic: options.characteristic,
        declaring: false,
        brackets: 0,
        notes: Vec::new(),
    };
    interpreter.run()?;
    let Interpreter { mut expander, scope, notes, .. } = interpreter;
    let line = |at| source.lines(&[at])[0];
    let mut notes: Vec<String> =
        notes.iter().map(|&(at, note)| format!("line {}: {note}", line(at))).collect();
    let (ring, order, ideal) = scope
        .into_ideal(options.ideal.as_deref(), &mut notes)
        .map_err(|cause| Error::Input(format!("{}: {cause}", source.name)))?;
    expander.field = ring.field();
    let mut generators = Vec::new();
    for entry in Rc::unwrap_or_clone(ideal).entries.into_iter().filter(|entry| !entry.poly.is_zero()) {
        let poly = Rc::try_unwrap(entry.poly).or_else(|shared| expander.copy(&shared));
        generators.push((source.locate(entry.at, poly.and_then(|poly| expander.generator(poly)))?, entry.at));
    }
    Ok(Parsed { ring, order: Some(order), generators, notes })
}

impl Interpreter<'_> {
    fn run(&mut self) -> Result<()> {
        loop {
            match self.lexer.token.text {
                "" | "quit" | "exit" => return Ok(()),
                "end" if self.is_m2() => return Ok(()),
                "$" if !self.is_m2() => return Ok(()),
                ";" => {}
                _ if self.is_m2() => self.m2_statement()?,
                _ => self.singular_statement()?,
            }
            if !self.lexer.eat(';')? && self.lexer.token.kind != Kind::End && self.continues() {
                let end = if self.is_m2() { "the end of the statement" } else { "`;`" };
                return Err(self.lexer.expected(&format!("a known operator or {end}")));
            }
        }
    }

    fn is_m2(&self) -> bool {
        self.lexer.syntax == Syntax::M2
    }

    /// Whether the next token can belong to an expression that is complete without it.
    fn continues(&self) -> bool {
        !(self.is_m2() && self.lexer.token.starts_line && self.brackets == 0)
    }

    fn note(&mut self, at: usize, note: &'static str) {
        if self.notes.iter().all(|known| known.1 != note) {
            self.notes.push((at, note));
        }
    }

    /// Runs an operation that knows no place, and gives its error the offset `at`.
    fn at<T>(&mut self, at: usize, operation: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let result = operation(self);
        self.lexer.source.locate(at, result)
    }
}

fn refuse<T>(cause: impl Into<String>) -> Result<T> {
    Err(Error::Input(cause.into()))
}
