//! The plain format, which msolve and conelift both read.

use std::sync::Arc;

use super::{Document, Notation};
use crate::format::{Answer, Claims, Task};
use crate::poly::Poly;
use crate::{Error, Result, Ring};

pub(super) fn answer(answer: &Answer) -> Result<Document<'_>> {
    match &answer.claims {
        Claims::Ideal(ideal) | Claims::Saturation { ideal, .. } => Ok(file(answer.ring(), &ideal.polys)),
        _ => Err(refusal(&answer.task)),
    }
}

/// msolve refuses a system with no nonzero generator, however it is spelt, except that it takes `x-x` for `x`.
pub(super) fn caveat(answer: &Answer) -> Option<&'static str> {
    let zero = matches!(&answer.claims, Claims::Ideal(ideal) | Claims::Saturation { ideal, .. } if ideal.polys.is_empty());
    zero.then_some(
        "the ideal is zero; conelift reads this file, but msolve takes no system without an equation",
    )
}

pub(super) fn refusal(task: &Task) -> Error {
    Error::Input(format!(
        "an msolve file holds one ideal, which the answer of `{}` is not: use --format text, json, singular, m2 \
         or latex",
        task.command()
    ))
}

pub(super) fn file<'a>(ring: &Ring, polys: &'a [Poly]) -> Document<'a> {
    let mut document = Document::default();
    document.line(ring.variables().join(",")).line(ring.characteristic().to_string());
    document.polys(polys, &Arc::new(Notation::plain(ring.variables())), ",\n");
    document.line(if polys.is_empty() { "0" } else { "" });
    document
}
