//! The notation of the first Macaulay, as in `ideal"ac-b2,ad-bc"`. White space means nothing in it.

use crate::format::read::fault::{Fault, Locate, Result, refuse};
use crate::format::read::number;
use crate::format::read::script::algebra::domain::{Domain, Symbol};
use crate::format::read::script::effects::not_run;
use crate::format::read::script::interpreter::Interpreter;
use crate::format::read::script::value::{Form, Item, Value};

/// What is left of a string.
struct Cursor<'a> {
    rest: &'a str,
    /// The offset of its end.
    end: usize,
}

impl Cursor<'_> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start_matches([' ', '\t', '\n']);
        self.rest.chars().next()
    }

    fn at(&mut self) -> usize {
        self.peek();
        self.end - self.rest.len()
    }

    fn take_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let next = self.peek().filter(|&next| wanted(next))?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn eat(&mut self, sign: char) -> bool {
        self.take_if(|next| next == sign).is_some()
    }

    fn expected(&mut self, what: &str) -> Fault {
        Fault::new(format!("expected {what} in this string")).at(self.at())
    }

    fn digits(&mut self) -> Option<String> {
        Some(String::from_iter(std::iter::from_fn(|| self.take_if(|next| next.is_ascii_digit()))))
            .filter(|digits| !digits.is_empty())
    }

    fn small_number(&mut self) -> Result<Option<Value>> {
        let parse = |digits: String| {
            digits.parse().map(Value::Int).or_else(|_| refuse("this number is too large here"))
        };
        self.digits().map(parse).transpose()
    }
}

impl Interpreter<'_> {
    /// The value of `function` for the string that comes next.
    #[inline(never)]
    pub(super) fn classic(&mut self, function: &str) -> Result<Value> {
        let token = self.lexer.advance()?;
        let quote = if token.text.starts_with('"') { 1 } else { 3 };
        let end = token.text.len() - quote;
        let cursor = &mut Cursor { rest: &token.text[quote..end], end: token.at + end };
        let value = match function {
            "poly" => self.classic_sum(cursor)?,
            "ideal" => {
                let items = self.classic_row(cursor)?;
                self.gathered(items, Domain::default())?.into()
            }
            "matrix" => {
                let mut rows = Vec::new();
                while rows.is_empty() || cursor.eat(';') {
                    let at = cursor.at();
                    rows.push((
                        Value::list(self.classic_row(cursor)?, Form::Braces, &mut self.expander.budget)?,
                        at,
                    ));
                }
                let rows = Value::list(rows, Form::Braces, &mut self.expander.budget)?;
                self.matrix_of_rows(&rows, token.at)?.into()
            }
            _ => return Err(not_run(function, token.at)),
        };
        if cursor.peek().is_some() {
            Err(cursor.expected("a sign, a letter or a separator"))
        } else {
            Ok(value)
        }
    }

    fn classic_row(&mut self, cursor: &mut Cursor) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        while items.is_empty() || cursor.eat(',') {
            let at = cursor.at();
            let value = self.classic_sum(cursor)?;
            self.hold(&value)?;
            items.push((value, at));
        }
        Ok(items)
    }

    fn classic_sum(&mut self, cursor: &mut Cursor) -> Result<Value> {
        let (mut value, mut waiting) = (Value::Int(0), None);
        loop {
            let at = cursor.at();
            let sign = cursor.take_if(|next| matches!(next, '+' | '-')).unwrap_or('+');
            let term = self.classic_term(cursor).at(at)?;
            value = self.add(value, &mut waiting, (sign, at), term).at(at)?;
            if !matches!(cursor.peek(), Some('+' | '-')) {
                return self.settle(value, waiting);
            }
        }
    }

    /// A coefficient, then letters and brackets, each with its exponent.
    fn classic_term(&mut self, cursor: &mut Cursor) -> Result<Value> {
        let at = cursor.at();
        let mut value = self.classic_coefficient(cursor)?;
        while let Some(first) = cursor.take_if(|next| next == '(' || next.is_ascii_alphabetic()) {
            let mut factor = if first == '(' {
                self.lexer.enter()?;
                let inner = self.classic_sum(cursor)?;
                self.lexer.leave();
                if cursor.eat(')') { inner } else { return Err(cursor.expected("`)`")) }
            } else {
                self.classic_variable(first, cursor)?
            };
            if let Some(exponent) = cursor.small_number()? {
                factor = self.raise(factor, &exponent, at)?;
            }
            value = Some(self.binary('*', value.unwrap_or(Value::Int(1)), factor, at)?);
        }
        value.ok_or_else(|| cursor.expected("a number, a letter or `(`"))
    }

    fn classic_coefficient(&mut self, cursor: &mut Cursor) -> Result<Option<Value>> {
        let Some(digits) = cursor.digits() else { return Ok(None) };
        let numerator = self.integer(number::integer(&digits)?);
        if !cursor.eat('/') {
            return Ok(Some(numerator));
        }
        let denominator =
            self.integer(number::integer(&cursor.digits().ok_or_else(|| cursor.expected("a denominator"))?)?);
        self.binary('/', numerator, denominator, cursor.at()).map(Some)
    }

    /// The value of a letter with any subscripts, as in `x[1,2]`.
    fn classic_variable(&mut self, letter: char, cursor: &mut Cursor) -> Result<Value> {
        let at = cursor.end - cursor.rest.len() - 1;
        let mut symbol = Symbol::new(letter, at);
        if cursor.eat('[') {
            while symbol.indices.is_empty() || cursor.eat(',') {
                symbol
                    .indices
                    .push(cursor.small_number()?.ok_or_else(|| cursor.expected("a number"))?.natural()?);
            }
            if !cursor.eat(']') {
                return Err(cursor.expected("`]`"));
            }
        }
        // The string is read at run time, when local names are gone.
        if self.passing.locals.contains(&*symbol.stem) {
            return refuse(format!("`{letter}` is a local name, which a string does not see")).at(at);
        }
        let value = self.evaluate(symbol)?;
        self.scalar(value).map(Value::Scalar).at(at)
    }
}
