//! Singular's statements.

mod ring;
mod terms;

use std::rc::Rc;

use super::super::lexer::{Kind, Token};
use super::value::{Entry, Value};
use super::{Interpreter, refuse};
use crate::Result;

const TYPES: [&str; 7] = ["int", "bigint", "number", "poly", "ideal", "matrix", "def"];
const DISPLAY_SETTINGS: [&str; 6] = ["short", "printlevel", "echo", "timer", "rtimer", "pagewidth"];

impl Interpreter<'_> {
    pub(super) fn singular_statement(&mut self) -> Result<()> {
        let (first, second) = (self.lexer.token, self.lexer.second()?);
        match first.text {
            "LIB" => {
                self.lexer.advance()?;
                self.lexer.take(Kind::Text, "the name of a library in quotes").map(drop)
            }
            "option" => {
                self.lexer.advance()?;
                self.lexer.expect('(')?;
                while self.lexer.token.kind == Kind::Name || self.lexer.sees(',') {
                    self.lexer.advance()?;
                }
                self.lexer.expect(')')
            }
            "ring" => self.singular_ring(),
            "qring" => self.at(first.at, |_| refuse("a `qring` is not read: add its relations to the ideal")),
            "setring" => {
                self.lexer.advance()?;
                let ring = self.expression()?;
                self.at(second.at, |this| this.use_ring(&ring))
            }
            name if TYPES.contains(&name) && second.kind == Kind::Name => self.declaration(),
            name if DISPLAY_SETTINGS.contains(&name) && second.kind == Kind::Sign('=') => {
                self.lexer.advance()?;
                self.lexer.advance()?;
                self.skim()
            }
            name if self.scope.bound(name).is_some() && self.assigns()? => self.assignment(),
            _ => self.skim(),
        }
    }

    /// Whether an `=` stands in the statement.
    fn assigns(&self) -> Result<bool> {
        let mut ahead = self.lexer.clone();
        while !matches!(ahead.token.kind, Kind::End | Kind::Sign(';' | '=')) {
            ahead.advance()?;
        }
        Ok(ahead.sees('='))
    }

    /// `type name;` or `type name = values;`
    fn declaration(&mut self) -> Result<()> {
        let Token { text: kind, at, .. } = self.lexer.advance()?;
        let Value::Name(name) = self.with_declaring(true, Self::singular_name)? else {
            return self.at(at, |_| refuse("declare one name at a time"));
        };
        let mut shape = (1, 1);
        if kind == "matrix" && self.lexer.sees('[') {
            let (rows, columns) = (self.bracketed()?, self.bracketed()?);
            shape = self.at(at, |_| Ok((rows.natural()?, columns.natural()?)))?;
        }
        let value = if self.lexer.eat('=')? { self.right_side()? } else { Value::Int(0) };
        self.at(at, |this| {
            let value = this.convert(kind, shape, value, at)?;
            this.bind(&name, value)
        })
    }

    /// `name = values;`, `ideal[i] = value;` or `matrix[i, j] = value;`
    fn assignment(&mut self) -> Result<()> {
        let Token { text: name, at, .. } = self.lexer.advance()?;
        let index = if self.lexer.sees('[') { Some(self.bracketed()?) } else { None };
        self.lexer.expect('=')?;
        let value = self.right_side()?;
        self.at(at, |this| {
            let value = match (this.scope.take(name)?, index) {
                (Value::Int(_), None) => this.convert("int", (1, 1), value, at)?,
                (Value::Poly(_), None) => this.convert("poly", (1, 1), value, at)?,
                (Value::Ideal(_), None) => this.convert("ideal", (1, 1), value, at)?,
                (Value::Matrix(old), None) => this.convert("matrix", old.shape(), value, at)?,
                (old, Some(index)) => {
                    this.hold(&value)?;
                    let entry = Entry { poly: this.polynomial(value)?, at };
                    this.with_entry(old, &index, entry)?
                }
                (old, None) => return refuse(format!("an assignment to {} is not understood", old.kind())),
            };
            this.bind(name, value)
        })
    }

    fn right_side(&mut self) -> Result<Value> {
        let at = self.lexer.token.at;
        let mut items = self.items()?;
        if items.len() == 1 { Ok(items.swap_remove(0).0) } else { self.at(at, |this| this.list(items)) }
    }

    /// The value that an object of the type `kind` takes when `value` is assigned to it.
    fn convert(&mut self, kind: &str, shape: (usize, usize), value: Value, at: usize) -> Result<Value> {
        match (kind, &value) {
            ("def", Value::List(_)) => value.mismatch("one value"),
            // A matrix brings its own size, whatever size was declared.
            ("def", _) | ("int", Value::Int(_)) | ("matrix", Value::Matrix(_)) => Ok(value),
            ("int", _) => value.mismatch("an integer"),
            ("ideal", _) => Ok(Value::Ideal(Rc::new(self.generated(value, at)?))),
            ("matrix", _) => {
                let ideal = self.generated(value, at)?;
                self.filled(shape, ideal.listed_entries()?, at)
            }
            _ => self.polynomial(value).map(Value::Poly),
        }
    }

    fn with_entry(&mut self, container: Value, index: &Value, entry: Entry) -> Result<Value> {
        match container {
            Value::Matrix(mut matrix) => {
                let position = matrix.position(index, 1)?;
                if Rc::strong_count(&matrix) > 1 {
                    self.expander.budget.memory(size_of_val(&matrix.entries[..]))?;
                }
                Rc::make_mut(&mut matrix).entries[position] = entry;
                Ok(Value::Matrix(matrix))
            }
            Value::Ideal(mut ideal) => {
                let (count, bytes) = (index.natural()?, size_of_val(ideal.listed_entries()?));
                if count == 0 {
                    return refuse("this index is out of range");
                }
                if Rc::strong_count(&ideal) > 1 {
                    self.expander.budget.memory(bytes)?;
                }
                let entries = &mut Rc::make_mut(&mut ideal).entries;
                self.pad(entries, count, entry.at)?;
                entries[count - 1] = entry;
                Ok(Value::Ideal(ideal))
            }
            other => other.mismatch("an ideal or a matrix"),
        }
    }
}
