//! From a problem to its answer.

use std::sync::Arc;

use crate::format::answer::{Basis, SecantBases, Size};
use crate::format::{Answer, Claims, Grammar, Task};
use crate::poly::Poly;
use crate::{Error, HilbertSeries, Ideal, Order, Projection, Result, Ring, Secant};

/// Does all the computing for a task, under the options of `ideal`. Tasks on clones of one ideal share its basis.
pub(super) fn solve(ideal: &Ideal, task: &Task) -> Result<Answer> {
    let centres = task.centres();
    let projection = match task {
        Task::Pei { .. } | Task::Project { .. } | Task::Clever { .. } | Task::Fibre { over: Some(_), .. } => {
            Some(Projection::new(ideal.ring(), &centres)?)
        }
        _ => None,
    };
    let image = |ideal: &Ideal| match &projection {
        Some(projection) if task.is_ambient() => basis(&projection.pull_back(ideal)?),
        _ => basis(ideal),
    };
    let images = |ideals: &Vec<Ideal>| -> Result<Vec<Basis>> {
        let mut bases: Vec<Basis> = Vec::new();
        for (index, ideal) in ideals.iter().enumerate() {
            let repeats = index > 0 && Arc::ptr_eq(ideal.basis()?, ideals[index - 1].basis()?);
            bases.push(if repeats { bases[index - 1].clone() } else { image(ideal)? });
        }
        Ok(bases)
    };
    let claims = match task {
        Task::Pei { .. } => {
            let chain = ideal.partial_elimination_ideals(&centres)?;
            Claims::Chain { ideals: images(&chain.ideals)?, steps: chain.steps }
        }
        Task::Project { .. } => Claims::Ideal(image(&ideal.project(&centres)?)?),
        Task::Secant { centres: [centre], k } => {
            let secants = match *k {
                Some(k) => Vec::from_iter(ideal.secant(&centre.0, k)?),
                None => ideal.secants(&centre.0)?,
            };
            Claims::Secants(secants.iter().map(secant).collect::<Result<_>>()?)
        }
        Task::Fibre { through, over, .. } => match (through, over.as_ref().zip(projection.as_ref())) {
            (Some(through), None) => Claims::Length(ideal.fibre_length(&centres, &through.0)?),
            (None, Some((over, projection))) => {
                let base = generated(ideal, projection.target(), over)?;
                Claims::Multiplicities(ideal.fibre_multiplicities(&centres, &base)?)
            }
            _ => return Err(Error::Input("a fibre is given by exactly one of `through` and `over`".into())),
        },
        Task::Clever { centres: [first, second], .. } => {
            let table = ideal.clever_decomposition(&first.0, &second.0)?;
            Claims::Clever(table.map(|table| table.iter().map(images).collect()).transpose()?)
        }
        Task::Gb { order } => Claims::Ideal(basis_in(ideal, order.0)?),
        Task::Radical {} => Claims::Ideal(basis(&ideal.radical()?)?),
        Task::Saturate { by } => {
            let saturation = match by {
                Some(by) => ideal.saturation_by(&generated(ideal, ideal.ring(), by)?)?,
                None => ideal.saturation()?,
            };
            Claims::Saturation { ideal: basis(&saturation.ideal)?, index: saturation.index }
        }
        Task::Hilbert {} => {
            let series = ideal.hilbert_series()?;
            Claims::Hilbert {
                size: size(series),
                numerator: series.numerator()?,
                polynomial: series.polynomial(),
            }
        }
    };
    Ok(Answer { input: ideal.clone(), task: task.clone(), projection, claims })
}

/// The ideal of `ring` that a task names, under the options of `ideal`.
fn generated(ideal: &Ideal, ring: &Ring, generators: &[String]) -> Result<Ideal> {
    let grammar = Grammar::new(ring);
    let read = |text: &String| Ok(grammar.polynomial(text)?.normalised(ring.field()));
    Ok(ideal.derive(ring, generators.iter().map(read).collect::<Result<_>>()?))
}

fn size(series: &HilbertSeries) -> Size {
    Size { dimension: series.dimension(), degree: series.degree() }
}

fn basis(ideal: &Ideal) -> Result<Basis> {
    Ok(Basis { polys: Arc::clone(ideal.basis()?), size: Some(size(ideal.hilbert_series()?)), shape: None })
}

fn secant(secant: &Secant) -> Result<SecantBases> {
    let with_shape = |ideal: &Ideal| Ok(Basis { shape: ideal.shape()?, ..basis(ideal)? });
    Ok(SecantBases { k: secant.k, cone: with_shape(&secant.cone)?, locus: with_shape(&secant.locus)? })
}

/// An ideal is homogeneous exactly when its reduced basis is, whatever its generators were.
fn basis_in(ideal: &Ideal, order: Order) -> Result<Basis> {
    let polys = ideal.basis_in(order)?;
    let size = if ideal.is_homogeneous() {
        Some(size(ideal.hilbert_series()?))
    } else {
        let leads = || polys.iter().map(|poly| poly.lead().clone()).collect();
        let series = || ideal.series_of(leads(), ideal.ring().len());
        polys.iter().all(Poly::is_homogeneous).then(series).transpose()?.as_ref().map(size)
    };
    Ok(Basis { polys, size, shape: None })
}
