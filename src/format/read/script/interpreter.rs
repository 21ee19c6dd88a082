//! The state of a script that is being read.

use std::collections::HashMap;
use std::rc::Rc;

use super::algebra::domain::{Declared, Symbol};
use super::binding::State;
use super::effects::Statement;
use super::passing::Passing;
use super::scope::Scope;
use super::value::Value;
use crate::Ring;
use crate::format::read::expand::Expander;
use crate::format::read::fault::{Fault, Locate, Result};
use crate::format::read::lexer::{Kind, Lexer};
use crate::format::read::order::FileOrder;
use crate::format::read::syntax::Syntax;
use crate::poly::Field;

pub(super) struct Interpreter<'a> {
    pub(super) lexer: Lexer<'a>,
    pub(super) expander: Expander,
    pub(super) scope: Scope,
    pub(super) passing: Passing<'a>,
    /// The characteristic that replaces that of every ring.
    pub(super) characteristic: Option<u64>,
    /// Intersections before this offset are computed, and later ones are put off.
    pub(super) intersects_before: usize,
    /// The offset of the last statement that assigned an ideal, by its name.
    pub(super) assigned_at: HashMap<String, usize>,
    /// Whether a ring's variables are being listed.
    pub(super) declaring: bool,
    /// The open brackets. Inside them, the end of a line ends no statement of Macaulay2.
    pub(super) brackets: usize,
    /// The name that Singular's statement assigns, and the value that its declaration starts with.
    pub(super) target: Option<(String, Option<State>)>,
    /// The index of each variable, by the number of Singular's ring.
    pub(super) variables: HashMap<usize, HashMap<String, usize>>,
    /// Whether an option of Singular's may cut a standard basis short.
    pub(super) truncates: bool,
    /// Each thing to tell the user, with the offset where it first came up.
    pub(super) notes: Vec<(usize, &'static str)>,
    /// The offset of each statement that was passed over, and the fault of the first.
    pub(super) passed: Vec<usize>,
    pub(super) first_fault: Option<Fault>,
}

impl<'a> Interpreter<'a> {
    pub(super) fn new(lexer: Lexer<'a>, characteristic: Option<u64>, intersects_before: usize) -> Self {
        let length = lexer.source.text.len();
        Self {
            expander: Expander::new(Field::Rational, length),
            scope: Scope::default(),
            passing: Passing::new(lexer.syntax, length),
            lexer,
            characteristic,
            intersects_before,
            assigned_at: HashMap::new(),
            declaring: false,
            brackets: 0,
            target: None,
            variables: HashMap::new(),
            truncates: false,
            notes: Vec::new(),
            passed: Vec::new(),
            first_fault: None,
        }
    }

    pub(super) fn is_m2(&self) -> bool {
        self.lexer.syntax == Syntax::M2
    }

    /// Whether the next token can belong to an expression that is complete without it.
    pub(super) fn continues(&self) -> bool {
        !(self.is_m2() && self.lexer.token.starts_line && self.brackets == 0)
    }

    /// Fails unless the statement ends here. Nothing is assigned before this is known.
    pub(super) fn end_of_statement(&self) -> Result<()> {
        if self.lexer.sees(';') || self.lexer.token.kind == Kind::End || !self.continues() {
            return Ok(());
        }
        let end = if self.is_m2() { "the end of the statement" } else { "`;`" };
        Err(self.lexer.expected(&format!("a known operator or {end}")))
    }

    /// Carries out the next statement by `understand`. If that fails, goes back to its start and gives the fault.
    pub(super) fn attempt(&mut self, understand: fn(&mut Self) -> Result<()>) -> Option<Fault> {
        let (start, notes) = (self.lexer.clone(), self.notes.len());
        self.target = None;
        let fault = understand(self).at(start.token.at).err()?;
        (self.lexer, self.brackets, self.declaring) = (start, 0, false);
        self.notes.truncate(notes);
        Some(fault)
    }

    /// Passes over the statement at `start`. One that only sets the system up is `quiet`, and gets no note.
    pub(super) fn pass_over(
        &mut self,
        statement: Statement<'a>,
        start: usize,
        fault: Fault,
        quiet: bool,
    ) -> Result<()> {
        if !quiet {
            self.passed.push(start);
            self.first_fault.get_or_insert_with(|| fault.clone());
        }
        let target = self.target.take().map(|target| target.0);
        self.passing.pass(&mut self.scope, statement, (start, fault), target.as_deref()).at(start)
    }

    pub(super) fn note(&mut self, at: usize, note: &'static str) {
        if self.notes.iter().all(|known| known.1 != note) {
            self.notes.push((at, note));
        }
    }

    /// Pays for keeping `value`.
    pub(super) fn hold(&mut self, value: &Value) -> Result<()> {
        match value {
            Value::Scalar(scalar) if Rc::strong_count(&scalar.poly) == 1 => {
                self.expander.hold(&scalar.poly)?
            }
            Value::Symbol(symbol) => {
                self.expander.budget.memory(128 + symbol.stem.len() + 8 * symbol.indices.len())?
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn bind(&mut self, name: &str, home: usize, value: Value) -> Result<()> {
        self.hold(&value)?;
        if matches!(value, Value::Ideal(_)) {
            self.assigned_at.insert(name.into(), self.lexer.token.at + 1);
        }
        self.scope.bind(name, home, value);
        Ok(())
    }

    /// Makes the ring in these variables. `order` is given their number.
    pub(super) fn declare_ring(
        &mut self,
        symbols: Vec<Symbol>,
        (characteristic, galois): (u64, bool),
        order: impl FnOnce(usize) -> Result<FileOrder>,
    ) -> Result<Rc<Declared>> {
        let size = |symbol: &Symbol| 256 + 3 * symbol.stem.len() + 48 * symbol.indices.len();
        self.expander.budget.memory(symbols.iter().map(size).sum())?;
        let ring =
            Ring::new(symbols.iter().map(Symbol::name), self.characteristic.unwrap_or(characteristic))?;
        Ok(Rc::new(Declared {
            order: order(ring.len())?,
            number: self.scope.count_ring(),
            ring,
            symbols,
            galois,
        }))
    }
}
