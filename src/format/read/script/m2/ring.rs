//! Macaulay2's polynomial rings.

use crate::format::read::fault::{Locate, Result, refuse};
use crate::format::read::lexer::{Kind, Token};
use crate::format::read::order::{Block, FileOrder};
use crate::format::read::script::algebra::domain::Symbol;
use crate::format::read::script::interpreter::Interpreter;
use crate::format::read::script::value::{Form, Value};
use crate::format::read::source::excerpt;

/// One item of a `MonomialOrder`.
enum Part {
    /// Without a size, a block has all the variables that are left.
    Block(Block, Option<usize>),
    /// First the degree in so many variables.
    Eliminate(usize),
}

/// What the options of a ring say.
struct RingOptions<'a> {
    parts: Vec<Part>,
    /// The text of the order.
    order: &'a str,
    /// The number of degrees, which are all 1.
    degrees: Option<usize>,
}

impl<'a> Interpreter<'a> {
    /// The ring over `field` whose brackets open next. Making it uses it.
    #[inline(never)]
    pub(in crate::format::read::script) fn m2_ring(&mut self, field: &Value) -> Result<Value> {
        let at = self.lexer.advance()?.at;
        let &Value::Field { characteristic, galois } = field else {
            return refuse("the coefficients must be QQ or ZZ/p: parameters are not read").at(at);
        };
        self.lexer.enter()?;
        self.brackets += 1;
        let (mut symbols, mut options) =
            (Vec::new(), RingOptions { parts: Vec::new(), order: "GRevLex", degrees: None });
        loop {
            if self.lexer.second()?.text == "=>" {
                self.ring_option(&mut options)?;
            } else {
                self.ring_variables(&mut symbols)?;
            }
            if !self.lexer.eat(',')? {
                break;
            }
        }
        self.brackets -= 1;
        self.lexer.leave();
        self.lexer.take(Kind::Sign(']'), "a comma or `]`")?;
        match self.operator(&['/', '['])? {
            Some(('/', at)) => {
                return refuse("quotient rings are not read: add the relations to the ideal").at(at);
            }
            Some((_, at)) => return refuse("a ring over a ring is not read: it has parameters").at(at),
            None => {}
        }
        let ring = Value::Ring(
            self.declare_ring(symbols, (characteristic, galois), |count| fitted(&options, count)).at(at)?,
        );
        self.use_value(&ring).at(at)?;
        Ok(ring)
    }

    /// A variable, or a list or a range of them.
    fn ring_variables(&mut self, symbols: &mut Vec<Symbol>) -> Result<()> {
        let at = self.lexer.token.at;
        let value = self.with_declaring(true, Self::expression)?;
        for (item, _) in value.spliced(at, 1, &mut self.expander.budget)? {
            let Some(symbol) = item.base_name() else {
                return item.mismatch("the name of a variable").at(at);
            };
            if symbol.indices.len() > 1 {
                self.note(at, "a variable such as x_(1,2) is called x_1_2");
            }
            self.hold(&symbol.clone().into()).at(at)?;
            symbols.push(symbol.clone());
        }
        Ok(())
    }

    /// An option that leaves the ring and its grading as they are.
    fn ring_option(&mut self, options: &mut RingOptions<'a>) -> Result<()> {
        let Token { text, at, .. } = self.lexer.advance()?;
        self.lexer.advance()?;
        let start = self.lexer.token.at;
        match text {
            "MonomialSize" => self.expression()?.natural().map(drop).at(at)?,
            "Degrees" => options.degrees = Some(self.unit_weights(text).at(at)?),
            "MonomialOrder" => {
                let listed = self.lexer.eat('{')?;
                options.parts = self.order_parts()?;
                while listed && self.lexer.eat(',')? {
                    options.parts.extend(self.order_parts()?);
                }
                if listed {
                    self.lexer.expect('}')?;
                }
                options.order = &self.lexer.source.text[start..self.lexer.token.at];
            }
            _ => return unread_option(text).at(at),
        }
        Ok(())
    }

    /// The length of the list that comes next, all of whose items must be 1 or {1}.
    fn unit_weights(&mut self, option: &str) -> Result<usize> {
        let list = self.expression()?;
        let items = list.spliced(0, 1, &mut self.expander.budget)?;
        for (item, _) in &items {
            if list.as_list(Form::Braces).is_none()
                || item.naturals(&mut self.expander.budget).ok() != Some(vec![1])
            {
                return refuse(format!(
                    "`{option}` is read only with weights that are all 1: others change the grading"
                ));
            }
        }
        Ok(items.len())
    }

    fn order_parts(&mut self) -> Result<Vec<Part>> {
        let Token { kind, text, at, .. } = self.lexer.token;
        let is_word = kind == Kind::Name && self.scope.state(text).is_none();
        if is_word {
            self.lexer.advance()?;
        }
        let block = match text {
            "Eliminate" => return Ok(vec![Part::Eliminate(self.m2_application()?.natural().at(at)?)]),
            _ if text == "ProductOrder" || !is_word => {
                let sizes = self.expression()?.naturals(&mut self.expander.budget).at(at)?;
                return Ok(sizes.into_iter().map(|size| Part::Block(Block::Grevlex, Some(size))).collect());
            }
            "GRevLex" => Block::Grevlex,
            "Lex" => Block::Lex,
            "GLex" => Block::GradedLex,
            _ => return unread_option(text).at(at),
        };
        let size = match self.word("=>")? {
            Some(_) if self.lexer.sees('{') && block == Block::Grevlex => {
                Some(self.unit_weights(text).at(at)?)
            }
            Some(_) => Some(self.expression()?.natural().at(at)?),
            None => None,
        };
        Ok(vec![Part::Block(block, size)])
    }
}

/// Macaulay2 orders by grevlex the variables that the parts leave.
fn fitted(options: &RingOptions, variables: usize) -> Result<FileOrder> {
    let misfit = || refuse(format!("the options of this ring do not fit its {variables} variables"));
    let (mut blocks, mut left) = (Vec::new(), variables);
    for part in &options.parts {
        let (block, size) = match *part {
            Part::Block(block, size) => (block, size.unwrap_or(left)),
            Part::Eliminate(count @ 0..=1) if options.parts.len() == 1 => (Block::Grevlex, count),
            // Its weights take no variables, and leave an order that is none of ours.
            Part::Eliminate(_) => return Ok(FileOrder::new(options.order, &[(Block::Other, variables)])),
        };
        let Some(rest) = left.checked_sub(size) else { return misfit() };
        blocks.push((block, size));
        left = rest;
    }
    blocks.push((Block::Grevlex, left));
    if options.degrees.is_some_and(|count| count != variables) {
        misfit()
    } else {
        Ok(FileOrder::new(options.order, &blocks))
    }
}

fn unread_option<T>(name: &str) -> Result<T> {
    refuse(format!("`{}` is not read: it could change the ring or its grading", excerpt(name)))
}
