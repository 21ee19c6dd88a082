//! What a geometer asks.

use conelift::{Projection, exchange};
use pyo3::prelude::*;

use crate::call::Call;
use crate::forms::Map;
use crate::ideal::{Ideal, reduce};
use crate::numbers::Integer;
use crate::points::{Point, points};
use crate::ring::Ring;

/// The ideals as far as K_`last`, the isomorphisms, and whether that is the whole chain.
#[pyfunction]
pub(crate) fn chain(
    call: Call<'_>,
    ideal: &Ideal,
    centres: Vec<Point>,
    last: u32,
) -> PyResult<(Vec<Ideal>, Vec<bool>, bool)> {
    let chain = ideal.ask(&call, move |ideal| {
        let mut chain = ideal.partial_elimination_ideals_up_to(&points(centres), last)?;
        reduce(&mut chain.ideals).map(|()| chain)
    })?;
    Ok((ideal.results(&chain.ideals), chain.isomorphisms, chain.is_whole))
}

#[pyfunction]
pub(crate) fn project(call: Call<'_>, ideal: &Ideal, centres: Vec<Point>) -> PyResult<Ideal> {
    ideal.derive(&call, move |ideal| ideal.project(&points(centres)))
}

#[pyfunction]
pub(crate) fn minimal_image(
    call: Call<'_>,
    ideal: &Ideal,
    centres: Vec<Point>,
    ambient: bool,
) -> PyResult<Ideal> {
    Ok(ideal
        .result(&ideal.ask(&call, move |ideal| exchange::minimal_image(ideal, &points(centres), ambient))?))
}

#[pyfunction]
pub(crate) fn pull_back(
    call: Call<'_>,
    ideal: &Ideal,
    source: &Ring,
    centres: Vec<Point>,
) -> PyResult<Ideal> {
    let source = source.0.clone();
    let (cone, projection) = ideal.ask(&call, move |ideal| {
        let projection = Projection::new(&source, &points(centres))?;
        Ok((projection.pull_back(ideal)?, projection))
    })?;
    Ok(ideal.cone(&cone, (&ideal.ideal, &projection)))
}

/// The length, the cone and the locus for one k, or for all.
#[pyfunction]
pub(crate) fn secants(
    call: Call<'_>,
    ideal: &Ideal,
    centre: Point,
    k: Option<u32>,
    inner: bool,
) -> PyResult<Vec<(u32, Ideal, Ideal)>> {
    let found = ideal.ask(&call, move |ideal| {
        let mut found = match (k, inner) {
            (None, false) => ideal.secants(&centre.0),
            (None, true) => ideal.inner_secants(&centre.0),
            (Some(k), false) => ideal.secant(&centre.0, k).map(Vec::from_iter),
            (Some(k), true) => ideal.inner_secant(&centre.0, k).map(Vec::from_iter),
        }?;
        reduce(found.iter_mut().flat_map(|secant| [&mut secant.cone, &mut secant.locus])).map(|()| found)
    })?;
    Ok(found
        .iter()
        .map(|secant| {
            (secant.k, ideal.cone(&secant.cone, exchange::base_of_cone(secant)), ideal.result(&secant.locus))
        })
        .collect())
}

#[pyfunction]
pub(crate) fn lines(call: Call<'_>, ideal: &Ideal, centre: Point) -> PyResult<Ideal> {
    ideal.derive(&call, move |ideal| ideal.lines(&centre.0))
}

/// The length and the locus for one k, or for all.
#[pyfunction]
pub(crate) fn multiple_loci(
    call: Call<'_>,
    ideal: &Ideal,
    centres: Vec<Point>,
    k: Option<u32>,
) -> PyResult<Vec<(u32, Ideal)>> {
    let found = ideal.ask(&call, move |ideal| {
        let mut found = match k {
            None => ideal.multiple_loci(&points(centres)),
            Some(k) => ideal.multiple_locus(&points(centres), k).map(Vec::from_iter),
        }?;
        reduce(found.iter_mut().map(|locus| &mut locus.ideal)).map(|()| found)
    })?;
    Ok(found.iter().map(|locus| (locus.k, ideal.result(&locus.ideal))).collect())
}

#[pyfunction]
pub(crate) fn fibre_length(
    call: Call<'_>,
    ideal: &Ideal,
    centres: Vec<Point>,
    through: Point,
) -> PyResult<Integer> {
    ideal.ask(&call, move |ideal| ideal.fibre_length(&points(centres), &through.0)).map(Integer::from)
}

/// The length, the multiplicity of the base, and k0.
#[pyfunction]
pub(crate) fn fibre_multiplicities(
    call: Call<'_>,
    ideal: &Ideal,
    centres: Vec<Point>,
    base: &Ideal,
) -> PyResult<(Integer, Integer, Option<u32>)> {
    let found =
        ideal.ask_with(&call, base, move |ideal, base| ideal.fibre_multiplicities(&points(centres), base))?;
    Ok((found.length.into(), found.base_multiplicity.into(), found.k0))
}

#[pyfunction]
pub(crate) fn clever_decomposition(
    call: Call<'_>,
    ideal: &Ideal,
    first: Point,
    second: Point,
) -> PyResult<Option<Vec<Vec<Ideal>>>> {
    let table = ideal.ask(&call, move |ideal| {
        let mut table = ideal.clever_decomposition(&first.0, &second.0)?;
        reduce(table.iter_mut().flatten().flatten()).map(|()| table)
    })?;
    Ok(table.map(|rows| rows.iter().map(|row| ideal.results(row)).collect()))
}

#[pyfunction]
pub(crate) fn image(call: Call<'_>, ideal: &Ideal, map: &Map, up_to: Option<u32>) -> PyResult<Ideal> {
    let map = map.0.clone();
    ideal.derive(&call, move |ideal| {
        up_to.map_or_else(|| ideal.image(&map), |degree| ideal.image_up_to(&map, degree))
    })
}

#[pyfunction]
pub(crate) fn secant_variety(call: Call<'_>, ideal: &Ideal, k: u32) -> PyResult<Ideal> {
    ideal.derive(&call, move |ideal| ideal.secant_variety(k))
}

#[pyfunction]
pub(crate) fn join(call: Call<'_>, ideal: &Ideal, other: &Ideal) -> PyResult<Ideal> {
    ideal.derive_with(&call, other, conelift::Ideal::join)
}

#[pyfunction]
pub(crate) fn shape(call: Call<'_>, ideal: &Ideal) -> PyResult<Option<String>> {
    ideal.ask(&call, |ideal| Ok(ideal.shape()?.map(|shape| shape.to_string())))
}
