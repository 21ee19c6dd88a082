//! Points, which cross as lists of fractions.

use std::sync::{Arc, Mutex, PoisonError};

use conelift::exchange;
use pyo3::prelude::*;

use crate::call::Call;
use crate::errors::Raise;
use crate::ideal::Ideal;
use crate::numbers::{Fraction, fraction_in, fraction_out};

pub(crate) struct Point(pub(crate) conelift::Point);

impl<'py> FromPyObject<'_, 'py> for Point {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let coordinates = Vec::from_iter(object.extract::<Vec<Fraction>>()?.into_iter().map(fraction_in));
        exchange::point(&coordinates).map(Self).or_raise()
    }
}

pub(crate) fn points(given: Vec<Point>) -> Vec<conelift::Point> {
    given.into_iter().map(|point| point.0).collect()
}

pub(crate) fn coordinates(point: &conelift::Point) -> Vec<Fraction> {
    exchange::coordinates(point).into_iter().map(fraction_out).collect()
}

#[pyfunction]
pub(crate) fn read_point(text: &str) -> PyResult<Vec<Fraction>> {
    Ok(coordinates(&text.parse().or_raise()?))
}

/// With `single`, the linear space has to be a point.
#[pyfunction]
pub(crate) fn spanning(call: Call<'_>, ideal: &Ideal, single: bool) -> PyResult<Vec<Vec<Fraction>>> {
    let found = ideal.ask(&call, move |ideal| match single {
        true => conelift::Point::from_ideal(ideal).map(|point| vec![point]),
        false => conelift::Point::spanning(ideal),
    })?;
    Ok(found.iter().map(coordinates).collect())
}

#[pyclass(frozen, module = "conelift._native")]
pub(crate) struct RandomCentres(Arc<Mutex<conelift::RandomCentres>>);

#[pymethods]
impl RandomCentres {
    #[new]
    fn new(seed: u64) -> Self {
        Self(Arc::new(Mutex::new(conelift::RandomCentres::new(seed))))
    }

    fn draw(
        &self,
        call: Call<'_>,
        ideal: &Ideal,
        earlier: Vec<Point>,
        on_scheme: bool,
    ) -> PyResult<Vec<Fraction>> {
        let (stream, earlier) = (Arc::clone(&self.0), points(earlier));
        ideal.ask(&call, move |ideal| {
            let mut stream = stream.lock().unwrap_or_else(PoisonError::into_inner);
            let point =
                if on_scheme { stream.on_scheme(ideal, &earlier) } else { stream.general(ideal, &earlier) };
            Ok(coordinates(&point?))
        })
    }
}
