//! Singular's `ring` statement.

use super::words::COMMON;
use crate::format::read::fault::{Blame, Fault, Locate, Result, refuse};
use crate::format::read::lexer::{Kind, Token};
use crate::format::read::number::field_of;
use crate::format::read::order::{Block, FileOrder};
use crate::format::read::script::algebra::domain::Symbol;
use crate::format::read::script::binding::{Sort, State};
use crate::format::read::script::effects::{is_among, not_run};
use crate::format::read::script::interpreter::Interpreter;
use crate::format::read::script::scope::Current;
use crate::format::read::script::value::Value;
use crate::format::read::source::excerpt;

type Blocks = Vec<(Block, usize)>;

impl<'a> Interpreter<'a> {
    /// `ring r = 0, (x, y), dp;`, `ring r = QQ[x, y];`, or `ring r;` for Singular's default ring.
    pub(super) fn singular_ring(&mut self) -> Result<()> {
        self.lexer.advance()?;
        let Token { text: name, at, .. } = self.lexer.advance()?;
        self.may_declare(name, "ring")?;
        let (mut blocks, mut text) = (vec![(Block::Grevlex, 1)], "dp");
        let (characteristic, symbols) = if self.lexer.eat('=')? {
            let characteristic = self.coefficients()?;
            let short = self.lexer.sees('[');
            if !short {
                self.lexer.expect(',')?;
            }
            let names = self.with_declaring(true, if short { Self::bracketed } else { Self::expression })?;
            if !short {
                self.lexer.take(Kind::Sign(','), "a comma and a term order such as dp")?;
                (blocks, text) = self.singular_order()?;
            }
            (characteristic, self.singular_symbols(&names, at)?)
        } else {
            (32003, ["x", "y", "z"].map(|name| Symbol::new(name, at)).into())
        };
        self.end_of_statement()?;
        let ring = self
            .declare_ring(symbols, (characteristic, false), |count| fitted(text, blocks, count))
            .at(at)?;
        for (stem, _) in ring.symbols.iter().filter_map(|symbol| symbol.stem.split_once('(')) {
            self.scope.add_stem(stem);
        }
        self.variables.insert(ring.number, ring.ring.variables().iter().cloned().zip(0..).collect());
        self.declare(name, Value::Ring(ring.clone()))?;
        self.scope.current = Current::Ring(ring);
        Ok(())
    }

    /// The name of the ring that the next statement declares, if `fault` shows that it is a new one which Singular
    /// has and conelift lacks. Its objects are then apart from those of the other rings.
    pub(super) fn unread_ring(&self, fault: &Fault) -> Option<&'a str> {
        let name = self.lexer.second().ok().filter(|name| name.kind == Kind::Name)?.text;
        (fault.blame() == Blame::Ring && self.may_declare(name, "ring").is_ok()).then_some(name)
    }

    fn singular_symbols(&mut self, names: &Value, at: usize) -> Result<Vec<Symbol>> {
        let symbol = |(item, at): (Value, usize)| match item {
            Value::Symbol(symbol) if is_among(&symbol.stem, COMMON) => {
                refuse(format!("`{}` is a word of Singular, and no name for a variable", symbol.stem)).at(at)
            }
            Value::Symbol(symbol) => Ok(Symbol::clone(&symbol)),
            other => other.mismatch("the name of a variable").at(at),
        };
        names.spliced(at, usize::MAX, &mut self.expander.budget)?.into_iter().map(symbol).collect()
    }

    fn coefficients(&mut self) -> Result<u64> {
        let enclosed = self.lexer.eat('(')?;
        if self.lexer.token.text == "ZZ" && self.lexer.second()?.kind == Kind::Sign('/') {
            self.lexer.advance()?;
            self.lexer.advance()?;
        }
        let Token { kind, text, at, .. } = self.lexer.advance()?;
        let has_more = enclosed && self.lexer.sees(',');
        let characteristic = match (kind, self.scope.state(text)) {
            (_, Some(State::Unknown(unknown))) if unknown.sort == Sort::Type("int") => {
                return Err(unknown.fault);
            }
            (Kind::Number, _) | (_, Some(State::Known(Value::Int(_)))) if has_more => {
                return Err(lacking("parameters and field extensions are not read".into(), at));
            }
            (Kind::Number, _) | (_, Some(State::Known(Value::Int(_)))) if self.characteristic.is_some() => 0,
            (Kind::Number, _) => field_of(text).at(at)?,
            (_, Some(State::Known(Value::Int(p)))) => field_of(&p.to_string()).at(at)?,
            _ if text == "QQ" => 0,
            _ if matches!(text, "real" | "complex" | "integer" | "ZZ") => {
                return Err(lacking(
                    format!("`{text}` is not read: the coefficients must be Q or a prime field"),
                    at,
                ));
            }
            _ => return Err(not_run(text, at)),
        };
        if enclosed {
            self.lexer.expect(')')?;
        }
        Ok(characteristic)
    }

    /// The blocks of an order, and its text.
    fn singular_order(&mut self) -> Result<(Blocks, &'a str)> {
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
        Ok((blocks, &self.lexer.source.text[start..self.lexer.token.at]))
    }

    /// One block with its size, or nothing for the order of a module's components.
    fn singular_block(&mut self) -> Result<Option<(Block, usize)>> {
        let Token { text, at, .. } = self.lexer.take(Kind::Name, "a term order such as dp")?;
        let unread = |why| Err(lacking(format!("the order `{}` is not read: {why}", excerpt(text)), at));
        let block = match text {
            "c" | "C" => return Ok(None),
            "dp" | "wp" => Block::Grevlex,
            "Dp" | "Wp" => Block::GradedLex,
            "lp" => Block::Lex,
            "rp" => Block::Other,
            "ds" | "Ds" | "ls" | "rs" | "ws" | "Ws" => {
                return unread("a local order changes the ring; use dp or lp");
            }
            "a" | "M" => return unread("its weights may change the ring or its grading; use dp or lp"),
            _ => return refuse(format!("`{}` is no term order that is read", excerpt(text))).at(at),
        };
        let argument = if self.lexer.sees('(') { self.bracketed()? } else { Value::Int(1) };
        if !matches!(text, "wp" | "Wp") {
            return Ok(Some((block, argument.natural().at(at)?)));
        }
        let weights = argument.naturals(&mut self.expander.budget).at(at)?;
        if weights.iter().any(|&weight| weight != 1) {
            return unread("weights other than 1 change the grading");
        }
        Ok(Some((block, weights.len())))
    }
}

/// The fault of a ring that Singular has and conelift lacks.
fn lacking(cause: String, at: usize) -> Fault {
    Fault::new(cause).at(at).blaming(Blame::Ring)
}

/// Singular gives the last block all the variables that the others leave, but takes none away from it.
fn fitted(text: &str, mut blocks: Blocks, variables: usize) -> Result<FileOrder> {
    let last = blocks.pop();
    let taken = blocks.iter().fold(0usize, |sum, block| sum.saturating_add(block.1));
    match last {
        Some((block, size)) if taken.saturating_add(size.max(1)) <= variables => {
            blocks.push((block, variables - taken))
        }
        _ => return refuse(format!("the blocks of this order do not fit the {variables} variables")),
    }
    Ok(FileOrder::new(text, &blocks))
}
