//! An answer with nothing left to compute: all that the writers need.

use super::{Datum, Detail, NamedIdeal, Remark, Shown, Target, Task};
use crate::{Ideal, Result, Ring};

/// A problem and what was found for it.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    /// The ideal of the problem.
    pub(crate) input: Ideal,
    pub(crate) task: Task,
    /// The target coordinates, where the answer or the task refers to them.
    pub(crate) target: Option<Target>,
    pub(crate) description: Description,
    pub(crate) detail: Detail,
}

impl Answer {
    pub(crate) fn is_proved(&self) -> bool {
        self.input.is_proved() && !(self.detail.invariants && self.input.ring().characteristic() == 0)
    }

    /// Gives every rank all forms, so that a summary of them can be written.
    pub(crate) fn assemble(&mut self) -> Result<()> {
        self.description.ideals_mut().into_iter().try_for_each(|ideal| ideal.assemble(self.input.runner()))
    }

    /// The ring of the answer's ideals.
    pub(crate) fn ring(&self) -> &Ring {
        match &self.target {
            Some(target) if !self.task.is_ambient() => &target.ring,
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

/// The remarks follow from the findings.
impl PartialEq for Description {
    fn eq(&self, other: &Self) -> bool {
        self.findings().eq(other.findings())
    }
}

impl Description {
    /// The same with only the invariants of each ideal.
    pub(super) fn without_generators(mut self) -> Self {
        self.ideals_mut().into_iter().for_each(NamedIdeal::drop_generators);
        self
    }

    /// The same with minimal generators for each ideal. They have so many variables, and the field and options of `input`.
    pub(super) fn by_minimal_generators(mut self, input: &Ideal, variables: usize) -> Result<Self> {
        self.ideals_mut().into_iter().try_for_each(|ideal| ideal.minimise(input, variables))?;
        Ok(self)
    }

    fn ideals_mut(&mut self) -> Vec<&mut NamedIdeal> {
        let ideals = self.0.iter_mut().map(|(_, passage)| match passage {
            Passage::Finding(_, datum) => datum.ideals_mut(),
            Passage::Remark(_) => Vec::new(),
        });
        ideals.flatten().collect()
    }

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
