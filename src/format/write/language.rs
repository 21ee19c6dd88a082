//! The choice of a format.

use super::{Document, json, latex, m2, msolve, script, singular, text};
use crate::task::{Answer, Task};
use crate::{Error, Ideal, Result};

/// The language of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Json,
    Singular,
    M2,
    Msolve,
    Latex,
}

impl Format {
    /// Fails if the answer to `task` cannot be written in this format, whole or by its `invariants`.
    pub(crate) fn admit(self, task: &Task, invariants: bool) -> Result<()> {
        if self == Self::Msolve && invariants {
            return Err(Error::Input(
                "an msolve file holds generators, which --invariants leaves out: use --format text, json, singular, m2 \
                 or latex"
                    .into(),
            ));
        }
        if self == Self::Msolve && !task.gives_one_ideal() { Err(msolve::refusal(task)) } else { Ok(()) }
    }

    /// What the user has to know before another program is given the answer in this format.
    pub(crate) fn caveats(self, answer: &Answer) -> impl Iterator<Item = &'static str> {
        msolve::caveats(answer).filter(move |_| self == Self::Msolve)
    }

    /// Lays out an answer. A text for a `terminal` has its long parts summarised.
    pub(crate) fn answer(self, answer: &Answer, terminal: bool) -> Result<Document<'_>> {
        Ok(match self {
            Self::Text => text::answer(answer, terminal),
            Self::Json => json::answer(answer)?,
            Self::Singular => script::answer::<singular::Singular>(answer),
            Self::M2 => script::answer::<m2::Macaulay2>(answer),
            Self::Msolve => msolve::answer(answer)?,
            Self::Latex => latex::answer(answer),
        })
    }

    /// Lays out the generators of an ideal as an input file.
    pub(crate) fn input_file(self, ideal: &Ideal) -> Result<Document<'_>> {
        match self {
            Self::Text | Self::Msolve => Ok(msolve::file(ideal.ring(), ideal.polys().into())),
            Self::Singular => Ok(script::input_file::<singular::Singular>(ideal)),
            Self::M2 => Ok(script::input_file::<m2::Macaulay2>(ideal)),
            Self::Json | Self::Latex => {
                Err(Error::Input("an input file is written as text, msolve, singular or m2".into()))
            }
        }
    }
}
