//! The S-pairs of a growing basis whose leading monomials may divide earlier ones, by Gebauer and Möller's criteria.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::poly::{Monomial, MonomialIdeal};
use crate::run::{Wire, wire_fields};

pub(super) struct Pair {
    pub(super) older: usize,
    pub(super) newer: usize,
    pub(super) lcm: Monomial,
}

wire_fields!(Pair: older, newer, lcm);

#[derive(Default)]
pub(super) struct Pairs {
    leads: MonomialIdeal,
    /// For each element, by how much its sugar is above the degree of its leading monomial.
    excesses: Vec<u64>,
    /// The elements whose leading monomials are minimal.
    minimal: Vec<usize>,
    /// By sugar: the degree that they would have if the generators were homogenised.
    waiting: BTreeMap<u64, Vec<Pair>>,
}

impl Wire for Pairs {
    fn put(&self, out: &mut Vec<u8>) {
        Wire::put_list(self.leads.generators(), out);
        self.excesses.put(out);
        self.minimal.put(out);
        self.waiting.len().put(out);
        for (sugar, pairs) in &self.waiting {
            sugar.put(out);
            pairs.put(out);
        }
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let (leads, excesses, minimal): (Vec<Monomial>, _, _) = Wire::take(bytes)?;
        let waiting = Vec::<(u64, _)>::take(bytes)?.into_iter().collect();
        Some(Self { leads: leads.into_iter().collect(), excesses, minimal, waiting })
    }
}

impl Pairs {
    pub(super) fn minimal(&self) -> &[usize] {
        &self.minimal
    }

    pub(super) fn leads(&self) -> &MonomialIdeal {
        &self.leads
    }

    /// Adds an element whose leading monomial no earlier one divides.
    ///
    /// Of its pairs, one is kept for each minimal lcm, and none where coprime leading monomials give that lcm.
    pub(super) fn push(&mut self, lead: &Monomial, sugar: u64) {
        let (newer, excess, leads) =
            (self.excesses.len(), sugar.saturating_sub(lead.degree()), self.leads.generators());
        let describe = |&older: &usize| {
            let quotient = leads[older].colon(lead);
            (quotient.degree(), quotient != leads[older], self.excesses[older], older, quotient)
        };
        let mut candidates: Vec<_> = self.minimal.iter().map(describe).collect();
        self.minimal.retain(|&older| !lead.divides(&leads[older]));
        // Most quotients are multiples of one that is a variable, which is cheap to see.
        let linear: FxHashSet<usize> =
            candidates.iter().filter(|c| c.0 == 1).flat_map(|c| c.4.variables()).collect();
        candidates.retain(|c| c.0 <= 1 || !c.4.variables().any(|variable| linear.contains(&variable)));
        candidates.sort_unstable_by_key(|candidate| (candidate.0, candidate.1, candidate.2, candidate.3));
        let mut quotients = MonomialIdeal::default();
        for (_, shares_a_variable, other_excess, older, quotient) in candidates {
            if quotients.contains(&quotient) {
                continue;
            }
            quotients.push(quotient);
            if shares_a_variable {
                let lcm = lead.lcm(&leads[older]);
                self.waiting.entry(lcm.degree() + excess.max(other_excess)).or_default().push(Pair {
                    older,
                    newer,
                    lcm,
                });
            }
        }
        self.leads.push(lead.clone());
        self.excesses.push(excess);
        self.minimal.push(newer);
    }

    pub(super) fn next_sugar(&self) -> Option<u64> {
        self.waiting.keys().next().copied()
    }

    /// The pairs of one sugar. Those below it are dropped.
    pub(super) fn take(&mut self, sugar: u64) -> Vec<Pair> {
        self.waiting = self.waiting.split_off(&sugar);
        self.waiting.remove(&sugar).unwrap_or_default()
    }

    /// Whether a later element cuts a pair into two whose lcms are proper divisors of its own.
    pub(super) fn is_cut(&self, pair: &Pair) -> bool {
        let (leads, mut is_cut) = (self.leads.generators(), false);
        self.leads.divisors(&pair.lcm, |later| {
            let is_proper = |member: usize| leads[member].lcm(&leads[later]) != pair.lcm;
            is_cut = is_cut || (later > pair.newer && is_proper(pair.older) && is_proper(pair.newer));
        });
        is_cut
    }
}
