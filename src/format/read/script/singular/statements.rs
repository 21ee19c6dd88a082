//! Singular's declarations and assignments.

use std::rc::Rc;

use super::scan;
use crate::format::read::fault::{Blame, Fault, Locate, Result, refuse};
use crate::format::read::lexer::{Kind, Token};
use crate::format::read::script::algebra::domain::Domain;
use crate::format::read::script::algebra::entries::{Entries, Entry};
use crate::format::read::script::algebra::matrix::Matrix;
use crate::format::read::script::binding::{Sort, State, Unknown};
use crate::format::read::script::effects::{Statement, is_among, not_run};
use crate::format::read::script::interpreter::Interpreter;
use crate::format::read::script::scope::{Current, GLOBAL};
use crate::format::read::script::value::{Form, Rank, Scalar, Value};
use crate::format::read::source::excerpt;

/// The types whose objects are read.
const TYPES: [&str; 7] = ["int", "bigint", "number", "poly", "ideal", "matrix", "def"];
/// Statements that begin with these words only set the system up.
const SETTINGS: &str = "LIB option short printlevel echo timer rtimer pagewidth";

impl Interpreter<'_> {
    pub(in crate::format::read::script) fn run_singular(&mut self) -> Result<()> {
        while !matches!(self.lexer.token.text, "" | "quit" | "exit" | "$") {
            if self.lexer.eat(';')? {
                continue;
            }
            let Some(fault) = self.attempt(Self::singular_statement) else { continue };
            let first = self.lexer.token;
            let new_ring = self.unread_ring(&fault);
            let fault = if fault.blame() == Blame::Ring { fault.blaming(Blame::Text) } else { fault };
            let statement = scan::statement(&mut self.lexer)?;
            if let Statement::Action(effects) | Statement::Function(_, effects) = &statement {
                self.truncates |=
                    effects.words.contains_key("degBound") || effects.words.contains_key("multBound");
            }
            self.pass_over(statement, first.at, fault.clone(), is_among(first.text, SETTINGS))?;
            if let Some(name) = new_ring {
                let number = self.scope.count_ring();
                self.scope.current = Current::Unread(number, fault.clone());
                self.scope.put(
                    name,
                    GLOBAL,
                    State::Unknown(Unknown { fault, sort: Sort::Ring(number), exists: true }),
                    false,
                );
            }
        }
        Ok(())
    }

    fn singular_statement(&mut self) -> Result<()> {
        let (first, second) = (self.lexer.token, self.lexer.second()?);
        match (first.text, second.kind) {
            ("ring", Kind::Name) => self.singular_ring(),
            ("qring", _) => {
                Err(Fault::new("a `qring` is not read: add its relations to the ideal").blaming(Blame::Ring))
            }
            ("setring", _) => self.setring(),
            (_, Kind::Name) => TYPES
                .into_iter()
                .find(|&kind| kind == first.text)
                .map_or_else(|| Err(not_run(first.text, first.at)), |kind| self.declaration(kind)),
            (name, Kind::Sign('=' | '[' | '('))
                if self.scope.state(name).is_some() || self.scope.is_stem(name) =>
            {
                self.assignment()
            }
            (word, _) => Err(not_run(word, first.at)),
        }
    }

    fn setring(&mut self) -> Result<()> {
        self.lexer.advance()?;
        if let Some(State::Unknown(Unknown { fault, sort: Sort::Ring(number), exists: true })) =
            self.scope.state(self.lexer.token.text)
        {
            self.lexer.advance()?;
            self.end_of_statement()?;
            self.scope.current = Current::Unread(number, fault);
            return Ok(());
        }
        let ring = self.expression()?;
        self.end_of_statement()?;
        let Value::Ring(ring) = ring else { return ring.mismatch("a ring") };
        self.scope.current = Current::Ring(ring);
        Ok(())
    }

    /// The name, with any indices, that a statement assigns.
    fn assigned_name(&mut self) -> Result<String> {
        match self.with_declaring(true, Self::singular_name)? {
            Value::Symbol(symbol) if !self.lexer.sees(',') => Ok(symbol.stem.clone()),
            _ => Err(Fault::new("several names in one declaration or assignment are not read")
                .blaming(Blame::Computation)),
        }
    }

    /// Fails unless Singular lets `name` be declared with this type. If it does not, the old object stays.
    pub(super) fn may_declare(&self, name: &str, kind: &'static str) -> Result<()> {
        let Some(state) = self.scope.state(name) else { return Ok(()) };
        match (state.sort(), kind) {
            (Sort::Killed, _) | (Sort::Ring(_), "ring") => Ok(()),
            (sort @ Sort::Type(old), _) if old == kind || (kind == "def" && !sort.is_ring()) => Ok(()),
            (Sort::Any, _) => state.value().map(drop),
            _ => refuse(format!("`{}` is declared already, with another type", excerpt(name))),
        }
    }

    /// Makes a new object, in place of any that had the name.
    pub(super) fn declare(&mut self, name: &str, value: Value) -> Result<()> {
        let Some(here) = self.scope.home() else {
            return if is_free(&value) {
                self.bind(name, GLOBAL, value)
            } else {
                self.scope.ring().map(drop)
            };
        };
        if is_free(&value) && here != GLOBAL {
            self.scope.remove(name, here);
        } else if !is_free(&value) && matches!(self.scope.state_in(name, GLOBAL), Some(State::Known(_))) {
            self.scope.remove(name, GLOBAL);
        }
        self.bind(name, if is_free(&value) { GLOBAL } else { here }, value)
    }

    /// `type name;` or `type name = values;`
    fn declaration(&mut self, kind: &'static str) -> Result<()> {
        let at = self.lexer.advance()?.at;
        let name = self.assigned_name()?;
        self.target = Some((name.clone(), None));
        if !matches!(kind, "int" | "bigint" | "def") {
            self.scope.ring()?;
        }
        self.may_declare(&name, kind)?;
        let mut shape = (1, 1);
        if kind == "matrix" && self.lexer.sees('[') {
            shape.0 = self.bracketed()?.natural()?;
            shape.1 = if self.lexer.sees('[') {
                self.bracketed()?.natural()?
            } else {
                return Err(self.lexer.expected("`[`"));
            };
        }
        // The new object hides the old one before the right side is looked at.
        let start = match kind {
            "def" => {
                let fault = Fault::new(format!("`{}` is declared without a value", excerpt(&name))).at(at);
                State::Unknown(Unknown { fault, sort: Sort::Any, exists: false })
            }
            _ => State::Known(self.convert(kind, shape, Value::Int(0), at)?),
        };
        self.target = Some((name.clone(), Some(start.clone())));
        let value = if self.lexer.eat('=')? { self.right_side(kind, shape, at)? } else { start.value()? };
        self.end_of_statement()?;
        self.declare(&name, value)
    }

    /// `name = values;`, `ideal[i] = value;` or `matrix[i, j] = value;`
    fn assignment(&mut self) -> Result<()> {
        let Token { text, at, .. } = self.lexer.token;
        let name = self.assigned_name()?;
        let index = if self.lexer.sees('[') { Some(self.bracketed()?) } else { None };
        let (Some(state), Some(home), true) =
            (self.scope.state(&name), self.scope.visible(&name), self.lexer.eat('=')?)
        else {
            return Err(not_run(text, at));
        };
        self.target = Some((name.clone(), None));
        if let Some(index) = index {
            let value = self.right_side("poly", (1, 1), at)?;
            self.end_of_statement()?;
            return self.set_entry((&name, home), state.value()?, &index, value, at);
        }
        let (kind, shape) = match (&state, state.sort()) {
            (State::Known(Value::Matrix(old)), _) => ("matrix", old.shape()),
            (_, Sort::Type(kind)) if state.exists() && TYPES.contains(&kind) && kind != "matrix" => {
                (kind, (1, 1))
            }
            _ => return state.value().and_then(|_| Err(not_run(text, at))),
        };
        let value = self.right_side(kind, shape, at)?;
        self.end_of_statement()?;
        self.bind(&name, home, value)
    }

    fn set_entry(
        &mut self,
        (name, home): (&str, usize),
        mut container: Value,
        index: &Value,
        value: Value,
        at: usize,
    ) -> Result<()> {
        let (entries, position) = self.position(&container, index)?;
        if position == usize::MAX {
            return refuse("this index is out of range");
        }
        self.hold(&value)?;
        let entry = Entry { poly: self.polynomial_in(value, &entries.domain.clone())?, at };
        // With the name letting go of them, the entries change in place.
        let sort = State::Known(container.clone()).sort();
        self.scope.put(
            name,
            home,
            State::Unknown(Unknown { fault: not_run(name, at), sort, exists: true }),
            sort == Sort::IDEAL,
        );
        match &mut container {
            Value::Matrix(matrix) => Rc::make_mut(matrix).entries.set(position, entry, &mut self.expander)?,
            Value::Ideal(ideal) => Rc::make_mut(ideal).set(position, entry, &mut self.expander)?,
            other => return other.mismatch("an ideal or a matrix"),
        }
        self.bind(name, home, container)
    }

    fn right_side(&mut self, kind: &str, shape: (usize, usize), at: usize) -> Result<Value> {
        let items = self.items()?;
        let value = self.sequence(items)?;
        self.convert(kind, shape, value, at)
    }

    /// The value that an object of the type `kind` takes when `value` is assigned to it.
    pub(super) fn convert(
        &mut self,
        kind: &str,
        shape: (usize, usize),
        value: Value,
        at: usize,
    ) -> Result<Value> {
        let rank = match (kind, &value) {
            ("def", Value::List(_)) => return value.mismatch("one value"),
            ("def", Value::Scalar(Scalar { rank: Rank::Bucket, .. })) | ("poly", _) => Rank::Polynomial,
            // A matrix brings its own size, whatever size was declared.
            ("def", _) | ("int", Value::Int(_)) | ("matrix", Value::Matrix(_)) => return Ok(value),
            ("int", _) => return value.mismatch("an `int`"),
            ("bigint", _) => Rank::Integer,
            ("number", _) => Rank::Number,
            ("ideal", _) => return self.generators(&value, at).map(Value::from),
            _ if value.as_list(Form::Intvec).is_some() => return value.mismatch("polynomials"),
            _ => {
                return Ok(
                    Matrix::filled(shape, &self.generators(&value, at)?, at, &mut self.expander)?.into()
                );
            }
        };
        if value.rank().is_none_or(|found| found.min(Rank::Polynomial) > rank) {
            return value.mismatch(&format!("a `{}`", if kind == "def" { "poly" } else { kind }));
        }
        let domain = if rank == Rank::Integer { Domain::default() } else { Domain::of(self.scope.ring()?) };
        Ok(Value::Scalar(Scalar { poly: self.polynomial_in(value, &domain)?, domain, rank }))
    }

    /// All the polynomials in `value`. Singular's ideals have at least one.
    pub(super) fn generators(&mut self, value: &Value, at: usize) -> Result<Entries> {
        let domain = Domain::of(self.scope.ring()?);
        let items = value.spliced(at, usize::MAX, &mut self.expander.budget)?;
        self.gathered(items, domain)?.padded(1, at, &mut self.expander).at(at)
    }
}

/// Whether an object with this value belongs to no ring.
fn is_free(value: &Value) -> bool {
    matches!(value, Value::Ring(_)) || value.rank() == Some(Rank::Integer)
}
