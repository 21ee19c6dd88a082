//! The functions of Singular that are read.

use crate::format::read::fault::Result;
use crate::format::read::script::algebra::entries::{Entries, Likeness};
use crate::format::read::script::algebra::matrix::Matrix;
use crate::format::read::script::interpreter::Interpreter;
use crate::format::read::script::operators::wrong_arguments;
use crate::format::read::script::value::{Form, Rank, Scalar, Value};

const FUNCTIONS: &[&str] = &[
    "bigint",
    "det",
    "diff",
    "groebner",
    "homog",
    "ideal",
    "interred",
    "intersect",
    "jacob",
    "matrix",
    "maxideal",
    "minor",
    "ncols",
    "nrows",
    "number",
    "nvars",
    "poly",
    "simplify",
    "size",
    "slimgb",
    "std",
    "transpose",
    "var",
];

impl Interpreter<'_> {
    pub(super) fn is_singular_function(&self, name: &str) -> bool {
        FUNCTIONS.contains(&name) && self.scope.state(name).is_none()
    }

    #[inline(never)]
    pub(super) fn singular_call(&mut self, name: &str, argument: Value, at: usize) -> Result<Value> {
        let items = argument.spliced(at, usize::MAX, &mut self.expander.budget)?;
        let arguments: Vec<Value> = items.into_iter().map(|item| item.0).collect();
        // A range is one argument, which only `ideal` takes.
        let arguments = if name != "ideal" && argument.as_list(Form::Intvec).is_some() {
            vec![argument.clone()]
        } else {
            arguments
        };
        let count = |n: usize| Ok(Value::Int(n as i64));
        let expander = &mut self.expander;
        match (name, &arguments[..]) {
            ("ideal", all) if all.len() == 1 || all.iter().all(|value| value.rank().is_some()) => {
                self.convert(name, (1, 1), argument, at)
            }
            ("number", [Value::Scalar(scalar)])
                if scalar.rank > Rank::Number && scalar.poly.is_constant() =>
            {
                Ok(Value::Scalar(Scalar { rank: Rank::Number, ..scalar.clone() }))
            }
            ("poly" | "number" | "bigint", [value]) => self.convert(name, (1, 1), value.clone(), at),
            ("var", [index]) => Value::variable(self.scope.ring()?, index.natural()?.wrapping_sub(1)),
            ("maxideal", [degree]) => {
                let variables = Entries::variables(self.scope.ring()?, at, expander)?;
                Ok(match degree.natural()? {
                    1 => variables.into(),
                    degree => variables.power(degree, at, expander)?.into(),
                })
            }
            ("nvars", [Value::Ring(ring)]) => count(ring.ring.len()),
            ("size", [Value::Ideal(ideal)]) => count(ideal.require(Likeness::List)?.nonzero()),
            ("ncols", [Value::Ideal(ideal)]) => count(ideal.require(Likeness::List)?.len()),
            ("ncols" | "nrows", [Value::Matrix(matrix)]) => {
                matrix.entries.require(Likeness::List)?;
                count(if name == "nrows" { matrix.rows } else { matrix.columns })
            }
            ("minor", [Value::Matrix(matrix), size]) => {
                Ok(matrix.minors(size.natural()?, at, expander)?.into())
            }
            ("det", [Value::Matrix(matrix)]) => {
                Ok(Value::element(matrix.determinant(at, expander)?.poly, &matrix.entries.domain))
            }
            ("transpose", [Value::Matrix(matrix)]) => Ok(matrix.transposed(expander)?.into()),
            ("matrix", [matrix @ Value::Matrix(_)]) => Ok(matrix.clone()),
            ("matrix", [Value::Ideal(ideal)]) => Ok(Matrix::row(ideal, at, expander)?.into()),
            ("matrix", [Value::Ideal(ideal), rows, columns]) => {
                Ok(Matrix::filled((rows.natural()?, columns.natural()?), ideal, at, expander)?.into())
            }
            ("jacob", [Value::Ideal(ideal)]) => Ok(Matrix::jacobian(ideal, at, expander)?.into()),
            ("jacob", [poly @ Value::Scalar(Scalar { rank: Rank::Polynomial | Rank::Bucket, .. })]) => {
                let generators = self.generators(poly, at)?;
                Ok(Matrix::jacobian(&generators, at, &mut self.expander)?.entries.into())
            }
            ("diff" | "homog", [value, variable]) if value.rank().is_none_or(|rank| rank > Rank::Number) => {
                self.by_variable(value, variable, name == "diff", at)
            }
            ("intersect", _) => self.intersection(&arguments, at),
            ("std" | "groebner" | "slimgb" | "interred", [Value::Ideal(ideal)]) if !self.truncates => {
                Ok(ideal.at_most(Likeness::Ideal).into())
            }
            // These flags scale generators, and drop zeros and multiples. Higher ones drop more.
            ("simplify", [Value::Ideal(ideal), Value::Int(0..16)]) => Ok(ideal.at_most(Likeness::Set).into()),
            _ => Err(wrong_arguments(name, &arguments)),
        }
    }
}
