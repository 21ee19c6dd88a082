//! The shape of a certificate for a Gröbner basis: which normal forms it holds, and the identities between them.
//!
//! A *node* is a monomial μ of the leading ideal. It stands for a polynomial μ + t(μ) whose tail t(μ) has only standard
//! monomials, the *columns*. For a leading monomial that is the basis element. Otherwise μ = x·ν for a node ν, and
//! t(μ) is x·t(ν) with each node in it replaced by minus its tail. The basis is a Gröbner basis if, at each critical
//! monomial, the ways to do this agree.
//!
//! Each identity multiplies just two tails, and tails are normal forms, so they are about as large as the basis. The
//! multipliers of an ordinary division are many times larger.

use std::sync::Arc;

use bitvec::vec::BitVec;
use num_integer::Integer;
use rustc_hash::FxHashMap;

use crate::Result;
use crate::poly::{Monomial, MonomialIdeal, RawPoly};
use crate::proof::Claim;

/// The place of a term whose coefficient is 1.
pub(super) const ONE: u32 = u32::MAX;

/// What a monomial is in the certificate.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Column(u32),
    Node(u32),
}

/// The tail of `parent`, times the step of `variable`.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    pub(super) variable: usize,
    pub(super) parent: u32,
}

/// A polynomial whose normal form is taken.
pub(super) enum Row {
    /// The tail of a basis element, with the target of each of its terms.
    Lead(usize, Arc<[Target]>),
    /// The tail of a node that is no leading monomial.
    Shift(Shift),
    /// A shift less the tail of a node. It has to vanish.
    Pair(Shift, u32),
    /// A generator, with the target of each of its terms. It has to vanish.
    Generator(usize, Vec<Target>),
}

pub(super) struct Node {
    pub(super) row: Row,
    pub(super) monomial: Monomial,
    /// The columns at which the tail can be nonzero.
    pub(super) support: BitVec<u64>,
}

impl Row {
    pub(super) fn shift(&self) -> Option<Shift> {
        match self {
            Self::Shift(shift) | Self::Pair(shift, _) => Some(*shift),
            Self::Lead(..) | Self::Generator(..) => None,
        }
    }

    /// The basis element or the generator that it is.
    pub(super) fn own_poly<'a>(&self, claim: Claim<'a>) -> Option<&'a RawPoly> {
        match self {
            Self::Lead(element, _) => Some(&claim.basis[*element]),
            Self::Generator(index, _) => Some(&claim.generators[*index]),
            Self::Shift(_) | Self::Pair(..) => None,
        }
    }

    /// The index and the target of each term that it takes from a basis element or a generator.
    pub(super) fn own_terms(&self) -> impl Iterator<Item = (usize, Target)> + '_ {
        let (first, targets) = match self {
            Self::Lead(_, targets) => (1, &targets[..]),
            Self::Generator(_, targets) => (0, &targets[..]),
            Self::Shift(_) | Self::Pair(..) => (0, &[][..]),
        };
        (first..).zip(targets.iter().copied())
    }

    /// The place and the node of each term that is a node, other than those of a shift.
    pub(super) fn own_nodes(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        let terms = self.own_terms().filter_map(|(place, target)| match target {
            Target::Node(node) => Some((place as u32, node)),
            Target::Column(_) => None,
        });
        terms.chain(if let Self::Pair(_, node) = self { Some((ONE, *node)) } else { None })
    }
}

impl Node {
    /// The size of its support.
    pub(super) fn filled(&self) -> usize {
        self.support.count_ones()
    }

    pub(super) fn support(&self) -> impl Iterator<Item = u32> + '_ {
        ones(self.support.as_raw_slice().iter().copied())
    }
}

/// The places of the set bits. With `iter_ones` this loop takes 3% of a whole proved basis.
fn ones(words: impl Iterator<Item = u64>) -> impl Iterator<Item = u32> {
    let bits = |word: u64| {
        std::iter::successors(Some(word), |&w| Some(w & w.wrapping_sub(1))).take_while(|&w| w != 0)
    };
    words.zip(0..).flat_map(move |(word, at)| bits(word).map(move |w| 64 * at + w.trailing_zeros()))
}

/// The columns of one space whose products with one variable have been dealt with.
#[derive(Default)]
pub(super) struct Visited(BitVec<u64>);

impl Visited {
    pub(super) fn contains(&self, column: usize) -> bool {
        self.0.get(column).is_some_and(|bit| *bit)
    }

    pub(super) fn insert(&mut self, column: usize) {
        if column >= self.0.len() {
            self.0.resize((column + 1).next_multiple_of(64), false);
        }
        self.0.set(column, true);
    }

    /// The other columns in the support of a node.
    pub(super) fn others(&self, node: &Node) -> Vec<usize> {
        let own = self.0.as_raw_slice().iter().chain(std::iter::repeat(&0));
        let words = node.support.as_raw_slice().iter().zip(own).map(|(support, own)| support & !own);
        ones(words).map(|column| column as usize).collect()
    }
}

/// The columns that the tails of one degree share, or those of all degrees if a variable was set to 1.
#[derive(Default)]
pub(super) struct Space {
    pub(super) columns: Vec<Monomial>,
    /// For each variable, the targets of the products of its step with the columns, as far as they were needed.
    pub(super) products: FxHashMap<usize, Vec<Option<Target>>>,
}

pub(super) struct Identities {
    /// Each comes after all that it uses.
    pub(super) nodes: Vec<Node>,
    /// The rows that have to vanish, with their degrees.
    pub(super) checks: Vec<(u64, Row)>,
    pub(super) spaces: FxHashMap<u64, Space>,
    /// For each variable, its highest power of which all of its powers in the claim are powers.
    pub(super) steps: Vec<Monomial>,
    /// A variable that is in no leading monomial commutes with taking normal forms. Setting it to 1 lets the nodes of
    /// one degree serve all higher ones.
    pub(super) unit: Option<usize>,
}

impl Identities {
    /// One without nodes, for a claim that has these leading monomials and no others than `monomials`.
    pub(super) fn empty<'m>(
        variables: usize,
        leads: &MonomialIdeal,
        monomials: impl Iterator<Item = &'m Monomial>,
    ) -> Result<Self> {
        let mut steps = vec![0u32; variables];
        for (variable, exponent) in monomials.flat_map(Monomial::factors) {
            if steps[variable] != 1 {
                steps[variable] = steps[variable].gcd(&exponent);
            }
        }
        let occurs = leads.occurring(variables);
        let unit = (0..variables).rev().find(|&variable| !occurs[variable] && steps[variable] > 0);
        let steps = steps.into_iter().enumerate().map(|(v, step)| Monomial::power(v, step.into()));
        let steps = steps.collect::<Result<_>>()?;
        Ok(Self { nodes: Vec::new(), checks: Vec::new(), spaces: FxHashMap::default(), steps, unit })
    }

    /// An empty tile costs little, so the tables can be very sparse before exact division is the cheaper.
    pub(super) fn is_dense(&self) -> bool {
        let filled: usize = self.nodes.iter().map(Node::filled).sum();
        let cells: usize =
            self.nodes.iter().map(|node| self.space(node.monomial.degree()).columns.len()).sum();
        cells < 1 << 20 || cells < 2000 * filled
    }

    /// Whether tails use the nodes of lower degrees.
    pub(super) fn is_cumulative(&self) -> bool {
        self.unit.is_some()
    }

    pub(super) fn strip(&self, monomial: &Monomial) -> Monomial {
        monomial.restrict(|variable| Some(variable) != self.unit)
    }

    /// The degree of a variable's step.
    pub(super) fn step(&self, variable: usize) -> u64 {
        self.steps[variable].degree()
    }

    pub(super) fn space_key(&self, degree: u64) -> u64 {
        if self.is_cumulative() { 0 } else { degree }
    }

    pub(super) fn space(&self, degree: u64) -> &Space {
        &self.spaces[&self.space_key(degree)]
    }

    pub(super) fn space_mut(&mut self, degree: u64) -> &mut Space {
        self.spaces.entry(self.space_key(degree)).or_default()
    }

    /// Each column of the parent's tail, with the target of its product.
    pub(super) fn shifted(&self, shift: Shift) -> impl Iterator<Item = (u32, Target)> + '_ {
        let parent = &self.nodes[shift.parent as usize];
        let products =
            self.space(parent.monomial.degree()).products.get(&shift.variable).map_or(&[][..], Vec::as_slice);
        parent
            .support()
            .map(|column| (column, products[column as usize].expect("a shift is made after its products")))
    }
}
