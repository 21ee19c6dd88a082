//! Macaulay2's statements and rings.

mod terms;

use super::super::lexer::{Kind, Token};
use super::super::source::excerpt;
use super::value::Value;
use super::{Interpreter, refuse};
use crate::Result;

/// What the notes call an ideal that is assigned to no name.
const UNNAMED: &str = "the unnamed one";
/// The words of the orders under which the ring is the polynomial ring.
const ORDERS: [&str; 5] = ["GRevLex", "Lex", "GLex", "Eliminate", "ProductOrder"];

impl Interpreter<'_> {
    pub(super) fn m2_statement(&mut self) -> Result<()> {
        let (first, second) = (self.lexer.token, self.lexer.second()?);
        let at = first.at;
        if first.kind == Kind::Name && second.kind == Kind::Sign('=') && !second.starts_line {
            self.lexer.advance()?;
            self.lexer.advance()?;
            let value = self.ring_or_expression()?;
            return self.at(at, |this| this.bind(first.text, value));
        }
        let is_field = |name| {
            matches!(name, "QQ" | "ZZ" | "GF") || matches!(self.scope.bound(name), Some(Value::Field(_)))
        };
        match first.text {
            "restart" if self.scope.ring().is_err() => self.lexer.advance().map(drop),
            "needsPackage" | "loadPackage" => {
                self.lexer.advance()?;
                self.skim()
            }
            "use" => {
                self.lexer.advance()?;
                let ring = self.expression()?;
                self.at(second.at, |this| this.use_ring(&ring))
            }
            "ideal" | "minors" => {
                let value = self.expression()?;
                self.at(at, |this| this.bind(UNNAMED, value))
            }
            name if is_field(name) || (name == "(" && is_field(second.text)) => {
                self.ring_or_expression().map(drop)
            }
            _ => self.skim(),
        }
    }

    /// A ring is read only as a whole right side, so no expression can mix two rings.
    fn ring_or_expression(&mut self) -> Result<Value> {
        let value = self.expression()?;
        let Some((_, at)) = self.operator(&['['])? else { return Ok(value) };
        let Value::Field(characteristic) = value else {
            return self.at(at, |_| refuse("the coefficients must be QQ or ZZ/p: parameters are not read"));
        };
        self.brackets += 1;
        let mut items = Vec::new();
        loop {
            let at = self.lexer.token.at;
            if self.lexer.second()?.text == "=>" {
                self.ring_option()?;
            } else {
                items.push((self.with_declaring(true, Self::expression)?, at));
            }
            if !self.lexer.eat(',')? {
                break;
            }
        }
        self.brackets -= 1;
        self.lexer.take(Kind::Sign(']'), "a comma or `]`")?;
        match self.operator(&['/', '['])? {
            Some(('/', at)) => {
                self.at(at, |_| refuse("quotient rings are not read: add the relations to the ideal"))
            }
            Some((_, at)) => self.at(at, |_| refuse("a ring over a ring is not read: it has parameters")),
            None => self.at(at, |this| {
                let names = this.list(items)?;
                this.declare_ring(&names, characteristic)
            }),
        }
    }

    /// Passes over an option that leaves the ring and its grading as they are.
    fn ring_option(&mut self) -> Result<()> {
        let refusal = |this: &Self, Token { text, at, .. }| {
            let cause = format!("`{}` is not read: it could change the ring or its grading", excerpt(text));
            Err(this.lexer.source.error(at, cause))
        };
        let option = self.lexer.advance()?;
        if !matches!(option.text, "MonomialOrder" | "MonomialSize") {
            return refusal(self, option);
        }
        let mut depth = 0usize;
        loop {
            let token = self.lexer.token;
            let is_integer = matches!(self.scope.bound(token.text), Some(Value::Int(_)));
            match token.kind {
                Kind::Sign(',' | ']') if depth == 0 => return Ok(()),
                Kind::Sign('(' | '{') => depth += 1,
                Kind::Sign(')' | '}') if depth > 0 => depth -= 1,
                Kind::Name if !ORDERS.contains(&token.text) && !is_integer => return refusal(self, token),
                Kind::Name | Kind::Number | Kind::Sign(',' | '+' | '-' | '*') => {}
                _ if token.text == "=>" => {}
                _ => return Err(self.lexer.expected("a term order such as Lex")),
            }
            self.lexer.advance()?;
        }
    }
}
