//! Singular's powers, indexed names and short monomials.

use std::rc::Rc;

use crate::Result;
use crate::format::read::expand::Fraction;
use crate::format::read::expression::unknown_variable;
use crate::format::read::lexer::{Kind, Token, digits};
use crate::format::read::limits::{MAX_EXPONENT, check_entries};
use crate::format::read::number;
use crate::format::read::script::Interpreter;
use crate::format::read::script::value::Value;
use crate::poly::Monomial;

impl Interpreter<'_> {
    pub(in crate::format::read::script) fn singular_power(&mut self) -> Result<Value> {
        let Token { kind, text, .. } = self.lexer.token;
        let mut value = self.singular_operand()?;
        while let Some((_, at)) = self.operator(&['^'])? {
            let letters = text.bytes().filter(u8::is_ascii_alphabetic).take(2).count();
            let short = kind == Kind::Name && self.scope.bound(text).is_none() && self.is_short(text);
            if (kind == Kind::Monomial && letters > 0) || (short && letters > 1) {
                self.note(at, "as in Singular, `^` raises a whole short monomial: 2x^2 is 4*x^2");
            }
            let exponent = self.singular_operand()?;
            value = self.at(at, |this| this.raise(value, &exponent, at))?;
        }
        Ok(value)
    }

    fn singular_operand(&mut self) -> Result<Value> {
        let Token { kind, text, at, .. } = self.lexer.token;
        let mut value = match kind {
            Kind::Number => self.literal()?,
            Kind::Name => self.singular_name()?,
            Kind::Sign('(') => self.bracketed()?,
            Kind::Monomial => {
                self.lexer.advance()?;
                self.at(at, |this| this.short_monomial(text))?
            }
            _ => return Err(self.lexer.expected("a number, a name or `(`")),
        };
        while self.lexer.sees('[') {
            let index = self.bracketed()?;
            value = self.at(at, |this| this.index(&value, &index))?;
        }
        Ok(value)
    }

    /// A name with any indices, a call, or a short monomial that begins with a letter.
    pub(super) fn singular_name(&mut self) -> Result<Value> {
        let token @ Token { text, at, .. } = self.lexer.advance()?;
        if !self.lexer.sees('(') {
            return self.at(at, |this| match this.declaring || this.scope.bound(text).is_some() {
                false if this.is_short(text) => this.short_monomial(text),
                _ => this.resolve(text),
            });
        }
        if self.is_function(text) && !self.declaring {
            let argument = self.bracketed()?;
            return self.at(at, |this| this.call(text, argument, at));
        }
        let mut names = vec![text.to_string()];
        while self.lexer.sees('(') {
            let indices = self.with_declaring(false, Self::bracketed)?.spread();
            if indices.is_empty() || !indices.iter().all(|index| matches!(index, Value::Int(_))) {
                return Err(self.not_understood(token));
            }
            names = self.at(at, |this| this.indexed(&names, &indices))?;
        }
        self.at(at, |this| match &names[..] {
            [name] => this.resolve(name),
            _ => this.list(names.iter().map(|name| Ok((this.resolve(name)?, at))).collect::<Result<_>>()?),
        })
    }

    /// Each name with each index, the index changing fastest.
    fn indexed(&mut self, names: &[String], indices: &[Value]) -> Result<Vec<String>> {
        let count = names.len().saturating_mul(indices.len());
        check_entries(count)?;
        self.expander.budget.work(count as u64 * (128 + names[0].len() as u64))?;
        self.expander.budget.memory((count - 1).saturating_mul(128 + 2 * names[0].len()))?;
        let pairs = names.iter().flat_map(|name| indices.iter().map(move |index| (name, index)));
        pairs.map(|(name, index)| Ok(format!("{name}({})", index.natural()?))).collect()
    }

    fn is_short(&self, name: &str) -> bool {
        self.scope.ring().is_ok() && self.scope.variable(name).is_none()
    }

    /// A coefficient, then variables of one letter, each with its exponent: `1/3x2y`.
    fn short_monomial(&mut self, text: &str) -> Result<Value> {
        let ring = self.scope.ring()?;
        let (coefficient, mut rest) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let mut factors = Vec::new();
        while !rest.is_empty() {
            let variable = rest.get(..1).and_then(|letter| self.scope.variable(letter)?.as_variable());
            let variable = variable.ok_or_else(|| unknown_variable(text, ring))?;
            let end = digits(rest, 1);
            let exponent = if end == 1 { 1 } else { number::exponent(&rest[1..end], MAX_EXPONENT)? };
            factors.push((variable, exponent.into()));
            rest = &rest[end..];
        }
        let mut value = Fraction::monomial(Monomial::from_factors(factors)?);
        for (i, digits) in coefficient.split_terminator('/').enumerate() {
            let factor = self.expander.integer(number::integer(digits)?);
            value =
                if i == 0 { self.expander.mul(&value, &factor) } else { self.expander.div(&value, &factor) }?;
        }
        Ok(Value::Poly(Rc::new(value)))
    }
}
