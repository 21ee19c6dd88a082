//! Macaulay2's juxtaposition, powers, subscripts and joins.

use std::rc::Rc;

use super::words::{KEYWORDS, is_reserved};
use crate::format::read::fault::{Locate, Result, refuse};
use crate::format::read::lexer::{Kind, Token};
use crate::format::read::limits::check_entries;
use crate::format::read::number::field_of;
use crate::format::read::script::algebra::domain::{Domain, Symbol};
use crate::format::read::script::algebra::entries::{Entries, Likeness};
use crate::format::read::script::binding::{Sort, State};
use crate::format::read::script::effects::{is_among, not_run, own_procedure, unread_function};
use crate::format::read::script::interpreter::Interpreter;
use crate::format::read::script::value::{Form, Value};

impl Interpreter<'_> {
    /// `|`, then `:`, then `||`, each binding less tightly than the last. `value` is the first operand.
    pub(in crate::format::read::script) fn m2_joins(&mut self, value: Value) -> Result<Value> {
        let mut value = self.beside(value)?;
        if let Some(at) = self.word(":")? {
            let right = self.sum()?;
            let Value::Int(count) = value else { return Err(self.misapplied(":", &value, &right).at(at)) };
            let count = usize::try_from(count).unwrap_or(0);
            check_entries(count).at(at)?;
            return Value::list(vec![(right, at); count], Form::Sequence, &mut self.expander.budget);
        }
        while let Some(at) = self.word("||")? {
            let right = self.sum()?;
            value = match (&value, &self.beside(right)?) {
                (Value::Matrix(a), Value::Matrix(b)) => a.above(b, &mut self.expander).at(at)?.into(),
                (a, b) => return Err(self.misapplied("||", a, b).at(at)),
            };
        }
        Ok(value)
    }

    fn beside(&mut self, mut value: Value) -> Result<Value> {
        while let Some(at) = self.word("|")? {
            value = match (&value, &self.sum()?) {
                (Value::Matrix(a), Value::Matrix(b)) => a.beside(b, &mut self.expander).at(at)?.into(),
                (Value::List(a), Value::List(b)) if a.form == b.form => {
                    a.join(b, &mut self.expander.budget).at(at)?
                }
                (a, b) => return Err(self.misapplied("|", a, b).at(at)),
            };
        }
        Ok(value)
    }

    /// Juxtaposition binds less tightly than `^` and `_`, and more tightly than `*`. It calls a function;
    /// after a number it is read as a product.
    pub(in crate::format::read::script) fn m2_application(&mut self) -> Result<Value> {
        let Token { kind, text, at, .. } = self.lexer.token;
        if kind == Kind::Name && self.is_m2_function(text) {
            self.lexer.advance()?;
            if !self.continues() {
                return Err(not_run(text, at));
            }
            if self.lexer.token.kind == Kind::Text {
                return self.classic(text).at(at);
            }
            let argument = self.with_declaring(false, Self::juxtaposed)?;
            return self.m2_call(text, argument, at).at(at);
        }
        let is_coefficient = self.check_juxtaposition()?;
        let value = self.m2_power()?;
        if is_coefficient {
            let factor = self.juxtaposed()?;
            return self.binary('*', value, factor, at).at(at);
        }
        Ok(value)
    }

    /// Fails if the next token calls something. Tells whether it is a number that an operand follows.
    #[inline(never)]
    fn check_juxtaposition(&self) -> Result<bool> {
        let (Token { kind, text, at, .. }, next) = (self.lexer.token, self.lexer.second()?);
        let is_operand = matches!(next.kind, Kind::Name | Kind::Number | Kind::Text | Kind::Sign('(' | '{'));
        if !is_operand || (next.starts_line && self.brackets == 0) {
            return Ok(false);
        }
        match (kind, next.text.as_bytes()) {
            (Kind::Name, _) if text == "symbol" => Ok(false),
            (Kind::Name, _) if is_among(text, KEYWORDS) => Err(not_run(text, at)),
            (Kind::Name, _) => match self.m2_state(text) {
                None => Err(unread_function(text, at)),
                Some(State::Unknown(unknown)) if unknown.sort != Sort::Variable => {
                    Err(own_procedure(text, at))
                }
                Some(_) => Ok(false),
            },
            // These are numbers in another base, or with a precision.
            (Kind::Number, [b'p', b'0'..=b'9', ..]) => Ok(false),
            (Kind::Number, _) => {
                Ok(text != "0" && !next.starts_line && matches!(next.kind, Kind::Name | Kind::Sign('(')))
            }
            _ => Ok(false),
        }
    }

    fn juxtaposed(&mut self) -> Result<Value> {
        self.lexer.enter()?;
        let value = self.m2_application()?;
        self.lexer.leave();
        Ok(value)
    }

    pub(super) fn prime_field(&self, order: &Value, galois: bool) -> Result<Value> {
        let order = order.natural()?.to_string();
        Ok(Value::Field { characteristic: self.characteristic.map_or_else(|| field_of(&order), Ok)?, galois })
    }

    fn m2_power(&mut self) -> Result<Value> {
        let mut value = self.m2_atom(true)?;
        loop {
            if let Some((sign, at)) = self.operator(&['^', '_', '#'])? {
                let right = self.with_declaring(false, |this| this.m2_atom(false))?;
                value = self.scripted(sign, value, &right, at).at(at)?;
            } else if let Some(at) = self.word("_*")? {
                let Value::Ideal(ideal) = &value else { return value.mismatch("an ideal").at(at) };
                value = self.listed(ideal.require(Likeness::List).at(at)?)?;
            } else {
                return Ok(value);
            }
        }
    }

    #[inline(never)]
    fn scripted(&mut self, sign: char, value: Value, right: &Value, at: usize) -> Result<Value> {
        let in_braces = right.as_list(Form::Braces).is_some();
        match (sign, &value, right) {
            ('_' | '^', Value::Matrix(matrix), _) if in_braces => {
                let (indices, expander) = (right.naturals(&mut self.expander.budget)?, &mut self.expander);
                Ok(match sign {
                    '^' => matrix.rows_at(&indices, expander)?.into(),
                    _ => {
                        matrix.transposed(expander)?.rows_at(&indices, expander)?.transposed(expander)?.into()
                    }
                })
            }
            ('^', _, _) => self.raise(value, right, at),
            ('_', Value::Table(stem), _) => {
                let symbol = self.subscripted(stem, right)?;
                self.evaluate(symbol)
            }
            ('_', Value::Symbol(stem), _) => Ok(self.subscripted(stem, right)?.into()),
            // `0_R` is the number as an element of the ring.
            ('_', Value::Int(_) | Value::Scalar(_), Value::Ring(ring)) => {
                let domain = Domain::of(ring);
                Ok(Value::element(self.polynomial_in(value, &domain)?, &domain))
            }
            ('_', Value::Ring(ring), _) => Value::variable(ring, right.natural()?),
            ('_', Value::Ideal(_) | Value::Matrix(_), _) => self.entry(&value, right),
            (_, Value::List(list), _) => match right.natural()? {
                index if index < list.items.len() => Ok(list.items.get(index).0),
                _ => refuse("this index is out of range"),
            },
            _ => Err(self.misapplied(&sign.to_string(), &value, right)),
        }
    }

    /// The list of some polynomials.
    pub(super) fn listed(&mut self, entries: &Entries) -> Result<Value> {
        let items = entries.iter().map(|entry| (Value::element(entry.poly, &entries.domain), entry.at));
        Value::list(items.collect(), Form::Braces, &mut self.expander.budget)
    }

    /// Only an atom that `leads` its powers and subscripts can take a subscript or a modulus.
    pub(super) fn m2_atom(&mut self, leads: bool) -> Result<Value> {
        match self.lexer.token.kind {
            Kind::Number => self.literal(),
            Kind::Sign('(' | '{') => self.bracketed(),
            Kind::Name => self.m2_name(leads),
            _ => Err(self.lexer.expected("a number, a name or a bracket")),
        }
    }

    #[inline(never)]
    fn m2_name(&mut self, leads: bool) -> Result<Value> {
        let Token { text, at, .. } = self.lexer.advance()?;
        match text {
            "QQ" => Ok(Value::Field { characteristic: 0, galois: false }),
            "ZZ" if leads && self.word("/")?.is_some() => {
                let order = self.with_declaring(false, |this| this.m2_atom(false))?;
                self.prime_field(&order, false).at(at)
            }
            "ZZ" | "RR" | "CC" => refuse(format!("the coefficients must be QQ or ZZ/p, not `{text}`")).at(at),
            "symbol" => Ok(Symbol::new(self.lexer.take(Kind::Name, "a name")?.text, at).into()),
            // A word of the system has a value, although the file gives it none.
            _ if self.m2_state(text).is_none() && is_reserved(text) => Err(not_run(text, at)),
            _ => match self.evaluate(Symbol::new(text, at))? {
                Value::Table(symbol) if !self.lexer.sees('_') && self.declaring => Ok(Value::Symbol(symbol)),
                Value::Table(symbol) if !self.lexer.sees('_') || !leads => {
                    Err(self.scope.unbound(&symbol.stem).at(at))
                }
                Value::Symbol(symbol) if symbol.at != at => {
                    Ok(Value::Symbol(Rc::new(Symbol { at, ..Symbol::clone(&symbol) })))
                }
                value => Ok(value),
            },
        }
    }
}
