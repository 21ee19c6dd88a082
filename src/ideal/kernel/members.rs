//! The two proofs that forms lie in a kernel: a height bound, and substitution.

use std::collections::BTreeMap;

use dashu_base::UnsignedAbs;
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::binomial::BinomialJoin;
use super::map::GradedMap;
use crate::Result;
use crate::groebner::change;
use crate::modular::KernelProof;
use crate::poly::{LinearMap, Monomial, RawPoly, Reducer, TermOrder};
use crate::proof::Margins;

impl KernelProof for GradedMap<'_> {
    fn margins(&self, degree: u64, work: usize) -> Result<Option<Margins>> {
        let (count, step) = (self.first().ring.len(), self.step());
        let mut all = Vec::new();
        for (at, factor) in self.factors.iter().enumerate() {
            if at > 0 && factor.basis()? == self.factors[at - 1].basis()? {
                all.extend_from_within(at - 1..);
                continue;
            }
            let mut table = change::table(factor.basis()?, count, factor.field(), factor.runner());
            table.allow(work);
            let Some(margins) = Margins::of_table(&mut table, count, degree * step)? else {
                return Ok(None);
            };
            all.push(margins);
        }
        let norm = |form: &RawPoly| form.coefficients().map(UnsignedAbs::unsigned_abs).sum::<UBig>();
        let norm = self.forms.iter().map(norm).max().unwrap_or_default() * self.factors.len();
        Ok(all.into_iter().reduce(|a, b| a.tensor(&b)).map(|margins| margins.after_forms(step, &norm)))
    }

    fn holds(&self, polys: &[RawPoly]) -> Result<bool> {
        if self.factors.len() > 1
            && let Some(mut join) = BinomialJoin::new(&self.factors)?
        {
            return polys.iter().try_fold(true, |holds, poly| Ok(holds && join.holds(poly)?));
        }
        self.holds_by_division(polys)
    }
}

impl GradedMap<'_> {
    pub(super) fn holds_by_division(&self, polys: &[RawPoly]) -> Result<bool> {
        let (first, order) = (self.first(), TermOrder::GREVLEX);
        let (count, mut basis) = (first.ring.len(), Vec::new());
        for (copy, factor) in self.factors.iter().enumerate() {
            basis.extend(
                factor.basis()?.iter().map(|poly| poly.rename(order, |variable| copy * count + variable)),
            );
        }
        let reducer = Reducer::new(&basis, order, first.field(), first.runner());
        for poly in polys {
            if !reducer.reduces_to_zero(&self.value(poly)?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A multiple of what a form of the target becomes, with the variables of the factors one after another.
    fn value(&self, poly: &RawPoly) -> Result<RawPoly> {
        let (first, count) = (self.first(), self.first().ring.len());
        if self.factors.len() > 1 {
            let sum = |variable: usize| {
                (0..self.factors.len()).map(|copy| (copy * count + variable, RBig::ONE)).collect()
            };
            let sums = LinearMap::new((0..count).map(sum).collect());
            return Ok(first.substitute(&sums, std::slice::from_ref(poly))?.pop().unwrap_or_default());
        }
        // Horner's rule: each round moves one variable from the monomials into their coefficients.
        let constant = |(m, c): &(Monomial, _)| {
            (m.clone(), RawPoly::from_sorted(vec![(Monomial::one(), Clone::clone(c))]))
        };
        let mut values = Vec::from_iter(poly.terms().iter().map(constant));
        for _ in 0..poly.degree() {
            let mut sums = BTreeMap::<Monomial, Vec<_>>::new();
            for (monomial, value) in values {
                let variable = monomial.variables().next().unwrap_or(0);
                let sum = sums.entry(monomial.colon(&Monomial::variable(variable))).or_default();
                sum.extend(first.product(&self.forms[variable], &value)?.into_terms());
            }
            let collect = |(monomial, sum)| (monomial, RawPoly::new(sum, TermOrder::GREVLEX, first.field()));
            values = sums.into_iter().map(collect).collect();
        }
        Ok(values.pop().map(|entry| entry.1).unwrap_or_default())
    }
}
