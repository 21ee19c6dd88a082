//! Division by a list of polynomials, in plain exact arithmetic.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use dashu_base::Gcd;
use dashu_int::IBig;
use rayon::prelude::*;

use super::{Field, Monomial, MonomialIdeal, Poly, TermOrder};
use crate::Result;
use crate::watch::Watch;

/// Divides by normalised polynomials whose terms are in `order`.
pub(crate) struct Reducer<'a> {
    divisors: &'a [Poly],
    leads: MonomialIdeal,
    order: &'a TermOrder,
    field: Field,
    watch: &'a dyn Watch,
}

/// A monomial that compares by a term order.
struct Key<'a>(Monomial, &'a TermOrder);

impl Ord for Key<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.cmp(&self.0, &other.0)
    }
}

impl PartialOrd for Key<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Key<'_> {}

type Terms<'a> = BTreeMap<Key<'a>, IBig>;

impl<'a> Reducer<'a> {
    pub(crate) fn new(
        divisors: &'a [Poly],
        order: &'a TermOrder,
        field: Field,
        watch: &'a dyn Watch,
    ) -> Self {
        Self {
            divisors,
            leads: divisors.iter().map(|divisor| divisor.lead().clone()).collect(),
            order,
            field,
            watch,
        }
    }

    /// A nonzero scalar multiple of the remainder of `poly`, whose terms may be in any order.
    pub(crate) fn remainder(&self, poly: &Poly) -> Result<Poly> {
        self.finish(self.terms(poly.terms()), Vec::new(), false)
    }

    pub(crate) fn reduces_to_zero(&self, poly: &Poly) -> Result<bool> {
        Ok(self.finish(self.terms(poly.terms()), Vec::new(), true)?.is_zero())
    }

    /// Whether the S-polynomial of two divisors, with the leading terms cancelled at `lcm`, reduces to zero.
    pub(crate) fn pair_reduces_to_zero(&self, a: usize, b: usize, lcm: &Monomial) -> Result<bool> {
        let (a, b) = (&self.divisors[a], &self.divisors[b]);
        let common = a.lead_coefficient().gcd(b.lead_coefficient());
        let mut terms = Terms::new();
        self.subtract_tail(&mut terms, a, lcm, &(b.lead_coefficient() / &common))?;
        self.subtract_tail(&mut terms, b, lcm, &-(a.lead_coefficient() / &common))?;
        Ok(self.finish(terms, Vec::new(), true)?.is_zero())
    }

    fn terms(&self, terms: &[(Monomial, IBig)]) -> Terms<'a> {
        terms.iter().map(|(monomial, c)| (Key(monomial.clone(), self.order), c.clone())).collect()
    }

    /// Subtracts `scalar` times the tail of the multiple of `divisor` that has the leading monomial `lead`.
    fn subtract_tail(
        &self,
        terms: &mut Terms<'a>,
        divisor: &Poly,
        lead: &Monomial,
        scalar: &IBig,
    ) -> Result<()> {
        let cofactor = lead.colon(divisor.lead());
        for (monomial, coefficient) in &divisor.terms()[1..] {
            match terms.entry(Key(monomial.mul(&cofactor)?, self.order)) {
                Entry::Vacant(entry) => drop(entry.insert(-(scalar * coefficient))),
                Entry::Occupied(mut entry) => *entry.get_mut() -= scalar * coefficient,
            }
        }
        Ok(())
    }

    /// Reduces `terms` and appends what is left to `done`; with `first_only`, just the first term that is left.
    fn finish(
        &self,
        mut terms: Terms<'a>,
        mut done: Vec<(Monomial, IBig)>,
        first_only: bool,
    ) -> Result<Poly> {
        while let Some((Key(monomial, _), coefficient)) = terms.pop_last() {
            let mut coefficient = self.field.integer(coefficient);
            if coefficient.is_zero() {
                continue;
            }
            let Some(index) = self.leads.divisor(&monomial) else {
                done.push((monomial, coefficient));
                if first_only {
                    break;
                }
                continue;
            };
            self.watch.poll()?;
            let divisor = &self.divisors[index];
            if !divisor.lead_coefficient().is_one() {
                let common = (&coefficient).gcd(divisor.lead_coefficient());
                let scale = divisor.lead_coefficient() / &common;
                coefficient /= common;
                if !scale.is_one() {
                    terms
                        .values_mut()
                        .chain(done.iter_mut().map(|term| &mut term.1))
                        .for_each(|c| *c *= &scale);
                }
            }
            self.subtract_tail(&mut terms, divisor, &monomial, &coefficient)?;
        }
        Ok(Poly::from_sorted(done))
    }
}

/// The reduced Gröbner basis, by rising leading monomial, from any Gröbner basis of normalised polynomials.
pub(crate) fn interreduce(
    mut basis: Vec<Poly>,
    order: &TermOrder,
    field: Field,
    watch: &dyn Watch,
) -> Result<Vec<Poly>> {
    basis.sort_by(|a, b| order.cmp(a.lead(), b.lead()));
    let mut leads = MonomialIdeal::default();
    basis.retain(|poly| {
        let minimal = !leads.contains(poly.lead());
        if minimal {
            leads.push(poly.lead().clone());
        }
        minimal
    });
    let reducer = Reducer { divisors: &basis, leads, order, field, watch };
    let reduce_tail = |poly: &Poly| {
        if !poly.monomials().skip(1).any(|monomial| reducer.leads.contains(monomial)) {
            return Ok(None);
        }
        let (lead, tail) = poly.terms().split_at(1);
        Ok(Some(reducer.finish(reducer.terms(tail), lead.to_vec(), false)?.normalised(field)))
    };
    let changed: Vec<Option<Poly>> =
        basis.par_iter().with_min_len(4).map(reduce_tail).collect::<Result<_>>()?;
    Ok(basis.into_iter().zip(changed).map(|(old, new)| new.unwrap_or(old)).collect())
}
