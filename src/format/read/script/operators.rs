//! What the operators do to values.

use std::rc::Rc;

use super::super::expand::{Expander, Fraction, Sum};
use super::super::limits::{MAX_EXPONENT, check_entries, exponent_error};
use super::matrix::{Matrix, binomial};
use super::value::{Entry, Value};
use super::{Interpreter, refuse};
use crate::Result;
use crate::poly::Monomial;

impl Interpreter<'_> {
    /// `left operator right`, for one of `+ - * / |`.
    pub(super) fn binary(&mut self, operator: char, left: Value, right: Value, at: usize) -> Result<Value> {
        if let (&Value::Int(a), &Value::Int(b)) = (&left, &right) {
            let exact = match operator {
                '+' => self.small(a.checked_add(b))?,
                '-' => self.small(a.checked_sub(b))?,
                '*' => self.small(a.checked_mul(b))?,
                '/' if !self.is_m2() => {
                    if a.checked_rem(b).is_some_and(|rest| rest != 0) {
                        self.note(at, "as in Singular, `/` between integers drops the remainder");
                    }
                    return self.quotient(&left, &right);
                }
                _ => None,
            };
            if let Some(value) = exact {
                return Ok(value);
            }
        }
        let spans = |value: &Value| value.is_scalar() || matches!(value, Value::Ideal(_));
        match (operator, &left, &right) {
            ('+' | '-' | '*' | '/', a, b) if a.is_scalar() && b.is_scalar() => {
                let (a, b) = (self.polynomial(left)?, self.polynomial(right)?);
                Ok(Value::Poly(Rc::new(scalar(&mut self.expander, operator, &a, &b)?)))
            }
            ('+', a, b) if spans(a) && spans(b) => {
                // An ideal that no name holds grows in place, which keeps a long sum linear.
                let mut entries = match left {
                    Value::Ideal(ideal) if Rc::strong_count(&ideal) == 1 => {
                        Rc::unwrap_or_clone(ideal).entries
                    }
                    other => self.generated(other, at)?.entries,
                };
                entries.extend(self.generated(right, at)?.entries);
                check_entries(entries.len())?;
                Ok(Value::ideal(entries, false))
            }
            ('*', a, b) if spans(a) && spans(b) => {
                let (a, b) = (self.generated(left, at)?.entries, self.generated(right, at)?.entries);
                check_entries(a.len().saturating_mul(b.len()))?;
                let pairs = a.iter().flat_map(|f| b.iter().map(move |g| (f, g)));
                let products = pairs.map(|(f, g)| combine(&mut self.expander, '*', &f.poly, &g.poly, at));
                Ok(Value::ideal(products.collect::<Result<_>>()?, false))
            }
            ('*', Value::Matrix(a), Value::Matrix(b)) => Ok(a.product(b, &mut self.expander, at)?.into()),
            ('*', Value::Matrix(a), b) | ('*', b, Value::Matrix(a)) if b.is_scalar() => {
                let b = self.polynomial(b.clone())?;
                self.matrix(a.shape(), |expander, i, j| combine(expander, '*', &a.get(i, j).poly, &b, at))
            }
            ('+' | '-', Value::Matrix(a), Value::Matrix(b)) if a.shape() == b.shape() => self
                .matrix(a.shape(), |expander, i, j| {
                    combine(expander, operator, &a.get(i, j).poly, &b.get(i, j).poly, at)
                }),
            ('|', Value::Matrix(a), Value::Matrix(b)) if a.rows == b.rows => self
                .matrix((a.rows, a.columns + b.columns), |_, i, j| {
                    Ok(if j < a.columns { a.get(i, j) } else { b.get(i, j - a.columns) }.clone())
                }),
            ('+' | '-' | '|', Value::Matrix(_), Value::Matrix(_)) => {
                refuse("the sizes of these matrices do not fit")
            }
            ('/', Value::Ring(_), _) => refuse("quotient rings are not read: add the relations to the ideal"),
            _ => {
                refuse(format!("`{operator}` between {} and {} is not understood", left.kind(), right.kind()))
            }
        }
    }

    pub(super) fn matrix(
        &mut self,
        shape: (usize, usize),
        entry: impl FnMut(&mut Expander, usize, usize) -> Result<Entry>,
    ) -> Result<Value> {
        Ok(Matrix::build(shape, &mut self.expander, entry)?.into())
    }

    /// The result of integer arithmetic, or `None` if it must be done on polynomials. Past 32 bits, what
    /// Singular gives depends on its version and is seldom what was meant.
    fn small(&self, value: Option<i64>) -> Result<Option<Value>> {
        if !self.is_m2() && value.is_none_or(|value| i32::try_from(value).is_err()) {
            return refuse("this overflows Singular's 32-bit int: write the number out, or use number(...)");
        }
        Ok(value.map(Value::Int))
    }

    /// Singular's `div`.
    pub(super) fn quotient(&self, left: &Value, right: &Value) -> Result<Value> {
        match (left, right) {
            (Value::Int(_), Value::Int(0)) => refuse("division by zero"),
            (Value::Int(a), Value::Int(b)) if *a < 0 && a % b != 0 => {
                refuse("the rounding of a negative integer quotient is not understood")
            }
            (Value::Int(a), Value::Int(b)) => Ok(Value::Int(a / b)),
            _ => refuse("`div` is understood between integers only"),
        }
    }

    pub(super) fn raise(&mut self, base: Value, exponent: &Value, at: usize) -> Result<Value> {
        let exponent = match exponent {
            Value::Int(n) if (0..=i64::from(MAX_EXPONENT)).contains(n) => *n as u32,
            Value::Int(n) if *n > 0 => return Err(exponent_error(MAX_EXPONENT)),
            _ => return refuse(format!("an exponent must be a whole number from 0 to {MAX_EXPONENT}")),
        };
        if let Value::Int(n) = base
            && let Some(power) = self.small(n.checked_pow(exponent))?
        {
            return Ok(power);
        }
        match base {
            Value::Ideal(ideal) => self.ideal_power(&ideal.entries, exponent as usize, at),
            Value::List(_) => refuse("a list has no powers; that of an ideal is written (ideal(f, g))^2"),
            other => {
                let base = self.polynomial(other)?;
                Ok(Value::Poly(Rc::new(self.expander.pow(&base, exponent)?)))
            }
        }
    }

    /// Each product is built once, from its factors in rising order.
    pub(super) fn ideal_power(&mut self, factors: &[Entry], exponent: usize, at: usize) -> Result<Value> {
        check_entries(exponent)?;
        check_entries(binomial(factors.len().max(1) + exponent - 1, exponent))?;
        let mut products =
            vec![(Entry::new(Fraction::monomial(Monomial::one()), at, &mut self.expander)?, 0)];
        for _ in 0..if factors.is_empty() { exponent.min(1) } else { exponent } {
            for (product, first) in std::mem::take(&mut products) {
                for (i, factor) in factors.iter().enumerate().skip(first) {
                    products.push((combine(&mut self.expander, '*', &product.poly, &factor.poly, at)?, i));
                }
            }
        }
        Ok(Value::ideal(products.into_iter().map(|product| product.0).collect(), false))
    }

    /// `first..last`, of integers or of Macaulay2's variables.
    pub(super) fn range(&mut self, first: &Value, last: &Value, at: usize) -> Result<Value> {
        let (&Value::Int(a), &Value::Int(b)) = (first, last) else {
            return if self.is_m2() {
                self.variable_range(first, last, at)
            } else {
                last.mismatch("integers")
            };
        };
        let items: Vec<i64> = if a > b && self.is_m2() {
            Vec::new()
        } else {
            check_entries(usize::try_from(a.abs_diff(b)).unwrap_or(usize::MAX))?;
            if a > b { (b..=a).rev().collect() } else { (a..=b).collect() }
        };
        self.list(items.into_iter().map(|n| (Value::Int(n), at)).collect())
    }

    /// An entry of an ideal, a matrix, a list or a ring. Macaulay2 counts from 0 and Singular from 1.
    pub(super) fn index(&mut self, value: &Value, index: &Value) -> Result<Value> {
        let first = usize::from(!self.is_m2());
        let position = || index.natural().map(|n| n.wrapping_sub(first));
        let found = match value {
            Value::Matrix(matrix) => {
                Some(Value::Poly(matrix.entries[matrix.position(index, first)?].poly.clone()))
            }
            Value::Ideal(ideal) => {
                ideal.listed_entries()?.get(position()?).map(|e| Value::Poly(e.poly.clone()))
            }
            Value::List(list) if self.is_m2() => list.items.get(position()?).map(|item| item.0.clone()),
            Value::Ring(_) if self.is_m2() => {
                self.scope.this_ring(value)?;
                Some(self.scope.nth_variable(position()?)?)
            }
            other => return refuse(format!("an index of {} is not understood", other.kind())),
        };
        found.map_or_else(|| refuse("this index is out of range"), Ok)
    }
}

fn scalar(expander: &mut Expander, operator: char, a: &Fraction, b: &Fraction) -> Result<Fraction> {
    match operator {
        '*' => expander.mul(a, b),
        '/' => expander.div(a, b),
        _ => {
            let mut sum = Sum::default();
            expander.add(&mut sum, a.clone(), false)?;
            expander.add(&mut sum, b.clone(), operator == '-')?;
            expander.total(sum)
        }
    }
}

fn combine(expander: &mut Expander, operator: char, a: &Fraction, b: &Fraction, at: usize) -> Result<Entry> {
    Entry::new(scalar(expander, operator, a, b)?, at, expander)
}
