//! The height bound for an ideal of which only generators and the Hilbert series are known.
//!
//! Let I have r dimensions in degree d, and let the rows of A be r multiples of the generators that span them. Modulo a
//! prime I has no more dimensions. So if a form g lies in I modulo every prime of M, then M divides each minor of order
//! r + 1 of A with the row g added. By Hadamard's inequality that minor is at most the product of the rows' 2-norms. If
//! M is larger, the minors are zero, and g lies in I.
//!
//! R/I is free over the variables u that are in no leading monomial, so they may go into the entries, which leaves far
//! fewer rows. The columns are then the other monomials up to degree d, and r counts the forms up to there with u = 0.
//! The coefficients of a minor are at most its values where |u| = 1. If the minors are zero, I holds g times a polynomial
//! in u, which is no zero divisor.

use std::collections::BTreeMap;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::UBig;
use rustc_hash::FxHashMap;

use crate::Result;
use crate::arith::LaneField;
use crate::groebner::{System, f4};
use crate::poly::{Forms, HilbertSeries, Monomial, MonomialIdeal, RawPoly, Shear};
use crate::run::{Outline, Runner, Subject};

/// Logarithms are counted in this many parts of a bit.
const PARTS: u64 = 16;

pub(crate) struct MinorBound {
    /// Whether each variable is in a leading monomial.
    occurs: Vec<bool>,
    /// For the degree of each leading monomial.
    rows: BTreeMap<u64, Rows>,
}

impl MinorBound {
    /// The bound for the ideal of `system`, or `None` if it is past `limit` bits. `leads` are its leading monomials modulo
    /// some prime, and `series` is both theirs and that of the ideal over Q.
    ///
    /// A takes as many rows as it can from the generators of the least norms. The dimensions of their ideal modulo the
    /// prime of `field` are a lower bound on that number.
    ///
    /// The last generators stand in for `implied`: modulo that prime they are multiples of those.
    pub(crate) fn new(
        (system, implied): (System, Forms),
        leads: &MonomialIdeal,
        series: &HilbertSeries,
        limit: usize,
        field: &LaneField,
        runner: &Runner,
    ) -> Result<Option<Self>> {
        let occurs = leads.occurring(system.variables);
        // The forms up to a degree are those of that degree in one more variable.
        let variables = system.variables.min(occurs.iter().filter(|&&occurs| occurs).count() + 1);
        let mut rows = BTreeMap::new();
        for degree in leads.generators().iter().map(Monomial::degree) {
            let Some(all) = series.forms_in_ideal(degree, variables) else { return Ok(None) };
            rows.insert(degree, Rows { all, taken: 0, log_product: 0 });
        }
        let is_past = |rows: &Rows, norm: u64| rows.completed_with(norm) > limit as u64 * PARTS;
        let top = rows.keys().next_back().copied().unwrap_or(0);
        let own = &system.generators[..system.generators.len() - implied.len()];
        let is_low = |poly: &RawPoly| poly.lead().degree() <= top;
        let mut rising = Vec::from_iter(
            own.iter().filter(|poly| is_low(poly)).map(|poly| (log_norm(poly, &occurs), poly)),
        );
        if !implied.is_empty() {
            let describe = |subject: &mut Subject| {
                _ = subject.list(implied.held).add(&implied.shear.map(Shear::numbers)).list(&occurs)
            };
            let norm = |index: usize| Ok(log_norm(&implied.get(index), &occurs));
            let norms = runner.remembered("norms", describe, || runner.share_out(implied.len(), &norm))?;
            rising.extend(
                norms.into_iter().zip(&system.generators[own.len()..]).filter(|entry| is_low(entry.1)),
            );
        }
        rising.sort_by_key(|entry| entry.0);
        let mut count = 0;
        while rows.values().any(|rows| rows.taken < rows.all) {
            let Some(&(least, _)) = rising.get(count) else { return Ok(None) };
            if rows.values().any(|rows| is_past(rows, least)) {
                return Ok(None);
            }
            // Generators of nearly one norm are taken together, so that few bases are needed.
            count = rising.partition_point(|entry| entry.0 <= least + least / 4 + PARTS);
            let series = if count == rising.len() {
                series
            } else {
                let generators =
                    &Vec::from_iter(rising[..count].iter().filter_map(|entry| cut(entry.1, &occurs)));
                &series_up_to(System { generators, series: None, ..system }, top, field, runner)?
            };
            for (&degree, rows) in &mut rows {
                let norm = rising[..count].iter().rev().find(|entry| entry.1.lead().degree() <= degree);
                rows.take(
                    series.forms_in_ideal(degree, variables).unwrap_or(0),
                    norm.map_or(0, |entry| entry.0),
                );
            }
        }
        Ok((!rows.values().any(|rows| is_past(rows, 0))).then_some(Self { occurs, rows }))
    }

    /// A form that lies in I modulo M lies in I if M has this many bits after its first. Returns `None` if no leading
    /// monomial has its degree.
    pub(crate) fn modulus_bits(&self, form: &RawPoly) -> Option<usize> {
        let rows = self.rows.get(&form.lead().degree())?;
        Some((rows.log_product + log_norm(form, &self.occurs)).div_ceil(PARTS) as usize)
    }

    /// The same for a form of which only the degree and the size are known. Its norm is at most the sum of its coefficients.
    pub(crate) fn modulus_bits_by_size(
        &self,
        degree: u64,
        Outline { terms, height, .. }: Outline,
    ) -> Option<usize> {
        Some(self.rows.get(&degree)?.log_product.div_ceil(PARTS) as usize + height + terms.bit_len())
    }
}

/// The rows of A for one degree.
struct Rows {
    all: u64,
    taken: u64,
    /// The logarithm of the product of the norms of those that are taken.
    log_product: u64,
}

impl Rows {
    /// Takes rows of at most this logarithmic norm until there are `count`.
    fn take(&mut self, count: u64, norm: u64) {
        let more = count.min(self.all).saturating_sub(self.taken);
        self.taken += more;
        self.log_product = self.log_product.saturating_add(more.saturating_mul(norm));
    }

    fn completed_with(&self, norm: u64) -> u64 {
        self.log_product.saturating_add((self.all - self.taken).saturating_mul(norm))
    }
}

/// The form with u = 0, unless that is zero.
fn cut(poly: &RawPoly, occurs: &[bool]) -> Option<RawPoly> {
    let kept = poly.terms().iter().filter(|term| term.0.variables().all(|variable| occurs[variable]));
    Some(RawPoly::from_sorted(kept.cloned().collect())).filter(|poly| !poly.is_zero())
}

/// The series of an ideal that lies in the leading ideal modulo the prime, and equals it up to the degree `top`.
fn series_up_to(system: System, top: u64, field: &LaneField, runner: &Runner) -> Result<HilbertSeries> {
    let learned =
        f4::learn_until(system, field, false, &runner.quiet(), &mut |finished| finished.degree >= top)?;
    let leads = learned.iter().flat_map(|learned| learned.skeleton.leads()).cloned().collect();
    HilbertSeries::of_monomials(leads, system.variables, runner)
}

/// A number of parts of a bit that is above the binary logarithm of a row's 2-norm, wherever |u| = 1.
fn log_norm(poly: &RawPoly, occurs: &[bool]) -> u64 {
    let (shift, mut entries) = (poly.height().saturating_sub(32), FxHashMap::<Monomial, UBig>::default());
    for (monomial, coefficient) in poly.terms() {
        *entries.entry(monomial.restrict(|variable| occurs[variable])).or_default() +=
            (coefficient >> shift).unsigned_abs() + u8::from(shift > 0);
    }
    let squares: UBig = entries.values().map(UBig::sqr).sum();
    shift as u64 * PARTS + squares.pow(PARTS as usize / 2).bit_len() as u64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Order;
    use crate::arith::{Kernel, TEST_PRIME, random_integer};
    use crate::groebner::plain::buchberger;
    use crate::poly::{Field, TermOrder, random};
    use crate::watch::Unwatched;

    /// By Cramer's rule the coefficients of a basis element divide those of minors of A. Modulo 3, shorter generators
    /// often seem to give fewer rows than they do.
    #[test]
    fn the_bound_is_above_the_coefficients_of_a_plain_basis() {
        let (mut rng, field, mut close) = (fastrand::Rng::with_seed(74), Field::Rational, 0);
        for round in 0..200 {
            let variables = 3 + round % 2;
            let order =
                &TermOrder::new([Order::Grevlex, Order::Grevlex, Order::Eliminate(1)][round % 3], variables);
            let long = |form: RawPoly| {
                let bits = [1, 20, 50][rng.usize(..3)];
                let term = |(monomial, c): (Monomial, dashu_int::IBig)| {
                    (monomial, c * (random_integer(&mut rng, bits) * 2 + 1))
                };
                RawPoly::new(form.into_terms().into_iter().map(term).collect(), order, field)
                    .normalised(field)
            };
            let forms = random::forms(&mut fastrand::Rng::with_seed(round as u64), variables, field);
            let generators = &Vec::from_iter(forms.into_iter().map(long));
            let basis = buchberger(generators, order, field);
            let leads: MonomialIdeal = basis.iter().map(|poly| poly.lead().clone()).collect();
            let series =
                HilbertSeries::of_monomials(leads.generators().to_vec(), variables, &Unwatched).unwrap();
            let system = System { generators, variables, order, series: None };
            let lanes = LaneField::uniform(if round % 5 == 0 { 3 } else { TEST_PRIME }, Kernel::best());
            let within = |limit| {
                MinorBound::new(
                    (system, Forms::default()),
                    &leads,
                    &series,
                    limit,
                    &lanes,
                    &Runner::default(),
                )
                .unwrap()
            };
            let bound = within(1 << 30).unwrap();
            for poly in &basis {
                let bits = (bound.rows[&poly.lead().degree()].log_product / PARTS) as usize + 1;
                assert!(
                    poly.height() <= bits && bound.modulus_bits(poly).unwrap() + 2 >= bits + poly.height()
                );
                close += usize::from(poly.height() > 60 && 10 * poly.height() > 9 * bits);
            }
            assert!(within(basis.iter().map(RawPoly::height).max().unwrap() - 1).is_none());
        }
        assert!(close >= 10, "{close}");
    }
}
