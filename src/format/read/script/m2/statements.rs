//! Macaulay2's assignments.

use super::scan;
use crate::format::read::fault::{Blame, Fault, Result, refuse};
use crate::format::read::lexer::{Kind, Token};
use crate::format::read::script::algebra::domain::Symbol;
use crate::format::read::script::binding::{Sort, State, Unknown};
use crate::format::read::script::choice::UNNAMED;
use crate::format::read::script::effects::{How, Statement, is_among, not_run};
use crate::format::read::script::interpreter::Interpreter;
use crate::format::read::script::passing::Passing;
use crate::format::read::script::scope::{GLOBAL, Scope};
use crate::format::read::script::value::Value;
use crate::format::read::source::excerpt;

/// Statements that begin with these words write out an ideal without a name.
const IDEALS: &str = "ideal minors pfaffians";
/// Statements that begin with these words only set the system up.
const SETTINGS: &str = "needsPackage loadPackage";

impl Interpreter<'_> {
    pub(in crate::format::read::script) fn run_m2(&mut self) -> Result<()> {
        while !matches!(self.lexer.token.text, "" | "quit" | "exit" | "end") {
            if self.lexer.eat(';')? {
                continue;
            }
            let Some(fault) = self.attempt(Self::m2_statement) else { continue };
            let (first, scope) = (self.lexer.token, &self.scope);
            let is_ideal = |name: &str| scope.state(name).is_some_and(|state| state.sort() == Sort::IDEAL);
            let mut statement = scan::statement(&mut self.lexer, &is_ideal)?;
            // An ideal without a name counts if there is no other, so that the refusal can give its cause.
            if let Statement::Action(effects) = &mut statement
                && is_among(first.text, IDEALS)
                && (self.assigned_at.is_empty()
                    || (fault.blame() == Blame::Text && self.assigned_at.contains_key(UNNAMED)))
            {
                effects.write(UNNAMED, How::Bind { local: false, ideal: true });
            }
            self.pass_over(statement, first.at, fault, is_among(first.text, SETTINGS))?;
        }
        Ok(())
    }

    fn m2_statement(&mut self) -> Result<()> {
        self.skip_timing()?;
        let (first, second) = (self.lexer.token, self.lexer.second()?);
        let is_field = |name| {
            matches!(name, "QQ" | "ZZ" | "GF") || matches!(self.scope.known(name), Some(Value::Field { .. }))
        };
        match (first.text, second.text) {
            (_, "=" | ":=" | "_") if first.kind == Kind::Name && !second.starts_line => self.m2_assignment(),
            ("restart", _) => {
                self.lexer.advance()?;
                self.end_of_statement()?;
                if !self.assigned_at.is_empty() {
                    self.note(first.at, "`restart` forgets the ideals before it");
                }
                (self.scope, self.passing) =
                    (Scope::default(), Passing::new(self.lexer.syntax, self.lexer.source.text.len()));
                Ok(())
            }
            ("use", _) => {
                self.lexer.advance()?;
                let ring = if self.continues() {
                    self.m2_application()?
                } else {
                    return Err(not_run("use", first.at));
                };
                self.end_of_statement()?;
                if matches!(ring, Value::Ring(_)) { self.use_value(&ring) } else { ring.mismatch("a ring") }
            }
            (word, next) if is_among(word, IDEALS) || is_field(word) || (word == "(" && is_field(next)) => {
                let value = self.expression()?;
                self.end_of_statement()?;
                if matches!(value, Value::Ideal(_)) { self.bind(UNNAMED, GLOBAL, value) } else { Ok(()) }
            }
            (word, _) => Err(not_run(word, first.at)),
        }
    }

    fn skip_timing(&mut self) -> Result<()> {
        while matches!(self.lexer.token.text, "time" | "elapsedTime") {
            self.lexer.advance()?;
        }
        Ok(())
    }

    /// `name = value`, `name := value` or `name_index = value`.
    fn m2_assignment(&mut self) -> Result<()> {
        let Token { text: name, at, .. } = self.lexer.advance()?;
        let mut symbol = Symbol::new(name, at);
        if self.word("_")?.is_some() {
            let index = self.m2_atom(false)?;
            let is_free = self.scope.state(name).is_none_or(|state| {
                matches!(state, State::Known(Value::Table(_) | Value::Symbol(_))) && state.stands_for(name)
            });
            if !is_free || self.lexer.token.text != "=" || self.passing.locals.contains(name) {
                return Err(not_run(name, at));
            }
            symbol = self.subscripted(&symbol, &index)?;
        }
        if !self.continues() || self.is_m2_function(name) || matches!(name, "QQ" | "ZZ") {
            return Err(Fault::new(format!("`{}` cannot be assigned here", excerpt(name))));
        }
        let local = self.lexer.advance()?.text == ":=";
        if local {
            // The new name hides the old one before the right side is looked at.
            self.passing.locals.insert(name);
            let candidate = self.scope.binding(name, GLOBAL).is_some_and(|old| old.candidate);
            let fault =
                Fault::new(format!("`:=` makes a new `{}`, which has no value yet", excerpt(name))).at(at);
            self.scope.put(
                name,
                GLOBAL,
                State::Unknown(Unknown { fault, sort: Sort::NoRing, exists: true }),
                candidate,
            );
        }
        self.skip_timing()?;
        let value = self.expression()?;
        self.end_of_statement()?;
        match &value {
            Value::Table(_) => return refuse("a second name for subscripted variables is not read"),
            Value::Ring(_) | Value::Field { .. } if !local && symbol.indices.is_empty() => {
                if self.passing.locals.contains(name) {
                    return refuse("a ring is not read as the second value of a local name");
                }
                // Giving a ring a global name uses it.
                self.use_value(&value)?;
            }
            _ => {}
        }
        self.assign_symbol(&symbol, value)
    }
}
