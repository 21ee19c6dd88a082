//! The shape of a certificate for a Gröbner basis: which normal forms it holds, and the identities between them.
//!
//! A *node* is a monomial μ of the leading ideal. It stands for a polynomial μ + t(μ) whose tail t(μ) has only standard
//! monomials, the *columns*. For a leading monomial that is the basis element. Otherwise μ = x·ν for a node ν, and
//! t(μ) is x·t(ν) with each node in it replaced by minus its tail. The basis is a Gröbner basis if, at each critical
//! monomial, the ways to do this agree.
//!
//! Each identity multiplies just two tails, and tails are normal forms, so they are about as large as the basis. The
//! multipliers of an ordinary division are many times larger.

use dashu_base::Gcd;
use rustc_hash::FxHashMap;

use super::Claim;
use crate::Result;
use crate::poly::{CriticalPairs, Monomial, MonomialIdeal, Poly, TermOrder};

/// The most nodes for each term of the basis. More than that come from long chains through high exponents.
const NODES_PER_TERM: usize = 20;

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
#[derive(Clone)]
pub(super) enum Row {
    /// The tail of a basis element, with the target of each of its terms.
    Lead(usize, Vec<Target>),
    /// The tail of a node that is no leading monomial.
    Shift(Shift),
    /// A shift less the tail of a node. It has to vanish.
    Pair(Shift, u32),
    /// A generator, with the target of each of its terms. It has to vanish.
    Generator(usize, Vec<Target>),
}

pub(super) struct Node {
    pub(super) row: Row,
    pub(super) degree: u64,
    /// The columns at which the tail can be nonzero, as bits.
    support: Vec<u64>,
}

impl Node {
    pub(super) fn support(&self) -> impl Iterator<Item = u32> + '_ {
        let bits = |word: u64| {
            std::iter::successors(Some(word), |&w| Some(w & w.wrapping_sub(1))).take_while(|&w| w != 0)
        };
        self.support
            .iter()
            .zip(0..)
            .flat_map(move |(&word, at)| bits(word).map(move |w| 64 * at + w.trailing_zeros()))
    }
}

/// The columns that the tails of one degree share, or those of all degrees if a variable was set to 1.
#[derive(Default)]
pub(super) struct Space {
    pub(super) columns: Vec<Monomial>,
    /// For each variable, the targets of the products of its step with the columns, as far as they were needed.
    pub(super) products: FxHashMap<usize, Vec<Option<Target>>>,
}

pub(super) struct Border {
    /// Each comes after all that it uses.
    pub(super) nodes: Vec<Node>,
    /// The rows that have to vanish, with their degrees.
    pub(super) checks: Vec<(u64, Row)>,
    spaces: FxHashMap<u64, Space>,
    /// A variable that is in no leading monomial commutes with taking normal forms. Setting it to 1 lets the nodes of
    /// one degree serve all higher ones.
    unit: Option<usize>,
}

struct Builder<'a> {
    border: Border,
    basis: &'a [Poly],
    order: &'a TermOrder,
    leads: &'a MonomialIdeal,
    /// For each variable, its highest power of which all of its powers in the claim are powers.
    steps: Vec<Monomial>,
    targets: FxHashMap<Monomial, Target>,
    /// For each critical monomial, the variable by which its node is made.
    chosen: FxHashMap<Monomial, usize>,
    limit: usize,
}

impl Border {
    /// The certificate's shape, or `None` if its dense tables would be nearly empty or out of proportion.
    pub(super) fn new(claim: Claim) -> Result<Option<Self>> {
        let mut pairs = CriticalPairs::default();
        pairs.extend(claim.basis.iter().map(|poly| poly.lead().clone()));
        let mut critical = Vec::new();
        while let Some(degree) = pairs.next_degree() {
            critical.extend(pairs.take(degree, claim.order));
        }
        let mut builder = Builder::new(claim, pairs.leads())?;

        // A member is reached by way of any variable in its cofactor. The last gives the fewest nodes in a product.
        let last_variable = |lcm: &Monomial, member: u32| {
            lcm.colon(claim.basis[member as usize].lead()).variables().next_back()
        };
        let mut ways = Vec::new();
        for pair in &critical {
            let mut variables: Vec<usize> =
                pair.members.iter().filter_map(|&member| last_variable(&pair.lcm, member)).collect();
            variables.sort_unstable();
            builder.chosen.extend(variables.pop().map(|variable| (pair.lcm.clone(), variable)));
            ways.extend(variables.into_iter().map(|variable| (&pair.lcm, variable)));
        }
        for (lcm, variable) in ways {
            let Some(Target::Node(node)) = builder.resolve(lcm.clone())? else { return Ok(None) };
            let shift = loop {
                match builder.shift(lcm, variable)? {
                    Ok(shift) => break shift,
                    Err(missing) => {
                        if !builder.resolve_all(missing)? {
                            return Ok(None);
                        }
                    }
                }
            };
            builder.border.checks.push((lcm.degree(), Row::Pair(shift, node)));
        }
        for (index, generator) in claim.generators.iter().enumerate() {
            let monomials: Vec<Monomial> =
                generator.monomials().map(|monomial| builder.border.strip(monomial)).collect();
            let targets: Option<Vec<Target>> =
                monomials.into_iter().map(|m| builder.resolve(m)).collect::<Result<_>>()?;
            let Some(targets) = targets else { return Ok(None) };
            builder.border.checks.push((generator.degree(), Row::Generator(index, targets)));
        }
        Ok(Some(builder.border).filter(Self::is_dense))
    }

    fn is_dense(&self) -> bool {
        let filled: usize =
            self.nodes.iter().flat_map(|node| &node.support).map(|word| word.count_ones() as usize).sum();
        let cells: usize = self.nodes.iter().map(|node| self.space(node.degree).columns.len()).sum();
        cells < 1 << 20 || cells < 50 * filled
    }

    /// Whether tails use the nodes of lower degrees.
    pub(super) fn is_cumulative(&self) -> bool {
        self.unit.is_some()
    }

    fn strip(&self, monomial: &Monomial) -> Monomial {
        monomial.restrict(|variable| Some(variable) != self.unit)
    }

    pub(super) fn space(&self, degree: u64) -> &Space {
        &self.spaces[&if self.is_cumulative() { 0 } else { degree }]
    }

    fn space_mut(&mut self, degree: u64) -> &mut Space {
        self.spaces.entry(if self.is_cumulative() { 0 } else { degree }).or_default()
    }

    /// Each column of the parent's tail, with the target of its product.
    pub(super) fn shifted(&self, shift: Shift) -> impl Iterator<Item = (u32, Target)> + '_ {
        let parent = &self.nodes[shift.parent as usize];
        let products = self.space(parent.degree).products.get(&shift.variable).map_or(&[][..], Vec::as_slice);
        parent
            .support()
            .map(|column| (column, products[column as usize].expect("a shift is made after its products")))
    }
}

impl<'a> Builder<'a> {
    fn new(claim: Claim<'a>, leads: &'a MonomialIdeal) -> Result<Self> {
        let mut steps = vec![0u32; claim.variables];
        for (variable, exponent) in
            claim.basis.iter().chain(claim.generators).flat_map(Poly::monomials).flat_map(Monomial::factors)
        {
            if steps[variable] != 1 {
                steps[variable] = steps[variable].gcd(exponent);
            }
        }
        let occurs = leads.occurring(claim.variables);
        let unit = (0..claim.variables).rev().find(|&variable| !occurs[variable] && steps[variable] > 0);
        Ok(Self {
            border: Border { nodes: Vec::new(), checks: Vec::new(), spaces: FxHashMap::default(), unit },
            basis: claim.basis,
            order: claim.order,
            leads,
            steps: steps
                .into_iter()
                .enumerate()
                .map(|(v, step)| Monomial::power(v, step.into()))
                .collect::<Result<_>>()?,
            targets: FxHashMap::default(),
            chosen: FxHashMap::default(),
            limit: NODES_PER_TERM * claim.basis.iter().chain(claim.generators).map(Poly::len).sum::<usize>(),
        })
    }

    /// The target of a monomial, unless it is a node that has not been made yet.
    fn find(&mut self, monomial: &Monomial) -> Option<Target> {
        if let Some(&target) = self.targets.get(monomial) {
            return Some(target);
        }
        let space = self.border.space_mut(monomial.degree());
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
            if self.border.nodes.len().max(stack.len() / 16) > self.limit {
                return Ok(false);
            }
            let in_ideal = |variable: &usize| self.leads.contains(&monomial.colon(&self.steps[*variable]));
            let row = match self
                .chosen
                .get(&monomial)
                .copied()
                .or_else(|| monomial.variables().rev().find(in_ideal))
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
            let node = Node { support: self.support(&row), row, degree: monomial.degree() };
            self.targets.insert(monomial, Target::Node(self.border.nodes.len() as u32));
            self.border.nodes.push(node);
        }
        Ok(true)
    }

    fn lead(&mut self, monomial: &Monomial) -> Row {
        let element = self.leads.divisor(monomial).expect("a node lies in the leading ideal");
        let poly = &self.basis[element];
        assert_eq!(poly.lead(), monomial, "no step leads from this node to another");
        let column = |monomial: &Monomial| match self.find(&self.border.strip(monomial)) {
            Some(column @ Target::Column(_)) => column,
            _ => unreachable!("the basis is interreduced"),
        };
        Row::Lead(element, poly.monomials().skip(1).map(column).collect())
    }

    /// The shift by `variable` that reaches `monomial`, or the nodes that it still needs.
    fn shift(
        &mut self,
        monomial: &Monomial,
        variable: usize,
    ) -> Result<std::result::Result<Shift, Vec<Monomial>>> {
        let quotient = monomial.colon(&self.steps[variable]);
        let Some(Target::Node(parent)) = self.find(&quotient) else { return Ok(Err(vec![quotient])) };
        let space = self.border.space_mut(quotient.degree());
        let mut products = space.products.remove(&variable).unwrap_or_default();
        products.resize(space.columns.len(), None);
        let support = self.border.nodes[parent as usize].support();
        let mut missing = Vec::new();
        for column in support.filter(|&column| products[column as usize].is_none()).collect::<Vec<_>>() {
            let product =
                self.border.space(quotient.degree()).columns[column as usize].mul(&self.steps[variable])?;
            products[column as usize] = self.find(&product);
            missing.extend(products[column as usize].is_none().then_some(product));
        }
        self.border.space_mut(quotient.degree()).products.insert(variable, products);
        // The least is made first, and then finds most of what it uses already there.
        missing.sort_unstable_by(|a, b| self.order.cmp(b, a));
        Ok(if missing.is_empty() { Ok(Shift { variable, parent }) } else { Err(missing) })
    }

    fn support(&self, row: &Row) -> Vec<u64> {
        let mut support = Vec::new();
        let add = |target: Target| match target {
            Target::Column(column) => {
                support.resize(support.len().max(column as usize / 64 + 1), 0);
                support[column as usize / 64] |= 1 << (column % 64);
            }
            Target::Node(node) => {
                let other = &self.border.nodes[node as usize].support;
                support.resize(support.len().max(other.len()), 0);
                support.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
            }
        };
        match row {
            Row::Lead(_, targets) | Row::Generator(_, targets) => targets.iter().copied().for_each(add),
            Row::Shift(shift) | Row::Pair(shift, _) => {
                self.border.shifted(*shift).map(|entry| entry.1).for_each(add)
            }
        }
        support
    }
}
