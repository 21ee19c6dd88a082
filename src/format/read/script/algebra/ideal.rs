//! Products, powers and intersections of ideals.

use std::rc::Rc;

use super::domain::{Declared, Domain};
use super::entries::{Entries, Entry, Likeness};
use crate::Ideal;
use crate::format::read::expand::{Expander, Fraction};
use crate::format::read::fault::Result;
use crate::format::read::limits::{binomial, check_entries};
use crate::poly::{Monomial, RawPoly, TermOrder};

impl Entries {
    pub fn variables(ring: &Rc<Declared>, at: usize, expander: &mut Expander) -> Result<Self> {
        let variable = |index| Entry::new(Fraction::monomial(Monomial::variable(index)), at, expander);
        let entries = (0..ring.ring.len()).map(variable).collect::<Result<_>>()?;
        Ok(Self::new(entries, Domain::of(ring), Likeness::List))
    }

    pub fn product(&self, other: &Self, at: usize, expander: &mut Expander) -> Result<Self> {
        let (a, b) = self.with(other, expander)?;
        let count = a.len().saturating_mul(b.len());
        check_entries(count)?;
        let product =
            |i| Entry::new(expander.mul(&a.get(i / b.len()).poly, &b.get(i % b.len()).poly)?, at, expander);
        let products = (0..count).map(product).collect::<Result<_>>()?;
        Ok(Self::new(products, a.domain, Likeness::Set.min(a.likeness).min(b.likeness)))
    }

    /// Each product is built once, from its factors in rising order.
    pub fn power(&self, exponent: usize, at: usize, expander: &mut Expander) -> Result<Self> {
        let expander = self.domain.enter(expander);
        check_entries(exponent)?;
        check_entries(binomial(self.len().max(1) + exponent - 1, exponent))?;
        let mut products = vec![(Entry::new(Fraction::monomial(Monomial::one()), at, expander)?, 0)];
        for _ in 0..if self.len() == 0 { exponent.min(1) } else { exponent } {
            for (product, first) in std::mem::take(&mut products) {
                for i in first..self.len() {
                    products.push((
                        Entry::new(expander.mul(&product.poly, &self.get(i).poly)?, at, expander)?,
                        i,
                    ));
                }
            }
        }
        let products = products.into_iter().map(|product| product.0).collect();
        Ok(Self::new(products, self.domain.clone(), self.likeness.min(Likeness::Set)))
    }

    /// The intersection, with proof. If a generator is not homogeneous, all are homogenised with a new variable h.
    /// Setting h = 1 commutes with intersecting, since some h^k times the homogenisation of an element of an ideal
    /// lies in the ideal of its homogenised generators.
    pub fn intersection(&self, other: &Self, at: usize, expander: &mut Expander) -> Result<Self> {
        let (a, b) = self.with(other, expander)?;
        let ring = &a.domain.ring()?.ring;
        let (count, field) = (ring.len(), ring.field());
        let mut polys = |entries: &Self| {
            let poly = |entry: Entry| expander.copy(&entry.poly).and_then(|poly| expander.generator(poly));
            entries.iter().filter(|entry| !entry.poly.is_zero()).map(poly).collect::<crate::Result<Vec<_>>>()
        };
        let (left, right) = (polys(&a)?, polys(&b)?);
        let cone =
            ring.with_length(count + usize::from(!left.iter().chain(&right).all(RawPoly::is_homogeneous)));
        let ideal = |polys: Vec<RawPoly>| {
            let form =
                |poly: &RawPoly| Ok(poly.homogenised(count, TermOrder::GREVLEX, field)?.normalised(field));
            polys.iter().map(form).collect::<Result<_>>().map(|forms| Ideal::from_polys(cone.clone(), forms))
        };
        let mut entries = Vec::new();
        for form in ideal(left)?.intersection(&ideal(right)?)?.polys() {
            let poly = form.map_monomials(TermOrder::GREVLEX, field, |m| Ok(m.restrict(|v| v < count)))?;
            entries.push(Entry::new(poly.into(), at, expander)?);
        }
        Ok(Self::new(entries, a.domain.clone(), Likeness::Ideal.min(a.likeness).min(b.likeness)))
    }
}
