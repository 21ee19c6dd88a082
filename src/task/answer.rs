//! An answer with nothing left to compute: all that the writers need.

use super::{Datum, NamedIdeal, Remark, Shown, Task};
use crate::{Ideal, Projection, Ring};

/// A problem and what was found for it.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    /// The ideal of the problem. It says whether the answer is proved.
    pub(crate) input: Ideal,
    pub(crate) task: Task,
    /// The target coordinates, where the answer or the task refers to them.
    pub(crate) projection: Option<Projection>,
    pub(crate) description: Description,
}

impl Answer {
    /// The ring of the answer's ideals.
    pub(crate) fn ring(&self) -> &Ring {
        match &self.projection {
            Some(projection) if !self.task.is_ambient() => projection.target(),
            _ => self.input.ring(),
        }
    }
}

/// What a command found, in the order in which it is written. The writers know no command, only this.
#[derive(Clone, Debug, Default)]
pub(crate) struct Description(Vec<(Shown, Passage)>);

#[derive(Clone, Debug)]
pub(crate) enum Passage {
    /// A datum under its name. `base_multiplicity` is that key in JSON, `clBaseMultiplicity` in a script, and
    /// "Base multiplicity" for a person.
    Finding(&'static str, Datum),
    Remark(Remark),
}

impl Description {
    /// Adds a finding that every format has.
    pub(crate) fn finding(&mut self, name: &'static str, datum: impl Into<Datum>) -> &mut Self {
        self.finding_shown(Shown::InBoth, name, datum)
    }

    /// Adds a finding that every program gets, but that text or LaTeX leaves to a remark.
    pub(crate) fn finding_shown(
        &mut self,
        shown: Shown,
        name: &'static str,
        datum: impl Into<Datum>,
    ) -> &mut Self {
        self.0.push((shown, Passage::Finding(name, datum.into())));
        self
    }

    pub(crate) fn remark(&mut self, shown: Shown, remark: Remark) -> &mut Self {
        self.0.push((shown, Passage::Remark(remark)));
        self
    }

    pub(crate) fn passages(&self) -> &[(Shown, Passage)] {
        &self.0
    }

    pub(crate) fn findings(&self) -> impl Iterator<Item = (&str, &Datum)> {
        self.0.iter().filter_map(|(_, passage)| match passage {
            Passage::Finding(name, datum) => Some((*name, datum)),
            Passage::Remark(_) => None,
        })
    }

    pub(crate) fn ideals(&self) -> Vec<&NamedIdeal> {
        self.findings().flat_map(|(_, datum)| datum.ideals()).collect()
    }
}
