//! Division with sparse monomials in a search tree: the plain way, and the faster for short divisors in many variables.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use dashu_base::Gcd;
use dashu_int::IBig;

use super::Dividend;
use crate::Result;
use crate::poly::{Field, Monomial, MonomialIdeal, RawPoly, TermOrder};
use crate::watch::Watch;

/// Divides by normalised polynomials whose terms are in `order`.
pub(crate) struct SparseDivisors<'a> {
    divisors: &'a [RawPoly],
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

impl<'a> SparseDivisors<'a> {
    pub(crate) fn new(
        divisors: &'a [RawPoly],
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

    /// A nonzero scalar multiple of the remainder; with `first_only`, just of its leading term.
    pub(crate) fn divide(&self, dividend: Dividend, first_only: bool) -> Result<RawPoly> {
        let (mut terms, mut done) = (Terms::new(), Vec::new());
        match dividend {
            Dividend::Whole(poly) => terms = self.terms(poly.terms()),
            Dividend::Tail(index) => return self.divide(Dividend::Rest(&self.divisors[index]), first_only),
            Dividend::Rest(poly) => {
                let (lead, tail) = poly.terms().split_at(1);
                (terms, done) = (self.terms(tail), lead.to_vec());
            }
            Dividend::Pair(a, b, lcm) => {
                let (a, b) = (&self.divisors[a], &self.divisors[b]);
                let common = a.lead_coefficient().gcd(b.lead_coefficient());
                self.subtract_tail(&mut terms, a, lcm, &(b.lead_coefficient() / &common))?;
                self.subtract_tail(&mut terms, b, lcm, &-(a.lead_coefficient() / &common))?;
            }
        }
        self.finish(terms, done, first_only)
    }

    fn terms(&self, terms: &[(Monomial, IBig)]) -> Terms<'a> {
        terms.iter().map(|(monomial, c)| (Key(monomial.clone(), self.order), c.clone())).collect()
    }

    /// Subtracts `scalar` times the tail of the multiple of `divisor` that has the leading monomial `lead`.
    fn subtract_tail(
        &self,
        terms: &mut Terms<'a>,
        divisor: &RawPoly,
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
    ) -> Result<RawPoly> {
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
        Ok(RawPoly::from_sorted(done))
    }
}
