//! Singular's powers, indexed names and short monomials.

use std::rc::Rc;

use super::words::COMMON;
use crate::format::read::expand::Fraction;
use crate::format::read::fault::{Locate, Result, refuse};
use crate::format::read::lexer::{Kind, Token, digits};
use crate::format::read::limits::{MAX_EXPONENT, check_entries};
use crate::format::read::number;
use crate::format::read::script::algebra::domain::{Domain, Symbol};
use crate::format::read::script::binding::{Sort, State};
use crate::format::read::script::effects::{is_among, not_run, own_procedure, unread_function};
use crate::format::read::script::interpreter::Interpreter;
use crate::format::read::script::value::{Form, Rank, Scalar, Value};
use crate::poly::Monomial;

impl Interpreter<'_> {
    pub(in crate::format::read::script) fn singular_power(&mut self) -> Result<Value> {
        let Token { kind, text, .. } = self.lexer.token;
        let mut value = self.singular_operand()?;
        while let Some((_, at)) = self.operator(&['^'])? {
            let letters = text.bytes().filter(u8::is_ascii_alphabetic).take(2).count();
            if (kind == Kind::Monomial && letters > 0)
                || (kind == Kind::Name && letters > 1 && self.is_short(text))
            {
                self.note(at, "as in Singular, `^` raises a whole short monomial: 2x^2 is 4*x^2");
            }
            let exponent = self.singular_operand()?;
            value = self.raise(value, &exponent, at).at(at)?;
        }
        Ok(value)
    }

    fn singular_operand(&mut self) -> Result<Value> {
        let Token { kind, text, at, .. } = self.lexer.token;
        let mut value = match kind {
            Kind::Number => self.literal()?,
            Kind::Name => self.singular_name().at(at)?,
            Kind::Sign('(') => self.bracketed()?,
            Kind::Monomial => {
                self.lexer.advance()?;
                self.short_monomial(text).at(at)?
            }
            _ => return Err(self.lexer.expected("a number, a name or `(`")),
        };
        while self.lexer.sees('[') {
            let index = self.bracketed()?;
            value = self.entry(&value, &index).at(at)?;
        }
        Ok(value)
    }

    /// A name with any indices, a call, or a short monomial that begins with a letter.
    pub(super) fn singular_name(&mut self) -> Result<Value> {
        let Token { text, at, .. } = self.lexer.advance()?;
        if !self.lexer.sees('(') {
            return self.resolve(text, at);
        }
        if !self.declaring && self.is_singular_function(text) {
            let argument = self.bracketed()?;
            return self.singular_call(text, argument, at);
        }
        self.indexed_names(text, at)
    }

    fn indexed_names(&mut self, stem: &str, at: usize) -> Result<Value> {
        if let Some(State::Unknown(unknown)) = self.scope.state(stem)
            && matches!(unknown.sort, Sort::Any | Sort::Type("proc" | "map"))
        {
            return Err(own_procedure(stem, at));
        }
        if if self.declaring { is_among(stem, COMMON) } else { !self.scope.is_stem(stem) } {
            return Err(unread_function(stem, at));
        }
        let mut names = vec![stem.to_string()];
        while self.lexer.sees('(') {
            let index = self.with_declaring(false, Self::bracketed)?;
            if index.as_list(Form::Sequence).is_some() {
                return refuse("a name with several indices in one bracket is not read: write x(1)(2)");
            }
            let indices = index.naturals(&mut self.expander.budget)?;
            let count = names.len().saturating_mul(indices.len());
            check_entries(count)?;
            self.expander.budget.work(count as u64 * (128 + names[0].len() as u64))?;
            self.expander.budget.memory((count - 1).saturating_mul(128 + 2 * names[0].len()))?;
            names = names
                .iter()
                .flat_map(|name| indices.iter().map(move |index| format!("{name}({index})")))
                .collect();
        }
        let items = names.iter().map(|name| Ok((self.resolve(name, at)?, at))).collect::<Result<_>>()?;
        self.sequence(items)
    }

    /// A name stands for its object, or else for a variable, or else for a monomial.
    fn resolve(&mut self, name: &str, at: usize) -> Result<Value> {
        if self.declaring {
            return Ok(Symbol::new(name, at).into());
        }
        if let Some(state) = self.object(name) {
            return state.value();
        }
        match (name, self.variable(name)) {
            ("basering", _) => Ok(Value::Ring(self.scope.ring()?.clone())),
            (_, Some(index)) => Value::variable(self.scope.ring()?, index),
            ("timer" | "rtimer" | "printlevel" | "voice", _) => Err(not_run(name, at)),
            _ => self.short_monomial(name),
        }
    }

    fn object(&self, name: &str) -> Option<State> {
        match &self.target {
            Some((declared, Some(start))) if declared == name => Some(start.clone()),
            _ => self.scope.state(name),
        }
    }

    fn variable(&self, name: &str) -> Option<usize> {
        self.variables.get(&self.scope.ring().ok()?.number)?.get(name).copied()
    }

    fn is_short(&self, name: &str) -> bool {
        self.variable(name).is_none()
            && self.object(name).is_none()
            && self.variable(name.get(..1).unwrap_or(name)).is_some()
            && !self.is_singular_function(name)
            && !self.scope.is_stem(name)
    }

    /// A coefficient, then variables of one letter, each with its exponent: `1/3x2y`. A constant one is a `number`.
    fn short_monomial(&mut self, text: &str) -> Result<Value> {
        let (coefficient, mut rest) =
            text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '/').unwrap_or(text.len()));
        let mut factors = Vec::new();
        while !rest.is_empty() {
            let variable = rest.get(..1).and_then(|letter| self.variable(letter));
            let variable = variable.ok_or_else(|| self.scope.unbound(text))?;
            let end = digits(rest, 1);
            let exponent = if end == 1 { 1 } else { number::exponent(&rest[1..end], MAX_EXPONENT)? };
            factors.push((variable, exponent.into()));
            rest = &rest[end..];
        }
        if coefficient.is_empty() && is_among(text, COMMON) {
            return refuse(format!("`{text}` is a word of Singular, and no monomial"));
        }
        let domain = Domain::of(self.scope.ring()?);
        let expander = domain.enter(&mut self.expander);
        let mut value = Fraction::monomial(Monomial::from_factors(factors)?);
        for (i, digits) in coefficient.split_terminator('/').enumerate() {
            let factor = expander.integer(number::integer(digits)?);
            value = if i == 0 { expander.mul(&value, &factor) } else { expander.div(&value, &factor) }?;
        }
        let rank = if value.is_constant() { Rank::Number } else { Rank::Polynomial };
        Ok(Value::Scalar(Scalar { poly: Rc::new(value), domain, rank }))
    }
}
