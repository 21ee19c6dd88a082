//! Maps and projections, whose forms keep their scalars.

use conelift::{Projection, RationalMap, exchange};
use pyo3::prelude::*;

use crate::call::Call;
use crate::numbers::{Term, forms_out, terms_in};
use crate::points::{Point, points};
use crate::ring::Ring;

#[pyfunction]
pub(crate) fn read_forms(
    call: Call<'_>,
    ring: &Ring,
    text: String,
    name: String,
) -> PyResult<Vec<Vec<Term>>> {
    let ring = ring.0.clone();
    call.run(move |_| exchange::read_forms(&text, &ring, &name).map(forms_out))
}

#[pyclass(frozen, module = "conelift._native")]
pub(crate) struct Map(pub(crate) RationalMap);

#[pymethods]
impl Map {
    #[new]
    fn new(call: Call<'_>, source: &Ring, forms: Vec<Vec<Term>>) -> PyResult<Self> {
        let (source, forms) = (source.0.clone(), Vec::from_iter(forms.into_iter().map(terms_in)));
        call.run(move |_| exchange::map(&source, &forms).map(Self))
    }

    #[getter]
    fn target(&self) -> Ring {
        Ring(self.0.target().clone())
    }

    fn forms(&self) -> Vec<Vec<Term>> {
        forms_out(exchange::map_forms(&self.0))
    }
}

/// The target ring, and the form of each of its variables.
#[pyfunction]
pub(crate) fn projection(
    call: Call<'_>,
    source: &Ring,
    centres: Vec<Point>,
) -> PyResult<(Ring, Vec<Vec<Term>>)> {
    let source = source.0.clone();
    call.run(move |_| {
        let projection = Projection::new(&source, &points(centres))?;
        Ok((Ring(projection.target().clone()), forms_out(exchange::projection_forms(&projection))))
    })
}
