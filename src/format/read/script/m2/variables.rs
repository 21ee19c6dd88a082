//! Macaulay2's variables. They are names like any other, to which a ring assigns its generators when it is used.

use std::rc::Rc;

use crate::format::read::fault::{Fault, Result, refuse};
use crate::format::read::script::algebra::domain::Symbol;
use crate::format::read::script::binding::{Sort, State, Unknown};
use crate::format::read::script::interpreter::Interpreter;
use crate::format::read::script::scope::GLOBAL;
use crate::format::read::script::value::{Form, Value};
use crate::format::read::source::excerpt;
use crate::{Error, Ring};

/// The letters in the order of `vars` and of ranges.
pub(super) const LETTERS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

impl Interpreter<'_> {
    /// What the name with this key stands for. A subscripted one lasts only as long as the table of its stem.
    pub(in crate::format::read::script) fn m2_state(&self, key: &str) -> Option<State> {
        let Some((stem, _)) = key.split_once('_') else { return self.scope.state_in(key, GLOBAL) };
        match self.scope.state_in(stem, GLOBAL)? {
            State::Known(Value::Table(_)) => {
                let turn = |name| self.scope.binding(name, GLOBAL).map(|binding| binding.turn);
                self.scope.state_in(key, GLOBAL).filter(|_| turn(key) > turn(stem))
            }
            State::Known(_) => None,
            unknown => Some(unknown),
        }
    }

    /// The value of a symbol, which is the symbol itself if it has none.
    pub(super) fn evaluate(&self, symbol: Symbol) -> Result<Value> {
        let state = if symbol.indices.is_empty() {
            self.m2_state(&symbol.stem)
        } else {
            self.m2_state(&symbol.key())
        };
        match state {
            Some(State::Unknown(Unknown { sort: Sort::Variable, .. })) if self.declaring => Ok(symbol.into()),
            Some(State::Known(Value::Table(_))) => Ok(Value::Table(Rc::new(symbol))),
            Some(state) => state.value(),
            None => Ok(symbol.into()),
        }
    }

    pub(super) fn subscripted(&mut self, stem: &Symbol, index: &Value) -> Result<Symbol> {
        let items = index.spliced(0, 0, &mut self.expander.budget)?;
        let indices = items.iter().map(|item| item.0.natural()).collect::<Result<Vec<_>>>()?;
        let is_single_sequence = indices.len() == 1 && index.as_list(Form::Sequence).is_some();
        if indices.is_empty() || is_single_sequence || !stem.indices.is_empty() {
            return refuse("this subscript is not read: write x_1 or x_(1,2)");
        }
        Ok(Symbol { indices, braces: index.as_list(Form::Braces).is_some(), ..stem.clone() })
    }

    pub(super) fn assign_symbol(&mut self, symbol: &Symbol, value: Value) -> Result<()> {
        if !symbol.indices.is_empty() && !matches!(self.scope.known(&symbol.stem), Some(Value::Table(_))) {
            self.bind(&symbol.stem, GLOBAL, Value::Table(Rc::new(Symbol::new(&symbol.stem, symbol.at))))?;
        }
        self.bind(&symbol.key(), GLOBAL, value)
    }

    /// What `use` does to a ring or a field.
    pub(super) fn use_value(&mut self, value: &Value) -> Result<()> {
        if matches!(value, Value::Field { galois: true, .. })
            || matches!(value, Value::Ring(ring) if ring.galois)
        {
            let fault = Fault::new("`a` is the generator of the field `GF`, which is not read: use ZZ/p");
            self.scope.put(
                "a",
                GLOBAL,
                State::Unknown(Unknown { fault, sort: Sort::Variable, exists: true }),
                false,
            );
        }
        let Value::Ring(ring) = value else { return Ok(()) };
        for (index, symbol) in ring.symbols.iter().enumerate() {
            self.expander
                .budget
                .work(512 + 4 * symbol.stem.len() as u64 + 64 * symbol.indices.len() as u64)?;
            if self.passing.locals.contains(&*symbol.stem) {
                return refuse(format!("the variable `{}` is also a local name", excerpt(&symbol.stem)));
            }
            self.scope.add_stem(&symbol.stem);
            self.assign_symbol(symbol, Value::variable(ring, index)?)?;
        }
        self.scope.note_use(ring);
        Ok(())
    }

    /// `a..d`, `x_0..x_3` or `x_(1,1)..x_(2,3)`. Between symbols it has symbols, and between variables their values.
    pub(in crate::format::read::script) fn variable_range(
        &mut self,
        first: &Value,
        last: &Value,
        at: usize,
    ) -> Result<Value> {
        let (Some(from), Some(to)) = (first.base_name(), last.base_name()) else {
            return Err(self.misapplied("..", first, last));
        };
        let symbols = between(from, to, at)?;
        self.expander.budget.memory(symbols.len() * (128 + from.stem.len() + 8 * from.indices.len()))?;
        let is_unbound = |end: &Value| matches!(end, Value::Symbol(symbol) if matches!(self.m2_state(&symbol.key()), None | Some(State::Known(Value::Symbol(_)))));
        let mut items = Vec::new();
        for symbol in symbols {
            let key = symbol.key();
            let state = self.m2_state(&key);
            // If the values are all of one class they are taken, so they must be what the symbols would give.
            let is_alike = || match &state {
                Some(State::Known(Value::Int(_) | Value::Ideal(_) | Value::Matrix(_) | Value::Ring(_)))
                | None => true,
                Some(state) => state.stands_for(&key),
            };
            let value = match (state.clone(), first.as_variable().zip(last.as_variable())) {
                _ if (is_unbound(first) && is_unbound(last)) || (self.declaring && is_alike()) => {
                    symbol.into()
                }
                (Some(State::Unknown(unknown)), _) => return Err(unknown.fault),
                (Some(State::Known(value)), Some(((ring, _), (other, _))))
                    if Rc::ptr_eq(ring, other)
                        && value
                            .as_variable()
                            .is_some_and(|(own, i)| Rc::ptr_eq(own, ring) && own.symbols[i].key() == key) =>
                {
                    value
                }
                _ => {
                    return refuse(format!(
                        "`{}` in this range stands for no variable of the same ring",
                        excerpt(&key)
                    ));
                }
            };
            items.push((value, at));
        }
        Value::list(items, Form::Sequence, &mut self.expander.budget)
    }
}

/// The symbols from one to the other. The last index changes fastest.
fn between(from: &Symbol, to: &Symbol, at: usize) -> Result<Vec<Symbol>> {
    let letter = |symbol: &Symbol| {
        LETTERS.find(&symbol.stem).filter(|_| symbol.stem.len() == 1 && symbol.indices.is_empty())
    };
    if let Some((a, b)) = letter(from).zip(letter(to)).filter(|(a, b)| a <= b) {
        return Ok((a..=b).map(|i| Symbol::new(&LETTERS[i..=i], at)).collect());
    }
    let bounds = || from.indices.iter().zip(&to.indices);
    let alike = (&from.stem, from.braces, from.indices.len()) == (&to.stem, to.braces, to.indices.len());
    if !alike || bounds().any(|(a, b)| a > b) {
        return refuse("this range is not read: write a..d or x_0..x_3, rising");
    }
    let count = bounds().fold(1usize, |count, (a, b)| count.saturating_mul(b - a + 1));
    if count > Ring::MAX_VARIABLES || from.indices.len().max(from.stem.len()) > Ring::MAX_VARIABLES {
        let limit = Ring::MAX_VARIABLES;
        return Err(Error::Limit(format!("this range has more variables than the limit of {limit}")).into());
    }
    let symbol = |mut number: usize| {
        let mut symbol = Symbol { at, ..from.clone() };
        for (index, top) in symbol.indices.iter_mut().zip(&to.indices).rev() {
            let width = top - *index + 1;
            (*index, number) = (*index + number % width, number / width);
        }
        symbol
    };
    Ok((0..count).map(symbol).collect())
}
