//! The functions that build ideals and matrices.

use std::rc::Rc;

use super::super::expand::Fraction;
use super::matrix::Matrix;
use super::value::{Entry, Value};
use super::{Interpreter, refuse};
use crate::Result;
use crate::poly::Monomial;

const SINGULAR: &[&str] =
    &["ideal", "matrix", "minor", "det", "transpose", "maxideal", "var", "poly", "number", "bigint"];
const M2: &[&str] = &[
    "ideal",
    "matrix",
    "minors",
    "det",
    "determinant",
    "transpose",
    "vars",
    "gens",
    "generators",
    "toList",
    "genericMatrix",
    "genericSymmetricMatrix",
    "genericSkewMatrix",
];

impl Interpreter<'_> {
    pub(super) fn is_function(&self, name: &str) -> bool {
        if self.is_m2() { M2 } else { SINGULAR }.contains(&name) && self.scope.bound(name).is_none()
    }

    pub(super) fn call(&mut self, name: &str, argument: Value, at: usize) -> Result<Value> {
        let arguments = argument.spread();
        self.expander.budget.work(16 * arguments.len() as u64)?;
        match (name, &arguments[..]) {
            ("ideal", _) => Ok(Value::Ideal(Rc::new(self.generated(argument, at)?))),
            ("toList", _) if matches!(argument, Value::List(_)) => Ok(argument),
            ("poly" | "number" | "bigint", [_]) => self.polynomial(argument).map(Value::Poly),
            ("var", [index]) => self.scope.nth_variable(index.natural()?.wrapping_sub(1)),
            ("maxideal", [degree]) => {
                let variables = self.variables(at)?;
                self.ideal_power(&variables, degree.natural()?, at)
            }
            ("minor", [Value::Matrix(matrix), size]) | ("minors", [size, Value::Matrix(matrix)]) => {
                Ok(Value::ideal(matrix.minors(size.natural()?, &mut self.expander, at)?, false))
            }
            ("det" | "determinant", [Value::Matrix(matrix)]) if matrix.rows == matrix.columns => {
                let minor = matrix.minors(matrix.rows, &mut self.expander, at)?.pop();
                Ok(Value::Poly(minor.map_or_else(|| Rc::new(Fraction::zero()), |entry| entry.poly)))
            }
            ("transpose", [Value::Matrix(matrix)]) => {
                self.matrix((matrix.columns, matrix.rows), |_, i, j| Ok(matrix.get(j, i).clone()))
            }
            ("matrix", [Value::Matrix(_)]) => Ok(argument),
            ("matrix", [Value::List(_), ..]) if self.is_m2() => self.matrix_of_rows(&arguments),
            ("matrix" | "gens" | "generators", [Value::Ideal(ideal)]) => {
                self.filled((1, ideal.entries.len()), ideal.listed_entries()?, at)
            }
            ("matrix", [Value::Ideal(ideal), rows, columns]) if !self.is_m2() => {
                self.filled((rows.natural()?, columns.natural()?), ideal.listed_entries()?, at)
            }
            ("vars" | "gens" | "generators", [ring @ Value::Ring(_)]) => {
                self.scope.this_ring(ring)?;
                let variables = self.variables(at)?;
                if name == "vars" {
                    return self.filled((1, variables.len()), &variables, at);
                }
                self.list(variables.into_iter().map(|entry| (Value::Poly(entry.poly), at)).collect())
            }
            ("vars", _) if self.declaring => {
                let letters: Vec<char> = ('a'..='z').chain('A'..='Z').collect();
                let named = |index: &Value| match letters.get(index.natural()?) {
                    Some(letter) => Ok((Value::Name(letter.to_string().into()), at)),
                    None => refuse("`vars` is understood for the 52 letters only"),
                };
                self.list(arguments.iter().map(named).collect::<Result<_>>()?)
            }
            (_, [ring, rest @ ..]) if name.starts_with("generic") => {
                self.generic_matrix(name, ring, rest, at)
            }
            _ => refuse(format!("`{name}` is not understood with these arguments")),
        }
    }

    fn variables(&mut self, at: usize) -> Result<Vec<Entry>> {
        let variable = |index| Fraction::monomial(Monomial::variable(index));
        (0..self.scope.ring()?.len()).map(|i| Entry::new(variable(i), at, &mut self.expander)).collect()
    }

    /// The matrix with `entries` row by row, and zeros after them.
    pub(super) fn filled(&mut self, shape: (usize, usize), entries: &[Entry], at: usize) -> Result<Value> {
        let (rows, columns) = shape;
        if entries.len() > rows.saturating_mul(columns) {
            return refuse(format!("{} entries do not fit a {rows} by {columns} matrix", entries.len()));
        }
        let zero = Entry { poly: Rc::new(Fraction::zero()), at };
        self.matrix(shape, |_, i, j| Ok(entries.get(i * columns + j).unwrap_or(&zero).clone()))
    }

    fn matrix_of_rows(&mut self, rows: &[Value]) -> Result<Value> {
        let columns = rows[0].spread().len();
        let mut entries = Vec::new();
        self.pad(&mut entries, rows.len().saturating_mul(columns), 0)?;
        for (i, row) in rows.iter().enumerate() {
            let Value::List(row) = row else { return row.mismatch("a row in braces") };
            if row.items.len() != columns {
                return refuse("the rows of this matrix differ in length");
            }
            for (j, (item, at)) in row.items.iter().enumerate() {
                self.expander.budget.memory(size_of::<Fraction>())?;
                entries[i * columns + j] = Entry { poly: self.polynomial(item.clone())?, at: *at };
            }
        }
        self.filled((rows.len(), columns), &entries, 0)
    }

    /// Consecutive variables go down the columns of a generic matrix, and along the rows of the upper
    /// triangle of a symmetric or skew one.
    fn generic_matrix(&mut self, name: &str, ring: &Value, rest: &[Value], at: usize) -> Result<Value> {
        let count = self.scope.this_ring(ring)?.len();
        let (first, sizes) = match rest {
            [Value::Poly(first), sizes @ ..] => (first.as_variable(), sizes),
            _ => (Some(0), rest),
        };
        let (first, rows, columns) = match (first, name == "genericMatrix", sizes) {
            (Some(first), true, [rows, columns]) => (first, rows.natural()?, columns.natural()?),
            (Some(first), false, [size]) => (first, size.natural()?, size.natural()?),
            _ => return refuse(format!("`{name}` is not understood with these arguments")),
        };
        let skew = name == "genericSkewMatrix";
        let matrix = Matrix::build((rows, columns), &mut self.expander, |expander, i, j| {
            let (top, right) = (i.min(j), i.max(j));
            let index = match name {
                "genericMatrix" => j * rows + i,
                _ if skew && i == j => return Entry::new(Fraction::zero(), at, expander),
                _ => top * rows + right - top * (top + 1) / 2 - if skew { top + 1 } else { 0 },
            };
            if first + index >= count {
                return refuse(format!("this matrix needs more than the {count} variables of the ring"));
            }
            let variable = Fraction::monomial(Monomial::variable(first + index));
            let entry = if skew && i > j { expander.negate(variable)? } else { variable };
            Entry::new(entry, at, expander)
        });
        Ok(matrix?.into())
    }
}
