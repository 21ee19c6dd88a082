//! Macaulay2's juxtaposition, powers, subscripts and ranges of variables.

use std::rc::Rc;

use crate::format::read::lexer::{Kind, Token};
use crate::format::read::plain::field_of;
use crate::format::read::script::value::Value;
use crate::format::read::script::{Interpreter, refuse};
use crate::{Error, Result, Ring};

impl Interpreter<'_> {
    /// Juxtaposition binds less tightly than `^` and `_`, and more tightly than `*`. It calls a function;
    /// after a number it is read as a product.
    pub(in crate::format::read::script) fn m2_application(&mut self) -> Result<Value> {
        let token @ Token { kind, text, at, .. } = self.lexer.token;
        if kind == Kind::Name && self.scope.variable(text).is_none() {
            if self.is_function(text) || text == "GF" {
                self.lexer.advance()?;
                if !self.continues() {
                    return Err(self.not_understood(token));
                }
                let declaring = std::mem::take(&mut self.declaring);
                let argument = self.juxtaposed()?;
                self.declaring = declaring;
                return self.at(at, |this| match text {
                    "GF" => this.prime_field(&argument),
                    _ => this.call(text, argument, at),
                });
            }
            let next = self.lexer.second()?;
            if is_operand(next.kind) && !next.starts_line {
                return Err(self.not_understood(token));
            }
        }
        let bare_number = kind == Kind::Number && self.lexer.second()?.kind != Kind::Sign('^');
        let value = self.m2_power()?;
        if bare_number
            && matches!(self.lexer.token.kind, Kind::Name | Kind::Sign('('))
            && !self.lexer.token.starts_line
        {
            let factor = self.juxtaposed()?;
            return self.at(at, |this| this.binary('*', value, factor, at));
        }
        Ok(value)
    }

    fn juxtaposed(&mut self) -> Result<Value> {
        self.lexer.enter()?;
        let value = self.m2_application()?;
        self.lexer.leave();
        Ok(value)
    }

    fn prime_field(&self, order: &Value) -> Result<Value> {
        let order = order.natural()?.to_string();
        self.characteristic.map_or_else(|| field_of(&order), Ok).map(Value::Field)
    }

    fn m2_power(&mut self) -> Result<Value> {
        let mut value = self.m2_atom(true)?;
        while let Some((sign, at)) = self.operator(&['^', '_', '#'])? {
            let right = self.m2_atom(false)?;
            value = self.at(at, |this| match (sign, &value) {
                ('^', _) => this.raise(value, &right, at),
                // `0_R` is the number as an element of the ring.
                ('_', Value::Int(_)) if matches!(right, Value::Ring(_)) => {
                    this.scope.this_ring(&right)?;
                    this.polynomial(value).map(Value::Poly)
                }
                ('_', _) | ('#', Value::List(_)) => this.index(&value, &right),
                _ => value.mismatch("a list"),
            })?;
        }
        Ok(value)
    }

    /// `^` and `_` group to the left, so only a name that `leads` them can take a subscript.
    fn m2_atom(&mut self, leads: bool) -> Result<Value> {
        let Token { kind, text, at, .. } = self.lexer.token;
        match kind {
            Kind::Number => return self.literal(),
            Kind::Sign('(' | '{') => return self.bracketed(),
            Kind::Name => self.lexer.advance()?,
            _ => return Err(self.lexer.expected("a number, a name or a bracket")),
        };
        match text {
            "QQ" => Ok(Value::Field(0)),
            "ZZ" if leads && self.lexer.eat('/')? => {
                let order = self.m2_atom(false)?;
                self.at(at, |this| this.prime_field(&order))
            }
            "ZZ" | "RR" | "CC" => {
                self.at(at, |_| refuse(format!("the coefficients must be QQ or ZZ/p, not `{text}`")))
            }
            _ if leads
                && (self.declaring || self.scope.bound(text).is_none())
                && self.operator(&['_'])?.is_some() =>
            {
                let indices = self.with_declaring(false, |this| this.m2_atom(false))?.spread();
                if self.declaring && indices.len() > 1 {
                    self.note(at, "a variable such as x_(1,2) is called x_1_2");
                }
                self.at(at, |this| {
                    this.expander.budget.work(64 * indices.len() as u64)?;
                    let indices = indices.iter().map(Value::natural).collect::<Result<Vec<_>>>()?;
                    if indices.is_empty() {
                        refuse("this subscript is empty")
                    } else {
                        this.resolve(&subscripted(text, &indices))
                    }
                })
            }
            _ => self.at(at, |this| this.resolve(text)),
        }
    }

    /// `a..d`, `x_0..x_3` or `x_(1,1)..x_(2,3)`, in which the last index changes fastest.
    pub(in crate::format::read::script) fn variable_range(
        &mut self,
        first: &Value,
        last: &Value,
        at: usize,
    ) -> Result<Value> {
        let (first, last) = (self.name_of(first)?, self.name_of(last)?);
        let ((stem, from), (last_stem, to)) = (split(&first), split(&last));
        let names: Vec<String> = match (first.as_bytes(), last.as_bytes()) {
            (&[a], &[b]) if a <= b && a.is_ascii_lowercase() == b.is_ascii_lowercase() => {
                (a..=b).map(|letter| char::from(letter).into()).collect()
            }
            _ if stem == last_stem && from.len() == to.len() && from.iter().zip(&to).all(|(a, b)| a <= b) => {
                let count =
                    from.iter().zip(&to).fold(1usize, |count, (a, b)| count.saturating_mul(b - a + 1));
                if count > Ring::MAX_VARIABLES {
                    let limit = Ring::MAX_VARIABLES;
                    return Err(Error::Limit(format!(
                        "this range has more variables than the limit of {limit}"
                    )));
                }
                self.expander.budget.memory(count * (64 + 2 * last.len()))?;
                let name = |mut number: usize| {
                    let mut indices = from.clone();
                    for (index, top) in indices.iter_mut().zip(&to).rev() {
                        let width = top - *index + 1;
                        (*index, number) = (*index + number % width, number / width);
                    }
                    subscripted(stem, &indices)
                };
                (0..count).map(name).collect()
            }
            _ => return refuse("this range is not understood: write a..d or x_0..x_3, rising"),
        };
        self.list(names.iter().map(|name| Ok((self.resolve(name)?, at))).collect::<Result<_>>()?)
    }

    fn name_of(&self, value: &Value) -> Result<Rc<str>> {
        match value {
            Value::Name(name) => Ok(name.clone()),
            Value::Poly(poly) => match poly.as_variable() {
                Some(index) => Ok(self.scope.ring()?.variables()[index].as_str().into()),
                None => value.mismatch("a variable"),
            },
            _ => value.mismatch("a variable"),
        }
    }
}

fn is_operand(kind: Kind) -> bool {
    matches!(kind, Kind::Name | Kind::Number | Kind::Text | Kind::Sign('(' | '{'))
}

/// No name of Macaulay2 contains `_`, so this meets no other name, and `split` undoes it.
fn subscripted(stem: &str, indices: &[usize]) -> String {
    indices.iter().fold(stem.into(), |name: String, index| name + "_" + &index.to_string())
}

fn split(name: &str) -> (&str, Vec<usize>) {
    let mut parts = name.split('_');
    (parts.next().unwrap_or(name), parts.filter_map(|index| index.parse().ok()).collect())
}
