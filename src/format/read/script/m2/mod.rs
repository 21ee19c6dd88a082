//! Macaulay2's statements and rings.

mod terms;

use super::super::lexer::{Kind, Token};
use super::super::order::{Block, FileOrder};
use super::super::source::excerpt;
use super::value::Value;
use super::{Interpreter, refuse};
use crate::Result;

/// What the notes call an ideal that is assigned to no name.
const UNNAMED: &str = "the unnamed one";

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
        let (mut items, mut order) = (Vec::new(), (Vec::new(), "GRevLex".to_string()));
        loop {
            let at = self.lexer.token.at;
            if self.lexer.second()?.text == "=>" {
                order = self.ring_option()?.unwrap_or(order);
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
                this.declare_ring(&names, characteristic, |count| Ok(fitted(&order.1, &order.0, count)))
            }),
        }
    }

    /// An option that leaves the ring and its grading as they are. Gives the order, if it sets that.
    fn ring_option(&mut self) -> Result<Option<(Vec<Part>, String)>> {
        let Token { text, at, .. } = self.lexer.advance()?;
        self.lexer.advance()?;
        let start = self.lexer.token.at;
        match text {
            "MonomialSize" => self.expression().map(|_| None),
            "MonomialOrder" => {
                let mut parts = Vec::new();
                let listed = self.lexer.eat('{')?;
                loop {
                    self.order_part(&mut parts)?;
                    if !(listed && self.lexer.eat(',')?) {
                        break;
                    }
                }
                if listed {
                    self.lexer.expect('}')?;
                }
                Ok(Some((parts, self.lexer.source.text[start..self.lexer.token.at].into())))
            }
            _ => self.at(at, |_| unread_option(text)),
        }
    }

    fn order_part(&mut self, parts: &mut Vec<Part>) -> Result<()> {
        let Token { kind, text, at, .. } = self.lexer.token;
        let is_word = kind == Kind::Name && self.scope.bound(text).is_none();
        if is_word {
            self.lexer.advance()?;
        }
        let block = match text {
            "Eliminate" => {
                let count = self.expression()?;
                parts.push(Part::Eliminate(self.at(at, |_| count.natural())?));
                return Ok(());
            }
            _ if text == "ProductOrder" || !is_word => {
                for size in self.expression()?.spread() {
                    parts.push(Part::Block(Block::Grevlex, Some(self.at(at, |_| size.natural())?)));
                }
                return Ok(());
            }
            "GRevLex" => Block::Grevlex,
            "Lex" => Block::Lex,
            "GLex" => Block::GradedLex,
            _ => return self.at(at, |_| unread_option(text)),
        };
        let mut size = None;
        if self.lexer.token.text == "=>" {
            self.lexer.advance()?;
            let value = self.expression()?;
            size = Some(self.at(at, |_| value.natural())?);
        }
        parts.push(Part::Block(block, size));
        Ok(())
    }
}

/// One item of a `MonomialOrder`.
enum Part {
    /// Without a size, a block has all the variables that are left.
    Block(Block, Option<usize>),
    /// First the degree in so many variables.
    Eliminate(usize),
}

/// Macaulay2 orders by grevlex the variables that `parts` leave.
fn fitted(text: &str, parts: &[Part], variables: usize) -> FileOrder {
    let (mut blocks, mut left) = (Vec::new(), variables);
    for part in parts {
        let (block, size) = match *part {
            Part::Block(block, size) => (block, size.unwrap_or(left).min(left)),
            Part::Eliminate(1) if parts.len() == 1 => (Block::Grevlex, left.min(1)),
            Part::Eliminate(_) => (Block::Other, left),
        };
        blocks.push((block, size));
        left -= size;
    }
    blocks.push((Block::Grevlex, left));
    FileOrder::new(text, &blocks)
}

fn unread_option<T>(name: &str) -> Result<T> {
    refuse(format!("`{}` is not read: it could change the ring or its grading", excerpt(name)))
}
