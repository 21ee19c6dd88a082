//! The handle of an ideal, and how a job gets at it.

use std::sync::Arc;

use conelift::{Options, Projection, Result, exchange};
use pyo3::prelude::*;

use crate::call::Call;
use crate::polynomial::{Polynomial, handles, held};
use crate::ring::Ring;

#[pyclass(frozen, module = "conelift._native")]
#[derive(Clone)]
pub(crate) struct Ideal {
    pub(crate) ideal: conelift::Ideal,
    /// That of its options. The library drops a basis when proofs are turned on, so every job keeps this as it is.
    pub(crate) verify: bool,
    /// The ideal of a target that it extends, if any. Components are found there, in fewer variables.
    pub(crate) cone: Option<Arc<(Ideal, Projection)>>,
}

impl Ideal {
    pub(crate) fn fresh(ideal: conelift::Ideal) -> Self {
        Self { ideal, verify: true, cone: None }
    }

    /// The ideal for a job with these options. What it computes stays known to this handle.
    pub(crate) fn under(&self, options: &Options) -> conelift::Ideal {
        self.ideal.with_options(options.clone().verify(self.verify))
    }

    /// Holds a result of this ideal, without the observers of the job that gave it.
    pub(crate) fn result(&self, ideal: &conelift::Ideal) -> Self {
        Self {
            ideal: ideal.with_options(Options::default().verify(self.verify)),
            verify: self.verify,
            cone: None,
        }
    }

    /// Holds a result that is the extension of `base`.
    pub(crate) fn cone(
        &self,
        cone: &conelift::Ideal,
        (base, projection): (&conelift::Ideal, &Projection),
    ) -> Self {
        Self { cone: Some(Arc::new((self.result(base), projection.clone()))), ..self.result(cone) }
    }

    pub(crate) fn results(&self, ideals: &[conelift::Ideal]) -> Vec<Self> {
        ideals.iter().map(|ideal| self.result(ideal)).collect()
    }

    /// Puts a question to the ideal.
    pub(crate) fn ask<T: Send + 'static>(
        &self,
        call: &Call<'_>,
        question: impl FnOnce(&conelift::Ideal) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let this = self.clone();
        call.run(move |options| question(&this.under(&options)))
    }

    /// Puts a question to this ideal and another.
    pub(crate) fn ask_with<T: Send + 'static>(
        &self,
        call: &Call<'_>,
        other: &Self,
        question: impl FnOnce(&conelift::Ideal, &conelift::Ideal) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (this, other) = (self.clone(), other.clone());
        call.run(move |options| question(&this.under(&options), &other.under(&options)))
    }

    /// Puts a question whose answer is an ideal. That comes by its reduced basis, as in all answers of the command.
    pub(crate) fn derive(
        &self,
        call: &Call<'_>,
        question: impl FnOnce(&conelift::Ideal) -> Result<conelift::Ideal> + Send + 'static,
    ) -> PyResult<Self> {
        Ok(self.result(&self.ask(call, move |ideal| exchange::by_basis(&question(ideal)?))?))
    }

    /// The same for a question to this ideal and another.
    pub(crate) fn derive_with(
        &self,
        call: &Call<'_>,
        other: &Self,
        question: fn(&conelift::Ideal, &conelift::Ideal) -> Result<conelift::Ideal>,
    ) -> PyResult<Self> {
        Ok(self.result(
            &self.ask_with(call, other, move |one, other| exchange::by_basis(&question(one, other)?))?,
        ))
    }
}

/// Gives each ideal of an answer its reduced basis as its generators.
pub(crate) fn reduce<'a>(ideals: impl IntoIterator<Item = &'a mut conelift::Ideal>) -> Result<()> {
    ideals.into_iter().try_for_each(|ideal| exchange::by_basis(ideal).map(|reduced| *ideal = reduced))
}

#[pymethods]
impl Ideal {
    #[new]
    fn new(call: Call<'_>, ring: &Ring, generators: Vec<Py<Polynomial>>) -> PyResult<Self> {
        let (ring, generators) = (ring.0.clone(), held(&generators));
        call.run(move |_| conelift::Ideal::new(&ring, generators).map(Self::fresh))
    }

    #[getter]
    fn ring(&self) -> Ring {
        Ring(self.ideal.ring().clone())
    }

    #[getter]
    fn proved(&self) -> bool {
        self.ideal.is_proved()
    }

    #[getter]
    fn homogeneous(&self) -> bool {
        exchange::is_homogeneous(&self.ideal)
    }

    fn generators(&self) -> Vec<Polynomial> {
        handles(self.ideal.generators())
    }

    fn verifying(&self, verify: bool) -> Self {
        let cone = self.cone.as_ref().map(|cone| Arc::new((cone.0.verifying(verify), cone.1.clone())));
        Self { ideal: self.ideal.with_options(Options::default().verify(verify)), verify, cone }
    }
}
