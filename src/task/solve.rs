//! From a problem to its answer.

use super::describe::{self, Presenter};
use super::{Answer, Task};
use crate::{Error, Ideal, Polynomial, Projection, Result, Ring};

/// Does all the computing for a task, under the options of `ideal`. Tasks on clones of one ideal share its basis.
pub(crate) fn solve(ideal: &Ideal, task: &Task) -> Result<Answer> {
    let centres = task.centres();
    let projection = match task {
        Task::Pei { .. } | Task::Project { .. } | Task::Clever { .. } | Task::Fibre { over: Some(_), .. } => {
            Some(Projection::new(ideal.ring(), centres)?)
        }
        _ => None,
    };
    let presenter = Presenter { extension: projection.as_ref().filter(|_| task.is_ambient()) };
    let description = match task {
        Task::Pei { .. } => describe::chain(&ideal.partial_elimination_ideals(centres)?, presenter)?,
        Task::Project { .. } => describe::image(&ideal.project(centres)?, presenter)?,
        Task::Secant { centres: [centre], k } => {
            let secants = match *k {
                Some(k) => Vec::from_iter(ideal.secant(centre, k)?),
                None => ideal.secants(centre)?,
            };
            describe::secants(&secants, *k)?
        }
        Task::Fibre { through, over, .. } => match (through, over.as_ref().zip(projection.as_ref())) {
            (Some(through), None) => {
                describe::length(ideal.fibre_length(centres, through)?, centres, through)
            }
            (None, Some((over, projection))) => {
                let base = generated(ideal, projection.target(), over)?;
                describe::multiplicities(&ideal.fibre_multiplicities(centres, &base)?, over)
            }
            _ => return Err(Error::Input("a fibre is given by exactly one of `through` and `over`".into())),
        },
        Task::Clever { centres: [first, second], .. } => {
            describe::clever(ideal.clever_decomposition(first, second)?.as_deref(), presenter)?
        }
        Task::Gb { order } => describe::groebner_basis(ideal, *order)?,
        Task::Radical {} => describe::radical(&ideal.radical()?)?,
        Task::Saturate { by } => {
            let saturation = match by {
                Some(by) => ideal.saturation_by(&generated(ideal, ideal.ring(), by)?)?,
                None => ideal.saturation()?,
            };
            describe::saturation(&saturation, by.as_deref())?
        }
        Task::Hilbert {} => describe::hilbert(ideal.hilbert_series()?)?,
    };
    Ok(Answer { input: ideal.clone(), task: task.clone(), projection, description })
}

/// The ideal of `ring` that a task names, under the options of `ideal`.
fn generated(ideal: &Ideal, ring: &Ring, forms: &[Polynomial]) -> Result<Ideal> {
    Ok(ideal.derive(ring, Ideal::new(ring, forms.iter().cloned())?.polys().to_vec()))
}
