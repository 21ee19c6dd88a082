//! Singular's `ring` statement.

use crate::Result;
use crate::format::read::lexer::{Kind, Token};
use crate::format::read::order::{Block, FileOrder};
use crate::format::read::plain::field_of;
use crate::format::read::script::value::Value;
use crate::format::read::script::{Interpreter, refuse};
use crate::format::read::source::excerpt;

type Blocks = Vec<(Block, usize)>;

impl Interpreter<'_> {
    /// `ring r = 0, (x, y), dp;`, `ring r = QQ[x, y];`, or `ring r;` for Singular's default ring.
    pub(super) fn singular_ring(&mut self) -> Result<()> {
        self.lexer.advance()?;
        let Token { text: name, at, .. } = self.lexer.take(Kind::Name, "the name of the ring")?;
        let (characteristic, (variables, blocks, text)) = if self.lexer.eat('=')? {
            (self.coefficients()?, self.variables_and_order()?)
        } else {
            let names = ["x", "y", "z"].map(|name| (Value::Name(name.into()), at));
            (32003, (self.at(at, |this| this.list(names.into()))?, vec![(Block::Grevlex, 1)], "dp".into()))
        };
        self.at(at, |this| {
            let ring = this.declare_ring(&variables, characteristic, |count| fitted(&text, blocks, count))?;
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

    fn variables_and_order(&mut self) -> Result<(Value, Blocks, String)> {
        if self.lexer.sees('[') {
            return Ok((self.with_declaring(true, Self::bracketed)?, vec![(Block::Grevlex, 1)], "dp".into()));
        }
        self.lexer.expect(',')?;
        let variables = self.with_declaring(true, Self::expression)?;
        self.lexer.take(Kind::Sign(','), "a comma and a term order such as dp")?;
        let (start, mut blocks) = (self.lexer.token.at, Vec::new());
        let enclosed = self.lexer.eat('(')?;
        loop {
            blocks.extend(self.singular_block()?);
            if !(enclosed && self.lexer.eat(',')?) {
                break;
            }
        }
        if enclosed {
            self.lexer.expect(')')?;
        }
        Ok((variables, blocks, self.lexer.source.text[start..self.lexer.token.at].into()))
    }

    /// One block with its size, or nothing for the order of a module's components.
    fn singular_block(&mut self) -> Result<Option<(Block, usize)>> {
        let Token { text, at, .. } = self.lexer.take(Kind::Name, "a term order such as dp")?;
        let size = if self.lexer.sees('(') { self.bracketed()? } else { Value::Int(1) };
        self.at(at, |_| match text {
            "c" | "C" => Ok(None),
            "dp" => Ok(Some((Block::Grevlex, size.natural()?))),
            "Dp" => Ok(Some((Block::GradedLex, size.natural()?))),
            "lp" => Ok(Some((Block::Lex, size.natural()?))),
            "rp" => Ok(Some((Block::Other, size.natural()?))),
            _ => refuse(format!(
                "the order `{}` is not read: local orders and weights change the ring; use dp or lp",
                excerpt(text)
            )),
        })
    }
}

/// Singular gives the last block all the variables that the others leave.
fn fitted(text: &str, mut blocks: Blocks, variables: usize) -> Result<FileOrder> {
    let last = blocks.pop();
    let taken = blocks.iter().fold(0usize, |sum, block| sum.saturating_add(block.1));
    match last {
        Some((block, _)) if taken < variables => blocks.push((block, variables - taken)),
        _ => return refuse(format!("the blocks of this order do not fit the {variables} variables")),
    }
    Ok(FileOrder::new(text, &blocks))
}
