//! Singular and Macaulay2 files: one small interpreter with two front ends.
//!
//! A statement is carried out only where its meaning, for the types and bindings at hand, is known to be the
//! system's. Any other is passed over, and all that it may assign becomes unknown. The file is refused if the chosen
//! ideal is unknown at its end.

mod algebra;
mod binding;
mod choice;
mod effects;
mod expression;
mod interpreter;
mod m2;
mod operators;
mod passing;
mod scope;
mod singular;
mod value;

use std::rc::Rc;

use self::algebra::entries::{Entry, Likeness};
use self::choice::{Choice, advised, choose};
use self::interpreter::Interpreter;
use super::fault::{Fault, Locate, Result};
use super::input::Parsed;
use super::lexer::{Lexer, Token};
use super::options::ReadOptions;
use super::source::{Source, excerpt};

/// The most statements that a note quotes.
const QUOTED: usize = 5;

pub(super) fn read(lexer: &Lexer, options: &ReadOptions) -> Result<Parsed> {
    let (mut interpreter, mut choice) = run(lexer, options, 0)?;
    // An intersection can take long, so it is computed only once the chosen ideal is seen to need one.
    if choice.generators.likeness == Likeness::Pending {
        let before = interpreter.assigned_at.get(&choice.name).copied().unwrap_or(usize::MAX);
        drop((interpreter, choice));
        (interpreter, choice) = run(lexer, options, before)?;
    }
    let Choice { name, generators, note } = choice;
    let needed = if options.homogenize { Likeness::Set } else { Likeness::Ideal };
    let named = |more: &str| format!("; {more} the ideal {}", excerpt(&name));
    generators.require(needed).map_err(|fault| fault.and(&named("--homogenize needs those of")))?;
    let domain = generators.domain.clone();
    let declared = domain.ring().map_err(|fault| fault.and(&named("so it is with")))?;

    let Interpreter { mut expander, scope, notes, passed, target, .. } = interpreter;
    let line = |at| lexer.source.lines(&[at])[0];
    let notes = notes.iter().map(|&(at, note)| format!("line {}: {note}", line(at)));
    let notes = notes.chain(passed_note(lexer.source, &passed)).chain(note).collect();
    // With nothing else holding them, the polynomials need no copy.
    let entries: Vec<Entry> = generators.iter().filter(|entry| !entry.poly.is_zero()).collect();
    drop((generators, scope, target));
    let (expander, mut generators) = (domain.enter(&mut expander), Vec::new());
    for Entry { poly, at } in entries {
        let poly = Rc::try_unwrap(poly).or_else(|shared| expander.copy(&shared));
        generators.push((poly.and_then(|poly| expander.generator(poly)).at(at)?, at));
    }
    Ok(Parsed { ring: declared.ring.clone(), order: Some(declared.order.clone()), generators, notes })
}

fn run<'a>(
    lexer: &Lexer<'a>,
    options: &ReadOptions,
    intersects_before: usize,
) -> Result<(Interpreter<'a>, Choice)> {
    let mut this = Interpreter::new(lexer.clone(), options.characteristic, intersects_before);
    if this.is_m2() { this.run_m2() } else { this.run_singular() }.map_err(advised)?;
    let state =
        |name: &str, home| if this.is_m2() { this.m2_state(name) } else { this.scope.state_in(name, home) };
    let Token { text, at, .. } = this.lexer.token;
    let end = (text == "end").then(|| Fault::new("Macaulay2 stops reading here").at(at));
    let choice = choose(&this.scope, options.ideal.as_deref(), (this.first_fault.as_ref(), end), state)?;
    Ok((this, choice))
}

fn passed_note(source: Source, starts: &[usize]) -> Option<String> {
    let shown = &starts[..starts.len().min(QUOTED)];
    let quote = |(&at, line): (&usize, usize)| {
        let rest = &source.text[at..];
        format!("line {line} `{}`", excerpt(rest[..rest.find(['\n', ';']).unwrap_or(rest.len())].trim_end()))
    };
    let quotes = shown.iter().zip(source.lines(shown)).map(quote).collect::<Vec<_>>().join(", ");
    match starts.len() {
        0 => None,
        1 => Some(format!("passed over {quotes}")),
        count @ ..=QUOTED => Some(format!("passed over {count} statements: {quotes}")),
        count => Some(format!("passed over {count} statements: {quotes}, and {} more", count - QUOTED)),
    }
}
