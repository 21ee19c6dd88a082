//! The S-pairs that a Gröbner basis needs: one for each minimal syzygy of its leading monomials, less those that
//! the product criterion covers. This is what the Gebauer–Möller criteria approximate.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Monomial, MonomialIdeal, Partition, TermOrder};
use crate::Result;
use crate::watch::Watch;

/// A monomial at which the multiples of several basis elements have to agree.
pub(crate) struct Critical {
    pub(crate) lcm: Monomial,
    /// At least two elements, by rising index. The first is the least divisor of all.
    pub(crate) members: SmallVec<[u32; 2]>,
}

/// Leading monomials, none of which divides another, and the degrees in which their pairs wait.
#[derive(Default)]
pub(crate) struct CriticalPairs {
    leads: MonomialIdeal,
    /// The leading monomials in which each variable occurs.
    by_variable: Vec<Vec<u32>>,
    waiting: BTreeMap<u64, FxHashSet<Monomial>>,
}

impl CriticalPairs {
    pub(crate) fn leads(&self) -> &MonomialIdeal {
        &self.leads
    }

    pub(crate) fn extend(
        &mut self,
        leads: impl IntoIterator<Item = Monomial>,
        watch: &dyn Watch,
    ) -> Result<()> {
        let first = self.leads.generators().len();
        leads.into_iter().for_each(|lead| self.push(lead));
        let indices = (first..self.leads.generators().len()).into_par_iter().with_min_len(32);
        let (gauges, bits) = self.gauges();
        let lcms = indices.map(|index| watch.poll().map(|()| self.lcms(index, &gauges, bits)));
        let lcms: Vec<Vec<Monomial>> = lcms.collect::<Result<_>>()?;
        for lcms in lcms {
            watch.poll()?;
            lcms.into_iter().for_each(|lcm| _ = self.waiting.entry(lcm.degree()).or_default().insert(lcm));
        }
        Ok(())
    }

    fn push(&mut self, lead: Monomial) {
        for variable in lead.variables() {
            self.by_variable.resize(self.by_variable.len().max(variable + 1), Vec::new());
            self.by_variable[variable].push(self.leads.generators().len() as u32);
        }
        self.leads.push(lead);
    }

    /// Keeps these leading monomials, in this order. The lcms that wait stay.
    pub(crate) fn select(&mut self, indices: &[usize]) {
        self.by_variable.clear();
        let leads = std::mem::take(&mut self.leads).into_generators();
        indices.iter().for_each(|&index| self.push(leads[index].clone()));
    }

    /// The [`gauge`] of each leading monomial, and its bits for each variable.
    fn gauges(&self) -> (Vec<u128>, u32) {
        let bits = u128::BITS.checked_div(self.by_variable.len() as u32).unwrap_or(0);
        (self.leads.generators().iter().map(|lead| gauge(lead.factors(), bits)).collect(), bits)
    }

    /// The minimal lcms of one leading monomial with the earlier ones that share a variable with it.
    ///
    /// Once a quotient is a variable, the others that have it are not minimal. Their `gauges` show that for most of them.
    fn lcms(&self, index: usize, gauges: &[u128], bits: u32) -> Vec<Monomial> {
        let leads = self.leads.generators();
        let lead = &leads[index];
        let mut seen = vec![false; index];
        let mut linear = vec![false; self.by_variable.len()];
        let (mut lcms, mut others, mut excess) = (Vec::new(), Vec::new(), 0);
        for variable in lead.variables() {
            for &other in self.by_variable[variable].iter().take_while(|&&other| (other as usize) < index) {
                if gauges[other as usize] & excess != 0 || std::mem::replace(&mut seen[other as usize], true)
                {
                    continue;
                }
                let quotient = leads[other as usize].colon(lead);
                if quotient.variables().any(|variable| linear[variable]) {
                    continue;
                }
                if quotient.degree() == 1 {
                    quotient.variables().for_each(|variable| linear[variable] = true);
                    excess |=
                        gauge(quotient.variables().map(|variable| (variable, bits)), bits) & !gauges[index];
                    lcms.push(lead.lcm(&leads[other as usize]));
                } else {
                    others.push(quotient);
                }
            }
        }
        others.retain(|quotient| !quotient.variables().any(|variable| linear[variable]));
        let product = |quotient: &Monomial| lead.mul(quotient).expect("an lcm has no new exponents");
        lcms.extend(MonomialIdeal::minimal(others).generators().iter().map(product));
        lcms
    }

    /// The least degree in which pairs wait.
    pub(crate) fn next_degree(&self) -> Option<u64> {
        self.waiting.keys().next().copied()
    }

    /// Forgets the pairs of one degree.
    pub(crate) fn skip(&mut self, degree: u64) {
        self.waiting.remove(&degree);
    }

    /// Takes the pairs of one degree, by rising lcm. All leading monomials of lower degree are present.
    pub(crate) fn take(
        &mut self,
        degree: u64,
        order: &TermOrder,
        watch: &dyn Watch,
    ) -> Result<Vec<Critical>> {
        let found: Vec<Vec<Critical>> =
            self.take_batches(degree).map(|batch| watch.poll().map(|()| batch)).collect::<Result<_>>()?;
        let mut pairs: Vec<Critical> = found.into_iter().flatten().collect();
        pairs.par_sort_unstable_by(|a, b| order.cmp(&a.lcm, &b.lcm));
        Ok(pairs)
    }

    /// The same pairs in no order, each batch made when it is asked for.
    pub(crate) fn take_batches(&mut self, degree: u64) -> impl ParallelIterator<Item = Vec<Critical>> {
        let lcms: Vec<Monomial> = self.waiting.remove(&degree).into_iter().flatten().collect();
        let this = &*self;
        lcms.into_par_iter()
            .chunks(256)
            .map(|lcms| lcms.into_iter().filter_map(|lcm| this.critical(lcm)).collect())
    }

    /// Two divisors need no pair here if their own lcm is a proper divisor of `lcm` (induction on the lcm), or if
    /// they are coprime (Buchberger). One member stands for each class that these two rules connect.
    fn critical(&self, lcm: Monomial) -> Option<Critical> {
        let mut divisors = SmallVec::<[u32; 16]>::new();
        self.leads.divisors(&lcm, |index| divisors.push(index as u32));
        divisors.sort_unstable();
        let lead = |at: usize| &self.leads.generators()[divisors[at] as usize];
        let mut classes = Partition::new(divisors.len());
        let mut first_short = SmallVec::<[(usize, usize); 16]>::new();
        for at in 0..divisors.len() {
            let cofactor = lcm.colon(lead(at));
            for variable in cofactor.variables() {
                match first_short.iter().find(|entry| entry.0 == variable) {
                    Some(entry) => classes.join(entry.1, at),
                    None => first_short.push((variable, at)),
                }
            }
            // Their product is the lcm: they are coprime, or both fall short of it in a shared variable.
            if let Some(other) = (0..at).find(|&other| *lead(other) == cofactor) {
                classes.join(other, at);
            }
        }
        let members: SmallVec<_> =
            (0..divisors.len()).filter(|&at| classes.part(at) == at).map(|at| divisors[at]).collect();
        (members.len() > 1).then_some(Critical { lcm, members })
    }
}

/// The exponents of some factors in unary, as far as they fit in so many bits for each variable.
fn gauge(factors: impl Iterator<Item = (usize, u32)>, bits: u32) -> u128 {
    let ones = |exponent: u32| u128::MAX.unbounded_shr(u128::BITS - exponent.min(bits));
    factors.fold(0, |gauge, (variable, exponent)| gauge | ones(exponent) << (variable as u32 * bits))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::random;

    /// With 130 variables a gauge has no bits, and with 40 only three for each.
    #[test]
    fn gauges_change_no_lcm() {
        let mut rng = fastrand::Rng::with_seed(201);
        for round in 0..400 {
            let (variables, mut pairs) = ([1, 3, 4, 6][round % 4], CriticalPairs::default());
            let last = [variables, 40, 128, 130][round / 4 % 4] - 1;
            let spread = |variable: usize| if variable == 0 { last } else { variable - 1 };
            let leads = (0..60).map(|at| random::monomial(&mut rng, variables, 7 + at % 3).rename(spread));
            MonomialIdeal::minimal(leads.collect())
                .into_generators()
                .into_iter()
                .for_each(|lead| pairs.push(lead));
            let (gauges, bits) = pairs.gauges();
            for index in 0..gauges.len() {
                assert_eq!(pairs.lcms(index, &gauges, bits), pairs.lcms(index, &vec![0; gauges.len()], 0));
            }
        }
    }
}
