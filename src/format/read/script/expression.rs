//! The levels of precedence that Singular and Macaulay2 share. All of their operators group to the left.

use std::rc::Rc;

use super::interpreter::Interpreter;
use super::value::{Form, Item, Rank, Scalar, Value};
use crate::format::read::expand::Sum;
use crate::format::read::fault::{Locate, Result, refuse};
use crate::format::read::lexer::{Kind, Token};
use crate::format::read::limits::check_entries;
use crate::format::read::number;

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

    /// Takes the next token if it is `word` and continues the expression, and gives its offset.
    pub(super) fn word(&mut self, word: &str) -> Result<Option<usize>> {
        Ok(if self.lexer.token.text == word && self.continues() {
            Some(self.lexer.advance()?.at)
        } else {
            None
        })
    }

    /// Expressions that commas separate.
    pub(super) fn items(&mut self) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        loop {
            let at = self.lexer.token.at;
            let item = self.expression()?;
            self.hold(&item).at(at)?;
            check_entries(items.len() + 1).at(at)?;
            items.push((item, at));
            if !self.lexer.eat(',')? {
                return Ok(items);
            }
        }
    }

    /// The sequence of these items, or the only one.
    pub(super) fn sequence(&mut self, mut items: Vec<Item>) -> Result<Value> {
        match items.len() {
            1 => Ok(items.swap_remove(0).0),
            _ => Value::list(items, Form::Sequence, &mut self.expander.budget),
        }
    }

    /// What stands in the brackets that open next.
    pub(super) fn bracketed(&mut self) -> Result<Value> {
        let at = self.lexer.token.at;
        self.lexer.enter()?;
        let Some(closer) = self.lexer.open()? else { return Err(self.lexer.expected("a bracket")) };
        self.brackets += 1;
        let items = if self.lexer.sees(closer) { Vec::new() } else { self.items()? };
        self.brackets -= 1;
        self.lexer.leave();
        if !self.lexer.eat(closer)? {
            return Err(self.lexer.expected(&format!("a known operator, a comma or `{closer}`")));
        }
        if closer == '}' {
            Value::list(items, Form::Braces, &mut self.expander.budget)
        } else {
            self.sequence(items)
        }
        .at(at)
    }

    /// Parses as in the list of a ring's variables, or as outside it.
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
        if let Some(at) = self.word("..")? {
            let last = self.sum()?;
            value = self.range(&value, &last, at).at(at)?;
        }
        if self.is_m2() { self.m2_joins(value) } else { Ok(value) }
    }

    /// Polynomial summands wait in one `Sum`, so that a long sum takes linear time.
    pub(super) fn sum(&mut self) -> Result<Value> {
        let start = self.lexer.token.at;
        let mut value = self.product()?;
        let mut waiting = None;
        while let Some((sign, at)) = self.operator(&['+', '-'])? {
            let right = self.product()?;
            value = self.add(value, &mut waiting, (sign, at), right).at(at)?;
        }
        self.settle(value, waiting).at(start)
    }

    /// Adds `right` to `left`, or to the summands that wait to join it.
    pub(super) fn add(
        &mut self,
        left: Value,
        waiting: &mut Option<Sum>,
        (sign, at): (char, usize),
        right: Value,
    ) -> Result<Value> {
        match &left {
            Value::Scalar(Scalar { domain, rank: Rank::Polynomial | Rank::Bucket, .. })
                if right.rank().is_some() =>
            {
                let right = Rc::unwrap_or_clone(self.polynomial_in(right, domain)?);
                self.expander.add(waiting.get_or_insert_default(), right, sign == '-')?;
                Ok(left)
            }
            _ => {
                let left = self.settle(left, waiting.take())?;
                self.binary(sign, left, right, at)
            }
        }
    }

    pub(super) fn settle(&mut self, first: Value, waiting: Option<Sum>) -> Result<Value> {
        let Some(mut sum) = waiting else { return Ok(first) };
        let Scalar { poly, domain, .. } = self.scalar(first)?;
        let expander = domain.enter(&mut self.expander);
        expander.add(&mut sum, Rc::unwrap_or_clone(poly), false)?;
        let poly = Rc::new(expander.total(sum)?);
        Ok(Value::Scalar(Scalar { poly, domain, rank: self.rank_of_sum() }))
    }

    fn product(&mut self) -> Result<Value> {
        let mut value = self.signed()?;
        loop {
            if let Some((sign, at)) = self.operator(&['*', '/'])? {
                let right = self.signed()?;
                value = self.binary(sign, value, right, at).at(at)?;
            } else if self.is_m2() {
                return if self.lexer.sees('[') && self.continues() {
                    self.m2_ring(&value)
                } else {
                    Ok(value)
                };
            } else if let Some(at) = self.word("div")? {
                let right = self.signed()?;
                value = self.quotient(&value, &right).at(at)?;
            } else {
                return Ok(value);
            }
        }
    }

    fn signed(&mut self) -> Result<Value> {
        let (at, mut negative) = (self.lexer.token.at, None);
        // Singular has no `+` in front.
        while self.lexer.sees('-') || (self.is_m2() && self.lexer.sees('+')) {
            *negative.get_or_insert(false) ^= self.lexer.advance()?.kind == Kind::Sign('-');
        }
        let value = if self.is_m2() { self.m2_application()? } else { self.singular_power()? };
        match negative {
            None => Ok(value),
            Some(negative) => self.with_sign(value, negative, at).at(at),
        }
    }

    /// Takes a number.
    pub(super) fn literal(&mut self) -> Result<Value> {
        let Token { text, at, .. } = self.lexer.advance()?;
        match text.parse::<i64>() {
            Ok(n) if self.is_m2() || i32::try_from(n).is_ok() => Ok(Value::Int(n)),
            _ if number::is_integer(text) => Ok(self.integer(number::integer(text).at(at)?)),
            _ => refuse("this is a floating-point number, which is not exact: write a fraction").at(at),
        }
    }
}
