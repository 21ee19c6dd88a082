//! Input files, and the families of `make`.

use conelift::exchange::{self, Reading};
use pyo3::prelude::*;

use crate::call::Call;
use crate::ideal::Ideal;

/// The ideal and the notes on reading it. `names` are those of the file, of its format and of the ideal in it.
#[pyfunction]
pub(crate) fn read_file(
    call: Call<'_>,
    contents: &[u8],
    names: (Option<String>, Option<String>, Option<String>),
    characteristic: Option<u64>,
    homogenize: bool,
) -> PyResult<(Ideal, Vec<String>)> {
    let (contents, mut reading) = (contents.to_vec(), Reading::default());
    (reading.file_name, reading.format, reading.ideal) = names;
    (reading.characteristic, reading.homogenize) = (characteristic, homogenize);
    call.run(move |_| {
        exchange::read_file(&contents, reading).map(|(ideal, notes)| (Ideal::fresh(ideal), notes))
    })
}

#[pyfunction]
pub(crate) fn input_file(call: Call<'_>, ideal: &Ideal, format: String) -> PyResult<Vec<u8>> {
    ideal.ask(&call, move |ideal| exchange::input_file(ideal, &format))
}

#[pyfunction]
pub(crate) fn make(call: Call<'_>, words: Vec<String>) -> PyResult<Ideal> {
    call.run(move |_| exchange::make(&words).map(Ideal::fresh))
}
