//! The functions of Macaulay2 that are read.

use std::rc::Rc;

use super::variables::LETTERS;
use crate::format::read::expand::Fraction;
use crate::format::read::fault::{Result, refuse};
use crate::format::read::script::algebra::domain::{Declared, Domain, Symbol};
use crate::format::read::script::algebra::entries::{Entries, Entry, Likeness};
use crate::format::read::script::algebra::matrix::Matrix;
use crate::format::read::script::interpreter::Interpreter;
use crate::format::read::script::operators::wrong_arguments;
use crate::format::read::script::value::{Form, List, Rank, Value};
use crate::poly::Monomial;

pub(super) const FUNCTIONS: &[&str] = &[
    "GF",
    "append",
    "det",
    "determinant",
    "diff",
    "gb",
    "generators",
    "genericMatrix",
    "genericSkewMatrix",
    "genericSymmetricMatrix",
    "gens",
    "homogenize",
    "ideal",
    "intersect",
    "jacobian",
    "matrix",
    "mingens",
    "minors",
    "numgens",
    "pfaffians",
    "poly",
    "ring",
    "toList",
    "transpose",
    "trim",
    "vars",
];

impl Interpreter<'_> {
    pub(super) fn is_m2_function(&self, name: &str) -> bool {
        name.len() > 1 && FUNCTIONS.contains(&name) && self.scope.state(name).is_none()
    }

    #[inline(never)]
    pub(super) fn m2_call(&mut self, name: &str, argument: Value, at: usize) -> Result<Value> {
        let budget = &mut self.expander.budget;
        match (name, &argument) {
            ("ideal", Value::Matrix(matrix)) => Ok(matrix.transposed(&mut self.expander)?.entries.into()),
            ("ideal", Value::Ideal(_)) => Err(wrong_arguments(name, &[argument])),
            ("ideal", _) => {
                let items = argument.spliced(at, 1, budget)?;
                let has_ring = items.iter().any(|item| brings_its_ring(&item.0));
                let generators = self.gathered(items, Domain::default())?;
                if generators.domain.0.is_some() && !has_ring {
                    return refuse("an ideal that may have no generators does not pass its ring on: add 0_R");
                }
                Ok(generators.into())
            }
            ("intersect", _) => {
                let ideals: Vec<Value> =
                    argument.spliced(at, 0, budget)?.into_iter().map(|item| item.0).collect();
                self.intersection(&ideals, at)
            }
            ("toList", Value::List(_)) => Value::list(argument.spliced(at, 0, budget)?, Form::Braces, budget),
            ("matrix", Value::List(rows)) if rows.form == Form::Braces => {
                Ok(self.matrix_of_rows(&argument, at)?.into())
            }
            ("vars", Value::Int(_)) => letter(argument.natural()?, at),
            ("vars", Value::List(list)) => {
                let letters =
                    argument.naturals(budget)?.into_iter().map(|index| Ok((letter(index, at)?, at)));
                Value::list(letters.collect::<Result<_>>()?, list.form, budget)
            }
            (_, Value::List(list)) if list.items.len() > 1 => {
                let arguments = argument.arguments(budget)?;
                self.call_with(name, &arguments, at)
            }
            _ => self.call_with(name, &[argument], at),
        }
    }

    /// The functions whose arguments are a fixed number of values.
    fn call_with(&mut self, name: &str, arguments: &[Value], at: usize) -> Result<Value> {
        let expander = &mut self.expander;
        match (name, arguments) {
            ("GF", [order]) => self.prime_field(order, true),
            ("append", [Value::List(list), item]) => {
                let last = List::new(vec![(item.clone(), at)], list.form, &mut expander.budget)?;
                list.join(&last, &mut expander.budget)
            }
            ("minors", [size, Value::Matrix(matrix)]) => {
                Ok(matrix.minors(size.natural()?, at, expander)?.into())
            }
            ("pfaffians", [size, Value::Matrix(matrix)]) => {
                Ok(matrix.pfaffians(size.natural()?, at, expander)?.into())
            }
            ("det" | "determinant", [Value::Matrix(matrix)]) => {
                Ok(Value::element(matrix.determinant(at, expander)?.poly, &matrix.entries.domain))
            }
            ("transpose", [Value::Matrix(matrix)]) => Ok(matrix.transposed(expander)?.into()),
            ("matrix", [matrix @ Value::Matrix(_)]) => Ok(matrix.clone()),
            ("gens" | "generators", [Value::Ideal(ideal) | Value::Basis(ideal)]) => {
                Ok(Matrix::row(ideal, at, expander)?.into())
            }
            ("mingens", [Value::Ideal(ideal)]) => {
                Ok(Matrix::row(&ideal.at_most(Likeness::Ideal), at, expander)?.into())
            }
            ("trim", [Value::Ideal(ideal)]) => Ok(ideal.at_most(Likeness::Ideal).into()),
            ("gb", [Value::Ideal(ideal)]) => Ok(Value::Basis(Rc::new(ideal.at_most(Likeness::Ideal)))),
            ("vars", [Value::Ring(ring)]) => {
                Ok(Matrix::row(&Entries::variables(ring, at, expander)?, at, expander)?.into())
            }
            ("gens" | "generators", [Value::Ring(ring)]) => {
                let variables = Entries::variables(ring, at, expander)?;
                self.listed(&variables)
            }
            ("numgens", [Value::Ring(ring)]) => Ok(Value::Int(ring.ring.len() as i64)),
            ("numgens", [Value::Ideal(ideal)]) => Ok(Value::Int(ideal.require(Likeness::List)?.len() as i64)),
            ("ring", [Value::Ideal(ideal)]) => Ok(Value::Ring(ideal.domain.ring()?.clone())),
            ("ring", [Value::Scalar(scalar)]) => Ok(Value::Ring(scalar.domain.ring()?.clone())),
            ("jacobian", [value]) if is_row(value) => {
                let generators = self.gathered(vec![(value.clone(), at)], Domain::default())?;
                Ok(Matrix::jacobian(&generators, at, &mut self.expander)?
                    .transposed(&mut self.expander)?
                    .into())
            }
            ("homogenize", [_, variable]) if variable.as_variable().is_some_and(|(ring, _)| ring.galois) => {
                refuse("Macaulay2 does not homogenise over `GF`: use ZZ/p")
            }
            ("diff", [variable, poly @ Value::Scalar(_)])
            | ("homogenize", [poly @ Value::Scalar(_), variable]) => {
                self.by_variable(poly, variable, name == "diff", at)
            }
            (_, [Value::Ring(ring), rest @ ..]) if name.starts_with("generic") => self
                .generic_matrix(name, ring, rest, at)?
                .map_or_else(|| Err(wrong_arguments(name, arguments)), |matrix| Ok(matrix.into())),
            _ => Err(wrong_arguments(name, arguments)),
        }
    }

    pub(super) fn matrix_of_rows(&mut self, rows: &Value, at: usize) -> Result<Matrix> {
        let (mut items, mut columns) = (Vec::new(), None);
        let rows = rows.spliced(at, 1, &mut self.expander.budget)?;
        for (row, at) in &rows {
            if row.as_list(Form::Braces).is_none() {
                return row.mismatch("a row in braces");
            }
            let row = row.spliced(*at, 1, &mut self.expander.budget)?;
            if *columns.get_or_insert(row.len()) != row.len() {
                return refuse("the rows of this matrix differ in length");
            }
            self.expander.budget.memory(2 * size_of_val(&row[..]))?;
            for (item, at) in row {
                items.push((Value::Scalar(self.scalar(item)?), at));
            }
        }
        let entries = self.gathered(items, Domain::default())?;
        Matrix::filled((rows.len(), columns.unwrap_or(0)), &entries, at, &mut self.expander)
    }

    /// Consecutive variables go down the columns of a generic matrix, and along the rows of the upper
    /// triangle of a symmetric or skew one.
    fn generic_matrix(
        &mut self,
        name: &str,
        ring: &Rc<Declared>,
        rest: &[Value],
        at: usize,
    ) -> Result<Option<Matrix>> {
        let (count, domain) = (ring.ring.len(), Domain::of(ring));
        let (first, sizes) = match rest {
            [first @ Value::Scalar(_), sizes @ ..] => (self.variable_of(first, &domain)?, sizes),
            _ => (0, rest),
        };
        let (rows, columns) = match (name == "genericMatrix", sizes) {
            (true, [rows, columns]) => (rows.natural()?, columns.natural()?),
            (false, [size]) => (size.natural()?, size.natural()?),
            _ => return Ok(None),
        };
        let skew = name == "genericSkewMatrix";
        let matrix = Matrix::build((rows, columns), &domain, &mut self.expander, |expander, i, j| {
            let (top, right) = (i.min(j), i.max(j));
            let index = match name {
                "genericMatrix" => j * rows + i,
                _ if skew && i == j => return Ok(Entry::zero(at)),
                _ => top * rows + right - top * (top + 1) / 2 - if skew { top + 1 } else { 0 },
            };
            if first + index >= count {
                return refuse(format!("this matrix needs more than the {count} variables of the ring"));
            }
            let variable = Fraction::monomial(Monomial::variable(first + index));
            let entry = if skew && i > j { expander.negate(variable)? } else { variable };
            Entry::new(entry, at, expander)
        });
        matrix.map(Some)
    }
}

/// Whether this is sure to put an element of a polynomial ring into a list of generators.
fn brings_its_ring(value: &Value) -> bool {
    let entries = match value {
        Value::Ideal(generators) => &**generators,
        Value::Matrix(matrix) => &matrix.entries,
        _ => return value.rank() == Some(Rank::Polynomial),
    };
    entries.domain.0.is_some()
        && (entries.nonzero() > 0 || (entries.likeness == Likeness::List && entries.len() > 0))
}

/// Whether this is a polynomial, an ideal, or a matrix with one row.
fn is_row(value: &Value) -> bool {
    match value {
        Value::Matrix(matrix) => matrix.rows == 1 && matrix.entries.likeness == Likeness::List,
        _ => matches!(value, Value::Ideal(_)) || value.rank() == Some(Rank::Polynomial),
    }
}

fn letter(index: usize, at: usize) -> Result<Value> {
    let letter = LETTERS.get(index..=index).map(|letter| Symbol::new(letter, at).into());
    letter.map_or_else(|| refuse("`vars` is read for the 52 letters only"), Ok)
}
