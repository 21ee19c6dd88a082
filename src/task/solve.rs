//! From a problem to its answer.

use super::describe::{self, Presenter};
use super::invariants::{by_two_primes, require_graded};
use super::{Answer, Description, Detail, Target, Task};
use crate::poly::{RawPoly, TermOrder};
use crate::{Error, Ideal, Polynomial, Projection, RationalMap, Result, Ring};

/// Does all the computing for a task, under the options of `ideal`. Tasks on clones of one ideal share its basis.
pub(crate) fn solve(ideal: &Ideal, task: &Task, detail: Detail) -> Result<Answer> {
    require_graded(ideal, task, detail)?;
    let target = target(ideal, task)?;
    let variables =
        target.as_ref().filter(|_| !task.is_ambient()).map_or(ideal.ring(), |target| &target.ring).len();
    let describe = |ideal: &Ideal| {
        let description = findings(ideal, task, detail)?;
        if detail.minimal { description.by_minimal_generators(ideal, variables) } else { Ok(description) }
    };
    let description = if detail.invariants {
        by_two_primes(ideal, task, target.as_ref(), describe)
    } else {
        describe(ideal)
    }?;
    Ok(Answer { input: ideal.clone(), task: task.clone(), target, description, detail })
}

fn target(ideal: &Ideal, task: &Task) -> Result<Option<Target>> {
    match task {
        Task::Image { map, .. } => Ok(Some(map.into())),
        _ => Ok(projection(ideal, task)?.as_ref().map(Target::from)),
    }
}

/// The projection whose coordinates the task or its answer refers to.
fn projection(ideal: &Ideal, task: &Task) -> Result<Option<Projection>> {
    match task {
        Task::Pei { .. }
        | Task::Project { .. }
        | Task::Clever { .. }
        | Task::Multiple { .. }
        | Task::Fibre { over: Some(_), .. } => Projection::new(ideal.ring(), task.centres()).map(Some),
        _ => Ok(None),
    }
}

/// A task over Q may be put to its ideal modulo a prime too.
fn findings(ideal: &Ideal, task: &Task, detail: Detail) -> Result<Description> {
    let (centres, projection) = (task.centres(), projection(ideal, task)?);
    let presenter = Presenter { extension: projection.as_ref().filter(|_| task.is_ambient()) };
    Ok(match task {
        Task::Pei { k, .. } => describe::chain(
            &ideal.partial_elimination_ideals_up_to(centres, k.unwrap_or(u32::MAX))?,
            presenter,
        )?,
        Task::Project { ambient: false, .. } if detail.minimal => {
            let (part, series) = ideal.project_to_generators(centres)?;
            describe::projection_by_generators(part, series)
        }
        Task::Project { .. } => describe::projection(&ideal.project(centres)?, presenter)?,
        Task::Secant { centres: [centre], k, inner: false, components } => {
            describe::secants(&ideal.lean_secants(centre, *k)?, *k, *components)?
        }
        Task::Secant { centres: [centre], k, inner: true, components } => {
            let secants = match *k {
                Some(k) => Vec::from_iter(ideal.inner_secant(centre, k)?),
                None => ideal.inner_secants(centre)?,
            };
            describe::inner_secants(&Vec::from_iter(secants.into_iter().map(Into::into)), *k, *components)?
        }
        Task::Lines { centres: [centre] } => describe::lines(&ideal.lines(centre)?)?,
        Task::Fibre { through, over, .. } => match (through, over.as_ref().zip(projection.as_ref())) {
            (Some(through), None) => {
                describe::length(ideal.fibre_length(centres, through)?, centres, through)
            }
            (None, Some((over, projection))) => {
                let base = generated(ideal, projection.target(), over);
                describe::multiplicities(&ideal.fibre_multiplicities(centres, &base)?, over)
            }
            _ => return Err(Error::Input("a fibre is given by exactly one of `through` and `over`".into())),
        },
        Task::Clever { centres: [first, second], .. } => {
            describe::clever(ideal.clever_decomposition(first, second)?.as_deref(), presenter)?
        }
        Task::Multiple { k, components, .. } => {
            let loci = match *k {
                Some(k) => Vec::from_iter(ideal.multiple_locus(centres, k)?),
                None => ideal.multiple_loci(centres)?,
            };
            describe::multiple_loci(&loci, *k, *components, presenter)?
        }
        Task::Image { map, up_to } => {
            let map = RationalMap::from_fractions(ideal.ring(), map.forms())?;
            let image = up_to.map_or_else(|| ideal.image(&map), |degree| ideal.image_up_to(&map, degree))?;
            describe::image(&image, *up_to)?
        }
        Task::Join { k: Some(k), with: None } => describe::secant_variety(&ideal.secant_variety(*k)?, *k)?,
        Task::Join { k: None, with: Some(with) } => {
            describe::join(&ideal.join(&generated(ideal, ideal.ring(), with))?, with.len())?
        }
        Task::Join { .. } => {
            return Err(Error::Input("a join is given by exactly one of `k` and `with`".into()));
        }
        Task::Gb { order } => describe::groebner_basis(ideal, *order)?,
        Task::Radical {} => describe::radical(&ideal.radical()?)?,
        Task::Saturate { by } => {
            let saturation = match by {
                Some(by) => ideal.saturation_by(&generated(ideal, ideal.ring(), by))?,
                None => ideal.saturation()?,
            };
            describe::saturation(&saturation, by.as_deref())?
        }
        Task::Hilbert {} => describe::hilbert(ideal.hilbert_series()?)?,
        Task::Betti {} => describe::betti(ideal.betti_table()?),
        Task::Components {} => describe::components(ideal)?,
    })
}

/// The ideal of `ring` that a task names, under the options of `ideal`.
fn generated(ideal: &Ideal, ring: &Ring, forms: &[Polynomial]) -> Ideal {
    let field = ring.field();
    let image = |form: &Polynomial| RawPoly::new(form.poly().terms().to_vec(), TermOrder::GREVLEX, field);
    ideal.derive(ring, forms.iter().map(|form| image(form).normalised(field)).collect())
}
