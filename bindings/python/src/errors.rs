//! The library's errors and panics, as the package's exceptions.

use std::any::Any;

use conelift::Error;
use pyo3::exceptions::PyOSError;
use pyo3::{PyErr, PyResult, import_exception};

import_exception!(conelift.errors, Cancelled);
import_exception!(conelift.errors, InputError);
import_exception!(conelift.errors, InternalError);
import_exception!(conelift.errors, LimitError);
import_exception!(conelift.errors, MemoryLimitError);
import_exception!(conelift.errors, ProofError);

pub(crate) trait Raise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T> Raise<T> for conelift::Result<T> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| match error {
            Error::Input(message) => InputError::new_err(message),
            Error::Limit(message) => LimitError::new_err(message),
            Error::Memory(message) => MemoryLimitError::new_err(message),
            Error::Proof(message) => ProofError::new_err(message),
            Error::Io(message) => PyOSError::new_err(message),
            Error::Cancelled => Cancelled::new_err(error.to_string()),
            _ => InternalError::new_err(error.to_string()),
        })
    }
}

/// The crate of large integers panics when it is refused memory. Any other panic is a fault of the program.
pub(crate) fn of_panic(payload: &(dyn Any + Send)) -> PyErr {
    let text =
        payload.downcast_ref().copied().or(payload.downcast_ref().map(String::as_str)).unwrap_or("a panic");
    if text.starts_with("out of memory") {
        return MemoryLimitError::new_err(text.to_owned());
    }
    InternalError::new_err(format!("a fault in conelift stopped the computation: {text}"))
}

/// Puts the name of an argument before the cause of its refusal.
pub(crate) fn within(name: &str, error: Error) -> Error {
    match error {
        Error::Input(cause) => Error::Input(format!("in {name}: {cause}")),
        Error::Limit(cause) => Error::Limit(format!("in {name}: {cause}")),
        other => other,
    }
}
