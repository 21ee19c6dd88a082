//! The choice of a certificate's nodes: those that its checks use, and those that these use in turn.

use std::sync::Arc;

use bitvec::vec::BitVec;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::identities::{Identities, Node, Row, Shift, Target, Visited};
use crate::Result;
use crate::poly::{Critical, Monomial, MonomialIdeal, RawPoly};
use crate::proof::Claim;
use crate::watch::Watch;

/// The most nodes for each term of the basis. More than that come from long chains through high exponents.
const NODES_PER_TERM: usize = 20;

/// A row that has to vanish.
#[derive(Clone)]
pub(super) enum Check {
    Generator(usize),
    /// A critical monomial, and a variable by which it is reached other than as a node.
    Pair(Monomial, usize),
}

/// The checks of Buchberger's criterion.
pub(super) struct Checks {
    /// Each with its degree.
    pub(super) list: Vec<(u64, Check)>,
    /// For each critical monomial, the variable by which its node is made.
    pub(super) ways: FxHashMap<Monomial, usize>,
}

pub(super) struct NodeBuilder<'a> {
    identities: Identities,
    claim: Claim<'a>,
    leads: &'a MonomialIdeal,
    targets: FxHashMap<Monomial, Target>,
    /// For each space and variable, the columns whose products have their targets.
    multiplied: FxHashMap<(u64, usize), Visited>,
    /// The columns of each basis element's tail.
    tails: Vec<Arc<[Target]>>,
    ways: &'a FxHashMap<Monomial, usize>,
    limit: usize,
    watch: &'a dyn Watch,
}

impl Identities {
    /// The certificate for all critical pairs, or `None` if its tables would be nearly empty or out of proportion.
    pub(super) fn of_all_pairs(claim: Claim, pairs: &[Critical], watch: &dyn Watch) -> Result<Option<Self>> {
        let leads: MonomialIdeal = claim.basis.iter().map(|poly| poly.lead().clone()).collect();
        let checks = Checks::new(claim, pairs);
        NodeBuilder::new(claim, &leads, &checks.ways, watch)?.finish(&checks.list)
    }
}

impl Checks {
    /// Those of the generators, and of these pairs.
    pub(super) fn new(claim: Claim, pairs: &[Critical]) -> Self {
        let mut checks = Self { list: Vec::new(), ways: FxHashMap::default() };
        for Critical { lcm, members } in pairs {
            // A member is reached by way of any variable in its cofactor. The last gives the fewest nodes in a product.
            let last = |&member: &u32| lcm.colon(claim.basis[member as usize].lead()).variables().next_back();
            let mut variables: Vec<usize> = members.iter().filter_map(last).collect();
            variables.sort_unstable();
            checks.ways.extend(variables.pop().map(|variable| (lcm.clone(), variable)));
            checks.list.extend(
                variables.into_iter().map(|variable| (lcm.degree(), Check::Pair(lcm.clone(), variable))),
            );
        }
        let generators = claim.generators.iter().enumerate();
        checks.list.extend(generators.map(|(index, poly)| (poly.degree(), Check::Generator(index))));
        checks
    }
}

impl<'a> NodeBuilder<'a> {
    pub(super) fn new(
        claim: Claim<'a>,
        leads: &'a MonomialIdeal,
        ways: &'a FxHashMap<Monomial, usize>,
        watch: &'a dyn Watch,
    ) -> Result<Self> {
        let is_alike =
            |a: &RawPoly, b: &RawPoly| a.len() == b.len() && a.monomials().skip(1).eq(b.monomials().skip(1));
        let alike: Vec<&[RawPoly]> = claim.basis.par_chunk_by(is_alike).collect();
        let monomials = tail_monomials(claim, &alike);
        let others = leads.generators().iter().chain(claim.generators.iter().flat_map(RawPoly::monomials));
        let mut builder = Self {
            identities: Identities::empty(claim.variables, leads, monomials.iter().copied().chain(others))?,
            claim,
            leads,
            targets: FxHashMap::default(),
            multiplied: FxHashMap::default(),
            tails: Vec::new(),
            ways,
            watch,
            limit: NODES_PER_TERM
                * claim.basis.iter().chain(claim.generators).map(RawPoly::len).sum::<usize>(),
        };
        let column = |monomial| {
            (monomial, builder.find(&builder.identities.strip(monomial)).expect("the basis is interreduced"))
        };
        let columns: FxHashMap<&Monomial, Target> = monomials.into_iter().map(column).collect();
        let tails = alike.par_iter().flat_map_iter(|polys| {
            let tail: Arc<[Target]> =
                polys[0].monomials().skip(1).map(|monomial| columns[monomial]).collect();
            std::iter::repeat_n(tail, polys.len())
        });
        builder.tails = tails.collect();
        Ok(builder)
    }

    pub(super) fn identities(&self) -> &Identities {
        &self.identities
    }

    /// The certificate with some of the rows that it has made as checks, unless its tables would be nearly empty.
    pub(super) fn keep(mut self, checks: Vec<(u64, Row)>) -> Option<Identities> {
        self.identities.checks = checks;
        Some(self.identities.pruned()).filter(Identities::is_dense)
    }

    /// The certificate with these checks, unless its tables would be nearly empty or out of proportion.
    pub(super) fn finish(mut self, checks: &[(u64, Check)]) -> Result<Option<Identities>> {
        for (degree, check) in checks {
            let Some(row) = self.row(check)? else { return Ok(None) };
            self.identities.checks.push((*degree, row));
        }
        Ok(Some(self.identities).filter(Identities::is_dense))
    }

    /// Makes the nodes that a check uses. Returns `None` if those are too many.
    pub(super) fn row(&mut self, check: &Check) -> Result<Option<Row>> {
        match check {
            Check::Generator(index) => {
                let monomials = self.claim.generators[*index].monomials();
                let targets: Option<Vec<Target>> = monomials
                    .map(|monomial| self.resolve(self.identities.strip(monomial)))
                    .collect::<Result<_>>()?;
                Ok(targets.map(|targets| Row::Generator(*index, targets)))
            }
            Check::Pair(lcm, variable) => {
                let Some(Target::Node(node)) = self.resolve(lcm.clone())? else { return Ok(None) };
                loop {
                    match self.shift(lcm, *variable)? {
                        Ok(shift) => return Ok(Some(Row::Pair(shift, node))),
                        Err(missing) => {
                            if !self.resolve_all(missing)? {
                                return Ok(None);
                            }
                        }
                    }
                }
            }
        }
    }

    /// The target of a monomial, unless it is a node that has not been made yet.
    fn find(&mut self, monomial: &Monomial) -> Option<Target> {
        if let Some(&target) = self.targets.get(monomial) {
            return Some(target);
        }
        let space = self.identities.space_mut(monomial.degree());
        if self.leads.contains(monomial) {
            return None;
        }
        let target = Target::Column(space.columns.len() as u32);
        space.columns.push(monomial.clone());
        self.targets.insert(monomial.clone(), target);
        Some(target)
    }

    fn resolve(&mut self, monomial: Monomial) -> Result<Option<Target>> {
        Ok(if self.resolve_all(vec![monomial.clone()])? { self.find(&monomial) } else { None })
    }

    /// Makes the nodes for `stack` and all that they use. Returns false if those are too many.
    fn resolve_all(&mut self, mut stack: Vec<Monomial>) -> Result<bool> {
        while let Some(monomial) = stack.pop() {
            if self.find(&monomial).is_some() {
                continue;
            }
            if self.identities.nodes.len().max(stack.len() / 16) > self.limit {
                return Ok(false);
            }
            self.watch.poll()?;
            let in_ideal =
                |variable: &usize| self.leads.contains(&monomial.colon(&self.identities.steps[*variable]));
            let row =
                match self.ways.get(&monomial).copied().or_else(|| monomial.variables().rev().find(in_ideal))
                {
                    None => self.lead(&monomial),
                    Some(variable) => match self.shift(&monomial, variable)? {
                        Ok(shift) => Row::Shift(shift),
                        Err(missing) => {
                            stack.push(monomial);
                            stack.extend(missing);
                            continue;
                        }
                    },
                };
            let node =
                Node { support: self.support(&row, monomial.degree()), row, monomial: monomial.clone() };
            self.targets.insert(monomial, Target::Node(self.identities.nodes.len() as u32));
            self.identities.nodes.push(node);
        }
        Ok(true)
    }

    fn lead(&self, monomial: &Monomial) -> Row {
        let element = self.leads.divisor(monomial).expect("a node lies in the leading ideal");
        assert_eq!(self.claim.basis[element].lead(), monomial, "no step leads from this node to another");
        Row::Lead(element, Arc::clone(&self.tails[element]))
    }

    /// The shift by `variable` that reaches `monomial`, or the nodes that it still needs.
    fn shift(
        &mut self,
        monomial: &Monomial,
        variable: usize,
    ) -> Result<std::result::Result<Shift, Vec<Monomial>>> {
        let quotient = monomial.colon(&self.identities.steps[variable]);
        let Some(Target::Node(parent)) = self.find(&quotient) else { return Ok(Err(vec![quotient])) };
        let key = (self.identities.space_key(quotient.degree()), variable);
        let columns = self.multiplied.entry(key).or_default().others(&self.identities.nodes[parent as usize]);
        let space = self.identities.space_mut(quotient.degree());
        let mut products = space.products.remove(&variable).unwrap_or_default();
        products.resize(space.columns.len(), None);
        let mut missing = Vec::new();
        for column in columns {
            let product = self.identities.space(quotient.degree()).columns[column]
                .mul(&self.identities.steps[variable])?;
            products[column] = self.find(&product);
            match products[column] {
                Some(_) => self.multiplied.entry(key).or_default().insert(column),
                None => missing.push(product),
            }
        }
        self.identities.space_mut(quotient.degree()).products.insert(variable, products);
        // The least is made first, and then finds most of what it uses already there.
        missing.sort_unstable_by(|a, b| self.claim.order.cmp(b, a));
        Ok(if missing.is_empty() { Ok(Shift { variable, parent }) } else { Err(missing) })
    }

    fn support(&self, row: &Row, degree: u64) -> BitVec<u64> {
        // Whole words, so that supports are joined a word at a time.
        let mut words = vec![0u64; self.identities.space(degree).columns.len().div_ceil(64)];
        let add = |target: Target| match target {
            Target::Column(column) => words[column as usize / 64] |= 1 << (column % 64),
            Target::Node(node) => {
                let other = self.identities.nodes[node as usize].support.as_raw_slice();
                words.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
            }
        };
        match row {
            Row::Lead(..) | Row::Generator(..) => row.own_terms().map(|term| term.1).for_each(add),
            Row::Shift(shift) | Row::Pair(shift, _) => {
                self.identities.shifted(*shift).map(|entry| entry.1).for_each(add)
            }
        }
        BitVec::from_slice(&words[..words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1)])
    }
}

/// The monomials in the tails of the basis, which is given in runs that have the same. They rise, so that a tail fills only the first columns.
fn tail_monomials<'a>(claim: Claim<'a>, alike: &[&'a [RawPoly]]) -> Vec<&'a Monomial> {
    let distinct = |runs: &[&'a [RawPoly]]| {
        let mut set = FxHashSet::default();
        runs.iter()
            .flat_map(|polys| polys[0].monomials().skip(1))
            .for_each(|monomial| _ = set.insert(monomial));
        set
    };
    let share = alike.len().div_ceil(4 * rayon::current_num_threads()).max(1);
    let mut monomials: Vec<&Monomial> = alike.par_chunks(share).flat_map_iter(distinct).collect();
    monomials.par_sort_unstable_by(|a, b| claim.cmp_columns(a, b));
    monomials.dedup();
    monomials
}
