//! How many elements a degree can add to the basis, as far as a Hilbert series tells.

use crate::Result;
use crate::groebner::System;
use crate::poly::{HilbertSeries, Monomial};
use crate::watch::Watch;

/// The series of a complete intersection is not formed if the number of generators times their degrees is above this.
const MOST_TERMS: u64 = 1 << 16;

/// Nor is it compared with that of the leading monomials before a matrix has cost this much for each of them.
const WORK_FOR_EACH_LEAD: u64 = 1500;

pub(super) enum Room {
    /// No degree adds any.
    Complete,
    /// The ideal does not have the series that it was given.
    Refuted,
    AtMost(usize),
}

/// A series that is nowhere above that of the ideal, up to the first degree in which the two differ.
///
/// Without a known one, that is the product of the 1 - t^d over the degrees of the generators (Fröberg): cutting by a
/// form of degree d multiplies a series by 1 - t^d and adds that of a kernel.
pub(super) struct Bound<'a> {
    system: System<'a>,
    /// That product, once it is needed.
    generic: Option<HilbertSeries>,
    is_useful: bool,
    /// The number of leading monomials at the last comparison, and the first difference that it found.
    last: Option<(usize, Option<(u64, usize)>)>,
}

impl<'a> Bound<'a> {
    pub(super) fn new(system: System<'a>) -> Self {
        let degrees: u64 = system.generators.iter().map(|poly| poly.lead().degree()).sum();
        let is_useful = system.series.is_some() || degrees * system.generators.len() as u64 <= MOST_TERMS;
        Self { system, generic: None, is_useful, last: None }
    }

    /// The room in `degree`, where `leads` are those of all lower degrees and the last matrix has cost `work`.
    pub(super) fn room(
        &mut self,
        leads: &[Monomial],
        degree: u64,
        work: u64,
        watch: &dyn Watch,
    ) -> Result<Room> {
        let System { generators, variables, series, .. } = self.system;
        if !self.is_useful || (series.is_none() && work / WORK_FOR_EACH_LEAD <= leads.len() as u64) {
            return Ok(Room::AtMost(usize::MAX));
        }
        if series.is_none() && self.generic.is_none() {
            let degrees = generators.iter().map(|poly| poly.lead().degree());
            self.generic = Some(HilbertSeries::of_complete_intersection(degrees, variables));
        }
        if let Some(bound) = series.or(self.generic.as_ref())
            && self.last.is_none_or(|last| last.0 != leads.len())
        {
            let difference =
                HilbertSeries::of_monomials(leads.to_vec(), variables, watch)?.first_difference(bound);
            let count = |(first, count)| (first, usize::try_from(&count).unwrap_or(usize::MAX));
            self.last = Some((leads.len(), difference.map(count)));
        }
        Ok(match self.last.and_then(|last| last.1) {
            None => Room::Complete,
            Some((first, _)) if first > degree => Room::AtMost(0),
            Some((first, count)) if first == degree => Room::AtMost(count),
            Some(_) if series.is_some() => Room::Refuted,
            Some(_) => {
                self.is_useful = false;
                Room::AtMost(usize::MAX)
            }
        })
    }
}
