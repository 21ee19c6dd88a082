//! The coordinates of a point.

use dashu_ratio::RBig;

use super::fault::{Fault, Locate, Result};
use super::lexer::{Kind, Lexer};
use super::number;
use super::source::Source;
use super::syntax::Syntax;
use crate::{Error, Ring};

/// Reads coordinates such as `0,-1,2/3`, `(0 : 1 : 0.5)` or `[1 -2 3]`.
///
/// One kind of separator must serve throughout, since `1,5 : 2` may hold a decimal comma.
pub(crate) fn point(text: &str) -> crate::Result<Vec<RBig>> {
    let source = Source { name: "point", text };
    source.report(Lexer::new(source, Syntax::Plain).and_then(coordinates))
}

fn coordinates(mut lexer: Lexer) -> Result<Vec<RBig>> {
    let mut closers = Vec::new();
    while let Some(closer) = lexer.open()? {
        lexer.enter()?;
        closers.push(closer);
    }
    let ends = |lexer: &Lexer| closers.last().map_or(lexer.token.kind == Kind::End, |&c| lexer.sees(c));
    let mut coordinates = vec![coordinate(&mut lexer, false)?];
    let separator = [',', ':', ';'].into_iter().find(|&sign| lexer.sees(sign));
    while !ends(&lexer) {
        match separator {
            Some(sign) => lexer.expect(sign)?,
            None if lexer.token.touches => return Err(lexer.expected("a space between coordinates")),
            None => {}
        }
        if coordinates.len() == Ring::MAX_VARIABLES {
            let cause = format!("there are more coordinates than the limit of {}", Ring::MAX_VARIABLES);
            return Err(Fault::from(Error::Limit(cause)).at(lexer.token.at));
        }
        if !ends(&lexer) {
            coordinates.push(coordinate(&mut lexer, separator.is_none())?);
        }
    }
    for &closer in closers.iter().rev() {
        lexer.expect(closer)?;
    }
    lexer.take(Kind::End, "nothing after the point")?;
    Ok(coordinates)
}

/// Where spaces separate, a sign must touch its number: `1 - 2` is no pair of coordinates.
fn coordinate(lexer: &mut Lexer, spaces_separate: bool) -> Result<RBig> {
    let start = lexer.token.at;
    let mut value = signed(lexer, spaces_separate)?;
    if lexer.eat('/')? {
        let divisor = signed(lexer, spaces_separate)?;
        if divisor.is_zero() {
            return Err(Fault::new("division by zero").at(start));
        }
        value /= divisor;
    }
    Ok(value)
}

fn signed(lexer: &mut Lexer, sign_must_touch: bool) -> Result<RBig> {
    let start = lexer.token.at;
    let negative = lexer.signs()?;
    let token = lexer.take(Kind::Number, "a coordinate such as 2, -1/3 or 0.5")?;
    if sign_must_touch && token.at > start && !token.touches {
        return Err(Fault::new("this sign stands alone: separate the coordinates by commas").at(start));
    }
    let value = number::decimal(token.text).at(token.at)?;
    Ok(if negative { -value } else { value })
}
