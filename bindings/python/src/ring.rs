//! The handle of a ring.

use pyo3::prelude::*;

use crate::errors::Raise;

#[pyclass(frozen, eq, hash, module = "conelift._native")]
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Ring(pub(crate) conelift::Ring);

#[pymethods]
impl Ring {
    #[new]
    fn new(variables: Vec<String>, characteristic: u64) -> PyResult<Self> {
        conelift::Ring::new(variables, characteristic).map(Self).or_raise()
    }

    #[getter]
    fn variables(&self) -> Vec<String> {
        self.0.variables().to_vec()
    }

    #[getter]
    fn characteristic(&self) -> u32 {
        self.0.characteristic()
    }
}
