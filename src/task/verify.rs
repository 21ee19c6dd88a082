//! Proves a saved answer again.

use super::invariants::require_graded;
use super::{Answer, Detail, Task, solve};
use crate::{Error, Ideal, Options, Result};

/// A reduced basis is unique, so an answer is right exactly when it equals a proved answer to its problem.
///
/// This solves the problem with plain proofs, whatever `options` say, and uses nothing that is known of `input` but its
/// generators. `compare` fails unless the saved answer is the proved one, which is returned. An answer of
/// `invariants` is proved as any other, so by way of the ideals that it leaves out.
pub(crate) fn verify(
    input: &Ideal,
    task: &Task,
    detail: Detail,
    options: Options,
    compare: impl FnOnce(&Answer) -> Result<()>,
) -> Result<Answer> {
    let fresh = Ideal::from_polys(input.ring().clone(), input.polys().to_vec());
    let (posed, whole) = (require_graded(input, task, detail), Detail { invariants: false, ..detail });
    let solved = posed.and_then(|()| solve(&fresh.with_options(options.plain_proofs()), task, whole));
    let mut answer = solved.map_err(|error| match error {
        Error::Input(cause) => {
            Error::Proof(format!("the answer is wrong, since its problem has none: {cause}"))
        }
        other => other,
    })?;
    if detail.invariants {
        answer = Answer { description: answer.description.without_generators(), detail, ..answer };
    }
    compare(&answer)?;
    Ok(answer)
}
