//! The elements of one degree. Their coefficients are ratios of minors of one matrix, so they mostly share a
//! denominator: it is searched for in one of them, and then tried on the others.

use dashu_int::UBig;
use rayon::prelude::*;

use super::recover::{Acceptance, LaneGroup, Lifted, Pending, Recovery, Trial};
use crate::Result;
use crate::arith::{Crt, DenominatorSearch, LANES, Lanes, alive_bits};
use crate::watch::Watch;

/// The combinations of coefficients that a search takes. With k of them it needs 1 + 1/k times the primes that the
/// numerators need, and its own cost grows like k^3.
const SEARCHED: usize = 3;

/// The bits by which one element may be larger than the one that was searched, at no further cost.
const HEADROOM: usize = 48;

pub(super) struct SharedDenominator {
    /// The elements that are not reconstructed yet. The last is the one that is searched.
    pending: Vec<Pending>,
    state: State,
    /// How often the searched element has failed with its own denominator.
    failures: u32,
}

enum State {
    Searching {
        search: DenominatorSearch,
        groups: usize,
    },
    /// The denominator to try, once the modulus has this many bits beyond the margin.
    Trying {
        denominator: UBig,
        bits: usize,
        searched: bool,
    },
}

impl SharedDenominator {
    pub(super) fn new(elements: Vec<usize>) -> Self {
        let pending = elements.into_iter().rev().map(Pending::new).collect();
        Self {
            pending,
            state: State::Trying { denominator: UBig::ONE, bits: 100, searched: false },
            failures: 0,
        }
    }

    pub(super) fn pending(&self) -> impl Iterator<Item = usize> + '_ {
        self.pending.iter().map(|pending| pending.element)
    }

    pub(super) fn receive(&mut self, tails: &mut [Vec<Lanes>]) {
        self.pending
            .iter_mut()
            .for_each(|pending| pending.tails.push(std::mem::take(&mut tails[pending.element])));
    }

    /// Reconstructs all that these groups allow.
    pub(super) fn advance(
        &mut self,
        groups: &[LaneGroup],
        acceptance: Acceptance,
        watch: &dyn Watch,
    ) -> Result<Vec<(usize, Lifted)>> {
        let mut done = Vec::new();
        let mut crt: Option<Crt> = None;
        while let Some(searched_element) = self.pending.last().map(|pending| pending.element) {
            self.search(groups, acceptance, watch)?;
            let State::Trying { ref denominator, bits, searched } = self.state else { break };
            let denominator = denominator.clone();
            let needed = bits + acceptance.reserve(searched_element) + 8;
            if count_for(groups, needed).is_none() {
                break;
            }
            let count = count_for(groups, needed + HEADROOM).unwrap_or(groups.len());
            let crt = match &mut crt {
                Some(crt) if crt.groups() == count => crt,
                stale => stale.insert(Crt::new(
                    groups[..count].iter().map(|group| (&group.field, group.dropped)),
                    self.pending().map(|element| acceptance.skeleton.tail_len(element)).sum(),
                    watch,
                )?),
            };
            let (multiplier, limit) = (crt.multiplier(denominator.as_ibig()), 96 << self.failures.min(24));
            let short = self.try_all(
                &Trial { acceptance, crt, groups, denominator: &denominator, multiplier, limit, watch },
                &mut done,
            )?;
            let stuck = self.pending.last().is_some_and(|pending| pending.element == searched_element);
            self.state = if let Some(short) = short {
                State::Trying {
                    denominator,
                    bits: bits + short.saturating_sub(needed).max(1),
                    searched: searched && stuck,
                }
            } else {
                self.failures = if searched && stuck { self.failures + 1 } else { 0 };
                let terms =
                    self.pending.last().map_or(1, |pending| acceptance.skeleton.tail_len(pending.element));
                State::Searching { search: DenominatorSearch::new(terms.clamp(1, SEARCHED)), groups: 0 }
            };
        }
        Ok(done)
    }

    /// Feeds a search the groups that it has not seen, until it settles.
    fn search(&mut self, groups: &[LaneGroup], acceptance: Acceptance, watch: &dyn Watch) -> Result<()> {
        let (State::Searching { search, groups: seen }, Some(pending)) =
            (&mut self.state, self.pending.last())
        else {
            return Ok(());
        };
        let weights = pending
            .weights(acceptance.skeleton.tail_len(pending.element).clamp(1, SEARCHED), self.failures.into());
        for (LaneGroup { field, dropped }, tail) in groups.iter().zip(&pending.tails).skip(*seen) {
            let probes: Vec<[u32; LANES]> =
                weights.iter().map(|weights| field.values(field.combination(weights, tail))).collect();
            for lane in dropped.iter_zeros() {
                if search
                    .feed(field.primes()[lane], &probes.iter().map(|probe| probe[lane]).collect::<Vec<_>>())
                {
                    let (denominator, bits) = search.shortest();
                    // A search that settled too early will do so again, so each failure asks for a larger modulus.
                    let bits = bits + (64 << self.failures.min(24)) - 64;
                    self.state =
                        State::Trying { denominator: denominator.max(UBig::ONE), bits, searched: true };
                    return Ok(());
                }
            }
            *seen += 1;
            watch.poll()?;
        }
        Ok(())
    }

    /// Tries a denominator on ever larger batches, until one yields nothing. Returns the most bits of modulus that an
    /// element asked for.
    fn try_all(&mut self, trial: &Trial, done: &mut Vec<(usize, Lifted)>) -> Result<Option<usize>> {
        let (mut kept, mut short, mut batch) = (Vec::new(), None, 2);
        loop {
            let taken = self.pending.split_off(self.pending.len().saturating_sub(batch));
            let attempt = |pending: Pending| {
                trial.watch.poll()?;
                Ok(match trial.recover(&pending)? {
                    Recovery::Done(poly) => {
                        Ok((pending.element, Lifted { poly, modulus_bits: trial.crt.bits() }))
                    }
                    Recovery::Short(bits) => Err((pending, Some(bits))),
                    Recovery::Failed => Err((pending, None)),
                })
            };
            let before = done.len();
            for outcome in taken.into_par_iter().rev().map(attempt).collect::<Result<Vec<_>>>()? {
                match outcome {
                    Ok(entry) => done.push(entry),
                    Err((pending, bits)) => {
                        short = short.max(bits);
                        kept.push(pending);
                    }
                }
            }
            if done.len() == before {
                self.pending.extend(kept.into_iter().rev());
                return Ok(short);
            }
            batch *= 4;
        }
    }
}

/// The fewest groups whose modulus has `bits` bits.
fn count_for(groups: &[LaneGroup], bits: usize) -> Option<usize> {
    let mut total = 0;
    let last = groups.iter().position(|group| {
        total += alive_bits(&group.field, group.dropped);
        total >= bits
    });
    last.map(|last| last + 1)
}
