//! Integers of any length. They cross as bytes, so Python's limit on decimal conversion never applies.

use conelift::exchange;
use num_bigint::{BigInt, BigUint, Sign};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};

use crate::call::Call;

/// Python's `int`.
#[derive(Clone)]
pub(crate) struct Integer(pub(crate) BigInt);

/// A numerator and a denominator.
pub(crate) type Fraction = (Integer, Integer);

/// A coefficient, and the place and the exponent of each variable that occurs.
pub(crate) type Term = (Fraction, Vec<(usize, u64)>);

impl From<BigUint> for Integer {
    fn from(value: BigUint) -> Self {
        Self(value.into())
    }
}

impl<'py> FromPyObject<'_, 'py> for Integer {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if let Ok(small) = object.extract::<i64>() {
            return Ok(Self(small.into()));
        }
        let (py, magnitude) = (object.py(), object.cast::<PyInt>()?.abs()?);
        let bits: usize = magnitude.call_method0(intern!(py, "bit_length"))?.extract()?;
        let bytes =
            magnitude.call_method1(intern!(py, "to_bytes"), (bits.div_ceil(8), intern!(py, "little")))?;
        let sign = if object.lt(0)? { Sign::Minus } else { Sign::Plus };
        Ok(Self(BigInt::from_bytes_le(sign, bytes.cast::<PyBytes>()?.as_bytes())))
    }
}

impl<'py> IntoPyObject<'py> for Integer {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        if let Ok(small) = i64::try_from(&self.0) {
            return Ok(PyInt::new(py, small).into_any());
        }
        let (sign, bytes) = self.0.to_bytes_le();
        let arguments = (PyBytes::new(py, &bytes), intern!(py, "little"));
        let magnitude = py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), arguments)?;
        if sign == Sign::Minus { magnitude.neg() } else { Ok(magnitude) }
    }
}

pub(crate) fn integers(numbers: Vec<BigInt>) -> Vec<Integer> {
    numbers.into_iter().map(Integer).collect()
}

pub(crate) fn fraction_in((numerator, denominator): Fraction) -> exchange::Fraction {
    (numerator.0, denominator.0)
}

pub(crate) fn fraction_out((numerator, denominator): exchange::Fraction) -> Fraction {
    (Integer(numerator), Integer(denominator))
}

pub(crate) fn terms_in(terms: Vec<Term>) -> Vec<exchange::Term> {
    terms.into_iter().map(|(coefficient, factors)| (fraction_in(coefficient), factors)).collect()
}

pub(crate) fn forms_out(forms: Vec<Vec<exchange::Term>>) -> Vec<Vec<Term>> {
    let term = |(coefficient, factors)| (fraction_out(coefficient), factors);
    forms.into_iter().map(|form| form.into_iter().map(term).collect()).collect()
}

#[pyfunction]
pub(crate) fn decimal(call: Call<'_>, number: Integer) -> PyResult<String> {
    call.run(move |_| Ok(number.0.to_string()))
}
