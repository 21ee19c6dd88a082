//! The plain format: variables, characteristic, polynomials.

use super::expression::Parser;
use super::fault::{Fault, Locate, Result, refuse};
use super::input::Parsed;
use super::lexer::{Kind, Lexer, Token};
use super::number::{self, field_of};
use super::options::ReadOptions;
use super::source::excerpt;
use crate::{Error, Ring};

pub(super) fn read(mut lexer: Lexer, options: &ReadOptions) -> Result<Parsed> {
    if let Some(name) = &options.ideal {
        let name = excerpt(name);
        return refuse(format!("a plain file holds one ideal without a name, so {name} cannot be chosen"));
    }
    let (names, characteristic) = match msolve_header(&lexer) {
        Some((names, characteristic)) => (names, characteristic),
        None => (variables(&mut lexer)?, characteristic(&mut lexer)?),
    };
    let characteristic = match options.characteristic {
        Some(chosen) => chosen,
        None => field_of(characteristic.0).at(characteristic.1)?,
    };
    let ring = Ring::new(names.0, characteristic).at(names.1)?;
    let generators = Parser::new(lexer, &ring).list()?;
    Ok(Parsed { ring, order: None, generators, notes: Vec::new() })
}

/// A part of the header, with its offset.
type Placed<T> = (T, usize);

/// The names on the first line, and on further lines after a comma.
fn variables<'a>(lexer: &mut Lexer<'a>) -> Result<Placed<Vec<&'a str>>> {
    const WANTED: &str = "the variables on the first line, as in x,y,z";
    let start = lexer.token.at;
    let closer = lexer.open()?;
    let mut names = vec![lexer.take(Kind::Name, WANTED)?.text];
    loop {
        let separated = lexer.eat(',')? || lexer.eat(';')?;
        let Token { kind, text, at, starts_line, .. } = lexer.token;
        if kind != Kind::Name || (starts_line && !separated) {
            break;
        }
        if names.contains(&text) {
            return Err(Fault::new(format!("the variable {} is declared twice", excerpt(text))).at(at));
        }
        if names.len() == Ring::MAX_VARIABLES {
            let cause = format!("there are more variables than the limit of {}", Ring::MAX_VARIABLES);
            return Err(Fault::from(Error::Limit(cause)).at(at));
        }
        names.push(lexer.advance()?.text);
    }
    if let Some(closer) = closer {
        lexer.expect(closer)?;
    }
    if !lexer.token.starts_line && lexer.token.kind != Kind::End {
        return Err(lexer.expected(WANTED));
    }
    Ok((names, start))
}

fn characteristic<'a>(lexer: &mut Lexer<'a>) -> Result<Placed<&'a str>> {
    let missing =
        |lexer: &Lexer| lexer.expected("the characteristic (0 or a prime) alone on the second line");
    if !number::is_integer(lexer.token.text) {
        return Err(missing(lexer));
    }
    let Token { text, at, .. } = lexer.advance()?;
    if !lexer.token.starts_line && !lexer.eat(',')? {
        lexer.eat(';')?;
    }
    if !lexer.token.starts_line && lexer.token.kind != Kind::End {
        return Err(missing(lexer));
    }
    Ok((text, at))
}

/// msolve writes a basis as a list in brackets, under comments that give the ring.
fn msolve_header<'a>(lexer: &Lexer<'a>) -> Option<(Placed<Vec<&'a str>>, Placed<&'a str>)> {
    let comments = &lexer.source.text[..lexer.token.at];
    let entry = |label: &str| {
        let at = comments.find(label)? + label.len();
        Some((comments[at..].lines().next()?.trim(), at))
    };
    let (names, at) = entry("#variable order:").filter(|_| lexer.sees('['))?;
    let names = names.split(',').map(str::trim).take(Ring::MAX_VARIABLES + 1).collect();
    Some(((names, at), entry("#field characteristic:")?))
}
