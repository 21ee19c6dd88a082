//! The first leading monomial that divides a given one, by intersecting sets of bits.

use crate::poly::Monomial;

/// The leading monomials that are tried at once.
const GROUP: usize = 256;

/// The most sets for one group. With higher exponents, making them costs more than they save.
const MOST_SETS: usize = 2048;

type Set = [u64; GROUP / 64];

pub(super) struct DivisorTable {
    /// For each variable, its first set and its highest exponent.
    variables: Vec<(u32, u32)>,
    /// For each group, variable and exponent, the monomials that have at most that exponent.
    sets: Vec<Set>,
    stride: usize,
}

impl DivisorTable {
    /// There are at most 128 variables.
    pub(super) fn new(leads: &[Monomial], count: usize) -> Option<Self> {
        let (mut variables, mut stride) = (vec![(0, 0); count], 0);
        for (variable, exponent) in leads.iter().flat_map(Monomial::factors) {
            variables[variable].1 = exponent.max(variables[variable].1);
        }
        for (first, top) in &mut variables {
            (*first, stride) = (stride as u32, stride + *top as usize + 1);
        }
        if stride > MOST_SETS || stride == 0 {
            return None;
        }
        let mut sets = vec![Set::default(); leads.len().div_ceil(GROUP) * stride];
        for (leads, sets) in leads.chunks(GROUP).zip(sets.chunks_mut(stride)) {
            // At first a set holds the monomials whose exponent is one more.
            let mut all = Set::default();
            for (at, lead) in leads.iter().enumerate() {
                all[at / 64] |= 1 << (at % 64);
                for (variable, exponent) in lead.factors() {
                    sets[(variables[variable].0 + exponent - 1) as usize][at / 64] |= 1 << (at % 64);
                }
            }
            for &(first, top) in &variables {
                let mut left = all;
                for set in sets[first as usize..][..=top as usize].iter_mut().rev() {
                    left = std::array::from_fn(|word| left[word] & !set[word]);
                    *set = left;
                }
            }
        }
        Some(Self { variables, sets, stride })
    }

    /// Takes the exponent of each variable.
    #[inline(always)]
    pub(super) fn least_divisor(&self, exponents: impl Iterator<Item = u32>) -> Option<usize> {
        let mut chosen = [0u16; 128];
        for ((set, &(first, top)), exponent) in chosen.iter_mut().zip(&self.variables).zip(exponents) {
            *set = (first + exponent.min(top)) as u16;
        }
        self.sets.chunks_exact(self.stride).enumerate().find_map(|(group, sets)| {
            let meet =
                |common: Set, &set: &u16| std::array::from_fn(|i| common[i] & sets[usize::from(set)][i]);
            let common = chosen[..self.variables.len()].iter().fold([u64::MAX; GROUP / 64], meet);
            let word = common.iter().position(|&word| word != 0)?;
            Some(group * GROUP + word * 64 + common[word].trailing_zeros() as usize)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::random;

    #[test]
    fn the_table_finds_the_divisor_that_a_scan_finds() {
        let mut rng = fastrand::Rng::with_seed(72);
        for count in [0, 1, 40, 256, 700] {
            let leads = Vec::from_iter((0..count).map(|i| random::monomial(&mut rng, 9, 6 + i % 3)));
            let table = DivisorTable::new(&leads, 10).unwrap();
            for _ in 0..500 {
                let monomial = random::monomial(&mut rng, 10, 11);
                let found = table.least_divisor((0..10).map(|variable| monomial.exponent(variable)));
                assert_eq!(found, leads.iter().position(|lead| lead.divides(&monomial)));
            }
        }
    }
}
