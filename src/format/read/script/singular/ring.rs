//! Singular's `ring` statement.

use crate::Result;
use crate::format::read::lexer::{Kind, Token};
use crate::format::read::plain::field_of;
use crate::format::read::script::value::Value;
use crate::format::read::script::{Interpreter, refuse};
use crate::format::read::source::excerpt;

/// The orders under which the ring is the polynomial ring with its usual grading.
const ORDERS: [&str; 6] = ["dp", "Dp", "lp", "rp", "c", "C"];

impl Interpreter<'_> {
    /// `ring r = 0, (x, y), dp;`, `ring r = QQ[x, y];`, or `ring r;` for Singular's default ring.
    pub(super) fn singular_ring(&mut self) -> Result<()> {
        self.lexer.advance()?;
        let Token { text: name, at, .. } = self.lexer.take(Kind::Name, "the name of the ring")?;
        let (characteristic, variables) = if self.lexer.eat('=')? {
            (self.coefficients()?, self.variables_and_order()?)
        } else {
            let names = ["x", "y", "z"].map(|name| (Value::Name(name.into()), at));
            (32003, self.at(at, |this| this.list(names.into()))?)
        };
        self.at(at, |this| {
            let ring = this.declare_ring(&variables, characteristic)?;
            this.bind(name, ring)
        })
    }

    fn coefficients(&mut self) -> Result<u64> {
        let enclosed = self.lexer.eat('(')?;
        if self.lexer.token.text == "ZZ" && self.lexer.second()?.kind == Kind::Sign('/') {
            self.lexer.advance()?;
            self.lexer.advance()?;
        }
        let Token { kind, text, at, .. } = self.lexer.advance()?;
        let has_more = enclosed && !self.lexer.eat(')')?;
        self.at(at, |this| match (kind, this.scope.bound(text)) {
            (Kind::Number, _) if has_more => refuse("parameters and field extensions are not read"),
            (Kind::Number, _) if this.characteristic.is_some() => Ok(0),
            (Kind::Number, _) => field_of(text),
            (_, Some(Value::Int(p))) if !has_more => field_of(&p.to_string()),
            _ if text == "QQ" && !has_more => Ok(0),
            _ => refuse(format!("the coefficients must be Q or a prime field, not `{}`", excerpt(text))),
        })
    }

    fn variables_and_order(&mut self) -> Result<Value> {
        if self.lexer.sees('[') {
            return self.with_declaring(true, Self::bracketed);
        }
        self.lexer.expect(',')?;
        let variables = self.with_declaring(true, Self::expression)?;
        self.lexer.take(Kind::Sign(','), "a comma and a term order such as dp")?;
        self.pass_over(|this, Token { kind, text, at, .. }| match kind {
            Kind::Name if ORDERS.contains(&text) || matches!(this.scope.bound(text), Some(Value::Int(_))) => {
                Ok(())
            }
            Kind::Name if this.lexer.token.starts_line && this.brackets == 0 => {
                Err(this.lexer.expected("`;`"))
            }
            Kind::Name => {
                let cause = format!(
                    "the order `{}` is not read: local orders and weights change the ring; use dp or lp",
                    excerpt(text)
                );
                Err(this.lexer.source.error(at, cause))
            }
            Kind::Number | Kind::Sign('(' | ')' | ',' | '+' | '-' | '*') => Ok(()),
            _ => Err(this.lexer.expected("a term order such as dp")),
        })?;
        Ok(variables)
    }
}
