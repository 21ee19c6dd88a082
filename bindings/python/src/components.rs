//! Minimal primes, and the points of those of dimension 0.

use conelift::{ConjugatePoints, Options, exchange};
use pyo3::prelude::*;

use crate::call::Call;
use crate::ideal::Ideal;
use crate::numbers::{Fraction, Integer, integers};
use crate::points::coordinates;

#[pyclass(frozen, module = "conelift._native")]
pub(crate) struct Component {
    component: conelift::Component,
    verify: bool,
}

/// The handle, the prime, its dimension and degree, whether it is affine, and its coordinates if it is a rational point.
type Found = (Component, Ideal, i64, Integer, bool, Option<Vec<Fraction>>);

#[pyfunction]
pub(crate) fn components(call: Call<'_>, ideal: &Ideal) -> PyResult<Vec<Found>> {
    let this = ideal.clone();
    call.run(move |options| {
        let found = match this.cone.as_deref() {
            Some((base, projection)) => exchange::components_of_cone(&base.under(&options), projection),
            None => this.under(&options).components(),
        };
        let described = |found: conelift::Component| {
            let (prime, verify) = (this.result(&exchange::by_basis(&found.ideal)?), this.verify);
            let point = found.point()?.as_ref().map(coordinates);
            let component = exchange::component_under(&found, Options::default().verify(verify));
            let is_affine = found.is_affine();
            Ok((
                Component { component, verify },
                prime,
                found.dimension,
                found.degree.into(),
                is_affine,
                point,
            ))
        };
        found?.into_iter().map(described).collect()
    })
}

/// The minimal polynomial, the coordinates, the denominator, the approximations, and the number of real points.
type Points = (Vec<Integer>, Vec<Vec<Integer>>, Vec<Integer>, Vec<Vec<[String; 2]>>, usize);

#[pyfunction]
pub(crate) fn conjugate_points(call: Call<'_>, component: &Component) -> PyResult<Option<Points>> {
    let (verify, component) = (component.verify, component.component.clone());
    let parts = |found: ConjugatePoints| {
        let coordinates = found.coordinates.into_iter().map(integers).collect();
        let (polynomial, denominator) = (integers(found.minimal_polynomial), integers(found.denominator));
        (polynomial, coordinates, denominator, found.approximations, found.real_points)
    };
    call.run(move |options| {
        Ok(exchange::component_under(&component, options.verify(verify)).conjugate_points()?.map(parts))
    })
}
