//! The choice of a certificate's nodes: those that its checks use, and those that these use in turn.

use dashu_base::Gcd;
use rustc_hash::FxHashMap;

use super::Claim;
use super::border::{Border, Node, Row, Shift, Target};
use crate::Result;
use crate::poly::{Critical, CriticalPairs, Monomial, MonomialIdeal, Poly, TermOrder};

/// The most nodes for each term of the basis. More than that come from long chains through high exponents.
const NODES_PER_TERM: usize = 20;

struct Builder<'a> {
    border: Border,
    basis: &'a [Poly],
    order: &'a TermOrder,
    leads: &'a MonomialIdeal,
    targets: FxHashMap<Monomial, Target>,
    /// For each critical monomial, the variable by which its node is made.
    chosen: FxHashMap<Monomial, usize>,
    limit: usize,
}

impl Border {
    /// The certificate's shape, or `None` if its dense tables would be nearly empty or out of proportion.
    ///
    /// It checks all critical pairs, or else just the `chosen` ones. Then every leading monomial is a node.
    pub(super) fn new(claim: Claim, chosen: Option<&[(Monomial, u32)]>) -> Result<Option<Self>> {
        let leads: MonomialIdeal = claim.basis.iter().map(|poly| poly.lead().clone()).collect();
        let critical = chosen.map_or_else(|| all_pairs(claim), |chosen| with_least_divisors(chosen, &leads));
        let mut builder = Builder::new(claim, &leads)?;
        if chosen.is_some() && !builder.resolve_all(leads.generators().to_vec())? {
            return Ok(None);
        }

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
}

fn all_pairs(claim: Claim) -> Vec<Critical> {
    let (mut pairs, mut critical) = (CriticalPairs::default(), Vec::new());
    pairs.extend(claim.basis.iter().map(|poly| poly.lead().clone()));
    while let Some(degree) = pairs.next_degree() {
        critical.extend(pairs.take(degree, claim.order));
    }
    critical
}

fn with_least_divisors(chosen: &[(Monomial, u32)], leads: &MonomialIdeal) -> Vec<Critical> {
    let critical = |same: &[(Monomial, u32)]| {
        let least = leads.least_divisor(&same[0].0).map(|element| element as u32);
        Critical {
            lcm: same[0].0.clone(),
            members: least.into_iter().chain(same.iter().map(|pair| pair.1)).collect(),
        }
    };
    chosen.chunk_by(|a, b| a.0 == b.0).map(critical).collect()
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
        let steps = steps
            .into_iter()
            .enumerate()
            .map(|(v, step)| Monomial::power(v, step.into()))
            .collect::<Result<_>>()?;
        Ok(Self {
            border: Border {
                nodes: Vec::new(),
                checks: Vec::new(),
                spaces: FxHashMap::default(),
                steps,
                unit,
            },
            basis: claim.basis,
            order: claim.order,
            leads,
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
            let in_ideal =
                |variable: &usize| self.leads.contains(&monomial.colon(&self.border.steps[*variable]));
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
            let node = Node { support: self.support(&row), row, monomial: monomial.clone() };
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
        let quotient = monomial.colon(&self.border.steps[variable]);
        let Some(Target::Node(parent)) = self.find(&quotient) else { return Ok(Err(vec![quotient])) };
        let space = self.border.space_mut(quotient.degree());
        let mut products = space.products.remove(&variable).unwrap_or_default();
        products.resize(space.columns.len(), None);
        let support = self.border.nodes[parent as usize].support();
        let mut missing = Vec::new();
        for column in support.filter(|&column| products[column as usize].is_none()).collect::<Vec<_>>() {
            let product = self.border.space(quotient.degree()).columns[column as usize]
                .mul(&self.border.steps[variable])?;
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
