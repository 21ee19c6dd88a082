//! The rings of a script and the names that it has defined.

use std::collections::HashMap;
use std::rc::Rc;

use super::super::expand::Fraction;
use super::super::expression::unknown_variable;
use super::super::order::FileOrder;
use super::super::source::excerpt;
use super::value::{Ideal, Value};
use super::{Interpreter, refuse};
use crate::poly::Monomial;
use crate::{Result, Ring};

struct Binding {
    value: Value,
    /// The ring that the value lives in, if it needs one.
    ring: Option<usize>,
    /// The number of assignments before this one.
    turn: usize,
}

struct Declared {
    ring: Ring,
    order: FileOrder,
    variables: HashMap<String, Rc<Fraction>>,
}

#[derive(Default)]
pub(super) struct Scope {
    rings: Vec<Declared>,
    current: Option<usize>,
    bindings: HashMap<String, Binding>,
    turns: usize,
}

impl Scope {
    pub(super) fn ring(&self) -> Result<&Ring> {
        self.current.map_or_else(|| refuse("no ring is declared yet"), |ring| Ok(&self.rings[ring].ring))
    }

    /// The current ring, which `value` must be.
    pub(super) fn this_ring(&self, value: &Value) -> Result<Ring> {
        match value {
            Value::Ring(ring) if self.current == Some(*ring) => self.ring().cloned(),
            Value::Ring(_) => refuse("this is not the current ring"),
            other => other.mismatch("a ring"),
        }
    }

    pub(super) fn variable(&self, name: &str) -> Option<&Rc<Fraction>> {
        self.rings[self.current?].variables.get(name)
    }

    /// The variable with this index, from 0.
    pub(super) fn nth_variable(&self, index: usize) -> Result<Value> {
        let count = self.ring()?.len();
        if index >= count {
            return refuse(format!("this goes outside the {count} variables of the ring"));
        }
        Ok(Value::Poly(Rc::new(Fraction::monomial(Monomial::variable(index)))))
    }

    pub(super) fn bound(&self, name: &str) -> Option<&Value> {
        self.bindings.get(name).map(|binding| &binding.value)
    }

    /// The value of a name: what was assigned to it, or else the variable of the current ring.
    pub(super) fn get(&self, name: &str) -> Result<Value> {
        match (self.bindings.get(name), self.variable(name)) {
            (Some(binding), _) if binding.ring.is_none() || binding.ring == self.current => {
                Ok(binding.value.clone())
            }
            (_, Some(variable)) => Ok(Value::Poly(variable.clone())),
            (Some(_), None) => refuse(format!("`{}` was last defined in another ring", excerpt(name))),
            (None, None) => match self.ring() {
                Ok(ring) => Err(unknown_variable(name, ring)),
                Err(_) => refuse(format!("`{}` is unknown, and no ring is declared yet", excerpt(name))),
            },
        }
    }

    /// Takes the value away from its name, so that it can be changed without a copy.
    pub(super) fn take(&mut self, name: &str) -> Result<Value> {
        let value = self.get(name)?;
        self.bindings.remove(name);
        Ok(value)
    }

    pub(super) fn into_ideal(
        mut self,
        wanted: Option<&str>,
        notes: &mut Vec<String>,
    ) -> Result<(Ring, FileOrder, Rc<Ideal>)> {
        let mut ideals: Vec<_> = self
            .bindings
            .drain()
            .filter_map(|(name, binding)| match binding.value {
                Value::Ideal(ideal) => Some((binding.turn, name, binding.ring?, ideal)),
                _ => None,
            })
            .collect();
        ideals.sort_by_key(|ideal| ideal.0);
        let Some(last) = ideals.last() else { return refuse("the file defines no ideal") };
        let chosen = wanted.unwrap_or(&last.1);
        let Some((_, name, ring, ideal)) = ideals.iter().find(|ideal| ideal.1 == chosen) else {
            let names = ideals.iter().map(|ideal| ideal.1.as_str()).collect::<Vec<_>>().join(", ");
            return refuse(format!(
                "there is no ideal {}; the file has {}",
                excerpt(chosen),
                excerpt(&names)
            ));
        };
        if wanted.is_none() && ideals.len() > 1 {
            notes.push(format!("took the last of {} ideals, {}", ideals.len(), excerpt(name)));
        }
        Ok((self.rings[*ring].ring.clone(), self.rings[*ring].order.clone(), ideal.clone()))
    }
}

impl Interpreter<'_> {
    pub(super) fn bind(&mut self, name: &str, value: Value) -> Result<()> {
        self.hold(&value)?;
        let free = matches!(value, Value::Int(_) | Value::Field(_) | Value::Ring(_));
        let ring = self.scope.current.filter(|_| !free);
        self.scope.turns += 1;
        self.scope.bindings.insert(name.into(), Binding { value, ring, turn: self.scope.turns });
        Ok(())
    }

    /// Makes the ring in the variables that `names` lists, and makes it current.
    pub(super) fn declare_ring(
        &mut self,
        names: &Value,
        characteristic: u64,
        order: impl FnOnce(usize) -> Result<FileOrder>,
    ) -> Result<Value> {
        let mut items = Vec::new();
        self.flatten(names, 0, &mut items)?;
        let mut names = Vec::new();
        for (item, _) in &items {
            let Value::Name(name) = item else { return item.mismatch("the name of a variable") };
            self.expander.budget.memory(256 + 2 * name.len())?;
            names.push(&**name);
        }
        let ring = Ring::new(names, self.characteristic.unwrap_or(characteristic))?;
        let variable = |index| Rc::new(Fraction::monomial(Monomial::variable(index)));
        let variables = ring.variables().iter().cloned().zip((0..).map(variable)).collect();
        self.scope.rings.push(Declared { order: order(ring.len())?, ring, variables });
        let ring = Value::Ring(self.scope.rings.len() - 1);
        self.use_ring(&ring)?;
        Ok(ring)
    }

    pub(super) fn use_ring(&mut self, value: &Value) -> Result<()> {
        let &Value::Ring(number) = value else { return value.mismatch("a ring") };
        let ring = self.scope.rings[number].ring.clone();
        (self.scope.current, self.expander.field) = (Some(number), ring.field());
        // Macaulay2 assigns each variable to its name. In Singular an integer of that name still hides it.
        if self.is_m2() {
            for name in ring.variables() {
                self.expander.budget.work(64 + name.len() as u64)?;
                self.scope.bindings.remove(name.split('_').next().unwrap_or(name));
            }
        }
        Ok(())
    }
}
