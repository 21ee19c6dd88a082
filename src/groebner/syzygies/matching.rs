//! An acyclic matching of the Koszul complex of R/I, from the leading monomials of I.
//!
//! A cell is a wedge of variables times a standard monomial. For each variable x in turn, from the last, the cell of x·m is
//! matched with the cell of m that has x in its wedge, if both are still there. The term order and the order of these turns
//! make that acyclic, so the cells that are left, the *critical* ones, carry a complex with the same homology (algebraic Morse
//! theory). For a stable ideal they are as many as its Betti numbers.
//!
//! Once a cell's wedge and exponents are fixed in the variables that have had their turn, the monomials that are left are
//! those of one monomial ideal that lie outside another. These pairs are the nodes of a decision diagram.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::poly::{Monomial, MonomialIdeal, TermOrder};
use crate::watch::Watch;
use crate::{Error, Result};

/// The variables of a wedge are the bits of a word.
pub(crate) const MOST_VARIABLES: usize = u128::BITS as usize;

/// The most monomials in all nodes.
const MOST_MONOMIALS: usize = 1 << 25;

/// A node with no more generators than this keeps only the excluded monomials that are their multiples, so that more nodes
/// are found to be equal.
const FEW_GENERATORS: usize = 3;

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub(crate) wedge: u128,
    pub(crate) monomial: Monomial,
}

/// A number for each degree and homological degree that has one.
pub(crate) type Counts = BTreeMap<(u64, usize), u64>;

/// The monomials of `inside` that are not in `outside`.
struct Node {
    inside: MonomialIdeal,
    outside: MonomialIdeal,
    /// For an exponent of the next variable, and whether that is in the wedge, the node of the cells that stay.
    branches: Vec<(u32, bool, usize)>,
    /// The critical cells from here on.
    counts: Counts,
}

pub(crate) struct Matching {
    variables: usize,
    /// The root is the last.
    nodes: Vec<Node>,
}

struct Growth<'a> {
    nodes: Vec<Node>,
    known: FxHashMap<(usize, Vec<Monomial>, Vec<Monomial>), usize>,
    monomials: usize,
    watch: &'a dyn Watch,
}

fn minimal(monomials: Vec<Monomial>) -> Vec<Monomial> {
    let mut generators = MonomialIdeal::minimal(monomials).into_generators();
    generators.sort_unstable_by(|a, b| TermOrder::GREVLEX.cmp(a, b));
    generators
}

fn intersection(a: &[Monomial], b: &[Monomial]) -> Vec<Monomial> {
    a.iter().flat_map(|a| b.iter().map(|b| a.lcm(b))).collect()
}

impl Growth<'_> {
    /// The node in the first `variables`, unless it has no monomial.
    fn node(
        &mut self,
        variables: usize,
        mut inside: Vec<Monomial>,
        outside: Vec<Monomial>,
    ) -> Result<Option<usize>> {
        self.watch.poll()?;
        let excluded = MonomialIdeal::minimal(outside);
        inside.retain(|monomial| !excluded.contains(monomial));
        let (inside, outside) = (minimal(inside), excluded.into_generators());
        if inside.is_empty() {
            return Ok(None);
        }
        let outside =
            minimal(if inside.len() <= FEW_GENERATORS { intersection(&inside, &outside) } else { outside });
        let key = (variables, inside, outside);
        if let Some(&node) = self.known.get(&key) {
            return Ok(Some(node));
        }
        let (_, inside, outside) = &key;
        let branches =
            variables.checked_sub(1).map_or(Ok(Vec::new()), |last| self.branches(last, inside, outside))?;
        let mut counts = Counts::from_iter((variables == 0).then_some(((0, 0), 1)));
        for &(exponent, in_wedge, node) in &branches {
            for (&(degree, level), &count) in &self.nodes[node].counts {
                let place =
                    (degree + u64::from(exponent) + u64::from(in_wedge), level + usize::from(in_wedge));
                let sum = counts.entry(place).or_default();
                *sum = sum.checked_add(count).ok_or_else(|| too_large("has more than 2^64 terms"))?;
            }
        }
        self.monomials += inside.len() + outside.len() + counts.len();
        if self.monomials > MOST_MONOMIALS {
            return Err(too_large("is too intricate"));
        }
        let ideal = |generators: &[Monomial]| generators.iter().cloned().collect();
        self.nodes.push(Node { inside: ideal(inside), outside: ideal(outside), branches, counts });
        self.known.insert(key, self.nodes.len() - 1);
        Ok(Some(self.nodes.len() - 1))
    }

    /// Along one variable the monomials of a node lie in intervals. The first of each stays without it in the wedge, and the
    /// last stays with it.
    fn branches(
        &mut self,
        last: usize,
        inside: &[Monomial],
        outside: &[Monomial],
    ) -> Result<Vec<(u32, bool, usize)>> {
        let slice = |monomials: &[Monomial], exponents: std::ops::Range<u32>| -> Vec<Monomial> {
            let chosen = monomials.iter().filter(|monomial| exponents.contains(&monomial.exponent(last)));
            chosen.map(|monomial| monomial.restrict(|variable| variable < last)).collect()
        };
        let firsts = inside.iter().map(|monomial| (monomial.exponent(last), false));
        let lasts =
            outside.iter().filter_map(|monomial| Some((monomial.exponent(last).checked_sub(1)?, true)));
        let mut branches = Vec::new();
        for (e, in_wedge) in std::collections::BTreeSet::from_iter(firsts.chain(lasts)) {
            let excluded = slice(outside, 0..e + 1);
            let node = if in_wedge {
                let reached = intersection(&minimal(slice(inside, 0..e + 1)), &slice(outside, e + 1..e + 2));
                self.node(last, reached, excluded)?
            } else {
                self.node(last, slice(inside, e..e + 1), [excluded, slice(inside, 0..e)].concat())?
            };
            branches.extend(node.map(|node| (e, in_wedge, node)));
        }
        Ok(branches)
    }
}

fn too_large(cause: &str) -> Error {
    Error::Memory(format!(
        "the Betti table is past the limits: the resolution of the leading monomials {cause}"
    ))
}

impl Matching {
    /// For the leading monomials of a proper ideal in at most [`MOST_VARIABLES`].
    pub(crate) fn new(leads: &[Monomial], variables: usize, watch: &dyn Watch) -> Result<Self> {
        let mut growth = Growth { nodes: Vec::new(), known: FxHashMap::default(), monomials: 0, watch };
        growth.node(variables, vec![Monomial::one()], leads.to_vec())?.ok_or_else(Error::contradiction)?;
        Ok(Self { variables, nodes: growth.nodes })
    }

    /// The numbers of critical cells.
    pub(crate) fn counts(&self) -> &Counts {
        &self.nodes[self.nodes.len() - 1].counts
    }

    /// The variable by which a cell is matched, or `None` if it is critical.
    pub(super) fn partner(&self, wedge: u128, monomial: &Monomial) -> Option<usize> {
        let mut node = &self.nodes[self.nodes.len() - 1];
        (0..self.variables).rev().find(|&variable| {
            let way = (monomial.exponent(variable), wedge >> variable & 1 == 1);
            let Ok(at) = node.branches.binary_search_by_key(&way, |branch| (branch.0, branch.1)) else {
                return true;
            };
            node = &self.nodes[node.branches[at].2];
            !node.inside.contains(monomial) || node.outside.contains(monomial)
        })
    }

    /// The critical cells of one degree.
    pub(crate) fn cells(&self, degree: u64, watch: &dyn Watch) -> Result<Vec<Cell>> {
        let root = Cell { wedge: 0, monomial: Monomial::one() };
        let (mut cells, mut open) = (Vec::new(), vec![(self.nodes.len() - 1, self.variables, degree, root)]);
        while let Some((node, variables, left, cell)) = open.pop() {
            let Some(variable) = variables.checked_sub(1) else {
                cells.push(cell);
                if cells.len().is_multiple_of(4096) {
                    watch.poll()?;
                }
                continue;
            };
            for &(exponent, in_wedge, next) in &self.nodes[node].branches {
                let Some(left) = left.checked_sub(u64::from(exponent) + u64::from(in_wedge)) else {
                    continue;
                };
                if self.nodes[next].counts.range((left, 0)..(left + 1, 0)).next().is_some() {
                    let monomial = cell.monomial.mul(&Monomial::power(variable, exponent.into())?)?;
                    let wedge = cell.wedge | u128::from(in_wedge) << variable;
                    open.push((next, variable, left, Cell { wedge, monomial }));
                }
            }
        }
        Ok(cells)
    }
}
