//! The removal of the nodes that no check of a certificate uses.

use rustc_hash::FxHashMap;

use super::identities::{Identities, Row, Target, Visited};

impl Identities {
    /// The same checks, with only the nodes and products that they use, directly or in turn.
    pub(super) fn pruned(mut self) -> Self {
        let (is_used, visited) = self.uses();
        let mut numbers = Vec::with_capacity(is_used.len());
        let mut count = 0;
        for &is_used in &is_used {
            numbers.push(count);
            count += u32::from(is_used);
        }
        let mut is_used = is_used.into_iter();
        self.nodes.retain(|_| is_used.next() == Some(true));
        let rows = self.nodes.iter_mut().map(|node| &mut node.row);
        rows.chain(self.checks.iter_mut().map(|check| &mut check.1)).for_each(|row| row.renumber(&numbers));
        for (&key, space) in &mut self.spaces {
            space.products.retain(|&variable, products| {
                let Some(visited) = visited.get(&(key, variable)) else { return false };
                for (column, product) in products.iter_mut().enumerate() {
                    *product = product.filter(|_| visited.contains(column)).map(|to| to.renumbered(&numbers));
                }
                true
            });
        }
        self
    }

    /// Whether each node is used, and for each space and variable the columns whose products are.
    fn uses(&self) -> (Vec<bool>, FxHashMap<(u64, usize), Visited>) {
        let (mut is_used, mut visited) = (vec![false; self.nodes.len()], FxHashMap::<_, Visited>::default());
        let mut read = |row: &Row, is_used: &mut [bool]| {
            if !matches!(row, Row::Lead(..)) {
                row.own_nodes().for_each(|term| is_used[term.1 as usize] = true);
            }
            let Some(shift) = row.shift() else { return };
            is_used[shift.parent as usize] = true;
            let parent = &self.nodes[shift.parent as usize];
            let key = self.space_key(parent.monomial.degree());
            let visited = visited.entry((key, shift.variable)).or_default();
            for column in visited.others(parent) {
                visited.insert(column);
                if let Some(Target::Node(node)) = self.spaces[&key].products[&shift.variable][column] {
                    is_used[node as usize] = true;
                }
            }
        };
        self.checks.iter().for_each(|check| read(&check.1, &mut is_used));
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if is_used[index] {
                read(&node.row, &mut is_used);
            }
        }
        (is_used, visited)
    }
}

impl Target {
    fn renumbered(self, numbers: &[u32]) -> Self {
        match self {
            Self::Node(node) => Self::Node(numbers[node as usize]),
            Self::Column(_) => self,
        }
    }
}

impl Row {
    fn renumber(&mut self, numbers: &[u32]) {
        let renumber = |node: &mut u32| *node = numbers[*node as usize];
        match self {
            Self::Lead(..) => {}
            Self::Shift(shift) => renumber(&mut shift.parent),
            Self::Pair(shift, node) => [&mut shift.parent, node].into_iter().for_each(renumber),
            Self::Generator(_, targets) => targets.iter_mut().for_each(|to| *to = to.renumbered(numbers)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::nodes::{Checks, NodeBuilder};
    use crate::groebner::plain::buchberger;
    use crate::poly::{Field, MonomialIdeal, TermOrder, random};
    use crate::proof::Claim;
    use crate::proof::certificate::exact;
    use crate::watch::Unwatched;

    #[test]
    fn what_is_left_is_the_certificate_of_the_kept_checks_alone() {
        let (mut rng, order) = (fastrand::Rng::with_seed(71), TermOrder::GREVLEX);
        for _ in 0..60 {
            let generators = &random::forms(&mut rng, 4, Field::Rational);
            let basis = &buchberger(generators, order, Field::Rational);
            let claim = Claim { basis, generators, variables: 4, order };
            let leads: MonomialIdeal = basis.iter().map(|poly| poly.lead().clone()).collect();
            let checks = Checks::new(claim, &claim.pairs(u64::MAX, &Unwatched).unwrap());
            let build = |list: &[_]| {
                let builder = NodeBuilder::new(claim, &leads, &checks.ways, &Unwatched).unwrap();
                builder.finish(list).unwrap().unwrap()
            };
            let mut all = build(&checks.list);
            let rows = std::mem::take(&mut all.checks).into_iter().zip(checks.list.clone());
            let kept: Vec<_>;
            (all.checks, kept) = rows.filter(|_| rng.u8(..3) == 0).unzip();
            let pruned = all.pruned();
            assert!(exact::holds(claim, &pruned, &Unwatched).unwrap());
            let [pruned, plain] = [pruned, build(&kept)].map(|identities| {
                let mut nodes =
                    Vec::from_iter(identities.nodes.iter().map(|n| (n.monomial.clone(), n.filled())));
                nodes.sort();
                nodes
            });
            assert_eq!(pruned, plain);
        }
    }
}
