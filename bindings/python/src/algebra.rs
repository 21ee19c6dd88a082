//! The operations on ideals.

use std::cell::RefCell;

use conelift::{Error, Order, Saturation, exchange};
use pyo3::prelude::*;

use crate::call::Call;
use crate::errors::{InputError, Raise};
use crate::ideal::Ideal;
use crate::numbers::{Integer, integers};
use crate::polynomial::{Polynomial, handles};

#[pyfunction]
pub(crate) fn groebner_basis(call: Call<'_>, ideal: &Ideal, order: &str) -> PyResult<Vec<Polynomial>> {
    let order: Order = order.parse().or_raise()?;
    ideal.ask(&call, move |ideal| ideal.groebner_basis(order)).map(handles)
}

/// The dimension, the degree, the multiplicity, the numerator, and the Hilbert polynomial with its denominator.
type Series = (i64, Integer, Integer, Vec<Integer>, Vec<Integer>, Integer);

/// Unless it is to be `whole`, the numerator is left empty: it can be past a limit where the rest is not.
#[pyfunction]
pub(crate) fn hilbert_series(call: Call<'_>, ideal: &Ideal, whole: bool) -> PyResult<Series> {
    ideal.ask(&call, move |ideal| {
        let series = ideal.hilbert_series()?;
        let numerator = if whole { series.numerator()? } else { Vec::new() };
        let (polynomial, denominator) = series.polynomial();
        let (degree, multiplicity) = (series.degree().into(), series.multiplicity().into());
        Ok((
            series.dimension(),
            degree,
            multiplicity,
            integers(numerator),
            integers(polynomial),
            denominator.into(),
        ))
    })
}

#[pyfunction]
pub(crate) fn minimal_generators(call: Call<'_>, ideal: &Ideal) -> PyResult<Vec<Polynomial>> {
    ideal.ask(&call, conelift::Ideal::minimal_generators).map(handles)
}

/// The rows, the regularity and the depth.
type Betti = (Vec<Vec<u64>>, Option<u64>, Option<usize>);

#[pyfunction]
pub(crate) fn betti_table(call: Call<'_>, ideal: &Ideal) -> PyResult<Betti> {
    let table = ideal.ask(&call, conelift::Ideal::betti_table)?;
    Ok((table.rows().to_vec(), table.regularity(), table.depth()))
}

#[pyfunction]
pub(crate) fn radical(call: Call<'_>, ideal: &Ideal) -> PyResult<Ideal> {
    ideal.derive(&call, conelift::Ideal::radical)
}

#[pyfunction]
pub(crate) fn saturation(call: Call<'_>, ideal: &Ideal, by: Option<&Ideal>) -> PyResult<(Ideal, u64)> {
    let parts = |found: Saturation| Ok((exchange::by_basis(&found.ideal)?, found.index));
    let (saturated, index) = match by {
        Some(by) => ideal.ask_with(&call, by, move |ideal, by| parts(ideal.saturation_by(by)?))?,
        None => ideal.ask(&call, move |ideal| parts(ideal.saturation()?))?,
    };
    Ok((ideal.result(&saturated), index))
}

#[pyfunction]
pub(crate) fn sum(call: Call<'_>, ideal: &Ideal, other: &Ideal) -> PyResult<Ideal> {
    Ok(ideal.result(&ideal.ask_with(&call, other, conelift::Ideal::sum)?))
}

#[pyfunction]
pub(crate) fn intersection(call: Call<'_>, ideal: &Ideal, other: &Ideal) -> PyResult<Ideal> {
    ideal.derive_with(&call, other, conelift::Ideal::intersection)
}

#[pyfunction]
pub(crate) fn quotient(call: Call<'_>, ideal: &Ideal, other: &Ideal) -> PyResult<Ideal> {
    ideal.derive_with(&call, other, conelift::Ideal::quotient)
}

#[pyfunction]
pub(crate) fn contains_ideal(call: Call<'_>, ideal: &Ideal, other: &Ideal) -> PyResult<bool> {
    ideal.ask_with(&call, other, conelift::Ideal::contains_ideal)
}

#[pyfunction]
pub(crate) fn equals(call: Call<'_>, ideal: &Ideal, other: &Ideal) -> PyResult<bool> {
    ideal.ask_with(&call, other, conelift::Ideal::equals)
}

#[pyfunction]
pub(crate) fn modulo(call: Call<'_>, ideal: &Ideal, prime: u32) -> PyResult<Ideal> {
    Ok(ideal.result(&ideal.ask(&call, move |ideal| ideal.modulo(prime))?))
}

/// An answer of Python's. A comparison that fails leaves its exception in `failure`, and ends the search.
struct Compared<'a, 'py> {
    value: Bound<'py, PyAny>,
    failure: &'a RefCell<Option<PyErr>>,
}

impl PartialEq for Compared<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        self.value.eq(&other.value).unwrap_or_else(|error| {
            self.failure.replace(Some(error));
            true
        })
    }
}

/// This runs on the caller's thread, since all the work is in `question`, which makes calls of its own.
#[pyfunction]
pub(crate) fn by_two_primes<'py>(ideal: &Ideal, question: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let (failure, refusal) = (RefCell::new(None), RefCell::new(None));
    let answer = ideal.ideal.by_two_primes(|reduced| match question.call1((ideal.result(reduced),)) {
        Ok(value) => Ok(Compared { value, failure: &failure }),
        Err(error) if error.is_instance_of::<InputError>(question.py()) => {
            refusal.replace(Some(error));
            Err(Error::Input(String::new()))
        }
        Err(error) => {
            failure.replace(Some(error));
            Err(Error::Cancelled)
        }
    });
    let refusal = refusal.take().filter(|_| matches!(answer, Err(Error::Input(_))));
    failure.take().or(refusal).map_or_else(|| Ok(answer.or_raise()?.value), Err)
}
