//! Monomial ideals, indexed for the search for divisors.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::Monomial;
use super::monomial::exponent_of;

/// A list of generators, with a trie over their factors.
#[derive(Clone, Debug)]
pub(crate) struct MonomialIdeal {
    generators: Vec<Monomial>,
    nodes: Vec<TrieNode>,
}

#[derive(Clone, Debug, Default)]
struct TrieNode {
    /// The first generator that ends here.
    generator: Option<u32>,
    /// The next packed factor and its node, rising.
    children: SmallVec<[(u32, u32); 2]>,
}

impl Default for MonomialIdeal {
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

impl FromIterator<Monomial> for MonomialIdeal {
    fn from_iter<I: IntoIterator<Item = Monomial>>(generators: I) -> Self {
        let generators = generators.into_iter();
        let mut ideal = Self::with_capacity(generators.size_hint().0);
        generators.for_each(|generator| ideal.push(generator));
        ideal
    }
}

impl MonomialIdeal {
    fn with_capacity(generators: usize) -> Self {
        let mut nodes = Vec::with_capacity(2 * generators + 1);
        nodes.push(TrieNode::default());
        Self { generators: Vec::with_capacity(generators), nodes }
    }

    /// The ideal with only its minimal generators, by rising degree.
    pub(crate) fn minimal(mut generators: Vec<Monomial>) -> Self {
        generators.sort_by_key(Monomial::degree);
        let mut ideal = Self::with_capacity(generators.len());
        for generator in generators {
            if !ideal.contains(&generator) {
                ideal.push(generator);
            }
        }
        ideal
    }

    pub(crate) fn push(&mut self, generator: Monomial) {
        let mut node = 0;
        for &factor in generator.packed() {
            let fresh = self.nodes.len();
            let children = &mut self.nodes[node].children;
            node = match children.binary_search_by_key(&factor, |child| child.0) {
                Ok(at) => children[at].1 as usize,
                Err(at) => {
                    children.insert(at, (factor, fresh as u32));
                    self.nodes.push(TrieNode::default());
                    fresh
                }
            };
        }
        self.nodes[node].generator.get_or_insert(self.generators.len() as u32);
        self.generators.push(generator);
    }

    pub(crate) fn generators(&self) -> &[Monomial] {
        &self.generators
    }

    pub(crate) fn into_generators(self) -> Vec<Monomial> {
        self.generators
    }

    pub(crate) fn contains(&self, monomial: &Monomial) -> bool {
        self.divisor(monomial).is_some()
    }

    /// The index of some generator that divides `monomial`.
    pub(crate) fn divisor(&self, monomial: &Monomial) -> Option<usize> {
        self.walk(0, monomial.packed(), &mut ControlFlow::Break).break_value()
    }

    /// The first generator that divides `monomial`.
    pub(crate) fn least_divisor(&self, monomial: &Monomial) -> Option<usize> {
        let mut least = usize::MAX;
        self.divisors(monomial, |index| least = least.min(index));
        (least != usize::MAX).then_some(least)
    }

    /// Calls `each` with the index of every generator that divides `monomial`.
    pub(crate) fn divisors(&self, monomial: &Monomial, mut each: impl FnMut(usize)) {
        let _ = self.walk(0, monomial.packed(), &mut |index| {
            each(index);
            ControlFlow::Continue(())
        });
    }

    fn walk(
        &self,
        node: usize,
        factors: &[u32],
        each: &mut impl FnMut(usize) -> ControlFlow<usize>,
    ) -> ControlFlow<usize> {
        let TrieNode { generator, children } = &self.nodes[node];
        if let Some(index) = generator {
            each(*index as usize)?;
        }
        let mut children = &children[..];
        for (at, &factor) in factors.iter().enumerate() {
            if children.is_empty() {
                break;
            }
            children = &children[children.partition_point(|child| child.0 < factor - exponent_of(factor))..];
            for child in children.iter().take_while(|child| child.0 <= factor) {
                self.walk(child.1 as usize, &factors[at + 1..], each)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// The monomials outside the ideal in the next degree, in the given rising `variables`.
    ///
    /// `standard` lists those of one degree. Each result comes with the index there of its quotient by its last
    /// variable.
    pub(crate) fn next_standard(
        &self,
        standard: &[Monomial],
        variables: &[usize],
    ) -> crate::Result<Vec<(Monomial, usize)>> {
        let mut next = Vec::new();
        for (parent, monomial) in standard.iter().enumerate() {
            let last = monomial.variables().next_back().unwrap_or(0);
            for &variable in &variables[variables.partition_point(|&v| v < last)..] {
                let product = monomial.mul(&Monomial::variable(variable))?;
                if !self.contains(&product) {
                    next.push((product, parent));
                }
            }
        }
        Ok(next)
    }

    /// For each of `count` variables, whether it occurs in a generator.
    pub(crate) fn occurring(&self, count: usize) -> Vec<bool> {
        let mut occurs = vec![false; count];
        self.generators.iter().flat_map(Monomial::variables).for_each(|variable| occurs[variable] = true);
        occurs
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::random;

    #[test]
    fn the_trie_finds_the_divisors_that_a_scan_finds() {
        let mut rng = fastrand::Rng::with_seed(13);
        for _ in 0..200 {
            let generators = (0..20).map(|i| random::monomial(&mut rng, 5, 3 + i % 3)).collect();
            let ideal = MonomialIdeal::minimal(generators);
            let monomial = random::monomial(&mut rng, 5, 7);
            let mut found = Vec::new();
            ideal.divisors(&monomial, |index| found.push(index));
            found.sort_unstable();
            let scan = (0..ideal.generators().len()).filter(|&i| ideal.generators()[i].divides(&monomial));
            assert_eq!(found, scan.collect::<Vec<_>>());
        }
    }
}
