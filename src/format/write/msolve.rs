//! The plain format, which msolve and conelift both read.

use std::sync::Arc;

use super::Document;
use crate::format::Notation;
use crate::run::Listing;
use crate::task::{Answer, NamedIdeal, Task};
use crate::{Error, Result, Ring};

fn only_ideal(answer: &Answer) -> Option<&NamedIdeal> {
    answer.description.ideals().pop().filter(|_| answer.task.gives_one_ideal())
}

pub(super) fn answer(answer: &Answer) -> Result<Document<'_>> {
    only_ideal(answer).map(|ideal| file(answer.ring(), ideal.forms())).ok_or_else(|| refusal(&answer.task))
}

/// msolve refuses a system with no nonzero generator, however it is spelt, except that it takes `x-x` for `x`.
pub(super) fn caveats(answer: &Answer) -> impl Iterator<Item = &'static str> {
    let zero = only_ideal(answer).is_some_and(|ideal| ideal.forms().is_empty()).then_some(
        "the ideal is zero; conelift reads this file, but msolve takes no system without an equation",
    );
    let partial = matches!(answer.task, Task::Image { up_to: Some(_), .. })
        .then_some("--up-to left out any equations of higher degree, and an msolve file cannot say so");
    zero.into_iter().chain(partial)
}

pub(super) fn refusal(task: &Task) -> Error {
    Error::Input(format!(
        "an msolve file holds one ideal, which the answer of `{}` is not: use --format text, json, singular, m2 \
         or latex",
        task.command()
    ))
}

pub(super) fn file<'a>(ring: &Ring, polys: Listing<'a>) -> Document<'a> {
    let mut document = Document::default();
    document.line(ring.variables().join(",")).line(ring.characteristic().to_string());
    document.polys(polys, &Arc::new(Notation::plain(ring.variables())), ",\n");
    document.line(if polys.is_empty() { "0" } else { "" });
    document
}
