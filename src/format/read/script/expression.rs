//! The levels of precedence that Singular and Macaulay2 share. All of their operators group to the left.

use std::rc::Rc;

use super::super::expand::Sum;
use super::super::lexer::{Kind, Token};
use super::super::limits::check_entries;
use super::super::number;
use super::value::Value;
use super::{Interpreter, refuse};
use crate::Result;

impl Interpreter<'_> {
    /// Takes the next token if it is one of `signs` and continues the expression.
    pub(super) fn operator(&mut self, signs: &[char]) -> Result<Option<(char, usize)>> {
        match self.lexer.token.kind {
            Kind::Sign(sign) if signs.contains(&sign) && self.continues() => {
                Ok(Some((sign, self.lexer.advance()?.at)))
            }
            _ => Ok(None),
        }
    }

    /// Expressions that commas separate.
    pub(super) fn items(&mut self) -> Result<Vec<(Value, usize)>> {
        let mut items = Vec::new();
        loop {
            let at = self.lexer.token.at;
            let item = self.expression()?;
            self.at(at, |this| this.hold(&item).and(check_entries(items.len() + 1)))?;
            items.push((item, at));
            if !self.lexer.eat(',')? {
                return Ok(items);
            }
        }
    }

    /// What stands in the brackets that open next: a list, unless it is one expression outside braces.
    pub(super) fn bracketed(&mut self) -> Result<Value> {
        let at = self.lexer.token.at;
        self.lexer.enter()?;
        let Some(closer) = self.lexer.open()? else { return Err(self.lexer.expected("a bracket")) };
        self.brackets += 1;
        let mut items = if self.lexer.sees(closer) { Vec::new() } else { self.items()? };
        self.brackets -= 1;
        self.lexer.leave();
        self.lexer.take(Kind::Sign(closer), &format!("a known operator, a comma or `{closer}`"))?;
        if items.len() == 1 && closer != '}' {
            return Ok(items.swap_remove(0).0);
        }
        self.at(at, |this| this.list(items))
    }

    /// Parses with names standing for themselves, or for their values.
    pub(super) fn with_declaring<T>(
        &mut self,
        declaring: bool,
        parse: fn(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let before = std::mem::replace(&mut self.declaring, declaring);
        let result = parse(self);
        self.declaring = before;
        result
    }

    pub(super) fn expression(&mut self) -> Result<Value> {
        let mut value = self.sum()?;
        if self.lexer.token.text == ".." && self.continues() {
            let at = self.lexer.advance()?.at;
            let last = self.sum()?;
            return self.at(at, |this| this.range(&value, &last, at));
        }
        while self.is_m2()
            && let Some((sign, at)) = self.operator(&['|'])?
        {
            let right = self.sum()?;
            value = self.at(at, |this| this.binary(sign, value, right, at))?;
        }
        Ok(value)
    }

    /// Polynomial summands wait in one `Sum`, so that a long sum takes linear time.
    fn sum(&mut self) -> Result<Value> {
        let start = self.lexer.token.at;
        let mut value = self.product()?;
        let mut waiting = None;
        while let Some((sign, at)) = self.operator(&['+', '-'])? {
            let right = self.product()?;
            let integers = matches!((&value, &right), (Value::Int(_), Value::Int(_)));
            value = self.at(at, |this| {
                if integers || !value.is_scalar() || !right.is_scalar() {
                    let left = this.settle(value, waiting.take())?;
                    return this.binary(sign, left, right, at);
                }
                let right = Rc::unwrap_or_clone(this.polynomial(right)?);
                this.expander.add(waiting.get_or_insert_default(), right, sign == '-')?;
                this.polynomial(value).map(Value::Poly)
            })?;
        }
        self.at(start, |this| this.settle(value, waiting))
    }

    fn settle(&mut self, first: Value, waiting: Option<Sum>) -> Result<Value> {
        let Some(mut sum) = waiting else { return Ok(first) };
        let first = Rc::unwrap_or_clone(self.polynomial(first)?);
        self.expander.add(&mut sum, first, false)?;
        Ok(Value::Poly(Rc::new(self.expander.total(sum)?)))
    }

    fn product(&mut self) -> Result<Value> {
        let mut value = self.signed()?;
        loop {
            if let Some((sign, at)) = self.operator(&['*', '/'])? {
                let right = self.signed()?;
                value = self.at(at, |this| this.binary(sign, value, right, at))?;
            } else if self.lexer.token.text == "div" && !self.is_m2() {
                let at = self.lexer.advance()?.at;
                let right = self.signed()?;
                value = self.at(at, |this| this.quotient(&value, &right))?;
            } else {
                return Ok(value);
            }
        }
    }

    fn signed(&mut self) -> Result<Value> {
        let at = self.lexer.token.at;
        let negative = self.lexer.signs()?;
        let value = if self.is_m2() { self.m2_application()? } else { self.singular_power()? };
        if negative { self.at(at, |this| this.binary('*', Value::Int(-1), value, at)) } else { Ok(value) }
    }

    /// Takes a number. One too large for the system's indices becomes a constant of the ring.
    pub(super) fn literal(&mut self) -> Result<Value> {
        let Token { text, at, .. } = self.lexer.advance()?;
        self.at(at, |this| match text.parse::<i64>() {
            Ok(n) if this.is_m2() || i32::try_from(n).is_ok() => Ok(Value::Int(n)),
            _ if number::is_integer(text) => {
                this.scope.ring()?;
                Ok(Value::Poly(Rc::new(this.expander.integer(number::integer(text)?))))
            }
            _ => refuse("this is a floating-point number, which is not exact: write a fraction"),
        })
    }

    /// The value of a variable's name, or the name itself in a declaration.
    pub(super) fn resolve(&self, name: &str) -> Result<Value> {
        if self.declaring { Ok(Value::Name(name.into())) } else { self.scope.get(name) }
    }
}
