//! The handle of a polynomial, and the ways to and from it.

use conelift::{Order, Result, exchange};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use rayon::prelude::*;

use crate::call::Call;
use crate::errors::within;
use crate::numbers::{Integer, Term, terms_in};
use crate::ring::Ring;

/// The terms that are converted between two looks at signals.
const POLLED_TERMS: usize = 1024;

#[pyclass(frozen, module = "conelift._native")]
pub(crate) struct Polynomial(pub(crate) conelift::Polynomial);

#[pymethods]
impl Polynomial {
    #[getter]
    fn degree(&self) -> u64 {
        self.0.degree()
    }

    #[getter]
    fn length(&self) -> usize {
        self.0.terms().len()
    }

    /// The coefficient and the exponents of the first `count` terms.
    fn terms<'py>(&self, py: Python<'py>, count: usize) -> PyResult<Bound<'py, PyList>> {
        let terms = PyList::empty(py);
        for (index, (coefficient, exponents)) in self.0.terms().take(count).enumerate() {
            if index % POLLED_TERMS == 0 {
                py.check_signals()?;
            }
            terms.append((Integer(coefficient), PyTuple::new(py, exponents)?))?;
        }
        Ok(terms)
    }
}

pub(crate) fn handles(polynomials: Vec<conelift::Polynomial>) -> Vec<Polynomial> {
    polynomials.into_iter().map(Polynomial).collect()
}

pub(crate) fn held(handles: &[Py<Polynomial>]) -> Vec<conelift::Polynomial> {
    handles.iter().map(|handle| handle.get().0.clone()).collect()
}

/// One or more polynomials, as the package hands them over.
#[derive(FromPyObject)]
pub(crate) enum Given {
    Text(String),
    Held(Py<Polynomial>),
    Terms(Vec<Term>),
}

impl Given {
    fn polynomials(self, ring: &conelift::Ring, name: &str) -> Result<Vec<conelift::Polynomial>> {
        match self {
            Self::Text(text) => exchange::read_polynomials(&text, ring, name),
            Self::Held(handle) => Ok(vec![handle.get().0.clone()]),
            Self::Terms(terms) => match exchange::polynomial(ring, &terms_in(terms), Order::Grevlex) {
                Ok(polynomial) => Ok(vec![polynomial]),
                Err(error) => Err(within(name, error)),
            },
        }
    }
}

/// Each item has its name for errors. Zeros may be left out.
#[pyfunction]
pub(crate) fn polynomials(
    call: Call<'_>,
    ring: &Ring,
    items: Vec<(String, Given)>,
) -> PyResult<Vec<Polynomial>> {
    let ring = ring.0.clone();
    call.run(move |_| {
        let each = items.into_iter().map(|(name, given)| given.polynomials(&ring, &name));
        Ok(handles(each.collect::<Result<Vec<_>>>()?.concat()))
    })
}

#[pyfunction]
pub(crate) fn texts(call: Call<'_>, polynomials: Vec<Py<Polynomial>>) -> PyResult<Vec<String>> {
    let polynomials = held(&polynomials);
    call.run(move |_| Ok(polynomials.par_iter().map(ToString::to_string).collect()))
}
