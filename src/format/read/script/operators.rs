//! What the operators do to values. Only the pairs of types that are listed here have a meaning.

use std::rc::Rc;

use dashu_int::IBig;

use super::algebra::domain::Domain;
use super::algebra::entries::{Entries, Entry, Likeness};
use super::interpreter::Interpreter;
use super::value::{Form, Item, Rank, Scalar, Value};
use crate::format::read::expand::Fraction;
use crate::format::read::fault::{Blame, Fault, Locate, Result, refuse};
use crate::format::read::limits::{MAX_EXPONENT, check_entries, exponent_error};

impl Interpreter<'_> {
    /// An integer of any size.
    pub(super) fn integer(&mut self, value: IBig) -> Value {
        let domain = Domain::default();
        let poly = Rc::new(domain.enter(&mut self.expander).integer(value));
        Value::Scalar(Scalar { poly, domain, rank: Rank::Integer })
    }

    pub(super) fn scalar(&mut self, value: Value) -> Result<Scalar> {
        match value {
            Value::Scalar(scalar) => Ok(scalar),
            Value::Int(n) => {
                let big = self.integer(n.into());
                self.scalar(big)
            }
            other => Err(self.nameless(&other).unwrap_or_else(|| {
                Fault::new(format!("expected a polynomial, but this is {}", other.kind()))
            })),
        }
    }

    /// The fault of a name that is used for its value and has none.
    fn nameless(&self, value: &Value) -> Option<Fault> {
        let (Value::Symbol(symbol) | Value::Table(symbol)) = value else { return None };
        Some(self.scope.unbound(&symbol.name()).at(symbol.at))
    }

    /// A scalar as an element of `domain`, in which the expander then computes.
    pub(super) fn polynomial_in(&mut self, value: Value, domain: &Domain) -> Result<Rc<Fraction>> {
        if let Value::Int(n) = value {
            return Ok(Rc::new(domain.enter(&mut self.expander).integer(n.into())));
        }
        let scalar = self.scalar(value)?;
        domain.common(&scalar.domain)?.admit(scalar.poly, &scalar.domain, &mut self.expander)
    }

    /// The polynomials of some scalars, ideals and matrices, row by row, in `domain` or the ring that they bring.
    pub(super) fn gathered(&mut self, items: Vec<Item>, mut domain: Domain) -> Result<Entries> {
        for (item, at) in &items {
            let own = match item {
                Value::Scalar(scalar) => &scalar.domain,
                Value::Ideal(generators) => &generators.domain,
                Value::Matrix(matrix) => &matrix.entries.domain,
                _ => continue,
            };
            domain = domain.common(own).at(*at)?;
        }
        let listed = |entries| Entries::new(entries, domain.clone(), Likeness::List);
        let (mut all, mut scalars) = (listed(Vec::new()), Vec::new());
        for (item, at) in items {
            let part = match &item {
                Value::Ideal(generators) => &**generators,
                Value::Matrix(matrix) => &matrix.entries,
                _ => {
                    scalars.push(Entry { poly: self.polynomial_in(item, &domain).at(at)?, at });
                    continue;
                }
            };
            let before = listed(std::mem::take(&mut scalars));
            all = all.join(&before, &mut self.expander)?.join(part, &mut self.expander).at(at)?;
        }
        self.expander.budget.memory(size_of_val(&scalars[..]))?;
        all.join(&listed(scalars), &mut self.expander)
    }

    /// `left operator right`, for one of `+ - * /`.
    pub(super) fn binary(&mut self, operator: char, left: Value, right: Value, at: usize) -> Result<Value> {
        if let (&Value::Int(a), &Value::Int(b)) = (&left, &right)
            && let Some(value) = self.on_integers(operator, a, b, at)?
        {
            return Ok(value);
        }
        if left.rank().is_some() && right.rank().is_some() {
            return self.on_scalars(operator, left, right).map(Value::Scalar);
        }
        // Singular adds a `number` to an ideal as to a matrix. Macaulay2 multiplies an ideal by no fraction.
        let excluded = (operator == '*') == self.is_m2();
        let spans = |value: &Value| {
            matches!(value, Value::Ideal(_))
                || value.rank().is_some_and(|rank| !(excluded && rank == Rank::Number))
        };
        let scales = |value: &Value| value.rank().is_some_and(|rank| rank != Rank::Bucket);
        match (operator, &left, &right) {
            ('+', a, b) if spans(a) && spans(b) => Ok(self
                .gathered(vec![(left, at), (right, at)], Domain::default())?
                .at_most(Likeness::Set)
                .into()),
            ('*', Value::Ideal(a), Value::Ideal(b)) if a.domain != b.domain => refuse("this mixes two rings"),
            ('*', a, b) if spans(a) && spans(b) => {
                let a = self.gathered(vec![(left, at)], Domain::default())?;
                let b = self.gathered(vec![(right, at)], Domain::default())?;
                Ok(a.product(&b, at, &mut self.expander)?.into())
            }
            ('*', Value::Matrix(a), Value::Matrix(b)) => Ok(a.product(b, at, &mut self.expander)?.into()),
            ('*', Value::Matrix(matrix), factor) | ('*', factor, Value::Matrix(matrix)) if scales(factor) => {
                let factor = self.gathered(vec![(factor.clone(), at)], matrix.entries.domain.clone())?;
                let (entries, factor) = matrix.entries.with(&factor, &mut self.expander)?;
                let factor = factor.get(0).poly;
                let scaled =
                    entries.map(&mut self.expander, |expander, entry| expander.mul(entry, &factor))?;
                Ok(matrix.with_entries(scaled).into())
            }
            ('+' | '-', Value::Matrix(a), Value::Matrix(b)) => {
                Ok(a.sum(b, operator == '-', &mut self.expander)?.into())
            }
            ('/', Value::Ring(_), _) => refuse("quotient rings are not read: add the relations to the ideal"),
            _ => Err(self.misapplied(&operator.to_string(), &left, &right)),
        }
    }

    /// The fault of an operator between types for which it is not read.
    #[cold]
    pub(super) fn misapplied(&self, operator: &str, left: &Value, right: &Value) -> Fault {
        self.nameless(left).or_else(|| self.nameless(right)).unwrap_or_else(|| {
            let fault =
                Fault::new(format!("`{operator}` between {} and {} is not read", left.kind(), right.kind()));
            fault.blaming(if matches!((operator, left), (":", Value::Ideal(_))) {
                Blame::Consequence
            } else {
                Blame::Text
            })
        })
    }

    /// The result if it is a small integer too, or `None` if it must be found among all numbers.
    fn on_integers(&mut self, operator: char, a: i64, b: i64, at: usize) -> Result<Option<Value>> {
        match operator {
            '+' => self.small(a.checked_add(b)),
            '-' => self.small(a.checked_sub(b)),
            '*' => self.small(a.checked_mul(b)),
            _ if self.is_m2() => Ok(None),
            _ => {
                if a.checked_rem(b).is_some_and(|rest| rest != 0) {
                    self.note(at, "as in Singular, `/` between integers drops the remainder");
                }
                self.quotient(&Value::Int(a), &Value::Int(b)).map(Some)
            }
        }
    }

    fn on_scalars(&mut self, operator: char, left: Value, right: Value) -> Result<Scalar> {
        let both_big = !matches!(left, Value::Int(_)) && !matches!(right, Value::Int(_));
        let (a, b) = (self.scalar(left)?, self.scalar(right)?);
        let (mut domain, mut rank) = (a.domain.common(&b.domain)?, a.rank.max(b.rank).min(Rank::Polynomial));
        match operator {
            '/' if self.is_m2() && b.rank == Rank::Polynomial => {
                return refuse(
                    "division by a polynomial, even a constant one, leaves the ring: only a number can be a divisor",
                );
            }
            '/' if !self.is_m2() && rank == Rank::Integer => {
                if both_big {
                    return refuse(
                        "`/` between two `bigint`s drops the remainder, and is not read: use number(...)",
                    );
                }
                (domain, rank) = (Domain::of(self.scope.ring()?), Rank::Number);
            }
            '/' => rank = rank.max(Rank::Number),
            '+' | '-' if rank == Rank::Polynomial => rank = self.rank_of_sum(),
            _ => {}
        }
        let a = domain.admit(a.poly, &a.domain, &mut self.expander)?;
        let b = domain.admit(b.poly, &b.domain, &mut self.expander)?;
        let poly = match operator {
            '*' => self.expander.mul(&a, &b),
            '/' => self.expander.div(&a, &b),
            _ => self.expander.sum(&a, &b, operator == '-'),
        };
        Ok(Scalar { poly: Rc::new(poly?), domain, rank })
    }

    pub(super) fn rank_of_sum(&self) -> Rank {
        if self.is_m2() { Rank::Polynomial } else { Rank::Bucket }
    }

    /// A value with signs in front. In Singular they would make a matrix of an ideal.
    pub(super) fn with_sign(&mut self, value: Value, negative: bool, at: usize) -> Result<Value> {
        if matches!(value, Value::Ideal(_)) {
            return refuse("a sign in front of an ideal is not read");
        }
        self.binary('*', Value::Int(if negative { -1 } else { 1 }), value, at)
    }

    /// Past 32 bits, what Singular gives depends on its version and is seldom what was meant.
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
                refuse("the rounding of a negative integer quotient depends on Singular's version")
            }
            (Value::Int(a), Value::Int(b)) => self.small(a.checked_div(*b)).map(|_| Value::Int(a / b)),
            _ => Err(self.misapplied("div", left, right)),
        }
    }

    pub(super) fn raise(&mut self, base: Value, exponent: &Value, at: usize) -> Result<Value> {
        let exponent = match exponent {
            Value::Int(n) if (0..=i64::from(MAX_EXPONENT)).contains(n) => *n as u32,
            Value::Int(n) if *n > 0 => return Err(exponent_error(MAX_EXPONENT).into()),
            other => {
                let cause =
                    || Fault::new(format!("an exponent must be a whole number from 0 to {MAX_EXPONENT}"));
                return Err(self.nameless(other).unwrap_or_else(cause));
            }
        };
        if let Value::Int(n) = base
            && let Some(power) = self.small(n.checked_pow(exponent))?
        {
            return Ok(power);
        }
        match base {
            // Whether a pending intersection is zero is seen when it has been computed.
            Value::Ideal(ideal) if exponent == 0 && ideal.nonzero() == 0 && !self.is_m2() => {
                refuse("Singular's zero ideal to the power 0 is not read")
            }
            Value::Ideal(ideal) => Ok(ideal.power(exponent as usize, at, &mut self.expander)?.into()),
            Value::List(_) => refuse("a list has no powers; that of an ideal is written (ideal(f, g))^2"),
            other => {
                let Scalar { poly, domain, rank } = self.scalar(other)?;
                let poly = Rc::new(domain.enter(&mut self.expander).pow(&poly, exponent)?);
                Ok(Value::Scalar(Scalar { poly, domain, rank: rank.min(Rank::Polynomial) }))
            }
        }
    }

    /// `first..last`, of integers or of Macaulay2's variables.
    pub(super) fn range(&mut self, first: &Value, last: &Value, at: usize) -> Result<Value> {
        let (&Value::Int(a), &Value::Int(b)) = (first, last) else {
            return if self.is_m2() {
                self.variable_range(first, last, at)
            } else {
                Err(self.misapplied("..", first, last))
            };
        };
        let items: Vec<i64> = if a > b && self.is_m2() {
            Vec::new()
        } else {
            check_entries(usize::try_from(a.abs_diff(b)).unwrap_or(usize::MAX))?;
            if a > b { (b..=a).rev().collect() } else { (a..=b).collect() }
        };
        let form = if self.is_m2() { Form::Sequence } else { Form::Intvec };
        Value::list(items.into_iter().map(|n| (Value::Int(n), at)).collect(), form, &mut self.expander.budget)
    }

    /// An entry of an ideal or a matrix. Macaulay2 counts from 0 and Singular from 1.
    pub(super) fn entry(&mut self, value: &Value, index: &Value) -> Result<Value> {
        let (entries, position) = self.position(value, index)?;
        if position >= entries.require(Likeness::List)?.len() {
            return refuse("this index is out of range");
        }
        Ok(Value::element(entries.get(position).poly, &entries.domain))
    }

    /// The entries of an ideal or a matrix, and the place among them that `index` names.
    pub(super) fn position<'v>(&mut self, value: &'v Value, index: &Value) -> Result<(&'v Entries, usize)> {
        let first = usize::from(!self.is_m2());
        let from_zero = |index: &Value| index.natural().map(|n| n.wrapping_sub(first));
        match (value, &index.arguments(&mut self.expander.budget)?[..]) {
            (Value::Ideal(ideal), _) => Ok((ideal, from_zero(index)?)),
            (Value::Matrix(matrix), [row, column]) => {
                Ok((&matrix.entries, matrix.position(from_zero(row)?, from_zero(column)?)?))
            }
            _ => Err(self.misapplied(if self.is_m2() { "_" } else { "[]" }, value, index)),
        }
    }

    /// The intersection of some ideals, or a stand-in while it is not known to matter.
    pub(super) fn intersection(&mut self, ideals: &[Value], at: usize) -> Result<Value> {
        let mut result: Option<Entries> = None;
        for value in ideals {
            let Value::Ideal(next) = value else { return value.mismatch("an ideal") };
            next.domain.ring()?;
            result = Some(match result {
                None => next.at_most(Likeness::Ideal),
                Some(last) if at < self.intersects_before => {
                    last.intersection(next, at, &mut self.expander)?
                }
                Some(last) => {
                    let one = self.polynomial_in(Value::Int(1), &last.domain)?;
                    Entries::new(
                        vec![Entry { poly: one, at }],
                        last.domain.common(&next.domain)?,
                        Likeness::Pending,
                    )
                }
            });
        }
        result.map_or_else(|| refuse("an intersection needs an ideal"), |ideal| Ok(ideal.into()))
    }

    /// The index of the variable that `value` is, which must be one of `domain`.
    pub(super) fn variable_of(&self, value: &Value, domain: &Domain) -> Result<usize> {
        let Some((ring, index)) = value.as_variable() else { return value.mismatch("a variable") };
        domain.ring()?;
        domain.common(&Domain::of(ring)).map(|_| index)
    }

    /// The derivative or the homogenisation, by `variable`, of a polynomial or of each generator of an ideal.
    pub(super) fn by_variable(
        &mut self,
        value: &Value,
        variable: &Value,
        derivative: bool,
        at: usize,
    ) -> Result<Value> {
        let entries = match value {
            Value::Ideal(ideal) => ideal.require(Likeness::Set)?.clone(),
            Value::Scalar(_) => self.gathered(vec![(value.clone(), at)], Domain::default())?,
            other => return other.mismatch("a polynomial"),
        };
        // A system may replace all generators by 1 when it finds a constant among them.
        if derivative {
            entries.require(Likeness::List)?;
        }
        let index = self.variable_of(variable, &entries.domain)?;
        let images = entries.map(&mut self.expander, |expander, poly| {
            if derivative { expander.derivative(poly, index) } else { expander.homogenised(poly, index) }
        })?;
        Ok(if value.rank().is_some() {
            Value::element(images.get(0).poly, &images.domain)
        } else {
            images.into()
        })
    }
}

/// The fault of a function that is read, but not with these arguments.
#[cold]
pub(super) fn wrong_arguments(name: &str, arguments: &[Value]) -> Fault {
    let kinds: Vec<&str> = arguments.iter().take(4).map(Value::kind).collect();
    Fault::new(format!("`{name}` is not read for these arguments: ({})", kinds.join(", ")))
        .blaming(Blame::Computation)
}
